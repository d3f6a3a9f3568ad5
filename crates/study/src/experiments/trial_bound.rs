//! How far to divide before testing: a sweep of the bound, for each backend, size and tuned search.
//!
//! A search costs its sieving plus one test for each survivor. Every bound sieves the same
//! candidates, so the survivors differ only through the bound, and the test is timed beside them.

use std::collections::BTreeMap;
use std::f64::consts::LN_2;
use std::hint::black_box;

use num_bigint::BigUint;
use primelab_arith::{Backend, MAX_TRIAL_BOUND, Target, count_primes};
use primelab_generate::{Generator, Method};
use serde::{Deserialize, Serialize};

use super::Experiment;
use super::parts::sampling::{nanoseconds, random_odd, stream};
use crate::data::table::{Table, group};
use crate::error::Result;
use crate::figure::{Axis, Figure, Panel, Series, Style, palette};
use crate::harness::Task;
use crate::report::Section;
use crate::report::numbers::{count, number};
use crate::settings::Settings;
use crate::stats::{average, quantile};

const METHODS: [Method; 3] = [Method::Uniform, Method::Incremental, Method::Proven];
const FIGURES: [&str; 3] = ["trial-bound-uniform", "trial-bound-incremental", "trial-bound-proven"];
/// A smaller bound needs smaller tables, so the least one this near to the best is chosen.
const TOLERANCE: f64 = 1.01;

pub(crate) const EXPERIMENT: Experiment = Experiment {
    name: "trial-bound",
    title: "How far to divide",
    figures: &FIGURES,
    claims: &[],
    plan,
    report,
};

/// One bound on the candidates of one average search.
#[derive(Serialize, Deserialize)]
struct Row {
    method: String,
    backend: String,
    bits: u32,
    sample: u32,
    bound: u32,
    /// What the generator used when this was measured.
    default_bound: u32,
    survivors: u32,
    divisions: u64,
    sieve_nanoseconds: u64,
    /// For one candidate, in a full batch.
    test_nanoseconds: u64,
}

fn plan(settings: &Settings, seed: u64) -> Vec<Task> {
    let mut tasks = Vec::new();
    for bits in
        settings.sizes(settings.pick(vec![256, 1024], vec![128, 256, 512, 1024, 2048, 4096]), 4096)
    {
        // The libraries divide one prime at a time, which would take minutes at the largest size.
        for backend in settings
            .backends()
            .into_iter()
            .filter(|&backend| bits > 64 && (bits <= 2048 || is_ours(backend)))
        {
            let samples = settings.samples.unwrap_or(settings.pick(2, (8192 / bits).clamp(3, 8)));
            let seconds = 0.002 + 0.12 * (f64::from(bits) / 1024.0).powf(1.7);
            tasks.extend(
                (0..samples)
                    .map(|sample| Task::new(seconds, move || sweep(seed, backend, bits, sample))),
            );
        }
    }
    tasks
}

fn is_ours(backend: Backend) -> bool {
    !matches!(backend.name(), "gmp" | "num-bigint")
}

fn sweep(seed: u64, backend: Backend, bits: u32, sample: u32) -> Result<Vec<Row>> {
    let rng = &mut stream(seed, bits, sample);
    let tries = (f64::from(bits) * LN_2 / 2.0) as u32;
    let draws: Vec<BigUint> = (0..tries).map(|_| random_odd(bits, rng)).collect();
    let steps = [2u32.into(), random_odd(bits / 3 + 1, rng) * 2u32];
    let batch = &draws[..backend.lanes()];

    let mut rows = Vec::new();
    for method in METHODS {
        let default_bound = Generator::bits(bits)
            .method(method)
            .backend(backend)
            .build()?
            .trial_bound()
            .unwrap_or(0);
        let last = match method {
            Method::Uniform if is_ours(backend) => bits * bits / if bits <= 1024 { 2 } else { 8 },
            Method::Uniform => bits * bits / 8,
            _ => (16 * bits * bits).min(MAX_TRIAL_BOUND),
        };
        let test_nanoseconds =
            nanoseconds(|| black_box(backend.strong_base2(batch))).1 / batch.len() as u64;
        for bound in (8..=last.ilog2()).map(|log| 1 << log) {
            let ((survivors, divisions), sieve_nanoseconds) = nanoseconds(|| match method {
                Method::Uniform => draws
                    .iter()
                    .map(|n| backend.trial_divide(n, bound, Target::Prime))
                    .fold((0, 0), |sum, trial| {
                        (sum.0 + u32::from(trial.divisor.is_none()), sum.1 + trial.divisions)
                    }),
                // The window is as long as the generator's, and an average search stops early in it.
                _ => {
                    let left = backend.sieve(
                        &draws[0],
                        &steps[usize::from(method == Method::Proven)],
                        3 * bits,
                        bound,
                        Target::Prime,
                    );
                    (left.partition_point(|&index| index < tries) as u32, count_primes(bound) - 1)
                }
            });
            let (method, backend) = (method.to_string(), backend.to_string());
            rows.push(Row {
                method,
                backend,
                bits,
                sample,
                bound,
                default_bound,
                survivors,
                divisions,
                sieve_nanoseconds,
                test_nanoseconds,
            });
        }
    }
    Ok(rows)
}

/// The sweep of one method, backend and size.
struct Curve {
    /// Nanoseconds for an average search, by bound.
    costs: BTreeMap<u32, f64>,
    best: u32,
    default: u32,
    /// The time of a test over that of a division.
    maurer: f64,
}

