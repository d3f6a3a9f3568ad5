//! The cost model: a search's time is its expected counts of work, times prices that were measured
//! on their own.

use std::collections::BTreeMap;

use primelab_measure::expected::Counts;
use primelab_measure::recursion::{BASE_CASE, Recursion};
use primelab_measure::stats::{self, Estimate, Kept};

use super::study_cutoffs::{MILLER_RABIN_CUTOFF, maurer_cutoff};
use super::timings::Timings;

use crate::data::timing::{Level, Timing};
use crate::harness::searches::STUDY_ROUNDS;

/// The `method` of a row that times an operation alone. Its `variant` is the operation's name.
pub(crate) const PRICE: &str = "price";

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Operation {
    Exponentiation,
    /// One of the divisions up to Miller-Rabin's bound. Each bears more of the cost of starting.
    ShallowDivision,
    /// One of those up to Maurer's bound.
    DeepDivision,
    /// Drawing a candidate.
    Draw,
}

impl Operation {
    pub(crate) const ALL: [Self; 4] =
        [Self::Exponentiation, Self::ShallowDivision, Self::DeepDivision, Self::Draw];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Exponentiation => "exponentiation",
            Self::ShallowDivision => "shallow-division",
            Self::DeepDivision => "deep-division",
            Self::Draw => "draw",
        }
    }

    /// On how many numbers to time it at once, for the clock not to matter.
    pub(crate) fn batch(self, bits: u32) -> u32 {
        match self {
            Self::Exponentiation => (1024 / bits).pow(2).max(1),
            Self::ShallowDivision => 300,
            // Most divisions are spent on the one candidate in ten that survives, so there must be
            // some.
            Self::DeepDivision => (32_768 / bits).max(40),
            Self::Draw => 500,
        }
    }
}

/// How often a search does each operation, at each size.
pub(crate) struct Workload(Vec<(Operation, u32, f64)>);

/// How a search divides its candidates.
#[derive(Clone, Copy)]
pub(crate) struct Division {
    /// At the full size. `None` is the study's.
    pub(crate) cutoff: Option<u32>,
    pub(crate) early_exit: bool,
}

impl Division {
    pub(crate) const STUDY: Self = Self { cutoff: None, early_exit: true };

    pub(crate) fn up_to(cutoff: f64) -> Self {
        Self { cutoff: Some(cutoff as u32), early_exit: true }
    }

    fn counts(self, bits: u32, bound: u32) -> Counts {
        if self.early_exit { Counts::new(bits, bound) } else { Counts::without_exit(bits, bound) }
    }
}

impl Workload {
    /// The mean for the Miller-Rabin search: a round for each survivor, and the other rounds for
    /// the prime.
    pub(crate) fn miller_rabin(bits: u32, division: Division) -> Self {
        Self::with_rounds(STUDY_ROUNDS, bits, division)
    }

    /// The same with another number of rounds.
    pub(crate) fn with_rounds(rounds: u32, bits: u32, division: Division) -> Self {
        let cutoff = division.cutoff.unwrap_or(MILLER_RABIN_CUTOFF);
        let counts = division.counts(bits, cutoff);
        let is_shallow = cutoff <= MILLER_RABIN_CUTOFF && division.early_exit;
        let kind = if is_shallow { Operation::ShallowDivision } else { Operation::DeepDivision };
        Self(vec![
            (kind, bits, counts.divisions),
            (Operation::Exponentiation, bits, counts.survivors + f64::from(rounds - 1)),
            (Operation::Draw, bits, counts.candidates),
        ])
    }

    /// The mean for Maurer's search, over all its levels. The base case takes a microsecond, and is
    /// left out.
    pub(crate) fn maurer(bits: u32, division: Division) -> Self {
        Self::maurer_on(&Recursion::MAURER.levels(bits), bits, division)
    }

    /// The same for any construction, from its [`levels`](Recursion::levels), which take far longer
    /// to work out.
    pub(crate) fn maurer_on(levels: &[(u32, f64, f64)], bits: u32, division: Division) -> Self {
        let level = |(k, visit, q_bits): (u32, f64, f64)| {
            let scaled = |cutoff: u32| f64::from(cutoff) * (f64::from(k) / f64::from(bits)).powi(2);
            let bound = division.cutoff.map_or(maurer_cutoff(k), |cutoff| scaled(cutoff) as u32);
            let counts = division.counts(k, bound);
            // The prime also needs a^(2R), whose exponent lacks the bits of q.
            let powers = counts.survivors + 1.0 - q_bits / f64::from(k);
            [
                (Operation::DeepDivision, k, visit * counts.divisions),
                (Operation::Exponentiation, k, visit * powers),
                (Operation::Draw, k, visit * counts.candidates),
            ]
        };
        Self(levels.iter().copied().flat_map(level).collect())
    }

