//! The fastest construction that carries a proof: the first prime 2Rq + 1 from a random R, where q
//! is a proven prime of a third of the size.
//!
//! Theorem 5 of Brillhart, Lehmer and Selfridge needs no more than that, so q costs a few percent of
//! the whole. The progression is sieved and screened like an incremental search. The step that
//! confirms the winner is the verifier itself: one scalar exponentiation, less than a Lucas test.

use num_bigint::BigUint;
use primelab_arith::Target;
use primelab_certificate::{Proved, prove_from_factors};

use super::bounds::trial_bound;
use super::window::Sieve;
use super::{screen, uniform};
use crate::Method;
use crate::candidates::Candidates;
use crate::interval::Interval;
use crate::search::Search;

/// Whether the progression has enough terms in `interval` to hold primes, safe ones included.
pub(crate) fn has_room(interval: &Interval) -> bool {
    interval.width_bits() > interval.bits() / 3 + 34
}

pub(crate) fn generate(search: &mut Search, interval: &Interval, target: Target) -> Option<Proved> {
    let (bits, options, safe) = (interval.bits(), search.options, target == Target::SafePrime);
    if bits <= 64 {
        let n = uniform::word(search, &Candidates::covering(interval, target)?, target);
        let half = safe.then(|| prove_from_factors(&(&n >> 1), &[])).flatten();
        return prove_from_factors(&n, &Vec::from_iter(&half));
    }
    // For a safe prime p, it is (p − 1)/2 that has the form 2Rq + 1.
    let (residue, multiple) = if safe { (3, 4u32) } else { (1, 2) };
    let bound = trial_bound(options, Method::Proven, bits, target);
    let sieve = Sieve { backend: options.backend, bits, bound, target };
    loop {
        let q = generate(search, &Interval::of_bits(bits / 3 + 1), Target::Prime)?;
        let candidates = Candidates::congruent(interval, residue, q.number() * multiple)?;
        let confirm = |n: &BigUint| {
            if !safe {
                return prove_from_factors(n, &[&q]);
            }
            let half =
                Some(n >> 1).filter(|half| options.backend.strong_test(half, &2u32.into()))?;
            prove_from_factors(n, &[&prove_from_factors(&half, &[&q])?])
        };
        let survivors = sieve.around(&candidates, candidates.draw_index(&mut search.choices));
        let pool = search.pool.filter(|_| bits >= 256);
        if let Some((survivor, proof)) = screen::first_confirmed(options, pool, survivors, confirm)
        {
            search.work += survivor.work;
            return Some(proof);
        }
    }
}
