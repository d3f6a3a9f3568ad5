//! How many odd candidates a search goes through.

use std::f64::consts::LN_2;

use primelab_generate::{Generator, MAX_BITS, Seed};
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
use primelab_measure::numbers::count;
use primelab_measure::stats::{mean, proportion};

pub(super) const EXPERIMENT: Experiment = Experiment {
    name: "tries",
    title: "How many candidates a search tries",
    asks: "How many candidates does a search try?",
    figures: &["tries"],
    claims: &[LOG_TWO, LONG_LOOP, MEAN, TAIL, ONE_IN_A_HUNDRED],
    plan,
    report,
};

const MEAN: Claim = Claim {
    topic: Topic::Density,
    text: "A search takes k·ln 2 / 2 tries",
    source: "\"Random Primes Generation\": ≈ 346 at 1,000 bits",
    quantity: "tries ÷ (k·ln 2 / 2)",
    unit: "×",
    agrees: 0.95..=1.05,
};
const LOG_TWO: Claim = Claim {
    text: "A search takes log₂ n tries",
    source: "Section 5.2: \"approximately\"",
    quantity: "tries ÷ k, counting the even numbers too,",
    ..MEAN
};
const TAIL: Claim = Claim {
    topic: Topic::Density,
    text: "The number of tries has a geometric tail",
    source: "Mneimneh: about e^−3, or 5%, take over three times the mean",
    quantity: "the share that do",
    unit: "%",
    agrees: 4.5..=5.5,
};
const ONE_IN_A_HUNDRED: Claim = Claim {
    topic: Topic::Density,
    text: "At least one number in 100 below 2^128 is prime",
    source: "Valiant and Wootters, section 1",
    quantity: "the share among 128-bit numbers, where it is least,",
    unit: "%",
    agrees: at_least(1.0),
};
const LONG_LOOP: Claim = Claim {
    topic: Topic::Growth,
    text: "With n − 1 = 2^s·r, s is somewhat larger than log₂ n",
    source: "Section 5.2",
    quantity: "the mean of s ÷ k",
    unit: "×",
    agrees: at_least(1.0),
};

#[derive(Serialize, Deserialize)]
struct Row {
    bits: u32,
    sample: u32,
    candidates: u64,
    /// The s of the prime. Format 1 has no such column.
    #[serde(default)]
    twos: Option<u64>,
}

fn expected(bits: u32) -> f64 {
    f64::from(bits) * LN_2 / 2.0
}

fn plan(settings: &Settings, seed: u64) -> Vec<Task> {
    const BATCH: u32 = 50;
    let backend = settings.fast_backend();
    let tasks = |bits: u32| {
        let samples = settings.samples(
            bits,
            if bits <= 256 { 300 } else { 40 },
            if bits <= 256 { 5000 } else { 200 },
        );
        (0..samples).step_by(BATCH as usize).map(move |first| {
            Task::new(0.002 + 0.4 * (f64::from(bits) / 1024.0).powi(3), move || {
                let uniform = Generator::bits(bits).backend(backend).build()?;
                let row = |sample: u32| {
                    let found = uniform
                        .generate(&Seed::from(seed), u64::from(bits) << 32 | u64::from(sample))?;
                    let twos = (found.prime - 1u32).trailing_zeros();
                    Ok(Row { bits, sample, candidates: found.work.candidates, twos })
                };
                (first..samples.min(first + BATCH)).map(row).collect()
            })
        })
    };
    settings.sizes([64, 128, 256, 512, 1024], MAX_BITS).into_iter().flat_map(tasks).collect()
}

fn report(table: &Table, section: &mut Section) -> Result<()> {
    let rows: Vec<Row> = table.read()?;
    let scaled: Vec<f64> =
        rows.iter().map(|row| row.candidates as f64 / expected(row.bits)).collect();
    let longer_than = |multiple: f64| {
        proportion(
            scaled.iter().filter(|&&tries| tries > multiple).count() as u64,
            scaled.len() as u64,
        )
    };

    let by_size = group(&rows, |row| row.bits);
    let means = by_size.iter().filter_map(|(&bits, rows)| {
        Some((
            f64::from(bits),
            mean(&rows.iter().map(|row| row.candidates as f64).collect::<Vec<_>>())?,
        ))
    });
    let (look, multiples) =
        (palette::method("uniform").1, (0..=10).map(|half| f64::from(half) / 2.0));
    let panels = vec![
        Panel::new(
            "The mean, beside k·ln 2 / 2",
            size_axis(),
            Axis::log("Odd candidates per prime"),
        )
        .with([
            Series::estimates("Counted", look, means),
            Series::new(
                "Theory",
                palette::NEUTRAL,
                Style::Dashed,
                by_size.keys().map(|&bits| (f64::from(bits), expected(bits))),
            ),
        ]),
        Panel::new(
            "The tail, beside e^−x",
            Axis::linear("x: tries ÷ expected tries"),
            Axis::log("Share of searches that take longer (%)"),
        )
        .with([
            Series::estimates(
                "Counted",
                look,
                multiples
                    .clone()
                    .filter_map(|x| Some((x, longer_than(x).filter(|share| share.value > 0.0)?))),
            ),
            Series::new(
                "Theory",
                palette::NEUTRAL,
                Style::Dashed,
                multiples.map(|x| (x, 100.0 * (-x).exp())),
            ),
        ]),
    ];
    let facts = Facts::new().figure(Figure::new(
        "tries",
        EXPERIMENT.title,
        &format!("{} uniform searches; 95% intervals", count(rows.len() as u64)),
        panels,
    ));
    section.judge(&MEAN, "", mean(&scaled));
    section.judge(&LOG_TWO, "", mean(&scaled).map(|tries| tries.map(|tries| tries * LN_2)));
    let twos = rows.iter().filter_map(|row| Some(row.twos? as f64 / f64::from(row.bits)));
    section.judge(&LONG_LOOP, "", mean(&twos.collect::<Vec<_>>()));
    let at_128: Vec<f64> =
        rows.iter().filter(|row| row.bits == 128).map(|row| row.candidates as f64).collect();
    section.judge(&ONE_IN_A_HUNDRED, "", mean(&at_128).map(|odd| odd.map(|odd| 50.0 / odd)));
    section.judge(&TAIL, "", longer_than(3.0));
    section.write(prose!("tries"), facts)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::experiments::parts::made_up::Analysed;

    /// One search in twenty takes 200 tries, and the rest 36: 44.2 on average, where 44.4 are
    /// expected.
    #[test]
    fn the_mean_and_the_tail() {
        let row = |sample| Row {
            bits: 128,
            sample,
            candidates: if sample % 20 == 0 { 200 } else { 36 },
            twos: Some(2),
        };
        Analysed::new(&EXPERIMENT, &(0..20_000).map(row).collect::<Vec<_>>())
            .finds(&MEAN, 0.996, true)
            .finds(&LOG_TWO, 88.4 / 128.0, false)
            .finds(&TAIL, 5.0, true)
            .finds(&ONE_IN_A_HUNDRED, 100.0 / 88.4, true)
            .finds(&LONG_LOOP, 2.0 / 128.0, false);
    }
}
