//! What the figures of timings share: their axes, their curves and their subtitles.

use primelab_measure::figure::{Axis, Series, palette};
use primelab_measure::numbers::count;

use super::timings::Timings;

/// Ticks for a logarithmic axis of ratios, which lie thickest between 1 and 2.
pub(crate) const RATIO_TICKS: &[f64] =
    &[0.5, 0.7, 1.0, 1.2, 1.5, 2.0, 3.0, 4.0, 5.0, 7.0, 10.0, 20.0];

pub(crate) fn size_axis() -> Axis {
    Axis::log2("Size of the prime (bits)")
}

pub(crate) fn time_axis() -> Axis {
    Axis::log("Time per prime (ms)")
}

impl Timings<'_> {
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_generator_and_every_test_has_a_colour() {
        let generators = primelab_generate::Method::ALL.iter().map(|method| method.name());
        let tests = primelab_primality::Method::ALL.iter().map(|method| method.name());
        for name in generators.chain(tests) {
            let (_, look) = palette::method(name);
            assert!(look != palette::NEUTRAL, "add {name} to METHODS in measure's palette.rs");
        }
    }
}
