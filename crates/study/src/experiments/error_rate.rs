//! The exact p(k, 1): the chance that a search with one round returns a composite.

use num_integer::Integer;
use primelab_primality::is_prime_u64;
use serde::{Deserialize, Serialize};

use super::parts::factor::largest_prime_factor;
use crate::data::table::Table;
use crate::error::Result;
use crate::experiment::Experiment;
use crate::harness::Task;
use crate::report::{Facts, Section, prose};
use crate::settings::Settings;
use primelab_measure::figure::{Axis, Figure, Panel, Series, Style, palette};
use primelab_measure::numbers::{count, number};

pub(super) const EXPERIMENT: Experiment = Experiment {
    name: "error-rate",
    title: "The exact error of one round",
    asks: "How often does one round return a composite?",
    figures: &["error-rate"],
    claims: &[],
    plan,
    report,
};

#[derive(Serialize, Deserialize)]
struct Row {
    bits: u32,
    primes: u64,
    /// The sum, over the odd composites n, of the share of the bases from 1 to n − 1 that lie.
    liar_share_billionths: u64,
}

impl Row {
    fn error(&self) -> f64 {
        let composites = self.liar_share_billionths as f64 / 1e9;
        composites / (composites + self.primes as f64)
    }
}

fn plan(settings: &Settings, _: u64) -> Vec<Task> {
    let sizes = settings.sizes(4..=settings.pick(16, 20), 20).into_iter().filter(|&bits| bits >= 4);
    sizes
        .map(|bits| Task::new(f64::from(1 << bits) * 3e-7, move || Ok(vec![measure(bits)])))
        .collect()
}

fn measure(bits: u32) -> Row {
    let (primes, composites): (Vec<u64>, Vec<u64>) =
        ((1 << (bits - 1)) + 1..1 << bits).step_by(2).partition(|&n| is_prime_u64(n));
    let share: f64 = composites.iter().map(|&n| strong_liars(n) as f64 / (n - 1) as f64).sum();
    Row { bits, primes: primes.len() as u64, liar_share_billionths: (share * 1e9).round() as u64 }
}

/// Monier's formula. With ω distinct primes p in n, 2^ν the largest power of two in every p − 1,
/// and d the odd part of n − 1, there are (1 + (2^(ων) − 1)/(2^ω − 1))·∏ gcd(d, p − 1) strong
/// liars.
fn strong_liars(n: u64) -> u64 {
    let odd_part = (n - 1) >> (n - 1).trailing_zeros();
    let (mut rest, mut distinct, mut twos, mut product) = (n, 0, u32::MAX, 1);
    while rest > 1 {
        let p = largest_prime_factor(rest);
        while rest.is_multiple_of(p) {
            rest /= p;
        }
        (distinct, twos, product) =
            (distinct + 1, twos.min((p - 1).trailing_zeros()), product * odd_part.gcd(&(p - 1)));
    }
    (1 + ((1 << (distinct * twos)) - 1) / ((1 << distinct) - 1)) * product
}

fn report(table: &Table, section: &mut Section) -> Result<()> {
    let rows: Vec<Row> = table.read()?;

    let line =
        |value: fn(&Row) -> f64| rows.iter().map(move |row| (f64::from(row.bits), value(row)));
    let panel = Panel::new(
        "",
        Axis::linear("Size of the prime (bits)"),
        Axis::log("Chance of a composite"),
    )
    .with([
        Series::new(
            "Exact p(k, 1)",
            palette::method("miller-rabin").1,
            Style::Joined,
            line(Row::error),
        ),
        Series::new(
            "Worst case for one number: ¼",
            palette::NEUTRAL,
            Style::Dashed,
            line(|_| 0.25),
        ),
    ]);
    let facts = Facts::new().figure(Figure::new(
        "error-rate",
        EXPERIMENT.title,
        "Every odd number of each size, and every base",
        vec![panel],
    ));
    let shown = rows.iter().filter(|row| row.bits % 4 == 0);
    let facts = facts.table(
        "one-round",
        &["Bits", "Primes", "p(k, 1)"],
        shown.map(|row| vec![row.bits.to_string(), count(row.primes), number(row.error())]),
    );
    section.write(prose!("error-rate"), facts)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::experiments::parts::made_up::Analysed;

    /// The values of Brett Hale's `mrtab`.
    #[test]
    fn matches_the_published_values() {
        for (bits, published) in [
            (4, 1.641791e-1),
            (5, 6.429942e-2),
            (8, 3.800378e-2),
            (12, 1.071036e-2),
            (16, 2.625517e-3),
            (20, 6.088531e-4),
        ] {
            assert!((measure(bits).error() / published - 1.0).abs() < 1e-6, "{bits} bits");
        }
    }

    #[test]
    fn one_expected_liar_among_three_primes_is_a_quarter() {
        let row = Row { bits: 8, primes: 3, liar_share_billionths: 1_000_000_000 };
        Analysed::new(&EXPERIMENT, &[row]).says("8 | 3 | 0.250");
    }
}
