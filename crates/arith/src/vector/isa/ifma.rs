//! Eight lanes of 52×52-bit multiply-add (AVX-512 IFMA), or of doubles.

use std::arch::x86_64::{
    __m512i, _mm512_add_epi64, _mm512_add_pd, _mm512_and_si512, _mm512_castpd_si512 as bits,
    _mm512_castsi512_pd as doubles, _mm512_fmadd_pd, _mm512_fnmadd_pd, _mm512_mul_pd,
    _mm512_or_si512, _mm512_set1_epi64, _mm512_sllv_epi64, _mm512_srlv_epi64, _mm512_sub_epi64,
    _mm512_sub_pd,
};

use super::Lanes;

#[derive(Clone, Copy)]
pub(crate) struct Ifma(());

impl Ifma {
    pub(crate) fn new() -> Option<Self> {
        (is_x86_feature_detected!("avx512f") && is_x86_feature_detected!("avx512ifma"))
            .then_some(Self(()))
    }
}

/// `vpmadd52luq` or `vpmadd52huq`. The block is not marked pure, so that products stay in the order
/// written: given the intrinsics, the optimiser lines them up by column, each waiting for the last.
#[inline]
#[target_feature(enable = "avx512f,avx512ifma")]
fn multiply_add<const HIGH: bool>(mut sum: __m512i, a: __m512i, b: __m512i) -> __m512i {
    // SAFETY: both instructions are part of AVX-512 IFMA and touch only the three registers.
    unsafe {
        std::arch::asm!(
            ".if {high}",
            "vpmadd52huq {sum}, {a}, {b}",
            ".else",
            "vpmadd52luq {sum}, {a}, {b}",
            ".endif",
            high = const HIGH as u8,
            sum = inout(zmm_reg) sum,
            a = in(zmm_reg) a,
            b = in(zmm_reg) b,
            options(nomem, nostack, preserves_flags),
        );
    }
    sum
}

impl Lanes for Ifma {
    type Vector = __m512i;
    const LANES: usize = 8;
    const SPLIT: bool = true;
    // Ten limbs, ten sums and their temporaries fit the 32 registers. Ten also divides the 20, 40
    // and 60 limbs of the usual sizes.
    const ROWS: usize = 10;

    #[inline(always)]
    fn with_instructions<T>(self, work: impl FnOnce() -> T) -> T {
        #[target_feature(enable = "avx512f,avx512ifma")]
        fn with_ifma<T>(work: impl FnOnce() -> T) -> T {
            work()
        }
        // SAFETY: `self` exists only where the CPU has AVX-512 F and IFMA.
        unsafe { with_ifma(work) }
    }

    fn words(vectors: &[__m512i]) -> &[u64] {
        // SAFETY: a vector is eight plain words, and is more strictly aligned than they are.
        unsafe { std::slice::from_raw_parts(vectors.as_ptr().cast(), 8 * vectors.len()) }
    }

    fn words_mut(vectors: &mut [__m512i]) -> &mut [u64] {
        // SAFETY: as in `words`, and any eight words are a valid vector.
        unsafe { std::slice::from_raw_parts_mut(vectors.as_mut_ptr().cast(), 8 * vectors.len()) }
    }

    #[inline(always)]
    fn splat(self, word: u64) -> __m512i {
        // SAFETY: `self` exists only where the CPU has AVX-512 F and IFMA.
        unsafe { _mm512_set1_epi64(word as i64) }
    }

    #[inline(always)]
    fn add(self, a: __m512i, b: __m512i) -> __m512i {
        // SAFETY: as in `splat`.
        unsafe { _mm512_add_epi64(a, b) }
    }

    #[inline(always)]
    fn sub(self, a: __m512i, b: __m512i) -> __m512i {
        // SAFETY: as in `splat`.
        unsafe { _mm512_sub_epi64(a, b) }
    }

    #[inline(always)]
    fn and(self, a: __m512i, b: __m512i) -> __m512i {
        // SAFETY: as in `splat`.
        unsafe { _mm512_and_si512(a, b) }
    }

    #[inline(always)]
    fn or(self, a: __m512i, b: __m512i) -> __m512i {
        // SAFETY: as in `splat`.
        unsafe { _mm512_or_si512(a, b) }
    }

    #[inline(always)]
    fn shift_left(self, a: __m512i, counts: __m512i) -> __m512i {
        // The control of `scripts/check-secrets.sh`: a branch on the last lane's exponent.
        #[cfg(primelab_planted_leak)]
        // SAFETY: as in `splat`.
        if unsafe { std::arch::x86_64::_mm512_test_epi64_mask(counts, self.splat(1)) } >= 0x80 {
            std::hint::black_box(a);
        }
        // SAFETY: as in `splat`.
        unsafe { _mm512_sllv_epi64(a, counts) }
    }

    #[inline(always)]
    fn shift_right(self, a: __m512i, counts: __m512i) -> __m512i {
        // SAFETY: as in `splat`.
        unsafe { _mm512_srlv_epi64(a, counts) }
    }

    #[inline(always)]
    fn add_product(self, sum: __m512i, a: __m512i, b: __m512i) -> __m512i {
        // SAFETY: as in `splat`.
        unsafe { multiply_add::<false>(sum, a, b) }
    }

    #[inline(always)]
    fn add_spill(self, sum: __m512i, a: __m512i, b: __m512i) -> __m512i {
        // SAFETY: as in `splat`.
        unsafe { multiply_add::<true>(sum, a, b) }
    }

    #[inline(always)]
    fn float_add(self, a: __m512i, b: __m512i) -> __m512i {
        // SAFETY: as in `splat`.
        unsafe { bits(_mm512_add_pd(doubles(a), doubles(b))) }
    }

    #[inline(always)]
    fn float_sub(self, a: __m512i, b: __m512i) -> __m512i {
        // SAFETY: as in `splat`.
        unsafe { bits(_mm512_sub_pd(doubles(a), doubles(b))) }
    }

    #[inline(always)]
    fn float_mul(self, a: __m512i, b: __m512i) -> __m512i {
        // SAFETY: as in `splat`.
        unsafe { bits(_mm512_mul_pd(doubles(a), doubles(b))) }
    }

    #[inline(always)]
    fn float_mul_add(self, a: __m512i, b: __m512i, c: __m512i) -> __m512i {
        // SAFETY: as in `splat`.
        unsafe { bits(_mm512_fmadd_pd(doubles(a), doubles(b), doubles(c))) }
    }

    #[inline(always)]
    fn float_mul_sub(self, a: __m512i, b: __m512i, c: __m512i) -> __m512i {
        // SAFETY: as in `splat`.
        unsafe { bits(_mm512_fnmadd_pd(doubles(a), doubles(b), doubles(c))) }
    }
}
