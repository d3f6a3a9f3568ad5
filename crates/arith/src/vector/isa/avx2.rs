//! Four lanes of 32×32-bit multiplication, or of fused multiply-add on doubles.

use std::arch::x86_64::{
    __m256i, _mm256_add_epi64, _mm256_add_pd, _mm256_and_si256, _mm256_castpd_si256 as bits,
    _mm256_castsi256_pd as doubles, _mm256_fmadd_pd, _mm256_fnmadd_pd, _mm256_mul_pd,
    _mm256_or_si256, _mm256_set1_epi64x, _mm256_sllv_epi64, _mm256_srlv_epi64, _mm256_sub_epi64,
    _mm256_sub_pd,
};

use super::Lanes;

#[derive(Clone, Copy)]
pub(crate) struct Avx2(());

impl Avx2 {
    pub(crate) fn new() -> Option<Self> {
        (is_x86_feature_detected!("avx2") && is_x86_feature_detected!("fma")).then_some(Self(()))
    }
}

/// `vpmuludq`. The intrinsic is defined as two masks and a 64-bit product; once the optimiser has
/// moved a mask out of a loop, it emits several instructions for it.
#[inline]
#[target_feature(enable = "avx2")]
fn multiply(a: __m256i, b: __m256i) -> __m256i {
    let product;
    // SAFETY: the instruction is part of AVX2 and touches only the three registers.
    unsafe {
        std::arch::asm!(
            "vpmuludq {}, {}, {}",
            lateout(ymm_reg) product,
            in(ymm_reg) a,
            in(ymm_reg) b,
            options(pure, nomem, nostack, preserves_flags),
        );
    }
    product
}

impl Lanes for Avx2 {
    type Vector = __m256i;
    const LANES: usize = 4;
    const SPLIT: bool = false;
    // Seven factors, the six sums that outlive a step, and temporaries, in sixteen registers.
    const ROWS: usize = 7;
    const FLOATS: bool = true;

    #[inline(always)]
    fn with_instructions<T>(self, work: impl FnOnce() -> T) -> T {
        #[target_feature(enable = "avx2,fma")]
        fn with_avx2<T>(work: impl FnOnce() -> T) -> T {
            work()
        }
        // SAFETY: `self` exists only where the CPU has AVX2 and FMA.
        unsafe { with_avx2(work) }
    }

    fn words(vectors: &[__m256i]) -> &[u64] {
        // SAFETY: a vector is four plain words, and is more strictly aligned than they are.
        unsafe { std::slice::from_raw_parts(vectors.as_ptr().cast(), 4 * vectors.len()) }
    }

    fn words_mut(vectors: &mut [__m256i]) -> &mut [u64] {
        // SAFETY: as in `words`, and any four words are a valid vector.
        unsafe { std::slice::from_raw_parts_mut(vectors.as_mut_ptr().cast(), 4 * vectors.len()) }
    }

    #[inline(always)]
    fn splat(self, word: u64) -> __m256i {
        // SAFETY: `self` exists only where the CPU has AVX2 and FMA.
        unsafe { _mm256_set1_epi64x(word as i64) }
    }

    #[inline(always)]
    fn add(self, a: __m256i, b: __m256i) -> __m256i {
        // SAFETY: as in `splat`.
        unsafe { _mm256_add_epi64(a, b) }
    }

    #[inline(always)]
    fn sub(self, a: __m256i, b: __m256i) -> __m256i {
        // SAFETY: as in `splat`.
        unsafe { _mm256_sub_epi64(a, b) }
    }

    #[inline(always)]
    fn and(self, a: __m256i, b: __m256i) -> __m256i {
        // SAFETY: as in `splat`.
        unsafe { _mm256_and_si256(a, b) }
    }

    #[inline(always)]
    fn or(self, a: __m256i, b: __m256i) -> __m256i {
        // SAFETY: as in `splat`.
        unsafe { _mm256_or_si256(a, b) }
    }

    #[inline(always)]
    fn shift_left(self, a: __m256i, counts: __m256i) -> __m256i {
        // SAFETY: as in `splat`.
        unsafe { _mm256_sllv_epi64(a, counts) }
    }

    #[inline(always)]
    fn shift_right(self, a: __m256i, counts: __m256i) -> __m256i {
        // SAFETY: as in `splat`.
        unsafe { _mm256_srlv_epi64(a, counts) }
    }

    #[inline(always)]
    fn add_product(self, sum: __m256i, a: __m256i, b: __m256i) -> __m256i {
        // SAFETY: as in `splat`.
        self.add(sum, unsafe { multiply(a, b) })
    }

    #[inline(always)]
    fn float_add(self, a: __m256i, b: __m256i) -> __m256i {
        // SAFETY: as in `splat`.
        unsafe { bits(_mm256_add_pd(doubles(a), doubles(b))) }
    }

    #[inline(always)]
    fn float_sub(self, a: __m256i, b: __m256i) -> __m256i {
        // SAFETY: as in `splat`.
        unsafe { bits(_mm256_sub_pd(doubles(a), doubles(b))) }
    }

    #[inline(always)]
    fn float_mul_add(self, a: __m256i, b: __m256i, c: __m256i) -> __m256i {
        // SAFETY: as in `splat`.
        unsafe { bits(_mm256_fmadd_pd(doubles(a), doubles(b), doubles(c))) }
    }

    #[inline(always)]
    fn float_mul(self, a: __m256i, b: __m256i) -> __m256i {
        // SAFETY: as in `splat`.
        unsafe { bits(_mm256_mul_pd(doubles(a), doubles(b))) }
    }

    #[inline(always)]
    fn float_mul_sub(self, a: __m256i, b: __m256i, c: __m256i) -> __m256i {
        // SAFETY: as in `splat`.
        unsafe { bits(_mm256_fnmadd_pd(doubles(a), doubles(b), doubles(c))) }
    }
}
