//! The study's Figure 1: Miller-Rabin against trial division at small sizes.

use primelab_generate::Method;

use super::Experiment;
use super::parts::crossover;
use super::parts::timings::Timings;
use crate::data::table::Table;
use crate::error::Result;
use crate::harness::race::Entry;
use crate::report::Section;
use crate::report::claim::Claim;

const FIGURE: &str = "fig1-miller-rabin-vs-trial-division";

const CLAIMS: [Claim; 2] = crossover::claims(
    "Trial division beats Miller-Rabin below 19 bits",
    "Miller-Rabin overtakes trial division at 19 bits",
);

pub(super) const EXPERIMENT: Experiment = Experiment {
    name: "fig1",
    title: "Figure 1: Miller-Rabin against trial division",
    figures: &[FIGURE],
    claims: &CLAIMS,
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
    crossover::report(&Timings::all(&table.read()?), "miller-rabin", &EXPERIMENT, section);
    section.text(
        "The crossing measures the price of a division against the price of an exponentiation, so it belongs to \
         the arithmetic and not to the algorithms. The study's figure is that of Java's BigInteger in 2007.",
    );
    Ok(())
}
