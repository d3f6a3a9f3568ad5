//! The rows of one task on one machine, as estimates and as lines of a table.

use std::collections::{BTreeMap, BTreeSet};

use primelab_measure::numbers::{estimate, number};
use primelab_measure::stats::{self, Estimate, average};

use crate::contest::Row;

/// A row of a table.
pub(crate) struct Line {
    pub(crate) label: String,
    /// By size.
    pub(crate) cells: BTreeMap<u32, String>,
    /// The commits that it was measured at.
    pub(crate) commits: BTreeSet<String>,
}

pub(crate) struct Task<'a>(pub(crate) Vec<&'a Row>);

impl Task<'_> {
    pub(crate) fn sizes(&self) -> BTreeSet<u32> {
        self.0.iter().map(|row| row.bits).collect()
    }

    /// The block of each turn, and its milliseconds for one operation.
    ///
    /// A search's time is linear in its candidates. Where their mean is given, each time is moved
    /// along the fitted line to that mean, which takes the luck out. The line is fitted to the
    /// blocks that are `kept`, so that its error counts too.
    fn times(&self, contender: &str, bits: u32, kept: stats::Kept) -> Vec<(u32, f64)> {
        let is_wanted =
            |row: &&&Row| row.contender == contender && row.bits == bits && kept.has(row.block);
        let rows: Vec<&&Row> = self.0.iter().filter(is_wanted).collect();
        let mut times: Vec<f64> =
            rows.iter().map(|row| row.nanoseconds as f64 / 1e6 / row.operations as f64).collect();
        let counts: Option<Vec<f64>> =
            rows.iter().map(|row| Some(row.candidates? as f64 / row.operations as f64)).collect();
        if let Some((counts, expected)) = counts.zip(rows.first().and_then(|row| row.expected)) {
            let mean = average(&counts);
            let moment = |values: &[f64]| {
                counts.iter().zip(values).map(|(count, value)| (count - mean) * value).sum::<f64>()
            };
            let slope = moment(&times) / moment(&counts);
            times
                .iter_mut()
                .zip(&counts)
                .for_each(|(time, count)| *time -= slope * (count - expected as f64));
        }
        rows.iter().map(|row| row.block).zip(times).collect()
    }

    pub(crate) fn all_times(&self, contender: &str, bits: u32) -> Vec<f64> {
        self.times(contender, bits, stats::Kept::ALL).into_iter().map(|time| time.1).collect()
    }

    /// The mean time of `slow`, over that of `fast` if there is one, with an interval between
    /// blocks.
    fn estimate(&self, slow: &str, fast: Option<&str>, bits: u32) -> Option<Estimate> {
        let blocks = self.times(slow, bits, stats::Kept::ALL).into_iter().map(|time| time.0);
        stats::jackknife(blocks, |kept| {
            let mean = |name: &str| {
                let times: Vec<f64> =
                    self.times(name, bits, kept).iter().map(|time| time.1).collect();
                (!times.is_empty()).then(|| average(&times))
            };
            Some(mean(slow)? / fast.map_or(Some(1.0), mean)?)
        })
    }

    pub(crate) fn ratio(&self, slow: &str, fast: &str, bits: u32) -> Option<Estimate> {
        self.estimate(slow, Some(fast), bits)
    }

    /// In milliseconds.
    pub(crate) fn mean_time(&self, contender: &str, bits: u32) -> Option<Estimate> {
        self.estimate(contender, None, bits)
    }

    pub(crate) fn line(
        &self,
        label: impl Into<String>,
        cell: impl Fn(u32) -> Option<String>,
    ) -> Line {
        let cells = self.sizes().into_iter().filter_map(|bits| Some((bits, cell(bits)?))).collect();
        Line {
            label: label.into(),
            cells,
            commits: self.0.iter().map(|row| row.commit.clone()).collect(),
        }
    }

    pub(crate) fn ratios(&self, label: impl Into<String>, slow: &str, fast: &str) -> Line {
        self.line(label, |bits| Some(estimate(Some(self.ratio(slow, fast, bits)?), "")))
    }

    /// In a `unit` of so many milliseconds.
    pub(crate) fn mean_times(&self, contender: &str, unit: f64) -> Line {
        self.line(contender, |bits| {
            let time = self.mean_time(contender, bits)?;
            Some(format!("{} ±{:.0}%", number(time.value / unit), time.margin_percent()))
        })
    }

    /// Welch's t between the fixed and the random class. The slowest tenth of all their times is
    /// left out, since interruptions would drown any difference.
    pub(crate) fn welch(&self, name: &str) -> Line {
        self.line(format!("`{name}`"), |bits| {
            let classes =
                ["fixed", "random"].map(|class| self.all_times(&format!("{name}: {class}"), bits));
            let limit =
                stats::quantile(Some(&classes.concat()).filter(|all| !all.is_empty())?, 0.9);
            let [(a, a_variance), (b, b_variance)] = classes.map(|mut times| {
                times.retain(|&time| time <= limit);
                let (mean, n) = (average(&times), times.len() as f64);
                (mean, times.iter().map(|time| (time - mean).powi(2)).sum::<f64>() / (n - 1.0) / n)
            });
            Some(format!("{:.1}", (a - b).abs() / (a_variance + b_variance).sqrt()))
        })
    }
}
