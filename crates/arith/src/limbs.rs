//! Conversions between `BigUint` and little-endian limbs.

use num_bigint::BigUint;
use num_traits::One;

/// The 64-bit limbs of `n`, padded with zeros to `len`.
pub(crate) fn padded(n: &BigUint, len: usize) -> Vec<u64> {
    let mut limbs = Vec::with_capacity(len);
    limbs.extend(n.iter_u64_digits());
    limbs.resize(len, 0);
    limbs
}

/// Hands `work` `len` zeros. Up to `N` of them are on the stack, since allocating would take as
/// long as the work.
#[inline(always)]
pub(crate) fn with_zeros<T: Copy + Default, const N: usize, U>(
    len: usize,
    work: impl FnOnce(&mut [T]) -> U,
) -> U {
    let (mut short, mut long) = ([T::default(); N], Vec::new());
    if len > N {
        long.resize(len, T::default());
    }
    work(short.get_mut(..len).unwrap_or(&mut long))
}

pub(crate) fn to_integer(limbs: &[u64]) -> BigUint {
    with_zeros::<_, 32, _>(2 * limbs.len(), |halves| {
        for (pair, &limb) in halves.as_chunks_mut().0.iter_mut().zip(limbs) {
            *pair = [limb as u32, (limb >> 32) as u32];
        }
        BigUint::from_slice(halves)
    })
}

/// The number that is made of these fields of `width` ≤ 64 bits, the least significant first.
#[cfg_attr(not(lanes), allow(dead_code))]
pub(crate) fn from_fields(fields: impl Iterator<Item = u64>, width: usize) -> BigUint {
    let (mut halves, mut pending, mut bits) = (Vec::new(), 0u128, 0);
    for field in fields {
        (pending, bits) = (pending | u128::from(field) << bits, bits + width);
        while bits >= 32 {
            halves.push(pending as u32);
            (pending, bits) = (pending >> 32, bits - 32);
        }
    }
    halves.push(pending as u32);
    BigUint::new(halves)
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
    if !cfg!(target_family = "wasm") {
        return u128::from(a) * u128::from(b);
    }
    // WebAssembly has no long product, and the compiler would call a general routine for it.
    const LOW: u64 = u32::MAX as u64;
    let lowest = (a & LOW) * (b & LOW);
    let first = (a >> 32) * (b & LOW) + (lowest >> 32);
    let second = (a & LOW) * (b >> 32) + (first & LOW);
    let high = (a >> 32) * (b >> 32) + (first >> 32) + (second >> 32);
    u128::from(high) << 64 | u128::from(second << 32 | lowest & LOW)
}

/// −1/n mod 2^bits, for an odd n, by Newton's iteration. If n·y + 1 = e, then y′ = y·(n·y + 2) has
/// n·y′ + 1 = e², so each round doubles the number of correct bits.
pub(crate) fn negated_inverse(n: &BigUint, bits: usize) -> BigUint {
    debug_assert!(n.bit(0), "an even number has no inverse");
    let mask = (BigUint::one() << bits) - 1u32;
    let (n, mut inverse) = (n & &mask, BigUint::one());
    for _ in 0..=bits.ilog2() {
        inverse = (((&n * &inverse + 2u32) & &mask) * inverse) & &mask;
    }
    inverse
}
