//! The report: a paper that keeps to the study's question, and a supplement with all the rest.

mod best_cutoffs;
mod claims;
pub(crate) mod conditions;
mod crossings;
mod explanation;
mod first_figure;
#[cfg(test)]
mod made_up;
mod opening;
mod ratio;
mod repeats;
#[cfg(test)]
mod tests;

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use primelab_measure::figure::Figure;

use crate::data::recording::{Recording, Store, Tables};
use crate::data::{replaced, staging};
use crate::error::{AtPath, Result};
use crate::experiment::Experiment;
use crate::experiments::{
    self, IN_PAPER, IN_SUPPLEMENT, chain, cutoff, ecpp, factor_size, fig1, fig2, fig3, fig4,
    head_to_head, java, reach, tuned_sizes,
};
use crate::export::Export;
use crate::machines::recorded::Machines;
use crate::machines::{Machine, SOURCES};
use crate::report::{Document, Facts, Names, Pages, Prose, Section, estimates, figures, prose};

const PAPER: Names = Names { html: "index.html", markdown: "README.md" };
const SUPPLEMENT: Names = Names { html: "supplement.html", markdown: "supplement.md" };

const ESTIMATES: &str = "estimates.csv";
const IN_BRIEF: &str = "answer.txt";
const IMAGES: &str = "figures/";

/// What the paper calls the run that it is drawn from.
const PRESENT: &str = "this run";

/// Draws `folder/reports` from `folder/data`. The same data always gives the same bytes.
///
/// Exports that are already there are redrawn along with those asked for, so that none goes stale.
/// Returns the report's warnings: data that is missing, changed or from different runs.
///
/// # Errors
///
/// If there is no data, if a file cannot be read without guessing, or if the report cannot be
/// written.
pub fn report(folder: &Path, exports: &[Export]) -> Result<Vec<String>> {
    staging::spare_keys(outputs(folder))?;
    let mut recording = Recording::open(Store::study(folder))?;
    let names = || experiments::all().map(|experiment| experiment.name);
    let tables = recording.tables(names())?;
    // An experiment that was never asked for is no loss. The paper says what it lacks.
    let is_lost =
        |name: &&str| tables.get(name).is_none() && recording.manifest.find(name).is_some();
    let lost: Vec<String> = names().filter(is_lost).map(|name| format!("{name}.csv")).collect();
    if !lost.is_empty() {
        let advice = "Measure it with primelab study run --only NAME.";
        recording.warnings.push(format!("Missing data: {}. {advice}", lost.join(", ")));
    }

    let machines = Machines::new(Machine::new(PRESENT, &recording.manifest, &tables)?);
    let mut paper = paper(&tables, &machines, &recording)?;
    let mut supplement = supplement(&tables, &mut paper)?;
    supplement.push(conditions::runs(&recording.manifest, &machines)?);
    supplement.push(conditions::section(&recording.manifest)?);
    let claims = claims::for_a_spreadsheet([&paper, &supplement]);
    supplement.extend(claims::sections([&paper, &supplement])?);
    supplement.push(Section::written(prose!("further-references"), Facts::new())?);
    let mut documents = [
        Document { has_numbered_sections: true, ..Document::new(PAPER, "", paper) },
        Document::new(SUPPLEMENT, "S", supplement),
    ];

    let reports = folder.join("reports");
    let pages = Pages { folder: &reports, images: IMAGES };
    let mut files = pages.files(&mut documents)?;
    let sections = documents.iter().flat_map(|document| &document.sections);
    let estimates = estimates::csv(sections.map(|section| &section.estimates));
    files.push((reports.join(ESTIMATES), estimates.into_bytes()));
    files.push((reports.join(IN_BRIEF), (opening::in_brief(&machines)? + "\n").into_bytes()));
    let figures = figures(&documents);
    for export in Export::ALL.iter().filter(|e| exports.contains(e) || e.place(&reports).exists()) {
        files.extend(export.files(&reports, &claims, &tables.0, &figures)?);
    }
    recording.warnings.extend(replaced::write_pages(folder, files)?);
    remove_stale(&pages, &figures)?;
    Ok(recording.warnings)
}

