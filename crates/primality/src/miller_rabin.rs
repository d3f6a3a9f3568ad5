//! The Miller-Rabin test: Algorithm 1 of Schwarz and Andersen, with exactly t rounds.
//!
//! Write n − 1 = 2^s·d with d odd. Modulo a prime, 1 has no square roots but ±1, so the sequence
//! a^d, a^2d, …, a^(n−1) starts with 1 or reaches −1. For a composite, at most a quarter of the
//! bases do that.

use num_bigint::BigUint;
use num_traits::One;
use primelab_arith::Backend;
use rand::Rng;

use crate::run::{Outcome, Run, random_base};
use crate::{Assurance, Evidence, Verdict};

/// The working shows this many terms at each end of a long sequence.
const SHOWN: u64 = 12;

/// Runs up to `rounds` rounds of the Miller-Rabin test, one at a time, and returns how many `n`
/// passed before the first witness. A prime passes them all.
pub fn miller_rabin_rounds_passed<R: Rng + ?Sized>(
    n: &BigUint,
    rounds: u32,
    backend: Backend,
    rng: &mut R,
) -> u32 {
    (0..rounds).find(|_| !backend.strong_test(n, &random_base(n, rng))).unwrap_or(rounds)
}

pub(crate) fn test(n: &BigUint, run: &mut Run) -> Outcome {
    run.require_odd(n)?;
    introduce(n, run);
    let given = run.given_bases(n);
    if !given.is_empty() {
        try_bases(n, &given, run)?;
        return Ok(Verdict::ProbablePrime(Assurance::Unbounded));
    }
    // One base alone exposes nearly every composite, more cheaply than a full vector.
    try_random_bases(n, 1, run)?;
    try_random_bases(n, run.rounds - 1, run)?;
    Ok(Verdict::ProbablePrime(Assurance::ErrorBits(2 * u64::from(run.rounds))))
}

pub(crate) fn try_random_bases(n: &BigUint, count: u32, run: &mut Run) -> Result<(), Evidence> {
    let lanes = run.backend.lanes();
    (0..count as usize).step_by(lanes).try_for_each(|done| {
        let bases: Vec<BigUint> =
            (done..count as usize).take(lanes).map(|_| random_base(n, run.rng)).collect();
        try_bases(n, &bases, run)
    })
}

/// The strong test of an odd `n` to each base, a vector at a time.
pub(crate) fn try_bases(n: &BigUint, bases: &[BigUint], run: &mut Run) -> Result<(), Evidence> {
    for batch in bases.chunks(run.backend.lanes()) {
        for (base, passed) in batch.iter().zip(run.backend.strong_bases(n, batch)) {
            if run.is_explaining() {
                show_round(n, base, run);
            }
            if !passed {
                return Err(Evidence::StrongWitness(base.clone()));
            }
        }
    }
    Ok(())
}

/// s and d.
fn split(n: &BigUint) -> (u64, BigUint) {
    let twos = (n - 1u32).trailing_zeros().unwrap_or(1);
    (twos, n >> twos)
}

pub(crate) fn introduce(n: &BigUint, run: &mut Run) {
    run.note(|| format!("n − 1 = {} = 2^{}·{}", n - 1u32, split(n).0, split(n).1));
    run.note(|| format!("If n is prime, a^{} mod n is 1, or squaring it again and again reaches n − 1 and then 1.", split(n).1));
}

fn show_round(n: &BigUint, base: &BigUint, run: &mut Run) {
    let ((twos, odd_part), minus_one) = (split(n), n - 1u32);
    let mut x = run.pow_mod(base, &odd_part, n);
    let (mut terms, mut root) = (vec![x.to_string()], None);
    for step in 1..=twos {
        if x.is_one() {
            break;
        }
        let square = &x * &x % n;
        if step < SHOWN || step + SHOWN > twos || square.is_one() || square == minus_one {
            terms.push(square.to_string());
        } else if terms.last().is_some_and(|last| last != "…") {
            terms.push("…".into());
        }
        root = Some(std::mem::replace(&mut x, square));
    }
    run.note(|| {
        format!("Base {base}: {base}^{odd_part} mod n and its squares are {}", terms.join(", "))
    });
    match root {
        _ if !x.is_one() => run.note(|| {
            format!("  It never reaches 1, so {base} is a witness by Fermat's little theorem.")
        }),
        None => run.note(|| "  It starts with 1: a pass.".into()),
        Some(root) if root == minus_one => run.note(|| "  It reaches n − 1: a pass.".into()),
        Some(root) => {
            run.note(|| format!("  {root} is a square root of 1 other than ±1, which a prime cannot have. It gives away factors:"));
            let [below, above] =
                [&root - 1u32, &root + 1u32].map(|neighbour| run.backend.gcd(&neighbour, n));
            run.note(|| {
                format!("  gcd({root} − 1, {n}) = {below} and gcd({root} + 1, {n}) = {above}")
            });
        }
    }
}
