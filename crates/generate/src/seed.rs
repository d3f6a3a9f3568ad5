//! Seeds, and the random streams that they define.

use std::fmt;

use rand::rngs::ChaCha20Rng;
use rand::{Rng, SeedableRng};

/// A 256-bit ChaCha20 key that fixes a whole sequence of primes.
///
/// Prime number i draws its candidates from stream 2i and its bases from stream 2i + 1. Nothing
/// else touches the candidates, so the backend, the threads and the trial bound cannot change it.
#[derive(Clone, PartialEq, Eq)]
pub struct Seed([u8; 32]);

impl Seed {
    /// Draws a seed from any generator.
    pub fn from_rng<R: Rng + ?Sized>(rng: &mut R) -> Self {
        let mut key = [0; 32];
        rng.fill_bytes(&mut key);
        Self(key)
    }

    /// The streams of candidates and of bases for prime number `index`.
    pub(crate) fn streams(&self, index: u64) -> [ChaCha20Rng; 2] {
        [0, 1].map(|offset| {
            let mut rng = ChaCha20Rng::from_seed(self.0);
            rng.set_stream(index << 1 | offset);
            rng
        })
    }
}

impl From<[u8; 32]> for Seed {
    fn from(key: [u8; 32]) -> Self {
        Self(key)
    }
}

/// The number's eight bytes, least significant first, then zeros. It is for repeatable runs:
/// 64 bits are too few to keep a prime secret.
impl From<u64> for Seed {
    fn from(number: u64) -> Self {
        let mut key = [0; 32];
        key[..8].copy_from_slice(&number.to_le_bytes());
        Self(key)
    }
}

/// Hides the key.
impl fmt::Debug for Seed {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Seed(..)")
    }
}
