//! The study's Figure 2: Maurer's algorithm against trial division at small sizes.

use primelab_arith::Backend;
use primelab_generate::Method;

use super::parts::crossover;
use crate::analysis::timings::Timings;
use crate::data::table::Table;
use crate::error::Result;
use crate::experiment::Experiment;
use crate::harness::searches::Contender;
use crate::report::{Facts, Section, prose};

const FIGURE: &str = "fig2-maurer-vs-trial-division";

pub(crate) const EXPERIMENT: Experiment = Experiment {
    name: "fig2",
    title: "Maurer's algorithm against trial division alone",
    asks: "At what size does Maurer overtake trial division?",
    figures: &[FIGURE],
    claims: &[],
    plan: |settings, seed| crossover::plan(settings, seed, maurer),
    report,
};

/// Maurer's algorithm as the study describes it for this figure.
pub(super) const VARIANT: &str = "base-case-10";

fn maurer(backend: Backend) -> Vec<Contender> {
    let contender = Contender::new(Method::Maurer, backend)
        .variant(VARIANT, |request| request.base_case(10).pretest(true));
    vec![contender.clone(), contender.without_exit()]
}

fn report(table: &Table, section: &mut Section) -> Result<()> {
    section.write(prose!("fig2"), Facts::new())?;
    crossover::draw(&Timings::all(&table.read()?), "maurer", (FIGURE, 2), section)
}
