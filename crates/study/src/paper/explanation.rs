//! Why the tuned ratio is what it is: the steps from a formula to the measurement.

use std::f64::consts::LN_2;

use primelab_measure::numbers::{estimate, number};
use primelab_measure::recursion::Recursion;
use primelab_measure::stats::Estimate;

use crate::analysis::best::Best;
use crate::analysis::designs::{FAST, FIVE_ROUNDS, ONE_ROUND};
use crate::analysis::platform::{Model, NEAR_CURVE};
use crate::analysis::words::at_most_percent;
use crate::error::Result;
use crate::machines::recorded::Machines;
use crate::report::{Facts, Section, prose};

/// A platform that has its prices, and has raced against both numbers of rounds.
struct Column<'a> {
    name: &'a str,
    model: &'a Model,
    against_one: Estimate,
    against_five: Estimate,
}

/// 1/(1 − E[r⁴]), where r has the density 1/(r·ln 2) from ½ to 1.
fn by_formula() -> f64 {
    let mean_fourth_power = (1.0 - 0.5f64.powi(4)) / (4.0 * LN_2);
    1.0 / (1.0 - mean_fourth_power)
}

pub(super) fn section(machines: &Machines) -> Result<Section> {
    let columns = machines.best().map_or(Vec::new(), columns);
    let bits = machines.best().map_or(0, |best| best.bits);
    let overhead = |power: f64| Recursion::MAURER.overhead(bits, power);
    let row = |step: &str, cell: &dyn Fn(&Column) -> String| -> Vec<String> {
        [step.to_owned()].into_iter().chain(columns.iter().map(cell)).collect()
    };
    let rows = [
        row("1. The formula", &|_| number(by_formula())),
        row("2. With the margin of 20 bits", &|_| number(overhead(4.0))),
        row("3. With the measured growth in place of k⁴", &|column| {
            let exponent = column.model.exponent;
            format!("{} (k^{exponent:.1})", number(overhead(exponent)))
        }),
        row("4. With the measured cost of each size", &|column| {
            number(column.model.predicted_against_one_round)
        }),
        row("Measured against one round", &|column| estimate(Some(column.against_one), "")),
        row("5. With five rounds", &|column| number(column.model.predicted_at_best.value)),
        row("Measured against five rounds", &|column| estimate(Some(column.against_five), "")),
    ];
    let misses = columns.iter().flat_map(|Column { model, against_one, against_five, .. }| {
        [
            against_one.value / model.predicted_against_one_round,
            against_five.value / model.predicted_at_best.value,
        ]
    });
    let misses: Vec<f64> = misses.collect();
    let worst = misses.iter().map(|miss| 1.0 + (miss - 1.0).abs()).reduce(f64::max);
    let facts = Facts::new()
        .text("formula", number(by_formula()))
        .maybe("worst_miss", worst.map(at_most_percent))
        .flag("is_near", misses.iter().all(|miss| NEAR_CURVE.contains(miss)))
        .flag("is_below_four", columns.iter().all(|column| column.model.exponent < 4.0))
        .table("steps", &row("Step", &|column| column.name.into()), rows);
    Section::written(prose!("explanation"), facts)
}

fn columns(best: &Best) -> Vec<Column<'_>> {
    let mut columns = Vec::new();
    for platform in &best.platforms {
        let name = &platform.name;
        let against = |baseline| best.ratio_on(name, FAST.id, baseline);
        if let (Some(model), Some(against_one), Some(against_five)) =
            (&platform.model, against(ONE_ROUND), against(FIVE_ROUNDS))
        {
            columns.push(Column { name, model, against_one, against_five });
        }
    }
    columns
}
