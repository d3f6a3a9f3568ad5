//! The steps that Maurer's three algorithms share. Each builds a prime n = 2RF + 1 on a product F
//! of smaller primes. Read `maurer.rs` first: the line numbers are those of its Algorithm 2.

use num_bigint::BigUint;
use num_traits::{One, ToPrimitive};
use primelab_arith::Target;
use primelab_primality::{is_prime_u64, random_base};

use super::trial_division;
use crate::candidates::Candidates;
use crate::class::Class;
use crate::factor_share::MARGIN;
use crate::interval::Interval;
use crate::search::{Found, Search};

/// Sizes below this are found by trial division (line 1).
const BASE_CASE: u32 = 20;
/// A base fails a prime at most half the time, so this many all fail less than once in 2^128.
pub(super) const MOST_BASES: u32 = 128;

/// Whether a progression 2RF + 1 with F near √n has enough terms in `interval` to hold primes.
pub(super) fn has_room(interval: &Interval) -> bool {
    let (bits, room) = (interval.bits(), interval.width_bits());
    interval.is_whole_size() || (bits >= BASE_CASE && room + 1 >= bits) || room > bits / 2 + MARGIN
}

/// Runs an `algorithm`, if `interval` has room for it.
pub(super) fn run(
    search: &mut Search,
    interval: &Interval,
    algorithm: impl Fn(&mut Search, &Interval) -> Option<Found>,
) -> Option<Found> {
    match has_room(interval) {
        true => algorithm(search, interval),
        false => in_narrow_range(search, interval),
    }
}

/// A prime in a range that leaves no room for a construction. The builder lets such a range through
/// only if its numbers fit a word, where a direct test is certain.
fn in_narrow_range(search: &mut Search, interval: &Interval) -> Option<Found> {
    if is_base_case(search, interval) {
        return base_case(search, interval);
    }
    let candidates = Candidates::covering(interval, Target::Prime, None)?;
    let n = search.draw_until(&candidates, |_, n| n.to_u64().is_some_and(is_prime_u64))?;
    search.survivors = search.work.candidates;
    search.end_level(&n, 0, Vec::new);
    Some(search.certify(n, &[]))
}

/// Line 1.
pub(super) fn is_base_case(search: &Search, interval: &Interval) -> bool {
    interval.bits() < search.options.base_case.unwrap_or(BASE_CASE)
}

/// Lines 2 to 9.
pub(super) fn base_case(search: &mut Search, interval: &Interval) -> Option<Found> {
    let n =
        trial_division::generate(search, &Candidates::covering(interval, Target::Prime, None)?)?;
    Some(search.certify(n, &[]))
}

/// The numbers 2RF + 1 in `interval`. For a whole size, R runs from I + 1 to 2I (lines 21 and 25).
pub(super) fn progression(interval: &Interval, f: &BigUint) -> Option<Candidates> {
    let step = f * 2u32;
    let mut interval = interval.clone();
    if interval.is_whole_size() {
        let i = &interval.min / &step;
        interval.max = i * 2u32 * &step + 1u32;
    }
    // R = 0 would give n = 1.
    interval.min = interval.min.max(step.clone());
    Candidates::congruent(&interval, Class::new(1u32, step))
}

/// How many draws to make before giving up on a progression: four for each of its terms. A long
/// one is sure to hold primes.
pub(super) fn patience(candidates: &Candidates) -> u64 {
    candidates.last.to_u32().map_or(u64::MAX, |last| 4 * (u64::from(last) + 1))
}

/// Counts a survivor of trial division as tested, and gives it the strong test to base 2 if the
/// request asks for that.
pub(super) fn passes_pretest(search: &mut Search, n: &BigUint) -> bool {
    search.options.progress.tested(1);
    search.work.exponentiations += u64::from(search.options.pretest);
    !search.options.pretest || search.options.backend.strong_test(n, &2u32.into())
}

/// Whether F is large enough for Pocklington's theorem. F > √n is, and for an odd F so is 2F² ≥ n,
/// because the prime factors of n are then 1 mod 2F.
pub(super) fn exceeds_square_root(n: &BigUint, f: &BigUint) -> bool {
    f * f * if f.bit(0) { 2u32 } else { 1 } >= *n
}

/// Lines 21 to 39 for an F that may have several prime `factors`. `concludes` says whether n is
/// prime, given F and that every prime factor of n is 1 mod F. `None` if no prime turns up.
pub(super) fn build_on(
    search: &mut Search,
    interval: &Interval,
    factors: &[Found],
    concludes: fn(&BigUint, &BigUint) -> bool,
) -> Option<Found> {
    let bound = search.options.square_bound(interval.bits());
    let f: BigUint = factors.iter().map(|factor| &factor.n).product();
    let candidates = progression(interval, &f)?;
    for _ in 0..patience(&candidates) {
        let n = search.draw(&candidates)?;
        if search.survives_trial_division(&n, bound)
            && passes_pretest(search, &n)
            && let Some(witnesses) = witnesses(search, &n, factors)
            && concludes(&n, &f)
        {
            search.end_level(&n, bound, || witnesses);
            return Some(search.certify(n, factors));
        }
    }
    None
}

/// Lines 32 to 38 for each prime q of F: a base a with a^(n−1) ≡ 1 and gcd(a^((n−1)/q) − 1, n) = 1.
/// `None` if a base shows that n is composite.
fn witnesses(
    search: &mut Search,
    n: &BigUint,
    factors: &[Found],
) -> Option<Vec<(BigUint, BigUint)>> {
    let n_minus_one = n - 1u32;
    let mut open: Vec<&BigUint> = factors.iter().map(|factor| &factor.n).collect();
    let mut found = Vec::new();
    for _ in 0..MOST_BASES {
        let a = random_base(n, &mut search.bases);
        if !search.pow_mod(&a, &n_minus_one, n).is_one() {
            return None;
        }
        for q in std::mem::take(&mut open) {
            let b = search.pow_mod(&a, &(&n_minus_one / q), n);
            if b.is_one() {
                // This base says nothing about q, so q waits for the next one.
                open.push(q);
            } else if search.options.backend.gcd(&(b - 1u32), n).is_one() {
                found.push((q.clone(), a.clone()));
            } else {
                return None;
            }
        }
        if open.is_empty() {
            return Some(found);
        }
    }
    None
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
            let mut passes = |n: u32, q: u32| {
                witnesses(search, &n.into(), &[Found { n: q.into(), proof: None }]).is_some()
            };
            assert!(!passes(252_601, 421) && !passes(35, 17) && passes(23, 11));
        }
    }
}