fn paper(tables: &Tables, machines: &Machines, recording: &Recording) -> Result<Vec<Section>> {
    let mut placed = BTreeSet::new();
    let mut of = |experiment: Experiment| {
        placed.insert(experiment.name);
        experiment.section(tables.get(experiment.name))
    };
    let text = |prose: Prose| Section::written(prose, Facts::new());
    let mut introduction = text(prose!("introduction"))?;
    introduction.link("Open the supplement", SUPPLEMENT);
    introduction.contents();
    let sections = vec![
        opening::title(tables, recording)?,
        opening::summary(machines)?,
        introduction,
        text(prose!("background"))?,
        of(chain::EXPERIMENT)?,
        text(prose!("cost"))?,
        text(prose!("method"))?,
        conditions::platforms(&recording.manifest)?,
        of(java::EXPERIMENT)?,
        repeats::section(machines)?,
        text(prose!("results"))?,
        ratio::section(machines)?,
        of(cutoff::EXPERIMENT)?,
        best_cutoffs::section(machines)?,
        explanation::section(machines)?,
        of(tuned_sizes::EXPERIMENT)?,
        text(prose!("size-of-q"))?,
        of(reach::EXPERIMENT)?,
        of(factor_size::EXPERIMENT)?,
        best_cutoffs::with_smaller_q(machines)?,
        of(ecpp::EXPERIMENT)?,
        text(prose!("four-figures"))?,
        of(fig4::EXPERIMENT)?,
        of(fig3::EXPERIMENT)?,
        of(fig1::EXPERIMENT)?,
        of(fig2::EXPERIMENT)?,
        crossings::section(machines)?,
        of(head_to_head::EXPERIMENT)?,
        text(prose!("related-work"))?,
        text(prose!("limits"))?,
        Section::written(prose!("conclusion"), opening::findings(machines))?,
        text(prose!("references"))?,
    ];
    // Every test that draws a report checks this.
    let listed = BTreeSet::from_iter(IN_PAPER.iter().map(|experiment| experiment.name));
    debug_assert_eq!(placed, listed, "the paper's sections must be those of IN_PAPER");
    Ok(sections)
}

/// The details that the `paper` leaves to it, and the other experiments.
fn supplement(tables: &Tables, paper: &mut [Section]) -> Result<Vec<Section>> {
    let mut title = Section::written(prose!("supplement"), Facts::new())?;
    title.link("Open the paper", PAPER);
    title.contents();
    let mut sections = vec![title, Section::new(2, "Details of the paper's experiments")];
    sections.extend(paper.iter_mut().filter_map(|section| Some(*section.details.take()?)));
    for part in IN_SUPPLEMENT {
        sections.push(Section::new(2, part.title));
        for experiment in part.experiments {
            sections.push(experiment.section(tables.get(experiment.name))?);
        }
    }
    Ok(sections)
}

/// The answer to the study's question that `folder/data` gives: the paper's abstract.
///
/// # Errors
///
/// If there is no data, or a file cannot be read without guessing.
pub fn answer(folder: &Path) -> Result<String> {
    let mut recording = Recording::open(Store::study(folder))?;
    let tables = recording.tables(SOURCES)?;
    opening::paragraph(&Machines::new(Machine::new(PRESENT, &recording.manifest, &tables)?))
}

/// The pictures of an `experiment` that are in `folder/reports`.
#[doc(hidden)]
pub fn figure_files(folder: &Path, experiment: &str) -> Vec<PathBuf> {
    let pages = Pages { folder: &folder.join("reports"), images: IMAGES };
    let names = experiments::all().filter(|one| one.name == experiment).flat_map(|one| one.figures);
    names.map(|name| pages.image(name)).filter(|path| path.exists()).collect()
}

/// Every file that a report in `folder` may write or remove.
pub(crate) fn outputs(folder: &Path) -> Vec<PathBuf> {
    let reports = folder.join("reports");
    let pages = Pages { folder: &reports, images: IMAGES };
    let documents = [PAPER, SUPPLEMENT].into_iter().flat_map(|names| [names.html, names.markdown]);
    let named = documents.chain([ESTIMATES, IN_BRIEF]).map(|name| reports.join(name));
    let figures = figure_names().flat_map(|name| forms(&pages, name));
    named.chain(figures).chain([Export::Xlsx.place(&reports)]).collect()
}

fn figure_names() -> impl Iterator<Item = &'static str> {
    let of_experiments = experiments::all().flat_map(|experiment| experiment.figures).copied();
    of_experiments.chain([first_figure::NAME, ratio::FIGURE])
}

/// The files of one figure: its picture, and its exports.
fn forms(pages: &Pages, name: &str) -> Vec<PathBuf> {
    let exported = Export::ALL.iter().filter_map(|export| export.figure_path(pages.folder, name));
    exported.chain([pages.image(name)]).collect()
}

/// A figure from earlier data must not pass for part of this report.
fn remove_stale(pages: &Pages, drawn: &[&Figure]) -> Result<()> {
    let stale = figure_names().filter(|&name| drawn.iter().all(|figure| figure.name != name));
    for path in stale.flat_map(|name| forms(pages, name)).filter(|path| path.exists()) {
        fs::remove_file(&path).at(&path)?;
    }
    Ok(())
}
