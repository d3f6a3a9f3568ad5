//! Trial division by the primes up to √n.

use num_bigint::BigUint;
use num_traits::ToPrimitive;

/// The last divisor worth trying on `n`: the lesser of `bound` and √n.
pub fn trial_division_bound(n: &BigUint, bound: u32) -> u32 {
    n.to_u64().map_or(bound, |n| bound.min(n.isqrt() as u32))
}
