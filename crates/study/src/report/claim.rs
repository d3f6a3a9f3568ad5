//! Claims, and the one rule that judges them all.

use std::ops::RangeInclusive;

use super::numbers::{estimate, number};
use crate::stats::Estimate;

pub(super) const RULE: &str = "Each claim is turned into one quantity and a range of values that would agree with it. \
    It is reproduced if our whole 95% interval lies in that range, not reproduced if the whole interval lies outside \
    it, and inconclusive otherwise, or when there is too little data for an interval. An exact count has no interval. \
    The intervals cover sampling on one machine, and each stands alone, with no correction for their number.";

/// Something that a source says.
pub(crate) struct Claim {
    pub(crate) text: &'static str,
    /// The source's own figure.
    pub(crate) source: &'static str,
    /// What we measure for it.
    pub(crate) quantity: &'static str,
    pub(crate) unit: &'static str,
    /// The values of the quantity that agree with the claim.
    pub(crate) agrees: RangeInclusive<f64>,
}

pub(crate) const fn at_least(low: f64) -> RangeInclusive<f64> {
    low..=f64::INFINITY
}

pub(crate) const fn at_most(high: f64) -> RangeInclusive<f64> {
    f64::NEG_INFINITY..=high
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Verdict {
    Reproduced,
    NotReproduced,
    Inconclusive,
}

impl Verdict {
    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Reproduced => "reproduced",
            Self::NotReproduced => "not reproduced",
            Self::Inconclusive => "inconclusive",
        }
    }
}

/// A claim beside our measurement of it.
pub(crate) struct Finding {
    pub(super) claim: &'static Claim,
    /// Where it was measured, such as "on gmp", or nothing.
    pub(super) case: String,
    pub(super) ours: Option<Estimate>,
}

impl Finding {
    pub(super) fn verdict(&self) -> Verdict {
        let agrees = &self.claim.agrees;
        match self.ours {
            Some(ours) if agrees.contains(&ours.low) && agrees.contains(&ours.high) => {
                Verdict::Reproduced
            }
            Some(ours) if ours.high < *agrees.start() || ours.low > *agrees.end() => {
                Verdict::NotReproduced
            }
            _ => Verdict::Inconclusive,
        }
    }

    fn title(&self) -> String {
        if self.case.is_empty() {
            self.claim.text.into()
        } else {
            format!("{} ({})", self.claim.text, self.case)
        }
    }

    fn range(&self) -> String {
        let Claim { agrees, unit, .. } = self.claim;
        match (agrees.start().is_finite(), agrees.end().is_finite()) {
            (true, true) => format!("{} to {}{unit}", agrees.start(), agrees.end()),
            (true, false) => format!("at least {}{unit}", agrees.start()),
            _ => format!("at most {}{unit}", agrees.end()),
        }
    }

    pub(super) const HEADER: [&str; 5] =
        ["Claim", "The source's figure", "Ours (95% interval)", "Agrees if", "Verdict"];

    pub(super) fn row(&self) -> Vec<String> {
        let ours = format!("{}: {}", self.claim.quantity, estimate(self.ours, self.claim.unit));
        vec![
            self.title(),
            self.claim.source.into(),
            ours,
            self.range(),
            self.verdict().name().into(),
        ]
    }

    /// The finding in a sentence.
    pub(super) fn sentence(&self) -> String {
        let (title, Claim { source, quantity, unit, .. }) = (self.title(), self.claim);
        let Some(ours) = self.ours else {
            return format!("{title}: inconclusive, since no interval can be given.");
        };
        let measured = format!("{quantity} is {}{unit}", number(ours.value));
        match self.verdict() {
            Verdict::Reproduced => format!("{title}: reproduced. Here {measured}."),
            Verdict::NotReproduced => format!(
                "{title}: not reproduced. We disagree with the source ({source}): here {measured}."
            ),
            Verdict::Inconclusive => format!(
                "{title}: inconclusive. Here {measured}, and its interval reaches both in and out of the range."
            ),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_whole_interval_decides() {
        const CLAIM: Claim =
            Claim { text: "", source: "", quantity: "", unit: "", agrees: 2.0..=4.0 };
        let judge = |ours| Finding { claim: &CLAIM, case: String::new(), ours }.verdict();
        let verdicts =
            [(2.0, 4.0), (1.0, 1.9), (4.1, 9.0), (1.9, 3.0), (1.0, 9.0), (f64::NAN, f64::NAN)]
                .map(|(low, high)| judge(Some(Estimate { value: 3.0, low, high })));
        use Verdict::*;
        assert_eq!(
            verdicts,
            [Reproduced, NotReproduced, NotReproduced, Inconclusive, Inconclusive, Inconclusive]
        );
        assert_eq!(judge(None), Inconclusive);
    }
}
