//! Finding witnesses for the factors of n − 1: for our own proofs, and for a certificate that
//! lists the factors without them.
//!
//! Nothing here is trusted. The verifier checks whatever is found, and says what fails if nothing
//! is.

use std::collections::HashMap;

use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::One;
use primelab_arith::{Backend, Cancel, Residue};
use primelab_primality::random_base;
use rand::SeedableRng;
use rand::rngs::ChaCha20Rng;

use super::n_minus_one::least_non_residue;
use crate::step::{Certificate, Draft, Rule, Step};
use crate::verifier;

/// Modulo a prime, a base fails for q once in q times. The first base settles 2, so after this many
/// the chance that a valid proof is left open is below 3^−40.
const MOST_BASES: usize = 41;

/// It goes in the verifier's order, from the smallest number up, and stops at the first step that
/// fails. So a file full of false or repeated lists costs one search, and not one for each.
/// `None` if it is cancelled.
pub(crate) fn complete(
    Draft { mut certificate, mut unwitnessed }: Draft,
    cancel: &Cancel,
) -> Option<Certificate> {
    unwitnessed.sort_by_key(|&(index, _)| (certificate.steps[index].n.bits(), index));
    // This is part of verifying, which keeps to scalar arithmetic.
    let backend = Backend::portable();
    let mut completed: HashMap<Step, Step> = HashMap::new();
    for (index, open) in unwitnessed {
        if cancel.is_cancelled() {
            return None;
        }
        let step = &mut certificate.steps[index];
        if let Some(known) = completed.get(step) {
            *step = known.clone();
            continue;
        }
        let as_read = step.clone();
        if let Rule::Bls5 { pairs } = &mut step.rule {
            let first = least_non_residue(&step.n).map(BigUint::from).filter(|a| *a < step.n);
            let bases = first.into_iter().chain(random_bases(&step.n)).take(MOST_BASES);
            search(&step.n, pairs, open, bases, backend);
        }
        if verifier::check(step.clone(), backend).is_none() {
            break;
        }
        completed.insert(as_read, step.clone());
    }
    Some(certificate)
}

/// The same ones each time, so that a number always gets the same certificate.
pub(super) fn random_bases(n: &BigUint) -> impl Iterator<Item = BigUint> {
    let mut rng = ChaCha20Rng::from_seed([0; 32]);
    std::iter::repeat_with(move || random_base(n, &mut rng))
}

/// Gives each of the `open` pairs (q, a) the first of `bases` with a^((n−1)/q) ≠ 1. Returns whether
/// they all got one.
pub(super) fn search(
    n: &BigUint,
    pairs: &mut [(BigUint, BigUint)],
    mut open: Vec<usize>,
    mut bases: impl Iterator<Item = BigUint>,
    backend: Backend,
) -> bool {
    while !open.is_empty() {
        let (Some(a), Some(modulus)) = (bases.next(), backend.modulus(n)) else { return false };
        let mut primes: Vec<BigUint> = open.iter().map(|&i| pairs[i].0.clone()).collect();
        primes.sort();
        primes.dedup();
        let (rest, remainder) = (n - 1u32).div_rem(&primes.iter().product());
        if remainder.bits() > 0 {
            return false;
        }
        let mut served = Vec::new();
        serve(&modulus.residue(&a).pow(&rest), &primes, &mut served);
        open.retain(|&i| {
            let is_served = served.binary_search(&&pairs[i].0).is_ok();
            if is_served {
                pairs[i].1 = a.clone();
            }
            !is_served
        });
    }
    true
}

/// Lists the `primes` that the base serves, given x = a^((n−1)/their product). Raising x to the
/// product of one half gives the same for the other, so k primes cost about log k exponentiations.
fn serve<'a>(x: &Residue, primes: &'a [BigUint], served: &mut Vec<&'a BigUint>) {
    match primes {
        _ if x.value().is_one() => {}
        [q] => served.push(q),
        _ => {
            let (low, high) = primes.split_at(primes.len() / 2);
            for (these, others) in [(low, high), (high, low)] {
                serve(&x.pow(&others.iter().product()), these, served);
            }
        }
    }
}
