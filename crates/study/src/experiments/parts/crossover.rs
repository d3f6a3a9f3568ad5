//! The plan of Figures 1 and 2: a method against trial division, at small sizes, on each backend.

use primelab_arith::Backend;
use primelab_generate::Method;
use primelab_measure::figure::{Axis, Figure, Panel, Series, Style, palette};
use primelab_measure::numbers::{count, rounded};
use primelab_measure::stats;

use crate::analysis::crossing::{crossing, reading};
use crate::analysis::timings::{MILLISECONDS, Timings};
use crate::data::block::BLOCKS;
use crate::data::timing::Timing;
use crate::error::Result;
use crate::harness::Task;
use crate::harness::searches::{Contender, race};
use crate::report::{Facts, Section, prose};
use crate::settings::Settings;

/// The size at which the study finds that trial division stops winning.
const STUDY_CROSSING: f64 = 19.0;

/// The study stops at 25 bits, where the curves have not crossed on every backend.
const LAST_SIZE: u32 = 36;
/// With no early exit, trial division has lost by this size, and more would take minutes.
const LAST_SIZE_WITHOUT_EXIT: u32 = 30;

/// `challengers` gives the contenders of the other method: with an early exit, and then without if
/// it divides at all.
pub(crate) fn plan(
    settings: &Settings,
    seed: u64,
    challengers: fn(Backend) -> Vec<Contender>,
) -> Vec<Task> {
    let mut sizes = settings.sizes(5..=LAST_SIZE, 44);
    // A maximum that is meant for the other experiments does not stretch this one.
    sizes.retain(|&bits| bits <= LAST_SIZE || settings.max_bits <= Some(64));
    let tasks = |bits: u32| {
        let readings = if bits <= LAST_SIZE_WITHOUT_EXIT { 2 } else { 1 };
        let contenders = |backend: Backend| {
            let divided = Contender::new(Method::TrialDivision, backend);
            let divided = [divided.clone(), divided.without_exit()].into_iter().take(readings);
            divided.chain(challengers(backend).into_iter().take(readings))
        };
        let contenders: Vec<Contender> =
            settings.scalar_backends().into_iter().flat_map(contenders).collect();
        let primes = settings.samples(bits, 100, 2000);
        race(&contenders, seed, bits, primes, primes.div_ceil(BLOCKS))
    };
    sizes.into_iter().flat_map(tasks).collect()
}

/// Draws our version of the study's Figure `number`.
pub(crate) fn draw(
    rows: &Timings,
    challenger: &str,
    (name, number): (&'static str, u32),
    section: &mut Section,
) -> Result<()> {
    let panel = |(backend, rows): (&str, Timings)| {
        let x = Axis::linear("Size of the prime (bits)");
        let mut panel = Panel::new(backend, x, Axis::log("Time per prime (µs)"))
            .with(["trial-division", challenger].into_iter().flat_map(|m| series(&rows, m)))
            .mark(STUDY_CROSSING, &format!("2007: {STUDY_CROSSING}"));
        for (early_exit, label) in [(true, "early exit"), (false, "no exit")] {
            if let Some(bits) = crossing(&rows, challenger, early_exit) {
                panel = panel.mark(bits.value, &format!("{label}: {}", rounded(bits)));
            }
        }
        panel
    };
    let title = format!("{} against trial division", palette::method(challenger).0);
    let panels = rows.by_backend().into_iter().map(panel).collect();
    let results = rows.method(challenger);
    let total =
        |count: fn(&Timing) -> u32| results.0.iter().map(|row| u64::from(count(row))).sum::<u64>();
    let facts = slow_dots(rows)
        .text("figure", name)
        .text("number", number)
        .text("results", count(total(|row| row.primes)))
        .text("composites", count(total(|row| row.composites)))
        .figure(Figure::new(name, &title, &rows.plan_in_words(), panels));
    section.write(prose!("crossover"), facts)
}

/// How many dots lie well above their line, and whether they come from a few slow blocks.
fn slow_dots(rows: &Timings) -> Facts {
    const WELL_ABOVE: f64 = 1.4;
    const FEW_BLOCKS: usize = 3;
    let dots = rows.filter(Timing::exits_early);
    let mut slow = Vec::new();
    for rows in dots.by(|row| (&row.backend, &row.method, row.bits)).into_values() {
        let median = stats::quantile(&rows.values(MILLISECONDS), 0.5);
        slow.extend(rows.filter(|row| MILLISECONDS(row) > WELL_ABOVE * median).0);
    }
    let mut by_block: Vec<usize> =
        Timings(slow.clone()).by(Timing::block).values().map(|rows| rows.0.len()).collect();
    by_block.sort_unstable();
    let in_few: usize = by_block.iter().rev().take(FEW_BLOCKS).sum();
    let percent = |part: usize, whole: usize| 100 * part / whole.max(1);
    let (share, bunched) = (percent(slow.len(), dots.0.len()), percent(in_few, slow.len()));
    Facts::new()
        .maybe("slow_share", (share >= 2).then_some(share))
        .maybe("bunched_share", (bunched >= 75).then_some(bunched))
}

fn series(rows: &Timings, method: &str) -> [Series; 3] {
    let ((label, look), early) = (palette::method(method), reading(rows, method, true));
    let late = rows.method(method).filter(|row| !row.exits_early());
    let dots = early.0.iter().map(|row| (f64::from(row.bits), 1e3 * MILLISECONDS(row)));
    let median = |(bits, rows): (u32, Timings)| {
        (f64::from(bits), 1e3 * stats::quantile(&rows.values(MILLISECONDS), 0.5))
    };
    let medians = |rows: &Timings| rows.by_size().into_iter().map(median).collect::<Vec<_>>();
    [
        Series::new("", look, Style::Scatter, dots),
        Series::new(label, look, Style::Line, medians(&early)),
        Series::new(&format!("{label}, no exit"), look, Style::Dashed, medians(&late)),
    ]
}
