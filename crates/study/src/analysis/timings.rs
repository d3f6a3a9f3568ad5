//! Selecting rows from a timing CSV. `means` summarises a selection, and `plots` draws it.

use std::collections::BTreeMap;

use primelab_generate::MAX_BITS;

use crate::data::table::group;
use crate::data::timing::Timing;

/// Some rows of a timing CSV.
#[derive(Clone)]
pub(crate) struct Timings<'a>(pub(crate) Vec<&'a Timing>);

/// A quantity per prime.
pub(crate) type Measure = fn(&Timing) -> f64;

pub(crate) const MILLISECONDS: Measure = |row| row.nanoseconds as f64 / 1e6 / f64::from(row.primes);

/// A key that sorts backends and JVMs as the report lists them.
pub(crate) fn backend_order(name: &str) -> (usize, &str) {
    let known = ["num-bigint", "gmp", "portable", "java", "java-no-intrinsics", "java-client"];
    (known.iter().position(|&other| other == name).unwrap_or(known.len()), name)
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
}
