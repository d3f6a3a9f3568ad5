//! The study's Figure 2: Maurer's algorithm against trial division at small sizes.

use primelab_arith::Backend;
use primelab_generate::Method;

use super::Experiment;
use super::parts::crossover;
use super::parts::timings::Timings;
use crate::data::table::Table;
use crate::error::Result;
use crate::harness::race::Entry;
use crate::report::Section;
use crate::report::claim::Claim;

const FIGURE: &str = "fig2-maurer-vs-trial-division";

const CLAIMS: [Claim; 2] = crossover::claims(
    "Trial division beats Maurer below 19 bits",
    "Maurer overtakes trial division at 19 bits",
);

pub(super) const EXPERIMENT: Experiment = Experiment {
    name: "fig2",
    title: "Figure 2: Maurer against trial division",
    figures: &[FIGURE],
    claims: &CLAIMS,
    plan: |settings, seed| crossover::plan(settings, seed, maurer),
    report,
};

fn maurer(backend: Backend) -> Entry {
    Entry::new(Method::Maurer, backend)
        .variant("base-case-10", |request| request.base_case(10).pretest(true))
}

fn report(table: &Table, section: &mut Section) -> Result<()> {
    section.text(
        "As in the study, Maurer's algorithm runs with the base-2 pre-test and with its base case lowered to 10 \
         bits. Below that size the two searches are the same. The steps in Maurer's curve come where its \
         recursion gains a level.",
    );
    crossover::report(&Timings::all(&table.read()?), "maurer", &EXPERIMENT, section);
    Ok(())
}
