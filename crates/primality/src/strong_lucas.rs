//! The strong Lucas test with Selfridge's parameters. A prime always passes. So do a few
//! composites, always the same ones, so the test is used beside another.
//!
//! It is the strong test in the field of n² elements, where the element in question has an order
//! that divides n + 1. The Lucas sequences U and V are its powers, written in integers. D is the
//! first of 5, −7, 9, −11, … with Jacobi symbol −1, P = 1 and Q = (1 − D)/4. With n + 1 = 2^s·d, a
//! prime has U_d ≡ 0, or V_(d·2^r) ≡ 0 for some r < s.
//!
//! Baillie and Wagstaff, "Lucas Pseudoprimes", Mathematics of Computation 35 (1980).

use num_bigint::BigUint;
use num_integer::Integer;
use primelab_arith::{Backend, Modulus, Residue, jacobi};

use crate::recipe::{Recipe, Rounds, Routine};
use crate::run::{Outcome, Run};
use crate::{Assurance, Evidence, Verdict};

pub(crate) const RECIPE: Recipe = Recipe {
    name: "strong-lucas",
    routine: Routine::General(test),
    rounds: Rounds::None,
    max_bits: None,
};

/// Whether `n` is a strong Lucas probable prime. Every prime is.
///
/// ```
/// // 5459 = 53·103 is the least composite that passes.
/// assert!(primelab_primality::is_strong_lucas_probable_prime(&5459u32.into()));
/// ```
pub fn is_strong_lucas_probable_prime(n: &BigUint) -> bool {
    passes_strong_lucas(n, Backend::portable())
}

/// The same, on the arithmetic that `backend` has for one number.
pub fn passes_strong_lucas(n: &BigUint, backend: Backend) -> bool {
    match backend.modulus(n) {
        Some(modulus) if n.bits() > 1 => selfridge(n).is_ok_and(|d| passes(&modulus, d)),
        _ => *n == BigUint::from(2u32),
    }
}

pub(crate) fn test(n: &BigUint, run: &mut Run) -> Outcome {
    run.require_odd(n)?;
    let d = selfridge(n).map_err(|factor| {
        run.note(|| {
            format!("The search for a D with Jacobi symbol (D/n) = −1 meets the factor {factor}.")
        });
        Evidence::Factor(factor)
    })?;
    run.note(|| {
        format!(
            "D = {d} is the first of 5, −7, 9, … with (D/n) = −1, so P = 1 and Q = {}.",
            (1 - d) / 4
        )
    });
    let passed = run.backend.modulus(n).is_some_and(|modulus| passes(&modulus, d));
    run.note(|| {
        let twos = n.trailing_ones();
        let (successor, outcome) = (n + 1u32, if passed { "It does" } else { "It does not" });
        format!(
            "n + 1 = {successor} = 2^{twos}·d with d = {}. A prime divides the Lucas number U_d, \
             or V_(d·2^r) for some r < {twos}. {outcome}.",
            &successor >> twos
        )
    });
    if passed {
        Ok(Verdict::ProbablePrime(Assurance::Unbounded))
    } else {
        Err(Evidence::LucasWitness(d))
    }
}

/// Selfridge's D for an odd n ≥ 3, or a proper factor of n met on the way.
fn selfridge(n: &BigUint) -> Result<i64, BigUint> {
    let mut d: i64 = 5;
    loop {
        match jacobi(&d.into(), n) {
            Some(-1) => return Ok(d),
            Some(0) => {
                let factor = n.gcd(&d.unsigned_abs().into());
                if factor != *n {
                    return Err(factor);
                }
            }
            _ => {}
        }
        // A square has no such D, so look for one before going far.
        if d == 17 && n.sqrt().pow(2) == *n {
            return Err(n.sqrt());
        }
        d = -(d + 2 * d.signum());
    }
}

/// The test itself, on the sequence W_k = V_2k / Q^k. That is a V sequence with parameters
/// (1/Q − 2, 1), so a bit costs one square and one product, and no power of Q is needed.
fn passes(modulus: &Modulus, d: i64) -> bool {
    let two = modulus.signed(2);
    let Some(p) = modulus.signed((1 - d) / 4).inverse().map(|inverse| inverse - &two) else {
        return false;
    };
    let successor = modulus.value() + 1u32;
    let twos = successor.trailing_zeros().unwrap_or(1);
    let [mut w, next] = v_and_next(&p, &(successor >> twos));

    // U_d ≡ 0 and V_d ≡ 0 are the two signs of (W_d, W_d+1) = ±(W_0, W_1).
    if (w == two && next == p) || ((&w + &two).is_zero() && (next + &p).is_zero()) {
        return true;
    }
    // V_(d·2^r) ≡ 0 is W_(d·2^(r−1)) ≡ 0.
    for _ in 1..twos {
        if w.is_zero() {
            return true;
        }
        w = w.square() - &two;
    }
    false
}

/// V_k(P, 1) and V_k+1(P, 1), by V_2j = V_j² − 2 and V_2j+1 = V_j·V_j+1 − P.
pub(crate) fn v_and_next<'m>(p: &Residue<'m>, k: &BigUint) -> [Residue<'m>; 2] {
    let two = p.modulus().signed(2);
    let (mut v, mut next) = (two.clone(), p.clone());
    for i in (0..k.bits()).rev() {
        if k.bit(i) {
            v = v * &next - p;
            next = next.square() - &two;
        } else {
            next = next * &v - p;
            v = v.square() - &two;
        }
    }
    [v, next]
}
