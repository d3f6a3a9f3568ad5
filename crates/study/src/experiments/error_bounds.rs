//! The published bounds on p(k, t), evaluated.

use primelab_primality::bounds::Bound;
use serde::{Deserialize, Serialize};

use crate::analysis::plots::size_axis;
use crate::data::table::{Table, group};
use crate::error::Result;
use crate::experiment::Experiment;
use crate::harness::Task;
use crate::report::claim::{Claim, Topic, at_least};
use crate::report::{Facts, Section, prose};
use crate::settings::Settings;
use primelab_measure::figure::{Axis, Figure, Panel, Series, Style, palette};
use primelab_measure::stats::Estimate;

pub(super) const EXPERIMENT: Experiment = Experiment {
    name: "error-bounds",
    title: "The bounds on Miller-Rabin's error",
    asks: "How small is the proved chance of a composite result?",
    figures: &["error-bounds"],
    claims: &[AT_256, AT_1024],
    plan,
    report,
};

const AT_256: Claim = Claim {
    topic: Topic::Errors,
    text: "p(256, 6) ≤ 2^−52",
    source: "Section 2",
    quantity: "−log₂ of the bound",
    unit: " bits",
    agrees: at_least(52.0),
};
const AT_1024: Claim = Claim { text: "p(1024, 5) ≤ 2^−97", agrees: at_least(97.0), ..AT_256 };

/// Each bound is −log₂ p in thousandths of a bit, rounded down.
#[derive(Serialize, Deserialize)]
struct Row {
    bits: u32,
    rounds: u32,
    inequality_millibits: u32,
    fips_millibits: u32,
}

fn plan(_: &Settings, _: u64) -> Vec<Task> {
    let row = |bits: u32, rounds: u32| {
        let millibits = |bound: Bound| (-1000.0 * bound.log2_error(bits, rounds)) as u32;
        Row {
            bits,
            rounds,
            inequality_millibits: millibits(Bound::DamgardLandrockPomerance),
            fips_millibits: millibits(Bound::Fips186),
        }
    };
    let sizes = [128, 192, 256, 384, 512, 768, 1024, 1536, 2048];
    vec![Task::new(0.001, move || {
        Ok(sizes.iter().flat_map(|&bits| [1, 3, 5, 6].map(|rounds| row(bits, rounds))).collect())
    })]
}

fn report(table: &Table, section: &mut Section) -> Result<()> {
    let rows: Vec<Row> = table.read()?;

    let series = |(index, (rounds, rows)): (usize, (u32, Vec<&Row>))| {
        let points = |millibits: fn(&Row) -> u32| {
            rows.iter().map(move |row| (f64::from(row.bits), f64::from(millibits(row)) / 1000.0))
        };
        [
            Series::new(
                &format!("t = {rounds}"),
                palette::nth(index),
                Style::Joined,
                points(|row| row.inequality_millibits),
            ),
            Series::new("", palette::nth(index), Style::Dashed, points(|row| row.fips_millibits)),
        ]
    };
    let panel = Panel::new("", size_axis(), Axis::linear("−log₂ of the bound on p(k, t) (bits)"));
    let panel = panel.with(group(&rows, |row| row.rounds).into_iter().enumerate().flat_map(series));
    let facts = Facts::new().figure(Figure::new(
        "error-bounds",
        EXPERIMENT.title,
        "Solid: Damgård, Landrock and Pomerance. Dashed: FIPS 186-5. Higher is safer",
        vec![panel],
    ));
    let (k, t) = (1024f64, 5f64);
    let printed = 1.5 * k.log2() + (t - 0.5) + 2.0 * (2.0 - (t * k).sqrt());
    let facts = facts.text("as_printed", format!("{printed:.1}").replace('-', "−"));
    for (claim, key) in [(&AT_256, (256, 6)), (&AT_1024, (1024, 5))] {
        let row = rows.iter().find(|row| (row.bits, row.rounds) == key);
        section.judge(
            claim,
            "",
            row.and_then(|row| Estimate::exact(f64::from(row.inequality_millibits) / 1000.0)),
        );
    }
    section.write(prose!("error-bounds"), facts)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::experiments::parts::made_up::Analysed;

    #[test]
    fn each_claim_takes_its_own_row() {
        let rows = [(256, 6, 51_000), (256, 5, 99_000), (1024, 5, 120_000)].map(
            |(bits, rounds, bound)| Row {
                bits,
                rounds,
                inequality_millibits: bound,
                fips_millibits: 200_000,
            },
        );
        // 15 + 4.5 + 2·(2 − √5120) = −119.6.
        Analysed::new(&EXPERIMENT, &rows)
            .finds(&AT_256, 51.0, false)
            .finds(&AT_1024, 120.0, true)
            .says("2^−119.6");
    }
}
