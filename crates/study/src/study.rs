//! A run of the study's experiments.

use std::path::Path;

use primelab_arith::Backend;

use crate::data::recording::Store;
use crate::data::staging;
use crate::error::{Result, StudyError};
use crate::experiments;
use crate::harness::{self, Event, Plan};
use crate::paper;
use crate::settings::{DEFAULT_SEED, Profile, Settings};

/// A run of the study.
#[derive(Clone, Debug)]
#[must_use]
pub struct Study {
    settings: Settings,
    seed: u64,
    only: Vec<String>,
}

impl Study {
    /// Every experiment, with the seed 2007.
    pub fn new(profile: Profile) -> Self {
        Self {
            settings: Settings { profile, ..Settings::default() },
            seed: DEFAULT_SEED,
            only: Vec::new(),
        }
    }

    /// Runs only this one of the [`experiments`](crate::experiments), and any others named this
    /// way. The data of the rest is left alone.
    pub fn only(mut self, experiment: &str) -> Self {
        self.only.push(experiment.into());
        self
    }

    /// Leaves out smaller sizes.
    pub fn min_bits(mut self, bits: u32) -> Self {
        self.settings.min_bits = Some(bits);
        self
    }

    /// Leaves out larger sizes, or goes on up to this one where an experiment can.
    pub fn max_bits(mut self, bits: u32) -> Self {
        self.settings.max_bits = Some(bits);
        self
    }

    /// Primes for each size and method, in place of the profile's number.
    pub fn samples(mut self, samples: u32) -> Self {
        self.settings.samples = Some(samples);
        self
    }

    /// The seed that fixes every candidate, and so every count.
    pub fn seed(mut self, seed: u64) -> Self {
        self.seed = seed;
        self
    }

    /// Runs everything on one backend.
    pub fn backend(mut self, backend: Backend) -> Self {
        self.settings.backend = Some(backend.to_string());
        self
    }

    /// Whether Figures 3 and 4 have the best cutoffs of this machine, in place of the study's.
    #[doc(hidden)]
    pub fn best_cutoffs(mut self, best: bool) -> Self {
        self.settings.best_cutoffs = best;
        self
    }

    /// Measures, and writes `folder/data`.
    ///
    /// Each measurement goes into a journal as it finishes, and the CSVs are replaced only at the
    /// end. If the run is cut short, the same call carries on from the journal. The data that
    /// is replaced is kept under `folder/replaced-runs`.
    ///
    /// # Errors
    ///
    /// If the settings cannot be met, or the folder cannot be written.
    pub fn run(&self, folder: &Path, mut observe: impl FnMut(Event)) -> Result<()> {
        let plans = self.plan(&mut observe)?;
        // A report nearly always follows, and must not be refused only after all the measuring.
        staging::spare_keys(paper::outputs(folder))?;
        harness::record(&Store::study(folder), &self.settings, self.seed, &plans, &mut observe)
    }

    fn plan(&self, observe: &mut impl FnMut(Event)) -> Result<Vec<Plan>> {
        self.settings.check()?;
        let refuse = |problem: String| Err(StudyError::Settings(problem));
        let known: Vec<&str> = experiments::all().map(|experiment| experiment.name).collect();
        if let Some(unknown) = self.only.iter().find(|name| !known.contains(&name.as_str())) {
            let known = known.join(", ");
            return refuse(format!("there is no experiment '{unknown}'; choose from {known}"));
        }
        let (plans, empty): (Vec<Plan>, Vec<Plan>) = experiments::all()
            .filter(|e| self.only.is_empty() || self.only.iter().any(|name| name == e.name))
            .map(|e| Plan { name: e.name, tasks: (e.plan)(&self.settings, self.seed) })
            .partition(|plan| !plan.tasks.is_empty());
        let names = empty.iter().map(|plan| plan.name).collect::<Vec<_>>().join(", ");
        if plans.is_empty() {
            return refuse(format!("{names}: nothing to measure at these sizes; widen them"));
        }
        if !empty.is_empty() {
            observe(Event::Note(&format!("skipping {names}: nothing to measure at these sizes")));
        }
        Ok(plans)
    }
}
