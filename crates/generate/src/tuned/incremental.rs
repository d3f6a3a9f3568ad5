//! The first prime at or after a random start, wrapping round at the end of the range.
//!
//! One remainder per small prime sieves a whole window, so the sieve can go deeper than trial
//! division of independent draws. The average-case bounds for uniform draws do not hold here, which
//! is one reason why the result is confirmed by Baillie-PSW instead. Every prime can be the
//! result, with a chance in proportion to the gap below it.
//!
//! Brandt and Damgård, "On Generation of Probable Primes by Incremental Search", CRYPTO '92.

use num_bigint::BigUint;

use super::bounds::trial_bound;
use super::screen::{self, Survivor};
use super::window::Sieve;
use crate::candidates::Candidates;
use crate::interval::Interval;
use crate::recipe::Setting::*;
use crate::recipe::{Acceptance, DefaultBound, Draws, MAX_BITS, Recipe, Routine, anywhere};
use crate::search::{Found, Options, Search};

pub(crate) const RECIPE: Recipe = Recipe {
    name: "incremental",
    routine: Routine::Tuned(generate),
    proves: false,
    accepts_by: Acceptance::BailliePsw,
    takes: &[Residue, Safe, Range, TrialBound],
    max_bits: MAX_BITS,
    has_room: anywhere,
    default_bound: DefaultBound::Tuned,
    draws: Draws::Progression,
};

fn generate(
    searches: &mut [Search],
    candidates: &Candidates,
    interval: &Interval,
) -> Vec<Option<Found>> {
    let bits = interval.bits();
    let (options, pool) = (searches[0].options, searches[0].pool);
    let source = |search: &mut Search| {
        survivors(options, candidates, bits, candidates.draw_index(&mut search.choices))
    };
    let winners =
        screen::first_probable_prime(options, pool, searches.iter_mut().map(source).collect());
    let bound = trial_bound(options, &RECIPE, bits, options.target);
    let primes = screen::primes_of(winners, searches, bound);
    primes.into_iter().map(|n| n.map(Found::unproved)).collect()
}

/// Whether there is a prime of the wanted kind among `candidates`.
///
/// Only a short list is searched. A long one is longer than any gap between primes that is known,
/// or that Cramér's model allows: about (ln n)² for primes and (ln n)³ for safe primes.
pub(crate) fn holds_a_prime(candidates: &Candidates, bits: u32, options: &Options) -> bool {
    let longest_gap = u64::from(bits).pow(if options.is_safe() { 3 } else { 2 });
    candidates.last > longest_gap.into() || first_prime(candidates, bits, options).is_some()
}

/// The least prime of the wanted kind among `candidates`.
fn first_prime(candidates: &Candidates, bits: u32, options: &Options) -> Option<BigUint> {
    let source = survivors(options, candidates, bits, BigUint::ZERO);
    Some(screen::first_probable_prime(options, None, vec![source]).pop()??.n)
}

fn survivors<'a>(
    options: &'a Options,
    candidates: &'a Candidates,
    bits: u32,
    start: BigUint,
) -> impl Iterator<Item = Survivor> + Send + use<'a> {
    let bound = trial_bound(options, &RECIPE, bits, options.target);
    Sieve { options, bits, bound, target: options.target }.around(candidates, start)
}
