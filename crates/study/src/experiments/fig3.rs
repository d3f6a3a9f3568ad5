//! The study's Figure 3: Miller-Rabin with and without trial division.

use primelab_generate::Method;

use super::parts::every_size::{self, Comparison};
use crate::analysis::timings::Timings;
use crate::analysis::words::some_list;
use crate::data::table::Table;
use crate::error::Result;
use crate::experiment::Experiment;
use crate::harness::searches::STUDY_ROUNDS;
use crate::report::claim::{CLEARLY, Claim, Topic, at_least, at_most};
use crate::report::{Section, prose};

use primelab_measure::numbers::estimate;
use primelab_measure::stats::proportion;

const FIGURE: &str = "fig3-miller-rabin-with-and-without-trial-division";

pub(crate) const EXPERIMENT: Experiment = Experiment {
    name: "fig3",
    title: "Miller-Rabin with and without trial division",
    asks: "How much does trial division gain before Miller-Rabin?",
    figures: &[FIGURE],
    claims: &[PAYS, NOT_BEFORE, FIVE_TIMES, USUALLY],
    plan: |settings, seed| COMPARISON.plan(settings, seed, 3),
    report,
};

const PAYS: Claim = Claim {
    topic: Topic::TrialDivision,
    text: "Trial division pays at 300 bits",
    source: "Sections 6.2 and 7.3: the two \"clearly differ\"",
    quantity: "time without ÷ time with",
    unit: "×",
    agrees: at_least(CLEARLY),
};
const NOT_BEFORE: Claim = Claim {
    text: "Trial division makes no clear difference at 100 bits",
    source: "Section 7.3: \"not until\" about 300 bits",
    agrees: at_most(CLEARLY),
    ..PAYS
};
const FIVE_TIMES: Claim = Claim {
    text: "Trial division gains more than 5× at 500 bits",
    source: "Section 7.3: \"less than a fifth\"",
    agrees: at_least(5.0),
    ..PAYS
};
const USUALLY: Claim = Claim {
    topic: Topic::TrialDivision,
    text: "Trial division rejects most composites",
    source: "Section 5.2: \"usually\"",
    quantity: "the share that it rejects",
    unit: "%",
    agrees: at_least(50.0),
};

const COMPARISON: Comparison = Comparison {
    name: FIGURE,
    title: "Miller-Rabin with and without trial division",
    methods: [Method::MillerRabin, Method::MillerRabinTrial],
    ratio_label: "Without ÷ with",
    // The two searches meet the same candidates, so their variation cancels with no adjustment.
    over: |without, with| without.plain_time_over(with),
};

fn report(table: &Table, section: &mut Section) -> Result<()> {
    let rows = table.read()?;
    let rows = Timings::all(&rows);
    let gain_near = |bits: u32| COMPARISON.ratio(&every_size::near(&rows, bits));
    let gains = [100, 300, 500, 1000].into_iter().filter_map(|bits| {
        Some(format!("{} near {bits} bits", estimate(Some(gain_near(bits)?), "×")))
    });
    let facts = COMPARISON.facts(&rows, section).maybe("gains", some_list(gains));
    section.write(prose!("fig3"), facts)?;
    if every_size::has_best_cutoffs(&rows) {
        return Ok(());
    }
    for (claim, bits) in [(&PAYS, 300), (&NOT_BEFORE, 100), (&FIVE_TIMES, 500)] {
        section.judge(claim, &every_size::place(&rows), gain_near(bits));
    }

    // A composite that is tested nearly always takes one round, and a prime takes them all.
    let (mut composites, mut tested) = (0u64, 0u64);
    for row in rows.method("miller-rabin-trial").0 {
        composites = composites.saturating_add(row.candidates.saturating_sub(row.primes.into()));
        let rounds = u64::from(STUDY_ROUNDS) * u64::from(row.primes);
        tested = tested.saturating_add(row.exponentiations.saturating_sub(rounds));
    }
    section.judge(
        &USUALLY,
        "over all sizes",
        proportion(composites.saturating_sub(tested), composites),
    );
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::experiments::parts::made_up::{Analysed, steady};

    #[test]
    fn the_gain_is_taken_near_each_size() {
        let rows = [(100, 1.1), (290, 3.0), (310, 3.0), (500, 4.0)].map(|(bits, gain)| {
            let mut with = steady(["miller-rabin-trial", "plain", "gmp"], bits, 1.0);
            with.iter_mut().for_each(|row| (row.candidates, row.exponentiations) = (101, 25));
            [with, steady(["miller-rabin", "plain", "gmp"], bits, gain)].concat()
        });
        Analysed::new(&EXPERIMENT, &rows.concat())
            .finds(&NOT_BEFORE, 1.1, true)
            .finds(&PAYS, 3.0, true)
            .finds(&FIVE_TIMES, 4.0, false)
            .finds(&USUALLY, 80.0, true);
    }
}