    /// What one search really did. The mean of this over all searches is one of the two above.
    pub(crate) fn of(row: &Timing) -> Self {
        let is_maurer = row.method == "maurer";
        let division = if is_maurer { Operation::DeepDivision } else { Operation::ShallowDivision };
        let levels = &row.levels.0;
        let work = |(index, level): (usize, &Level)| {
            let lacking =
                levels[..index].last().map_or(0.0, |q| f64::from(q.bits) / f64::from(level.bits));
            [
                (division, level.bits, level.divisions as f64),
                (Operation::Exponentiation, level.bits, level.exponentiations as f64 - lacking),
                (Operation::Draw, level.bits, level.candidates as f64),
            ]
        };
        let above_base = levels.iter().enumerate().filter(|level| level.1.bits >= BASE_CASE);
        Self(above_base.flat_map(work).collect())
    }
}

/// A predicted time in milliseconds, by what it is spent on.
#[derive(Clone, Copy, Default)]
pub(crate) struct Cost {
    pub(crate) divisions: f64,
    /// Exponentiations, and a little for the draws.
    pub(crate) rest: f64,
}

impl Cost {
    pub(crate) fn total(self) -> f64 {
        self.divisions + self.rest
    }
}

/// One platform's rows that time an operation alone.
pub(crate) struct PriceRows<'a>(Timings<'a>);

impl<'a> PriceRows<'a> {
    pub(crate) fn new(rows: &'a [Timing], backend: &str) -> Self {
        Self(Timings(
            rows.iter().filter(|row| row.method == PRICE && row.backend == backend).collect(),
        ))
    }

    pub(crate) fn prices(&self, kept: Kept) -> Prices {
        let each = |row: &&Timing| {
            let operations =
                row.candidates as f64 + row.divisions as f64 + row.exponentiations as f64;
            row.nanoseconds as f64 / 1e6 / operations
        };
        Prices(Operation::ALL.map(|operation| {
            let rows =
                self.0.filter(|row| row.variant == operation.name() && kept.has(row.block()));
            let price = |(bits, rows): (u32, Timings)| {
                (bits, typical(&rows.0.iter().map(each).collect::<Vec<_>>()))
            };
            rows.by_size().into_iter().map(price).collect()
        }))
    }

    /// Any positive function of the prices, with the interval that their blocks give it.
    pub(crate) fn estimate(&self, value: impl Fn(&Prices) -> f64) -> Option<Estimate> {
        stats::jackknife(self.0.blocks(), |kept| Some(value(&self.prices(kept))))
    }
}

/// The mean, because a search lives through the machine's slow spells as well as its fast ones. But
/// a single pause would swamp so short a timing, so none counts for more than twice the median.
fn typical(times: &[f64]) -> f64 {
    let most = 2.0 * stats::quantile(times, 0.5);
    stats::average(&times.iter().map(|time| time.min(most)).collect::<Vec<_>>())
}

/// The time of each operation, in milliseconds, by size.
pub(crate) struct Prices([BTreeMap<u32, f64>; 4]);

impl Prices {
    /// The price at any size, from the next size that was measured.
    pub(crate) fn at(&self, operation: Operation, bits: u32) -> f64 {
        let Some((&measured, price)) = self.0[operation as usize].range(bits..).next() else {
            return f64::NAN;
        };
        // A division or a draw is one pass over the words. An exponentiation is a product of two
        // numbers for each bit.
        let words = f64::from(bits.div_ceil(64)) / f64::from(measured.div_ceil(64));
        let share = match operation {
            Operation::Exponentiation => words * words * f64::from(bits) / f64::from(measured),
            _ => words,
        };
        share * price
    }

    /// Maurer's rule for the best cutoff, which is 1/x: an exponentiation's price over a
    /// division's.
    pub(crate) fn rule(&self, bits: u32) -> f64 {
        self.at(Operation::Exponentiation, bits) / self.at(Operation::DeepDivision, bits)
    }

    /// The power of the size that the cost of a search follows, from a quarter of `bits` up. It is
    /// for one round and the best cutoff, as at each level of Maurer's algorithm.
    pub(crate) fn exponent(&self, bits: u32) -> f64 {
        let cost = |share: f64| {
            let division = Division::up_to(self.rule(bits) * share * share);
            self.cost(&Workload::with_rounds(1, (f64::from(bits) * share) as u32, division)).total()
        };
        (cost(1.0) / cost(0.25)).log(4.0)
    }

    /// The predicted time of a construction with these `levels`, over that of Miller-Rabin with so
    /// many `rounds`. Both have the best cutoff.
    pub(crate) fn tuned_ratio(&self, levels: &[(u32, f64, f64)], bits: u32, rounds: u32) -> f64 {
        let division = Division::up_to(self.rule(bits));
        let proved = self.cost(&Workload::maurer_on(levels, bits, division));
        proved.total() / self.cost(&Workload::with_rounds(rounds, bits, division)).total()
    }

    pub(crate) fn cost(&self, work: &Workload) -> Cost {
        let mut cost = Cost::default();
        for &(operation, bits, count) in &work.0 {
            *match operation {
                Operation::ShallowDivision | Operation::DeepDivision => &mut cost.divisions,
                Operation::Exponentiation | Operation::Draw => &mut cost.rest,
            } += count * self.at(operation, bits);
        }
        cost
    }
}
