//! The Miller-Rabin test: Algorithm 1 of Schwarz and Andersen, with exactly t rounds.

use num_bigint::BigUint;
use primelab_arith::{Backend, random_up_to};
use rand::Rng;

/// Runs up to `rounds` rounds of the Miller-Rabin test, one at a time, and returns how many `n`
/// passed before the first witness. A prime passes them all.
pub fn miller_rabin_rounds_passed<R: Rng + ?Sized>(
    n: &BigUint,
    rounds: u32,
    backend: Backend,
    rng: &mut R,
) -> u32 {
    (0..rounds).find(|_| !backend.strong_test(n, &random_base(n, rng))).unwrap_or(rounds)
}

/// A uniform base from 2 to n − 2. That range is empty below 4, where the base is 2.
pub fn random_base<R: Rng + ?Sized>(n: &BigUint, rng: &mut R) -> BigUint {
    if n.bits() < 3 { 2u32.into() } else { random_up_to(&(n - 4u32), rng) + 2u32 }
}
