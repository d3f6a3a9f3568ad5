//! The search by trial division alone: Schwarz and Andersen, section 3.

use num_bigint::BigUint;

use crate::candidates::Candidates;
use crate::search::Search;

/// The candidates must have at most 64 bits, so that the divisors reach their square root.
pub(crate) fn generate(search: &mut Search, candidates: &Candidates) -> BigUint {
    search.draw_until(candidates, |search, n| search.survives_trial_division(n, u32::MAX))
}
