//! A run's settings, and the sizes and sample counts that follow from them.

use std::fmt;

use primelab_arith::Backend;
use primelab_generate::MAX_BITS;
use serde::{Deserialize, Serialize};

use crate::error::{Result, StudyError};

/// The year of the study.
pub(crate) const DEFAULT_SEED: u64 = 2007;
/// The most samples that may be asked for. The plan is held in memory.
const MAX_SAMPLES: u32 = 100_000;

/// How much to measure.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Profile {
    /// Every experiment on few samples, in about a minute. Many verdicts will be inconclusive.
    Quick,
    /// Enough samples for the verdicts, in at most about twenty minutes.
    #[default]
    Full,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Settings {
    pub(crate) profile: Profile,
    pub(crate) min_bits: Option<u32>,
    pub(crate) max_bits: Option<u32>,
    pub(crate) samples: Option<u32>,
    pub(crate) backend: Option<String>,
    /// Whether the study's Figures 3 and 4 have the best cutoffs, in place of the study's.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub(crate) best_cutoffs: bool,
    /// The methods and sizes of a race, as flags.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) race: Option<String>,
}

/// The sizes that an experiment climbs when asked to go past its own.
const LADDER: [u32; 8] = [40, 44, 1536, 2048, 3072, 4096, 8192, 16_384];

impl Settings {
    /// The value for this profile.
    pub(crate) fn pick<T>(&self, quick: T, full: T) -> T {
        if self.profile == Profile::Quick { quick } else { full }
    }

    /// An experiment's usual sizes, cut or extended to the bounds asked for, and never past
    /// `limit`.
    pub(crate) fn sizes(&self, usual: impl IntoIterator<Item = u32>, limit: u32) -> Vec<u32> {
        let mut sizes: Vec<u32> = usual.into_iter().collect();
        let (least, top) = (sizes[0], sizes[sizes.len() - 1]);
        let min = self.min_bits.unwrap_or(0);
        let max = self.max_bits.unwrap_or(top.max(min)).min(limit);
        sizes.extend(LADDER.into_iter().filter(|&bits| bits > top));
        sizes.retain(|bits| (min..max).contains(bits));
        sizes.extend((max >= min.max(least.min(16))).then_some(max));
        sizes
    }

    /// The size for an experiment that has only one: its usual one, or the nearest that is allowed.
    pub(crate) fn one_size(&self, usual: u32) -> u32 {
        usual.max(self.min_bits.unwrap_or(0)).min(self.max_bits.unwrap_or(u32::MAX))
    }

    /// The samples at one size. Past 1024 bits the default thins out as the cost grows.
    pub(crate) fn samples(&self, bits: u32, quick: u32, full: u32) -> u32 {
        let usual = self.pick(quick, full);
        let thinned = f64::from(usual) * (1024.0 / f64::from(bits)).powi(3);
        self.samples.unwrap_or((thinned as u32).clamp(usual.min(self.pick(1, 3)), usual))
    }

    /// The same, but up to 2048 bits a full run keeps the samples that its control variates need.
    pub(crate) fn samples_for_controls(&self, bits: u32, quick: u32, full: u32) -> u32 {
        let least = if self.samples.is_none() && bits <= 2048 { self.pick(1, 16) } else { 1 };
        self.samples(bits, quick, full).max(least)
    }

    /// Refuses what no run could do.
    pub(crate) fn check(&self) -> Result<()> {
        let refuse = |problem: String| Err(StudyError::Settings(problem));
        let Self { min_bits, max_bits, samples, .. } = *self;
        if [min_bits, max_bits].into_iter().flatten().any(|bits| !(2..=MAX_BITS).contains(&bits)) {
            return refuse(format!("sizes must be from 2 to {MAX_BITS} bits"));
        }
        if min_bits.zip(max_bits).is_some_and(|(min, max)| min > max) {
            return refuse("the minimum size is above the maximum; swap them".into());
        }
        if samples.is_some_and(|samples| !(1..=MAX_SAMPLES).contains(&samples)) {
            return refuse(format!("the number of samples must be from 1 to {MAX_SAMPLES}"));
        }
        Ok(())
    }

    fn chosen_backend(&self) -> Option<Backend> {
        self.backend.as_ref().and_then(|name| name.parse().ok())
    }

    /// The backend for algorithms that take one candidate at a time, and so have no use for lanes.
    pub(crate) fn scalar_backend(&self) -> Backend {
        self.chosen_backend().unwrap_or_else(Backend::portable)
    }

    /// The backend for the tuned searches.
    pub(crate) fn fast_backend(&self) -> Backend {
        self.chosen_backend().unwrap_or_default()
    }

    /// The backends to compare.
    pub(crate) fn backends(&self) -> Vec<Backend> {
        self.chosen_backend().map_or_else(|| Backend::available().to_vec(), |backend| vec![backend])
    }

    /// Those of them that differ when candidates come one at a time.
    pub(crate) fn scalar_backends(&self) -> Vec<Backend> {
        let mut backends = self.backends();
        backends.retain(|backend| backend.lanes() == 1 || self.backend.is_some());
        backends
    }
}

/// The settings as the flags that give them.
impl fmt::Display for Settings {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.race {
            Some(race) => f.write_str(race)?,
            None => write!(f, "--profile {}", self.pick("quick", "full"))?,
        }
        for (flag, value) in
            [("min-bits", self.min_bits), ("max-bits", self.max_bits), ("samples", self.samples)]
        {
            value.map_or(Ok(()), |value| write!(f, " --{flag} {value}"))?;
        }
        if self.best_cutoffs {
            f.write_str(" --cutoff best")?;
        }
        self.backend.as_ref().map_or(Ok(()), |name| write!(f, " --backend {name}"))
    }
}
