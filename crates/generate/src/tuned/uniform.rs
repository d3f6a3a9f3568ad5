//! A probable prime by independent draws, so that every prime of the range is equally likely.
//!
//! Each draw is divided by small primes on its own, since unrelated numbers cannot share a sieve.
//! The survivors go to `screen`, which completes the Baillie-PSW test on the first that passes to
//! base 2.

use num_bigint::BigUint;
use primelab_arith::Target;
use primelab_certificate::Prover;
use rayon::ThreadPool;

use super::bounds::trial_bound;
use super::screen::{self, Survivor};
use super::wheel::Wheel;
use crate::Work;
use crate::candidates::Candidates;
use crate::interval::Interval;
use crate::recipe::Setting::*;
use crate::recipe::{Acceptance, DefaultBound, Draws, MAX_BITS, Recipe, Routine, anywhere};
use crate::search::{Found, Search};

pub(crate) const RECIPE: Recipe = Recipe {
    name: "uniform",
    routine: Routine::Tuned(generate),
    proves: false,
    accepts_by: Acceptance::BailliePsw,
    takes: &[Residue, Safe, Certificate, Range, TrialBound],
    max_bits: MAX_BITS,
    has_room: anywhere,
    default_bound: DefaultBound::Tuned,
    draws: Draws::Independent,
};

fn generate(
    searches: &mut [Search],
    candidates: &Candidates,
    interval: &Interval,
) -> Vec<Option<Found>> {
    let primes = draw_primes(searches, candidates, interval);
    primes.into_iter().map(|n| Some(prove_if_wanted(&searches[0], n?))).collect()
}

/// Adds a proof by elliptic curves, since the prime was not built to have one.
fn prove_if_wanted(search: &Search, n: BigUint) -> Found {
    let options = search.options;
    let proof = options.certificate.then(|| {
        let threads = search.pool.map_or(1, ThreadPool::current_num_threads);
        let progress = options.progress.clone();
        let mut prover = Prover::new().threads(threads).on_progress(move |_| progress.tested(0));
        if let Some(cancel) = &options.cancel {
            prover = prover.cancel_with(cancel);
        }
        prover.prove(&n).ok()
    });
    Found { n, proof: proof.flatten() }
}

fn draw_primes(
    searches: &mut [Search],
    candidates: &Candidates,
    interval: &Interval,
) -> Vec<Option<BigUint>> {
    let (options, pool, bits) = (searches[0].options, searches[0].pool, interval.bits());
    if bits <= 64 {
        return searches
            .iter_mut()
            .map(|search| word(search, candidates, options.target))
            .collect();
    }
    let bound = trial_bound(options, &RECIPE, bits, options.target);
    // The wheel knows nothing of a class.
    let wheel =
        &(options.is_safe() && options.class.is_none()).then(|| Wheel::new(interval)).flatten();
    let sources = searches.iter_mut().map(|Search { choices, .. }| {
        let mut work = Work::default();
        let draws = std::iter::repeat_with(move || match wheel {
            Some(wheel) => wheel.draw(choices),
            None => candidates.draw(choices),
        });
        draws.filter_map(move |n| {
            work.candidates += 1;
            let survives = screen::word_verdict(&n, options.target).unwrap_or_else(|| {
                let trial = options.backend.trial_divide(&n, bound, options.target);
                work.divisions += trial.divisions;
                trial.divisor.is_none()
            });
            survives.then_some(Survivor { n, work })
        })
    });
    let winners = screen::first_probable_prime(options, pool, sources.collect());
    screen::primes_of(winners, searches, bound)
}

/// The search among candidates that fit a word, where the test is certain.
pub(super) fn word(
    search: &mut Search,
    candidates: &Candidates,
    target: Target,
) -> Option<BigUint> {
    let mut draws = (1..).zip(candidates.word_draws(&mut search.choices)?);
    let (count, n) = draws.find(|&(_, n)| screen::is_wanted(n, target))?;
    drop(draws);
    search.work.candidates += count;
    search.survivors += count;
    let n = n.into();
    search.end_level(&n, 0, Vec::new);
    Some(n)
}
