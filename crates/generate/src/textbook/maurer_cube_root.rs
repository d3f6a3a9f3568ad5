//! Maurer's algorithm with a q of only a third of the size.
//!
//! The result is proved. Pocklington's conditions make every prime factor of n = 2Rq + 1 equal to
//! 1 mod q. With q ≥ ∛n there is room for only two such factors, and one test for a square rules
//! them out.
//!
//! This is section 6.3.2 of Schwarz and Andersen's study, whose Theorem 6 is misprinted and proves
//! 671 = 11·61 prime. We use a corrected form. The study gives no rule for the size of q; ours is
//! two thirds of what the fast algorithm would choose.

use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::Zero;

use super::construction;
use super::maurer::relative_size;
use crate::interval::Interval;
use crate::recipe::Setting::*;
use crate::recipe::{Acceptance, DefaultBound, Draws, MAX_BITS, Recipe, Routine};
use crate::search::{Found, Search};

pub(crate) const RECIPE: Recipe = Recipe {
    name: "maurer-cube-root",
    routine: Routine::Textbook(|search, _, interval| construction::run(search, interval, generate)),
    proves: true,
    accepts_by: Acceptance::BailliePsw,
    takes: &[Certificate, Pretest, LeastFactor, Range, TrialBound],
    max_bits: MAX_BITS,
    has_room: |interval, _| construction::has_room(interval),
    default_bound: DefaultBound::Square,
    draws: Draws::Recursive { scale: 2.0 / 3.0, extra: 2 },
};

fn generate(search: &mut Search, interval: &Interval) -> Option<Found> {
    if construction::is_base_case(search, interval) {
        return construction::base_case(search, interval);
    }
    loop {
        let bits = relative_size(search, interval) * f64::from(2 * interval.bits()) / 3.0;
        // One bit makes up for rounding down, and one for a q at the bottom of its size.
        let q = generate(search, &Interval::of_bits(bits as u32 + 2))?;
        if let Some(found) = construction::build_on(search, interval, &[q], concludes) {
            return Some(found);
        }
    }
}

/// With F ≥ ∛n a composite n is (aF + 1)(bF + 1). Writing 2R = xF + y then gives x = ab and
/// y = a + b, so y² − 4x is a square.
pub(super) fn concludes(n: &BigUint, f: &BigUint) -> bool {
    let (x, y) = ((n - 1u32) / f).div_rem(f);
    let (square, four_x) = (&y * &y, &x * 4u32);
    let is_square = |d: BigUint| d.sqrt().pow(2) == d;
    f.pow(3) >= *n && (x.is_zero() || square < four_x || !is_square(square - four_x))
}

#[cfg(test)]
mod tests {
    /// Both composites have all their prime factors 1 mod F, and F above their cube root.
    #[test]
    fn the_square_test_is_needed() {
        let concludes = |n: u32, f: u32| super::concludes(&n.into(), &f.into());
        assert!(!concludes(293 * 439, 73) && !concludes(11 * 61, 10));
        assert!(concludes(661, 10));
    }
}
