//! Eight lanes of 52×52-bit multiply-add (AVX-512 IFMA).

use std::arch::x86_64::{
    __m512i, _mm512_add_epi64, _mm512_and_si512, _mm512_madd52hi_epu64, _mm512_madd52lo_epu64,
    _mm512_set1_epi64, _mm512_sllv_epi64, _mm512_srlv_epi64,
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

impl Lanes for Ifma {
    type Vector = __m512i;
    const LANES: usize = 8;
    const SPLIT: bool = true;
    const ROWS: usize = 8;

    #[inline(always)]
    fn enter<T>(self, work: impl FnOnce() -> T) -> T {
        #[target_feature(enable = "avx512f,avx512ifma")]
        fn with_ifma<T>(work: impl FnOnce() -> T) -> T {
            work()
        }
        // SAFETY: `self` exists only where the CPU has AVX-512 F and IFMA.
        unsafe { with_ifma(work) }
    }

    fn words(vector: &__m512i) -> &[u64] {
        // SAFETY: the vector is eight plain words, and is more strictly aligned than they are.
        unsafe { &*std::ptr::from_ref(vector).cast::<[u64; 8]>() }
    }

    fn words_mut(vector: &mut __m512i) -> &mut [u64] {
        // SAFETY: as in `words`, and any eight words are a valid vector.
        unsafe { &mut *std::ptr::from_mut(vector).cast::<[u64; 8]>() }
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
    fn and(self, a: __m512i, b: __m512i) -> __m512i {
        // SAFETY: as in `splat`.
        unsafe { _mm512_and_si512(a, b) }
    }

    #[inline(always)]
    fn shift_left(self, a: __m512i, counts: __m512i) -> __m512i {
        // SAFETY: as in `splat`.
        unsafe { _mm512_sllv_epi64(a, counts) }
    }

    #[inline(always)]
    fn shift_right(self, a: __m512i, counts: __m512i) -> __m512i {
        // SAFETY: as in `splat`.
        unsafe { _mm512_srlv_epi64(a, counts) }
    }

    #[inline(always)]
    fn mul_low(self, sum: __m512i, a: __m512i, b: __m512i) -> __m512i {
        // SAFETY: as in `splat`.
        unsafe { _mm512_madd52lo_epu64(sum, a, b) }
    }

    #[inline(always)]
    fn mul_high(self, sum: __m512i, a: __m512i, b: __m512i) -> __m512i {
        // SAFETY: as in `splat`.
        unsafe { _mm512_madd52hi_epu64(sum, a, b) }
    }
}
