//! How far to divide before testing: a sweep of the bound, for each backend, size and tuned search.
//!
//! A search costs its sieving plus one test for each survivor. Every bound sieves the same
//! candidates, so the survivors differ only through the bound, and the test is timed beside them.

use std::collections::BTreeMap;
use std::f64::consts::LN_2;

use num_bigint::BigUint;
use primelab_arith::{Backend, MAX_TRIAL_BOUND, count_primes};
use primelab_generate::{Generator, Method, prime_window};
use primelab_stopwatch as stopwatch;
use serde::{Deserialize, Serialize};

use super::parts::sampling::{random_odd, stream};
use crate::analysis::plots::size_axis;
use crate::analysis::study_cutoffs::{MILLER_RABIN_CUTOFF, maurer_cutoff};
use crate::analysis::timings::backend_order;
use crate::data::block::{self, block_of};
use crate::data::table::{Table, group};
use crate::error::Result;
use crate::experiment::Experiment;
use crate::harness::Task;
use crate::report::claim::{CLEARLY, Claim, Topic, at_least, at_most};
use crate::report::{Facts, Section, prose};
use crate::settings::Settings;
use primelab_measure::figure::{Axis, Figure, Panel, Series, Style, palette};
use primelab_measure::numbers::{count, rough};
use primelab_measure::stats::{Estimate, average, jackknife, quantile};

const METHODS: [Method; 3] = [Method::Uniform, Method::Incremental, Method::Proven];
/// A smaller bound needs smaller tables, so the least one this near to the best is chosen.
const TOLERANCE: f64 = 1.01;

pub(crate) const EXPERIMENT: Experiment = Experiment {
    name: "trial-bound",
    title: "How far to divide",
    asks: "How far should our own tuned searches divide?",
    figures: &["trial-bound", "best-trial-bound"],
    claims: &[RIGHT_BOUND, TOO_DEEP],
    plan,
    report,
};

const RIGHT_BOUND: Claim = Claim {
    topic: Topic::TrialDivision,
    text: "√(2^19) is the bound to use before Miller-Rabin",
    source: "Section 6.2, which infers it from the crossing in Figure 1",
    quantity: "the cost at that bound ÷ the least",
    unit: "×",
    agrees: at_most(CLEARLY),
};
const TOO_DEEP: Claim = Claim {
    topic: Topic::TrialDivision,
    text: "Past some bound, trial division costs more than it saves",
    source: "Section 6.3",
    quantity: "the cost at the last bound ÷ the least",
    unit: "×",
    agrees: at_least(1.0),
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
    /// Formats 1 and 2 have no such column.
    #[serde(default)]
    block: Option<u32>,
}

