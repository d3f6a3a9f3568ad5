//! Drawing `reports/` from `data/`.

pub(crate) mod claim;
mod html;
mod markdown;
pub(crate) mod numbers;
mod overview;
mod section;

use std::collections::BTreeMap;
use std::fs;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use rayon::prelude::*;

use crate::data::manifest::{self, Manifest};
use crate::data::staging;
use crate::data::table::{Table, decode};
use crate::error::{AtPath, Result, StudyError};
use crate::experiments::{ALL, Experiment, trial_bound};
use crate::export::Export;
use crate::figure::{self, Figure};
pub(crate) use section::Section;

/// Draws `folder/reports` from `folder/data`. The same data always gives the same bytes.
///
/// Exports that are already there are redrawn along with those asked for, so that none goes stale.
/// Returns the report's warnings: data that is missing, changed or from different runs.
///
/// # Errors
///
/// If there is no data, if a file cannot be read without guessing, or if the report cannot be written.
pub fn report(folder: &Path, exports: &[Export]) -> Result<Vec<String>> {
    let (data, reports) = (folder.join("data"), folder.join("reports"));
    let manifest = recorded(&data)?;
    let mut warnings = overview::warnings(&manifest);
    let (mut sections, mut tables, mut missing) = (Vec::new(), Vec::new(), Vec::new());
    for experiment in ALL {
        let mut section = Section::new(experiment.title);
        match load(experiment, &data, &manifest, &mut warnings)? {
            Some(table) => {
                (experiment.report)(&table, &mut section)?;
                tables.push((experiment.name, table));
            }
            None => {
                section
                    .text(format!("Missing: there is no recorded data for {}.", experiment.name));
                missing.push(format!("{}.csv", experiment.name));
            }
        }
        section.conclude(experiment.claims);
        sections.push(section);
    }
    if !missing.is_empty() {
        warnings.push(format!(
            "Missing data: {}. Measure it with primelab study run --only NAME.",
            missing.join(", ")
        ));
    }
    let verdicts = overview::verdicts(&sections);
    let sections = overview::frame(&manifest, &warnings, sections);

    let figures: Vec<&Figure> = sections.iter().flat_map(Section::figures).collect();
    // A few at a time: each needs some 20 MB while it is drawn.
    let drawn = figures.par_iter().with_min_len(figures.len().div_ceil(8).max(1));
    let images: BTreeMap<&str, Vec<u8>> = drawn
        .map(|f| Ok((f.name, figure::png(f).map_err(StudyError::Drawing)?)))
        .collect::<Result<_>>()?;
    let mut files = vec![
        (reports.join("README.md"), markdown::render(&sections).into_bytes()),
        (reports.join("index.html"), html::render(&sections, &images).into_bytes()),
    ];
    files.extend(images.into_iter().map(|(name, bytes)| (image_path(&reports, name), bytes)));
    for export in Export::ALL
        .iter()
        .filter(|export| exports.contains(export) || export.place(&reports).exists())
    {
        files.extend(export.files(&reports, &verdicts, &tables, &figures)?);
    }
    staging::replace_all(&files)?;
    remove_stale(&reports, &figures)?;
    Ok(warnings)
}

/// The best trial bounds that `folder/data` shows, as the CSV that the tuned generators' defaults
/// are built from.
///
/// # Errors
///
/// If the data of the experiment `trial-bound` is missing or unreadable.
pub fn trial_bounds(folder: &Path) -> Result<String> {
    let data = folder.join("data");
    let table = load(&trial_bound::EXPERIMENT, &data, &recorded(&data)?, &mut Vec::new())?;
    let missing = || {
        StudyError::Data(
            "there is no data; measure it with `primelab study run --only trial-bound`".into(),
        )
    };
    trial_bound::defaults(&table.ok_or_else(missing)?)
}

fn image_path(reports: &Path, name: &str) -> PathBuf {
    reports.join("figures").join(format!("{name}.png"))
}

/// A figure from earlier data must not pass for part of this report.
fn remove_stale(reports: &Path, drawn: &[&Figure]) -> Result<()> {
    let names = ALL.iter().flat_map(|experiment| experiment.figures);
    for name in names.filter(|&&name| drawn.iter().all(|figure| figure.name != name)) {
        let exported = Export::ALL.iter().filter_map(|export| export.figure_path(reports, name));
        for path in exported.chain([image_path(reports, name)]).filter(|path| path.exists()) {
            fs::remove_file(&path).at(&path)?;
        }
    }
    Ok(())
}

fn recorded(data: &Path) -> Result<Manifest> {
    Some(Manifest::read(data)?).filter(|manifest| !manifest.runs.is_empty()).ok_or_else(|| {
        let path = data.join(manifest::FILE);
        StudyError::Data(format!(
            "{} is missing; measure first, with `primelab study run`",
            path.display()
        ))
    })
}

/// An experiment's table, if a run recorded it and it still has rows.
fn load(
    experiment: &Experiment,
    data: &Path,
    manifest: &Manifest,
    warnings: &mut Vec<String>,
) -> Result<Option<Table>> {
    let Some((_, recorded)) = manifest.find(experiment.name) else { return Ok(None) };
    let path = experiment.path(data);
    let bytes = match fs::read(&path) {
        Err(error) if error.kind() == ErrorKind::NotFound => return Ok(None),
        other => other.at(&path)?,
    };
    let table = Table::parse(&path.display().to_string(), &decode(&bytes), &recorded.columns)?;
    let (name, now) = (experiment.name, table.summary());
    if now.rows != recorded.rows {
        warnings.push(format!(
            "{name}.csv has {} rows, but its run recorded {}. The report uses the rows that are there.",
            now.rows, recorded.rows
        ));
    } else if now != *recorded {
        warnings
            .push(format!("{name}.csv has values that differ from those that its run recorded."));
    }
    Ok((now.rows > 0).then_some(table))
}
