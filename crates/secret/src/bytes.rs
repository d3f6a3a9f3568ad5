//! Between secret numbers and bytes.

use chacha20::ChaCha20Rng;
use primelab_arith::constant_time::Words;
use rand::Rng;
use zeroize::Zeroizing;

/// The lowest `count` bytes, the most significant first.
pub(crate) fn to_bytes(words: &[u64], count: usize) -> Zeroizing<Vec<u8>> {
    let byte = |i: usize| words.get(i / 8).map_or(0, |word| (word >> (i % 8 * 8)) as u8);
    Zeroizing::new((0..count).rev().map(byte).collect())
}

/// Sets `out` to the number whose bytes these are, the most significant first.
pub(crate) fn from_bytes(out: &mut [u64], bytes: &[u8]) {
    out.fill(0);
    for (i, &byte) in bytes.iter().rev().enumerate() {
        out[i / 8] |= u64::from(byte) << (i % 8 * 8);
    }
}

/// Sets `out` to a random number below 2^`bits`.
pub(crate) fn fill(out: &mut [u64], bits: usize, rng: &mut ChaCha20Rng) {
    for (i, word) in out.iter_mut().enumerate() {
        *word = match bits.saturating_sub(64 * i) {
            0 => 0,
            left => rng.next_u64() >> 64usize.saturating_sub(left),
        };
    }
}

/// A number below `n`. Drawing again after a miss would show something of n, so it is the remainder
/// of a longer number, which is uniform to within 2^−128.
pub(crate) fn below((n, bits): (&Words, usize), rng: &mut ChaCha20Rng) -> Words {
    let long_bits = 64 * n.len() + 128;
    let mut long = Words::zero(long_bits);
    fill(&mut long, long_bits, rng);
    long.divide(n, bits).1
}

/// ASCII that is secret, as a string. The top bits are cleared for all to see, so that the check
/// for UTF-8 looks at nothing secret.
pub(crate) fn to_text(mut ascii: Zeroizing<Vec<u8>>) -> Zeroizing<String> {
    let mut text = Zeroizing::new(String::with_capacity(ascii.len()));
    ascii.iter_mut().for_each(|byte| text.push(char::from(*byte & 0x7f)));
    text
}
