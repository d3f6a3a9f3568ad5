//! The study's question: Miller-Rabin against Maurer at 1024 bits, on each backend, with the prices
//! of their operations beside them.

use primelab_arith::{Backend, MAX_TRIAL_BOUND};
use primelab_generate::Method;
use primelab_measure::figure::{Axis, Figure, Panel, Series, Style, palette};
use primelab_measure::numbers::{estimate, rough, rounded};
use primelab_measure::stats::{self, Estimate, quantile};

use super::parts::pricing;
use crate::analysis::designs::ContenderId;
use crate::analysis::study_cutoffs::maurer_cutoff;
use crate::analysis::timings::{MILLISECONDS, Measure, Timings};
use crate::data::table::Table;
use crate::data::timing::{NO_EXIT, Timing};
use crate::error::Result;
use crate::experiment::Experiment;
use crate::harness::Task;
use crate::harness::searches::{Contender, uneven_race};
use crate::report::claim::{Claim, MUCH, Topic, at_least};
use crate::report::{Facts, Section, prose};
use crate::settings::Settings;

pub(crate) const EXPERIMENT: Experiment = Experiment {
    name: "head-to-head",
    title: "How much five primes can show",
    asks: "What does a proof cost with the study's cutoffs?",
    figures: &["head-to-head"],
    claims: &[LUCKY, SAVES, MULTIPLICATIONS],
    plan,
    report,
};

/// The size that the study's conclusion is about.
pub(crate) const STUDY_BITS: u32 = 1024;

const LUCKY: Claim = Claim {
    topic: Topic::Gap,
    text: "A lucky Maurer run beats an unlucky Miller-Rabin run",
    source: "Section 7.4: \"many of the slow runs\" lose to \"the fastest runs\"",
    quantity: "Miller-Rabin's 90th percentile ÷ Maurer's 10th",
    unit: "×",
    agrees: at_least(1.0),
};
const SAVES: Claim = Claim {
    topic: Topic::TrialDivision,
    text: "Trial division spares Maurer several hundred tests",
    source: "Section 6.3: \"several hundred iterations\"",
    quantity: "the number of full-size candidates that it removes",
    unit: "",
    agrees: 200.0..=999.0,
};
const MULTIPLICATIONS: Claim = Claim {
    topic: Topic::SmallGains,
    text: "One of Maurer's primes takes 2,000 to 5,000 multiplications",
    source: "Section 6.3.1: \"approximately 2-5000\"",
    quantity: "the number of modular squarings alone",
    unit: "",
    agrees: 2000.0..=5000.0,
};

const MILLER_RABIN: ContenderId = ["miller-rabin-trial", "plain"];
const DEEP_MILLER_RABIN: ContenderId = ["miller-rabin-trial", "deep"];
const MAURER: ContenderId = ["maurer", "plain"];
const PRETESTED_MAURER: ContenderId = ["maurer", "pretest"];

/// A way to pit a proved prime against a probable one.
pub(crate) struct Setting {
    pub(crate) label: &'static str,
    proved: ContenderId,
    probable: ContenderId,
}

pub(crate) const OWN: Setting =
    Setting { label: "Maurer, with the study's cutoffs", proved: MAURER, probable: MILLER_RABIN };
const EQUAL: Setting =
    Setting { label: "Maurer, equal trial bounds", proved: MAURER, probable: DEEP_MILLER_RABIN };
/// It shows what tuning gains. It says nothing of the cost of a proof, since only one side is
/// tuned.
const TUNED: Setting =
    Setting { label: "Our tuned proven search", proved: ["proven", "plain"], ..OWN };

pub(crate) const SETTINGS: [Setting; 7] = [
    OWN,
    Setting { label: "Maurer, with the pre-test", proved: PRETESTED_MAURER, ..OWN },
    EQUAL,
    Setting { label: "Maurer, equal bounds and pre-test", proved: PRETESTED_MAURER, ..EQUAL },
    Setting {
        label: "Maurer, no early exit for either",
        proved: ["maurer", NO_EXIT],
        probable: ["miller-rabin-trial", NO_EXIT],
    },
    // Only data of format 1 has this one.
    Setting {
        label: "Maurer, one tuned bound for both",
        proved: ["maurer", "tuned"],
        probable: ["miller-rabin-trial", "tuned"],
    },
    TUNED,
];

