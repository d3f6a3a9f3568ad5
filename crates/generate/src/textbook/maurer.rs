//! Maurer's fast algorithm: Algorithm 2 of Schwarz and Andersen, whose line numbers are used here.
//!
//! Three lines differ from the printed ones, which return composites: the base case has exactly k
//! bits (line 3), q has ⌊rk⌋ + 1 bits (line 20), and the gcd uses the base a, not 2 (line 35).

use num_bigint::BigUint;
use num_traits::{One, ToPrimitive};
use primelab_arith::Target;
use primelab_primality::{is_prime_u64, random_base};
use rand::Rng;

use super::trial_division;
use crate::candidates::Candidates;
use crate::interval::Interval;
use crate::search::Search;

/// Sizes below this are found by trial division (line 1).
const BASE_CASE: u32 = 20;
/// The bits that q must leave for R: m on line 11.
const MARGIN: u32 = 20;

/// Whether a progression 2Rq + 1 with q near √n has enough terms in `interval` to hold primes.
pub(crate) fn has_room(interval: &Interval) -> bool {
    let (bits, room) = (interval.bits(), interval.width_bits());
    interval.is_whole_size() || (bits >= BASE_CASE && room + 1 >= bits) || room > bits / 2 + MARGIN
}

pub(crate) fn generate(search: &mut Search, interval: &Interval) -> Option<BigUint> {
    let k = interval.bits();
    // Lines 1 to 9.
    if k < search.options.base_case.unwrap_or(BASE_CASE) {
        return Some(trial_division::generate(
            search,
            &Candidates::covering(interval, Target::Prime)?,
        ));
    }
    if !has_room(interval) {
        // The builder lets a narrow range through only if its numbers fit a word.
        let candidates = Candidates::covering(interval, Target::Prime)?;
        return Some(search.draw_until(&candidates, |_, n| n.to_u64().is_some_and(is_prime_u64)));
    }
    // Line 12.
    let bound = search.options.trial_bound.unwrap_or(k * k / 10);
    loop {
        // Lines 13 to 20.
        let r = relative_size(&mut search.choices, k, interval.width_bits());
        let q = generate(search, &Interval::of_bits((r * f64::from(k)) as u32 + 1))?;
        let Some(candidates) = progression(interval, &q) else { continue };
        // Lines 23 to 38. A short progression may hold no prime at all, so give up on this q once
        // each term has had four chances.
        let tries = candidates.last.to_u32().map_or(u64::MAX, |last| 4 * (u64::from(last) + 1));
        for _ in 0..tries {
            let n = search.draw(&candidates);
            if search.survives_trial_division(&n, bound) && is_proved(search, &n, &q) {
                return Some(n);
            }
        }
    }
}

/// The share r of n's k bits that q takes, when the interval is `room` bits wide.
fn relative_size(rng: &mut impl Rng, k: u32, room: u32) -> f64 {
    let fits = |r: f64| f64::from(room) - r * f64::from(k) > f64::from(MARGIN);
    if !fits(0.5) {
        return 0.5;
    }
    loop {
        let s = (rng.next_u64() >> 11) as f64 / (1u64 << 53) as f64;
        let r = (s - 1.0).exp2();
        if fits(r) {
            return r;
        }
    }
}

/// The numbers 2Rq + 1 in `interval`. For a whole size, R runs from I + 1 to 2I (lines 21 and 25).
fn progression(interval: &Interval, q: &BigUint) -> Option<Candidates> {
    let step = q * 2u32;
    let mut interval = interval.clone();
    if interval.is_whole_size() {
        interval.max = &interval.min / &step * 2u32 * &step + 1u32;
    }
    interval.min = interval.min.max(step.clone());
    Candidates::congruent(&interval, 1, step)
}

/// Lines 32 to 38: Pocklington's test of n = 2Rq + 1.
fn is_proved(search: &mut Search, n: &BigUint, q: &BigUint) -> bool {
    let backend = search.options.backend;
    search.options.progress.tested(1);
    if search.options.pretest {
        search.work.exponentiations += 1;
        if !backend.strong_test(n, &2u32.into()) {
            return false;
        }
    }
    let order = n - 1u32;
    // A prime has a^2R = 1 for one base in q. The study moves on to another n; we take another base,
    // so that the result does not depend on the bases.
    for _ in 0..128 {
        let a = random_base(n, &mut search.bases);
        if !search.pow_mod(&a, &order, n).is_one() {
            return false;
        }
        let b = search.pow_mod(&a, &(&order / q), n);
        if !b.is_one() {
            return backend.gcd(&(b - 1u32), n).is_one();
        }
    }
    false
}
