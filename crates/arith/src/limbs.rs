//! Conversions between `BigUint` and little-endian limbs.

use num_bigint::BigUint;

/// The 64-bit limbs of `n`, padded with zeros to `len`.
pub(crate) fn padded(n: &BigUint, len: usize) -> Vec<u64> {
    let mut limbs = Vec::with_capacity(len);
    limbs.extend(n.iter_u64_digits());
    limbs.resize(len, 0);
    limbs
}

pub(crate) fn to_integer(limbs: &[u64]) -> BigUint {
    BigUint::new(limbs.iter().flat_map(|&limb| [limb as u32, (limb >> 32) as u32]).collect())
}

/// The `width` ≤ 64 bits that start at bit `from`. Bits past the end are zero.
#[inline]
pub(crate) fn field(limbs: &[u64], from: usize, width: usize) -> u64 {
    let limb = |i: usize| u128::from(limbs.get(i).copied().unwrap_or(0));
    let pair = limb(from / 64) | limb(from / 64 + 1) << 64;
    ((pair >> (from % 64)) & ((1 << width) - 1)) as u64
}

/// The inverse of an odd `n` modulo 2^64, by Newton's iteration from five correct bits.
#[inline]
pub(crate) fn word_inverse(n: u64) -> u64 {
    (0..4).fold(n.wrapping_mul(3) ^ 2, |x, _| x.wrapping_mul(2u64.wrapping_sub(n.wrapping_mul(x))))
}

#[inline(always)]
pub(crate) fn wide(a: u64, b: u64) -> u128 {
    u128::from(a) * u128::from(b)
}