fn plan(settings: &Settings, seed: u64) -> Vec<Task> {
    let bits = settings.one_size(STUDY_BITS);
    // Only the study's own setting is in the paper, and so it gets the most samples.
    let (many, some) = (settings.samples(bits, 15, 150), settings.samples(bits, 0, 20));
    // With no exit, Maurer divides some fifteen times as often, and at larger sizes yet more.
    let few = if bits <= 2048 { settings.samples(bits, 0, 20) } else { 0 };
    let contenders = |backend: Backend| {
        let [miller_rabin, maurer, proven] =
            [Method::MillerRabinTrial, Method::Maurer, Method::Proven]
                .map(|m| Contender::new(m, backend));
        let deep = maurer_cutoff(bits).min(MAX_TRIAL_BOUND);
        [
            (miller_rabin.clone().variant("deep", move |request| request.trial_bound(deep)), some),
            (miller_rabin.clone().without_exit(), few),
            (miller_rabin, many),
            (maurer.clone(), many),
            (maurer.clone().without_exit(), few),
            (maurer.variant("pretest", |request| request.pretest(true)), some),
            (proven, some),
        ]
    };
    let contenders: Vec<_> = settings.scalar_backends().into_iter().flat_map(contenders).collect();
    let mut tasks = uneven_race(&contenders, seed, bits);
    tasks.extend(pricing::tasks(settings, seed, &[bits]));
    tasks
}

/// The experiment's results.
pub(crate) struct Outcome<'a> {
    pub(crate) bits: u32,
    rows: Timings<'a>,
}

impl<'a> Outcome<'a> {
    pub(crate) fn new(rows: &'a [Timing]) -> Self {
        let (bits, rows) = Timings::all(rows).largest();
        Self { bits, rows }
    }

    /// The backends that Maurer's algorithm ran on.
    pub(crate) fn backends(&self) -> Vec<&'a str> {
        self.rows.method("maurer").by_backend().into_iter().map(|(backend, _)| backend).collect()
    }

    fn contender(&self, id: ContenderId, backend: &str) -> Timings<'a> {
        self.rows.contender(id).backend(backend)
    }

    /// The proved prime's time over the probable one's, adjusted with control variates.
    pub(crate) fn ratio(&self, setting: &Setting, backend: &str) -> Option<Estimate> {
        self.contender(setting.proved, backend)
            .time_over(&self.contender(setting.probable, backend))
    }
}

fn report(table: &Table, section: &mut Section) -> Result<()> {
    let rows = table.read()?;
    let outcome = Outcome::new(&rows);
    let facts = tables(&outcome, section).text("bits", outcome.bits);
    let Some(&backend) = outcome.backends().first() else { return Ok(()) };
    let facts = spread(&outcome, backend, facts, section);
    section.write(prose!("head-to-head"), facts)?;

    // At another size the data says nothing about these claims.
    if outcome.bits == STUDY_BITS {
        let maurer = outcome.contender(MAURER, backend);
        let removed: Measure = |row| {
            row.levels.0.last().map_or(f64::NAN, |top| top.candidates as f64 - top.survivors as f64)
        };
        section.judge(&SAVES, "", maurer.mean(removed));
        // An exponentiation squares once for each bit. With no levels there is no estimate.
        let squarings: Measure = |row| {
            let levels =
                row.levels.0.iter().map(|level| level.survivors as f64 * f64::from(level.bits));
            levels.reduce(|a, b| a + b).unwrap_or(f64::NAN)
        };
        section.judge(&MULTIPLICATIONS, "", maurer.mean(squarings));
    }
    Ok(())
}

