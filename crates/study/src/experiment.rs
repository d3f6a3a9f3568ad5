//! What the harness and the report need to know about an experiment.

use crate::analysis::timings::Timings;
use crate::data::table::Table;
use crate::data::timing::Timing;
use crate::error::Result;
use crate::harness::Task;
use crate::report::claim::Claim;
use crate::report::{Facts, Section, prose};
use crate::settings::Settings;

pub(crate) struct Experiment {
    /// Its name on the command line, and its CSV's.
    pub(crate) name: &'static str,
    pub(crate) title: &'static str,
    /// What it asks, in one line.
    pub(crate) asks: &'static str,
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
    /// Its section, which says so if there is no data.
    pub(crate) fn section(&self, table: Option<&Table>) -> Result<Section> {
        let mut section = Section::new(3, self.title).named(self.name).judging(self.claims);
        let Some(table) = table else {
            section.write(prose!("missing"), Facts::new().text("experiment", self.name))?;
            return Ok(section);
        };
        (self.report)(table, &mut section)?;
        if Timing::fits(&table.columns) {
            section.estimates.means(&Timings::all(&table.read()?));
        }
        section.estimates.0.iter_mut().for_each(|line| line.experiment = self.name);
        Ok(section)
    }
}
