//! The expected time of a search for a proven safe prime, from the prices of its parts. A real
//! search of a large size takes too long, and varies too much, to be averaged.

use std::f64::consts::LN_2;
use std::hint::black_box;
use std::time::Instant;

use num_bigint::BigUint;
use primelab_arith::{Backend, Target};
use primelab_generate::safe_prime_window;

use crate::inputs::{odd_numbers, prime};

/// The constant of Hardy and Littlewood for twin primes, which is also that for safe primes.
pub(crate) const TWIN_PRIME_CONSTANT: f64 = 0.660_161_815_8;

/// The search of `primelab group generate` at one size.
pub struct SafeSearch {
    backend: Backend,
    bits: u32,
    start: BigUint,
    step: BigUint,
    /// Seconds for a test in a full batch, and for one on scalar arithmetic.
    prices: [f64; 2],
}

fn seconds<T>(work: impl FnOnce() -> T) -> (T, f64) {
    let start = Instant::now();
    (black_box(work()), start.elapsed().as_secs_f64())
}

impl SafeSearch {
    /// Times its tests.
    pub fn new(backend: Backend, bits: u32) -> Self {
        let numbers = odd_numbers(bits, 8, 1);
        let price = |backend: Backend| {
            let mut times: Vec<f64> =
                (0..5).map(|_| seconds(|| backend.screen(&numbers)).1).collect();
            times.sort_by(f64::total_cmp);
            times[2] / 8.0
        };
        let step = prime(bits / 3 + 1, 0) * 24u32;
        let start = &numbers[0] / &step * &step - 1u32;
        Self { backend, bits, start, step, prices: [price(backend), price(Backend::portable())] }
    }

    /// Times one window of its sieve with this bound, and gives the expected seconds of the whole.
    pub fn expected_seconds(&self, bound: u32) -> f64 {
        let len = safe_prime_window(self.bits, &self.step);
        let sieve = || {
            self.backend.sieve_deeply(&self.start, &self.step, len, bound, Target::SafePrime, None)
        };
        let (survivors, sieving) = seconds(|| sieve().map_or(0, |sieved| sieved.0.len()));
        assert!(survivors > 0, "the sieve left nothing");
        // Among numbers that are 11 mod 12, one in this many is a safe prime.
        let terms = (f64::from(self.bits - 1) * LN_2).powi(2) / (12.0 * TWIN_PRIME_CONSTANT);
        let windows = 1.0 / (1.0 - (-f64::from(len) / terms).exp());
        let tests = terms * survivors as f64 / f64::from(len);
        // Each p that is prime has its half tested, and there are about √tests of those. Two more
        // exponentiations prove the winner.
        windows * sieving + tests * self.prices[0] + (tests.sqrt() + 2.0) * self.prices[1]
    }
}
