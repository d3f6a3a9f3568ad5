//! Made-up rows with a known answer, for testing each experiment's analysis.

use primelab_measure::expected::Counts;

use serde::Serialize;

use crate::analysis::prices::{Operation, PRICE};
use crate::analysis::study_cutoffs::maurer_cutoff;
use crate::data::block::block_of;
use crate::data::table::{Table, to_csv};
use crate::data::timing::{Level, Levels, SWEEP, Timing};
use crate::experiment::Experiment;
use crate::report::claim::{Claim, Verdict};
use crate::report::{Block, Section};

/// Forty unlucky searches whose true mean time is `milliseconds`. A contender is a method, a
/// variant and a backend. Each time follows its survivors, which average half as many again as they
/// should.
pub(crate) fn searches(contender: [&str; 3], bits: u32, milliseconds: f64) -> Vec<Timing> {
    let (trial_bound, mean) = (maurer_cutoff(bits), Counts::new(bits, maurer_cutoff(bits)));
    let row = |sample: u32| {
        let relative_work = f64::from((sample * 7 + contender[0].len() as u32) % 40) * 3.0 / 39.0;
        let survivors = (relative_work * mean.survivors).round() as u64 + 1;
        let (candidates, divisions) = (10 * survivors, 100 * survivors);
        let level = Level {
            bits,
            trial_bound,
            candidates,
            survivors,
            divisions,
            exponentiations: survivors,
        };
        Timing {
            candidates,
            divisions,
            exponentiations: survivors,
            levels: Levels(vec![level]),
            ..timed(contender, bits, sample, milliseconds * survivors as f64 / mean.survivors)
        }
    };
    (0..40).map(row).collect()
}

/// One search with no counts, and so no control variates.
pub(crate) fn timed(
    [method, variant, backend]: [&str; 3],
    bits: u32,
    sample: u32,
    milliseconds: f64,
) -> Timing {
    let (method, variant, backend) = (method.into(), variant.into(), backend.into());
    let nanoseconds = (milliseconds * 1e6) as u64;
    let block = Some(block_of(bits, sample));
    Timing {
        method,
        variant,
        backend,
        bits,
        sample,
        block,
        primes: 1,
        nanoseconds,
        ..Timing::default()
    }
}

/// Ten searches that all take the same time.
pub(crate) fn steady(contender: [&str; 3], bits: u32, milliseconds: f64) -> Vec<Timing> {
    (0..10).map(|sample| timed(contender, bits, sample, milliseconds)).collect()
}

/// A sweep on ten seeds, which differ in their work. Each cutoff has its time for an average one.
pub(crate) fn sweep(platform: &str, method: &str, bits: u32, costs: &[(u32, f64)]) -> Vec<Timing> {
    let seeds = |&(cutoff, milliseconds): &(u32, f64)| {
        (0..10).map(move |sample| {
            let time = milliseconds * f64::from(1 + sample) / 5.5;
            Timing { cutoff, ..timed([method, SWEEP, platform], bits, sample, time) }
        })
    };
    costs.iter().flat_map(seeds).collect()
}

/// The prices of a machine on which an exponentiation takes exactly k³/1024³ ms. A division of 1024
/// bits takes `millionths` of that, and a draw next to nothing.
pub(crate) fn prices(backend: &str, millionths: f64) -> Vec<Timing> {
    let price = |(bits, operation, sample): (u32, Operation, u32)| {
        let share = f64::from(bits) / 1024.0;
        let per_million = match operation {
            Operation::Exponentiation => 1e6 * share.powi(3),
            Operation::Draw => 1e-3,
            _ => millionths * share,
        };
        let row = timed([PRICE, operation.name(), backend], bits, sample, per_million);
        Timing { primes: 0, divisions: 1_000_000, ..row }
    };
    let cases =
        (1..=16).flat_map(|i| Operation::ALL.map(|op| (0..10).map(move |s| (64 * i, op, s))));
    cases.flatten().map(price).collect()
}

pub(crate) fn table<T: Serialize>(rows: &[T]) -> Table {
    Table::of_our_own("made up", &to_csv(rows)).unwrap()
}

/// What an experiment makes of some rows.
pub(crate) struct Analysed(pub(crate) Section);

impl Analysed {
    pub(crate) fn new<T: Serialize>(experiment: &Experiment, rows: &[T]) -> Self {
        Self(experiment.section(Some(&table(rows))).unwrap())
    }

    /// Requires a claim's first value, within half a percent, and its verdict.
    #[track_caller]
    pub(crate) fn finds(&self, claim: &Claim, value: f64, reproduced: bool) -> &Self {
        let finding =
            self.0.findings.iter().find(|finding| finding.claim.text == claim.text).unwrap();
        let ours = finding.cases[0].1.unwrap();
        assert!((ours.value - value).abs() <= 0.005 * value.abs(), "{}: {ours:?}", claim.text);
        let expected = if reproduced { Verdict::Reproduced } else { Verdict::NotReproduced };
        assert_eq!(finding.verdict(), expected, "{}", claim.text);
        self
    }

    /// Its heading and text, and the rows of its tables with " | " between their cells.
    fn text(&self) -> String {
        let details = self.0.details.iter().flat_map(|details| &details.blocks);
        let lines = self.0.blocks.iter().chain(details).flat_map(|block| match block {
            Block::Text(text) | Block::Figure { caption: text, .. } => vec![text.clone()],
            Block::Table { rows, caption, .. } => {
                rows.iter().map(|row| row.join(" | ")).chain([caption.clone()]).collect()
            }
            Block::List(items) => items.clone(),
            _ => Vec::new(),
        });
        [self.0.title.clone()].into_iter().chain(lines).collect::<Vec<_>>().join("\n")
    }

    #[track_caller]
    pub(crate) fn says(&self, words: &str) -> &Self {
        assert!(self.text().contains(words), "no '{words}' in:\n{}", self.text());
        self
    }

    #[track_caller]
    pub(crate) fn omits(&self, words: &str) -> &Self {
        assert!(!self.text().contains(words), "'{words}' is in:\n{}", self.text());
        self
    }
}
