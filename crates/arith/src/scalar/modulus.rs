//! An odd modulus, prepared for Montgomery multiplication.

use num_bigint::{BigInt, BigUint, Sign};

use super::long::{Kernel, Prepared};
use super::{Residue, carries, columns};
use crate::limbs;

/// An odd modulus of any size, from which [`Residue`]s are made.
///
/// ```
/// let n = primelab_arith::Modulus::new(&561u32.into()).unwrap();
/// let seven = n.residue(&7u32.into());
/// assert_eq!(seven.pow(&35u32.into()).value(), 241u32.into());
/// ```
#[derive(Clone, Debug)]
pub struct Modulus {
    value: BigUint,
    prepared: Prepared,
    kernel: Kernel,
}

impl Modulus {
    /// `None` unless `n` is odd.
    pub fn new(n: &BigUint) -> Option<Self> {
        n.bit(0).then(|| Self::with_kernel(n, kernel(n.iter_u64_digits().len())))
    }

    pub(super) fn with_kernel(n: &BigUint, kernel: Kernel) -> Self {
        let limbs = n.to_u64_digits();
        let inverse = match Prepared::inverse_len(limbs.len()) {
            1 => vec![limbs::word_inverse(limbs[0]).wrapping_neg()],
            len => limbs::padded(&limbs::negated_inverse(n, 64 * len), len),
        };
        Self { value: n.clone(), prepared: Prepared { limbs, inverse }, kernel }
    }

    #[inline]
    pub(super) fn limbs(&self) -> &[u64] {
        &self.prepared.limbs
    }

    /// The modulus itself.
    pub fn value(&self) -> &BigUint {
        &self.value
    }

    /// The class of `x`.
    pub fn residue(&self, x: &BigUint) -> Residue<'_> {
        let len = self.limbs().len();
        let limbs = match u64::try_from(x) {
            // A word needs no long division.
            Ok(word) if len > 1 => {
                let mut limbs = vec![0; len];
                carries::power_of_two(&mut limbs, 64 * len, self.limbs());
                carries::scale(&mut limbs, word, self.limbs());
                limbs
            }
            _ => limbs::padded(&((x << (64 * len)) % &self.value), len),
        };
        Residue { modulus: self, limbs }
    }

    /// The class of a number that may be negative.
    pub fn signed(&self, x: impl Into<BigInt>) -> Residue<'_> {
        let (sign, magnitude) = x.into().into_parts();
        let residue = self.residue(&magnitude);
        if sign == Sign::Minus { -residue } else { residue }
    }

    /// The class of 0.
    pub fn zero(&self) -> Residue<'_> {
        Residue { modulus: self, limbs: vec![0; self.limbs().len()] }
    }

    /// Sets a to a·b, or to a² without b.
    #[inline]
    pub(super) fn multiply(&self, a: &mut [u64], b: Option<&[u64]>) {
        (self.kernel)(a, b, &self.prepared);
    }
}

/// The fastest kernel for a modulus of `len` limbs.
fn kernel(len: usize) -> Kernel {
    #[cfg(x86)]
    if let Some(found) = super::adx::kernel(len) {
        return found;
    }
    columns::kernel(len)
}
