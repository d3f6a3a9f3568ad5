//! How much work a search needs on average, from number theory alone. Nothing here is measured.

use std::f64::consts::LN_2;
use std::sync::LazyLock;

use primelab_arith::{MAX_TRIAL_BOUND, primes};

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
}
