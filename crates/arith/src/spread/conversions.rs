//! Between integers and limbs of 51 bits.

use num_bigint::BigUint;

use super::{LANES, WIDTH};
use crate::limbs::{padded, to_integer};

/// The low limbs of `x`, in `vectors` whole vectors.
pub(super) fn limbs_of(x: &BigUint, vectors: usize) -> Vec<u64> {
    let words = padded(x, LANES * vectors * WIDTH / 64 + 2);
    let limb = |from: usize| {
        let pair = u128::from(words[from / 64]) | u128::from(words[from / 64 + 1]) << 64;
        (pair >> (from % 64)) as u64 % (1 << WIDTH)
    };
    (0..LANES * vectors).map(|i| limb(WIDTH * i)).collect()
}

/// The number that these limbs make. Each may have up to 53 bits.
pub(super) fn integer(limbs: &[u64]) -> BigUint {
    let mut words = Vec::with_capacity(limbs.len() + 1);
    let (mut pending, mut bits) = (0u128, 0);
    for &limb in limbs {
        pending += u128::from(limb) << bits;
        bits += WIDTH;
        if bits >= 64 {
            words.push(pending as u64);
            pending >>= 64;
            bits -= 64;
        }
    }
    words.extend([pending as u64, (pending >> 64) as u64]);
    to_integer(&words)
}
