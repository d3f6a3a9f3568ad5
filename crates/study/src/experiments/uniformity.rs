//! How near each construction comes to uniform, judged by the largest prime factor of p − 1.

use std::collections::BTreeMap;

use primelab_generate::{Generator, Method, Seed};
use primelab_measure::figure::{Axis, Figure, Panel, Series, Style, palette};
use primelab_measure::numbers::{count, estimate, rough};
use primelab_measure::stats::{Estimate, proportion};
use rand::Rng;
use serde::{Deserialize, Serialize};
use statrs::distribution::{ChiSquared, ContinuousCDF};

use super::parts::factor::largest_prime_factor;
use super::parts::sampling;
use crate::data::table::{Table, group};
use crate::error::Result;
use crate::experiment::Experiment;
use crate::harness::Task;
use crate::report::claim::{Claim, Topic, at_least};
use crate::report::{Facts, Section, prose};
use crate::settings::Settings;

pub(super) const EXPERIMENT: Experiment = Experiment {
    name: "uniformity",
    title: "How near to uniform",
    asks: "How near to uniform are Maurer's primes?",
    figures: &["uniformity"],
    claims: &[EVEN, REACHES_MORE],
    plan,
    report,
};

const EVEN: Claim = Claim {
    topic: Topic::Reach,
    text: "A search by independent draws is uniform",
    source: "Section 8",
    quantity: "the p-value of a chi-square test against a second such search",
    unit: "",
    agrees: at_least(0.05),
};
const REACHES_MORE: Claim = Claim {
    topic: Topic::Reach,
    text: "The full algorithm reaches primes that the fast one cannot",
    source: "Sections 4.3 and 8",
    quantity: "the share of its primes with no factor above √p in p − 1",
    unit: "%",
    agrees: at_least(0.1),
};

/// The search that the others are compared with. `uniform` is the control.
const REFERENCE: &str = "miller-rabin-trial";
/// Uniform primes, each kept only as often as the full algorithm would get past its short
/// progression.
const WITH_ROOM: &str = "uniform-with-room";
/// Smaller factors are too rare for a chi-square test, and share one class.
const LEAST_CLASS: u32 = 9;

#[derive(Serialize, Deserialize)]
struct Row {
    method: String,
    /// Format 1 has no such column, and only 32 bits.
    #[serde(default = "first_size")]
    bits: u32,
    factor_bits: u32,
    primes: u32,
}

fn first_size() -> u32 {
    32
}

