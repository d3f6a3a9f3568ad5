//! What each primality test costs on a prime, which is its slowest input.

use primelab_generate::{Generator, Seed};
use primelab_primality::{Method, Tester};
use serde::{Deserialize, Serialize};

use super::Experiment;
use super::parts::sampling::{nanoseconds, stream};
use super::parts::timings::size_axis;
use crate::data::table::Table;
use crate::data::table::group;
use crate::error::Result;
use crate::error::StudyError;
use crate::figure::{Axis, Figure, Panel, Series, Style, palette};
use crate::harness::Task;
use crate::report::Section;
use crate::report::numbers::number;
use crate::settings::Settings;
use crate::stats::quantile;

pub(super) const EXPERIMENT: Experiment = Experiment {
    name: "test-cost",
    title: "The cost of every test",
    figures: &["test-cost"],
    claims: &[],
    plan,
    report,
};

#[derive(Serialize, Deserialize)]
struct Row {
    method: String,
    backend: String,
    bits: u32,
    sample: u32,
    /// How often the one prime was tested.
    primes: u32,
    nanoseconds: u64,
}

/// The largest size that there is time for.
fn last_size(settings: &Settings, method: Method) -> u32 {
    match method {
        Method::Aks => settings.pick(16, 24),
        Method::TrialDivision => 48,
        Method::AgrawalBiswas => settings.pick(64, 128),
        Method::Miller => settings.pick(128, 512),
        _ => u32::MAX,
    }
}

fn plan(settings: &Settings, seed: u64) -> Vec<Task> {
    let backend = settings.scalar_backend();
    let task = |bits: u32, sample: u32| {
        let methods: Vec<Method> = Method::ALL
            .iter()
            .copied()
            .filter(|&method| bits <= last_size(settings, method))
            .collect();
        Task::new(if bits == 24 || bits == 512 { 1.0 } else { 0.1 }, move || {
            let prime = Generator::bits(bits)
                .build()?
                .generate(&Seed::from(seed), u64::from(bits) << 32 | u64::from(sample))?
                .prime;
            let rng = &mut stream(seed, bits, sample);
            let time = |&method: &Method| {
                let settings = Tester::builder(method).backend(backend);
                let one_round =
                    settings.clone().rounds(1).build().ok().filter(|_| method != Method::Auto);
                let tester = one_round.or_else(|| settings.build().ok()).unwrap_or_default();
                let primes =
                    if method.max_bits().is_some() && bits > 8 { 1 } else { (4096 / bits).max(1) };
                match nanoseconds(|| {
                    (0..primes).all(|_| {
                        tester.test(&prime, rng).is_ok_and(|verdict| verdict.is_probably_prime())
                    })
                }) {
                    (true, nanoseconds) => Ok(Row {
                        method: method.to_string(),
                        backend: backend.to_string(),
                        bits,
                        sample,
                        primes,
                        nanoseconds,
                    }),
                    _ => {
                        Err(StudyError::WrongResult(format!("{method} rejected the prime {prime}")))
                    }
                }
            };
            methods.iter().map(time).collect()
        })
    };
    let sizes = settings.sizes([8, 12, 16, 24, 32, 48, 64, 128, 256, 512, 1024, 2048], 4096);
    sizes
        .into_iter()
        .flat_map(|bits| (0..settings.pick(1, 3)).map(move |sample| (bits, sample)))
        .map(|(bits, sample)| task(bits, sample))
        .collect()
}

fn report(table: &Table, section: &mut Section) -> Result<()> {
    let rows: Vec<Row> = table.read()?;
    let median = |rows: &[&Row]| {
        quantile(
            &rows
                .iter()
                .map(|row| row.nanoseconds as f64 / 1e3 / f64::from(row.primes))
                .collect::<Vec<_>>(),
            0.5,
        )
    };
    section.text(
        "The random tests run one round each, and auto runs as it does by default. A slow test stops where it would \
         take the study too long. Trial division is exponential in the size. AKS is polynomial, but starts so far behind \
         that it never gets to show it.",
    );
    let series = |(method, rows): (&str, Vec<&Row>)| {
        let (label, look) = palette::method(method);
        Series::new(
            label,
            look,
            Style::Joined,
            group(rows, |row| row.bits)
                .into_iter()
                .map(|(bits, rows)| (f64::from(bits), median(&rows))),
        )
    };
    let panel = Panel::new("", size_axis(), Axis::log("Time to pass a prime (µs)"))
        .with(group(&rows, |row| row.method.as_str()).into_iter().map(series));
    let backend = rows.first().map_or("", |row| &row.backend);
    section.figure(Figure::new(
        "test-cost",
        EXPERIMENT.title,
        &format!("Medians, on the {backend} backend"),
        vec![panel],
    ));
    let at = |method: &str, bits: u32| {
        median(
            &rows.iter().filter(|row| row.method == method && row.bits == bits).collect::<Vec<_>>(),
        )
    };
    if let Some(bits) = rows.iter().filter(|row| row.method == "aks").map(|row| row.bits).max() {
        section.text(format!(
            "At {bits} bits, AKS takes {} times as long as trial division.",
            number(at("aks", bits) / at("trial-division", bits))
        ));
    }
    Ok(())
}
