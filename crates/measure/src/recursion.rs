//! How a construction chooses the size of the prime q that it builds on. Its expected work and the
//! primes that it can reach both follow from that.

use std::ops::RangeInclusive;

use primelab_generate::{Draws, FactorShare, Method};

/// Below this size Maurer's algorithm uses trial division alone.
pub const BASE_CASE: u32 = 20;
/// The bits that q must leave for R.
const MARGIN: f64 = 20.0;

/// The distribution of q's size, for a prime of k bits.
#[derive(Clone, Copy)]
pub enum Recursion {
    /// ⌊scale·r·k⌋ + extra bits, where r has the density 1/r from ½ up to where q would leave R too
    /// little room.
    Logarithmic {
        /// What r is multiplied by.
        scale: f64,
        /// The bits that are added after rounding down.
        extra: u32,
    },
    /// A share of the bits that is fixed, or uniform in a range.
    Uniform(FactorShare),
    /// ⌈k/2⌉ + 1 bits, as in Shawe-Taylor's algorithm.
    Halving,
}

impl Recursion {
    /// That of the study's Algorithm 2.
    pub const MAURER: Self = Self::Logarithmic { scale: 1.0, extra: 1 };

    /// That of a `method` whose request has this `share`, if it builds on a single q.
    pub fn of(method: Method, share: Option<FactorShare>) -> Option<Self> {
        match (method.draws(), share) {
            (_, Some(share)) => Some(Self::Uniform(share)),
            (Draws::Recursive { scale, extra }, None) => Some(Self::Logarithmic { scale, extra }),
            _ => (method == Method::ShaweTaylor).then_some(Self::Halving),
        }
    }

    /// Below this size a prime is found by trial division.
    pub fn base_case(self) -> u32 {
        if matches!(self, Self::Halving) { 33 } else { BASE_CASE }
    }

    /// Each size that q can have, in rising order, with its probability.
    pub fn sizes(self, bits: u32) -> Vec<(u32, f64)> {
        let k = f64::from(bits);
        let mut sizes = match self {
            Self::Halving => vec![(bits.div_ceil(2) + 1, 1.0)],
            Self::Logarithmic { scale, extra } => {
                let parts = whole_parts(logarithmic_range(scale, bits), f64::ln);
                parts.into_iter().map(|(part, chance)| (part + extra, chance)).collect()
            }
            Self::Uniform(share) => {
                // Every r whose r·k has the same whole part gives the same size.
                let size =
                    |part: u32| FactorShare::size_of_q((f64::from(part) + 0.5) / k, bits, bits);
                let parts = whole_parts(share.ends().map(|r| r * k), |x| x);
                parts.into_iter().map(|(part, chance)| (size(part), chance)).collect()
            }
        };
        // The limits on q can give several parts one size.
        sizes.dedup_by(|next, first| {
            let is_same = next.0 == first.0;
            first.1 += if is_same { next.1 } else { 0.0 };
            is_same
        });
        sizes
    }

    /// The sizes that q can have. They have no gaps.
    pub fn range(self, bits: u32) -> RangeInclusive<u32> {
        let sizes = self.sizes(bits);
        sizes[0].0..=sizes[sizes.len() - 1].0
    }

    /// The mean of the fourth power of q's size, for a size above 40 bits.
    pub fn mean_fourth_power(self, bits: u32) -> f64 {
        let Self::Logarithmic { scale, extra } = self else {
            let term = |(size, chance): (u32, f64)| f64::from(size).powi(4) * chance;
            return self.sizes(bits).into_iter().map(term).sum();
        };
        // This is asked for at every level of every row, and the sum would take a logarithm for
        // each term.
        let [low, high] = logarithmic_range(scale, bits);
        let moment = |p: i32| (high.powi(p) - low.powi(p)) / f64::from(p) / (high / low).ln();
        // Rounding down takes half a bit off on average.
        let shift = f64::from(extra) - 0.5;
        moment(4) + 4.0 * shift * moment(3) + 6.0 * (shift * shift + 1.0 / 12.0) * moment(2)
    }

