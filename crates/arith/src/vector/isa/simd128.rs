//! Two lanes of 32×32-bit multiplication, in WebAssembly. The limbs are those of AVX2.
//!
//! It has no fused multiply-add, and so neither `floating` nor transforms.

use std::arch::wasm32::{
    u32x4_shuffle, u64x2_add, u64x2_extmul_low_u32x4, u64x2_extract_lane, u64x2_shl, u64x2_shr,
    u64x2_shuffle, u64x2_splat, u64x2_sub, v128, v128_and, v128_or,
};

use super::Lanes;

/// A build has these instructions throughout, or not at all.
#[derive(Clone, Copy)]
pub(crate) struct Simd128 {
    /// The optimiser does not know that it is zero. See `add_product`.
    zero: v128,
}

impl Simd128 {
    pub(crate) fn new() -> Self {
        Self { zero: std::hint::black_box(u64x2_splat(0)) }
    }
}

type Pair = v128;

/// A shift has one count for both lanes. Where the counts are the same, the optimiser leaves one.
#[inline(always)]
fn shift(a: Pair, counts: Pair, by: impl Fn(Pair, u32) -> Pair) -> Pair {
    let [low, high] = [u64x2_extract_lane::<0>(counts), u64x2_extract_lane::<1>(counts)];
    u64x2_shuffle::<0, 3>(by(a, low as u32), by(a, high as u32))
}

/// The low halves of both lanes, side by side. For a factor that a loop holds, this is done once.
#[inline(always)]
fn narrow(a: Pair) -> Pair {
    u32x4_shuffle::<0, 2, 0, 2>(a, a)
}

impl Lanes for Simd128 {
    type Vector = Pair;
    const LANES: usize = 2;
    const SPLIT: bool = false;
    // An engine on x86-64 has sixteen registers, and keeps a few for itself.
    const ROWS: usize = 6;

    #[inline(always)]
    fn with_instructions<T>(self, work: impl FnOnce() -> T) -> T {
        work()
    }

    fn words(vectors: &[Pair]) -> &[u64] {
        // SAFETY: a vector is two plain words, and is more strictly aligned than they are.
        unsafe { std::slice::from_raw_parts(vectors.as_ptr().cast(), 2 * vectors.len()) }
    }

    fn words_mut(vectors: &mut [Pair]) -> &mut [u64] {
        // SAFETY: as in `words`, and any two words are a valid vector.
        unsafe { std::slice::from_raw_parts_mut(vectors.as_mut_ptr().cast(), 2 * vectors.len()) }
    }

    #[inline(always)]
    fn splat(self, word: u64) -> Pair {
        u64x2_splat(word)
    }

    #[inline(always)]
    fn add(self, a: Pair, b: Pair) -> Pair {
        u64x2_add(a, b)
    }

    #[inline(always)]
    fn sub(self, a: Pair, b: Pair) -> Pair {
        u64x2_sub(a, b)
    }

    #[inline(always)]
    fn and(self, a: Pair, b: Pair) -> Pair {
        v128_and(a, b)
    }

    #[inline(always)]
    fn or(self, a: Pair, b: Pair) -> Pair {
        v128_or(a, b)
    }

    #[inline(always)]
    fn shift_left(self, a: Pair, counts: Pair) -> Pair {
        shift(a, counts, |a, count| u64x2_shl(a, count))
    }

    #[inline(always)]
    fn shift_right(self, a: Pair, counts: Pair) -> Pair {
        shift(a, counts, |a, count| u64x2_shr(a, count))
    }

    #[inline(always)]
    fn add_product(self, sum: Pair, a: Pair, b: Pair) -> Pair {
        // The optimiser would widen a factor that a loop holds before that loop, and then use a
        // product of whole words, which an engine makes of seven instructions. So each factor is
        // made to seem new: `a` is, in the loops that matter, and `b` seems to depend on it.
        let b = v128_or(narrow(b), v128_and(a, self.zero));
        let a = v128_or(narrow(a), self.zero);
        u64x2_add(sum, u64x2_extmul_low_u32x4(a, b))
    }
}
