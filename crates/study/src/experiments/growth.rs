//! How Maurer's time grows with the size.

use primelab_generate::{MAX_BITS, Method};
use primelab_measure::expected::Counts;
use primelab_measure::figure::{Axis, Figure, Panel, Series, Style, palette};
use primelab_measure::numbers::{estimate, number};
use primelab_measure::recursion::Recursion;
use primelab_measure::stats::{self, Estimate};

use crate::analysis::plots::{size_axis, time_axis};
use crate::analysis::study_cutoffs::maurer_cutoff;
use crate::analysis::timings::{MILLISECONDS, Timings};
use crate::data::table::Table;
use crate::error::Result;
use crate::experiment::Experiment;
use crate::harness::Task;
use crate::harness::searches::{Contender, race};
use crate::report::claim::{Claim, Topic, at_most};
use crate::report::{Facts, Section, prose};
use crate::settings::Settings;

pub(super) const EXPERIMENT: Experiment = Experiment {
    name: "growth",
    title: "How Maurer's cost grows",
    asks: "How steeply does Maurer's time grow with the size?",
    figures: &["growth"],
    claims: &[TIME],
    plan,
    report,
};

const TIME: Claim = Claim {
    topic: Topic::Growth,
    text: "Maurer takes O(k⁴/log k) time",
    source: "Section 5.1",
    quantity: "the exponent of time over the last octave",
    unit: "",
    agrees: at_most(4.0),
};

fn plan(settings: &Settings, seed: u64) -> Vec<Task> {
    let contenders = [Contender::new(Method::Maurer, settings.scalar_backend())];
    let usual = settings.pick(vec![128, 256, 512], vec![128, 256, 512, 1024, 2048]);
    let tasks = |bits: u32| {
        let samples = settings.samples(bits, 16, if bits <= 1024 { 80 } else { 200 });
        race(&contenders, seed, bits, samples, 1)
    };
    settings.sizes(usual, MAX_BITS).into_iter().flat_map(tasks).collect()
}

fn report(table: &Table, section: &mut Section) -> Result<()> {
    let rows = table.read()?;
    let rows = Timings::all(&rows);
    let (by_size, largest) = (rows.by_size(), rows.largest().0);
    let tests =
        |bits: u32| Counts::new(bits, maurer_cutoff(bits)).survivors * f64::from(bits).powi(3);
    let work = Recursion::MAURER.totals(largest, tests);

    let (mut measured, mut modelled, mut lines) = (Vec::new(), Vec::new(), Vec::new());
    let sizes: Vec<u32> = by_size.keys().copied().collect();
    let slope = |ends: [u32; 2], mean: &dyn Fn(&Timings) -> Option<Estimate>| {
        let [from, to] = ends.map(|bits| Some((f64::from(bits), mean(&by_size[&bits])?)));
        Some(stats::slope(from?, to?))
    };
    let adjusted = |rows: &Timings| rows.mean(MILLISECONDS);
    for pair in sizes.windows(2) {
        let ends @ [from, to] = [pair[0], pair[1]];
        let middle = (f64::from(from) * f64::from(to)).sqrt();
        let model =
            (work[to as usize] / work[from as usize]).ln() / (f64::from(to) / f64::from(from)).ln();
        measured.extend(slope(ends, &adjusted).map(|slope| (middle, slope)));
        modelled.push((middle, model));
        lines.push(vec![
            format!("{from} to {to}"),
            estimate(slope(ends, &adjusted), ""),
            estimate(slope(ends, &|rows| rows.plain_mean(MILLISECONDS)), ""),
            number(model),
        ]);
    }

    let times = rows.means();
    let scale = times.last().map_or(f64::NAN, |last| last.1.value / work[largest as usize]);
    let model = |points: Vec<(f64, f64)>| {
        Series::new("Expected exponentiations × k³", palette::NEUTRAL, Style::Dashed, points)
    };
    let (label, look) = palette::method("maurer");
    let curve = times.iter().map(|&(bits, _)| (bits, scale * work[bits as usize])).collect();
    let panels = vec![
        Panel::new("Time, with the model through its last point", size_axis(), time_axis())
            .with([Series::estimates(label, look, times), model(curve)]),
        Panel::new("Local exponent", size_axis(), Axis::linear("Exponent of k"))
            .with([Series::estimates(label, look, measured), model(modelled)]),
    ];
    let facts =
        Facts::new().figure(Figure::new("growth", EXPERIMENT.title, &rows.subtitle(), panels));
    let facts = facts.table(
        "exponents",
        &["Bits", "Adjusted exponent", "Plain exponent", "Of the expected work"],
        lines,
    );
    if let Some(&from) = sizes.iter().rfind(|&&bits| 2 * bits <= largest) {
        section.judge(
            &TIME,
            &format!("from {from} to {largest} bits"),
            slope([from, largest], &adjusted),
        );
    }
    section.write(prose!("growth"), facts)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::experiments::parts::made_up::{Analysed, searches};

    #[test]
    fn each_octave_has_its_own_exponent() {
        let rows = [(256, 1.0), (512, 4.0), (1024, 128.0)]
            .map(|(bits, time)| searches(["maurer", "plain", "portable"], bits, time));
        Analysed::new(&EXPERIMENT, &rows.concat())
            .finds(&TIME, 5.0, false)
            .says("256 to 512 | 2.00");
    }
}
