//! Sieving an arithmetic progression by small primes.
//!
//! A prime p divides start + i·step just when i ≡ −start/step (mod p). So each prime costs two
//! remainders and an inverse, whatever the length of the window.

pub(crate) mod divisors;
mod floats;
#[cfg(test)]
mod tests;

use num_bigint::BigUint;

use crate::Target;
use floats::{BLOCK, Digits, LEAST_WIDE, Moduli, Row, set_bits};

/// Whether every CPU that this is compiled for has a fused multiply-add. Without one, `mul_add` is
/// a slow call.
pub(crate) const ALWAYS_FUSED: bool = cfg!(any(target_arch = "aarch64", target_feature = "fma"));

/// The first terms of a progression, and which of them no prime has ruled out.
pub(crate) struct Window {
    /// A bit for each term. A search for a large safe prime has tens of millions.
    alive: Vec<u64>,
    len: usize,
    target: Target,
    /// The start and the step.
    numbers: [Digits; 2],
}

impl Window {
    /// The terms start + i·step for i < `len`, to be sieved by primes up to `bound`.
    pub(crate) fn new(
        start: &BigUint,
        step: &BigUint,
        len: u32,
        bound: u32,
        target: Target,
    ) -> Self {
        let numbers = [start, step].map(|n| Digits::new(n, bound));
        let len = len as usize;
        Self { alive: vec![u64::MAX; len.div_ceil(64)], len, target, numbers }
    }

    pub(crate) fn survivors(&self) -> Vec<u32> {
        let mut found =
            Vec::with_capacity(self.alive.iter().map(|word| word.count_ones() as usize).sum());
        for (index, &word) in self.alive.iter().enumerate() {
            let places = set_bits(word).map(|bit| 64 * index + bit);
            found.extend(places.filter(|&place| place < self.len).map(|place| place as u32));
        }
        found
    }

    /// Strikes out the terms that these odd primes rule out. They are in rising order.
    #[inline(always)]
    pub(crate) fn sieve<const FUSED: bool>(&mut self, primes: &[u32]) {
        debug_assert!(
            primes.is_sorted() && primes.first().is_none_or(|&p| p > 2),
            "the primes must be odd and rising"
        );
        if primes.last() < Some(&LEAST_WIDE) {
            self.sieve_with(Moduli::<FUSED, false>::new(), primes);
        } else {
            self.sieve_with(Moduli::<FUSED, true>::new(), primes);
        }
    }

    #[inline(always)]
    fn sieve_with<const FUSED: bool, const WIDE: bool>(
        &mut self,
        mut moduli: Moduli<FUSED, WIDE>,
        primes: &[u32],
    ) {
        let (len, least) = (self.len as f64, self.target.least_remainder());
        let [mut start, mut step, mut inverse, mut first] = [Row::ZERO; 4];
        for primes in primes.chunks(BLOCK) {
            moduli.load(primes, &self.numbers);
            moduli.residues(&self.numbers[0], &mut start);
            moduli.residues(&self.numbers[1], &mut step);
            moduli.invert(&step, &mut inverse);
            for remainder in (0..least).map(f64::from) {
                moduli.difference_times(remainder, &start, &inverse, &mut first);
                for i in first.places(|first| first < len) {
                    if let Some(&p) = primes.get(i).filter(|_| step.0[i] != 0.0) {
                        self.strike_every(first.0[i] as u32 as usize, p as usize);
                    }
                }
            }
            // A prime that divides the step rules out every term or none.
            for i in step.places(|step| step == 0.0).filter(|&i| i < primes.len()) {
                if start.0[i].rem_euclid(primes[i].into()) < f64::from(least) {
                    self.alive.fill(0);
                }
            }
        }
    }

    #[inline(always)]
    fn strike_every(&mut self, mut index: usize, stride: usize) {
        let alive = self.alive.as_mut_slice();
        while let Some(word) = alive.get_mut(index / 64) {
            *word &= !(1 << (index % 64));
            index = index.saturating_add(stride);
        }
    }
}
