//! Running experiments: measuring block by block, and recording.

mod event;
mod journal;
pub(crate) mod searches;
mod task;

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::PathBuf;

use num_bigint::BigUint;
use primelab_arith::{Backend, MAX_TRIAL_BOUND, Target};

use crate::data::block::{BLOCKS, scattered};
use crate::data::manifest::{Conditions, Manifest};
use crate::data::recording::Store;
use crate::data::table::{Table, group};
use crate::data::timing::Timing;
use crate::data::{replaced, staging};
use crate::error::{AtPath, Result};
use crate::settings::Settings;
pub use event::Event;
use journal::Journal;
pub(crate) use task::{Measured, Pilot, Task};

/// The measurements that make one CSV.
pub(crate) struct Plan {
    pub(crate) name: &'static str,
    pub(crate) tasks: Vec<Task>,
}

/// Carries out `plans`, or what a journal says is left of them, and then replaces their CSVs.
pub(crate) fn record(
    store: &Store,
    settings: &Settings,
    seed: u64,
    plans: &[Plan],
    observe: &mut impl FnMut(Event),
) -> Result<()> {
    let tables = plans.iter().map(|plan| store.csv(plan.name));
    staging::spare_keys(tables.chain([store.manifest.clone()]))?;
    fs::create_dir_all(&store.tables).at(&store.tables)?;
    let conditions = Conditions::here(settings, seed);
    let mut manifest = Manifest::read(&store.manifest)?;
    let mut journal = Journal::open(&store.tables, &conditions, observe)?;
    if !conditions.optimised {
        observe(Event::Note(
            "this is a debug build, so its timings mean little; build with --release",
        ));
    }

    measure(plans, &mut journal, observe)?;

    if plans.iter().any(|plan| store.csv(plan.name).exists()) {
        // The tables that stay are copied too, so that the copy can be drawn as it was.
        let recorded =
            manifest.runs.iter().flat_map(|run| run.experiments.keys().map(String::as_str));
        let mut old: Vec<PathBuf> = recorded
            .chain(plans.iter().map(|plan| plan.name))
            .map(|name| store.csv(name))
            .collect();
        old.push(store.manifest.clone());
        old.sort();
        old.dedup();
        let kept = replaced::keep(&store.root, &old)?;
        observe(Event::Note(&format!(
            "the data that this run replaces is kept in {}",
            kept.display()
        )));
    }
    let mut files: Vec<(PathBuf, Vec<u8>)> = Vec::new();
    for Plan { name, tasks } in plans {
        let text = journal.csv(name, 0..tasks.len());
        manifest.record(&conditions, name, Table::of_our_own(name, &text)?.summary());
        files.push((store.csv(name), text.into_bytes()));
    }
    files.push((store.manifest.clone(), manifest.to_bytes()));
    staging::replace_all(&files)?;
    journal.forget(plans.iter().map(|plan| plan.name))
}

fn measure(plans: &[Plan], journal: &mut Journal, observe: &mut impl FnMut(Event)) -> Result<()> {
    let mut pending = schedule(plans);
    let planned = pending.len();
    pending.retain(|turn| !journal.has(turn.experiment, turn.index));
    let finished = planned - pending.len();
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
    let total: f64 = pending.iter().map(|turn| turn.task.seconds).sum();
    let mut spent = 0.0;
    let mut failures = BTreeSet::new();
    let stages: Vec<&[Turn]> =
        pending.chunk_by(|a, b| a.task.is_pilot == b.task.is_pilot).collect();
    for &stage in &stages {
        let is_pilot = stage[0].task.is_pilot;
        if stages.len() > 1 {
            let news = if is_pilot { "finding the best cutoffs first" } else { "now the main run" };
            observe(Event::Note(news));
        }
        let pilots = if is_pilot { BTreeMap::new() } else { pilots(plans, journal)? };
        let pilot = |experiment: &str| pilots.get(experiment).map_or(&[][..], Vec::as_slice);
        // Warm each experiment's code on its cheapest measurement, and throw the result away.
        for (experiment, turns) in group(stage, |turn| turn.experiment) {
            let tasks = turns.iter().map(|turn| turn.task).filter(|task| task.seconds < 0.2);
            let cheapest = tasks.min_by(|a, b| a.seconds.total_cmp(&b.seconds));
            cheapest.map(|task| task.run(pilot(experiment))).transpose()?;
        }
        for &Turn { block, experiment, index, task } in stage {
            let done = spent / total;
            observe(Event::Progress { experiment, done, block: block + 1, blocks: BLOCKS });
            let measured = task.run(pilot(experiment))?;
            if let Some(failure) = &measured.failure
                && failures.insert(failure.clone())
            {
                observe(Event::Note(failure));
            }
            journal.append(experiment, index, measured)?;
            spent += task.seconds;
        }
    }
    Ok(())
}

