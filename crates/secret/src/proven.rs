//! Proven primes: n = 2Rq + 1, for a proven prime q of half the size and an odd R.
//!
//! The losers share the secret q with the winner. But R is uniform and secret, so whether a small
//! prime divides a loser does not depend on q, but for the rounding of R's range. Whether a loser
//! fails the test does not either, if primes are as common in one such progression as in another.
//! That is believed, and is not proved.

use chacha20::ChaCha20Rng;
use primelab_arith::constant_time::{Words, add, multiply};
use rand::SeedableRng;

use crate::SecretPrime;
use crate::bytes::fill;
use crate::error::Result;
use crate::public::{Public, holds};
use crate::search::{Resources, Search, Wanted};
use crate::{confirmation, uniform};

/// No composite below 2^64 passes the strong test to all of these: Sorenson and Webster, "Strong
/// Pseudoprimes to Twelve Prime Bases".
const CERTAIN_BASES: [u64; 12] = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37];

pub(crate) fn prime(
    resources: &Resources,
    wanted: Wanted,
    rng: &mut ChaCha20Rng,
) -> Result<SecretPrime> {
    // Each level has a stream of its own, since a search may draw more than it needs.
    let candidates = &mut ChaCha20Rng::from_rng(rng);
    if wanted.bits <= 64 {
        return word(resources, wanted, candidates);
    }
    let Wanted { bits, safe, .. } = wanted;
    // For a safe prime, it is the half that is built on q.
    let built_bits = bits - usize::from(safe);
    // The proof needs a q of at least half the bits.
    let q_wanted = Wanted { bits: built_bits.div_ceil(2), top_bits: 1, safe: false };
    let factor = prime(resources, q_wanted, rng)?;
    let q = (&factor.value, factor.bits);

    let is_proved = |n: &Words| {
        if !safe {
            return confirmation::follows((n, bits), q);
        }
        // q proves the half, and the half proves n.
        let half = (&n.half(), built_bits);
        confirmation::follows(half, q) && confirmation::follows((n, bits), half)
    };
    let mut class = Class::new(&factor.value, factor.bits, wanted);
    let draw = |n: &mut [u64]| class.draw(n, candidates);
    let value = Search::new(resources, wanted, draw).next(|n| Ok(is_proved(n)))?;

    let mut chain = factor.chain;
    chain.push(factor.value);
    if safe {
        chain.push(value.half());
    }
    Ok(SecretPrime { bits, value, chain })
}

/// The first prime of a chain. It fits a word, where the strong test is a proof.
fn word(
    resources: &Resources,
    wanted: Wanted,
    candidates: &mut ChaCha20Rng,
) -> Result<SecretPrime> {
    let bits = wanted.bits;
    let draw = |n: &mut [u64]| {
        fill(n, bits, candidates);
        uniform::shape(n, wanted);
    };
    let is_prime = |n: &Words| {
        let mut passes_all = u64::MAX;
        for base in CERTAIN_BASES {
            passes_all &= confirmation::passes((n, bits), &[base]);
        }
        Ok(holds(passes_all, Public::Verdict))
    };
    let value = Search::new(resources, wanted, draw).next(is_prime)?;
    Ok(SecretPrime { bits, value, chain: Vec::new() })
}

/// The candidates `first` + i·`step`, for each i below `count`.
struct Class {
    first: Words,
    step: Words,
    count: Words,
    /// How many words `step` and `count` need at most.
    len: usize,
    /// Room for a random fraction, and for its product with `count`.
    fraction: Words,
    index: Words,
}

impl Class {
    /// With R = 2i + 1, n is 2q + 1 modulo 4q, and 2n + 1 is 4q + 3 modulo 8q.
    fn new(q: &Words, q_bits: usize, Wanted { bits, top_bits, safe }: Wanted) -> Self {
        // The candidates are multiple·q + rest, modulo 2·multiple·q.
        let multiple = if safe { 4 } else { 2 };
        let rest = if safe { 3 } else { 1 };
        // The step is at most 8q, which has three bits more than q.
        let len = (q_bits + 3).div_ceil(64);
        let step = Words::new(&q.times(&[2 * multiple]), 64 * len);
        // The least number with the top bits set, and the greatest of the size.
        let mut least = Words::zero(bits);
        (bits - top_bits..bits).for_each(|place| least.set(place));
        let mut most = Words::zero(bits);
        (0..bits).for_each(|place| most.set(place));
        // Only whole steps within the range are used, so no candidate needs a check of its size.
        let from = least.divide(&step[..len], q_bits).0.plus(&[1]);
        let count = most.divide(&step[..len], q_bits).0.distance(&from);
        let first = from.times(&step).plus(&q.times(&[multiple])).plus(&[rest]);
        let fraction = Words::zero(64 * (len + 2));
        let index = Words::zero(64 * (2 * len + 2));
        Self { first, step, count, len, fraction, index }
    }

    /// i is `count` times a fraction with 128 bits to spare, rounded down. That needs no division,
    /// and no second draw that would show something of `count`.
    fn draw(&mut self, n: &mut [u64], rng: &mut ChaCha20Rng) {
        let len = self.len;
        let longer = len + 2;
        fill(&mut self.fraction, 64 * longer, rng);
        multiply(&mut self.index, &self.count[..len], &self.fraction[..longer]);
        // Leaving out the fraction's words rounds the product down.
        let i = &self.index[longer..][..len];
        multiply(n, i, &self.step[..len]);
        // `first` has more words than n, and those are zero.
        add(n, &self.first, u64::MAX);
    }
}
