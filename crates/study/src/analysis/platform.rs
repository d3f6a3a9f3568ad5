//! The central ratio on one platform, which is a backend or a JVM, beside what the prices predict.

use std::ops::RangeInclusive;

use primelab_measure::recursion::Recursion;
use primelab_measure::stats::{Estimate, Kept};
use serde::{Deserialize, Serialize};

use super::prices::{Division, Operation, PriceRows, Workload};
use super::timings::Timings;
use crate::data::timing::{NO_EXIT, Timing};

/// A measured ratio over the model's, where the model counts as explaining it.
pub(crate) const NEAR_CURVE: RangeInclusive<f64> = 0.9..=1.1;

#[derive(Serialize, Deserialize)]
pub(crate) struct Platform {
    pub(crate) name: String,
    /// Maurer's time over Miller-Rabin's, adjusted with control variates.
    pub(crate) ratio: Option<Estimate>,
    /// The same, not adjusted.
    pub(crate) plain_ratio: Option<Estimate>,
    /// How many primes each method made.
    pub(crate) primes: usize,
    /// The same where trial division goes on after the first divisor.
    pub(crate) ratio_without_exit: Option<Estimate>,
    pub(crate) model: Option<Model>,
}

/// What follows from the prices alone. No search was timed for it.
#[derive(Serialize, Deserialize)]
pub(crate) struct Model {
    pub(crate) exponentiation_microseconds: Estimate,
    pub(crate) division_nanoseconds: Estimate,
    /// A division's price, in millionths of an exponentiation.
    pub(crate) price: Estimate,
    /// With the study's cutoffs.
    pub(crate) predicted_ratio: Estimate,
    pub(crate) predicted_without_exit: Estimate,
    /// With both cutoffs at 1/x.
    pub(crate) predicted_at_best: Estimate,
    /// The same against one round.
    pub(crate) predicted_against_one_round: f64,
    /// The power of the size that the cost of one level follows.
    pub(crate) exponent: f64,
    pub(crate) curve: Curve,
    pub(crate) best_curve: BestCurve,
}

/// The ratio with both cutoffs at 1/x, if a division cost each of [`PRICES`](Self::PRICES).
#[derive(Clone, Copy, Serialize, Deserialize)]
pub(crate) struct BestCurve([f64; 9]);

impl BestCurve {
    /// In millionths of an exponentiation.
    const PRICES: [f64; 9] = [0.25, 1.0, 4.0, 16.0, 64.0, 256.0, 1024.0, 4096.0, 16_384.0];

    /// The mean of some curves, if there are any.
    pub(crate) fn mean(curves: &[Self]) -> Option<Self> {
        let mean =
            |i: usize| curves.iter().map(|curve| curve.0[i]).sum::<f64>() / curves.len() as f64;
        (!curves.is_empty()).then(|| Self(std::array::from_fn(mean)))
    }

    /// The ratio if a division costs `price` millionths of an exponentiation.
    pub(crate) fn ratio(self, price: f64) -> f64 {
        let last = self.0.len() - 1;
        let position = (price / Self::PRICES[0]).log(4.0).clamp(0.0, last as f64);
        let below = (position as usize).min(last - 1);
        self.0[below] + (position - below as f64) * (self.0[below + 1] - self.0[below])
    }
}

/// The work of both searches, as exponentiations and divisions of the full size. Work on a smaller
/// number counts by its price.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub(crate) struct Curve {
    pub(crate) maurer: [f64; 2],
    pub(crate) miller_rabin: [f64; 2],
}

impl Curve {
    /// The mean of some curves, if there are any.
    pub(crate) fn mean(curves: &[Self]) -> Option<Self> {
        let mean = |work: fn(&Self) -> [f64; 2]| {
            [0, 1].map(|i| {
                curves.iter().map(|curve| work(curve)[i]).sum::<f64>() / curves.len() as f64
            })
        };
        (!curves.is_empty())
            .then(|| Self { maurer: mean(|c| c.maurer), miller_rabin: mean(|c| c.miller_rabin) })
    }

    /// The ratio if a division costs `price` millionths of an exponentiation.
    pub(crate) fn ratio(self, price: f64) -> f64 {
        let time = |[powers, divisions]: [f64; 2]| powers + divisions * price / 1e6;
        time(self.maurer) / time(self.miller_rabin)
    }

    /// The price that gives `ratio`, if one does.
    pub(crate) fn price(self, ratio: f64) -> Option<f64> {
        let excess = |i: usize| self.maurer[i] - ratio * self.miller_rabin[i];
        Some(-1e6 * excess(0) / excess(1)).filter(|&price| price > 0.0)
    }
}

impl Platform {
    /// Each platform on which `searches` has this `variant` of both methods at `bits`. `prices` may
    /// be the same rows.
    pub(crate) fn all(
        searches: &[Timing],
        variant: &str,
        prices: &[Timing],
        bits: u32,
    ) -> Vec<Self> {
        let rows = Timings::all(searches).filter(|row| row.bits == bits);
        let platform = |(name, _): (&str, Timings)| {
            let sides = |variant: &str| {
                ["maurer", "miller-rabin-trial"]
                    .map(|method| rows.backend(name).contender([method, variant]))
            };
            let ([proved, probable], without_exit) = (sides(variant), sides(NO_EXIT));
            Self {
                name: name.into(),
                ratio: proved.time_over(&probable),
                plain_ratio: proved.plain_time_over(&probable),
                primes: proved.0.len(),
                ratio_without_exit: without_exit[0].time_over(&without_exit[1]),
                model: Model::new(&PriceRows::new(prices, name), bits),
            }
        };
        rows.method("maurer").variant(variant).by_backend().into_iter().map(platform).collect()
    }
}

