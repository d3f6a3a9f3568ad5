//! Means, ratios, shares and quantiles of independent values, such as counts.

use rand::rngs::ChaCha8Rng;
use rand::{Rng, SeedableRng};

use super::estimate::{Estimate, LEAST_SAMPLES};

/// The 97.5th percentile of the normal distribution.
const Z: f64 = 1.959_964;

/// The arithmetic mean, with no interval.
pub fn average(values: &[f64]) -> f64 {
    values.iter().sum::<f64>() / values.len() as f64
}

/// The value below which a `share` of the values lie, by linear interpolation.
pub fn quantile(values: &[f64], share: f64) -> f64 {
    let mut sorted = values.to_vec();
    sorted.sort_by(f64::total_cmp);
    let position = share * sorted.len().saturating_sub(1) as f64;
    let at = |index: f64| sorted.get(index as usize).copied().unwrap_or(f64::NAN);
    at(position.floor()) + position.fract() * (at(position.ceil()) - at(position.floor()))
}

/// The mean of positive values.
pub fn mean(values: &[f64]) -> Option<Estimate> {
    ratio(&values.iter().map(|&value| (value, 1.0)).collect::<Vec<_>>())
}

/// Σa / Σb over pairs (a, b), by the delta method on its logarithm. Variation that a pair shares
/// cancels.
pub fn ratio(pairs: &[(f64, f64)]) -> Option<Estimate> {
    let n = Some(pairs.len()).filter(|&n| n >= LEAST_SAMPLES)?;
    let (a, b) = pairs.iter().fold((0.0, 0.0), |sum, pair| (sum.0 + pair.0, sum.1 + pair.1));
    let squares: f64 = pairs.iter().map(|pair| (pair.0 / a - pair.1 / b).powi(2)).sum();
    let error = (squares * n as f64 / (n as f64 - 1.0)).sqrt();
    Some(Estimate::around((a / b).ln(), error, n - 1)?.map(f64::exp))
}

/// A share in percent, with Wilson's interval.
pub fn proportion(hits: u64, trials: u64) -> Option<Estimate> {
    let (hits, n) = (hits as f64, trials as f64);
    let (centre, margin) = (hits + Z * Z / 2.0, Z * (hits * (n - hits) / n + Z * Z / 4.0).sqrt());
    let low = if hits == 0.0 { 0.0 } else { (centre - margin) / (n + Z * Z) };
    let estimate = Estimate { value: hits / n, low, high: (centre + margin) / (n + Z * Z) };
    (trials >= LEAST_SAMPLES as u64 && hits <= n).then(|| estimate.map(|share| 100.0 * share))
}

/// Where Σa / Σb falls 95 times in 100, if it is taken over only `count` values of each sample.
pub fn ratio_of_few(above: &[f64], below: &[f64], count: usize) -> Option<[f64; 2]> {
    // A fixed seed keeps a report the same for the same data.
    let mut rng = ChaCha8Rng::from_seed([0; 32]);
    let mut sum = |sample: &[f64]| -> f64 {
        (0..count).map(|_| sample[rng.next_u32() as usize % sample.len()]).sum()
    };
    (above.len().min(below.len()) >= count.max(LEAST_SAMPLES)).then(|| {
        let ratios: Vec<f64> = (0..10_000).map(|_| sum(above) / sum(below)).collect();
        [0.025, 0.975].map(|share| quantile(&ratios, share))
    })
}
