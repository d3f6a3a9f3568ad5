//! Primes and RSA keys that must stay secret.
//!
//! **No branch and no address depends on the prime that is returned, or on a factor that proves
//! it.** Every buffer on the heap that held it is wiped, and each call clears the stack before
//! it returns, which takes 96 KiB of it. A build with a vector backend clears those registers too.
//! Nothing is promised of power, frequency or speculation.
//!
//! The promise is checked on a release build; it has had no outside audit, and no FIPS validation.
//! `docs/secrets.md` in the repository has the model and the checks.
//!
//! ```
//! let prime = primelab_secret::proven_prime(1024, &mut rand::rng())?;
//! assert_eq!(prime.to_be_bytes().len(), 128);
//! let key = primelab_secret::rsa_key(2048, &mut rand::rng())?;
//! assert!(key.public_key_pem().starts_with("-----BEGIN PUBLIC KEY-----"));
//! # Ok::<(), primelab_secret::SecretError>(())
//! ```
#![forbid(unsafe_code)]

mod bytes;
mod confirmation;
mod error;
mod prime;
mod proven;
mod public;
mod request;
mod rsa;
mod scrub;
mod search;
mod uniform;

pub use crypto_bigint;
pub use error::SecretError;
pub use prime::SecretPrime;
pub use request::Request;
pub use rsa::RsaKey;
#[doc(hidden)]
pub use scrub::scrubbed;
pub use zeroize::Zeroizing;

/// For the project's own checks of the promise. It promises nothing itself.
#[doc(hidden)]
pub mod checks {
    pub use crate::public::watch;
    pub use crate::search::take_candidates;
    pub use crate::uniform::examine;
}

use rand::CryptoRng;

/// A prime of exactly `bits` bits. Each one that is 3 mod 4 is equally likely.
///
/// # Errors
///
/// Unless `bits` is from 256 to 8192.
pub fn random_prime<R: CryptoRng + ?Sized>(
    bits: u32,
    rng: &mut R,
) -> Result<SecretPrime, SecretError> {
    Request::bits(bits).prime(rng)
}

/// A prime p of exactly `bits` bits for which (p − 1)/2 is prime too. Each one that is 7 mod 8 is
/// equally likely.
///
/// # Errors
///
/// Unless `bits` is from 256 to 8192.
pub fn safe_prime<R: CryptoRng + ?Sized>(
    bits: u32,
    rng: &mut R,
) -> Result<SecretPrime, SecretError> {
    Request::bits(bits).safe(true).prime(rng)
}

/// A proven prime of exactly `bits` bits. It is built so that p − 1 has a prime factor of half the
/// size, so it is not uniform.
///
/// # Errors
///
/// Unless `bits` is from 256 to 8192.
pub fn proven_prime<R: CryptoRng + ?Sized>(
    bits: u32,
    rng: &mut R,
) -> Result<SecretPrime, SecretError> {
    Request::bits(bits).proven(true).prime(rng)
}

/// An RSA key with a modulus of exactly `bits` bits, and the public exponent 65,537.
///
/// # Errors
///
/// Unless `bits` is a multiple of 16 from 2048 to 8192.
pub fn rsa_key<R: CryptoRng + ?Sized>(bits: u32, rng: &mut R) -> Result<RsaKey, SecretError> {
    Request::bits(bits).rsa_key(rng)
}
