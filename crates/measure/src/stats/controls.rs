//! Reducing the variance of a mean time with control variates.
//!
//! A search's time is nearly a linear function of how much work it happened to need, and theory
//! says how much it needs on average. So we regress the time on the excess work, and read the line
//! off where the excess is zero. That estimates the same mean as a plain average, but only the
//! scatter about the line is left as error.
//!
//! A slow spell multiplies times, so it would count for more if it met unlucky searches. Each block
//! therefore gives its own speed, as its time over the line's, and the speeds are averaged by the
//! number of rows. A spell that slows two methods alike then cancels from their ratio.

use std::collections::BTreeMap;

use super::blocks::{Kept, jackknife};
use super::estimate::Estimate;
use super::plain::average;

/// The share of the variance that the controls must explain before they are used. A line through
/// times that follow something else would only tilt towards their outliers.
const LEAST_EXPLAINED: f64 = 0.5;

/// After this many, a further fit moves the mean by next to nothing.
const REFITS: u32 = 3;

/// A measurement, with its control variates.
#[derive(Clone, Debug)]
pub struct Observation {
    /// The block that it was measured in.
    pub block: u32,
    /// The measured value, which is positive.
    pub value: f64,
    /// Quantities whose true mean is zero, the most telling first.
    pub excesses: Vec<f64>,
}

/// The mean of the values, adjusted with control variates.
pub fn adjusted_mean(sample: &[Observation]) -> Option<Estimate> {
    let mean = Adjusted::new(sample);
    jackknife(sample.iter().map(|seen| seen.block), |kept| mean.of(kept))
}

/// The ratio of two such means, which were measured in the same blocks.
pub fn adjusted_ratio(above: &[Observation], below: &[Observation]) -> Option<Estimate> {
    let (a, b) = (Adjusted::new(above), Adjusted::new(below));
    jackknife(above.iter().map(|seen| seen.block), |kept| Some(a.of(kept)? / b.of(kept)?))
}

/// A sample, with the number of its controls that are used.
struct Adjusted<'a> {
    sample: &'a [Observation],
    controls: usize,
}

impl<'a> Adjusted<'a> {
    fn new(sample: &'a [Observation]) -> Self {
        // Each control needs a few observations of its own, or the line would only fit noise.
        let offered = sample.iter().map(|seen| seen.excesses.len()).min().unwrap_or(0);
        let controls = offered.min(sample.len().saturating_sub(4) / 3);
        let all: Vec<&Observation> = sample.iter().collect();
        let values: Vec<f64> = sample.iter().map(|seen| seen.value).collect();
        let variance = |controls: usize| Fit::new(&all, &values, controls).variance;
        let explained = 1.0 - variance(controls) / variance(0);
        Self { sample, controls: if explained >= LEAST_EXPLAINED { controls } else { 0 } }
    }

    fn of(&self, kept: Kept) -> Option<f64> {
        let sample: Vec<_> = self.sample.iter().filter(|seen| kept.has(seen.block)).collect();
        if sample.len() <= self.controls {
            return None;
        }
        let values: Vec<f64> = sample.iter().map(|seen| seen.value).collect();
        let mut fit = Fit::new(&sample, &values, self.controls);
        let mut mean = fit.mean;
        // The slow blocks bend the first line, so it is fitted again without their slowness.
        for _ in 0..if self.controls > 0 { REFITS } else { 0 } {
            let Some(slowness) = slowness(&sample, &fit.line) else { break };
            let levelled: Vec<f64> = values.iter().zip(&slowness).map(|(v, s)| v / s).collect();
            fit = Fit::new(&sample, &levelled, self.controls);
            mean = fit.mean * average(&slowness);
        }
        Some(mean)
    }
}

/// For each row, its block's time ÷ the time that the `line` gives that block. `None` if a block is
/// too small or too lucky for that quotient to be steady.
fn slowness(sample: &[&Observation], line: &[f64]) -> Option<Vec<f64>> {
    let mut blocks: BTreeMap<u32, [f64; 3]> = BTreeMap::new();
    for (seen, on_line) in sample.iter().zip(line) {
        let [rows, time, fitted] = blocks.entry(seen.block).or_default();
        *rows += 1.0;
        *time += seen.value;
        *fitted += on_line;
    }
    let of_row = |seen: &&Observation| {
        let [rows, time, fitted] = blocks[&seen.block];
        (rows >= 2.0 && fitted > time / 3.0).then_some(time / fitted)
    };
    sample.iter().map(of_row).collect()
}

/// A least-squares fit of the values to a constant and the controls.
struct Fit {
    /// The constant: the value where every excess is zero.
    mean: f64,
    /// Of the scatter about the line.
    variance: f64,
    /// The line's value for each row.
    line: Vec<f64>,
}

impl Fit {
    fn new(sample: &[&Observation], values: &[f64], controls: usize) -> Self {
        let n = sample.len();
        // Gram and Schmidt's method: an orthonormal basis for the controls, and then the constant.
        let mut basis: Vec<Vec<f64>> = Vec::new();
        // A control that follows from the earlier ones and the constant adds nothing, and is left
        // out.
        let mut known = vec![unit(vec![1.0; n])];
        for control in 0..controls {
            let column: Vec<f64> = sample.iter().map(|seen| seen.excesses[control]).collect();
            let fresh = remainder(column.clone(), &known);
            if dot(&fresh, &fresh) > 1e-12 * dot(&column, &column) {
                known.push(unit(fresh));
                basis.push(unit(remainder(column, &basis)));
            }
        }
        // The constant's coefficient is a sum of the values, weighted by the part of the constant
        // that the controls leave.
        let constant = remainder(vec![1.0; n], &basis);
        let mean = dot(&constant, values) / dot(&constant, &constant);
        let residuals = remainder(values.to_vec(), &known);
        let variance = dot(&residuals, &residuals) / (n as f64 - known.len() as f64);
        let line = values.iter().zip(residuals).map(|(value, residual)| value - residual).collect();
        Self { mean, variance, line }
    }
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

fn unit(vector: Vec<f64>) -> Vec<f64> {
    let length = dot(&vector, &vector).sqrt();
    vector.into_iter().map(|x| x / length).collect()
}

/// The part of `vector` at right angles to an orthonormal `basis`.
fn remainder(mut vector: Vec<f64>, basis: &[Vec<f64>]) -> Vec<f64> {
    for direction in basis {
        let along = dot(&vector, direction);
        vector.iter_mut().zip(direction).for_each(|(x, d)| *x -= along * d);
    }
    vector
}
