//! The experiments. To add one, write its file and add it to `ALL`.

mod backends;
mod ecpp;
mod error_bounds;
mod error_rate;
mod fig1;
mod fig2;
mod fig3;
mod fig4;
mod fingerprint;
mod growth;
mod head_to_head;
mod liars;
mod misprints;
mod parts;
mod pretest;
mod prime_counts;
mod provable;
mod reach;
mod rounds;
mod shift;
mod test_cost;
pub(crate) mod trial_bound;
mod tries;
mod uniformity;

use std::path::{Path, PathBuf};

use crate::data::table::Table;
use crate::error::Result;
use crate::harness::Task;
use crate::report::Section;
use crate::report::claim::Claim;
use crate::settings::Settings;

/// Every experiment, in the report's order.
pub(crate) const ALL: &[Experiment] = &[
    fig1::EXPERIMENT,
    fig2::EXPERIMENT,
    fig3::EXPERIMENT,
    fig4::EXPERIMENT,
    head_to_head::EXPERIMENT,
    growth::EXPERIMENT,
    pretest::EXPERIMENT,
    shift::EXPERIMENT,
    rounds::EXPERIMENT,
    provable::EXPERIMENT,
    reach::EXPERIMENT,
    ecpp::EXPERIMENT,
    uniformity::EXPERIMENT,
    error_bounds::EXPERIMENT,
    error_rate::EXPERIMENT,
    tries::EXPERIMENT,
    prime_counts::EXPERIMENT,
    liars::EXPERIMENT,
    test_cost::EXPERIMENT,
    fingerprint::EXPERIMENT,
    backends::EXPERIMENT,
    trial_bound::EXPERIMENT,
    misprints::EXPERIMENT,
];

pub(crate) struct Experiment {
    /// Its name on the command line, and its CSV's.
    pub(crate) name: &'static str,
    pub(crate) title: &'static str,
    /// The names of the figures that it draws.
    pub(crate) figures: &'static [&'static str],
    /// The claims that it judges. Without its data they are listed as inconclusive.
    pub(crate) claims: &'static [Claim],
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
