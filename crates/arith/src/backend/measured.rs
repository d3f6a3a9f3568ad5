//! The backend `auto`, on a CPU where the lanes may or may not beat scalar code.
//!
//! On ARM that differs from core to core. So batches go to the scalar backend until there has been
//! enough work to repay a calibration, and from then on to the winner.

use std::sync::atomic::{AtomicBool, Ordering};

use num_bigint::BigUint;

use super::Trial;
use super::arithmetic::Arithmetic;
use super::portable::Portable;
use crate::calibration::{Calibrations, time_ratio};

pub(super) struct Measured {
    vector: &'static dyn Arithmetic,
    calibrations: Calibrations,
    /// Whether the last batch went to the lanes. If not, a search gains nothing by testing ahead.
    in_lanes: AtomicBool,
}

impl Measured {
    pub(super) fn new(vector: &'static dyn Arithmetic) -> Self {
        Self { vector, calibrations: Calibrations::default(), in_lanes: AtomicBool::new(false) }
    }

    /// The faster backend for these jobs, whose last entry is the modulus.
    fn faster<const K: usize>(&self, jobs: &[[&BigUint; K]]) -> &dyn Arithmetic {
        let alternatives: [&dyn Arithmetic; 2] = [&Portable, self.vector];
        let Some(n) = jobs.first().map(|job| job[K - 1]) else { return &Portable };
        let measure = || {
            // Both run a full batch of powers of 2, as in a search, but with a short exponent.
            let bits = ((1 << 26) / n.bits().pow(2)).clamp(16, 1024);
            let (two, odd) = (BigUint::from(2u32), n | BigUint::from(1u32));
            let exponent = (BigUint::from(1u32) << bits) / 3u32;
            let jobs = vec![[&two, &exponent, &odd]; self.vector.lanes()];
            time_ratio(|index| drop(alternatives[index].pow_mod_batch(&jobs))) > 1.0
        };
        let in_lanes = self.calibrations.second_wins(n.bits(), measure) == Some(true);
        self.in_lanes.store(in_lanes, Ordering::Relaxed);
        alternatives[usize::from(in_lanes)]
    }
}

impl Arithmetic for Measured {
    fn name(&self) -> &'static str {
        "auto"
    }

    fn lanes(&self) -> usize {
        if self.in_lanes.load(Ordering::Relaxed) { self.vector.lanes() } else { 1 }
    }

    fn pow_mod_batch(&self, jobs: &[[&BigUint; 3]]) -> Vec<BigUint> {
        self.faster(jobs).pow_mod_batch(jobs)
    }

    fn strong_batch(&self, jobs: &[[&BigUint; 2]]) -> Vec<bool> {
        self.faster(jobs).strong_batch(jobs)
    }

    fn screen(&self, jobs: &[[&BigUint; 2]]) -> Vec<bool> {
        self.faster(jobs).screen(jobs)
    }

    fn pow_mod(&self, base: &BigUint, exponent: &BigUint, modulus: &BigUint) -> BigUint {
        Portable.pow_mod(base, exponent, modulus)
    }

    fn strong_test(&self, n: &BigUint, base: &BigUint) -> bool {
        Portable.strong_test(n, base)
    }

    fn trial_divide(&self, n: &BigUint, bound: u32, least: u32) -> Trial {
        Portable.trial_divide(n, bound, least)
    }

    fn gcd(&self, a: &BigUint, b: &BigUint) -> BigUint {
        Portable.gcd(a, b)
    }
}

#[cfg(test)]
mod tests {
    use super::super::reference::Reference;
    use super::*;

    /// The second batch at this size sets off the calibration. 2^2203 − 1 is a Mersenne prime.
    #[test]
    fn answers_are_the_same_before_and_after_calibration() {
        let (measured, base) = (Measured::new(&Reference), BigUint::from(3u32));
        let numbers = [2203, 2207].map(|bits| (BigUint::from(1u32) << bits) - 1u32);
        for _ in 0..3 {
            assert_eq!(
                measured.strong_batch(&numbers.each_ref().map(|n| [&base, n])),
                [true, false]
            );
        }
        assert!(measured.calibrations.second_wins(2203, || unreachable!()).is_some());
    }
}