/// The rows of each experiment that has a pilot.
fn pilots(plans: &[Plan], journal: &Journal) -> Result<BTreeMap<&'static str, Vec<Timing>>> {
    let mut pilots = BTreeMap::new();
    for Plan { name, tasks } in plans {
        let csv = journal.csv(name, (0..tasks.len()).filter(|&index| tasks[index].is_pilot));
        if !csv.is_empty() {
            pilots.insert(*name, Table::of_our_own(name, &csv)?.read()?);
        }
    }
    Ok(pilots)
}

/// A task, with its place in the run and in its plan.
struct Turn<'a> {
    block: u32,
    experiment: &'static str,
    index: usize,
    task: &'a Task,
}

/// The order of a run: the pilots, and then the rest. Each goes block by block, and within a block
/// experiment by experiment.
fn schedule(plans: &[Plan]) -> Vec<Turn<'_>> {
    let mut turns = Vec::new();
    for (&Plan { name: experiment, ref tasks }, number) in plans.iter().zip(0..) {
        let mut own: Vec<Turn> = (tasks.iter().enumerate())
            .map(|(index, task)| {
                let block = task.block.unwrap_or((number + index as u32) % BLOCKS);
                Turn { block, experiment, index, task }
            })
            .collect();
        // A scattered order keeps a slow spell of the machine from landing on one range of sizes.
        own.sort_by_key(|turn| scattered(turn.index as u64));
        turns.extend(own);
    }
    turns.sort_by_key(|turn| (!turn.task.is_pilot, turn.block));
    turns
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_experiment_has_its_turn_in_each_block() {
        let task = |sample: u32| Task::new(0.0, || Ok(vec![0])).in_block(sample % BLOCKS);
        let plans = ["a", "b"].map(|name| Plan { name, tasks: (0..30).map(task).collect() });
        let order: String = schedule(&plans).iter().map(|turn| turn.experiment).collect();
        assert_eq!(order, "aaabbb".repeat(10));
    }

    #[test]
    fn a_pilot_comes_first_and_a_resumed_run_tries_only_its_failures_again() {
        let folder = tempfile::tempdir().unwrap();
        let store = Store::study(folder.path());
        let row = |cutoff: u32| {
            let [method, variant, backend] = ["m", "v", "b"].map(String::from);
            [Timing { method, variant, backend, block: Some(0), cutoff, ..Timing::default() }]
        };
        let run = |attempt: u32| {
            let failure = (attempt == 1).then(|| "no java".to_owned());
            let tasks = vec![
                Task::informed(1.0, move |pilot| match attempt {
                    1 => Err(crate::StudyError::Data("cut short".into())),
                    _ => Ok(Measured::rows(&row(pilot.iter().map(|row| row.cutoff).sum()))),
                }),
                Task::informed(1.0, move |_| Ok(Measured::rows(&row(attempt)))).in_pilot(),
                Task::informed(1.0, move |_| {
                    Ok(Measured { failure: failure.clone(), ..Measured::rows(&row(10 * attempt)) })
                })
                .in_pilot(),
            ];
            record(&store, &Settings::default(), 0, &[Plan { name: "a", tasks }], &mut |_| {})
        };
        assert!(run(1).is_err() && run(2).is_ok());
        let csv = fs::read_to_string(store.csv("a")).unwrap();
        let cutoffs: Vec<_> = csv.lines().map(|line| line.rsplit(',').next().unwrap()).collect();
        assert_eq!(cutoffs, ["cutoff", "21", "1", "20"]);
    }
}
