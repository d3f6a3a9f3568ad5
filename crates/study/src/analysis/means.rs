//! Mean times and their ratios, for a selection of timed rows.

use primelab_measure::stats::{self, Estimate};

use super::controls;
use super::timings::{MILLISECONDS, Measure, Timings};
use crate::data::timing::Timing;

/// Roughly how a search's time grows: in step with the size while overhead is most of it, and then
/// as its cube. It only brings neighbouring sizes to one scale, so it need not be exact.
fn growth(bits: f64) -> f64 {
    bits * (1.0 + (bits / 160.0).powi(2))
}

impl Timings<'_> {
    /// The mean of the rows of one contender at one size, adjusted with control variates.
    pub(crate) fn mean(&self, measure: impl Fn(&Timing) -> f64) -> Option<Estimate> {
        stats::adjusted_mean(&controls::observe(&self.0, measure))
    }

    /// The same as a plain mean.
    pub(crate) fn plain_mean(&self, measure: Measure) -> Option<Estimate> {
        stats::block_mean(self.0.iter().map(|row| (row.block(), measure(row))))
    }

    /// Our mean time over that of `other`, adjusted with control variates.
    pub(crate) fn time_over(&self, other: &Self) -> Option<Estimate> {
        let (ours, theirs) = self.partners(other);
        Self(ours).mean_over(&Self(theirs))
    }

    /// The same from all the rows of both, whether they have a partner or not.
    pub(crate) fn mean_over(&self, other: &Self) -> Option<Estimate> {
        // Where sizes are pooled, this gives each about the same weight.
        let scaled = |row: &Timing| MILLISECONDS(row) / growth(f64::from(row.bits));
        stats::adjusted_ratio(
            &controls::observe(&self.0, scaled),
            &controls::observe(&other.0, scaled),
        )
    }

    /// The mean size of the rows.
    pub(crate) fn centre(&self) -> f64 {
        stats::average(&self.values(|row| f64::from(row.bits)))
    }

    /// The adjusted mean time at that size, from rows of neighbouring sizes.
    pub(crate) fn pooled_mean(&self) -> Option<Estimate> {
        let at_centre = growth(self.centre());
        self.mean(|row| MILLISECONDS(row) * at_centre / growth(f64::from(row.bits)))
    }

    /// Our total time over that of `other`, as it stands.
    pub(crate) fn plain_time_over(&self, other: &Self) -> Option<Estimate> {
        stats::block_ratio(&self.pairs(other))
    }

    /// The mean time by size. It has no interval where the samples are too few.
    pub(crate) fn means(&self) -> Vec<(f64, Estimate)> {
        let point = |(bits, rows): (u32, Self)| {
            let bare = || Estimate::bare(stats::average(&rows.values(MILLISECONDS)));
            (f64::from(bits), rows.mean(MILLISECONDS).unwrap_or_else(bare))
        };
        self.by_size().into_iter().map(point).collect()
    }
}
