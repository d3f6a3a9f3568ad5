//! The Shawe-Taylor routine, which makes a proved prime from a seed and a hash function alone.
//!
//! It builds c = 2t·c₀ + 1 on a prime c₀ above √c, so that Pocklington's theorem proves c, as in
//! Maurer's algorithm. Every choice comes from the hash, so anyone with the seed can repeat it.
//!
//! NIST, FIPS 186-4, "Digital Signature Standard (DSS)" (2013), appendix C.6, and A.1.2 for a
//! pair of primes. The step numbers are those of C.6.

use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::One;
use primelab_arith::Backend;
use primelab_certificate::prove_on_all_factors;
use rand::Rng;

use crate::fips::{FipsHash, FipsTrace};
use crate::recipe::Setting::*;
use crate::recipe::{Acceptance, DefaultBound, Draws, MAX_BITS, Recipe, Routine, anywhere};
use crate::search::{Found, Search};

pub(crate) const RECIPE: Recipe = Recipe {
    name: "shawe-taylor",
    routine: Routine::Textbook(|search, _, interval| generate(search, interval.bits())),
    proves: true,
    accepts_by: Acceptance::TrialDivision,
    takes: &[Certificate, Fips, TrialBound],
    max_bits: MAX_BITS,
    has_room: anywhere,
    default_bound: DefaultBound::Square,
    draws: Draws::Progression,
};

/// The prime for the given seed, or for seeds drawn until one succeeds. `None` where the standard
/// returns failure, which about one seed in 30,000 does.
fn generate(search: &mut Search, bits: u32) -> Option<Found> {
    with_seed(search, None, |search, mut state| {
        let first_seed = state.seed.clone();
        let found = state.random_prime(search, bits)?;
        search.fips = Some(state.trace(first_seed));
        Some(found)
    })
}

/// Appendix A.1.2.1.2: a prime p of `bits` bits, and a prime q of `subgroup_bits` that divides
/// p − 1. It builds p = 2t·q·p₀ + 1 as above, on a third prime p₀ of half the size.
pub(crate) fn generate_pair(
    search: &mut Search,
    bits: u32,
    subgroup_bits: u32,
) -> Option<[(Found, FipsTrace); 2]> {
    with_seed(search, Some(subgroup_bits), |search, mut state| {
        let first_seed = state.seed.clone();
        let q = state.random_prime(search, subgroup_bits)?;
        let q_trace = state.trace(first_seed.clone());
        state.counter = 0;
        let p0 = state.random_prime(search, bits.div_ceil(2) + 1)?;
        // This appendix allows one try more than C.6 does.
        let n = state.build_on(search, bits, &p0.n, &q.n, 4 * bits + 1)?;
        let proof =
            prove_on_all_factors(Backend::portable(), &n, &[q.proof.as_ref()?, p0.proof.as_ref()?]);
        Some([(Found { n, proof }, state.trace(first_seed)), (q, q_trace)])
    })
}

/// Runs `construct` on the given seed, or on seeds that are drawn until it succeeds. For a subgroup
/// the standard wants a seed of at least its size, so the top bit of the 256 is set.
fn with_seed<T>(
    search: &mut Search,
    subgroup_bits: Option<u32>,
    construct: impl Fn(&mut Search, State) -> Option<T>,
) -> Option<T> {
    let options = search.options;
    loop {
        let seed = options.fips_seed.clone().unwrap_or_else(|| {
            let mut seed = vec![0; 32];
            search.choices.fill_bytes(&mut seed);
            seed[0] |= if subgroup_bits.is_some() { 0x80 } else { 0 };
            seed
        });
        let found =
            construct(search, State { seed, counter: 0, hash: options.hash.unwrap_or_default() });
        if found.is_some() || options.fips_seed.is_some() || options.is_cancelled() {
            return found;
        }
    }
}

struct State {
    /// Big-endian, at the length it was given with.
    seed: Vec<u8>,
    counter: u32,
    hash: FipsHash,
}

impl State {
    fn random_prime(&mut self, search: &mut Search, length: u32) -> Option<Found> {
        let top = BigUint::one() << (length - 1);
        // Steps 3 to 13.
        if length < 33 {
            while self.counter <= 4 * length {
                let c = ((self.next_hash() ^ self.next_hash()) % &top + &top) | BigUint::one();
                self.count(search);
                if search.survives_trial_division(&c, u32::MAX) {
                    search.end_level(&c, u32::MAX, Vec::new);
                    return Some(search.certify(c, &[]));
                }
            }
            return None;
        }

        // Steps 14 and 15.
        let c0 = self.random_prime(search, length.div_ceil(2) + 1)?;
        let c = self.build_on(search, length, &c0.n, &BigUint::one(), 4 * length)?;
        Some(search.certify(c, &[c0]))
    }

    /// The first prime c = 2t·q·c₀ + 1 from a t that the hash gives. In C.6, q is 1.
    fn build_on(
        &mut self,
        search: &mut Search,
        length: u32,
        c0: &BigUint,
        q: &BigUint,
        tries: u32,
    ) -> Option<BigUint> {
        // Steps 16 to 22.
        let (top, step) = (BigUint::one() << (length - 1), c0 * q * 2u32);
        let mut t = (self.next_number(length) % &top + &top).div_ceil(&step);
        let options = search.options;
        let bound = options.square_bound(length);
        // Steps 23 to 34.
        for _ in (0..tries).take_while(|_| !options.is_cancelled()) {
            if (&t * &step).bits() > u64::from(length) {
                t = top.div_ceil(&step);
            }
            let c = &t * &step + 1u32;
            self.count(search);
            if !search.survives_trial_division(&c, bound) {
                // Trial division is no part of the standard, so a candidate that it removes uses up
                // the seeds of its base all the same. There is no need to hash them.
                (0..length).step_by(self.hash.bits()).for_each(|_| self.advance());
            } else {
                search.options.progress.tested(1);
                let a = self.next_number(length) % (&c - 3u32) + 2u32;
                let z = search.pow_mod(&a, &(&t * q * 2u32), &c);
                if search.pow_mod(&z, c0, &c).is_one()
                    && search.options.backend.gcd(&(z - 1u32), &c).is_one()
                {
                    search.end_level(&c, bound, || vec![(c0.clone(), a)]);
                    return Some(c);
                }
            }
            t += 1u32;
        }
        None
    }

    fn trace(&self, first_seed: Vec<u8>) -> FipsTrace {
        FipsTrace { first_seed, prime_seed: self.seed.clone(), counter: self.counter }
    }

    fn count(&mut self, search: &mut Search) {
        self.counter += 1;
        search.work.candidates += 1;
    }

    /// The hash of the seed, which then goes up by one.
    fn next_hash(&mut self) -> BigUint {
        let digest = self.hash.digest(&self.seed);
        self.advance();
        BigUint::from_bytes_be(&digest)
    }

    /// Adds one to the seed.
    fn advance(&mut self) {
        for byte in self.seed.iter_mut().rev() {
            *byte = byte.wrapping_add(1);
            if *byte != 0 {
                break;
            }
        }
    }

    /// Enough hashes for `length` bits, the first one least significant.
    fn next_number(&mut self, length: u32) -> BigUint {
        (0..length).step_by(self.hash.bits()).map(|shift| self.next_hash() << shift).sum()
    }
}
