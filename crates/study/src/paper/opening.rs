//! The paper's opening: the answer, in one paragraph and one figure.

use crate::analysis::words::{some_list, span};
use crate::data::recording::{Recording, Tables};
use crate::error::Result;
use crate::experiments::{self, cutoff::findings};
use crate::machines::recorded::Machines;
use crate::machines::{Machine, curve};
use crate::report::{Block, Facts, Section, prose};
use crate::settings::Profile;

pub(super) const FIGURE: &str = "answer";

pub(super) fn section(
    machines: &Machines,
    tables: &Tables,
    recording: &Recording,
) -> Result<Section> {
    let mut section = summary(machines.present.as_ref())?;
    let names = experiments::all().map(|experiment| experiment.name.to_owned());
    let (measured, lacking): (Vec<_>, Vec<_>) = names.partition(|name| tables.get(name).is_some());
    let is_mostly_there = lacking.len() < measured.len();
    let runs = || recording.manifest.runs.iter();
    let shown = machines.shown();
    let other_run = shown.filter(|&run| !machines.is_present(run)).map(|run| &run.run);
    let facts = Facts::new()
        .list("warnings", recording.warnings.iter().cloned())
        .flag("quick", runs().any(|run| run.conditions.settings.profile == Profile::Quick))
        .flag("lacks_gmp", runs().all(|run| !run.conditions.backends.contains(&"gmp".into())))
        .maybe("only", some_list(measured).filter(|_| !is_mostly_there))
        .maybe("lacking", some_list(lacking).filter(|_| is_mostly_there))
        .maybe("other_run", other_run)
        .flag("has_best", shown.is_some_and(|run| !run.at_best().is_empty()))
        .figure(curve::figure(FIGURE, shown.as_slice()));
    section.write(prose!("opening"), facts)?;
    Ok(section)
}

/// The title, and the paragraph that answers it.
fn summary(machine: Option<&Machine>) -> Result<Section> {
    let facts = findings::facts(machine.and_then(|machine| machine.best.as_ref()))
        .maybe("bits", machine.map(|machine| machine.bits))
        .maybe("study_ratios", machine.and_then(|machine| span(machine.ratios())));
    Section::written(prose!("summary"), facts)
}

pub(super) fn paragraph(machine: Option<&Machine>) -> Result<String> {
    summary(machine).map(words)
}

/// The answer in two sentences, for a slide or a README.
pub(super) fn in_brief(machines: &Machines) -> Result<String> {
    Section::written(prose!("in-brief"), findings::facts(machines.best())).map(words)
}

fn words(section: Section) -> String {
    let texts = section.blocks.into_iter().filter_map(|block| match block {
        Block::Text(text) => Some(text),
        _ => None,
    });
    texts.collect::<Vec<_>>().join(" ")
}
