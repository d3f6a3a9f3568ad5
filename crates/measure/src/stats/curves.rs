//! Statistics of a quantity that changes with the size.

use super::estimate::Estimate;

/// The exponent e of the law y ∝ x^e that joins two independent estimates.
pub fn slope((x0, y0): (f64, Estimate), (x1, y1): (f64, Estimate)) -> Estimate {
    y1.over(y0).map(|ratio| ratio.ln() / (x1 / x0).ln())
}

/// Where the logarithm of a ratio of times turns from negative to positive, given points at rising
/// x. Of the upward crossings it is the one with the least weight on the wrong side of it.
pub fn crossing(points: &[(f64, f64)]) -> Option<f64> {
    // A pause of the machine can throw one point far off, so no point weighs more than this.
    const HEAVIEST: f64 = 0.4;
    let score = |split: usize| -> f64 {
        points[..split].iter().map(|point| point.1.clamp(-HEAVIEST, HEAVIEST)).sum()
    };
    let after = (0..=points.len()).min_by(|&a, &b| score(a).total_cmp(&score(b)))?;
    let ((x0, y0), (x1, y1)) = (points[after.checked_sub(1)?], *points.get(after)?);
    Some(x0 + (x1 - x0) * y0 / (y0 - y1))
}
