//! π(n) from the sieve, against Rosser's bounds.

use primelab_arith::primes;
use serde::{Deserialize, Serialize};

use crate::data::table::Table;
use crate::error::Result;
use crate::experiment::Experiment;
use crate::harness::Task;
use crate::report::claim::{Claim, Topic};
use crate::report::{Facts, Section, prose};
use crate::settings::Settings;
use primelab_measure::figure::{Axis, Figure, Panel, Series, Style, palette};
use primelab_measure::numbers::count;
use primelab_measure::stats::Estimate;

pub(super) const EXPERIMENT: Experiment = Experiment {
    name: "prime-counts",
    title: "Rosser's bounds on π(n)",
    asks: "Do Rosser's bounds on the number of primes hold?",
    figures: &["prime-counts"],
    claims: &[ROSSER],
    plan,
    report,
};

const ROSSER: Claim = Claim {
    topic: Topic::Density,
    text: "n/(ln n + 2) < π(n) < n/(ln n − 4) from n = 55",
    source: "Rosser, in Valiant and Wootters",
    quantity: "the number of exceptions",
    unit: "",
    agrees: 0.0..=0.0,
};

/// The counts from 55 up to and including `n`.
#[derive(Serialize, Deserialize)]
struct Row {
    n: u32,
    primes: u32,
    exceptions: u32,
}

fn bounds(n: u32) -> [f64; 2] {
    [2.0, -4.0].map(|shift| f64::from(n) / (f64::from(n).ln() + shift))
}

fn plan(settings: &Settings, _: u64) -> Vec<Task> {
    let last = settings.pick(20, 25);
    vec![Task::new(f64::from(1 << last) * 1.5e-8, move || {
        let (mut upcoming, mut rows, mut found, mut exceptions) =
            (primes().peekable(), Vec::new(), 0, 0);
        for n in 2..=1u32 << last {
            found += u32::from(upcoming.next_if_eq(&n).is_some());
            let [low, high] = bounds(n);
            exceptions +=
                u32::from(n >= 55 && !(low < f64::from(found) && f64::from(found) < high));
            if n >= 256 && n.is_power_of_two() {
                rows.push(Row { n, primes: found, exceptions });
            }
        }
        Ok(rows)
    })]
}

fn report(table: &Table, section: &mut Section) -> Result<()> {
    let rows: Vec<Row> = table.read()?;

    let line = |value: fn(&Row) -> f64| {
        rows.iter().map(move |row| {
            (f64::from(row.n), value(row) * f64::from(row.n).ln() / f64::from(row.n))
        })
    };
    let panel = Panel::new("", Axis::log2("n"), Axis::linear("Count ÷ (n / ln n)")).with([
        Series::new("Upper bound", palette::nth(1), Style::Dashed, line(|row| bounds(row.n)[1])),
        Series::new("π(n)", palette::nth(0), Style::Joined, line(|row| f64::from(row.primes))),
        Series::new("Lower bound", palette::nth(2), Style::Dashed, line(|row| bounds(row.n)[0])),
    ]);
    let facts = Facts::new().figure(Figure::new(
        "prime-counts",
        EXPERIMENT.title,
        "Exact counts, relative to the prime number theorem",
        vec![panel],
    ));
    if let Some(last) = rows.last() {
        section.judge(
            &ROSSER,
            &format!("up to {}", count(last.n)),
            Estimate::exact(last.exceptions.into()),
        );
    }
    section.write(prose!("prime-counts"), facts)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::experiments::parts::made_up::Analysed;

    #[test]
    fn the_last_count_of_exceptions_decides() {
        let rows = [(256, 54, 0), (512, 97, 2)].map(|(n, primes, exceptions)| Row {
            n,
            primes,
            exceptions,
        });
        Analysed::new(&EXPERIMENT, &rows).finds(&ROSSER, 2.0, false);
    }
}
