//! Everything of the study's that runs while its clock does.
//!
//! It is a crate of its own so that it is always fully optimised, even where the rest of the study
//! is built in haste. For the same reason nothing public here is generic or inlined: either would
//! be compiled with its caller.
//!
//! **This crate is internal to primelab, and promises nothing.** Any release may change any of it.
#![forbid(unsafe_code)]

use std::hint::black_box;
use std::ops::Range;
use std::time::Instant;

use num_bigint::BigUint;
use primelab_arith::{Backend, Target, random_up_to};
use primelab_generate::{GenerateError, Generated, Generator, Seed};
use primelab_primality::Tester;
use rand::rngs::ChaCha20Rng;

/// A result, and the nanoseconds that it took.
pub type Timed<T> = (T, u64);

fn timed<T>(work: impl FnOnce() -> T) -> Timed<T> {
    let start = Instant::now();
    let result = black_box(work());
    (result, start.elapsed().as_nanos() as u64)
}

/// The nanoseconds that it takes to make each of the `results` and drop it.
fn discarding<T>(results: impl Iterator<Item = T>) -> u64 {
    timed(|| results.for_each(|result| drop(black_box(result)))).1
}

/// A uniform odd number of exactly `bits` bits.
#[inline(never)]
pub fn random_odd(bits: u32, rng: &mut ChaCha20Rng) -> BigUint {
    let top = BigUint::from(1u32) << (bits - 1);
    random_up_to(&(&top - 1u32), rng) | top | BigUint::from(1u32)
}

/// The primes of a seed that have these `indices`.
///
/// # Errors
///
/// If a search fails.
#[inline(never)]
pub fn searches(
    generator: &Generator,
    seed: &Seed,
    indices: Range<u64>,
) -> Result<Timed<Vec<Generated>>, GenerateError> {
    let mut found = Vec::with_capacity((indices.end - indices.start) as usize);
    let start = Instant::now();
    for index in indices {
        found.push(generator.generate(seed, index)?);
    }
    Ok((found, start.elapsed().as_nanos() as u64))
}

/// Raises half of each base to n − 1, modulo its n.
#[inline(never)]
pub fn exponentiations(backend: Backend, moduli: &[BigUint], bases: &[BigUint]) -> u64 {
    let power = |(n, base): (&BigUint, &BigUint)| backend.pow_mod(&(base >> 1), &(n - 1u32), n);
    discarding(moduli.iter().zip(bases).map(power))
}

/// Divides each candidate up to `bound`. It gives the survivors, and the divisions in all.
#[inline(never)]
pub fn trial_divisions(backend: Backend, candidates: &[BigUint], bound: u32) -> Timed<(u32, u64)> {
    timed(|| {
        let (mut survivors, mut divisions) = (0, 0);
        for n in candidates {
            let trial = backend.trial_divide(n, bound, Target::Prime);
            survivors += u32::from(trial.divisor.is_none());
            divisions += trial.divisions;
        }
        (survivors, divisions)
    })
}

/// Draws `count` odd candidates of `bits` bits, as a search does.
#[inline(never)]
pub fn draws(bits: u32, count: u32, rng: &mut ChaCha20Rng) -> u64 {
    let first = random_odd(bits, rng);
    let last = (BigUint::from(1u32) << (bits - 2)) - 1u32;
    discarding((0..count).map(|_| random_up_to(&last, rng) * 2u32 + &first))
}

/// The strong test to base 2, on one batch.
#[inline(never)]
pub fn base2_tests(backend: Backend, batch: &[BigUint]) -> u64 {
    timed(|| backend.screen(batch)).1
}

/// Sieves `len` terms of a progression, and gives the indices of the survivors.
#[inline(never)]
pub fn sieve(
    backend: Backend,
    start: &BigUint,
    step: &BigUint,
    len: u32,
    bound: u32,
) -> Timed<Vec<u32>> {
    timed(|| backend.sieve(start, step, len, bound, Target::Prime))
}

/// Tests `n` `count` times, and says whether it always passed.
#[inline(never)]
pub fn tests(tester: &Tester, n: &BigUint, count: u32, rng: &mut ChaCha20Rng) -> Timed<bool> {
    timed(|| (0..count).all(|_| tester.test(n, rng).is_ok_and(|v| v.is_probably_prime())))
}

/// Multiplies by `factor`, or with none shifts by a bit, `count` times. The first time includes
/// drawing a number of the size of `ready` for each, and the second is for `ready` itself.
#[inline(never)]
pub fn products(
    factor: Option<&BigUint>,
    ready: &BigUint,
    count: u32,
    rng: &mut ChaCha20Rng,
) -> [u64; 2] {
    let apply = |n: &BigUint| factor.map_or_else(|| n << 1u32, |factor| n * factor);
    let bits = ready.bits() as u32;
    [
        discarding((0..count).map(|_| apply(&random_odd(bits, rng)))),
        discarding((0..count).map(|_| apply(black_box(ready)))),
    ]
}
