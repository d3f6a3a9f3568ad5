//! How much work a search needs on average, from number theory alone. Nothing here is measured.

use std::f64::consts::LN_2;
use std::sync::LazyLock;

use primelab_arith::{MAX_TRIAL_BOUND, primes};

/// Below this size Maurer's algorithm uses trial division alone.
pub const BASE_CASE: u32 = 20;
/// The bits that q must leave for R.
const MARGIN: f64 = 20.0;

/// The mean work of the search for one prime of one size.
#[derive(Clone, Copy)]
pub struct Counts {
    /// The numbers that are drawn.
    pub candidates: f64,
    /// Those that trial division lets through.
    pub survivors: f64,
    /// The remainders that are taken.
    pub divisions: f64,
}

/// For each odd prime p: the chance that a candidate gets past p, and the mean number of divisions
/// that it has had by then.
static SIEVING: LazyLock<Vec<(u32, f64, f64)>> = LazyLock::new(|| {
    let (mut alive, mut divisions) = (1.0, 0.0);
    let step = |p: u32| {
        divisions += alive;
        alive *= 1.0 - 1.0 / f64::from(p);
        (p, alive, divisions)
    };
    primes().skip(1).take_while(|&p| p <= MAX_TRIAL_BOUND).map(step).collect()
});

impl Counts {
    /// One odd number in ln(n)/2 is prime, and ln n averages k·ln 2 + ln 2 − 1 over the numbers of
    /// k bits. By Wald's identity, each other count is that many candidates times its mean for one.
    pub fn new(bits: u32, trial_bound: u32) -> Self {
        let candidates = (f64::from(bits) * LN_2 + LN_2 - 1.0) / 2.0;
        let tried = &SIEVING[..SIEVING.partition_point(|entry| entry.0 <= trial_bound)];
        let (_, alive, divisions) = tried.last().copied().unwrap_or((2, 1.0, 0.0));
        Self { candidates, survivors: candidates * alive, divisions: candidates * divisions }
    }

    /// The same if trial division goes on after the first divisor.
    pub fn without_exit(bits: u32, trial_bound: u32) -> Self {
        let counts = Self::new(bits, trial_bound);
        let divisors = SIEVING.partition_point(|entry| entry.0 <= trial_bound);
        Self { divisions: counts.candidates * divisors as f64, ..counts }
    }
}

/// How a recursion draws the size of its q: ⌊scale·r·k⌋ + extra bits, where r has the density 1/r
/// from ½ up to where q would leave R too little room.
#[derive(Clone, Copy)]
pub struct Recursion {
    /// What r is multiplied by.
    pub scale: f64,
    /// The bits that are added after rounding down.
    pub extra: u32,
}

impl Recursion {
    /// That of the study's Algorithm 2.
    pub const MAURER: Self = Self { scale: 1.0, extra: 1 };

    /// The least and the greatest value of scale·r·k.
    fn range(self, bits: u32) -> (f64, f64) {
        let k = f64::from(bits);
        (self.scale * k / 2.0, self.scale * (k - MARGIN).max(k / 2.0))
    }

    /// Each size that q can have, with its probability.
    fn sizes(self, bits: u32) -> Vec<(u32, f64)> {
        let (low, high) = self.range(bits);
        if high <= low {
            return vec![(low as u32 + self.extra, 1.0)];
        }
        let chance = |j: f64| ((j + 1.0).min(high) / j.max(low)).ln() / (high / low).ln();
        (low as u32..=high as u32).map(|j| (j + self.extra, chance(f64::from(j)))).collect()
    }

    /// The mean of the fourth power of q's size, for a size above 40 bits.
    pub fn mean_fourth_power(self, bits: u32) -> f64 {
        let (low, high) = self.range(bits);
        let moment = |p: i32| (high.powi(p) - low.powi(p)) / f64::from(p) / (high / low).ln();
        // Rounding down takes half a bit off on average.
        let shift = f64::from(self.extra) - 0.5;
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
        (BASE_CASE..=bits).rev().map(level).collect()
    }

    /// For each size up to `last`, the mean sum of `cost` over all the levels of a search. `cost`
    /// gets a level's size.
    pub fn totals(self, last: u32, cost: impl Fn(u32) -> f64) -> Vec<f64> {
        let mut totals: Vec<f64> = (0..BASE_CASE).map(&cost).collect();
        for bits in BASE_CASE..=last {
            let sizes = self.sizes(bits);

            // The last size may be one that rounding gave no chance, and may be this very one.
            let below =
                |&(size, chance): &(u32, f64)| chance * totals.get(size as usize).unwrap_or(&0.0);
            totals.push(cost(bits) + sizes.iter().map(below).sum::<f64>());
        }
        totals
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sieving_by_3_5_and_7() {
        let counts = Counts::new(1000, 10);
        assert!((counts.survivors / counts.candidates - 48.0 / 105.0).abs() < 1e-12);
        assert!(
            (counts.divisions / counts.candidates - (1.0 + 2.0 / 3.0 + 8.0 / 15.0)).abs() < 1e-12
        );
    }

    /// There are 98,182,656 primes of 32 bits, among 2^30 odd numbers.
    #[test]
    fn the_density_matches_a_published_count() {
        assert!((Counts::new(32, 0).candidates * 98_182_656.0 / 2f64.powi(30) - 1.0).abs() < 2e-4);
    }

    #[test]
    fn the_closed_form_matches_the_sum() {
        for law in [Recursion::MAURER, Recursion { scale: 2.0 / 3.0, extra: 2 }] {
            let sum: f64 =
                law.sizes(200).iter().map(|&(size, p)| f64::from(size).powi(4) * p).sum();
            assert!((law.mean_fourth_power(200) / sum - 1.0).abs() < 1e-3);
        }
    }
}
