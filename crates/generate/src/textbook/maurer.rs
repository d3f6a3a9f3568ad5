//! Maurer's fast algorithm: Algorithm 2 of Schwarz and Andersen. F is one prime q of at least half
//! the size of n.
//!
//! q has ⌊rk⌋ + 1 bits. With the ⌊rk⌋ that line 20 prints, it is often too small for a proof.

use rand::Rng;

use super::construction::{self, MARGIN, Variant};
use crate::interval::Interval;
use crate::search::unit_interval;

pub(crate) const VARIANT: Variant = Variant {
    factors: |search, interval| {
        let bits = relative_size(&mut search.choices, interval) * f64::from(interval.bits());
        Some(vec![construction::generate(&VARIANT, search, &Interval::of_bits(bits as u32 + 1))?])
    },
    concludes: construction::exceeds_square_root,
};

/// Lines 13 to 19: the share r of the bits that q takes, from ½ to 1.
pub(super) fn relative_size(rng: &mut impl Rng, interval: &Interval) -> f64 {
    let (k, room) = (f64::from(interval.bits()), f64::from(interval.width_bits()));
    let fits = |r: f64| room - r * k > f64::from(MARGIN);
    if !fits(0.5) {
        return 0.5;
    }
    loop {
        let r = (unit_interval(rng) - 1.0).exp2();
        if fits(r) {
            return r;
        }
    }
}
