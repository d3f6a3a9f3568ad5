//! Why the study's code loops at small sizes: a q whose candidates 2Rq + 1 hold no prime.

use primelab_arith::primes;
use primelab_measure::stats::Estimate;
use primelab_primality::is_prime_u64;
use serde::{Deserialize, Serialize};

use crate::analysis::words::list;
use crate::data::table::Table;
use crate::error::Result;
use crate::experiment::Experiment;
use crate::harness::Task;
use crate::report::claim::{Claim, Topic};
use crate::report::{Facts, Section, prose};
use crate::settings::Settings;

pub(super) const EXPERIMENT: Experiment = Experiment {
    name: "dead-ends",
    title: "Where Maurer's algorithm never ends",
    asks: "At which small sizes can Maurer's search never end?",
    figures: &[],
    claims: &[LOOPS],
    plan,
    report,
};

const LOOPS: Claim = Claim {
    topic: Topic::Crossing,
    text: "Maurer's algorithm can loop unless its base case reaches 10 bits",
    source: "Section 6.3: the least bound is 10, and \"for smaller k the algorithm loops\"",
    quantity: "the last size with a dead end",
    unit: " bits",
    // The study leaves open whether its bound is the last size of the base case or the first after.
    agrees: 9.0..=10.0,
};

/// The primes q that a size can draw, and how many of them are dead ends.
#[derive(Serialize, Deserialize)]
struct Row {
    /// "printed" for a q of up to ⌊k/2⌋ bits, or "corrected" for one of exactly ⌊k/2⌋ + 1.
    rule: String,
    bits: u32,
    factors: u32,
    dead_ends: u32,
}

fn plan(_: &Settings, _: u64) -> Vec<Task> {
    let rows = |bits: u32| ["printed", "corrected"].map(|rule| enumerate(rule, bits));
    vec![Task::new(0.02, move || Ok((3..=32).flat_map(rows).collect()))]
}

fn enumerate(rule: &str, bits: u32) -> Row {
    let half = 1 << (bits / 2);
    let sizes = if rule == "printed" { 2..half + 1 } else { half..2 * half };
    let all =
        primes().map(u64::from).skip_while(|&q| q < sizes.start).take_while(|&q| q < sizes.end);
    let mut row = Row { rule: rule.into(), bits, factors: 0, dead_ends: 0 };
    for q in all {
        let i = (1 << (bits - 1)) / (2 * q);
        row.factors += 1;
        row.dead_ends += u32::from(!(i + 1..=2 * i).any(|r| is_prime_u64(2 * r * q + 1)));
    }
    row
}

fn report(table: &Table, section: &mut Section) -> Result<()> {
    let rows: Vec<Row> = table.read()?;
    let stuck =
        |rule: &'static str| rows.iter().filter(move |row| row.rule == rule && row.dead_ends > 0);
    let sizes =
        |rule| {
            list(stuck(rule).map(|row| {
                format!("{} bits ({} of its {} q)", row.bits, row.dead_ends, row.factors)
            }))
        };
    let facts = Facts::new()
        .text("last", rows.iter().map(|row| row.bits).max().unwrap_or(0))
        .text("as_printed", sizes("printed"))
        .text("as_corrected", sizes("corrected"));
    // With q as printed the algorithm returns composites, so that is no reasonable reading.
    let last = stuck("corrected").map(|row| row.bits).max().unwrap_or(0);
    section.judge(&LOOPS, "with q as corrected", Estimate::exact(last.into()));
    section.write(prose!("dead-ends"), facts)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::experiments::parts::made_up::Analysed;

    /// At 5 bits q is 5 or 7. R can only be 2, which gives 21 for the one and 29 for the other.
    #[test]
    fn the_dead_end_at_five_bits() {
        let row = enumerate("corrected", 5);
        assert_eq!((row.factors, row.dead_ends), (2, 1));
    }

    #[test]
    fn the_last_size_with_a_dead_end_decides() {
        let rows = [(6, 1), (9, 2), (10, 0)].map(|(bits, dead_ends)| Row {
            rule: "corrected".into(),
            bits,
            factors: 5,
            dead_ends,
        });
        Analysed::new(&EXPERIMENT, &rows)
            .finds(&LOOPS, 9.0, true)
            .says("6 bits (1 of its 5 q) and 9 bits (2 of its 5 q)");
    }
}
