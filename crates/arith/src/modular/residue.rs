//! Residue classes with the usual operators.

use std::borrow::Cow;
use std::fmt;
use std::ops::{Add, AddAssign, Mul, MulAssign, Neg, Sub, SubAssign};

use num_bigint::BigUint;

use super::Modulus;
use crate::inverse_mod;

/// An integer modulo a [`Modulus`].
///
/// `+`, `-` and `*` take a reference on the right, and reuse the storage of an owned left
/// side. A right side with another modulus stands for its least non-negative value.
#[derive(Clone)]
pub struct Residue<'m> {
    pub(super) modulus: &'m Modulus,
    /// In the form of the modulus's kernel.
    pub(super) limbs: Vec<u64>,
}

impl<'m> Residue<'m> {
    /// The modulus of this class.
    pub fn modulus(&self) -> &'m Modulus {
        self.modulus
    }

    /// The least non-negative member of the class.
    pub fn value(&self) -> BigUint {
        self.modulus.kernel.value(&self.limbs)
    }

    /// Whether this is the class of 0.
    pub fn is_zero(&self) -> bool {
        self.modulus.kernel.is_zero(&self.limbs)
    }

    /// The square, about a quarter faster than a product.
    #[must_use]
    #[inline]
    pub fn square(mut self) -> Self {
        self.modulus.kernel.square(&mut self.limbs, 1);
        self
    }

    /// Twice the value.
    #[must_use]
    pub fn double(mut self) -> Self {
        self.modulus.kernel.double(&mut self.limbs);
        self
    }

    /// The inverse, unless the value shares a factor with the modulus.
    pub fn inverse(&self) -> Option<Self> {
        inverse_mod(&self.value(), self.modulus.value()).map(|x| self.modulus.residue(&x))
    }

    /// The limbs of `other` under our modulus.
    #[inline]
    fn operand<'a>(&self, other: &'a Self) -> Cow<'a, [u64]> {
        if std::ptr::eq(self.modulus, other.modulus) {
            Cow::Borrowed(&other.limbs)
        } else {
            Cow::Owned(self.modulus.residue(&other.value()).limbs)
        }
    }
}

impl PartialEq for Residue<'_> {
    fn eq(&self, other: &Self) -> bool {
        // One class may have many forms.
        self.modulus.value() == other.modulus.value() && (self - other).is_zero()
    }
}

impl Eq for Residue<'_> {}

impl fmt::Debug for Residue<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} (mod {})", self.value(), self.modulus.value())
    }
}

impl AddAssign<&Self> for Residue<'_> {
    fn add_assign(&mut self, other: &Self) {
        let other = self.operand(other);
        self.modulus.kernel.add(&mut self.limbs, &other);
    }
}

impl SubAssign<&Self> for Residue<'_> {
    #[inline]
    fn sub_assign(&mut self, other: &Self) {
        let other = self.operand(other);
        self.modulus.kernel.subtract(&mut self.limbs, &other);
    }
}

impl MulAssign<&Self> for Residue<'_> {
    #[inline]
    fn mul_assign(&mut self, other: &Self) {
        let other = self.operand(other);
        self.modulus.kernel.multiply(&mut self.limbs, &other);
    }
}

impl Neg for Residue<'_> {
    type Output = Self;

    fn neg(self) -> Self {
        self.modulus.zero() - &self
    }
}

macro_rules! binary_operator {
    ($operator:ident, $method:ident, $assign:ident) => {
        impl $operator<&Self> for Residue<'_> {
            type Output = Self;

            #[inline]
            fn $method(mut self, other: &Self) -> Self {
                self.$assign(other);
                self
            }
        }

        impl<'m> $operator<&Residue<'m>> for &Residue<'m> {
            type Output = Residue<'m>;

            fn $method(self, other: &Residue<'m>) -> Residue<'m> {
                self.clone().$method(other)
            }
        }
    };
}

binary_operator!(Add, add, add_assign);
binary_operator!(Sub, sub, sub_assign);
binary_operator!(Mul, mul, mul_assign);
