//! Independent draws, so that every prime of the range is equally likely.

use num_bigint::BigUint;
use primelab_arith::Target;

use super::bounds::trial_bound;
use super::screen::{self, Survivor};
use crate::Method;
use crate::candidates::Candidates;
use crate::search::Search;

pub(crate) fn generate(search: &mut Search, candidates: &Candidates, bits: u32) -> Option<BigUint> {
    let (options, pool) = (search.options, search.pool);
    if bits <= 64 {
        return Some(word(search, candidates, options.target));
    }
    let bound = trial_bound(options, Method::Uniform, bits, options.target);
    let survivors = std::iter::repeat_with(|| {
        let n = search.draw_until(candidates, |search, n| {
            screen::word_verdict(n, options.target).unwrap_or_else(|| {
                let trial = options.backend.trial_divide(n, bound, options.target);
                search.work.divisions += trial.divisions;
                trial.divisor.is_none()
            })
        });
        Survivor { n, work: search.work }
    });
    let found = screen::first_probable_prime(options, pool, survivors)?;
    search.work = found.work;
    Some(found.n)
}

/// The search among candidates that fit a word, where the test is certain.
pub(super) fn word(search: &mut Search, candidates: &Candidates, target: Target) -> BigUint {
    search.draw_until(candidates, |_, n| screen::word_verdict(n, target) == Some(true))
}
