//! An odd modulus, prepared for multiplication.

use std::fmt;
use std::sync::Arc;

use num_bigint::{BigInt, BigUint, Sign};

use super::{Kernel, Residue};
use crate::scalar::Montgomery;

/// An odd modulus of any size, from which [`Residue`]s are made.
///
/// ```
/// let n = primelab_arith::Modulus::new(&561u32.into()).unwrap();
/// let seven = n.residue(&7u32.into());
/// assert_eq!(seven.pow(&35u32.into()).value(), 241u32.into());
/// ```
#[derive(Clone)]
pub struct Modulus {
    pub(super) kernel: Arc<dyn Kernel>,
}

impl Modulus {
    /// A modulus on scalar arithmetic. `None` unless `n` is odd.
    pub fn new(n: &BigUint) -> Option<Self> {
        n.bit(0).then(|| Self::on(Montgomery::new(n)))
    }

    pub(crate) fn on(kernel: impl Kernel + 'static) -> Self {
        Self { kernel: Arc::new(kernel) }
    }

    /// The modulus itself.
    pub fn value(&self) -> &BigUint {
        self.kernel.modulus()
    }

    /// The class of `x`.
    pub fn residue(&self, x: &BigUint) -> Residue<'_> {
        Residue { modulus: self, limbs: self.kernel.residue(x) }
    }

    /// The class of a number that may be negative.
    pub fn signed(&self, x: impl Into<BigInt>) -> Residue<'_> {
        let (sign, magnitude) = x.into().into_parts();
        let residue = self.residue(&magnitude);
        if sign == Sign::Minus { -residue } else { residue }
    }

    /// The class of 0.
    pub fn zero(&self) -> Residue<'_> {
        Residue { modulus: self, limbs: vec![0; self.kernel.len()] }
    }

    /// With n − 1 = 2^s·d: whether base^d is 1, or one of its first s repeated squares is −1.
    pub(crate) fn strong_test(&self, base: &BigUint) -> bool {
        let twos = (self.value() - 1u32).trailing_zeros().unwrap_or(1);
        let mut x = self.residue(base).pow(&(self.value() >> twos));
        let one = self.signed(1);
        if x == one {
            return true;
        }
        for _ in 1..twos {
            if (&x + &one).is_zero() {
                return true;
            }
            x = x.square();
        }
        (x + &one).is_zero()
    }
}

impl fmt::Debug for Modulus {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Modulus({})", self.value())
    }
}
