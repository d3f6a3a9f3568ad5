//! Estimates with 95% intervals. A function returns `None` when its data cannot support one.

use rand::rngs::ChaCha8Rng;
use rand::{Rng, SeedableRng};
use statrs::distribution::{ContinuousCDF, StudentsT};

/// With fewer samples than this, an interval for such skewed data would mislead.
const LEAST_SAMPLES: usize = 5;
/// The 97.5th percentile of the normal distribution.
const Z: f64 = 1.959_964;

/// A value with its 95% confidence interval.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Estimate {
    pub(crate) value: f64,
    pub(crate) low: f64,
    pub(crate) high: f64,
}

impl Estimate {
    /// Student's interval around `value`.
    fn around(value: f64, standard_error: f64, freedom: usize) -> Option<Self> {
        let margin =
            StudentsT::new(0.0, 1.0, freedom as f64).ok()?.inverse_cdf(0.975) * standard_error;
        (value + margin).is_finite().then_some(Self {
            value,
            low: value - margin,
            high: value + margin,
        })
    }

    /// A count or a computed value, which has no sampling error.
    pub(crate) fn exact(value: f64) -> Option<Self> {
        value.is_finite().then_some(Self { value, low: value, high: value })
    }

    /// Applies a rising function.
    pub(crate) fn map(self, f: impl Fn(f64) -> f64) -> Self {
        Self { value: f(self.value), low: f(self.low), high: f(self.high) }
    }
}

pub(crate) fn average(values: &[f64]) -> f64 {
    values.iter().sum::<f64>() / values.len() as f64
}

/// The value below which a `share` of the values lie, by linear interpolation.
pub(crate) fn quantile(values: &[f64], share: f64) -> f64 {
    let mut sorted = values.to_vec();
    sorted.sort_by(f64::total_cmp);
    let position = share * sorted.len().saturating_sub(1) as f64;
    let at = |index: f64| sorted.get(index as usize).copied().unwrap_or(f64::NAN);
    at(position.floor()) + position.fract() * (at(position.ceil()) - at(position.floor()))
}

/// The mean of positive values.
pub(crate) fn mean(values: &[f64]) -> Option<Estimate> {
    ratio(&values.iter().map(|&value| (value, 1.0)).collect::<Vec<_>>())
}

/// Σa / Σb over pairs (a, b), by the delta method on its logarithm. Luck that a pair shares cancels.
pub(crate) fn ratio(pairs: &[(f64, f64)]) -> Option<Estimate> {
    let n = Some(pairs.len()).filter(|&n| n >= LEAST_SAMPLES)?;
    let (a, b) = pairs.iter().fold((0.0, 0.0), |sum, pair| (sum.0 + pair.0, sum.1 + pair.1));
    let squares: f64 = pairs.iter().map(|pair| (pair.0 / a - pair.1 / b).powi(2)).sum();
    let error = (squares * n as f64 / (n as f64 - 1.0)).sqrt();
    Some(Estimate::around((a / b).ln(), error, n - 1)?.map(f64::exp))
}

/// A share in percent, with Wilson's interval.
pub(crate) fn proportion(hits: u64, trials: u64) -> Option<Estimate> {
    let (hits, n) = (hits as f64, trials as f64);
    let (centre, margin) = (hits + Z * Z / 2.0, Z * (hits * (n - hits) / n + Z * Z / 4.0).sqrt());
    let low = if hits == 0.0 { 0.0 } else { (centre - margin) / (n + Z * Z) };
    let estimate = Estimate { value: hits / n, low, high: (centre + margin) / (n + Z * Z) };
    (trials >= LEAST_SAMPLES as u64 && hits <= n).then(|| estimate.map(|share| 100.0 * share))
}

/// The exponent of y ∝ x^e through three or more estimates, each weighted by its precision. If they
/// stray from the line by more than their own errors allow, the interval is widened to match.
pub(crate) fn power_law(points: &[(f64, Estimate)]) -> Option<Estimate> {
    let logs = || {
        points
            .iter()
            .map(|(x, y)| (x.ln(), y.value.ln(), (2.0 * Z / (y.high / y.low).ln()).powi(2)))
    };
    let sum =
        |f: &dyn Fn(f64, f64) -> f64| logs().map(|(x, y, weight)| weight * f(x, y)).sum::<f64>();
    let (mean_x, mean_y) = (sum(&|x, _| x) / sum(&|_, _| 1.0), sum(&|_, y| y) / sum(&|_, _| 1.0));
    let spread = sum(&|x, _| (x - mean_x).powi(2));
    let value = sum(&|x, y| (x - mean_x) * y) / spread;
    let misfit =
        sum(&|x, y| (y - mean_y - value * (x - mean_x)).powi(2)) / (points.len() as f64 - 2.0);
    let by_scatter =
        Estimate::around(value, (misfit / spread).sqrt(), points.len().saturating_sub(2))?;
    let margin = if misfit > 1.0 { by_scatter.high - value } else { Z / spread.sqrt() };
    (points.len() >= 3 && (value + margin).is_finite()).then_some(Estimate {
        value,
        low: value - margin,
        high: value + margin,
    })
}

