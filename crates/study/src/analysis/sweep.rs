//! One method's time against its cutoff, on one platform and at one size.

use std::collections::BTreeMap;

use primelab_measure::stats::Estimate;

use super::timings::Timings;
use crate::data::timing::{SWEEP, Timing};

/// A cutoff counts as near the best if it takes at most this many times as long.
pub(crate) const NEAR_BEST: f64 = 1.05;

pub(crate) struct Sweep<'a> {
    /// The rows of each cutoff, all on the same seeds.
    rows: BTreeMap<u32, Timings<'a>>,
    /// The one with the least total time.
    pub(crate) best: u32,
}

fn total(rows: &Timings) -> f64 {
    rows.0.iter().map(|row| row.nanoseconds as f64).sum()
}

impl<'a> Sweep<'a> {
    pub(crate) fn new(rows: &'a [Timing], platform: &str, method: &str, bits: u32) -> Option<Self> {
        let own = Timings::all(rows).filter(|row| {
            row.variant == SWEEP
                && row.bits == bits
                && row.backend == platform
                && row.method == method
        });
        // A seed that lacks a cutoff would bring back the variation between seeds.
        let cutoffs = own.by(|row| row.cutoff).len();
        let seeds = own.by(|row| row.sample);
        let rows = own.filter(|row| seeds[&row.sample].0.len() == cutoffs).by(|row| row.cutoff);
        let (&best, _) = rows.iter().min_by(|a, b| total(a.1).total_cmp(&total(b.1)))?;
        Some(Self { rows, best })
    }

    /// How many primes each cutoff was timed on.
    pub(crate) fn primes(&self) -> u64 {
        self.rows[&self.best].0.iter().map(|row| u64::from(row.primes)).sum()
    }

    /// Each cutoff with its time over the least. There is no interval where the blocks are few.
    pub(crate) fn curve(&self) -> Vec<(f64, Estimate)> {
        let best = &self.rows[&self.best];
        let point = |(&cutoff, rows): (&u32, &Timings)| {
            let bare = Estimate::bare(total(rows) / total(best));
            (f64::from(cutoff), rows.plain_time_over(best).unwrap_or(bare))
        };
        self.rows.iter().map(point).collect()
    }

    /// The curve as it is drawn: straight lines between the logarithms.
    fn segments(&self) -> Vec<[(f64, f64); 2]> {
        let least = total(&self.rows[&self.best]);
        let point = |(&cutoff, rows)| (f64::from(cutoff).ln(), (total(rows) / least).ln());
        let points: Vec<(f64, f64)> = self.rows.iter().map(point).collect();
        points.windows(2).map(|ends| [ends[0], ends[1]]).collect()
    }

    /// The time at any cutoff within the sweep, over the least.
    pub(crate) fn cost(&self, cutoff: f64) -> Option<f64> {
        let x = cutoff.ln();
        let holds = |[from, to]: &[(f64, f64); 2]| (from.0..=to.0).contains(&x);
        let [from, to] = self.segments().into_iter().find(holds)?;
        Some((from.1 + (to.1 - from.1) * (x - from.0) / (to.0 - from.0)).exp())
    }

    /// The least and the greatest cutoff that are near the best. An end is `None` if the sweep
    /// stops before it.
    pub(crate) fn near_best(&self) -> [Option<f64>; 2] {
        let limit = NEAR_BEST.ln();
        let entry = |segments: Vec<[(f64, f64); 2]>| {
            let [from, to] =
                segments.into_iter().find(|ends| ends.iter().any(|end| end.1 <= limit))?;
            let share = (from.1 - limit) / (from.1 - to.1);
            (from.1 > limit).then(|| (from.0 + share * (to.0 - from.0)).exp())
        };
        let backward = self.segments().into_iter().rev().map(|[a, b]| [b, a]).collect();
        [entry(self.segments()), entry(backward)]
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::experiments::parts::made_up::sweep;

    #[test]
    fn the_range_ends_where_the_line_crosses_five_percent() {
        // 1.05 is half way to 1.1025, on a logarithmic scale.
        let costs = [(100, 2.0), (400, 1.1025), (1600, 1.0), (6400, 1.02)];
        let mut rows = sweep("gmp", "maurer", 512, &costs);
        // The seed that loses this row is left out, or 6400 would seem the best.
        rows.pop();
        let sweep = Sweep::new(&rows, "gmp", "maurer", 512).unwrap();
        let [low, high] = sweep.near_best();
        assert!(sweep.best == 1600 && (low.unwrap() - 800.0).abs() < 0.1 && high.is_none());
        assert!((sweep.cost(800.0).unwrap() - 1.05).abs() < 1e-5 && sweep.cost(99.0).is_none());
    }
}
