//! The study's Figure 3: Miller-Rabin with and without trial division.

use primelab_generate::Method;

use super::Experiment;
use super::parts::sweep;
use super::parts::timings::Timings;
use crate::data::table::Table;
use crate::error::Result;
use crate::figure::Figure;
use crate::report::Section;
use crate::report::claim::{Claim, at_least, at_most};
use crate::report::numbers::estimate;

const FIGURES: [&str; 2] =
    ["fig3-miller-rabin-with-and-without-trial-division", "trial-division-gain"];
const METHODS: [&str; 2] = ["miller-rabin", "miller-rabin-trial"];

pub(super) const EXPERIMENT: Experiment = Experiment {
    name: "fig3",
    title: "Figure 3: Miller-Rabin with and without trial division",
    figures: &FIGURES,
    claims: &[PAYS, NOT_BEFORE, FIVE_TIMES],
    plan: |settings, seed| {
        sweep::plan(settings, seed, [Method::MillerRabin, Method::MillerRabinTrial])
    },
    report,
};

const PAYS: Claim = Claim {
    text: "Trial division pays at 300 bits",
    source: "the curves clearly differ",
    quantity: "time without ÷ time with",
    unit: "×",
    agrees: at_least(1.25),
};
const NOT_BEFORE: Claim = Claim {
    text: "Trial division makes no clear difference at 100 bits",
    source: "none until about 300 bits",
    agrees: at_most(1.25),
    ..PAYS
};
const FIVE_TIMES: Claim = Claim {
    text: "Trial division gains more than 5× at 500 bits",
    source: "1 s against under 0.2 s",
    agrees: at_least(5.0),
    ..PAYS
};

fn report(table: &Table, section: &mut Section) -> Result<()> {
    let rows = table.read()?;
    let rows = Timings::all(&rows);
    section.text(
        "Both searches run five rounds; one first divides by the primes up to √(2^19). They draw the same \
         candidates, so luck cancels in their ratio.",
    );
    let subtitle = format!(
        "{}; a dot is the mean at one size, and the line is the local mean",
        rows.plan_in_words()
    );
    section.figure(Figure::new(FIGURES[0], EXPERIMENT.title, &subtitle, sweep::panels(&rows)));
    let gain = sweep::ratio_panel(&rows, METHODS, "Without ÷ with trial division");
    section.figure(Figure::new(
        FIGURES[1],
        "What trial division gains",
        "Sizes pooled by half octaves, with 95% intervals",
        vec![gain],
    ));
    let row =
        |bits: u32| vec![bits.to_string(), estimate(sweep::ratio_near(&rows, METHODS, bits), "×")];
    section
        .table(&["Size (bits, ±10%)", "Gain from trial division"], [100, 300, 500, 1000].map(row));
    section.text("On linear axes, which the study used, a constant factor is invisible until the times are large. The ratio shows it at every size.");
    for (claim, bits) in [(&PAYS, 300), (&NOT_BEFORE, 100), (&FIVE_TIMES, 500)] {
        section.judge(claim, "", sweep::ratio_near(&rows, METHODS, bits));
    }
    Ok(())
}
