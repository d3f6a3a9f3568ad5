//! What the experiment `cutoff` found: the best cutoffs, and the races at them.

use primelab_measure::stats::{Estimate, Kept};
use serde::{Deserialize, Serialize};

use super::designs::{CUBE_ROOT, ContenderId, FAST, FIVE_ROUNDS, ONE_ROUND, SMALLER_Q, THIRD};
use super::platform::Platform;
use super::prices::PriceRows;
use super::study_cutoffs::study_cutoff;
use super::sweep::Sweep;
use super::timings::Timings;
use crate::data::timing::{BEST, SWEEP, Timing};

/// The two methods that the study races.
pub(crate) const STUDY_METHODS: [&str; 2] = ["miller-rabin-trial", "maurer"];

pub(crate) const FULL: ContenderId = ["maurer-full", BEST];

/// The constructions that the experiment may have raced. Only data of format 4 has the last two.
pub(crate) const CONSTRUCTIONS: [(ContenderId, &str); 5] = [
    (FAST.id, FAST.label),
    (SMALLER_Q.id, SMALLER_Q.label),
    (FULL, "Several factors (full algorithm)"),
    (CUBE_ROOT.id, CUBE_ROOT.label),
    (["maurer-cube-root", "best-least-factor"], THIRD.label),
];

#[derive(Serialize, Deserialize)]
pub(crate) struct Best {
    /// The size of the races, and of the `optima`.
    pub(crate) bits: u32,
    pub(crate) optima: Vec<Optimum>,
    /// Maurer's fast algorithm against five rounds.
    pub(crate) platforms: Vec<Platform>,
    /// Each construction against five rounds, and against one.
    pub(crate) races: Vec<Outcome>,
}

/// What one sweep shows.
#[derive(Serialize, Deserialize)]
pub(crate) struct Optimum {
    pub(crate) platform: String,
    pub(crate) method: String,
    /// How many primes chose `best`.
    pub(crate) primes: u64,
    pub(crate) best: u32,
    /// The ends of the range within 5% of the best, where the sweep reaches them.
    pub(crate) near_best: [Option<f64>; 2],
    /// The time at the study's cutoff, over the least.
    pub(crate) study_cost: Option<f64>,
    /// The cutoff that the prices predict, 1/x, and the time there over the least.
    pub(crate) rule: Option<f64>,
    pub(crate) rule_cost: Option<f64>,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Outcome {
    pub(crate) platform: String,
    pub(crate) proved: [String; 2],
    pub(crate) probable: [String; 2],
    /// How many primes of the construction were timed.
    pub(crate) primes: usize,
    pub(crate) ratio: Estimate,
    /// The same, not adjusted.
    pub(crate) plain_ratio: Option<Estimate>,
}

impl Best {
    pub(crate) fn new(rows: &[Timing]) -> Option<Self> {
        let (bits, _) = Timings::all(rows).variant(BEST).by_size().pop_last()?;
        let outcome = |(platform, proved, probable): (&str, Timings, Timings)| {
            let name = |rows: &Timings| [&rows.0[0].method, &rows.0[0].variant].map(String::clone);
            let ratio = proved.mean_over(&probable)?;
            Some(Outcome {
                platform: platform.into(),
                proved: name(&proved),
                probable: name(&probable),
                primes: proved.0.len(),
                ratio,
                plain_ratio: proved.plain_time_over(&probable),
            })
        };
        Some(Self {
            bits,
            optima: Optimum::all(rows, bits),
            platforms: Platform::all(rows, BEST, rows, bits),
            races: races(rows).into_iter().filter_map(outcome).collect(),
        })
    }

    /// One race on each platform that ran it.
    pub(crate) fn outcomes(
        &self,
        proved: ContenderId,
        probable: ContenderId,
    ) -> impl Iterator<Item = &Outcome> {
        self.races.iter().filter(move |race| race.proved == proved && race.probable == probable)
    }

    pub(crate) fn ratios(
        &self,
        proved: ContenderId,
        probable: ContenderId,
    ) -> impl Iterator<Item = Estimate> {
        self.outcomes(proved, probable).map(|race| race.ratio)
    }

    pub(crate) fn ratio_on(
        &self,
        platform: &str,
        proved: ContenderId,
        probable: ContenderId,
    ) -> Option<Estimate> {
        Some(self.outcomes(proved, probable).find(|race| race.platform == platform)?.ratio)
    }
}

/// Each platform with the rows of a construction and those of a search for a probable prime.
pub(crate) fn races(rows: &[Timing]) -> Vec<(&str, Timings<'_>, Timings<'_>)> {
    let mut races = Vec::new();
    for (platform, rows) in Timings::all(rows).by_backend() {
        for (proved, _) in CONSTRUCTIONS {
            let race = |baseline: ContenderId| {
                (platform, rows.contender(proved), rows.contender(baseline))
            };
            races.extend([FIVE_ROUNDS, ONE_ROUND].map(race));
        }
    }
    races.retain(|race| !race.1.0.is_empty() && !race.2.0.is_empty());
    races
}

impl Optimum {
    /// For each platform and method that was swept at `bits`.
    pub(crate) fn all(rows: &[Timing], bits: u32) -> Vec<Self> {
        let mut optima = Vec::new();
        for (platform, _) in Timings::all(rows).variant(SWEEP).by_backend() {
            let rule = PriceRows::new(rows, platform).prices(Kept::ALL).rule(bits);
            let rule = rule.is_finite().then_some(rule);
            for method in STUDY_METHODS {
                let Some(sweep) = Sweep::new(rows, platform, method, bits) else { continue };
                optima.push(Self {
                    platform: platform.into(),
                    method: method.into(),
                    primes: sweep.primes(),
                    best: sweep.best,
                    near_best: sweep.near_best(),
                    study_cost: sweep.cost(study_cutoff(method, bits).into()),
                    rule,
                    rule_cost: rule.and_then(|rule| sweep.cost(rule)),
                });
            }
        }
        optima
    }

    pub(crate) fn is_near_best(&self, cutoff: f64) -> bool {
        let [low, high] = self.near_best;
        low.is_none_or(|low| low <= cutoff) && high.is_none_or(|high| cutoff <= high)
    }
}
