//! Running experiments: planning, measuring in a shuffled order, and recording.

mod journal;
pub(crate) mod race;
mod task;

use std::fs;
use std::path::{Path, PathBuf};

use num_bigint::BigUint;
use primelab_arith::{Backend, MAX_TRIAL_BOUND, Target};
use primelab_generate::MAX_BITS;

use crate::data::manifest::{self, Conditions, Manifest};
use crate::data::staging;
use crate::data::table::Table;
use crate::error::{AtPath, Result, StudyError};
use crate::experiments::{ALL, Experiment};
use crate::settings::{Profile, Settings};
use journal::Journal;
pub(crate) use task::Task;

/// The most samples that may be asked for. The plan is held in memory.
const MAX_SAMPLES: u32 = 100_000;

/// News from a run in progress.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Event<'a> {
    /// A measurement is about to start.
    #[non_exhaustive]
    Progress {
        /// The experiment that it belongs to.
        experiment: &'a str,
        /// The estimated share of this call's work that is done, from 0 to 1.
        done: f64,
    },
    /// Something that the user should know.
    Note(&'a str),
}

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
        Self { settings: Settings { profile, ..Settings::default() }, seed: 2007, only: Vec::new() }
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

    /// Measures, and writes `folder/data`.
    ///
    /// Each measurement goes into a journal as it finishes, and the CSVs are replaced only at the
    /// end. If the run is cut short, the same call carries on from the journal.
    ///
    /// # Errors
    ///
    /// If the settings cannot be met, or the folder cannot be written.
    pub fn run(&self, folder: &Path, mut observe: impl FnMut(Event)) -> Result<()> {
        let plans = self.plan(&mut observe)?;
        let data = folder.join("data");
        fs::create_dir_all(&data).at(&data)?;
        let conditions = Conditions::here(&self.settings, self.seed);
        let mut manifest = Manifest::read(&data)?;
        let mut journal = Journal::open(&data, &conditions, &mut observe)?;
        if !conditions.optimised {
            observe(Event::Note(
                "this is a debug build, so its timings mean little; build with --release",
            ));
        }

        measure(&plans, &mut journal, &mut observe)?;

        let mut files: Vec<(PathBuf, Vec<u8>)> = Vec::new();
        for (experiment, tasks) in &plans {
            let text = journal.csv(experiment.name, tasks.len());
            let columns: Vec<String> =
                text.lines().take(1).flat_map(|header| header.split(',')).map(Into::into).collect();
            let recorded = Table::parse(experiment.name, &text, &columns)?.summary();
            manifest.record(&conditions, experiment.name, recorded);
            files.push((experiment.path(&data), text.into_bytes()));
        }
        files.push((data.join(manifest::FILE), manifest.to_bytes()));
        staging::replace_all(&files)?;
        journal.forget(plans.iter().map(|plan| plan.0.name))
    }

    fn plan(
        &self,
        observe: &mut impl FnMut(Event),
    ) -> Result<Vec<(&'static Experiment, Vec<Task>)>> {
        let refuse = |problem: String| Err(StudyError::Settings(problem));
        let Settings { min_bits, max_bits, samples, .. } = self.settings;
        if [min_bits, max_bits].into_iter().flatten().any(|bits| !(2..=MAX_BITS).contains(&bits)) {
            return refuse(format!("sizes must be from 2 to {MAX_BITS} bits"));
        }
        if min_bits.zip(max_bits).is_some_and(|(min, max)| min > max) {
            return refuse("the minimum size is above the maximum; swap them".into());
        }
        if samples.is_some_and(|samples| !(1..=MAX_SAMPLES).contains(&samples)) {
            return refuse(format!("the number of samples must be from 1 to {MAX_SAMPLES}"));
        }
        if let Some(unknown) =
            self.only.iter().find(|name| ALL.iter().all(|known| known.name != *name))
        {
            let names: Vec<&str> = ALL.iter().map(|experiment| experiment.name).collect();
            return refuse(format!(
                "there is no experiment '{unknown}'; choose from {}",
                names.join(", ")
            ));
        }
        let wanted = ALL
            .iter()
            .filter(|e| self.only.is_empty() || self.only.iter().any(|name| name == e.name));
        let (plans, empty): (Vec<_>, Vec<_>) = wanted
            .map(|e| (e, (e.plan)(&self.settings, self.seed)))
            .partition(|plan| !plan.1.is_empty());
        let names = empty.iter().map(|plan| plan.0.name).collect::<Vec<_>>().join(", ");
        if plans.is_empty() {
            return refuse(format!("{names}: nothing to measure at these sizes; widen them"));
        }
        if !empty.is_empty() {
            observe(Event::Note(&format!("skipping {names}: nothing to measure at these sizes")));
        }
        Ok(plans)
    }
}

fn measure(
    plans: &[(&Experiment, Vec<Task>)],
    journal: &mut Journal,
    observe: &mut impl FnMut(Event),
) -> Result<()> {
    let mut pending = Vec::new();
    for (experiment, tasks) in plans {
        let mut open: Vec<_> =
            tasks.iter().enumerate().filter(|task| !journal.has(experiment.name, task.0)).collect();
        // A scattered order keeps a slow spell of the machine from landing on one range of sizes.
        open.sort_by_key(|task| (task.0 as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15));
        pending.push((experiment.name, open));
    }
    let planned: usize = plans.iter().map(|plan| plan.1.len()).sum();
    let finished = planned - pending.iter().map(|plan| plan.1.len()).sum::<usize>();
    if finished > 0 {
        observe(Event::Note(&format!(
            "resuming: {finished} of {planned} measurements are already done"
        )));
    }

    // Build every table of small primes now, so that no timed search pays for one.
    Backend::portable().sieve(
        &BigUint::from(u64::MAX),
        &2u32.into(),
        1,
        MAX_TRIAL_BOUND,
        Target::Prime,
    );
    let total: f64 = pending.iter().flat_map(|plan| &plan.1).map(|task| task.1.seconds).sum();
    let mut spent = 0.0;
    for (experiment, open) in pending {
        // Warm the code and the caches on the cheapest measurement, and throw its result away.
        if let Some((_, cheapest)) = open.iter().min_by(|a, b| a.1.seconds.total_cmp(&b.1.seconds))
            && cheapest.seconds < 0.2
        {
            cheapest.run()?;
        }
        for (index, task) in open {
            observe(Event::Progress { experiment, done: spent / total });
            journal.append(experiment, index, task.run()?)?;
            spent += task.seconds;
        }
    }
    Ok(())
}
