//! Time against cutoff, with the study's choice, the measured best and the predicted one.

use std::collections::BTreeSet;

use primelab_measure::figure::{Axis, Figure, Panel, Series, Style, palette};
use primelab_measure::numbers::rough;
use primelab_measure::stats::Kept;

use crate::analysis::best::STUDY_METHODS;
use crate::analysis::plots::RATIO_TICKS;
use crate::analysis::prices::PriceRows;
use crate::analysis::study_cutoffs::study_cutoff;
use crate::analysis::sweep::{NEAR_BEST, Sweep};
use crate::analysis::timings::Timings;
use crate::data::timing::{SWEEP, Timing};

pub(super) const AT_FULL_SIZE: &str = "cutoff";
pub(super) const BY_SIZE: &str = "cutoff-by-size";

/// The markers that single out the measured best, and the study's choice.
const BEST_MARK: usize = 0;
const STUDY_MARK: usize = 1;

pub(super) fn at_full_size(rows: &[Timing], bits: u32) -> Figure {
    let swept = Timings::all(rows).variant(SWEEP).filter(|row| row.bits == bits);
    let panels = swept.by_backend().into_iter().map(|(name, _)| panel(rows, name, name, bits));
    let title = format!("The time for a prime of {bits} bits, by the cutoff");
    figure(AT_FULL_SIZE, &title, &swept, panels.collect())
}

pub(super) fn by_size(rows: &[Timing], sizes: &BTreeSet<u32>) -> Figure {
    let swept = Timings::all(rows).variant(SWEEP).filter(|row| sizes.contains(&row.bits));
    let mut panels = Vec::new();
    for &bits in sizes {
        let one =
            |(name, _): (&str, Timings)| panel(rows, &format!("{name}, {bits} bits"), name, bits);
        panels.extend(swept.by_backend().into_iter().map(one));
    }
    figure(BY_SIZE, "The time for a prime by the cutoff, at other sizes", &swept, panels)
}

fn figure(name: &'static str, title: &str, swept: &Timings, panels: Vec<Panel>) -> Figure {
    let at_best = |rows: Timings| rows.0.iter().map(|row| u64::from(row.primes)).sum::<u64>();
    let seeds: BTreeSet<u64> = swept
        .by(|row| (&row.backend, &row.method, row.bits, row.cutoff))
        .into_values()
        .map(at_best)
        .collect();
    let seeds = match (seeds.first(), seeds.last()) {
        (Some(least), Some(most)) if least < most => format!("{least} to {most}"),
        (least, _) => least.unwrap_or(&0).to_string(),
    };
    let bars = match panels.iter().any(Panel::has_bars) {
        true => "Bars are 95% confidence intervals",
        false => "That is too few for confidence intervals",
    };
    Figure::new(name, title, &format!("The same {seeds} primes at every cutoff. {bars}"), panels)
        .key("The measured best", palette::NEUTRAL.marked(BEST_MARK), Style::Rings)
        .key("The 2007 study's choice", palette::NEUTRAL.marked(STUDY_MARK), Style::Rings)
}

fn panel(rows: &[Timing], title: &str, platform: &str, bits: u32) -> Panel {
    let y = Axis::log("Time ÷ the least time").ticked_at(RATIO_TICKS);
    let mut panel = Panel::new(title, Axis::log("Cutoff"), y).band(1.0..=NEAR_BEST, "Within 5%");
    let rule = PriceRows::new(rows, platform).prices(Kept::ALL).rule(bits);
    panel = panel.mark(rule, &format!("1/x = {}", rough(rule)));
    for method in STUDY_METHODS {
        let Some(sweep) = Sweep::new(rows, platform, method, bits) else { continue };
        let (label, look) = palette::method(method);
        let ring = |cutoff: u32, mark: usize| {
            let point = sweep.cost(cutoff.into()).map(|cost| (f64::from(cutoff), cost));
            Series::new("", look.marked(mark), Style::Rings, point)
        };
        panel = panel.with([
            Series::estimates(label, look, sweep.curve()),
            ring(sweep.best, BEST_MARK),
            ring(study_cutoff(method, bits), STUDY_MARK),
        ]);
    }
    panel
}
