//! The spread kernel's operations on AVX-512 IFMA.

use std::arch::x86_64::{
    __m512i, _mm512_add_epi64, _mm512_alignr_epi64, _mm512_and_si512, _mm512_madd52hi_epu64,
    _mm512_madd52lo_epu64, _mm512_maskz_mov_epi64, _mm512_maskz_permutexvar_epi64,
    _mm512_set1_epi64, _mm512_srli_epi64, _mm512_sub_epi64,
};
use std::mem::transmute;

use super::isa::Isa;
use super::{LANES, WIDTH};

#[derive(Clone, Copy)]
pub(crate) struct Ifma(());

impl Ifma {
    pub(crate) fn new() -> Option<Self> {
        (is_x86_feature_detected!("avx512f") && is_x86_feature_detected!("avx512ifma"))
            .then_some(Self(()))
    }
}

impl Isa for Ifma {
    type Vector = __m512i;

    #[inline(always)]
    fn with_instructions<T>(self, work: impl FnOnce() -> T) -> T {
        #[target_feature(enable = "avx512f,avx512ifma")]
        fn with_ifma<T>(work: impl FnOnce() -> T) -> T {
            work()
        }
        // SAFETY: `self` exists only where the CPU has AVX-512 F and IFMA.
        unsafe { with_ifma(work) }
    }

    #[inline(always)]
    fn load(self, words: &[u64; LANES]) -> __m512i {
        // SAFETY: any eight words are a valid vector.
        unsafe { transmute::<[u64; LANES], __m512i>(*words) }
    }

    #[inline(always)]
    fn store(self, a: __m512i) -> [u64; LANES] {
        // SAFETY: a vector is eight plain words.
        unsafe { transmute::<__m512i, [u64; LANES]>(a) }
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
    fn split(self, a: __m512i) -> [__m512i; 2] {
        let mask = self.splat((1 << WIDTH) - 1);
        // SAFETY: as in `splat`.
        unsafe { [_mm512_and_si512(a, mask), _mm512_srli_epi64::<{ WIDTH as u32 }>(a)] }
    }

    #[inline(always)]
    fn keep(self, a: __m512i, mask: u8) -> __m512i {
        // SAFETY: as in `splat`.
        unsafe { _mm512_maskz_mov_epi64(mask, a) }
    }

    #[inline(always)]
    fn slide<const FROM: i32>(self, below: __m512i, above: __m512i) -> __m512i {
        // SAFETY: as in `splat`.
        unsafe { _mm512_alignr_epi64::<FROM>(above, below) }
    }

    #[inline(always)]
    fn interleave_zeros(self, a: __m512i) -> __m512i {
        let sources = self.load(&[0, 0, 1, 1, 2, 2, 3, 3]);
        // SAFETY: as in `splat`.
        unsafe { _mm512_maskz_permutexvar_epi64(0b0101_0101, sources, a) }
    }

    #[inline(always)]
    fn add_low(self, sum: __m512i, a: __m512i, b: __m512i) -> __m512i {
        // SAFETY: as in `splat`.
        unsafe { _mm512_madd52lo_epu64(sum, a, b) }
    }

    #[inline(always)]
    fn add_high(self, sum: __m512i, a: __m512i, b: __m512i) -> __m512i {
        // SAFETY: as in `splat`.
        unsafe { _mm512_madd52hi_epu64(sum, a, b) }
    }
}
