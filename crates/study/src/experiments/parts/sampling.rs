//! Seeded inputs, for the experiments that do not race generators.

pub(crate) use primelab_stopwatch::random_odd;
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
