//! The study's Figure 4: Miller-Rabin with trial division against Maurer's algorithm.

use primelab_generate::Method;

use super::Experiment;
use super::parts::sweep;
use super::parts::timings::Timings;
use crate::data::table::Table;
use crate::error::Result;
use crate::figure::Figure;
use crate::report::Section;
use crate::report::numbers::estimate;

const FIGURE: &str = "fig4-miller-rabin-vs-maurer";

pub(super) const EXPERIMENT: Experiment = Experiment {
    name: "fig4",
    title: "Figure 4: Miller-Rabin with trial division against Maurer",
    figures: &[FIGURE],
    claims: &[],
    plan: |settings, seed| sweep::plan(settings, seed, [Method::MillerRabinTrial, Method::Maurer]),
    report,
};

fn report(table: &Table, section: &mut Section) -> Result<()> {
    let rows = table.read()?;
    let rows = Timings::all(&rows);
    section.text(
        "Each method has the study's trial bound: √(2^19) for Miller-Rabin and 0.1·k² for Maurer at k bits. \
         Search times are geometric, so one dot says little; the table pools neighbouring sizes.",
    );
    let subtitle = format!(
        "{}; a dot is the mean at one size, and the line is the local mean",
        rows.plan_in_words()
    );
    section.figure(Figure::new(FIGURE, EXPERIMENT.title, &subtitle, sweep::panels(&rows)));
    let row = |bits: u32| {
        vec![
            bits.to_string(),
            estimate(sweep::ratio_near(&rows, ["maurer", "miller-rabin-trial"], bits), "×"),
        ]
    };
    section.table(
        &["Size (bits, ±10%)", "Maurer's time ÷ Miller-Rabin's"],
        [128, 256, 512, 1000].map(row),
    );
    Ok(())
}
