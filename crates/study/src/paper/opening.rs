//! The paper's opening: its title, and the answer in one paragraph and one figure.

use super::{first_figure, repeats};
use crate::analysis::words::{some_list, span};
use crate::data::recording::{Recording, Tables};
use crate::error::Result;
use crate::experiments::{self, cutoff};
use crate::machines::recorded::Machines;
use crate::report::{Block, Facts, Section, prose};
use crate::settings::Profile;

/// The title, with whatever a reader must know of this run before they read on.
pub(super) fn title(tables: &Tables, recording: &Recording) -> Result<Section> {
    let names = experiments::all().map(|experiment| experiment.name.to_owned());
    let (measured, lacking): (Vec<_>, Vec<_>) = names.partition(|name| tables.get(name).is_some());
    let is_mostly_there = lacking.len() < measured.len();
    let runs = || recording.manifest.runs.iter();
    let facts = Facts::new()
        .list("warnings", recording.warnings.iter().cloned())
        .flag("quick", runs().any(|run| run.conditions.settings.profile == Profile::Quick))
        .flag("lacks_gmp", runs().all(|run| !run.conditions.backends.contains(&"gmp".into())))
        .maybe("only", some_list(measured).filter(|_| !is_mostly_there))
        .maybe("lacking", some_list(lacking).filter(|_| is_mostly_there));
    Section::written(prose!("title"), facts)
}

/// What the abstract, the conclusion and the README may say.
pub(super) fn findings(machines: &Machines) -> Facts {
    let present = machines.present.as_ref();
    cutoff::findings::facts(machines.best())
        .maybe("bits", present.map(|present| present.bits))
        .maybe("study_ratios", present.and_then(|present| span(present.ratios())))
        .maybe("spread", repeats::spread(machines))
}

/// The abstract, and the first figure.
pub(super) fn summary(machines: &Machines) -> Result<Section> {
    let mut section = Section::written(prose!("abstract"), findings(machines))?;
    section.write(prose!("first-figure"), first_figure::facts(machines))?;
    Ok(section)
}

/// The abstract's words alone.
pub(super) fn paragraph(machines: &Machines) -> Result<String> {
    Section::written(prose!("abstract"), findings(machines)).map(words)
}

/// The answer in a few sentences, for a slide or a README.
pub(super) fn in_brief(machines: &Machines) -> Result<String> {
    Section::written(prose!("in-brief"), findings(machines)).map(words)
}

fn words(section: Section) -> String {
    let texts = section.blocks.into_iter().filter_map(|block| match block {
        Block::Text(text) => Some(text),
        _ => None,
    });
    texts.collect::<Vec<_>>().join(" ")
}
