//! Independent draws, so that every prime of the range is equally likely.

use num_bigint::BigUint;

use super::bounds::trial_bound;
use super::screen::{self, Survivor};
use crate::Method;
use crate::candidates::Candidates;
use crate::search::Search;

pub(crate) fn generate(search: &mut Search, candidates: &Candidates, bits: u32) -> Option<BigUint> {
    let (options, pool) = (search.options, search.pool);
    if bits <= 64 {
        return Some(
            search.draw_until(candidates, |_, n| screen::word_verdict(options, n) == Some(true)),
        );
    }
    let bound = trial_bound(options, Method::Uniform, bits);
    let survivors = std::iter::repeat_with(|| {
        let n = search.draw_until(candidates, |search, n| {
            screen::word_verdict(options, n).unwrap_or_else(|| {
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
