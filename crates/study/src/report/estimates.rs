//! The means and ratios behind the pages, as one tidy CSV for a reader's own analysis.

use primelab_measure::stats::Estimate;
use serde::Serialize;

use crate::analysis::timings::{MILLISECONDS, Timings};
use crate::data::table::to_csv;
use crate::data::timing::{SWEEP, Timing};

/// Fewer rows than this cannot be adjusted with control variates.
const LEAST_ROWS: usize = 7;

#[derive(Serialize)]
pub(crate) struct Line {
    pub(crate) experiment: &'static str,
    /// `milliseconds` or `ratio`.
    quantity: &'static str,
    backend: String,
    min_bits: u32,
    max_bits: u32,
    method: String,
    variant: String,
    /// Empty where the rows differ in it, or have none.
    cutoff: Option<u32>,
    /// For a ratio, what the time was divided by.
    against_method: String,
    against_variant: String,
    against_backend: String,
    primes: u64,
    value: String,
    low: String,
    high: String,
}

/// A label that a spreadsheet will not take for a formula.
fn inert(label: &str) -> String {
    let quote = if label.starts_with(['=', '+', '-', '@']) { "'" } else { "" };
    format!("{quote}{}", label.replace(char::is_control, " "))
}

/// Five significant digits, which is more than any interval supports.
fn digits(value: f64) -> String {
    format!("{value:.4e}").parse::<f64>().unwrap_or(value).to_string()
}

fn line(rows: &Timings, against: Option<&Timings>, estimate: Option<Estimate>) -> Option<Line> {
    let (first, estimate) = (rows.0.first()?, estimate?);
    let baseline = against.and_then(|rows| rows.0.first());
    let of_baseline =
        |label: fn(&Timing) -> &str| baseline.map_or(String::new(), |row| inert(label(row)));
    let has_one_cutoff = rows.0.iter().all(|row| row.cutoff == first.cutoff);
    Some(Line {
        experiment: "",
        quantity: if against.is_some() { "ratio" } else { "milliseconds" },
        backend: inert(&first.backend),
        min_bits: rows.0.iter().map(|row| row.bits).min()?,
        max_bits: rows.0.iter().map(|row| row.bits).max()?,
        method: inert(&first.method),
        variant: inert(&first.variant),
        cutoff: (has_one_cutoff && first.cutoff > 0).then_some(first.cutoff),
        against_method: of_baseline(|row| &row.method),
        against_variant: of_baseline(|row| &row.variant),
        against_backend: of_baseline(|row| &row.backend),
        primes: rows.0.iter().map(|row| u64::from(row.primes)).sum(),
        value: digits(estimate.value),
        low: digits(estimate.low),
        high: digits(estimate.high),
    })
}

/// The lines of one section.
#[derive(Default)]
pub(crate) struct Estimates(pub(crate) Vec<Line>);

impl Estimates {
    /// Lists a `mean` time that the section worked out from `rows`.
    pub(crate) fn mean(&mut self, rows: &Timings, mean: Option<Estimate>) {
        self.0.extend(line(rows, None, mean));
    }

    /// Lists the `ratio` of the times of two sets of rows.
    pub(crate) fn ratio(&mut self, rows: &Timings, against: &Timings, ratio: Option<Estimate>) {
        self.0.extend(line(rows, Some(against), ratio));
    }

    /// Lists the mean time of each contender at each size.
    pub(crate) fn means(&mut self, rows: &Timings) {
        let swept = |row: &Timing| (row.variant == SWEEP).then_some(row.cutoff);
        let contenders =
            rows.by(|row| (&row.backend, &row.method, &row.variant, row.bits, swept(row)));
        for rows in contenders.values().filter(|rows| rows.0.len() >= LEAST_ROWS) {
            self.mean(rows, rows.mean(MILLISECONDS));
        }
    }
}

pub(crate) fn csv<'a>(all: impl Iterator<Item = &'a Estimates>) -> String {
    to_csv(&all.flat_map(|estimates| &estimates.0).collect::<Vec<_>>())
}
