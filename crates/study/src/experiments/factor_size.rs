//! What a proof costs, and how many primes it can reach, by the size of the prime q that it is
//! built on.

use primelab_measure::figure::{Axis, Figure, Panel, Series, palette};
use primelab_measure::numbers::{count, estimate, number};
use primelab_measure::stats::{Estimate, Kept};

use super::head_to_head::STUDY_BITS;
use super::parts::every_size::equal_times;
use super::parts::{pricing, tuned};
use crate::analysis::designs::{
    ContenderId, Design, FAST, FIVE_ROUNDS, FIXED, HALF, NAMED, ONE_ROUND, SHAWE_TAYLOR, SMALLER_Q,
    THIRD,
};
use crate::analysis::plots::RATIO_TICKS;
use crate::analysis::prices::{PriceRows, Prices};
use crate::analysis::timings::Timings;
use crate::data::table::Table;
use crate::data::timing::Timing;
use crate::error::Result;
use crate::experiment::Experiment;
use crate::harness::Task;
use crate::harness::searches::{BATCHED_BITS, STUDY_ROUNDS, uneven_race};
use crate::report::{Facts, Section, prose};
use crate::settings::Settings;

pub(crate) const EXPERIMENT: Experiment = Experiment {
    name: "factor-size",
    title: "Cost against reach",
    asks: "How does the size of q change the cost of a proof, and the primes that it reaches?",
    figures: &[FIGURE],
    claims: &[],
    plan,
    report,
};

const FIGURE: &str = "factor-size";
const BITS_LOST_TICKS: &[f64] = &[1.0, 2.0, 5.0, 10.0, 20.0, 50.0, 100.0, 200.0, 500.0];

/// The fixed shares that are no named design.
fn other_shares() -> impl Iterator<Item = Design> {
    FIXED.into_iter().filter(|design| design.id != THIRD.id)
}

fn plan(settings: &Settings, seed: u64) -> Vec<Task> {
    let (bits, backend) = (settings.one_size(STUDY_BITS), settings.scalar_backend());
    if bits <= BATCHED_BITS {
        return Vec::new();
    }
    let (many, some) = (settings.samples(bits, 15, 400), settings.samples(bits, 10, 150));
    let contender = |id: ContenderId| tuned::contender(id, backend, pricing::by_rule(backend));
    let named = NAMED.map(|design| design.id).into_iter().chain([FIVE_ROUNDS, ONE_ROUND]);
    let mut contenders: Vec<_> = named.map(|id| (contender(id), many)).collect();
    for design in other_shares() {
        // A half is compared with Shawe-Taylor, from which it differs by only a few percent.
        contenders.push((contender(design.id), if design.id == HALF.id { many } else { some }));
    }
    let mut tasks = uneven_race(&contenders, seed, bits);
    tasks.extend(pricing::pilot(&[backend], seed, &[bits]));
    tasks.extend(pricing::tasks_on(&[backend], settings, seed, &[bits]));
    tasks
}

/// The experiment's rows at its size, and the prices that were measured beside them.
struct Outcome<'a> {
    bits: u32,
    rows: Timings<'a>,
    prices: Prices,
}

impl Outcome<'_> {
    fn ratio(&self, design: Design, baseline: ContenderId) -> Option<Estimate> {
        self.rows.contender(design.id).mean_over(&self.rows.contender(baseline))
    }

    /// Against five rounds, from the prices alone.
    fn predicted(&self, design: Design) -> f64 {
        self.prices.tuned_ratio(&design.recursion().levels(self.bits), self.bits, STUDY_ROUNDS)
    }

    fn line(&self, design: Design) -> Vec<String> {
        let own = self.rows.contender(design.id);
        vec![
            design.label.into(),
            format!("{:.0}", design.bits_lost(self.bits)),
            count(own.0.len() as u64),
            estimate(self.ratio(design, FIVE_ROUNDS), ""),
            estimate(own.plain_time_over(&self.rows.contender(FIVE_ROUNDS)), ""),
            number(self.predicted(design)),
            estimate(self.ratio(design, ONE_ROUND), ""),
        ]
    }
}

fn report(table: &Table, section: &mut Section) -> Result<()> {
    let all: Vec<Timing> = table.read()?;
    let (bits, rows) = Timings::all(&all).largest();
    let backend = rows.0.first().map_or("", |row| &row.backend);
    let outcome = Outcome { bits, prices: PriceRows::new(&all, backend).prices(Kept::ALL), rows };
    for design in NAMED.into_iter().chain(other_shares()) {
        for baseline in [FIVE_ROUNDS, ONE_ROUND] {
            let [own, theirs] = [design.id, baseline].map(|id| outcome.rows.contender(id));
            section.estimates.ratio(&own, &theirs, outcome.ratio(design, baseline));
        }
    }
    let header = [
        "Share of the bits in q",
        "Bits lost",
        "Primes",
        "Ratio, 5 rounds",
        "Plain ratio",
        "Predicted",
        "Ratio, 1 round",
    ];
    let saving = outcome.ratio(SMALLER_Q, FAST.id);
    let lost = |design: Design| design.bits_lost(bits);
    let facts = Facts::new()
        .text("bits", bits)
        .text("backend", backend)
        .maybe("saving", saving.map(|saving| estimate(Some(saving), "")))
        .flag("is_cheaper", saving.is_some_and(|saving| saving.high < 1.0))
        .flag("loses_fewer", lost(SMALLER_Q) < lost(FAST))
        .text("smaller_q_lost", format!("{:.0}", lost(SMALLER_Q)))
        .text("fast_lost", format!("{:.0}", lost(FAST)))
        .table("designs", &header, NAMED.map(|design| outcome.line(design)))
        .table("fixed-shares", &header, FIXED.map(|design| outcome.line(design)))
        .figure(figure(&outcome, backend));
    section.write(prose!("factor-size"), shawe_taylor(&outcome, facts))
}

