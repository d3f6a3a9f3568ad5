//! What is wanted, and with what means.

use std::fmt;
use std::sync::Arc;

use chacha20::ChaCha20Rng;
use primelab_arith::{Backend, Cancel};
use rand::{CryptoRng, SeedableRng};
use zeroize::Zeroizing;

use crate::error::{Result, SecretError};
use crate::search::{Means, Wanted};
use crate::{RsaKey, SecretPrime, proven, rsa, uniform};

/// A secret prime or key, with options.
///
/// ```
/// use primelab_secret::Request;
///
/// let prime = Request::bits(256).safe(true).proven(true).threads(2).prime(&mut rand::rng())?;
/// assert!(prime.certificate().is_some());
/// # Ok::<(), primelab_secret::SecretError>(())
/// ```
#[derive(Clone)]
#[must_use]
pub struct Request {
    bits: u32,
    safe: bool,
    proven: bool,
    means: Means,
}

impl Request {
    /// A prime, or a key's modulus, of exactly this size.
    pub fn bits(bits: u32) -> Self {
        let means =
            Means { backend: checked_backend(), threads: 1, cancel: Cancel::new(), report: None };
        Self { bits, safe: false, proven: false, means }
    }

    /// Makes (p − 1)/2 prime too.
    pub fn safe(self, safe: bool) -> Self {
        Self { safe, ..self }
    }

    /// Builds each prime together with its proof, in place of drawing it uniformly.
    pub fn proven(self, proven: bool) -> Self {
        Self { proven, ..self }
    }

    /// How many threads search, from 1, the default, to 1024. It changes no result.
    pub fn threads(mut self, threads: usize) -> Self {
        self.means.threads = threads;
        self
    }

    /// The arithmetic to use. It changes no result. The default is `avx2` where the CPU has it, and
    /// otherwise `portable`. `ifma` is faster, but has been checked less; see `docs/secrets.md`.
    pub fn backend(mut self, backend: Backend) -> Self {
        self.means.backend = backend;
        self
    }

    /// Lets another thread stop the search.
    pub fn cancel_with(mut self, cancel: &Cancel) -> Self {
        self.means.cancel = cancel.clone();
        self
    }

    /// Is told how many more candidates have been tested, which is public.
    pub fn on_progress(mut self, report: impl Fn(u64) + Send + Sync + 'static) -> Self {
        self.means.report = Some(Arc::new(report));
        self
    }

    /// Makes a prime.
    ///
    /// # Errors
    ///
    /// Unless the size is from 256 to 8192 bits, and the options are in range; or if it is
    /// cancelled.
    pub fn prime<R: CryptoRng + ?Sized>(&self, rng: &mut R) -> Result<SecretPrime> {
        self.check((256..=8192).contains(&self.bits), SecretError::PrimeSize)?;
        let wanted = Wanted { bits: self.bits as usize, top_bits: 1, safe: self.safe };
        let rng = &mut ChaCha20Rng::from_rng(rng);
        match self.proven {
            true => proven::prime(&self.means, wanted, rng),
            false => uniform::prime(&self.means, wanted, rng),
        }
    }

    /// Makes an RSA key, from a seed of 64 bytes that `rng` gives.
    ///
    /// # Errors
    ///
    /// As for [`rsa_key_from_seed`](Self::rsa_key_from_seed).
    pub fn rsa_key<R: CryptoRng + ?Sized>(&self, rng: &mut R) -> Result<RsaKey> {
        let mut seed = Zeroizing::new([0; 64]);
        rng.fill_bytes(&mut *seed);
        self.rsa_key_from_seed(&*seed)
    }

    /// The RSA key of a seed, which is as secret as the key. Unless it is
    /// [`proven`](Self::proven), it is the key of C2SP's "Deterministic Key Generation".
    ///
    /// # Errors
    ///
    /// Unless the size is a multiple of 16 from 2048 to 8192, the seed has 16 bytes or more, and
    /// the options are in range; or if it is cancelled.
    pub fn rsa_key_from_seed(&self, seed: &[u8]) -> Result<RsaKey> {
        self.check(
            (2048..=8192).contains(&self.bits) && self.bits.is_multiple_of(16),
            SecretError::KeySize,
        )?;
        match self.safe {
            true => Err(SecretError::SafeKey),
            false if seed.len() < 16 => Err(SecretError::ShortSeed),
            false => rsa::generate(&self.means, self.bits as usize, self.proven, seed),
        }
    }

    fn check(&self, has_size: bool, otherwise: SecretError) -> Result<()> {
        let Means { backend, threads, .. } = self.means;
        match has_size {
            false => Err(otherwise),
            _ if !primelab_arith::threads::allows(threads) => Err(SecretError::Threads),
            _ if !backend.is_constant_time() => Err(SecretError::Backend(backend.name())),
            _ => Ok(()),
        }
    }
}

/// The fastest backend here that memcheck has passed.
fn checked_backend() -> Backend {
    "avx2".parse().unwrap_or_else(|_| Backend::portable())
}

impl fmt::Debug for Request {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { bits, safe, proven, .. } = self;
        f.debug_struct("Request")
            .field("bits", bits)
            .field("safe", safe)
            .field("proven", proven)
            .finish_non_exhaustive()
    }
}