fn plan(settings: &Settings, seed: u64) -> Vec<Task> {
    let mut tasks = Vec::new();
    for bits in
        settings.sizes(settings.pick(vec![512], vec![128, 256, 512, 1024, 2048, 4096]), 4096)
    {
        // The libraries divide one prime at a time, which would take minutes at the largest size.
        for backend in settings
            .backends()
            .into_iter()
            .filter(|&backend| bits > 64 && (bits <= 2048 || is_ours(backend)))
        {
            // The claims are judged at the study's size.
            let full = if bits == 1024 { 10 } else { (8192 / bits).clamp(3, 8) };
            let samples = settings.samples.unwrap_or(settings.pick(1, full));
            let seconds = 0.002 + 0.12 * (f64::from(bits) / 1024.0).powf(1.7);
            tasks.extend((0..samples).map(|sample| {
                Task::new(seconds, move || sweep(seed, backend, bits, sample))
                    .in_block(block_of(bits, sample))
            }));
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
        let test_nanoseconds = stopwatch::base2_tests(backend, batch) / batch.len() as u64;
        let study = (method == Method::Uniform && bits == 1024).then_some(MILLER_RABIN_CUTOFF);
        for bound in (8..=last.ilog2()).map(|log| 1 << log).chain(study) {
            let ((survivors, divisions), sieve_nanoseconds) = match method {
                Method::Uniform => stopwatch::trial_divisions(backend, &draws, bound),
                // The window is as long as the generator's, and an average search stops early in
                // it.
                _ => {
                    let step = &steps[usize::from(method == Method::Proven)];
                    let len = prime_window(bits);
                    let (left, time) = stopwatch::sieve(backend, &draws[0], step, len, bound);
                    let survivors = left.partition_point(|&index| index < tries) as u32;
                    ((survivors, count_primes(bound) - 1), time)
                }
            };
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
                block: Some(block_of(bits, sample)),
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
    /// Times are medians over the samples, so that a slow spell of the machine does not move the
    /// optimum.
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

/// For each sweep: its backend, method and size, and the bound to adopt.
pub(crate) fn bounds(table: &Table) -> Result<Vec<String>> {
    let line = |((method, backend, bits), curve): ((&str, &str, u32), Curve)| {
        let near = curve.costs.keys().find(|&&bound| curve.relative(bound) <= Some(TOLERANCE));
        format!("{backend},{method},{bits},{}", near.unwrap_or(&curve.best))
    };
    Ok(curves(&table.read()?).into_iter().map(line).collect())
}

fn report(table: &Table, section: &mut Section) -> Result<()> {
    let rows = table.read()?;
    let curves = curves(&rows);

    let sizes: Vec<u32> = group(&rows, |row| row.bits).into_keys().collect();
    let largest_shared =
        sizes.iter().copied().filter(|&bits| bits <= 1024).max().unwrap_or(sizes[0]);
    let uniform = rows.iter().filter(|row| row.method == "uniform" && row.bits == largest_shared);
    for ((_, backend), rows) in group(uniform, |row| backend_order(&row.backend)) {
        let (curve, place) =
            (&curves[&("uniform", backend, largest_shared)], format!("on {backend}"));
        let last = curve.costs.keys().copied().max().unwrap_or(0);
        // The study's bound was meant for its own size. Data of format 1 has only powers of two.
        if let Some((&bound, _)) = curve.costs.range(MILLER_RABIN_CUTOFF..).next() {
            let shallow = cost_ratio(&rows, [bound, curve.best]).filter(|_| largest_shared == 1024);
            section.judge(&RIGHT_BOUND, &format!("at {bound} {place}"), shallow);
        }
        section.judge(
            &TOO_DEEP,
            &place,
            cost_ratio(&rows, [last, curve.best]).filter(|_| last != curve.best),
        );
    }

    let excesses: Vec<f64> =
        curves.values().filter_map(|curve| curve.relative(curve.default)).collect();
    let facts = figures(&curves, largest_shared)
        .text("sweeps", curves.len())
        .text("near", excesses.iter().filter(|&&cost| cost <= 1.05).count())
        .text("worst", rough(100.0 * (quantile(&excesses, 1.0) - 1.0)));
    section.write(prose!("trial-bound"), facts)
}

/// The cost with one bound over that with another, on the same candidates.
fn cost_ratio(rows: &[&Row], bounds: [u32; 2]) -> Option<Estimate> {
    let block = |row: &Row| block::recorded(row.block, row.sample);
    jackknife(rows.iter().map(|row| block(row)), |kept| {
        let rows = || rows.iter().filter(|row| kept.has(block(row)));
        let test = average(&rows().map(|row| row.test_nanoseconds as f64).collect::<Vec<_>>());
        let cost = |row: &&Row| row.sieve_nanoseconds as f64 + f64::from(row.survivors) * test;
        let [a, b] =
            bounds.map(|bound| rows().filter(|row| row.bound == bound).map(cost).sum::<f64>());
        Some(a / b)
    })
}

/// The sweeps at one size, and the best bound at every size. Each search has a panel.
fn figures(curves: &BTreeMap<(&str, &str, u32), Curve>, bits: u32) -> Facts {
    let (mut sweeps, mut optima) = (Vec::new(), Vec::new());
    for method in METHODS.map(Method::name) {
        let mut sweep =
            Panel::new(method, Axis::log2("Trial bound"), Axis::linear("Cost ÷ least cost"))
                .mark(MILLER_RABIN_CUTOFF.into(), "√(2^19)")
                .mark(maurer_cutoff(bits).into(), "0.1·k²");
        let mut optimum = Panel::new(method, size_axis(), Axis::log2("Best trial bound"));
        let keys = || curves.keys().filter(|key| key.0 == method);
        let backends = group(keys(), |key| backend_order(key.1));
        let middle = (backends.len() as f64 - 1.0) / 2.0;
        for (((_, backend), keys), index) in backends.into_iter().zip(0..) {
            let look = palette::backend(backend);
            if let Some(curve) = curves.get(&(method, backend, bits)) {
                let point = |&bound: &u32| {
                    Some((f64::from(bound), curve.relative(bound).filter(|&cost| cost < 2.0)?))
                };
                sweep = sweep.with([Series::new(
                    backend,
                    look,
                    Style::Joined,
                    curve.costs.keys().filter_map(point),
                )]);
            }
            // Several backends often share a bound, so each stands a little to one side of its
            // size.
            let aside = (0.17 * (f64::from(index) - middle)).exp2();
            let best =
                keys.iter().map(|key| (aside * f64::from(key.2), f64::from(curves[*key].best)));
            optimum = optimum.with([Series::new(backend, look, Style::Markers, best)]);
        }
        let rule = group(keys(), |key| key.2)
            .into_keys()
            .map(|k| (f64::from(k), f64::from(maurer_cutoff(k))));
        sweeps.push(sweep);
        optima.push(optimum.with([Series::new("0.1·k²", palette::NEUTRAL, Style::Dashed, rule)]));
    }
    let title = format!("The cost of each tuned search at {bits} bits, by its trial bound");
    let facts = Facts::new().figure(Figure::new(
        "trial-bound",
        &title,
        "Costs above twice the least are left out",
        sweeps,
    ));
    let subtitle =
        "The best power of two. The curves are flat near it, so noise can move it a step";
    let facts = facts.figure(Figure::new(
        "best-trial-bound",
        "The best trial bound by size",
        subtitle,
        optima,
    ));

    let row = |(&(_, backend, _), curve): (&(&str, &str, u32), &Curve)| {
        vec![backend.into(), count(curve.best), rough(curve.maurer)]
    };
    let one_by_one = curves.iter().filter(|entry| entry.0.0 == "uniform" && entry.0.2 == bits);
    facts.text("bits", bits).table(
        "optimum",
        &["Backend", "Measured optimum", "Maurer's rule"],
        one_by_one.map(row),
    )
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::experiments::parts::made_up::Analysed;

    /// With tests at 1000 ns, these bounds cost 60, 45 and 90 µs.
    #[test]
    fn the_cheapest_bound_is_found() {
        let rows = (0..8).flat_map(|sample| {
            [(1024, 59, 1000), (8192, 40, 5000), (65_536, 30, 60_000)].map(
                |(bound, survivors, sieve)| Row {
                    method: "uniform".into(),
                    backend: "gmp".into(),
                    bits: 1024,
                    sample,
                    bound,
                    default_bound: 1024,
                    survivors,
                    divisions: sieve / 10,
                    sieve_nanoseconds: sieve,
                    test_nanoseconds: 1000,
                    block: Some(sample),
                },
            )
        });
        Analysed::new(&EXPERIMENT, &rows.collect::<Vec<_>>())
            .finds(&RIGHT_BOUND, 60.0 / 45.0, false)
            .finds(&TOO_DEEP, 2.0, true)
            .says("gmp | 8,192 | 100");
    }
}
