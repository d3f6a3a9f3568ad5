//! Selecting from a timing CSV, and summarising the selection.

use std::collections::BTreeMap;

use primelab_generate::MAX_BITS;

use super::controls;
use crate::data::table::group;
use crate::data::timing::Timing;
use primelab_measure::figure::{Axis, Series, palette};
use primelab_measure::numbers::count;
use primelab_measure::stats::{self, Estimate};

/// Some rows of a timing CSV.
#[derive(Clone)]
pub(crate) struct Timings<'a>(pub(crate) Vec<&'a Timing>);

/// A quantity per prime.
pub(crate) type Measure = fn(&Timing) -> f64;

pub(crate) const MILLISECONDS: Measure = |row| row.nanoseconds as f64 / 1e6 / f64::from(row.primes);

/// Ticks for a logarithmic axis of ratios, which lie thickest between 1 and 2.
pub(crate) const RATIO_TICKS: &[f64] =
    &[0.5, 0.7, 1.0, 1.2, 1.5, 2.0, 3.0, 4.0, 5.0, 7.0, 10.0, 20.0];

/// A key that sorts backends and JVMs as the report lists them.
pub(crate) fn backend_order(name: &str) -> (usize, &str) {
    let known = ["num-bigint", "gmp", "portable", "java", "java-no-intrinsics", "java-client"];
    (known.iter().position(|&other| other == name).unwrap_or(known.len()), name)
}

/// Roughly how a search's time grows: in step with the size while overhead is most of it, and then
/// as its cube. It only brings neighbouring sizes to one scale, so it need not be exact.
fn growth(bits: f64) -> f64 {
    bits * (1.0 + (bits / 160.0).powi(2))
}

pub(crate) fn size_axis() -> Axis {
    Axis::log2("Size of the prime (bits)")
}

pub(crate) fn time_axis() -> Axis {
    Axis::log("Time per prime (ms)")
}

impl<'a> Timings<'a> {
    pub(crate) fn all(rows: &'a [Timing]) -> Self {
        Self(rows.iter().filter(|row| row.primes > 0 && row.bits <= MAX_BITS).collect())
    }

    pub(crate) fn filter(&self, keep: impl Fn(&Timing) -> bool) -> Self {
        Self(self.0.iter().copied().filter(|row| keep(row)).collect())
    }

    pub(crate) fn method(&self, name: &str) -> Self {
        self.filter(|row| row.method == name)
    }

    pub(crate) fn variant(&self, name: &str) -> Self {
        self.filter(|row| row.variant == name)
    }

    /// The rows of one method and variant.
    pub(crate) fn contender(&self, [method, variant]: [&str; 2]) -> Self {
        self.method(method).variant(variant)
    }

    pub(crate) fn backend(&self, name: &str) -> Self {
        self.filter(|row| row.backend == name)
    }

    pub(crate) fn by_backend(&self) -> Vec<(&'a str, Self)> {
        self.by(|row| backend_order(&row.backend))
            .into_iter()
            .map(|(key, rows)| (key.1, rows))
            .collect()
    }

    pub(crate) fn by<K: Ord>(&self, key: impl Fn(&'a Timing) -> K) -> BTreeMap<K, Self> {
        group(self.0.iter().copied(), key)
            .into_iter()
            .map(|(key, rows)| (key, Self(rows)))
            .collect()
    }

    pub(crate) fn by_size(&self) -> BTreeMap<u32, Self> {
        self.by(|row| row.bits)
    }

    /// The largest size, and its rows.
    pub(crate) fn largest(&self) -> (u32, Self) {
        self.by_size().pop_last().unwrap_or((0, Self(Vec::new())))
    }

    pub(crate) fn values(&self, measure: Measure) -> Vec<f64> {
        self.0.iter().map(|row| measure(row)).collect()
    }

    /// The mean of the rows of one contender at one size, adjusted with control variates.
    pub(crate) fn mean(&self, measure: impl Fn(&Timing) -> f64) -> Option<Estimate> {
        stats::adjusted_mean(&controls::observe(&self.0, measure))
    }

    /// The same as a plain mean.
    pub(crate) fn plain_mean(&self, measure: Measure) -> Option<Estimate> {
        stats::block_mean(self.0.iter().map(|row| (row.block(), measure(row))))
    }

    /// Our rows beside those of `other` that have the same size and seed.
    pub(crate) fn partners(&self, other: &Self) -> (Vec<&'a Timing>, Vec<&'a Timing>) {
        let key = |row: &Timing| (row.bits, row.sample);
        let partners: BTreeMap<_, _> = other.0.iter().map(|&row| (key(row), row)).collect();
        self.0.iter().filter_map(|&row| Some((row, *partners.get(&key(row))?))).unzip()
    }

    /// Those of our rows that have such a partner.
    pub(crate) fn beside(&self, other: &Self) -> Self {
        Self(self.partners(other).0)
    }

    /// The block and the two times of each such pair.
    pub(crate) fn pairs(&self, other: &Self) -> Vec<(u32, f64, f64)> {
        let (ours, theirs) = self.partners(other);
        let pair = |(a, b): (&Timing, &Timing)| (a.block(), MILLISECONDS(a), MILLISECONDS(b));
        ours.into_iter().zip(theirs).map(pair).collect()
    }

    pub(crate) fn blocks(&self) -> impl Iterator<Item = u32> {
        self.0.iter().map(|row| row.block())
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

    /// One curve of mean times for each method.
    pub(crate) fn curves(&self) -> Vec<Series> {
        let curve = |(method, rows): (&String, Self)| {
            let (label, look) = palette::method(method);
            Series::estimates(label, look, rows.means())
        };
        self.by(|row| &row.method).into_iter().map(curve).collect()
    }

    /// The subtitle of a figure of such curves.
    pub(crate) fn subtitle(&self) -> String {
        format!("{}; adjusted means with 95% intervals", self.plan_in_words())
    }

    /// Such as "5 primes a size, on the portable backend".
    pub(crate) fn plan_in_words(&self) -> String {
        let contenders = self.by(|row| (&row.method, &row.variant, &row.backend, row.bits));
        let totals = || {
            contenders
                .values()
                .map(|rows| rows.0.iter().map(|row| u64::from(row.primes)).sum::<u64>())
        };
        let (least, most) = (totals().min().unwrap_or(0), totals().max().unwrap_or(0));
        let primes = if least == most {
            count(most)
        } else {
            format!("{} to {}", count(least), count(most))
        };
        let each = if self.by_size().len() > 1 { " a size" } else { "" };
        match self.by(|row| &row.backend).into_keys().collect::<Vec<_>>()[..] {
            [backend] => format!("{primes} primes{each}, on the {backend} backend"),
            _ => format!("{primes} primes{each}"),
        }
    }
}
