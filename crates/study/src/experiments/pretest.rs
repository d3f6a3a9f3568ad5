//! Maurer's algorithm with and without a strong test to base 2 first: section 6.3.1 of the study.

use primelab_arith::Backend;
use primelab_generate::{MAX_BITS, Method};

use super::parts::every_size::equal_times;
use crate::analysis::plots::size_axis;
use crate::analysis::timings::Timings;
use crate::data::table::Table;
use crate::error::Result;
use crate::experiment::Experiment;
use crate::harness::Task;
use crate::harness::searches::{Contender, uneven_race};
use crate::report::claim::{Claim, Topic, at_most};
use crate::report::{Facts, Section, prose};
use crate::settings::Settings;
use primelab_measure::figure::{Axis, Figure, Panel, Series, palette};
use primelab_measure::stats::median_ratio;

pub(super) const EXPERIMENT: Experiment = Experiment {
    name: "pretest",
    title: "The base-2 pre-test",
    asks: "Does a first test to base 2 speed Maurer up?",
    figures: &["pretest"],
    claims: &[NO_GAIN],
    plan,
    report,
};

const NO_GAIN: Claim = Claim {
    topic: Topic::SmallGains,
    text: "The base-2 pre-test gains next to nothing",
    source: "Section 6.3.1: at most 12.5 ms of 5 s, \"irrelevant in practice\"",
    quantity: "time without ÷ time with",
    unit: "×",
    agrees: at_most(1.0025),
};

fn plan(settings: &Settings, seed: u64) -> Vec<Task> {
    let tasks = |bits: u32| {
        let pair = |backend: Backend| {
            // The claim is about a fraction of a percent. num-bigint comes that near to no gain.
            let full = if backend.name() == "num-bigint" && bits >= 1024 { 50 } else { 20 };
            let samples = settings.samples(bits, if bits < 1024 { 10 } else { 5 }, full);
            let plain = Contender::new(Method::Maurer, backend);
            [plain.clone(), plain.variant("pretest", |request| request.pretest(true))]
                .map(|contender| (contender, samples))
        };
        uneven_race(
            &settings.scalar_backends().into_iter().flat_map(pair).collect::<Vec<_>>(),
            seed,
            bits,
        )
    };
    settings
        .sizes(settings.pick(vec![256, 512], vec![256, 512, 1024]), MAX_BITS)
        .into_iter()
        .flat_map(tasks)
        .collect()
}

fn report(table: &Table, section: &mut Section) -> Result<()> {
    let rows = table.read()?;
    let rows = Timings::all(&rows);

    let gain =
        |rows: &Timings| median_ratio(&rows.variant("plain").pairs(&rows.variant("pretest")));
    let mut panel =
        Panel::new("", size_axis(), Axis::linear("Time without ÷ time with the pre-test"))
            .with([equal_times(rows.by_size().into_keys().map(f64::from))]);
    for (backend, rows) in rows.by_backend() {
        let points = rows
            .by_size()
            .into_iter()
            .filter_map(|(bits, rows)| Some((f64::from(bits), gain(&rows)?)));
        panel = panel.with([Series::estimates(backend, palette::backend(backend), points)]);
        let (bits, largest) = rows.largest();
        section.judge(&NO_GAIN, &format!("on {backend} at {bits} bits"), gain(&largest));
    }
    let facts = Facts::new().figure(Figure::new(
        "pretest",
        "What the base-2 pre-test gains",
        &format!("{}; medians with 95% intervals", rows.plan_in_words()),
        vec![panel],
    ));
    section.write(prose!("pretest"), facts)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::experiments::parts::made_up::{Analysed, timed};

    #[test]
    fn one_pause_does_not_move_the_gain() {
        let mut rows = [("plain", 11.0), ("pretest", 10.0)]
            .map(|(variant, time)| {
                (0..30)
                    .map(|i| timed(["maurer", variant, "gmp"], 1024, i, time))
                    .collect::<Vec<_>>()
            })
            .concat();
        rows[3].nanoseconds *= 50;
        Analysed::new(&EXPERIMENT, &rows).finds(&NO_GAIN, 1.1, false);
    }
}