fn tables(outcome: &Outcome, section: &mut Section) -> Facts {
    let backends = outcome.backends();
    let mut ratios = Vec::new();
    for (setting, &backend) in SETTINGS.iter().flat_map(|s| backends.iter().map(move |b| (s, b))) {
        let [proved, probable] =
            [setting.proved, setting.probable].map(|id| outcome.contender(id, backend));
        let proved = proved.beside(&probable);
        if !proved.0.is_empty() {
            let adjusted = proved.time_over(&probable);
            section.estimates.ratio(&proved, &probable, adjusted);
            ratios.push(vec![
                setting.label.into(),
                backend.into(),
                proved.0.len().to_string(),
                estimate(adjusted, "×"),
                estimate(proved.plain_time_over(&probable), "×"),
            ]);
        }
    }
    let times = |&backend: &&str| {
        let time =
            |id| outcome.contender(id, backend).mean(MILLISECONDS).map_or("–".into(), rounded);
        [backend.to_owned()].into_iter().chain([MILLER_RABIN, MAURER].map(time)).collect()
    };
    Facts::new()
        .table(
            "settings",
            &["Setting", "Backend", "Pairs", "Adjusted ratio", "Plain ratio"],
            ratios,
        )
        .table("search-times", &["Backend", "Miller-Rabin", "Maurer"], backends.iter().map(times))
}

/// How single runs vary, in the study's own setting.
fn spread(outcome: &Outcome, backend: &str, facts: Facts, section: &mut Section) -> Facts {
    let runs = [MILLER_RABIN, MAURER].map(|id| outcome.contender(id, backend));
    let times = runs.each_ref().map(|rows| rows.values(MILLISECONDS));
    let curve = |(id, times): (ContenderId, &Vec<f64>)| {
        let (label, look) = palette::method(id[0]);
        let shares = (0..=200).map(|step| f64::from(step) / 200.0);
        Series::new(
            label,
            look,
            Style::Line,
            shares.map(|share| (quantile(times, share), 100.0 * share)),
        )
    };
    let panel = Panel::new(
        "",
        Axis::log("Time for one prime (ms)"),
        Axis::linear("Share of runs finished (%)"),
    )
    .with([MILLER_RABIN, MAURER].into_iter().zip(&times).map(curve));
    let title = format!("How long one {}-bit prime takes", outcome.bits);
    let overlap = stats::jackknife(runs[0].blocks(), |kept| {
        let times = |rows: &Timings| rows.filter(|row| kept.has(row.block())).values(MILLISECONDS);
        Some(quantile(&times(&runs[0]), 0.9) / quantile(&times(&runs[1]), 0.1))
    });
    section.judge(&LUCKY, &format!("on {backend}"), overlap);

    let range = |primes: usize| stats::ratio_of_few(&times[1], &times[0], primes);
    let words = |primes: usize| range(primes).map(|ends| ends.map(rough).join(" and "));
    facts
        .text("backend", backend)
        .maybe("five", words(5))
        .maybe("fifty", words(50))
        .flag("five_are_too_few", range(5).is_some_and(|[low, high]| high / low > MUCH))
        .figure(Figure::new("head-to-head", &title, &runs[1].plan_in_words(), vec![panel]))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::experiments::parts::made_up::{Analysed, searches};

    #[test]
    fn each_setting_has_its_adjusted_ratio() {
        let rows = [
            searches(["miller-rabin-trial", "plain", "num-bigint"], 1024, 40.0),
            searches(["miller-rabin-trial", "deep", "num-bigint"], 1024, 25.0),
            searches(["maurer", "plain", "num-bigint"], 1024, 50.0),
            searches(["miller-rabin-trial", "plain", "gmp"], 1024, 10.0),
            searches(["maurer", "plain", "gmp"], 1024, 30.0),
        ];
        // 34.4 survivors are expected at this size, and the made-up rows have ten candidates for
        // each.
        Analysed::new(&EXPERIMENT, &rows.concat())
            .finds(&SAVES, 9.0 * 34.44, true)
            .finds(&MULTIPLICATIONS, 1024.0 * 34.44, false)
            .says("equal trial bounds | num-bigint | 40 | 2.00×")
            .says("num-bigint | 40.0 | 50.0")
            .says("the study's cutoffs | gmp | 40 | 3.00×");
    }
}
