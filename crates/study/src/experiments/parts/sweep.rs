//! The plan of Figures 3 and 4: two methods at every size from 5 to 1024 bits, five primes each.

use primelab_generate::{MAX_BITS, Method};

use super::timings::{MILLISECONDS, Timings, size_axis, time_axis};
use crate::figure::{Axis, Panel, Series, Style, palette};
use crate::harness::Task;
use crate::harness::race::{Entry, race};
use crate::settings::Settings;
use crate::stats::{self, Estimate};

/// Up to this size a search is too short to time alone, so a row holds all the primes of its size.
const BATCHED_BITS: u32 = 64;

pub(crate) fn plan(settings: &Settings, seed: u64, methods: [Method; 2]) -> Vec<Task> {
    let entries = methods.map(|method| Entry::new(method, settings.scalar_backend()));
    let usual = (5..=1024u32).filter(|&bits| {
        settings.pick(bits <= 32 || bits % (bits.next_power_of_two() / 16) == 0, true)
    });
    let tasks = |bits: u32| {
        let primes = settings.samples(bits, if bits <= 512 { 5 } else { 2 }, 5);
        race(&entries, seed, bits, primes, if bits <= BATCHED_BITS { primes } else { 1 })
    };
    settings.sizes(usual, MAX_BITS).into_iter().flat_map(tasks).collect()
}

/// The times on linear axes, as the study drew them, and on logarithmic ones.
pub(crate) fn panels(rows: &Timings) -> Vec<Panel> {
    let series = || {
        let (mut dots, mut lines) = (Vec::new(), Vec::new());
        for (method, rows) in rows.by(|row| &row.method) {
            let (label, look) = palette::method(method);
            let mean = |(bits, rows): (u32, Timings)| {
                (f64::from(bits), stats::average(&rows.values(MILLISECONDS)))
            };
            let points: Vec<(f64, f64)> = rows.by_size().into_iter().map(mean).collect();
            lines.push(Series::new(label, look, Style::Line, stats::trend(&points)));
            dots.push(Series::new("", look, Style::Scatter, points));
        }
        dots.into_iter().chain(lines)
    };
    vec![
        Panel::new(
            "Linear axes",
            Axis::linear("Size of the prime (bits)"),
            Axis::linear("Time per prime (ms)"),
        )
        .with(series()),
        Panel::new(
            "Logarithmic axes",
            Axis::log2("Size of the prime (bits, log scale)"),
            time_axis(),
        )
        .with(series()),
    ]
}

/// The time of `slow` over that of `fast`, among the sizes within a tenth of `bits`.
pub(crate) fn ratio_near(rows: &Timings, [slow, fast]: [&str; 2], bits: u32) -> Option<Estimate> {
    let near = rows.filter(|row| row.bits.abs_diff(bits) <= bits / 10);
    near.method(slow).time_over(&near.method(fast))
}

/// That ratio over bands of sizes, half an octave wide.
pub(crate) fn ratio_panel(rows: &Timings, [slow, fast]: [&str; 2], label: &str) -> Panel {
    let bands = rows.by(|row| (2.0 * f64::from(row.bits).log2()).ceil() as u32).into_values();
    let ratios: Vec<(f64, Estimate)> = bands
        .filter(|band| band.0.len() > 6)
        .filter_map(|band| {
            let centre = stats::average(&band.values(|row| f64::from(row.bits)));
            Some((centre, band.method(slow).time_over(&band.method(fast))?))
        })
        .collect();
    let even = Series::new(
        "Equal times",
        palette::NEUTRAL,
        Style::Dashed,
        ratios.iter().map(|point| (point.0, 1.0)),
    );
    Panel::new("", size_axis(), Axis::linear("Ratio of times"))
        .with([Series::estimates(label, palette::method(slow).1, ratios), even])
}
