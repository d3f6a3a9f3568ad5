//! The fastest construction that carries a proof: the first prime n = 2Rq + 1 from a random R,
//! where q is a proven prime of a third of the size. The result is certainly prime, but it is not
//! uniform.
//!
//! Pocklington's conditions make every prime factor of n equal to 1 mod q. With q above ∛n there is
//! room for only two such factors, and one test for a square rules those out. A q that small costs
//! a few percent of the whole. The progression is sieved and screened like an incremental search.
//! The step that confirms the winner is the verifier itself: one exponentiation, less than a Lucas
//! test.
//!
//! Brillhart, Lehmer and Selfridge, "New Primality Criteria and Factorizations of 2^m ± 1",
//! Mathematics of Computation 29 (1975), Theorem 5.

use num_bigint::BigUint;
use primelab_arith::{Backend, Target, jacobi};
use primelab_certificate::{
    Proved, prove_from_factors, prove_from_factors_on, prove_on_all_factors,
};

use super::bounds::trial_bound;
use super::screen::{self, Winner};
use super::uniform;
use super::window::Sieve;
use crate::candidates::Candidates;
use crate::class::Class;
use crate::interval::Interval;
use crate::recipe::Setting::*;
use crate::recipe::{Acceptance, DefaultBound, Draws, MAX_BITS, Recipe, Routine};
use crate::search::{Found, Options, Search};

pub(crate) const RECIPE: Recipe = Recipe {
    name: "proven",
    routine: Routine::Tuned(as_requested),
    proves: true,
    accepts_by: Acceptance::BailliePsw,
    takes: &[Residue, Safe, Certificate, Range, TrialBound],
    max_bits: MAX_BITS,
    has_room,
    default_bound: DefaultBound::Tuned,
    draws: Draws::Progression,
};

fn as_requested(
    searches: &mut [Search],
    _: &Candidates,
    interval: &Interval,
) -> Vec<Option<Found>> {
    let options = searches[0].options;
    let proofs = generate(searches, interval, options.target, options.class.as_ref());
    let found = |proof: Proved| Found { n: proof.number().clone(), proof: Some(proof) };
    proofs.into_iter().map(|proof| proof.map(found)).collect()
}

/// Whether the progression has enough terms in `interval` and `class` to hold primes, safe ones
/// included.
pub(crate) fn has_room(interval: &Interval, class: Option<&Class>) -> bool {
    let taken = class.map_or(0, |class| class.modulus.bits() - 1);
    u64::from(interval.width_bits()) > u64::from(interval.bits() / 3 + 34) + taken
}

pub(crate) fn generate(
    searches: &mut [Search],
    interval: &Interval,
    target: Target,
    class: Option<&Class>,
) -> Vec<Option<Proved>> {
    let (bits, options, safe) = (interval.bits(), searches[0].options, target == Target::SafePrime);
    if bits <= 64 {
        return searches.iter_mut().map(|search| word(search, interval, target, class)).collect();
    }
    let factors = generate(searches, &Interval::of_bits(bits / 3 + 1), Target::Prime, None);
    let Some(factors) = factors.into_iter().collect::<Option<Vec<Proved>>>() else {
        return vec![None; searches.len()];
    };
    // For a safe prime p, it is (p − 1)/2 that has the form 2Rq + 1.
    let (residue, multiple) = if safe { (3u32, 4u32) } else { (1, 2) };
    let progression = |q: &Proved| {
        Candidates::congruent(interval, Class::new(residue, q.number() * multiple).within(class)?)
    };
    let progressions: Vec<Option<Candidates>> = factors.iter().map(progression).collect();

    let sieve = sieve(options, bits, target);
    let winners = search_along(searches, sieve, &progressions, |index, n| {
        let prove = |n: &BigUint, q: &Proved| prove_from_factors_on(options.backend, n, &[q]);
        if !safe {
            return prove(n, &factors[index]);
        }
        let half = Some(n >> 1).filter(|half| screen::half_passes(options, half))?;
        prove(n, &prove(&half, &factors[index])?)
    });

    let results = winners.into_iter().zip(&factors).zip(searches).map(|((winner, q), search)| {
        let Some((survivor, proof)) = winner else {
            // This progression holds no prime, so the search starts again with another q.
            let again = || generate(std::slice::from_mut(search), interval, target, class).pop();
            return (!options.is_cancelled()).then(again)??;
        };
        // A safe prime rests on its half, and the half on q.
        let factor = if safe { &survivor.n >> 1 } else { q.number().clone() };
        survivor.conclude(search, sieve.bound, || witness(&survivor.n, &factor));
        if safe {
            search.insert_level(&factor, || witness(&factor, q.number()));
        }
        Some(proof)
    });
    results.collect()
}

