//! The experiments. To add one, write its file and add it to `ALL`.

mod backends;
mod fig1;
mod fig2;
mod fig3;
mod fig4;
mod parts;
pub(crate) mod trial_bound;

use std::path::{Path, PathBuf};

use crate::data::table::Table;
use crate::error::Result;
use crate::harness::Task;
use crate::report::Section;
use crate::settings::Settings;

/// Every experiment, in the report's order.
pub(crate) const ALL: &[Experiment] = &[
    fig1::EXPERIMENT,
    fig2::EXPERIMENT,
    fig3::EXPERIMENT,
    fig4::EXPERIMENT,
    backends::EXPERIMENT,
    trial_bound::EXPERIMENT,
];

pub(crate) struct Experiment {
    /// Its name on the command line, and its CSV's.
    pub(crate) name: &'static str,
    pub(crate) title: &'static str,
    /// The names of the figures that it draws.
    pub(crate) figures: &'static [&'static str],
    /// What to measure, from the settings and the seed alone: a resumed run plans again.
    pub(crate) plan: fn(&Settings, u64) -> Vec<Task>,
    /// Its section of the report, from its CSV alone.
    pub(crate) report: fn(&Table, &mut Section) -> Result<()>,
}

impl Experiment {
    pub(crate) fn path(&self, data: &Path) -> PathBuf {
        data.join(format!("{}.csv", self.name))
    }
}

/// The name and the title of every experiment.
pub fn experiments() -> impl Iterator<Item = (&'static str, &'static str)> {
    ALL.iter().map(|experiment| (experiment.name, experiment.title))
}
