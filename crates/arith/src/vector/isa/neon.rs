//! Four lanes of 32×32-bit multiply-add, on 64-bit ARM. The limbs are those of AVX2.
//!
//! A register has only two lanes, so a vector is a pair of them. The low halves of all four lanes
//! then fill one register, from which `umlal` and `umlal2` each take two factors.

use std::arch::aarch64::{
    uint32x4_t, uint64x2_t, vaddq_f64, vaddq_u64, vandq_u64, vdupq_n_u64, vfmaq_f64, vfmsq_f64,
    vget_low_u32, vmlal_high_u32, vmlal_u32, vmulq_f64, vnegq_s64, vorrq_u64,
    vreinterpretq_f64_u64 as doubles, vreinterpretq_s64_u64, vreinterpretq_u32_u64,
    vreinterpretq_u64_f64 as bits, vshlq_u64, vsubq_f64, vsubq_u64, vuzp1q_u32,
};

use super::Lanes;

#[derive(Clone, Copy)]
pub(crate) struct Neon(());

impl Neon {
    pub(crate) fn new() -> Option<Self> {
        std::arch::is_aarch64_feature_detected!("neon").then_some(Self(()))
    }

    /// The low halves of the four lanes. For a factor that a loop holds, this is done once.
    #[inline(always)]
    fn narrow(self, [low, high]: Pair) -> uint32x4_t {
        // SAFETY: `self` exists only where the CPU has NEON.
        unsafe { vuzp1q_u32(vreinterpretq_u32_u64(low), vreinterpretq_u32_u64(high)) }
    }
}

type Pair = [uint64x2_t; 2];

impl Lanes for Neon {
    type Vector = Pair;
    const LANES: usize = 4;
    const SPLIT: bool = false;
    // Eight narrowed factors and eight sums take 24 of the 32 registers.
    const ROWS: usize = 8;

    /// The whole program is compiled for NEON, which every 64-bit ARM system has.
    #[inline(always)]
    fn with_instructions<T>(self, work: impl FnOnce() -> T) -> T {
        work()
    }

    fn words(vectors: &[Pair]) -> &[u64] {
        // SAFETY: a vector is four plain words, and is more strictly aligned than they are.
        unsafe { std::slice::from_raw_parts(vectors.as_ptr().cast(), 4 * vectors.len()) }
    }

    fn words_mut(vectors: &mut [Pair]) -> &mut [u64] {
        // SAFETY: as in `words`, and any four words are a valid vector.
        unsafe { std::slice::from_raw_parts_mut(vectors.as_mut_ptr().cast(), 4 * vectors.len()) }
    }

    #[inline(always)]
    fn splat(self, word: u64) -> Pair {
        // SAFETY: `self` exists only where the CPU has NEON.
        unsafe { [vdupq_n_u64(word); 2] }
    }

    #[inline(always)]
    fn add(self, a: Pair, b: Pair) -> Pair {
        // SAFETY: as in `splat`.
        unsafe { [vaddq_u64(a[0], b[0]), vaddq_u64(a[1], b[1])] }
    }

    #[inline(always)]
    fn sub(self, a: Pair, b: Pair) -> Pair {
        // SAFETY: as in `splat`.
        unsafe { [vsubq_u64(a[0], b[0]), vsubq_u64(a[1], b[1])] }
    }

    #[inline(always)]
    fn and(self, a: Pair, b: Pair) -> Pair {
        // SAFETY: as in `splat`.
        unsafe { [vandq_u64(a[0], b[0]), vandq_u64(a[1], b[1])] }
    }

    #[inline(always)]
    fn or(self, a: Pair, b: Pair) -> Pair {
        // SAFETY: as in `splat`.
        unsafe { [vorrq_u64(a[0], b[0]), vorrq_u64(a[1], b[1])] }
    }

    #[inline(always)]
    fn shift_left(self, a: Pair, counts: Pair) -> Pair {
        // SAFETY: as in `splat`.
        unsafe {
            let (low, high) = (vreinterpretq_s64_u64(counts[0]), vreinterpretq_s64_u64(counts[1]));
            [vshlq_u64(a[0], low), vshlq_u64(a[1], high)]
        }
    }

    /// NEON shifts right when the count is negative.
    #[inline(always)]
    fn shift_right(self, a: Pair, counts: Pair) -> Pair {
        // SAFETY: as in `splat`.
        unsafe {
            let (low, high) = (vreinterpretq_s64_u64(counts[0]), vreinterpretq_s64_u64(counts[1]));
            [vshlq_u64(a[0], vnegq_s64(low)), vshlq_u64(a[1], vnegq_s64(high))]
        }
    }

    #[inline(always)]
    fn add_product(self, sum: Pair, a: Pair, b: Pair) -> Pair {
        let (a, b) = (self.narrow(a), self.narrow(b));
        // SAFETY: as in `splat`.
        unsafe {
            [vmlal_u32(sum[0], vget_low_u32(a), vget_low_u32(b)), vmlal_high_u32(sum[1], a, b)]
        }
    }

    #[inline(always)]
    fn float_add(self, a: Pair, b: Pair) -> Pair {
        // SAFETY: as in `splat`.
        unsafe {
            [
                bits(vaddq_f64(doubles(a[0]), doubles(b[0]))),
                bits(vaddq_f64(doubles(a[1]), doubles(b[1]))),
            ]
        }
    }

    #[inline(always)]
    fn float_sub(self, a: Pair, b: Pair) -> Pair {
        // SAFETY: as in `splat`.
        unsafe {
            [
                bits(vsubq_f64(doubles(a[0]), doubles(b[0]))),
                bits(vsubq_f64(doubles(a[1]), doubles(b[1]))),
            ]
        }
    }

    #[inline(always)]
    fn float_mul(self, a: Pair, b: Pair) -> Pair {
        // SAFETY: as in `splat`.
        unsafe {
            [
                bits(vmulq_f64(doubles(a[0]), doubles(b[0]))),
                bits(vmulq_f64(doubles(a[1]), doubles(b[1]))),
            ]
        }
    }

    #[inline(always)]
    fn float_mul_add(self, a: Pair, b: Pair, c: Pair) -> Pair {
        // SAFETY: as in `splat`.
        unsafe {
            [
                bits(vfmaq_f64(doubles(c[0]), doubles(a[0]), doubles(b[0]))),
                bits(vfmaq_f64(doubles(c[1]), doubles(a[1]), doubles(b[1]))),
            ]
        }
    }

    #[inline(always)]
    fn float_mul_sub(self, a: Pair, b: Pair, c: Pair) -> Pair {
        // SAFETY: as in `splat`.
        unsafe {
            [
                bits(vfmsq_f64(doubles(c[0]), doubles(a[0]), doubles(b[0]))),
                bits(vfmsq_f64(doubles(c[1]), doubles(a[1]), doubles(b[1]))),
            ]
        }
    }
}