/// A prime p of `bits` bits, and a prime q of `subgroup_bits` that divides p − 1. The proof covers
/// both. A q that is too short to prove p gets a second factor beside it.
pub(crate) fn generate_pair(
    search: &mut Search,
    bits: u32,
    subgroup_bits: u32,
) -> Option<(Proved, BigUint)> {
    let (sieve, searches) =
        (sieve(search.options, bits, Target::Prime), std::slice::from_mut(search));
    while !sieve.options.is_cancelled() {
        let mut prime =
            |bits: u32| generate(searches, &Interval::of_bits(bits), Target::Prime, None).pop()?;
        let q = prime(subgroup_bits)?;
        let second = if subgroup_bits > bits / 3 { None } else { Some(prime(bits / 3 + 1)?) };
        let factors: Vec<&Proved> = [&q].into_iter().chain(&second).collect();
        let step = factors.iter().fold(BigUint::from(2u32), |step, factor| step * factor.number());
        let progression = [Candidates::congruent(&Interval::of_bits(bits), Class::new(1u32, step))];
        let prove = |_, n: &BigUint| prove_on_all_factors(sieve.options.backend, n, &factors);
        let mut winners = search_along(searches, sieve, &progression, prove);
        if let Some((_, proof)) = winners.pop()? {
            return Some((proof, q.number().clone()));
        }
    }
    None
}

fn sieve(options: &Options, bits: u32, target: Target) -> Sieve<'_> {
    Sieve { options, bits, bound: trial_bound(options, &RECIPE, bits, target), target }
}

/// Each search starts at a random place in its own progression, if it has one.
fn search_along(
    searches: &mut [Search],
    sieve: Sieve,
    progressions: &[Option<Candidates>],
    prove: impl Fn(usize, &BigUint) -> Option<Proved> + Sync,
) -> Vec<Winner<Proved>> {
    let pool = searches[0].pool.filter(|_| sieve.bits >= 256);
    let sources = progressions.iter().zip(searches).map(|(progression, search)| {
        let survivors = progression
            .as_ref()
            .map(|terms| sieve.around(terms, terms.draw_index(&mut search.choices)));
        survivors.into_iter().flatten()
    });
    screen::first_confirmed(sieve.options, pool, sources.collect(), prove)
}

fn word(
    search: &mut Search,
    interval: &Interval,
    target: Target,
    class: Option<&Class>,
) -> Option<Proved> {
    let n = uniform::word(search, &Candidates::covering(interval, target, class)?, target)?;
    let half = (target == Target::SafePrime).then(|| prove_from_factors(&(&n >> 1), &[])).flatten();
    prove_from_factors(&n, &Vec::from_iter(&half))
}

/// A base that proves the prime `n` from its factor `q`, for a trace. It is the least number that
/// is no square modulo `n`, as in the certificate, and so serves for the factor 2 as well. It fails
/// for q once in q times, and then the next one is taken.
fn witness(n: &BigUint, q: &BigUint) -> Vec<(BigUint, BigUint)> {
    let mut bases = (2u32..).filter(|&a| jacobi(&a.into(), n) == Some(-1)).map(BigUint::from);
    // A trace is timed, so a failure that comes less than once in 2^64 times is not looked for.
    let power = |a: &BigUint| Backend::portable().pow_mod(a, &(n / q), n);
    let serves = |a: &BigUint| q.bits() > 64 || power(a) != Some(1u32.into());
    Vec::from_iter(bases.find(serves).map(|a| (q.clone(), a)))
}
