//! `data/manifest.json`: which run each CSV came from, and under what conditions.

use std::collections::BTreeMap;
use std::fs;
use std::io::ErrorKind;
use std::path::Path;

use primelab_arith::Backend;
use serde::{Deserialize, Serialize};

use super::table::Recorded;
use crate::error::{AtPath, Result, StudyError};
use crate::settings::Settings;

/// The version of the whole data folder: this file and the CSVs' columns.
///
/// Versions 2 to 4 added columns. A row type gives each a default, so older data is read as it is.
const FORMAT_VERSION: u32 = 5;

#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct Manifest {
    format_version: u32,
    pub(crate) runs: Vec<Run>,
}

#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct Run {
    #[serde(flatten)]
    pub(crate) conditions: Conditions,
    pub(crate) experiments: BTreeMap<String, Recorded>,
}

/// Everything that must be equal before two measurements may share a CSV.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Conditions {
    /// In decimal: a JSON number may not hold 64 bits.
    pub(crate) seed: String,
    pub(crate) settings: Settings,
    pub(crate) version: String,
    pub(crate) commit: String,
    pub(crate) cpu: String,
    pub(crate) system: String,
    pub(crate) backends: Vec<String>,
    pub(crate) compiler: String,
    pub(crate) optimised: bool,
    pub(crate) libraries: BTreeMap<String, String>,
}

impl Conditions {
    pub(crate) fn here(settings: &Settings, seed: u64) -> Self {
        let backends: Vec<String> = Backend::available().iter().map(Backend::to_string).collect();
        let linked = |name: &str| {
            !matches!(name, "rug" | "gmp-mpfr-sys") || backends.iter().any(|b| b == "gmp")
        };
        let libraries =
            env!("PRIMELAB_LIBRARIES").split(',').filter_map(|entry| entry.split_once(' '));
        Self {
            seed: seed.to_string(),
            settings: settings.clone(),
            version: env!("CARGO_PKG_VERSION").into(),
            commit: env!("PRIMELAB_COMMIT").into(),
            cpu: primelab_measure::machine::cpu().unwrap_or_else(|| "unknown".into()),
            system: format!("{} {}", std::env::consts::ARCH, std::env::consts::OS),
            compiler: env!("PRIMELAB_COMPILER").into(),
            optimised: !cfg!(debug_assertions),
            libraries: libraries
                .filter(|l| linked(l.0))
                .map(|(name, version)| (name.into(), version.into()))
                .collect(),
            backends,
        }
    }
}

impl Manifest {
    /// The manifest at `path`, or an empty one if there is none.
    pub(crate) fn read(path: &Path) -> Result<Self> {
        let bytes = match fs::read(path) {
            Err(error) if error.kind() == ErrorKind::NotFound => {
                return Ok(Self { format_version: FORMAT_VERSION, runs: Vec::new() });
            }
            other => other.at(path)?,
        };
        let damaged = |error: serde_json::Error| {
            StudyError::Data(format!(
                "{} is damaged ({error}); restore it, or delete it and measure again",
                path.display()
            ))
        };
        let value: serde_json::Value =
            serde_json::from_str(&primelab_text::decode::text(&bytes).at(path)?)
                .map_err(damaged)?;
        match value["format_version"].as_u64() {
            Some(version) if version > u64::from(FORMAT_VERSION) => Err(StudyError::Data(format!(
                "{} has format version {version}, and this primelab reads up to {FORMAT_VERSION}; \
                 upgrade primelab",
                path.display()
            ))),
            _ => serde_json::from_value(value).map_err(damaged),
        }
    }

    pub(crate) fn find(&self, experiment: &str) -> Option<(&Conditions, &Recorded)> {
        self.runs.iter().find_map(|run| Some((&run.conditions, run.experiments.get(experiment)?)))
    }

    /// Notes that `experiment` now comes from a run under `conditions`.
    pub(crate) fn record(&mut self, conditions: &Conditions, experiment: &str, recorded: Recorded) {
        self.format_version = FORMAT_VERSION;
        if !self.runs.iter().any(|run| run.conditions == *conditions) {
            self.runs.push(Run { conditions: conditions.clone(), experiments: BTreeMap::new() });
        }
        for run in &mut self.runs {
            run.experiments.remove(experiment);
            if run.conditions == *conditions {
                run.experiments.insert(experiment.into(), recorded.clone());
            }
        }
        self.runs.retain(|run| !run.experiments.is_empty());
    }

    pub(crate) fn to_bytes(&self) -> Vec<u8> {
        (serde_json::to_string_pretty(self).expect("a manifest is plain data") + "\n").into_bytes()
    }
}
