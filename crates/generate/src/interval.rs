//! The range that a prime must lie in.

use num_bigint::BigUint;
use num_traits::One;

/// The integers from `min` to `max` inclusive.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Interval {
    pub(crate) min: BigUint,
    pub(crate) max: BigUint,
}

impl Interval {
    /// All numbers of exactly `bits` ≥ 1 bits.
    pub(crate) fn of_bits(bits: u32) -> Self {
        Self { min: BigUint::one() << (bits - 1), max: (BigUint::one() << bits) - 1u32 }
    }

    /// The size of the largest member.
    pub(crate) fn bits(&self) -> u32 {
        self.max.bits() as u32
    }

    /// The size of the number of members.
    pub(crate) fn width_bits(&self) -> u32 {
        (&self.max - &self.min + 1u32).bits() as u32
    }

    /// Whether this is every number of one size.
    pub(crate) fn is_whole_size(&self) -> bool {
        let bits = self.max.bits();
        self.max.count_ones() == bits && self.min.bits() == bits && self.min.count_ones() == 1
    }
}
