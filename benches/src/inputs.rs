//! The fixed inputs that the workloads share.

use num_bigint::BigUint;
use primelab_arith::Backend;
use primelab_generate::{Generator, Seed};
use primelab_stopwatch::random_odd;
use rand::SeedableRng;
use rand::rngs::ChaCha20Rng;

/// The backends here that are our own.
pub fn our_backends() -> impl Iterator<Item = Backend> {
    let all = Backend::available().iter().copied();
    all.filter(|backend| !matches!(backend.name(), "gmp" | "num-bigint"))
}

/// The backends that take one number at a time.
pub fn scalar_backends() -> impl Iterator<Item = Backend> {
    Backend::available().iter().copied().filter(|backend| backend.lanes() == 1)
}

/// Those that take several.
pub(crate) fn vector_backends() -> impl Iterator<Item = Backend> {
    Backend::available().iter().copied().filter(|backend| backend.lanes() > 1)
}

/// A seeded generator.
pub(crate) fn rng(seed: u64) -> ChaCha20Rng {
    ChaCha20Rng::seed_from_u64(seed)
}

/// `count` odd numbers of exactly `bits` bits.
pub(crate) fn odd_numbers(bits: u32, count: usize, seed: u64) -> Vec<BigUint> {
    let mut rng = rng(seed);
    (0..count).map(|_| random_odd(bits, &mut rng)).collect()
}

/// Prime number `index` of a fixed sequence of `bits`-bit primes.
pub(crate) fn prime(bits: u32, index: u64) -> BigUint {
    let generator = Generator::bits(bits).build().expect("a valid size");
    generator.generate(&Seed::from(1), index).expect("one thread cannot fail").prime
}

/// The same number in GMP's type.
#[cfg(feature = "gmp")]
pub fn to_gmp(n: &BigUint) -> rug::Integer {
    rug::Integer::from_digits(&n.to_u64_digits(), rug::integer::Order::Lsf)
}

/// The same number in ours.
#[cfg(feature = "gmp")]
pub(crate) fn from_gmp(n: &rug::Integer) -> BigUint {
    BigUint::new(n.to_digits(rug::integer::Order::Lsf))
}
