//! The rows of a timing CSV.

use std::fmt;

use primelab_generate::FactorShare;
use serde::{Deserialize, Serialize};

use super::block;

/// How a variant ends if its trial division goes on after the first divisor.
pub(crate) const NO_EXIT: &str = "no-exit";

/// The variant of a search whose cutoff is one of many that are tried on the same seeds.
pub(crate) const SWEEP: &str = "sweep";
/// The variant of a search at the cutoff that the run found best.
pub(crate) const BEST: &str = "best";
/// How a variant of Maurer's algorithms ends if q always has the least size.
pub(crate) const LEAST_FACTOR: &str = "least-factor";

/// One timed batch of work.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Timing {
    pub(crate) method: String,
    /// What sets it apart from other contenders of the same method.
    pub(crate) variant: String,
    pub(crate) backend: String,
    pub(crate) bits: u32,
    /// Rows with the same size and sample share their seed.
    pub(crate) sample: u32,
    pub(crate) primes: u32,
    pub(crate) nanoseconds: u64,
    pub(crate) candidates: u64,
    pub(crate) divisions: u64,
    pub(crate) exponentiations: u64,
    /// How many of the results were not prime. Few rounds of Miller-Rabin do let small ones
    /// through.
    pub(crate) composites: u32,
    /// Format 1 has no such column.
    #[serde(default)]
    pub(crate) levels: Levels,
    /// Formats 1 and 2 have no such column.
    #[serde(default)]
    pub(crate) block: Option<u32>,
    /// The largest trial divisor at the full size, or 0 if the method has none to choose. Formats 1
    /// to 3 have no such column.
    #[serde(default)]
    pub(crate) cutoff: u32,
}

impl Timing {
    /// Whether a table with these `columns` holds timings.
    pub(crate) fn fits(columns: &[String]) -> bool {
        ["variant", "primes", "composites"]
            .iter()
            .all(|name| columns.iter().any(|column| column == name))
    }

    pub(crate) fn block(&self) -> u32 {
        block::recorded(self.block, self.sample)
    }

    /// The share of the bits that q was given, if its variant sets one.
    pub(crate) fn factor_share(&self) -> Option<FactorShare> {
        factor_share(&self.variant)
    }

    pub(crate) fn exits_early(&self) -> bool {
        !self.variant.ends_with(NO_EXIT)
    }
}

/// The setting `q=` of a variant, whose settings have colons between them.
pub(crate) fn factor_share(variant: &str) -> Option<FactorShare> {
    variant.split(':').find_map(|setting| setting.strip_prefix("q="))?.parse().ok()
}

/// The work of one level of a search.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Level {
    pub(crate) bits: u32,
    pub(crate) trial_bound: u32,
    pub(crate) candidates: u64,
    /// The candidates that trial division let through.
    pub(crate) survivors: u64,
    pub(crate) divisions: u64,
    pub(crate) exponentiations: u64,
}

/// The levels of one search, the smallest first, or none if they were not counted.
///
/// They share one cell. Each is `k` and then its six numbers with slashes between; the letter keeps
/// a spreadsheet from seeing a date.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(into = "String", try_from = "String")]
pub(crate) struct Levels(pub(crate) Vec<Level>);

const UNCOUNTED: &str = "none";

impl From<&primelab_generate::Level> for Level {
    fn from(level: &primelab_generate::Level) -> Self {
        Self {
            bits: level.prime.bits() as u32,
            trial_bound: level.trial_bound,
            candidates: level.work.candidates,
            survivors: level.survivors,
            divisions: level.work.divisions,
            exponentiations: level.work.exponentiations,
        }
    }
}

impl fmt::Display for Level {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { bits, trial_bound, candidates, survivors, divisions, exponentiations } = self;
        write!(f, "k{bits}/{trial_bound}/{candidates}/{survivors}/{divisions}/{exponentiations}")
    }
}

impl Level {
    fn parse(text: &str) -> Option<Self> {
        let numbers: Option<Vec<u64>> =
            text.strip_prefix('k')?.split('/').map(|number| number.parse().ok()).collect();
        let [bits, bound, candidates, survivors, divisions, exponentiations] = numbers?[..] else {
            return None;
        };
        let (bits, trial_bound) = (bits.try_into().ok()?, bound.try_into().ok()?);
        Some(Self { bits, trial_bound, candidates, survivors, divisions, exponentiations })
    }
}

impl From<Levels> for String {
    fn from(Levels(levels): Levels) -> Self {
        let words: Vec<String> = levels.iter().map(Level::to_string).collect();
        if words.is_empty() { UNCOUNTED.into() } else { words.join(" ") }
    }
}

impl TryFrom<String> for Levels {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        let words = text.split_whitespace().filter(|_| text != UNCOUNTED);
        let level =
            |word: &str| Level::parse(word).ok_or(format!("column levels: '{word}' is no level"));
        words.map(level).collect::<Result<_, _>>().map(Self)
    }
}
