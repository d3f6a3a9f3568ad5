//! The study's Figure 1: Miller-Rabin against trial division at small sizes.

use primelab_generate::Method;

use super::Experiment;
use super::parts::crossover;
use super::parts::timings::Timings;
use crate::data::table::Table;
use crate::error::Result;
use crate::harness::race::Entry;
use crate::report::Section;

const FIGURE: &str = "fig1-miller-rabin-vs-trial-division";

pub(super) const EXPERIMENT: Experiment = Experiment {
    name: "fig1",
    title: "Figure 1: Miller-Rabin against trial division",
    figures: &[FIGURE],
    plan: |settings, seed| {
        crossover::plan(settings, seed, |backend| Entry::new(Method::MillerRabin, backend))
    },
    report,
};

fn report(table: &Table, section: &mut Section) -> Result<()> {
    section.text(
        "Both searches draw the same odd numbers. One divides each by the primes up to its square root, and the \
         other gives it five rounds of Miller-Rabin. The crossing is interpolated between the medians of the \
         batches, and its interval comes from resampling them.",
    );
    crossover::report(
        &Timings::all(&table.read()?),
        "miller-rabin",
        FIGURE,
        EXPERIMENT.title,
        section,
    );
    section.text(
        "The crossing measures the price of a division against the price of an exponentiation, so it belongs to \
         the arithmetic and not to the algorithms. The study's figure is that of Java's BigInteger in 2007.",
    );
    Ok(())
}
