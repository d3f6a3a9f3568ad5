//! An odd modulus, prepared for Montgomery multiplication.

use num_bigint::{BigInt, BigUint, Sign};

use super::Residue;
use super::columns::{self, Kernel};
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
    pub(super) limbs: Vec<u64>,
    inverse: u64,
    kernel: Kernel,
}

impl Modulus {
    /// `None` unless `n` is odd.
    pub fn new(n: &BigUint) -> Option<Self> {
        n.bit(0).then(|| {
            let (len, kernel) = kernel(n.iter_u64_digits().len());
            let limbs = limbs::padded(n, len);
            let inverse = limbs::word_inverse(limbs[0]).wrapping_neg();
            Self { value: n.clone(), kernel, limbs, inverse }
        })
    }

    /// The modulus itself.
    pub fn value(&self) -> &BigUint {
        &self.value
    }

    /// The class of `x`.
    pub fn residue(&self, x: &BigUint) -> Residue<'_> {
        let len = self.limbs.len();
        Residue { modulus: self, limbs: limbs::padded(&((x << (64 * len)) % &self.value), len) }
    }

    /// The class of a number that may be negative.
    pub fn signed(&self, x: impl Into<BigInt>) -> Residue<'_> {
        let (sign, magnitude) = x.into().into_parts();
        let residue = self.residue(&magnitude);
        if sign == Sign::Minus { -residue } else { residue }
    }

    /// The class of 0.
    pub fn zero(&self) -> Residue<'_> {
        Residue { modulus: self, limbs: vec![0; self.limbs.len()] }
    }

    /// Sets a to a·b, or to a² without b.
    #[inline]
    pub(super) fn multiply(&self, a: &mut [u64], b: Option<&[u64]>) {
        (self.kernel)(a, b, &self.limbs, self.inverse);
    }
}

/// The fastest kernel for a modulus of `len` limbs, and how many limbs that kernel wants.
fn kernel(len: usize) -> (usize, Kernel) {
    #[cfg(all(target_arch = "x86_64", not(primelab_no_vector)))]
    if let Some(found) = super::adx::kernel(len) {
        return found;
    }
    (len, columns::kernel(len))
}
