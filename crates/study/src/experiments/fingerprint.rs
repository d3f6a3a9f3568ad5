//! How often a fingerprint misses a difference: Proposition 16 and section 5.1 of Valiant and
//! Wootters.

use num_bigint::BigUint;
use num_integer::Integer;
use primelab_arith::{primes, random_up_to};
use primelab_generate::{Generator, Seed};
use serde::{Deserialize, Serialize};

use super::parts::sampling::stream;
use crate::data::table::Table;
use crate::error::Result;
use crate::experiment::Experiment;
use crate::harness::Task;
use crate::report::claim::{Claim, Topic, at_least, at_most};
use crate::report::{Facts, Section, prose};
use crate::settings::Settings;
use primelab_measure::figure::{Axis, Figure, Panel, Series, Style, palette};
use primelab_measure::stats::{Estimate, proportion};

pub(super) const EXPERIMENT: Experiment = Experiment {
    name: "fingerprint",
    title: "Fingerprints",
    asks: "How often do two files share a fingerprint?",
    figures: &["fingerprint"],
    claims: &[BOUND, PRIME, GIGABYTE],
    plan,
    report,
};

const BOUND: Claim = Claim {
    topic: Topic::Fingerprints,
    text: "A fingerprint fails with probability at most 3/c",
    source: "Valiant and Wootters, Proposition 16",
    quantity: "the worst failure rate ÷ (3/c)",
    unit: "×",
    agrees: at_most(1.0),
};

const PRIME: Claim = Claim {
    topic: Topic::Fingerprints,
    text: "A fingerprint needs a prime modulus",
    source: "Valiant and Wootters, section 5.1",
    quantity: "the worst failure rate with any modulus ÷ (3/c)",
    unit: "×",
    agrees: at_least(1.0),
};

const GIGABYTE: Claim = Claim {
    topic: Topic::Fingerprints,
    text: "By that bound, a 57-bit prime checks a gigabyte to one in a million",
    source: "Valiant and Wootters, who count a gigabyte as 2^30 bits",
    quantity: "log₂(c·n·ln n), for 2^33 bits,",
    unit: " bits",
    agrees: at_most(57.0),
};

const INPUT_BITS: u32 = 1024;

#[derive(Serialize, Deserialize)]
struct Row {
    /// "prime" or "any".
    modulus: String,
    input_bits: u32,
    c: u32,
    trials: u64,
    failures: u64,
}

/// The last of the running lcms of `factors` that still fits the inputs.
fn difference(factors: impl Iterator<Item = u32>) -> BigUint {
    let running = factors.scan(BigUint::from(1u32), |lcm, factor| {
        *lcm = lcm.lcm(&factor.into());
        Some(lcm.clone())
    });
    running.take_while(|lcm| lcm.bits() <= u64::from(INPUT_BITS)).last().unwrap_or_default()
}

fn plan(settings: &Settings, seed: u64) -> Vec<Task> {
    let trials = settings.pick(5000, 100_000);
    let task = |c: u32| {
        Task::new(trials as f64 * 2e-6, move || {
            let limit =
                BigUint::from((f64::from(c * INPUT_BITS) * f64::from(INPUT_BITS).ln()) as u32);
            let (generator, rng) = (
                Generator::range(2u32.into(), limit.clone()).build()?,
                &mut stream(seed, INPUT_BITS, c),
            );
            let (primorial, divisible, mut failures) =
                (difference(primes()), difference(2..), [0; 2]);
            for trial in 0..trials {
                failures[0] += u64::from(primorial.is_multiple_of(
                    &generator.generate(&Seed::from(seed), u64::from(c) << 32 | trial)?.prime,
                ));
                failures[1] += u64::from(
                    divisible.is_multiple_of(&(random_up_to(&(&limit - 2u32), rng) + 2u32)),
                );
            }
            let row = |(modulus, failures): (&str, u64)| Row {
                modulus: modulus.into(),
                input_bits: INPUT_BITS,
                c,
                trials,
                failures,
            };
            Ok(["prime", "any"].into_iter().zip(failures).map(row).collect())
        })
    };
    (2..=9).map(|log| task(1 << log)).collect()
}

fn report(table: &Table, section: &mut Section) -> Result<()> {
    let rows: Vec<Row> = table.read()?;
    let rates = |modulus: &str| {
        rows.iter()
            .filter(|row| row.modulus == modulus)
            .filter_map(|row| Some((f64::from(row.c), proportion(row.failures, row.trials)?)))
            .collect::<Vec<_>>()
    };

    let panel = Panel::new("", Axis::log2("c"), Axis::log("Checks that miss the difference (%)"))
        .with([
            Series::estimates("Any modulus", palette::nth(1), rates("any")),
            Series::new(
                "The bound, 3/c",
                palette::NEUTRAL,
                Style::Dashed,
                rates("prime").into_iter().map(|(c, _)| (c, 300.0 / c)),
            ),
            Series::estimates("Prime modulus", palette::nth(0), rates("prime")),
        ]);
    let subtitle =
        format!("Inputs of {} bits; 95% intervals", rows.first().map_or(0, |row| row.input_bits));
    let facts = Facts::new().figure(Figure::new(
        "fingerprint",
        "How often a fingerprint fails",
        &subtitle,
        vec![panel],
    ));
    for (claim, modulus) in [(&BOUND, "prime"), (&PRIME, "any")] {
        let relative =
            rates(modulus).into_iter().map(|(c, rate)| rate.map(|percent| percent * c / 300.0));
        section.judge(claim, "", relative.max_by(|a, b| a.high.total_cmp(&b.high)));
    }
    let (c, n) = (3.0 * 2f64.powi(20), 2f64.powi(33));
    section.judge(&GIGABYTE, "", Estimate::exact((c * n * n.ln()).log2()));
    section.write(prose!("fingerprint"), facts)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::experiments::parts::made_up::Analysed;

    #[test]
    fn the_worst_rate_is_held_against_the_bound() {
        let rows = [("prime", 30, 1000), ("prime", 300, 500), ("any", 30, 500)].map(
            |(modulus, c, failures)| Row {
                modulus: modulus.into(),
                input_bits: 1024,
                c,
                trials: 100_000,
                failures,
            },
        );
        Analysed::new(&EXPERIMENT, &rows).finds(&BOUND, 0.5, true).finds(&PRIME, 0.05, false);
    }
}