fn plan(settings: &Settings, seed: u64) -> Vec<Task> {
    let samples = settings.samples.unwrap_or(settings.pick(1000, 20_000));
    let methods = [Method::MillerRabinTrial, Method::Uniform, Method::MaurerFull, Method::Maurer];
    let searches = methods
        .map(|method| (method.name(), method))
        .into_iter()
        .chain([(WITH_ROOM, Method::Uniform)]);
    let cases =
        [32, 64].into_iter().flat_map(|bits| searches.clone().map(move |search| (bits, search)));
    let task = |((bits, (name, method)), stream): ((u32, (&'static str, Method)), u64)| {
        Task::new(f64::from(samples * bits) * 6e-7, move || {
            let (generator, mut counts) = (Generator::bits(bits).method(method).build()?, [0; 65]);
            let (mut indices, mut rng) = (stream << 32.., sampling::stream(seed, bits, 0));
            while counts.iter().sum::<u32>() < samples {
                let found = generator.generate(&Seed::from(seed), indices.next().unwrap_or(0))?;
                let prime = u64::try_from(found.prime).unwrap_or(3);
                if name != WITH_ROOM || f64::from(rng.next_u32()) < 2f64.powi(32) * room(prime) {
                    counts[(largest_prime_factor(prime - 1).ilog2() + 1).max(LEAST_CLASS)
                        as usize] += 1;
                }
            }
            let row = |factor_bits: u32| Row {
                method: name.into(),
                bits,
                factor_bits,
                primes: counts[factor_bits as usize],
            };
            Ok((LEAST_CLASS..bits).map(row).collect())
        })
    };
    cases.zip(0..).map(task).collect()
}

/// The chance that the full algorithm keeps a list of sizes like that of p − 1.
///
/// We write p = 2RF + 1 as it would: F takes the largest primes until the last one exceeds what is
/// left. It draws the sizes again if they aim at an R below 3, or if the progression holds no
/// prime.
fn room(p: u64) -> f64 {
    let mut r = p / 2;
    while r > 1 {
        let q = largest_prime_factor(r);
        r /= q;
        if q > r {
            break;
        }
    }
    let terms = r as f64 * f64::from(p.ilog2()).exp2() / p as f64;
    if r < 3 { 0.0 } else { 1.0 - (1.0 - 2.0 / (p as f64).ln()).powf(terms) }
}

/// How many primes have a largest factor of each size.
type Counts = BTreeMap<u32, f64>;

fn total(counts: &Counts) -> f64 {
    counts.values().sum()
}

/// For two samples of one size: the percentage of one that would have to move for them to match,
/// and the p-value of a chi-square test.
fn difference(a: &Counts, b: &Counts) -> (f64, f64) {
    let both = a.iter().filter_map(|(class, &a)| Some((a, *b.get(class)?)));
    let pairs: Vec<(f64, f64)> = both.filter(|pair| pair.0 + pair.1 > 0.0).collect();
    let statistic = pairs.iter().map(|(a, b)| (a - b).powi(2) / (a + b)).sum();
    let p = ChiSquared::new(pairs.len() as f64 - 1.0).map_or(f64::NAN, |law| law.sf(statistic));
    (pairs.iter().map(|(a, b)| (a - b).abs()).sum::<f64>() * 50.0 / total(a), p)
}

fn label(method: &str) -> (&str, palette::Look) {
    match method {
        WITH_ROOM => ("Uniform, thinned where R is small", palette::NEUTRAL),
        _ => palette::method(method),
    }
}

fn report(table: &Table, section: &mut Section) -> Result<()> {
    let rows: Vec<Row> = table.read()?;
    let tally =
        |rows: Vec<&Row>| rows.iter().map(|row| (row.factor_bits, f64::from(row.primes))).collect();
    let samples: BTreeMap<(u32, &str), Counts> =
        group(&rows, |row| (row.bits, row.method.as_str()))
            .into_iter()
            .map(|(key, rows)| (key, tally(rows)))
            .collect();
    let sizes: Vec<u32> = group(&rows, |row| row.bits).into_keys().collect();

    let panel = |&bits: &u32| {
        let series = |method: &str| {
            let (counts, (label, look)) = (samples.get(&(bits, method))?, label(method));
            let shares =
                counts.iter().map(|(&size, n)| (f64::from(size), 100.0 * n / total(counts)));
            // The fast algorithm may have a single size, which a line would not show.
            let style = if method == "maurer" { Style::Joined } else { Style::Line };
            Some(Series::new(label, look, style, shares))
        };
        let x = Axis::linear("Largest prime factor of p − 1 (bits)");
        Panel::new(&format!("Primes of {bits} bits"), x, Axis::log("Share of the primes (%)"))
            .with([REFERENCE, WITH_ROOM, "maurer-full", "maurer"].into_iter().filter_map(series))
    };
    let subtitle = format!("The first class includes all factors of up to {LEAST_CLASS} bits");
    let facts = Facts::new().figure(Figure::new(
        "uniformity",
        EXPERIMENT.title,
        &subtitle,
        sizes.iter().map(panel).collect(),
    ));

    let compare = |bits: u32, [a, b]: [&str; 2]| {
        Some(difference(samples.get(&(bits, a))?, samples.get(&(bits, b))?))
    };
    let pairs = [
        ("Two uniform searches", ["uniform", REFERENCE]),
        ("Fast Maurer and a uniform search", ["maurer", REFERENCE]),
        ("Full Maurer and a uniform search", ["maurer-full", REFERENCE]),
        ("Full Maurer and the thinned uniform sample", ["maurer-full", WITH_ROOM]),
    ];
    let line = |(name, pair): (&str, [&str; 2])| -> Option<Vec<String>> {
        let distances = sizes.iter().map(|&bits| Some(rough(compare(bits, pair)?.0) + "%"));
        [Some(name.into())].into_iter().chain(distances).collect()
    };
    let each = count(samples.values().next().map_or(0.0, total) as u64);
    let mut header = vec!["Samples".to_owned()];
    header.extend(sizes.iter().map(|bits| format!("{bits} bits")));
    let facts =
        facts.text("each", each).table("distances", &header, pairs.into_iter().filter_map(line));

    let Some(&bits) = sizes.last() else { return Ok(()) };
    let place = format!("at {bits} bits");
    let p_value = |method: &str| {
        // The test needs several primes in a class.
        let enough = samples.get(&(bits, method)).is_some_and(|counts| total(counts) >= 1000.0);
        compare(bits, [method, REFERENCE])
            .filter(|_| enough)
            .and_then(|test| Estimate::exact(test.1))
    };
    section.judge(&EVEN, &place, p_value("uniform"));
    let share = |method: &str, wanted: &dyn Fn(u32) -> bool| {
        let counts = samples.get(&(bits, method))?;
        let hits: f64 = counts.iter().filter(|class| wanted(*class.0)).map(|class| class.1).sum();
        proportion(hits as u64, total(counts) as u64)
    };
    section.judge(&REACHES_MORE, &place, share("maurer-full", &|size| size < bits / 2));
    let safe = |method: &str| estimate(share(method, &|size| size + 1 == bits), "%");
    let facts = facts
        .text("bits", bits)
        .text("p_value", estimate(p_value("maurer-full"), ""))
        .text("safe_in_full", safe("maurer-full"))
        .text("safe_in_uniform", safe(REFERENCE));
    section.write(prose!("uniformity"), facts)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::experiments::parts::made_up::Analysed;

    /// 23 = 2·1·11 + 1 has no room. 211 = 2·3·(7·5) + 1 has 3·128/211 terms, each prime with the
    /// chance 2/ln 211.
    #[test]
    fn room_is_what_the_largest_factors_leave() {
        assert!(room(23) == 0.0 && (room(211) - 0.573).abs() < 0.001);
    }

    #[test]
    fn a_quarter_of_the_primes_must_move() {
        let samples = [
            (REFERENCE, [500, 1000, 500]),
            ("uniform", [500, 1000, 500]),
            ("maurer-full", [500, 1500, 0]),
        ];
        let rows = samples.into_iter().flat_map(|(method, counts)| {
            let row = move |(factor_bits, primes)| Row {
                method: method.into(),
                bits: 32,
                factor_bits,
                primes,
            };
            [10, 20, 31].into_iter().zip(counts).map(row)
        });
        Analysed::new(&EXPERIMENT, &rows.collect::<Vec<_>>())
            .says("Full Maurer and a uniform search | 25%")
            .finds(&EVEN, 1.0, true)
            .finds(&REACHES_MORE, 25.0, true)
            .says("safe primes is 0% (0 to 0.20), against 25.0%");
    }
}