impl Model {
    fn new(rows: &PriceRows, bits: u32) -> Option<Self> {
        let (power, division) = (Operation::Exponentiation, Operation::DeepDivision);
        let price = rows.estimate(|p| 1e6 / p.rule(bits))?;
        let prices = rows.prices(Kept::ALL);
        let levels = Recursion::MAURER.levels(bits);
        let both = |how: Division| {
            [Workload::maurer_on(&levels, bits, how), Workload::miller_rabin(bits, how)]
        };
        let predicted = |how: Division| {
            let [maurer, miller_rabin] = both(how);
            rows.estimate(|p| p.cost(&maurer).total() / p.cost(&miller_rabin).total())
        };
        let curve = |how: Division| {
            let [maurer, miller_rabin] = both(how).map(|work| {
                let cost = prices.cost(&work);
                [cost.rest / prices.at(power, bits), cost.divisions / prices.at(division, bits)]
            });
            Curve { maurer, miller_rabin }
        };
        let best = |price: f64| Division::up_to(1e6 / price);
        Some(Self {
            exponentiation_microseconds: rows.estimate(|p| 1e3 * p.at(power, bits))?,
            division_nanoseconds: rows.estimate(|p| 1e6 * p.at(division, bits))?,
            price,
            predicted_ratio: predicted(Division::STUDY)?,
            predicted_without_exit: predicted(Division { cutoff: None, early_exit: false })?,
            predicted_at_best: predicted(best(price.value))?,
            predicted_against_one_round: prices.tuned_ratio(&levels, bits, 1),
            exponent: prices.exponent(bits),
            curve: curve(Division::STUDY),
            best_curve: BestCurve(BestCurve::PRICES.map(|price| curve(best(price)).ratio(price))),
        })
    }
}

/// A platform that has both a measured ratio and prices.
#[derive(Clone, Copy)]
pub(crate) struct Point<'a> {
    pub(crate) platform: &'a str,
    pub(crate) ratio: Estimate,
    pub(crate) model: &'a Model,
}

pub(crate) fn points(platforms: &[Platform]) -> Vec<Point<'_>> {
    let mut points = Vec::new();
    for platform in platforms {
        if let (Some(ratio), Some(model)) = (platform.ratio, &platform.model) {
            points.push(Point { platform: &platform.name, ratio, model });
        }
    }
    points
}

/// The one pair of curves for all these points. Platforms differ a little in how much cheaper their
/// work on a smaller number is, and the curves take the mean of that.
pub(crate) fn curves(points: &[Point]) -> Option<(Curve, BestCurve)> {
    let study: Vec<_> = points.iter().map(|point| point.model.curve).collect();
    let best: Vec<_> = points.iter().map(|point| point.model.best_curve).collect();
    Curve::mean(&study).zip(BestCurve::mean(&best))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::experiments::parts::made_up::{prices, searches};

    fn platform(price_rows: &[Timing]) -> Platform {
        let rows = [("miller-rabin-trial", 40.0), ("maurer", 50.0)]
            .map(|(method, time)| searches([method, "plain", "gmp"], 1024, time));
        Platform::all(&rows.concat(), "plain", price_rows, 1024).remove(0)
    }

    /// A separate simulation of the two searches' counts, weighted by bits × words², gave 64.2 and
    /// 53.6.
    #[test]
    fn the_curve_counts_full_size_exponentiations() {
        let platform = platform(&prices("gmp", 20.0));
        assert!((platform.ratio.unwrap().value - 1.25).abs() < 1e-6);
        let Model { price, predicted_ratio, curve, .. } = platform.model.unwrap();
        assert!((curve.miller_rabin[0] - 64.2).abs() < 0.3 && (curve.maurer[0] - 53.6).abs() < 0.5);
        assert!((price.value - 20.0).abs() < 1e-3);
        assert!((curve.ratio(price.value) - predicted_ratio.value).abs() < 1e-9);
        assert!((curve.ratio(curve.price(1.25).unwrap()) - 1.25).abs() < 1e-9);
        assert_eq!(curve.price(0.5), None);
    }

    /// A separate sum over the same counts, in Python, gave these ratios.
    #[test]
    fn with_the_best_cutoffs_the_price_hardly_matters() {
        let model = platform(&prices("gmp", 20.0)).model.unwrap();
        assert!((model.predicted_at_best.value - 1.4214).abs() < 0.005);
        for (price, ratio) in [(20.0, 1.4214), (400.0, 1.4786)] {
            assert!((model.best_curve.ratio(price) - ratio).abs() < 0.005, "{price}");
        }
    }

    #[test]
    fn a_slow_spell_in_the_prices_widens_the_prediction() {
        let mut rows = prices("gmp", 100.0);
        let margin =
            |rows: &[Timing]| platform(rows).model.unwrap().predicted_ratio.margin_percent();
        assert!(margin(&rows) < 1e-6);
        let slowed = |row: &&mut Timing| row.variant == "exponentiation" && row.block() < 3;
        rows.iter_mut().filter(slowed).for_each(|row| row.nanoseconds += row.nanoseconds / 2);
        assert!(margin(&rows) > 5.0);
    }
}
