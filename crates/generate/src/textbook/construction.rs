//! What Maurer's three algorithms share: given primes with product F, draw R until n = 2RF + 1
//! passes Pocklington's test. The line numbers are those of Algorithm 2 in Schwarz and Andersen.
//!
//! Two lines here differ from the printed ones, which return composites: the base case has exactly
//! k bits (line 3), and the gcd uses the base a, not 2 (line 35).

use num_bigint::BigUint;
use num_traits::{One, ToPrimitive};
use primelab_arith::Target;
use primelab_primality::{is_prime_u64, random_base};

use super::trial_division;
use crate::candidates::Candidates;
use crate::interval::Interval;
use crate::search::{Found, Search};

/// Sizes below this are found by trial division (line 1).
const BASE_CASE: u32 = 20;
/// The bits that F must leave for R: m on line 11.
pub(super) const MARGIN: u32 = 20;

/// What sets one of the algorithms apart.
pub(crate) struct Variant {
    /// Generates the prime factors of F, for a prime in the interval.
    pub(super) factors: fn(&mut Search, &Interval) -> Option<Vec<Found>>,
    /// Whether n is prime, given F and that every prime factor of n is 1 mod F.
    pub(super) concludes: fn(&BigUint, &BigUint) -> bool,
}

/// Whether a progression 2RF + 1 with F near √n has enough terms in `interval` to hold primes.
pub(crate) fn has_room(interval: &Interval) -> bool {
    let (bits, room) = (interval.bits(), interval.width_bits());
    interval.is_whole_size() || (bits >= BASE_CASE && room + 1 >= bits) || room > bits / 2 + MARGIN
}

pub(crate) fn generate(
    variant: &Variant,
    search: &mut Search,
    interval: &Interval,
) -> Option<Found> {
    let k = interval.bits();
    // Lines 1 to 9.
    if k < search.options.base_case.unwrap_or(BASE_CASE) {
        let n = trial_division::generate(search, &Candidates::covering(interval, Target::Prime)?);
        return Some(search.certify(n, &[]));
    }
    if !has_room(interval) {
        // The builder lets a narrow range through only if its numbers fit a word.
        let candidates = Candidates::covering(interval, Target::Prime)?;
        let n = search.draw_until(&candidates, |_, n| n.to_u64().is_some_and(is_prime_u64));
        return Some(search.certify(n, &[]));
    }
    // Line 12.
    let bound = search.options.trial_bound.unwrap_or(k * k / 10);
    loop {
        let factors = (variant.factors)(search, interval)?;
        let f: BigUint = factors.iter().map(|factor| &factor.n).product();
        let Some(candidates) = progression(interval, &f) else { continue };
        // Lines 23 to 38. A short progression may hold no prime at all, so give up on this F once
        // each term has had four chances.
        let tries = candidates.last.to_u32().map_or(u64::MAX, |last| 4 * (u64::from(last) + 1));
        for _ in 0..tries {
            let n = search.draw(&candidates);
            if search.survives_trial_division(&n, bound)
                && passes(search, &n, &factors)
                && (variant.concludes)(&n, &f)
            {
                return Some(search.certify(n, &factors));
            }
        }
    }
}

/// The numbers 2RF + 1 in `interval`. For a whole size, R runs from I + 1 to 2I (lines 21 and 25).
fn progression(interval: &Interval, f: &BigUint) -> Option<Candidates> {
    let step = f * 2u32;
    let mut interval = interval.clone();
    if interval.is_whole_size() {
        interval.max = &interval.min / &step * 2u32 * &step + 1u32;
    }
    interval.min = interval.min.max(step.clone());
    Candidates::congruent(&interval, 1, step)
}

/// Pocklington's theorem: F > √n is enough, and for an odd F so is F > R.
pub(super) fn exceeds_square_root(n: &BigUint, f: &BigUint) -> bool {
    f * f * if f.bit(0) { 2u32 } else { 1 } >= *n
}

/// Lines 32 to 38: whether each prime q of F has a base a with a^(n−1) ≡ 1 and
/// gcd(a^((n−1)/q) − 1, n) = 1.
fn passes(search: &mut Search, n: &BigUint, factors: &[Found]) -> bool {
    let backend = search.options.backend;
    search.options.progress.tested(1);
    if search.options.pretest {
        search.work.exponentiations += 1;
        if !backend.strong_test(n, &2u32.into()) {
            return false;
        }
    }
    let order = n - 1u32;
    let mut open: Vec<&BigUint> = factors.iter().map(|factor| &factor.n).collect();
    // Modulo a prime, one base in q has a^((n−1)/q) = 1. The study then moves on to another n. We
    // take another base, so that the result does not depend on the bases.
    for _ in 0..128 {
        let a = random_base(n, &mut search.bases);
        if !search.pow_mod(&a, &order, n).is_one() {
            return false;
        }
        for q in std::mem::take(&mut open) {
            let b = search.pow_mod(&a, &(&order / q), n);
            if b.is_one() {
                open.push(q);
            } else if !backend.gcd(&(b - 1u32), n).is_one() {
                return false;
            }
        }
        if open.is_empty() {
            return true;
        }
    }
    false
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::search::Options;

    /// With 2 in place of a on line 35, 35 = 2·1·17 + 1 passes, as 6^34 ≡ 1
    /// and gcd(2² − 1, 35) = 1.
    #[test]
    fn composites_fail_whatever_the_bases() {
        let options = Options::default();
        for index in 0..200 {
            let search = &mut Search::new(&options, &1.into(), index);
            let mut passes =
                |n: u32, q: u32| passes(search, &n.into(), &[Found { n: q.into(), proof: None }]);
            assert!(!passes(252_601, 421) && !passes(35, 17) && passes(23, 11));
        }
    }
}
