//! What Figures 3 and 4 share: two methods at every size from 5 to 1024 bits.

use primelab_generate::{DefaultBound, MAX_BITS, Method};
use primelab_measure::figure::{Axis, Figure, Panel, Series, Style, palette};
use primelab_measure::stats::{self, Estimate};

use super::pricing;
use crate::analysis::plots::{size_axis, time_axis};
use crate::analysis::timings::{MILLISECONDS, Timings};
use crate::analysis::words::list;
use crate::data::block::BLOCKS;
use crate::data::timing::BEST;
use crate::harness::Task;
use crate::harness::searches::{BATCHED_BITS, Contender, race};
use crate::report::{Facts, Section};
use crate::settings::Settings;

/// A time or a ratio is drawn only if its interval's upper end is at most this many times its
/// lower one. A line through vaguer points would show only noise, and their bars would flatten the
/// rest.
const VAGUEST_TIME: f64 = 1.5;
const VAGUEST_RATIO: f64 = 2.0;

/// One of the two figures.
pub(crate) struct Comparison {
    pub(crate) name: &'static str,
    pub(crate) title: &'static str,
    /// The ratio is the time of the first over that of the second.
    pub(crate) methods: [Method; 2],
    pub(crate) ratio_label: &'static str,
    pub(crate) over: for<'a> fn(&Timings<'a>, &Timings<'a>) -> Option<Estimate>,
}

impl Comparison {
    /// A full run has the study's five primes at every size. A quick one has eight sizes to the
    /// octave, and `quick` primes at each.
    pub(crate) fn plan(&self, settings: &Settings, seed: u64, quick: u32) -> Vec<Task> {
        let backend = settings.scalar_backend();
        let contenders = self.methods.map(|method| match Contender::new(method, backend) {
            contender if settings.best_cutoffs && method.default_bound() != DefaultBound::None => {
                contender.cutoff(BEST, pricing::by_rule(backend))
            }
            contender => contender,
        });
        let in_quick = |bits: u32| bits <= 32 || bits.is_multiple_of(bits.next_power_of_two() / 16);
        let usual = (5..=1024u32).filter(|&bits| settings.pick(in_quick(bits), true));
        let sizes = settings.sizes(usual, MAX_BITS);
        let searches = |&bits: &u32| match bits {
            // Up to 64 bits there are no control variates, but many more of them cost next to
            // nothing.
            ..=BATCHED_BITS => {
                let primes = settings.samples(bits, 100, 200);
                race(&contenders, seed, bits, primes, primes.div_ceil(BLOCKS))
            }
            _ => race(&contenders, seed, bits, settings.samples(bits, quick, 5), 1),
        };
        let mut tasks: Vec<Task> = sizes.iter().flat_map(searches).collect();
        if settings.best_cutoffs {
            tasks.extend(pricing::pilot(&[backend], seed, &sizes));
        }
        tasks
    }

