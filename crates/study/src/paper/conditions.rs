//! The section that says what a report was measured on.

use std::collections::BTreeSet;

use crate::analysis::words::{list, some_list};
use crate::data::manifest::{Conditions, Manifest, Run};
use crate::error::Result;
use crate::machines::recorded::Machines;
use crate::report::{Facts, Section, prose};

pub(crate) fn section(manifest: &Manifest) -> Result<Section> {
    let mut facts = Facts::new();
    for Run { conditions: run, experiments } in &manifest.runs {
        let libraries: Vec<String> =
            run.libraries.iter().map(|(name, version)| format!("{name} {version}")).collect();
        let rows = [
            ("Experiments", experiments.keys().cloned().collect::<Vec<_>>().join(", ")),
            ("Settings", format!("{} --seed {}", run.settings, run.seed)),
            ("Machine", format!("{}, {}; one thread", run.cpu, run.system)),
            ("Backends", run.backends.join(", ")),
            ("Code", format!("primelab {}, commit {}", run.version, run.commit)),
            ("Compiler", run.compiler.clone()),
            ("Libraries", libraries.join(", ")),
        ];
        let rows = rows.map(|(name, value)| vec![name.into(), value]);
        facts = facts.table("conditions", &["Condition", "Value"], rows);
    }
    // A run on one chosen backend does not miss the others.
    let lacks = |name: &str| {
        let mut runs = manifest.runs.iter().map(|run| &run.conditions);
        runs.any(|run| run.settings.backend.is_none() && run.backends.iter().all(|one| one != name))
    };
    let facts = facts.flag("lacks_gmp", lacks("gmp")).flag("lacks_ifma", lacks("ifma"));
    Section::written(prose!("conditions"), facts)
}

/// The paper's description of what it measures, and on which processor.
pub(super) fn platforms(manifest: &Manifest) -> Result<Section> {
    let processors =
        BTreeSet::from_iter(manifest.runs.iter().map(|run| run.conditions.cpu.clone()));
    Section::written(prose!("platforms"), Facts::new().text("processor", list(processors)))
}

/// One line for each run that the pages show.
pub(super) fn runs(manifest: &Manifest, machines: &Machines) -> Result<Section> {
    let row = |name: String, conditions: &Conditions| {
        let settings = format!("{} --seed {}", conditions.settings, conditions.seed);
        vec![name, conditions.cpu.clone(), conditions.commit.clone(), settings]
    };
    // After --only, the present data can come from several runs. The largest needs no list.
    let largest = manifest.runs.iter().max_by_key(|run| run.experiments.len());
    let own = manifest.runs.iter().map(|run| {
        match largest.is_some_and(|one| one.conditions == run.conditions) {
            true => row("this run".into(), &run.conditions),
            false => row(
                format!("this run's {}", list(run.experiments.keys().cloned())),
                &run.conditions,
            ),
        }
    });
    let others = machines.others().map(|other| row(other.run.clone(), &other.conditions));
    let unscattered = machines.all().filter(|machine| !machine.scattered);
    let facts = Facts::new()
        .table("runs", &["Run", "Processor", "Commit", "Settings"], own.chain(others))
        .maybe("unscattered", some_list(unscattered.map(|machine| machine.run.clone())));
    Section::written(prose!("runs"), facts)
}
