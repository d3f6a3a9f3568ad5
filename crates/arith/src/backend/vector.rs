//! The vector backends: batches go to the kernel, and everything else to the portable backend.

use std::sync::LazyLock;

use num_bigint::BigUint;

use super::Trial;
use super::arithmetic::Arithmetic;
use super::portable::Portable;
use crate::vector::avx2::Avx2;
use crate::vector::ifma::Ifma;
use crate::vector::{self, Lanes};

pub(super) static AVX2: LazyLock<Option<Vector<Avx2>>> =
    LazyLock::new(|| Avx2::new().map(|lanes| Vector { name: "avx2", lanes }));

pub(super) static IFMA: LazyLock<Option<Vector<Ifma>>> =
    LazyLock::new(|| Ifma::new().map(|lanes| Vector { name: "ifma", lanes }));

pub(super) struct Vector<L> {
    name: &'static str,
    lanes: L,
}

/// Whether the kernel can take these jobs, whose last entry is the modulus, and is the faster way.
/// A whole vector costs more than one scalar exponentiation, and machine words beat it outright.
fn suits<const K: usize>(jobs: &[[&BigUint; K]]) -> bool {
    let moduli = || jobs.iter().map(|job| job[K - 1]);
    moduli().all(|n| n.bit(0) && (2..=vector::MAX_BITS).contains(&n.bits()))
        && moduli().filter(|n| n.bits() > 64).count() > 1
}

impl<L: Lanes> Arithmetic for Vector<L> {
    fn name(&self) -> &'static str {
        self.name
    }

    fn lanes(&self) -> usize {
        L::LANES
    }

    fn pow_mod_batch(&self, jobs: &[[&BigUint; 3]]) -> Vec<BigUint> {
        let run = |jobs: &[[&BigUint; 3]]| match suits(jobs) {
            true => vector::powers(self.lanes, jobs),
            false => Portable.pow_mod_batch(jobs),
        };
        jobs.chunks(L::LANES).flat_map(run).collect()
    }

    fn strong_batch(&self, jobs: &[[&BigUint; 2]]) -> Vec<bool> {
        let run = |jobs: &[[&BigUint; 2]]| match suits(jobs) {
            true => vector::strong_tests(self.lanes, jobs),
            false => Portable.strong_batch(jobs),
        };
        jobs.chunks(L::LANES).flat_map(run).collect()
    }

    fn pow_mod(&self, base: &BigUint, exponent: &BigUint, modulus: &BigUint) -> BigUint {
        Portable.pow_mod(base, exponent, modulus)
    }

    fn strong_test(&self, n: &BigUint, base: &BigUint) -> bool {
        Portable.strong_test(n, base)
    }

    fn trial_divide(&self, n: &BigUint, bound: u32, least: u32) -> Trial {
        Portable.trial_divide(n, bound, least)
    }

    fn gcd(&self, a: &BigUint, b: &BigUint) -> BigUint {
        Portable.gcd(a, b)
    }
}
