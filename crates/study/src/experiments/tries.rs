//! How many odd candidates a search goes through.

use std::f64::consts::LN_2;

use primelab_generate::{Generator, MAX_BITS, Seed};
use serde::{Deserialize, Serialize};

use super::Experiment;
use super::parts::timings::size_axis;
use crate::data::table::Table;
use crate::data::table::group;
use crate::error::Result;
use crate::figure::{Axis, Figure, Panel, Series, Style, palette};
use crate::harness::Task;
use crate::report::Section;
use crate::report::claim::Claim;
use crate::report::numbers::count;
use crate::settings::Settings;
use crate::stats::{mean, proportion};

pub(super) const EXPERIMENT: Experiment = Experiment {
    name: "tries",
    title: "How many candidates a search tries",
    figures: &["tries"],
    claims: &[MEAN, TAIL],
    plan,
    report,
};

const MEAN: Claim = Claim {
    text: "A search takes k·ln 2 / 2 tries",
    source: "346 at 1,000 bits (\"Random Primes Generation\")",
    quantity: "tries ÷ (k·ln 2 / 2)",
    unit: "×",
    agrees: 0.9..=1.1,
};

const TAIL: Claim = Claim {
    text: "The number of tries has a geometric tail",
    source: "e^−3 = 4.98% take over three times the mean (Mneimneh)",
    quantity: "the share that do",
    unit: "%",
    agrees: 3.5..=6.5,
};

#[derive(Serialize, Deserialize)]
struct Row {
    bits: u32,
    sample: u32,
    candidates: u64,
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
            if bits <= 256 { 2000 } else { 400 },
        );
        (0..samples).step_by(BATCH as usize).map(move |first| {
            Task::new(0.002 + 0.4 * (f64::from(bits) / 1024.0).powi(3), move || {
                let uniform = Generator::bits(bits).backend(backend).build()?;
                let row = |sample: u32| {
                    let found = uniform
                        .generate(&Seed::from(seed), u64::from(bits) << 32 | u64::from(sample))?;
                    Ok(Row { bits, sample, candidates: found.work.candidates })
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
    section.text(
        "These are counts, not times, so they repeat exactly on any machine. By the prime number theorem one odd k-bit \
         number in k·ln 2 / 2 is prime. The study's section 5.2 has one in k. The verdicts pool all sizes.",
    );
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
    section.figure(Figure::new(
        "tries",
        EXPERIMENT.title,
        &format!("{} uniform searches; 95% intervals", count(rows.len() as u64)),
        panels,
    ));
    section.judge(&MEAN, "", mean(&scaled));
    section.judge(&TAIL, "", longer_than(3.0));
    Ok(())
}
