//! Primality certificates: a verifier for the formats of Math::Prime::Util, Primo and PARI/GP, and
//! provers. Only the verifier can make a [`Proved`].
//!
//! ```
//! let proved = primelab_certificate::verify(
//!     "[MPU - Primality Certificate]
//!      Proof for:
//!      N 23
//!      Type Pocklington
//!      N 23
//!      Q 11
//!      A 2",
//! )?;
//! assert_eq!(proved.number().to_string(), "23");
//! # Ok::<(), primelab_certificate::VerifyError>(())
//! ```
#![forbid(unsafe_code)]

mod checking;
mod conversions;
mod curve;
mod error;
mod format;
mod prover;
mod step;
mod verifier;

pub use checking::Verifier;
pub use error::VerifyError;
#[doc(hidden)]
pub use error::abridged;
pub use prover::{
    ProveError, Prover, prove_from_factors, prove_from_factors_on, prove_on_all_factors,
};
pub use verifier::Proved;

/// The size of the largest number whose certificate is read.
pub const MAX_VERIFY_BITS: u32 = 65_536;

/// Checks one certificate: in Math::Prime::Util's format, in Primo's format 3 or 4, or either kind
/// of vector from PARI/GP's `primecert`. It may be UTF-8 or UTF-16.
///
/// # Errors
///
/// [`VerifyError::Invalid`] if it is a certificate that proves nothing, and
/// [`VerifyError::Malformed`] if it cannot be read as one.
pub fn verify(certificate: impl AsRef<[u8]>) -> Result<Proved, VerifyError> {
    Verifier::new().verify(certificate)
}
