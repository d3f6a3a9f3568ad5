//! Maurer's fast algorithm with the size of q as a variable.
//!
//! It is Algorithm 2 of `maurer.rs`, except that q's share of the bits comes from the request. A q
//! above the square root proves n by Pocklington's theorem. A smaller one needs the further test of
//! `maurer_cube_root.rs`.

use num_bigint::BigUint;

use super::{construction, maurer_cube_root};
use crate::FactorShare;
use crate::interval::Interval;
use crate::search::{Found, Search, unit_interval};

pub(super) fn generate(
    search: &mut Search,
    interval: &Interval,
    share: FactorShare,
) -> Option<Found> {
    if construction::is_base_case(search, interval) {
        return construction::base_case(search, interval);
    }
    let [low, high] = share.ends();
    loop {
        let r = low + (high - low) * unit_interval(&mut search.choices);
        let bits = FactorShare::size_of_q(r, interval.bits(), interval.width_bits());
        let q = generate(search, &Interval::of_bits(bits), share)?;
        if let Some(found) = construction::build_on(search, interval, &[q], concludes) {
            return Some(found);
        }
    }
}

fn concludes(n: &BigUint, q: &BigUint) -> bool {
    construction::exceeds_square_root(n, q) || maurer_cube_root::concludes(n, q)
}
