//! Claims, and the one rule that judges them all.

use std::cmp::Ordering;
use std::collections::BTreeSet;
use std::ops::RangeInclusive;

use primelab_measure::numbers::estimate;
use primelab_measure::stats::Estimate;

use crate::analysis::words::span;

/// The study's "20%-30% faster" as a ratio of times. 20% more time for Maurer is 1.2, and 30% less
/// for Miller-Rabin is 1/0.7. The study calls this gap both "a clear trend" and "only slightly
/// slower", which tells us what it means by such words elsewhere.
pub(crate) const SLIGHTLY: RangeInclusive<f64> = 1.2..=1.43;
/// The least ratio that the study calls a clear difference.
pub(crate) const CLEARLY: f64 = *SLIGHTLY.start();
/// Past this, a ratio is more than slight.
pub(crate) const MUCH: f64 = *SLIGHTLY.end();
/// No clear difference either way.
pub(crate) const ROUGHLY_THE_SAME: RangeInclusive<f64> = 0.83..=CLEARLY;

/// A main claim of the sources, under which the supplement gathers the smaller ones.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Topic {
    Gap,
    Reach,
    Variants,
    Crossing,
    TrialDivision,
    SmallGains,
    Growth,
    Errors,
    Density,
    Fingerprints,
}

impl Topic {
    pub(crate) fn text(self) -> &'static str {
        match self {
            Self::Gap => "Miller-Rabin is slightly faster than Maurer's algorithm",
            Self::Reach => "Maurer's fast algorithm reaches few primes",
            Self::Variants => "Maurer's other algorithms differ in speed",
            Self::Crossing => "Trial division alone is best below 19 bits",
            Self::TrialDivision => "Trial division before a test pays",
            Self::SmallGains => "Other changes matter little",
            Self::Growth => "Times grow as the analysis says",
            Self::Errors => "A composite rarely passes a test",
            Self::Density => "A search soon meets a prime",
            Self::Fingerprints => "A random prime makes a good fingerprint",
        }
    }
}

/// Something that a source says.
pub(crate) struct Claim {
    pub(crate) topic: Topic,
    pub(crate) text: &'static str,
    /// Where it is said, and in what words.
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
    Depends,
    Inconclusive,
}

impl Verdict {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Reproduced => "reproduced",
            Self::NotReproduced => "not reproduced",
            Self::Depends => "depends on the platform",
            Self::Inconclusive => "inconclusive",
        }
    }
}

impl Claim {
    /// Whether the whole interval is below, within or above the values that agree.
    fn side(&self, ours: Estimate) -> Option<Ordering> {
        let agrees = &self.agrees;
        if agrees.contains(&ours.low) && agrees.contains(&ours.high) {
            Some(Ordering::Equal)
        } else if ours.high < *agrees.start() {
            Some(Ordering::Less)
        } else {
            (ours.low > *agrees.end()).then_some(Ordering::Greater)
        }
    }

    /// The verdict from a measurement on each platform.
    pub(crate) fn verdict(&self, cases: impl IntoIterator<Item = Option<Estimate>>) -> Verdict {
        let sides: BTreeSet<_> = cases.into_iter().map(|ours| self.side(ours?)).collect();
        match sides.iter().collect::<Vec<_>>()[..] {
            [Some(Ordering::Equal)] => Verdict::Reproduced,
            [Some(_)] => Verdict::NotReproduced,
            [.., Some(_), Some(_)] => Verdict::Depends,
            _ => Verdict::Inconclusive,
        }
    }

    fn range(&self) -> String {
        let (start, end, unit) = (self.agrees.start(), self.agrees.end(), self.unit);
        match (start.is_finite(), end.is_finite()) {
            _ if start == end => format!("{start}{unit}"),
            (true, true) => format!("{start} to {end}{unit}"),
            (true, false) => format!("at least {start}{unit}"),
            _ => format!("at most {end}{unit}"),
        }
    }
}

/// A measurement, with where it was made, such as "on gmp".
type Case = (String, Option<Estimate>);

/// A claim beside the measurements of it.
pub(crate) struct Finding {
    pub(crate) claim: &'static Claim,
    /// From this run. They alone decide its verdict.
    pub(crate) cases: Vec<Case>,
    /// From the recorded runs, which have a verdict of their own.
    pub(crate) recorded: Vec<Case>,
}

