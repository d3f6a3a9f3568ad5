//! Seeded inputs and a stopwatch, for the experiments that do not race generators.

use std::time::Instant;

use num_bigint::BigUint;
use primelab_arith::random_up_to;
use rand::SeedableRng;
use rand::rngs::ChaCha20Rng;

/// The random stream of one sample at one size.
pub(crate) fn stream(seed: u64, bits: u32, sample: u32) -> ChaCha20Rng {
    let mut key = [0xff; 32];
    key[..8].copy_from_slice(&seed.to_le_bytes());
    let mut rng = ChaCha20Rng::from_seed(key);
    rng.set_stream(u64::from(bits) << 32 | u64::from(sample));
    rng
}

/// A uniform odd number of exactly `bits` bits.
pub(crate) fn random_odd(bits: u32, rng: &mut ChaCha20Rng) -> BigUint {
    let top = BigUint::from(1u32) << (bits - 1);
    random_up_to(&(&top - 1u32), rng) | top | BigUint::from(1u32)
}

/// The result of `work`, and how long it took.
pub(crate) fn nanoseconds<T>(work: impl FnOnce() -> T) -> (T, u64) {
    let start = Instant::now();
    let result = work();
    (result, start.elapsed().as_nanos() as u64)
}