impl Curve {
    /// Times are medians over the samples, so that a slow spell of the machine does not move the optimum.
    fn new(rows: &[&Row]) -> Self {
        let median = |rows: &[&Row], value: fn(&Row) -> f64| {
            quantile(&rows.iter().map(|row| value(row)).collect::<Vec<_>>(), 0.5)
        };
        let test = median(rows, |row| row.test_nanoseconds as f64);
        let by_bound = group(rows.iter().copied(), |row| row.bound);
        let cost = |rows: &[&Row]| {
            let mean = |value: fn(&Row) -> f64| {
                average(&rows.iter().map(|row| value(row)).collect::<Vec<_>>())
            };
            let division = median(rows, |row| row.sieve_nanoseconds as f64 / row.divisions as f64);
            (
                mean(|row| row.divisions as f64) * division
                    + mean(|row| f64::from(row.survivors)) * test,
                division,
            )
        };
        let costs: BTreeMap<u32, f64> =
            by_bound.iter().map(|(&bound, rows)| (bound, cost(rows).0)).collect();
        let best =
            costs.iter().min_by(|a, b| a.1.total_cmp(b.1)).map_or(rows[0].bound, |entry| *entry.0);
        Self {
            maurer: test / cost(&by_bound[&best]).1,
            costs,
            best,
            default: rows[0].default_bound,
        }
    }

    fn relative(&self, bound: u32) -> Option<f64> {
        Some(self.costs.get(&bound)? / self.costs[&self.best])
    }
}

fn curves(rows: &[Row]) -> BTreeMap<(&str, &str, u32), Curve> {
    let groups = group(rows, |row| (row.method.as_str(), row.backend.as_str(), row.bits));
    groups.into_iter().map(|(key, rows)| (key, Curve::new(&rows))).collect()
}

/// The table that the generators take their defaults from.
pub(crate) fn defaults(table: &Table) -> Result<String> {
    let rows = table.read()?;
    let line = |((method, backend, bits), curve): ((&str, &str, u32), Curve)| {
        let near = curve.costs.keys().find(|&&bound| curve.relative(bound) <= Some(TOLERANCE));
        format!("{backend},{method},{bits},{}\n", near.unwrap_or(&curve.best))
    };
    Ok(["backend,method,bits,bound\n".into()]
        .into_iter()
        .chain(curves(&rows).into_iter().map(line))
        .collect())
}

fn report(table: &Table, section: &mut Section) -> Result<()> {
    let rows = table.read()?;
    let curves = curves(&rows);
    section.text(
        "Each bound sieves the same candidates: as many as an average search needs. Its cost is the time of that \
         sieving plus one base-2 test for each survivor. Maurer's rule puts the optimum at the time of a test over \
         the time of a division. It is made for candidates that are divided one by one; a sieve divides once for a \
         whole window, and so pays to go much further.",
    );
    let sizes: Vec<u32> = group(&rows, |row| row.bits).into_keys().collect();
    let largest_shared =
        sizes.iter().copied().filter(|&bits| bits <= 1024).max().unwrap_or(sizes[0]);
    for (method, name) in METHODS.map(Method::name).into_iter().zip(FIGURES) {
        let panel = |backend: &str| {
            let of_size = |bits: u32| curves.get(&(method, backend, bits));
            let mut panel =
                Panel::new(backend, Axis::log2("Trial bound"), Axis::linear("Cost ÷ least cost"));
            for (index, (bits, curve)) in
                sizes.iter().enumerate().filter_map(|(i, &bits)| Some((i, (bits, of_size(bits)?))))
            {
                let points = curve.costs.keys().filter_map(|&bound| {
                    Some((f64::from(bound), curve.relative(bound).filter(|&cost| cost < 2.0)?))
                });
                panel = panel.with([Series::new(
                    &format!("{bits} bits"),
                    palette::nth(index),
                    Style::Joined,
                    points,
                )]);
            }
            let Some(curve) = of_size(largest_shared) else { return panel };
            let marks = [
                (2f64.powf(9.5), "√(2^19)"),
                (f64::from(largest_shared).powi(2) / 10.0, "0.1·k²"),
                (curve.maurer, "Maurer's rule"),
                (f64::from(curve.best), "optimum"),
            ];
            marks.into_iter().fold(panel, |panel, (bound, label)| panel.mark(bound, label))
        };
        let panels = group(&rows, |row| row.backend.as_str()).into_keys().map(panel).collect();
        let subtitle = format!(
            "The vertical lines are for k = {largest_shared} bits; costs above twice the least are left out"
        );
        section.figure(Figure::new(
            name,
            &format!("The trial bound of the {method} search"),
            &subtitle,
            panels,
        ));
    }

    let row = |((method, backend, bits), curve): (&(&str, &str, u32), &Curve)| {
        let excess = curve
            .relative(curve.default)
            .map_or("outside the sweep".into(), |cost| format!("{:.1}%", 100.0 * (cost - 1.0)));
        let rule = if *method == "uniform" { number(curve.maurer) } else { "–".into() };
        vec![
            (*method).into(),
            (*backend).into(),
            bits.to_string(),
            count(curve.best),
            rule,
            count(u64::from(*bits).pow(2) / 10),
            count(curve.default),
            excess,
        ]
    };
    let header = [
        "Search",
        "Backend",
        "Bits",
        "Measured optimum",
        "Maurer's rule",
        "0.1·k²",
        "Default",
        "Default's extra cost",
    ];
    section.table(&header, curves.iter().filter(|entry| entry.0.2 == largest_shared).map(row));
    let excesses: Vec<f64> =
        curves.values().filter_map(|curve| curve.relative(curve.default)).collect();
    section.text(format!(
        "Over all {} sweeps, the generators' default bound costs within 5% of the optimum in {}. The worst that lies within its sweep costs {}% more.",
        curves.len(),
        excesses.iter().filter(|&&cost| cost <= 1.05).count(),
        number(100.0 * (quantile(&excesses, 1.0) - 1.0)),
    ));
    Ok(())
}
