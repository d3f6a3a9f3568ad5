//! Selecting from a timing CSV, and summarising the selection.

use std::collections::BTreeMap;

use crate::data::table::group;
use crate::figure::{Axis, Series, palette};
use crate::harness::race::Timing;
use crate::report::numbers::count;
use crate::stats::{self, Estimate};

/// Some rows of a timing CSV.
#[derive(Clone)]
pub(crate) struct Timings<'a>(pub(crate) Vec<&'a Timing>);

/// A quantity per prime.
pub(crate) type Measure = fn(&Timing) -> f64;

pub(crate) const MILLISECONDS: Measure = |row| row.nanoseconds as f64 / 1e6 / f64::from(row.primes);

pub(crate) fn size_axis() -> Axis {
    Axis::log2("Size of the prime (bits)")
}

pub(crate) fn time_axis() -> Axis {
    Axis::log("Time per prime (ms)")
}

impl<'a> Timings<'a> {
    pub(crate) fn all(rows: &'a [Timing]) -> Self {
        Self(rows.iter().filter(|row| row.primes > 0).collect())
    }

    pub(crate) fn filter(&self, keep: impl Fn(&Timing) -> bool) -> Self {
        Self(self.0.iter().copied().filter(|row| keep(row)).collect())
    }

    pub(crate) fn method(&self, name: &str) -> Self {
        self.filter(|row| row.method == name)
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

    pub(crate) fn mean(&self, measure: Measure) -> Option<Estimate> {
        stats::mean(&self.values(measure))
    }

    /// Our rows beside those of `other` that have the same size and seed.
    pub(crate) fn pairs(&self, other: &Self, measure: Measure) -> Vec<(f64, f64)> {
        let key = |row: &'a Timing| (row.bits, row.sample);
        let partners: BTreeMap<_, _> = other.0.iter().map(|&row| (key(row), row)).collect();
        self.0
            .iter()
            .filter_map(|&row| Some((measure(row), measure(partners.get(&key(row))?))))
            .collect()
    }

    /// Our total time over that of `other`.
    pub(crate) fn time_over(&self, other: &Self) -> Option<Estimate> {
        stats::ratio(&self.pairs(other, MILLISECONDS))
    }

    /// The mean by size, with error bars where there are samples enough.
    pub(crate) fn curve(&self, method: &str, measure: Measure) -> Series {
        let (label, look) = palette::method(method);
        let point = |(bits, rows): (u32, Self)| {
            let alone = || Estimate {
                value: stats::average(&rows.values(measure)),
                low: f64::NAN,
                high: f64::NAN,
            };
            (f64::from(bits), rows.mean(measure).unwrap_or_else(alone))
        };
        Series::estimates(label, look, self.by_size().into_iter().map(point))
    }

    /// One curve for each method.
    pub(crate) fn curves(&self, measure: Measure) -> Vec<Series> {
        self.by(|row| &row.method)
            .iter()
            .map(|(method, rows)| rows.curve(method, measure))
            .collect()
    }

    /// Such as "5 primes a size, on the portable backend".
    pub(crate) fn plan_in_words(&self) -> String {
        let entries = self.by(|row| (&row.method, &row.variant, &row.backend, row.bits));
        let totals = || {
            entries.values().map(|rows| rows.0.iter().map(|row| u64::from(row.primes)).sum::<u64>())
        };
        let (least, most) = (totals().min().unwrap_or(0), totals().max().unwrap_or(0));
        let primes = if least == most {
            count(most)
        } else {
            format!("{} to {}", count(least), count(most))
        };
        match self.by(|row| &row.backend).into_keys().collect::<Vec<_>>()[..] {
            [backend] => format!("{primes} primes a size, on the {backend} backend"),
            _ => format!("{primes} primes a size"),
        }
    }
}
