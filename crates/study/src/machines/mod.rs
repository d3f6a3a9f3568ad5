//! What a run says on the study's question, in a form that can be set beside other machines' runs.

pub(crate) mod curve;
pub(crate) mod recorded;

use primelab_measure::stats::Estimate;
use serde::{Deserialize, Serialize};

use crate::analysis::best::Best;
use crate::analysis::crossing::{crossing, reading};
use crate::analysis::platform::Platform;
use crate::analysis::prices::PRICE;
use crate::analysis::timings::Timings;
use crate::data::manifest::{Conditions, Manifest};
use crate::data::recording::Tables;
use crate::data::timing::Timing;
use crate::error::Result;
use crate::experiments::{cost_model, cutoff, fig1, fig2, head_to_head, java, provable};

/// The experiments that a [`Machine`] is made from. The first that a run has says what machine it
/// is.
pub(crate) const SOURCES: [&str; 7] = [
    head_to_head::EXPERIMENT.name,
    java::EXPERIMENT.name,
    cutoff::EXPERIMENT.name,
    fig1::EXPERIMENT.name,
    fig2::EXPERIMENT.name,
    provable::EXPERIMENT.name,
    cost_model::EXPERIMENT.name,
];

/// The methods that the study's Figures 1 and 2 set against trial division.
pub(crate) const CHALLENGERS: [&str; 2] = ["miller-rabin", "maurer"];

#[derive(Serialize, Deserialize)]
pub(crate) struct Machine {
    pub(crate) run: String,
    pub(crate) conditions: Conditions,
    /// Of its first table. It tells two runs under the same conditions apart.
    pub(crate) checksum: u32,
    /// Whether its blocks were spread over the whole run, as they are from format 3.
    pub(crate) scattered: bool,
    /// The size of the primes behind `platforms`.
    pub(crate) bits: u32,
    /// With the study's cutoffs.
    pub(crate) platforms: Vec<Platform>,
    /// Formats 1 to 3 have no such experiment.
    pub(crate) best: Option<Best>,
    pub(crate) crossings: Vec<Crossing>,
    pub(crate) tuned: Option<Tuned>,
}

/// Where a method overtakes trial division, if the run could locate that.
#[derive(Serialize, Deserialize)]
pub(crate) struct Crossing {
    pub(crate) platform: String,
    pub(crate) method: String,
    pub(crate) early_exit: bool,
    pub(crate) bits: Option<Estimate>,
}

/// The time of `proven` over that of each tuned search for a probable prime.
#[derive(Serialize, Deserialize)]
pub(crate) struct Tuned {
    pub(crate) backend: String,
    pub(crate) bits: u32,
    pub(crate) over_incremental: Estimate,
    pub(crate) over_uniform: Estimate,
}

impl Machine {
    /// `None` if `tables` has none of the [`SOURCES`].
    pub(crate) fn new(run: &str, manifest: &Manifest, tables: &Tables) -> Result<Option<Self>> {
        let origin = |name: &&str| tables.get(name).and(manifest.find(name));
        let Some((conditions, first)) = SOURCES.iter().find_map(origin) else { return Ok(None) };
        // After --only, a folder can hold tables from another machine. They are no part of this
        // one.
        let own = |name: &&str| match origin(name) {
            Some((other, _)) if other.cpu == conditions.cpu => tables.timings(name),
            _ => Ok(Vec::new()),
        };
        let [native, java, cutoff, fig1, fig2, provable, cost_model] = SOURCES.each_ref().map(own);
        let (native, java) = (native?, java?);

        let best = Best::new(&cutoff?);
        let bits = match Timings::all(if native.is_empty() { &java } else { &native }).largest().0 {
            0 => best.as_ref().map_or(0, |best| best.bits),
            bits => bits,
        };
        // Format 2 has its prices only beside the cost model's searches.
        let older =
            if native.iter().any(|row| row.method == PRICE) { None } else { Some(cost_model?) };
        let mut platforms =
            Platform::all(&native, "plain", older.as_ref().unwrap_or(&native), bits);
        platforms.extend(Platform::all(&java, "plain", &java, bits));
        let mut crossings = Vec::new();
        for (method, rows) in CHALLENGERS.into_iter().zip([fig1?, fig2?]) {
            crossings
                .extend([&rows, &java].into_iter().flat_map(|rows| Crossing::all(rows, method)));
        }
        Ok(Some(Self {
            run: run.into(),
            conditions: conditions.clone(),
            checksum: first.checksum,
            scattered: first.columns.iter().any(|column| column == "block"),
            bits,
            platforms,
            best,
            crossings,
            tuned: Tuned::new(&provable?),
        }))
    }

    /// The platforms at their best cutoffs, if those were raced at the size of the others.
    pub(crate) fn at_best(&self) -> &[Platform] {
        self.best.as_ref().filter(|best| best.bits == self.bits).map_or(&[], |best| &best.platforms)
    }

    /// The ratio with the study's cutoffs, on each platform that has one.
    pub(crate) fn ratios(&self) -> impl Iterator<Item = Estimate> {
        self.platforms.iter().filter_map(|platform| platform.ratio)
    }
}

impl Crossing {
    fn all(rows: &[Timing], method: &str) -> Vec<Self> {
        let mut crossings = Vec::new();
        for (platform, rows) in Timings::all(rows).by_backend() {
            for early_exit in [true, false] {
                if !reading(&rows, "trial-division", early_exit).0.is_empty() {
                    let bits = crossing(&rows, method, early_exit);
                    crossings.push(Self {
                        platform: platform.into(),
                        method: method.into(),
                        early_exit,
                        bits,
                    });
                }
            }
        }
        crossings
    }
}

impl Tuned {
    fn new(rows: &[Timing]) -> Option<Self> {
        let (bits, rows) = Timings::all(rows).largest();
        let proven = rows.method("proven");
        Some(Self {
            backend: proven.0.first()?.backend.clone(),
            bits,
            over_incremental: proven.time_over(&rows.method("incremental"))?,
            over_uniform: proven.time_over(&rows.method("uniform"))?,
        })
    }
}