/// A smooth curve through the local *mean* of positive points: a Gaussian-weighted line in log-log
/// space, rescaled by its mean residual. A plain fit of logarithms would run below the mean.
pub(crate) fn trend(points: &[(f64, f64)]) -> Vec<(f64, f64)> {
    let logs: Vec<(f64, f64)> = points.iter().map(|&(x, y)| (x.ln(), y.ln())).collect();
    let (Some(&(first, _)), Some(&(last, _))) = (logs.first(), logs.last()) else {
        return Vec::new();
    };
    let bandwidth = ((last - first) / 20.0).max((last - first) / logs.len() as f64);
    let at = |centre: f64| {
        let weighted = |f: &dyn Fn(f64, f64) -> f64| -> f64 {
            let weight = |x: f64| (-0.5 * ((x - centre) / bandwidth).powi(2)).exp();
            logs.iter().map(|&(x, y)| weight(x) * f(x, y)).sum()
        };
        let total = weighted(&|_, _| 1.0);
        let mean_x = weighted(&|x, _| x) / total;
        let slope = weighted(&|x, y| (x - mean_x) * y) / weighted(&|x, _| (x - mean_x).powi(2));
        (centre.exp(), weighted(&|x, y| (y - slope * (x - centre)).exp()) / total)
    };
    let curve = (0..=100).map(|i| at(first + (last - first) * f64::from(i) / 100.0));
    curve.filter(|point| point.1.is_finite()).collect()
}

/// Where a quantity turns from negative to positive, given repeated measurements of it at rising x.
///
/// The curve joins the medians. The crossing is the upward one with the least weight on the wrong
/// side of it, and the interval comes from 400 resamplings of the measurements.
pub(crate) fn crossing(samples: &[(f64, Vec<f64>)]) -> Option<Estimate> {
    let locate = |pick: &mut dyn FnMut(&[f64]) -> f64| {
        let curve: Vec<(f64, f64)> = samples.iter().map(|(x, values)| (*x, pick(values))).collect();
        let score = |split: usize| curve[..split].iter().map(|point| point.1).sum::<f64>();
        let split = (0..=curve.len()).min_by(|&a, &b| score(a).total_cmp(&score(b)))?;
        let (&(x0, y0), &(x1, y1)) = (curve.get(split.checked_sub(1)?)?, curve.get(split)?);
        Some(x0 + (x1 - x0) * y0 / (y0 - y1))
    };
    let value = locate(&mut |values| quantile(values, 0.5))?;
    let mut rng = ChaCha8Rng::from_seed([0; 32]);
    let mut resample = |values: &[f64]| {
        let drawn: Vec<f64> =
            values.iter().map(|_| values[rng.next_u32() as usize % values.len()]).collect();
        quantile(&drawn, 0.5)
    };
    let repeats: Vec<f64> = (0..400).filter_map(|_| locate(&mut resample)).collect();
    let enough =
        repeats.len() >= 380 && samples.iter().all(|sample| sample.1.len() >= LEAST_SAMPLES);
    enough.then(|| Estimate {
        value,
        low: quantile(&repeats, 0.025),
        high: quantile(&repeats, 0.975),
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_ratio_interval_covers_the_truth_19_times_in_20() {
        let mut rng = ChaCha8Rng::seed_from_u64(1);
        let mut exponential = || -((f64::from(rng.next_u32()) + 0.5) / 2f64.powi(32)).ln();
        let covered = (0..2000).filter(|_| {
            let pairs: Vec<_> = (0..200).map(|_| (1.25 * exponential(), exponential())).collect();
            let estimate = ratio(&pairs).unwrap();
            (estimate.low..estimate.high).contains(&1.25)
        });
        assert!((1860..1940).contains(&covered.count()));
    }

    /// The worked example in Newcombe, "Two-sided Confidence Intervals for the Single Proportion".
    #[test]
    fn wilson_interval() {
        let share = proportion(81, 263).unwrap();
        assert!((share.low - 25.53).abs() < 0.01 && (share.high - 36.62).abs() < 0.01);
    }

    #[test]
    fn a_power_law_gives_back_its_exponent() {
        let point =
            |x: f64| (x, Estimate { value: 1.0, low: 0.9, high: 1.1 }.map(|y| y * x.powf(3.5)));
        let fit = power_law(&[2.0, 4.0, 16.0].map(point)).unwrap();
        assert!((fit.value - 3.5).abs() < 1e-9 && fit.low < 3.49);
    }

    #[test]
    fn one_value_gives_no_interval() {
        assert_eq!((mean(&[]), mean(&[3.0])), (None, None));
    }

    #[test]
    fn the_trend_of_a_power_law_is_that_law() {
        let points: Vec<_> = (5..200).map(f64::from).map(|x| (x, 3.0 * x.powi(4))).collect();
        let curve = trend(&points);
        assert!(curve.len() > 50 && curve.iter().all(|(x, y)| (y / x.powi(4) - 3.0).abs() < 1e-6));
    }

    #[test]
    fn a_crossing_is_interpolated_and_ignores_a_blip() {
        let line = |x: f64| (x, vec![if x == 8.0 { 0.5 } else { x - 18.25 }; 5]);
        let samples: Vec<_> = (5..25).map(f64::from).map(line).collect();
        assert_eq!(crossing(&samples).unwrap().value, 18.25);
        assert_eq!(crossing(&samples[..10]), None);
    }
}
