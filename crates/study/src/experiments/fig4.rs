//! The study's Figure 4: Miller-Rabin with trial division against Maurer's algorithm.

use primelab_generate::Method;

use super::parts::every_size::{self, Comparison};
use crate::analysis::timings::Timings;
use crate::data::table::Table;
use crate::error::Result;
use crate::experiment::Experiment;
use crate::harness::searches::BATCHED_BITS;
use crate::report::claim::{Claim, Topic, at_least};
use crate::report::{Section, prose};

use primelab_measure::numbers::{estimate, rough};
use primelab_measure::stats::Estimate;

const FIGURE: &str = "fig4-miller-rabin-vs-maurer";

pub(crate) const EXPERIMENT: Experiment = Experiment {
    name: "fig4",
    title: "Miller-Rabin against Maurer's algorithm at every size",
    asks: "How does Maurer compare with Miller-Rabin at each size?",
    figures: &[FIGURE],
    claims: &[TREND],
    plan: |settings, seed| COMPARISON.plan(settings, seed, 7),
    report,
};

const TREND: Claim = Claim {
    topic: Topic::Gap,
    text: "Miller-Rabin is the faster of the two across the sizes",
    source: "Section 7.4: \"a clear trend\"",
    quantity: "Maurer's time ÷ Miller-Rabin's, above 256 bits,",
    unit: "×",
    agrees: at_least(1.0),
};

const COMPARISON: Comparison = Comparison {
    name: FIGURE,
    title: "Miller-Rabin with trial division against Maurer",
    methods: [Method::Maurer, Method::MillerRabinTrial],
    ratio_label: "Maurer ÷ Miller-Rabin",
    over: |maurer, miller_rabin| maurer.time_over(miller_rabin),
};

fn report(table: &Table, section: &mut Section) -> Result<()> {
    let rows = table.read()?;
    let rows = Timings::all(&rows);
    let row = |bits: u32| {
        let near = every_size::near(&rows, bits);
        let plain = near.method("maurer").plain_time_over(&near.method("miller-rabin-trial"));
        vec![bits.to_string(), estimate(COMPARISON.ratio(&near), "×"), estimate(plain, "×")]
    };
    let header = ["Size (bits, ±10%)", "Adjusted ratio", "Plain ratio"];
    let facts = COMPARISON.facts(&rows, section).maybe("hump", hump(&rows).map(rough)).table(
        "ratio-by-size",
        &header,
        [128, 256, 512, 768].map(row),
    );
    if !every_size::has_best_cutoffs(&rows) {
        let ratio = COMPARISON.ratio(&rows.filter(|row| row.bits > 256));
        section.judge(&TREND, &every_size::place(&rows), ratio);
    }
    section.write(prose!("fig4"), facts)
}

/// The size at which the ratio is highest, if it is clearly lower on both sides of that.
fn hump(rows: &Timings) -> Option<f64> {
    let ratios = COMPARISON.ratios(&rows.filter(|row| row.bits > BATCHED_BITS));
    let ratios: Vec<(f64, Estimate)> =
        ratios.into_iter().filter_map(|(x, y)| Some((x, y?))).collect();
    let &(bits, top) = ratios.iter().max_by(|a, b| a.1.value.total_cmp(&b.1.value))?;
    (ratios.first()?.1.high < top.low && ratios.last()?.1.high < top.low).then_some(bits)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::experiments::parts::made_up::{Analysed, searches, timed};

    #[test]
    fn a_faster_maurer_is_reported_as_such() {
        let rows = [("maurer", 8.0), ("miller-rabin-trial", 10.0)]
            .map(|(method, time)| searches([method, "plain", "portable"], 500, time));
        Analysed::new(&EXPERIMENT, &rows.concat()).finds(&TREND, 0.8, false).says("512 | 0.800×");
    }

    #[test]
    fn a_hump_is_explained_only_where_there_is_one() {
        let analysed = |ratios: [f64; 3]| {
            let size = |(bits, ratio): (u32, f64)| {
                [("maurer", ratio), ("miller-rabin-trial", 1.0)]
                    .map(|(method, time)| searches([method, "plain", "portable"], bits, time))
            };
            let rows = [80, 220, 900].into_iter().zip(ratios).flat_map(size).flatten();
            Analysed::new(&EXPERIMENT, &rows.collect::<Vec<_>>())
        };
        analysed([1.1, 1.6, 1.2]).says("peaks near 220 bits");
        analysed([1.1, 1.6, 1.9]).omits("peaks");
    }

    #[test]
    fn a_vague_band_is_not_drawn() {
        let row = |sample: u32| {
            let time = if sample == 0 { 300.0 } else { 1.0 };
            [("maurer", time), ("miller-rabin-trial", 1.0)]
                .map(|(method, time)| timed([method, "plain", "portable"], 500, sample, time))
        };
        let rows: Vec<_> = (0..10).flat_map(row).collect();
        let rows = Timings::all(&rows);
        assert!(COMPARISON.ratio(&rows).is_some() && COMPARISON.ratios(&rows) == [(500.0, None)]);
    }
}
