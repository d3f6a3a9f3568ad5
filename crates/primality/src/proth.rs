//! Proth's test, for n = k·2^e + 1 with an odd k below 2^e. It is certain.
//!
//! Take a base a whose Jacobi symbol is −1. If n is prime, then a^((n−1)/2) ≡ −1, by Euler's
//! criterion. Conversely, that congruence makes every prime factor of n equal to 1 mod 2^e, and so
//! larger than √n. It is Pocklington's theorem for the factor 2^e of n − 1.

use num_bigint::BigUint;
use num_integer::Integer;
use primelab_arith::jacobi;

use crate::recipe::{Recipe, Rounds, Routine};
use crate::run::{Outcome, Run};
use crate::special_form::{Sign, SpecialForm};
use crate::{Evidence, Verdict};

pub(crate) const RECIPE: Recipe = Recipe {
    name: "proth",
    routine: Routine::Special(Sign::Plus, test),
    rounds: Rounds::None,
    max_bits: None,
};

pub(crate) fn test(n: &BigUint, form: &SpecialForm, run: &mut Run) -> Outcome {
    let SpecialForm { k, e, .. } = form;
    run.note(|| {
        format!(
            "n = {k}·2^{e} + 1, and {k} < 2^{e}. By Proth's theorem, n is prime if and only if \
             a^((n−1)/2) mod n is n − 1, for a base a with Jacobi symbol (a/n) = −1."
        )
    });
    let a = base(n).map_err(|factor| {
        run.note(|| format!("The search for such a base meets the factor {factor}."));
        Evidence::Factor(factor)
    })?;
    run.note(|| format!("The least such base is a = {a}."));

    let power = run.pow_mod(&a, k, n);
    run.note(|| format!("{a}^{k} mod n = {power}"));
    let power = form.iterate(power, 0, e - 1, run.backend);
    let is_prime = &power + 1u32 == *n;
    run.note(|| {
        let outcome = if is_prime { "is" } else { "is not" };
        format!("Raising that to the power 2^{} mod n gives {power}, which {outcome} n − 1.", e - 1)
    });
    if is_prime { Ok(Verdict::Prime) } else { Err(Evidence::EulerWitness(a)) }
}

/// The least base with Jacobi symbol −1, or a proper factor of n met on the way.
fn base(n: &BigUint) -> Result<BigUint, BigUint> {
    // A square has no such base. Any other odd number has one below itself.
    let root = n.sqrt();
    if root.pow(2) == *n {
        return Err(root);
    }
    let mut a = BigUint::from(2u32);
    loop {
        match jacobi(&a.clone().into(), n) {
            Some(-1) => return Ok(a),
            Some(0) => return Err(n.gcd(&a)),
            _ => a += 1u32,
        }
    }
}