    fn sides<'a>(&self, rows: &Timings<'a>) -> [Timings<'a>; 2] {
        self.methods.map(|method| rows.method(method.name()))
    }

    pub(crate) fn ratio(&self, rows: &Timings) -> Option<Estimate> {
        let [above, below] = self.sides(rows);
        (self.over)(&above, &below)
    }

    /// The ratio in each band of sizes, where it is sharp enough to draw.
    pub(crate) fn ratios(&self, rows: &Timings) -> Vec<(f64, Option<Estimate>)> {
        let point = |band: Timings| (band.centre(), sharp(self.ratio(&band), VAGUEST_RATIO));
        bands(rows).into_iter().map(point).collect()
    }

    /// The figure, and what its caption needs. The bands' estimates are listed in `section`.
    pub(crate) fn facts(&self, rows: &Timings, section: &mut Section) -> Facts {
        for band in bands(rows) {
            let [above, below] = self.sides(&band);
            section.estimates.mean(&above, above.pooled_mean());
            section.estimates.mean(&below, below.pooled_mean());
            section.estimates.ratio(&above, &below, self.ratio(&band));
        }
        let ratios = self.ratios(rows);
        let drawn = ratios.iter().filter(|point| point.1.is_some());
        let linear = Panel::new(
            "Linear axes",
            Axis::linear("Size of the prime (bits)"),
            Axis::linear("Time per prime (ms)"),
        );
        let logarithmic = Panel::new("Logarithmic axes", size_axis(), time_axis());
        let ratio = Panel::new("Their ratio", size_axis(), Axis::linear("Ratio of times"))
            .with([equal_times(drawn.map(|point| point.0))])
            .with([joined(self.ratio_label, palette::nth(0), &ratios)]);
        let panels = vec![linear.with(times(rows)), logarithmic.with(times(rows)), ratio];

        let is_ours =
            rows.0.iter().any(|row| !matches!(row.backend.as_str(), "gmp" | "num-bigint"));
        let has = |is_word: bool| rows.0.iter().any(|row| (row.bits <= BATCHED_BITS) == is_word);
        let cutoffs =
            if has_best_cutoffs(rows) { "the best cutoffs" } else { "the cutoffs of 2007" };
        let large = rows.filter(|row| row.bits > BATCHED_BITS);
        let plan = if large.0.is_empty() { rows } else { &large }.plan_in_words();
        let subtitle = format!("{plan}, with {cutoffs}");
        Facts::new()
            .text("place", place(rows))
            .flag("best_cutoffs", has_best_cutoffs(rows))
            .flag("has_words", has(true) && has(false))
            .flag("jump", is_ours && has(true) && has(false))
            .figure(Figure::new(self.name, self.title, &subtitle, panels))
    }
}

/// The study's claims are about its own cutoffs, so such rows do not judge them.
pub(crate) fn has_best_cutoffs(rows: &Timings) -> bool {
    rows.0.iter().any(|row| row.variant == BEST)
}

/// The rows in bands of sizes, half an octave wide. One ends at 64 bits.
fn bands<'a>(rows: &Timings<'a>) -> Vec<Timings<'a>> {
    rows.by(|row| (2.0 * f64::from(row.bits).log2()).ceil() as u32).into_values().collect()
}

fn sharp(estimate: Option<Estimate>, vaguest: f64) -> Option<Estimate> {
    estimate.filter(|estimate| estimate.high <= vaguest * estimate.low)
}

/// For each method, a dot at each size and a line through its bands.
fn times(rows: &Timings) -> Vec<Series> {
    let (mut dots, mut lines) = (Vec::new(), Vec::new());
    for (method, rows) in rows.by(|row| &row.method) {
        let (label, look) = palette::method(method);
        let dot = |(bits, rows): (u32, Timings)| {
            (f64::from(bits), stats::average(&rows.values(MILLISECONDS)))
        };
        let point = |band: Timings| (band.centre(), sharp(band.pooled_mean(), VAGUEST_TIME));
        let own = joined(label, look, &bands(&rows).into_iter().map(point).collect::<Vec<_>>());
        let dots_label = if own.points().is_empty() { label } else { "" };
        dots.push(Series::new(
            dots_label,
            look,
            Style::Scatter,
            rows.by_size().into_iter().map(dot),
        ));
        lines.push(own);
    }
    dots.into_iter().chain(lines).collect()
}

/// Joins the points that have an estimate.
fn joined(label: &str, look: palette::Look, points: &[(f64, Option<Estimate>)]) -> Series {
    Series::estimates(label, look, points.iter().filter_map(|&(x, y)| Some((x, y?))))
}

/// Such as "on portable".
pub(crate) fn place(rows: &Timings) -> String {
    format!("on {}", list(rows.by_backend().into_iter().map(|(backend, _)| backend.to_owned())))
}

/// The rows of the sizes within a tenth of `bits`.
pub(crate) fn near<'a>(rows: &Timings<'a>, bits: u32) -> Timings<'a> {
    rows.filter(|row| row.bits.abs_diff(bits) <= bits / 10)
}

/// The line at a ratio of 1, over these `sizes`.
pub(crate) fn equal_times(sizes: impl Iterator<Item = f64>) -> Series {
    Series::new("Equal times", palette::NEUTRAL, Style::Dashed, sizes.map(|bits| (bits, 1.0)))
}
