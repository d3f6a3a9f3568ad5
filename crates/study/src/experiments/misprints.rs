//! The study's misprints, and what its Algorithm 2 does when it is run exactly as printed.
//!
//! The generator here returns composites. It exists only to be measured.

use num_bigint::BigUint;
use num_integer::Integer;
use primelab_arith::{WordModulus, primes, random_up_to};
use primelab_primality::is_prime_u64;
use rand::Rng;
use serde::{Deserialize, Serialize};

use super::parts::factor::largest_prime_factor;
use super::parts::sampling::stream;
use crate::data::table::Table;
use crate::error::Result;
use crate::experiment::Experiment;
use crate::harness::Task;
use crate::report::{Facts, Section, prose};
use crate::settings::Settings;
use primelab_measure::numbers::{count, estimate};
use primelab_measure::stats::proportion;

pub(super) const EXPERIMENT: Experiment = Experiment {
    name: "misprints",
    title: "The study's misprints",
    asks: "What goes wrong if the study is followed as printed?",
    figures: &[],
    claims: &[],
    plan,
    report,
};

const MISPRINTS: [[&str; 4]; 8] = [
    [
        "Algorithm 2, line 3",
        "the base case draws from [2, 2^k]",
        "exactly k bits",
        "It can return 2 for any k, which proves nothing about n.",
    ],
    [
        "Algorithm 2, line 20",
        "q has ⌊rk⌋ bits",
        "⌊rk⌋ + 1 bits",
        "At k = 21, q may be 521. That proves nothing above (2q + 1)² = 1,087,849, which is \
         nearly all of the range.",
    ],
    [
        "Algorithm 2, line 35",
        "2^(2R)",
        "a^(2R), with the a of line 33",
        "35 = 2·1·17 + 1 passes with a = 6: 6^34 ≡ 1, and gcd(2² − 1, 35) = 1.",
    ],
    [
        "Theorem 6",
        "r² − 4s; F′ = (n − 1)/R",
        "r² − 8s; F′ = (n − 1)/R′",
        "It proves 671 = 11·61 prime, with F = 10, R = 67, a = 41, s = 3 and r = 7.",
    ],
    [
        "Section 2, the bound",
        "2^(t − 1/2)",
        "2^t · t^(−1/2)",
        "At k = 1024 and t = 5 it is too large by a factor of √(5/2). Neither form gives the \
         stated 2^−97.",
    ],
    [
        "Algorithm 1",
        "i runs from 0 to t; bases in [2, n − 2]",
        "t rounds; n = 3 settled apart",
        "It runs t + 1 rounds, and has no base to draw for n = 3.",
    ],
    [
        "Section 5.2",
        "one number in log₂ n is prime",
        "one in ln n, and twice that among odd numbers",
        "See the section on the number of tries.",
    ],
    [
        "Figures 2 and 3",
        "4 primes a size in their captions",
        "5, as in the text",
        "The captions and section 7.1 disagree.",
    ],
];

#[derive(Default, Serialize, Deserialize)]
struct Row {
    bits: u32,
    runs: u64,
    composites: u64,
    /// Runs with (2q + 1)² ≤ n, so that n could have two factors that are 1 mod 2q.
    short_factors: u64,
    /// The first composite, or 0.
    example: u64,
}

fn plan(settings: &Settings, seed: u64) -> Vec<Task> {
    let runs = settings.pick(5000, 200_000);
    let task =
        |bits: u32| Task::new(runs as f64 * 3e-6, move || Ok(vec![measure(seed, bits, runs)]));
    settings
        .sizes([20, 22, 24, 28, 32], 32)
        .into_iter()
        .filter(|&bits| bits >= 20)
        .map(task)
        .collect()
}

fn measure(seed: u64, bits: u32, runs: u64) -> Row {
    let (rng, mut row) = (&mut stream(seed, bits, 0), Row { bits, runs, ..Row::default() });
    for _ in 0..runs {
        let (n, q) = as_printed(bits, rng);
        row.short_factors += u64::from((2 * q + 1).pow(2) <= n);
        if !is_prime_u64(n) {
            row.composites += 1;
            row.example = if row.example == 0 { n } else { row.example };
        }
    }
    row
}

/// n and its q, for k from 20 to 39, where r = ½ and q comes from the base case.
fn as_printed(k: u32, rng: &mut impl Rng) -> (u64, u64) {
    let mut between = |low: u64, high: u64| {
        low + u64::try_from(random_up_to(&BigUint::from(high - low), rng)).unwrap_or(0)
    };
    // Lines 20 and 3.
    let q =
        std::iter::repeat_with(|| between(2, 1 << (k / 2))).find(|&q| is_prime_u64(q)).unwrap_or(2);
    let i = (1 << (k - 1)) / (2 * q);
    loop {
        let r = between(i + 1, 2 * i);
        let n = 2 * r * q + 1;
        let may_be_prime =
            primes().take_while(|&p| p <= k * k / 10).all(|p| !n.is_multiple_of(p.into()));
        let Some(m) = WordModulus::new(n).filter(|_| may_be_prime) else { continue };
        let power = |base: u64, exponent: u64| m.value(m.pow(m.residue(base), exponent));
        // Lines 32 to 38.
        if power(between(2, n - 2), n - 1) == 1 && (power(2, 2 * r) + n - 1).gcd(&n) == 1 {
            return (n, q);
        }
    }
}

fn report(table: &Table, section: &mut Section) -> Result<()> {
    let rows: Vec<Row> = table.read()?;

    let facts = Facts::new().table(
        "misprints",
        &["Where", "As printed", "Right", "Counter-example"],
        MISPRINTS.map(|row| row.map(String::from).to_vec()),
    );
    let row = |row: &Row| {
        let example = match row.example {
            0 | 1 => "none".into(),
            n => format!("{n} = {}·{}", n / largest_prime_factor(n), largest_prime_factor(n)),
        };
        let composites = format!("{} of {}", count(row.composites), count(row.runs));
        vec![
            row.bits.to_string(),
            composites,
            estimate(proportion(row.composites, row.runs), "%"),
            example,
            estimate(proportion(row.short_factors, row.runs), "%"),
        ]
    };
    let facts = facts.table(
        "as-printed",
        &["Bits", "Composites", "Share", "The first one", "Runs with q too small for a proof"],
        rows.iter().map(row),
    );

    section.write(prose!("misprints"), facts)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::experiments::parts::made_up::Analysed;

    /// An independent run found 94 composites in 200,000, and q too small about half the time.
    #[test]
    fn the_printed_algorithm_returns_composites() {
        let row = measure(1, 20, 200_000);
        assert!(
            (55..140).contains(&row.composites) && (80_000..120_000).contains(&row.short_factors),
            "{} {}",
            row.composites,
            row.short_factors
        );
    }

    #[test]
    fn a_composite_is_shown_with_its_factors() {
        let row = Row { bits: 20, runs: 1000, composites: 10, short_factors: 500, example: 671 };
        Analysed::new(&EXPERIMENT, &[row])
            .says("10 of 1,000 | 1.0% (0.54 to 1.9)")
            .says("671 = 11·61 | 50% (46 to 54)");
    }
}
