//! Maurer's algorithm with and without a strong test to base 2 first: section 6.3.1 of the study.

use primelab_generate::{MAX_BITS, Method};

use super::Experiment;
use super::parts::timings::{Timings, size_axis};
use crate::data::table::Table;
use crate::error::Result;
use crate::figure::{Axis, Figure, Panel, Series, palette};
use crate::harness::Task;
use crate::harness::race::{Entry, race};
use crate::report::Section;
use crate::report::claim::Claim;
use crate::settings::Settings;

pub(super) const EXPERIMENT: Experiment = Experiment {
    name: "pretest",
    title: "The base-2 pre-test",
    figures: &["pretest"],
    claims: &[NO_GAIN],
    plan,
    report,
};

const NO_GAIN: Claim = Claim {
    text: "The base-2 pre-test gains next to nothing",
    source: "5 to 12.5 ms of about 5 s",
    quantity: "time without ÷ time with",
    unit: "×",
    agrees: 0.95..=1.05,
};

fn plan(settings: &Settings, seed: u64) -> Vec<Task> {
    let pair = |backend| {
        let plain = Entry::new(Method::Maurer, backend);
        [plain.clone(), plain.variant("pretest", |request| request.pretest(true))]
    };
    let entries: Vec<Entry> = settings.scalar_backends().into_iter().flat_map(pair).collect();
    let tasks = |bits: u32| race(&entries, seed, bits, settings.samples(bits, 5, 50), 1);
    settings.sizes([256, 512, 1024], MAX_BITS).into_iter().flat_map(tasks).collect()
}

fn report(table: &Table, section: &mut Section) -> Result<()> {
    let rows = table.read()?;
    let rows = Timings::all(&rows);
    section.text(
        "Both runs meet the same candidates. The pre-test can gain only where a power of 2 is cheaper than any other. \
         The portable backend and GMP 6.3 both double instead of multiplying. num-bigint treats 2 as any \
         other base, as the study found Java's BigInteger to do.",
    );
    let gain = |rows: &Timings| {
        rows.filter(|row| row.variant == "plain")
            .time_over(&rows.filter(|row| row.variant == "pretest"))
    };
    let mut panel =
        Panel::new("", size_axis(), Axis::linear("Time without ÷ time with the pre-test"));
    for (index, (backend, rows)) in rows.by(|row| &row.backend).into_iter().enumerate() {
        let points = rows
            .by_size()
            .into_iter()
            .filter_map(|(bits, rows)| Some((f64::from(bits), gain(&rows)?)));
        panel = panel.with([Series::estimates(backend, palette::nth(index), points)]);
        let (bits, largest) = rows.largest();
        section.judge(&NO_GAIN, &format!("{backend}, {bits} bits"), gain(&largest));
    }
    section.figure(Figure::new(
        "pretest",
        "What the base-2 pre-test gains",
        &format!("{}; 95% intervals", rows.plan_in_words()),
        vec![panel],
    ));
    Ok(())
}
