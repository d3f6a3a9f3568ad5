//! The lines of a table, from the rows of one workload on one machine.

use std::collections::{BTreeMap, BTreeSet};

use primelab_benches::rows::Rows;
use primelab_measure::numbers::{estimate, number};
use primelab_measure::stats::{average, quantile};

/// A line of a table.
pub(crate) struct Line {
    pub(crate) label: String,
    /// By size.
    pub(crate) cells: BTreeMap<u32, String>,
    /// The commits that it was measured at.
    pub(crate) commits: BTreeSet<String>,
}

pub(crate) fn commits(rows: &Rows) -> BTreeSet<String> {
    rows.0.iter().map(|row| row.commit.clone()).collect()
}

impl Line {
    pub(crate) fn new(
        rows: &Rows,
        label: impl Into<String>,
        cell: impl Fn(u32) -> Option<String>,
    ) -> Self {
        let cells = rows.sizes().into_iter().filter_map(|bits| Some((bits, cell(bits)?))).collect();
        Self { label: label.into(), cells, commits: commits(rows) }
    }

    pub(crate) fn ratios(rows: &Rows, label: impl Into<String>, slow: &str, fast: &str) -> Self {
        Self::new(rows, label, |bits| Some(estimate(Some(rows.ratio(slow, fast, bits)?), "")))
    }

    /// In a `unit` of so many milliseconds.
    pub(crate) fn mean_times(rows: &Rows, contender: &str, unit: f64) -> Self {
        Self::new(rows, contender, |bits| {
            let time = rows.mean_time(contender, bits)?;
            Some(format!("{} ±{:.0}%", number(time.value / unit), time.margin_percent()))
        })
    }

    /// Welch's t between the fixed and the random class. The slowest tenth of all their times is
    /// left out, since interruptions would drown any difference.
    pub(crate) fn welch(rows: &Rows, name: &str) -> Self {
        Self::new(rows, format!("`{name}`"), |bits| {
            let classes =
                ["fixed", "random"].map(|class| rows.times(&format!("{name}: {class}"), bits));
            let limit = quantile(Some(&classes.concat()).filter(|all| !all.is_empty())?, 0.9);
            let [(a, a_variance), (b, b_variance)] = classes.map(|mut times| {
                times.retain(|&time| time <= limit);
                let (mean, n) = (average(&times), times.len() as f64);
                (mean, times.iter().map(|time| (time - mean).powi(2)).sum::<f64>() / (n - 1.0) / n)
            });
            Some(format!("{:.1}", (a - b).abs() / (a_variance + b_variance).sqrt()))
        })
    }
}
