//! What each primality test costs on a prime, which is its slowest input.

use primelab_generate::{Generator, Seed};
use primelab_primality::{Method, Tester};
use serde::{Deserialize, Serialize};

use super::parts::sampling::stream;
use crate::analysis::plots::size_axis;
use crate::data::table::{Table, group};
use crate::error::Result;
use crate::error::StudyError;
use crate::experiment::Experiment;
use crate::harness::Task;
use crate::report::{Facts, Section, prose};
use crate::settings::Settings;
use primelab_measure::figure::{Axis, Figure, Panel, Series, Style, palette};
use primelab_measure::numbers::rough;
use primelab_measure::stats::quantile;

pub(super) const EXPERIMENT: Experiment = Experiment {
    name: "test-cost",
    title: "The cost of every test",
    asks: "What does each primality test cost?",
    figures: &["test-cost"],
    claims: &[],
    plan,
    report,
};

/// The shortest batch that is recorded.
const LEAST_NANOSECONDS: u64 = 500_000;

#[derive(Serialize, Deserialize)]
struct Row {
    method: String,
    backend: String,
    bits: u32,
    sample: u32,
    /// How often the one prime was tested. Unlike other counts, it depends on the machine.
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
                // A fast test is run more and more often, until the clock's own cost is lost in it.
                let mut primes = 1;
                loop {
                    let (passed, nanoseconds) =
                        primelab_stopwatch::tests(&tester, &prime, primes, rng);
                    if !passed {
                        return Err(StudyError::WrongResult(format!(
                            "{method} rejected the prime {prime}"
                        )));
                    }
                    if nanoseconds >= LEAST_NANOSECONDS {
                        let (method, backend) = (method.to_string(), backend.to_string());
                        return Ok(Row { method, backend, bits, sample, primes, nanoseconds });
                    }
                    primes *= 4;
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

    let tests = group(&rows, |row| row.method.as_str());
    let points = |rows: &[&Row]| {
        let sizes = group(rows.iter().copied(), |row| row.bits).into_iter();
        sizes.map(|(bits, rows)| (f64::from(bits), median(&rows))).collect::<Vec<_>>()
    };
    // Several tests cost one exponentiation, and on one panel their curves would hide each other.
    let panel = |(&method, rows): (&&str, &Vec<&Row>)| {
        let (label, look) = palette::method(method);
        let round = tests.get("miller-rabin").map_or(Vec::new(), |rows| points(rows));
        Panel::new(label, size_axis(), Axis::log("Time to pass a prime (µs)")).with([
            Series::new("One round of Miller-Rabin", palette::NEUTRAL, Style::Dashed, round),
            Series::new("", look, Style::Markers, points(rows)),
        ])
    };
    let backend = rows.first().map_or("", |row| &row.backend);
    let facts = Facts::new().figure(Figure::new(
        "test-cost",
        EXPERIMENT.title,
        &format!("Medians, on the {backend} backend"),
        tests.iter().map(panel).collect(),
    ));
    let at = |method: &str, bits: u32| {
        median(
            &rows.iter().filter(|row| row.method == method && row.bits == bits).collect::<Vec<_>>(),
        )
    };
    let bits = rows.iter().filter(|row| row.method == "aks").map(|row| row.bits).max();
    let [aks, division] = ["aks", "trial-division"].map(|method| Some(rough(at(method, bits?))));
    let facts = facts.maybe("bits", bits).maybe("aks", aks).maybe("division", division);
    section.write(prose!("test-cost"), facts)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::experiments::parts::made_up::Analysed;

    #[test]
    fn a_batch_is_divided_by_its_size() {
        let rows = [("aks", 1), ("trial-division", 4000)].map(|(method, primes)| {
            let (method, backend) = (method.into(), "portable".into());
            Row { method, backend, bits: 24, sample: 0, primes, nanoseconds: 2_000_000 }
        });
        Analysed::new(&EXPERIMENT, &rows).says("AKS takes 2,000 µs, and trial division 0.50 µs");
    }
}
