//! Maurer's full algorithm, which builds n = 2RF + 1 on a product F of several primes.
//!
//! The result is proved by Pocklington's theorem, since F > √n. The sizes of the primes are drawn
//! like those of the largest prime factors of a random integer, so n − 1 factors much as it would
//! for a uniformly chosen prime. It is not uniform all the same. When the sizes leave R little
//! room, its few values often hold no prime, and we draw new sizes. So too few results have a small
//! R, and none is a safe prime. That bias is our version's, and shrinks as the size grows.
//!
//! Maurer, "Fast Generation of Prime Numbers and Secure Public-Key Cryptographic Parameters",
//! Journal of Cryptology 8 (1995).

use num_bigint::BigUint;
use num_traits::ToPrimitive;
use rand::Rng;

use super::construction::{self, exceeds_square_root};
use crate::interval::Interval;
use crate::recipe::Setting::*;
use crate::recipe::{Acceptance, DefaultBound, Draws, MAX_BITS, Recipe, Routine};
use crate::search::{Found, Search, unit_interval};

pub(crate) const RECIPE: Recipe = Recipe {
    name: "maurer-full",
    routine: Routine::Textbook(|search, _, interval| construction::run(search, interval, generate)),
    proves: true,
    accepts_by: Acceptance::BailliePsw,
    takes: &[Certificate, Pretest, Range, TrialBound],
    max_bits: MAX_BITS,
    has_room: |interval, _| construction::has_room(interval),
    default_bound: DefaultBound::Square,
    // It often draws from a progression too short for the mean density of primes to hold.
    draws: Draws::Unknown,
};

fn generate(search: &mut Search, interval: &Interval) -> Option<Found> {
    if construction::is_base_case(search, interval) {
        return construction::base_case(search, interval);
    }
    loop {
        let factors = factors(search, interval)?;
        if let Some(found) = construction::build_on(search, interval, &factors, exceeds_square_root)
        {
            return Some(found);
        }
    }
}

/// The primes of F.
fn factors(search: &mut Search, interval: &Interval) -> Option<Vec<Found>> {
    // P is about n/2, and R about P/F. A list must leave R at least two values.
    let log_p = log2(&(&interval.min + &interval.max)) - 2.0;
    let room = log2(&(&interval.max - &interval.min)) - 2.0;
    loop {
        let sizes = relative_sizes(&mut search.choices);
        if sizes.iter().sum::<f64>() * log_p > room {
            continue;
        }
        let near = |size: &f64| generate(search, &octave_around(size * log_p));
        let factors: Vec<Found> = sizes.iter().map(near).collect::<Option<_>>()?;
        // The primes scatter about their targets, so their product can fall short.
        if exceeds_square_root(&interval.max, &factors.iter().map(|factor| &factor.n).product()) {
            return Some(factors);
        }
    }
}

/// Breaks the unit interval at uniform points, again and again, until the r largest pieces leave
/// less than the least of them. Those pieces are the relative sizes.
fn relative_sizes(rng: &mut impl Rng) -> Vec<f64> {
    let (mut pieces, mut left) = (Vec::new(), 1.0);
    loop {
        let piece = left * unit_interval(rng);
        left -= piece;
        pieces.insert(pieces.partition_point(|&larger| larger > piece), piece);
        let mut rest = 1.0;
        let dominates = |&size: &f64| {
            rest -= size;
            size > rest
        };
        if let Some(last) = pieces.iter().position(dominates) {
            pieces.truncate(last + 1);
            return pieces;
        }
    }
}

/// From m to 2m, with 2^`exponent` in the geometric middle. By Bertrand's postulate it holds a
/// prime.
fn octave_around(exponent: f64) -> Interval {
    // Twenty bits of the power are plenty, and leave the last bits of `exp2` no say.
    let shift = (exponent - 20.0).max(0.0) as u64;
    let min =
        BigUint::from(((exponent - 0.5 - shift as f64).exp2().round() as u64).max(2)) << shift;
    Interval { max: &min * 2u32, min }
}

fn log2(n: &BigUint) -> f64 {
    let shift = n.bits().saturating_sub(53);
    (n >> shift).to_f64().unwrap_or(1.0).log2() + shift as f64
}

#[cfg(test)]
mod tests {
    use rand::SeedableRng;

    /// One piece is enough exactly when the largest is above ½, which has probability ln 2.
    #[test]
    fn list_lengths_follow_the_known_distribution() {
        let mut rng = rand::rngs::ChaCha8Rng::seed_from_u64(1);
        let lengths: Vec<usize> =
            (0..100_000).map(|_| super::relative_sizes(&mut rng).len()).collect();
        for (length, share) in [(1, 2f64.ln()), (2, 0.135), (3, 0.065), (4, 0.04)] {
            assert!(
                (lengths.iter().filter(|&&l| l == length).count() as f64 / 1e5 - share).abs()
                    < 0.006,
                "{length}"
            );
        }
    }
}
