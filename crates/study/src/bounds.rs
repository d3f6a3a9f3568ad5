//! The best cutoffs that a run found, as a table for programs.

use std::path::Path;

use crate::data::recording::{Recording, Store};
use crate::error::{Result, StudyError};
use crate::experiments::{cutoff, trial_bound};

/// The best trial bounds that `folder/data` shows, as the CSV that the tuned generators' defaults
/// are built from. If the experiment `cutoff` was run, the study's two methods come after those.
///
/// # Errors
///
/// If the data of both `trial-bound` and `cutoff` is missing, or either is unreadable.
pub fn trial_bounds(folder: &Path) -> Result<String> {
    let mut recording = Recording::open(Store::study(folder))?;
    let mut lines = Vec::new();
    if let Some(table) = recording.table(trial_bound::EXPERIMENT.name)? {
        lines.extend(trial_bound::bounds(&table)?);
    }
    if let Some(table) = recording.table(cutoff::EXPERIMENT.name)? {
        for (bits, optimum) in cutoff::optima(&table.read()?) {
            lines.push(format!("{},{},{bits},{}", optimum.platform, optimum.method, optimum.best));
        }
    }
    if lines.is_empty() {
        let advice = "measure it with `primelab study run --only trial-bound,cutoff`";
        return Err(StudyError::Data(format!("there is no data; {advice}")));
    }
    Ok(format!("backend,method,bits,bound\n{}\n", lines.join("\n")))
}
