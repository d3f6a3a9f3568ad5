//! A prime that is kept secret.

use std::fmt;

use crypto_bigint::BoxedUint;
use num_bigint::BigUint;
use primelab_arith::Backend;
use primelab_arith::constant_time::Words;
use primelab_certificate::{Proved, prove_from_factors, prove_on_all_factors};
use zeroize::Zeroizing;

use crate::bytes::{to_bytes, to_text};
use crate::scrub::scrubbed;

/// A secret prime. It is wiped when it is dropped, and so is all that it gives out. Its `Debug`
/// shows nothing.
pub struct SecretPrime {
    pub(crate) bits: usize,
    pub(crate) value: Words,
    /// For a proven one, the primes that it rests on, each on the one before it.
    pub(crate) chain: Vec<Words>,
}

impl SecretPrime {
    /// Its size, which is public.
    pub fn bits(&self) -> u32 {
        self.bits as u32
    }

    /// Its bytes, the most significant first, with none to spare.
    pub fn to_be_bytes(&self) -> Zeroizing<Vec<u8>> {
        scrubbed(|| to_bytes(&self.value, self.bits.div_ceil(8)))
    }

    /// The same as an integer of `crypto-bigint`.
    pub fn to_uint(&self) -> Zeroizing<BoxedUint> {
        let bytes = self.to_be_bytes();
        scrubbed(|| Zeroizing::new(BoxedUint::from_be_slice_truncated(&bytes, self.bits())))
    }

    /// Its digits in hexadecimal, after `0x`.
    pub fn to_hex(&self) -> Zeroizing<String> {
        let bytes = self.to_be_bytes();
        scrubbed(|| self.spell(&bytes))
    }

    fn spell(&self, bytes: &[u8]) -> Zeroizing<String> {
        let mut digits = Zeroizing::new(vec![0; 2 + 2 * bytes.len()]);
        // The room is right by construction.
        let _ = base16ct::lower::encode(bytes, &mut digits[2..]);
        let start = digits.len() - self.bits.div_ceil(4) - 2;
        digits[start..start + 2].copy_from_slice(b"0x");
        digits.drain(..start);
        to_text(digits)
    }

    /// The certificate of a proven prime, and `None` for any other.
    ///
    /// **This step is not constant time, and its memory is not wiped.** The certificate holds the
    /// prime, so it is as secret as the prime is.
    pub fn certificate(&self) -> Option<Proved> {
        let integer = |words: &Words| BigUint::from_bytes_be(&to_bytes(words, 8 * words.len()));
        let first = prove_from_factors(&integer(self.chain.first()?), &[])?;
        let mut rest = self.chain[1..].iter().chain([&self.value]);
        // The spread kernel must never see a secret: its memory outlives the call.
        let backend = Backend::portable();
        rest.try_fold(first, |factor, n| prove_on_all_factors(backend, &integer(n), &[&factor]))
    }
}

impl fmt::Debug for SecretPrime {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("SecretPrime").finish_non_exhaustive()
    }
}
