//! How near each construction comes to uniform at 32 bits, judged by the largest prime factor of p − 1.

use std::collections::BTreeMap;

use primelab_generate::{Generator, Method, Seed};
use serde::{Deserialize, Serialize};
use statrs::distribution::{ChiSquared, ContinuousCDF};

use super::Experiment;
use super::parts::factor::largest_prime_factor;
use crate::data::table::Table;
use crate::data::table::group;
use crate::error::Result;
use crate::figure::{Axis, Figure, Panel, Series, Style, palette};
use crate::harness::Task;
use crate::report::Section;
use crate::report::numbers::{count, number};
use crate::settings::Settings;

pub(super) const EXPERIMENT: Experiment = Experiment {
    name: "uniformity",
    title: "How near to uniform",
    figures: &["uniformity"],
    claims: &[],
    plan,
    report,
};

const BITS: u32 = 32;
/// The search that the others are compared with. `uniform` is the control.
const REFERENCE: Method = Method::MillerRabinTrial;
/// Smaller factors are too rare for a chi-square test, and share one class.
const LEAST_CLASS: u32 = 9;

#[derive(Serialize, Deserialize)]
struct Row {
    method: String,
    factor_bits: u32,
    primes: u32,
}

fn plan(settings: &Settings, seed: u64) -> Vec<Task> {
    let samples = settings.samples.unwrap_or(settings.pick(2000, 20_000));
    let task = |(method, stream): (Method, u64)| {
        Task::new(f64::from(samples) * 2e-5, move || {
            let (generator, mut counts) =
                (Generator::bits(BITS).method(method).build()?, [0; BITS as usize]);
            for index in 0..u64::from(samples) {
                let prime = u64::try_from(
                    generator.generate(&Seed::from(seed), stream << 32 | index)?.prime,
                )
                .unwrap_or(3);
                counts[(largest_prime_factor(prime - 1).ilog2() + 1).max(LEAST_CLASS) as usize] +=
                    1;
            }
            Ok((LEAST_CLASS..BITS)
                .map(|factor_bits| Row {
                    method: method.to_string(),
                    factor_bits,
                    primes: counts[factor_bits as usize],
                })
                .collect())
        })
    };
    [REFERENCE, Method::Uniform, Method::MaurerFull, Method::Maurer]
        .into_iter()
        .zip(0..)
        .map(task)
        .collect()
}

fn report(table: &Table, section: &mut Section) -> Result<()> {
    let rows: Vec<Row> = table.read()?;
    let counts = |rows: &[&Row]| {
        rows.iter().map(|row| (row.factor_bits, f64::from(row.primes))).collect::<BTreeMap<_, _>>()
    };
    let methods: BTreeMap<&str, _> = group(&rows, |row| row.method.as_str())
        .into_iter()
        .map(|(method, rows)| (method, counts(&rows)))
        .collect();
    section.text(
        "Maurer's algorithms build p − 1 from chosen factors, so the size of its largest prime factor shows their bias. \
         Each is compared with the study's Miller-Rabin search, which is uniform, by a two-sample chi-square test. The \
         distance is the share of primes that would have to move for the two samples to match. The tuned uniform \
         search is a control: its distance is sampling noise alone. The full algorithm's sizes follow a law that holds \
         for large numbers, and it redraws when R has no room, which matters most at small sizes.",
    );
    let series = |(method, counts): (&&str, &BTreeMap<u32, f64>)| {
        let ((label, look), total) = (palette::method(method), counts.values().sum::<f64>());
        Series::new(
            label,
            look,
            Style::Joined,
            counts.iter().map(|(&bits, count)| (f64::from(bits), 100.0 * count / total)),
        )
    };
    let panel = Panel::new(
        "",
        Axis::linear("Size of the largest prime factor of p − 1 (bits)"),
        Axis::log("Share of the primes (%)"),
    );
    let subtitle = format!(
        "Primes of {BITS} bits; the first class includes all smaller factors, and empty classes are not drawn"
    );
    section.figure(Figure::new(
        "uniformity",
        EXPERIMENT.title,
        &subtitle,
        vec![panel.with(methods.iter().map(series))],
    ));

    let Some(reference) = methods.get(REFERENCE.name()) else { return Ok(()) };
    let row = |(method, counts): (&&str, &BTreeMap<u32, f64>)| {
        let pairs: Vec<(f64, f64)> = counts
            .iter()
            .filter_map(|(bits, &a)| Some((a, *reference.get(bits)?)))
            .filter(|pair| pair.0 + pair.1 > 0.0)
            .collect();
        let (statistic, total) = (
            pairs.iter().map(|(a, b)| (a - b).powi(2) / (a + b)).sum(),
            counts.values().sum::<f64>(),
        );
        let p = ChiSquared::new(pairs.len() as f64 - 1.0).map_or(f64::NAN, |law| law.sf(statistic));
        let distance = pairs.iter().map(|(a, b)| (a - b).abs()).sum::<f64>() * 50.0 / total;
        vec![
            palette::method(method).0.into(),
            count(total as u64),
            number(distance) + "%",
            number(statistic),
            if p < 1e-6 { "below 10⁻⁶".into() } else { number(p) },
        ]
    };
    section.table(
        &["Method", "Primes", "Distance", "Chi-square", "p-value"],
        methods.iter().filter(|entry| *entry.0 != REFERENCE.name()).map(row),
    );
    Ok(())
}