impl Finding {
    /// For a spreadsheet, which has room for every measurement.
    pub(crate) const FULL_HEADER: [&str; 7] =
        ["Claim", "Source", "Agrees if", "Ours", "Verdict", "Recorded runs", "Their verdict"];

    pub(crate) const HEADER: [&str; 6] =
        ["Claim", "Source", "Agrees if", "Recorded runs", "This run", "Verdict"];

    pub(crate) fn verdict(&self) -> Verdict {
        self.verdict_of(&self.cases)
    }

    pub(crate) fn verdict_of(&self, cases: &[Case]) -> Verdict {
        self.claim.verdict(cases.iter().map(|case| case.1))
    }

    fn statement(&self) -> Vec<String> {
        let claim = self.claim;
        let agrees = format!("{} is {}", claim.quantity, claim.range());
        vec![claim.text.into(), claim.source.into(), agrees]
    }

    fn listed(&self, cases: &[Case]) -> String {
        let case = |(place, ours): &Case| {
            format!("{} {place}", estimate(*ours, self.claim.unit)).trim_end().to_owned()
        };
        let cases: Vec<String> = cases.iter().map(case).collect();
        if cases.is_empty() { "not measured".into() } else { cases.join("; ") }
    }

    /// A few cases in full, and more as their range.
    fn in_brief(&self, cases: &[Case]) -> String {
        const MOST_LISTED: usize = 3;
        let measured: Vec<Estimate> = cases.iter().filter_map(|case| case.1).collect();
        match span(measured.iter().copied()).filter(|_| cases.len() > MOST_LISTED) {
            Some(span) => format!("{span} in {} cases", measured.len()),
            None => self.listed(cases),
        }
    }

    /// Under [`FULL_HEADER`](Self::FULL_HEADER).
    pub(crate) fn full_row(&self) -> Vec<String> {
        let mut row = self.statement();
        row.extend([self.listed(&self.cases), self.verdict().name().into()]);
        if !self.recorded.is_empty() {
            row.extend([
                self.listed(&self.recorded),
                self.verdict_of(&self.recorded).name().into(),
            ]);
        }
        row
    }

    /// Under [`HEADER`](Self::HEADER).
    pub(crate) fn row(&self) -> Vec<String> {
        let recorded = match &self.recorded[..] {
            [] => "–".into(),
            cases => format!("{}: {}", self.in_brief(cases), self.verdict_of(cases).name()),
        };
        let mut row = self.statement();
        row.extend([recorded, self.in_brief(&self.cases), self.verdict().name().into()]);
        row
    }
}

#[cfg(test)]
mod tests {
    use super::Verdict::*;
    use super::*;

    fn verdict(intervals: &[(f64, f64)]) -> Verdict {
        let claim = Claim {
            topic: Topic::Gap,
            text: "",
            source: "",
            quantity: "",
            unit: "",
            agrees: 2.0..=4.0,
        };
        claim.verdict(intervals.iter().map(|&(low, high)| Some(Estimate { value: 3.0, low, high })))
    }

    #[test]
    fn the_whole_interval_decides() {
        let verdicts =
            [(2.0, 4.0), (1.0, 1.9), (4.1, 9.0), (1.9, 3.0), (1.0, 9.0), (f64::NAN, f64::NAN)]
                .map(|interval| verdict(&[interval]));
        assert_eq!(
            verdicts,
            [Reproduced, NotReproduced, NotReproduced, Inconclusive, Inconclusive, Inconclusive]
        );
        assert_eq!(verdict(&[]), Inconclusive);
    }

    #[test]
    fn no_platform_decides_for_the_others() {
        let [below, within, above, across] = [(1.0, 1.5), (2.5, 3.0), (5.0, 6.0), (3.0, 5.0)];
        for (cases, expected) in [
            (&[within, within][..], Reproduced),
            (&[above, above], NotReproduced),
            (&[above, within], Depends),
            (&[below, above], Depends),
            (&[across, below, above], Depends),
            (&[within, across], Inconclusive),
            (&[above, across], Inconclusive),
        ] {
            assert_eq!(verdict(cases), expected, "{cases:?}");
        }
    }
}
