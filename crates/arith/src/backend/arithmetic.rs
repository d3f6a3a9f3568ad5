//! The trait that a backend implements.

use num_bigint::BigUint;
use num_traits::{One, ToPrimitive};

use super::Trial;
#[cfg(feature = "secret")]
use crate::constant_time::{Tests, Words};
use crate::progression::{ALWAYS_FUSED, Window, divisors};
use crate::{Modulus, count_primes, primes, remainders, scalar};

/// The hot operations. [`Backend`](super::Backend) has dealt with the edge cases: no modulus is
/// zero, and the strong test gets an odd n ≥ 3 with a base that n does not divide.
pub(super) trait Arithmetic: Send + Sync {
    fn name(&self) -> &'static str;

    fn pow_mod(&self, base: &BigUint, exponent: &BigUint, modulus: &BigUint) -> BigUint;

    fn modulus(&self, n: &BigUint) -> Option<Modulus> {
        Modulus::new(n)
    }

    fn spreads(&self) -> bool {
        false
    }

    fn square(&self, x: &BigUint) -> BigUint {
        scalar::square(x)
    }

    /// Finds the first odd prime up to `bound` that leaves a remainder below `least`.
    fn trial_divide(&self, n: &BigUint, bound: u32, least: u32) -> Trial;

    /// Finds the first odd prime factor up to `bound`, but tries every prime all the same.
    fn divide_by_all(&self, n: &BigUint, bound: u32) -> Trial {
        match n.to_u64() {
            Some(n) => divide_without_exit(bound, |p| n % u64::from(p) == 0),
            None => Trial {
                divisor: self.odd_factors(n, bound).first().copied(),
                divisions: count_primes(bound).saturating_sub(1),
            },
        }
    }

    fn gcd(&self, a: &BigUint, b: &BigUint) -> BigUint;

    fn with_multiplier(&self, _name: &str) -> Option<&'static dyn Arithmetic> {
        None
    }

    fn lanes(&self) -> usize {
        1
    }

    /// `None` if this arithmetic is not constant time.
    #[cfg(feature = "secret")]
    fn secret_tests(&self, _tests: &Tests) -> Option<Words> {
        None
    }

    #[cfg(feature = "secret")]
    fn secret_trial(
        &self,
        n: &Words,
        bound: u32,
        least: u32,
        reveal: &dyn Fn(u64) -> bool,
    ) -> bool {
        remainders::has_small_factor(n, bound, least, reveal)
    }

    fn odd_factors(&self, n: &BigUint, bound: u32) -> Vec<u32> {
        remainders::odd_factors(n, bound)
    }

    fn sieve(&self, window: &mut Window, primes: &[u32]) {
        window.sieve::<ALWAYS_FUSED>(primes);
    }

    fn divisors_around(
        &self,
        centre: &BigUint,
        offsets: &[&BigUint],
        primes: &[u32],
    ) -> Vec<[Vec<u32>; 2]> {
        divisors::around::<ALWAYS_FUSED>(centre, offsets, primes)
    }

    /// With n − 1 = 2^s·d: whether base^d is 1, or one of its first s repeated squares is −1.
    fn strong_test(&self, n: &BigUint, base: &BigUint) -> bool {
        debug_assert!(n.bit(0) && n.bits() > 1, "n must be odd and at least 3");
        let minus_one = n - 1u32;
        let twos = minus_one.trailing_zeros().unwrap_or(1);
        let mut x = self.pow_mod(base, &(&minus_one >> twos), n);
        x.is_one()
            || x == minus_one
            || (1..twos).any(|_| {
                x = &x * &x % n;
                x == minus_one
            })
    }

    /// Each job is `[base, exponent, modulus]`.
    fn pow_mod_batch(&self, jobs: &[[&BigUint; 3]]) -> Vec<BigUint> {
        jobs.iter().map(|[base, exponent, modulus]| self.pow_mod(base, exponent, modulus)).collect()
    }

    /// Each job is `[base, n]`.
    fn strong_batch(&self, jobs: &[[&BigUint; 2]]) -> Vec<bool> {
        jobs.iter().map(|[base, n]| self.strong_test(n, base)).collect()
    }

    /// The same for the candidates of a search, where every base is 2.
    fn screen(&self, jobs: &[[&BigUint; 2]]) -> Vec<bool> {
        self.strong_batch(jobs)
    }
}

/// Trial division one prime at a time.
pub(super) fn divide_in_turn(bound: u32, mut rules_out: impl FnMut(u32) -> bool) -> Trial {
    let mut divisions = 0;
    let divisor = primes().skip(1).take_while(|&p| p <= bound).find(|&p| {
        divisions += 1;
        rules_out(p)
    });
    Trial { divisor, divisions }
}

/// The same, going on to the bound after it has found a divisor.
pub(super) fn divide_without_exit(bound: u32, divides: impl Fn(u32) -> bool) -> Trial {
    let mut divisor = None;
    let trial = divide_in_turn(bound, |p| {
        // The division comes first, so that it is done even when the answer is known.
        if std::hint::black_box(divides(p)) && divisor.is_none() {
            divisor = Some(p);
        }
        false
    });
    Trial { divisor, ..trial }
}
