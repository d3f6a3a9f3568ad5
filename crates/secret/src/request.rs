//! What is wanted, and with what means.

use std::fmt;
use std::sync::Arc;

use chacha20::ChaCha20Rng;
use primelab_arith::{Backend, Cancel};
use rand::{CryptoRng, SeedableRng};
use zeroize::Zeroizing;

use crate::error::{Result, SecretError};
use crate::scrub::scrubbed;
use crate::search::{Resources, Wanted};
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
    top_bits: u32,
    safe: bool,
    proven: bool,
    resources: Resources,
}

impl Request {
    /// A prime, or a key's modulus, of exactly this size.
    pub fn bits(bits: u32) -> Self {
        let resources = Resources {
            backend: default_backend(),
            threads: 1,
            cancel: Cancel::new(),
            report: None,
        };
        Self { bits, top_bits: 1, safe: false, proven: false, resources }
    }

    /// How many leading bits of a prime are set: 1, the default, or 2 so that a product of two
    /// primes has exactly twice the bits. The primes of an RSA key always have 2.
    ///
    /// ```
    /// let request = primelab_secret::Request::bits(512).top_bits(2);
    /// assert!(request.prime(&mut rand::rng())?.to_be_bytes()[0] >= 0b1100_0000);
    /// # Ok::<(), primelab_secret::SecretError>(())
    /// ```
    pub fn top_bits(self, count: u32) -> Self {
        Self { top_bits: count, ..self }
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
        self.resources.threads = threads;
        self
    }

    /// The arithmetic to use. It changes no result. The default is the first of `ifma`, `avx2` and
    /// `portable` that the CPU has. `docs/secrets.md` says how each is checked.
    pub fn backend(mut self, backend: Backend) -> Self {
        self.resources.backend = backend;
        self
    }

    /// Lets another thread stop the search.
    pub fn cancel_with(mut self, cancel: &Cancel) -> Self {
        self.resources.cancel = cancel.clone();
        self
    }

    /// Is told how many more candidates have been tested, which is public.
    pub fn on_progress(mut self, report: impl Fn(u64) + Send + Sync + 'static) -> Self {
        self.resources.report = Some(Arc::new(report));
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
        let wanted =
            Wanted { bits: self.bits as usize, top_bits: self.top_bits as usize, safe: self.safe };
        scrubbed(|| {
            let rng = &mut ChaCha20Rng::from_rng(rng);
            match self.proven {
                true => proven::prime(&self.resources, wanted, rng),
                false => uniform::prime(&self.resources, wanted, rng),
            }
        })
    }

    /// Makes an RSA key, from a seed of 64 bytes that `rng` gives.
    ///
    /// # Errors
    ///
    /// As for [`rsa_key_from_seed`](Self::rsa_key_from_seed).
    pub fn rsa_key<R: CryptoRng + ?Sized>(&self, rng: &mut R) -> Result<RsaKey> {
        scrubbed(|| {
            let mut seed = Zeroizing::new([0; 64]);
            rng.fill_bytes(&mut *seed);
            self.key(&*seed)
        })
    }

    /// The RSA key of a seed, which is as secret as the key. Unless it is
    /// [`proven`](Self::proven), it is the key of C2SP's "Deterministic Key Generation".
    ///
    /// # Errors
    ///
    /// Unless the size is a multiple of 16 from 2048 to 8192, the seed has 16 bytes or more, and
    /// the options are in range; or if it is cancelled.
    pub fn rsa_key_from_seed(&self, seed: &[u8]) -> Result<RsaKey> {
        scrubbed(|| self.key(seed))
    }

    fn key(&self, seed: &[u8]) -> Result<RsaKey> {
        self.check(
            (2048..=8192).contains(&self.bits) && self.bits.is_multiple_of(16),
            SecretError::KeySize,
        )?;
        match self.safe {
            true => Err(SecretError::SafeKey),
            false if seed.len() < 16 => Err(SecretError::ShortSeed),
            false => rsa::generate(&self.resources, self.bits as usize, self.proven, seed),
        }
    }

    fn check(&self, has_size: bool, otherwise: SecretError) -> Result<()> {
        let Resources { backend, threads, .. } = self.resources;
        match has_size {
            false => Err(otherwise),
            _ if !matches!(self.top_bits, 1 | 2) => Err(SecretError::TopBits),
            _ if !primelab_arith::threads::allows(threads) => Err(SecretError::Threads),
            _ if !backend.is_constant_time() => Err(SecretError::Backend(backend.name())),
            _ => Ok(()),
        }
    }
}

/// The fastest backend here. Whether `neon` is faster than `portable` depends on the core, so
/// it is used only when it is named.
fn default_backend() -> Backend {
    let auto = Backend::auto();
    if matches!(auto.name(), "ifma" | "avx2") { auto } else { Backend::portable() }
}

impl fmt::Debug for Request {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { bits, top_bits, safe, proven, .. } = self;
        f.debug_struct("Request")
            .field("bits", bits)
            .field("top_bits", top_bits)
            .field("safe", safe)
            .field("proven", proven)
            .finish_non_exhaustive()
    }
}