/// The steps from the power law to Shawe-Taylor's measured ratio, all against five rounds.
fn shawe_taylor(outcome: &Outcome, facts: Facts) -> Facts {
    let Outcome { bits, prices, .. } = outcome;
    // A search that builds on nothing is one round of Miller-Rabin.
    let one_round = prices.tuned_ratio(&[(*bits, 1.0, f64::from(*bits))], *bits, STUDY_ROUNDS);
    let by_law = one_round * SHAWE_TAYLOR.recursion().overhead(*bits, prices.exponent(*bits));
    let excess = outcome.ratio(SHAWE_TAYLOR, HALF.id);
    let written = |ratio: Option<Estimate>| ratio.map(|ratio| estimate(Some(ratio), ""));
    facts
        .text("by_law", number(by_law))
        .text("by_size", number(outcome.predicted(SHAWE_TAYLOR)))
        .text("first_q", bits.div_ceil(2) + 1)
        .flag("spills_a_word", (bits.div_ceil(2) + 1) % 64 == 1)
        .maybe("half", written(outcome.ratio(HALF, FIVE_ROUNDS)))
        .maybe("shawe_taylor", written(outcome.ratio(SHAWE_TAYLOR, FIVE_ROUNDS)))
        .maybe("over_half", written(excess))
        .flag("exceeds_half", excess.is_some_and(|excess| excess.low > 1.0))
}

fn figure(outcome: &Outcome, backend: &str) -> Figure {
    let point = |design: Design| {
        Some((design.bits_lost(outcome.bits), outcome.ratio(design, FIVE_ROUNDS)?))
    };
    let x = Axis::log("Estimated bits lost (fewer is better)").ticked_at(BITS_LOST_TICKS);
    let y = Axis::log("Time ÷ Miller-Rabin's with 5 rounds").ticked_at(RATIO_TICKS);
    let fixed = Series::estimates(
        "q has a fixed share of the bits",
        palette::PALE,
        FIXED.into_iter().filter_map(point),
    );
    let lost = [SMALLER_Q, FIXED[FIXED.len() - 1]].map(|design| design.bits_lost(outcome.bits));
    let mut panel = Panel::new("", x, y).with([equal_times(lost.into_iter()), fixed]);
    for design in NAMED {
        if let Some((lost, ratio)) = point(design) {
            let look = palette::design(design.key);
            panel = panel.with([Series::estimates("", look, [(lost, ratio)])]).label(
                (lost, ratio.value),
                design.label,
                look,
            );
        }
    }
    // The smallest shares crowd among the named designs.
    for design in FIXED.into_iter().skip(3) {
        if let Some((lost, ratio)) = point(design) {
            panel = panel.label((lost, ratio.value), design.label, palette::NEUTRAL);
        }
    }
    let title = "The size of q sets both the cost and the reach";
    let subtitle =
        format!("{}-bit primes on {backend}. Bars are 95% confidence intervals", outcome.bits);
    Figure::new(FIGURE, title, &subtitle, vec![panel])
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::experiments::parts::made_up::{Analysed, prices, searches};

    fn analysed(smaller_q: f64, shawe_taylor: f64) -> Analysed {
        let times = [
            (FIVE_ROUNDS, 10.0),
            (ONE_ROUND, 8.0),
            (FAST.id, 15.0),
            (SMALLER_Q.id, smaller_q),
            (HALF.id, 11.0),
            (SHAWE_TAYLOR.id, shawe_taylor),
        ];
        let rows =
            times.map(|([method, variant], time)| searches([method, variant, "gmp"], 1024, time));
        Analysed::new(&EXPERIMENT, &[rows.concat(), prices("gmp", 20.0)].concat())
    }

    #[test]
    fn each_design_has_its_bits_lost_and_both_ratios() {
        analysed(10.5, 12.1)
            .says("(2007 study) | 12 | 40 | 1.50")
            .says("A third to a half (Maurer) | 7 | 40 | 1.05")
            .says("better on both counts")
            .says("hashes");
    }

    #[test]
    fn what_the_data_contradict_is_not_said() {
        analysed(16.0, 10.0).omits("better on both counts").omits("hashes");
    }
}