    /// Each size above the base case that a search for `bits` can visit, with the chance that it
    /// does and the mean size of the q there.
    pub fn levels(self, bits: u32) -> Vec<(u32, f64, f64)> {
        let mut chances = vec![0.0; bits as usize + 2];
        chances[bits as usize] = 1.0;
        let level = |k: u32| {
            let (visit, mut mean_size) = (chances[k as usize], 0.0);
            for (size, chance) in self.sizes(k) {
                chances[size as usize] += visit * chance;
                mean_size += f64::from(size) * chance;
            }
            (k, visit, mean_size)
        };
        (self.base_case()..=bits).rev().map(level).collect()
    }

    /// The mean cost of all the levels over that of the top one, if the cost of a level is this
    /// `power` of its size.
    pub fn overhead(self, bits: u32, power: f64) -> f64 {
        self.totals(bits, |k| (f64::from(k) / f64::from(bits)).powf(power))[bits as usize]
    }

    /// For each size up to `last`, the mean sum of `cost` over all the levels of a search. `cost`
    /// gets a level's size.
    pub fn totals(self, last: u32, cost: impl Fn(u32) -> f64) -> Vec<f64> {
        let mut totals: Vec<f64> = (0..self.base_case()).map(&cost).collect();
        for bits in self.base_case()..=last {
            let below = |(size, chance): (u32, f64)| chance * totals[size as usize];
            totals.push(cost(bits) + self.sizes(bits).into_iter().map(below).sum::<f64>());
        }
        totals
    }
}

/// The least and the greatest value of scale·r·k.
fn logarithmic_range(scale: f64, bits: u32) -> [f64; 2] {
    let k = f64::from(bits);
    [scale * k / 2.0, scale * (k - MARGIN).max(k / 2.0)]
}

/// The values of ⌊x⌋ with their probabilities, for an x from `low` to `high` whose `scale` is
/// uniform.
fn whole_parts([low, high]: [f64; 2], scale: fn(f64) -> f64) -> Vec<(u32, f64)> {
    if high <= low {
        return vec![(low as u32, 1.0)];
    }
    let chance =
        |j: f64| (scale((j + 1.0).min(high)) - scale(j.max(low))) / (scale(high) - scale(low));
    let parts = (low as u32..=high as u32).map(|j| (j, chance(f64::from(j))));
    // An end that is a whole number but for rounding gives a part that no draw has.
    parts.filter(|part| part.1 > 1e-12 || high - low < 1e-9).collect()
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeMap;

    use primelab_generate::{Generator, Seed};

    use super::*;

    #[test]
    fn the_closed_form_matches_the_sum() {
        for method in [Method::Maurer, Method::MaurerCubeRoot] {
            let law = Recursion::of(method, None).unwrap();
            let sum: f64 =
                law.sizes(200).iter().map(|&(size, p)| f64::from(size).powi(4) * p).sum();
            assert!((law.mean_fourth_power(200) / sum - 1.0).abs() < 1e-3);
        }
    }

    #[test]
    fn the_generators_draw_the_sizes_that_are_expected_of_them() {
        const DRAWS: u64 = 1500;
        let own = [Method::Maurer, Method::MaurerCubeRoot, Method::ShaweTaylor].map(|m| (m, None));
        let shares = ["1/3", "0.7", "1/3-1/2", "0.4-0.95"];
        let set = shares.map(|share| (Method::Maurer, Some(share.parse().unwrap())));
        for (method, share) in own.into_iter().chain(set) {
            for bits in [40, 61] {
                let mut request = Generator::bits(bits).method(method).trace(true);
                if let Some(share) = share {
                    request = request.factor_share(share);
                }
                let (generator, mut counts) = (request.build().unwrap(), BTreeMap::new());
                for index in 0..DRAWS {
                    let top = generator.generate(&Seed::from(5), index).unwrap().levels.pop();
                    *counts.entry(top.unwrap().witnesses[0].0.bits() as u32).or_insert(0.0) += 1.0;
                }
                let sizes = Recursion::of(method, share).unwrap().sizes(bits);
                assert!(counts.keys().eq(sizes.iter().map(|size| &size.0)), "{method} {share:?}");
                for (size, chance) in sizes {
                    let expected = chance * DRAWS as f64;
                    assert!((counts[&size] - expected).abs() < 4.0 * expected.sqrt(), "{share:?}");
                }
            }
        }
    }
}
