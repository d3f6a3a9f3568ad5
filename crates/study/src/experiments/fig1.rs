//! The study's Figure 1: Miller-Rabin against trial division at small sizes.

use primelab_arith::count_primes;
use primelab_generate::Method;

use super::parts::crossover;
use crate::analysis::crossing::reading;
use crate::analysis::timings::{Measure, Timings};
use crate::data::table::Table;
use crate::error::Result;
use crate::experiment::Experiment;
use crate::harness::searches::Contender;
use crate::report::claim::{CLEARLY, Claim, MUCH, Topic, at_least, at_most};
use crate::report::{Facts, Section, prose};

const FIGURE: &str = "fig1-miller-rabin-vs-trial-division";

const ROOT: Claim = Claim {
    topic: Topic::Crossing,
    text: "A search by trial division takes O(π(√n)) divisions",
    source: "Section 5.3",
    quantity: "the growth of divisions ÷ π(√n) over the last 12 bits",
    unit: "×",
    agrees: at_most(CLEARLY),
};
const COMPOSITES: Claim = Claim {
    topic: Topic::Crossing,
    text: "A composite takes far fewer divisions than a prime",
    source: "Section 5.3: \"much, much lower\"",
    quantity: "π(√n) ÷ the divisions for a composite",
    unit: "×",
    agrees: at_least(MUCH),
};

pub(crate) const EXPERIMENT: Experiment = Experiment {
    name: "fig1",
    title: "Miller-Rabin against trial division alone",
    asks: "At what size does Miller-Rabin overtake trial division?",
    figures: &[FIGURE],
    claims: &[ROOT, COMPOSITES],
    plan: |settings, seed| {
        crossover::plan(settings, seed, |backend| {
            vec![Contender::new(Method::MillerRabin, backend)]
        })
    },
    report,
};

fn report(table: &Table, section: &mut Section) -> Result<()> {
    section.write(prose!("fig1"), Facts::new())?;
    let rows = table.read()?;
    let rows = Timings::all(&rows);
    crossover::draw(&rows, "miller-rabin", (FIGURE, 1), section)?;
    if let Some((_, rows)) = reading(&rows, "trial-division", true).by_backend().first() {
        count_divisions(rows, section);
    }
    Ok(())
}

/// π(√n) for the least n of a size, which no prime of that size can do with less.
fn needed(bits: u32) -> f64 {
    count_primes(((f64::from(bits.min(48)) - 1.0) / 2.0).exp2() as u32) as f64
}

fn count_divisions(rows: &Timings, section: &mut Section) {
    let (bits, largest) = rows.largest();
    let relative: Measure = |row| row.divisions as f64 / f64::from(row.primes) / needed(row.bits);
    let earlier = rows.filter(|row| row.bits + 12 == bits).plain_mean(relative);
    let growth = largest.plain_mean(relative).zip(earlier).map(|(now, then)| now.over(then));
    section.judge(&ROOT, &format!("up to {bits} bits"), growth);
    // All that the primes did not need is charged to the composites, so this errs against the
    // claim.
    let each: Measure = |row| {
        let primes = f64::from(row.primes);
        (row.divisions as f64 - primes * needed(row.bits)) / (row.candidates as f64 - primes)
    };
    let fewer = largest.plain_mean(each).map(|mean| mean.map(|mean| needed(bits) / mean));
    section.judge(&COMPOSITES, &format!("at {bits} bits"), fewer);
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::experiments::parts::made_up::{Analysed, steady};

    /// π(√(2^11)) = 14 and π(√(2^23)) = 419.
    #[test]
    fn the_divisions_are_held_against_the_primes_up_to_the_root() {
        let rows = (12..=24).flat_map(|bits| {
            let time = 1.5f64.powf(f64::from(bits) - 19.5);
            let mut rows = steady(["trial-division", "plain", "gmp"], bits, time);
            let divisions = if bits == 12 { 2 * 14 } else { 2 * 419 };
            rows.iter_mut().for_each(|row| (row.divisions, row.candidates) = (divisions, 9));
            [rows, steady(["miller-rabin", "plain", "gmp"], bits, 1.0)].concat()
        });
        Analysed::new(&EXPERIMENT, &rows.collect::<Vec<_>>()).finds(&ROOT, 1.0, true).finds(
            &COMPOSITES,
            8.0,
            true,
        );
    }
}
