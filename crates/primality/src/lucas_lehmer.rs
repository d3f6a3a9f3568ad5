//! The test of Lucas, Lehmer and Riesel, for n = k·2^e − 1 with an odd k below 2^e. That includes
//! the Mersenne numbers, where k = 1. It is certain.
//!
//! Take a P with the Jacobi symbols ((P − 2)/n) = 1 and ((P + 2)/n) = −1. Start from the Lucas
//! number u = V_k(P, 1), and replace u by u² − 2 a further e − 2 times, which gives V_((n+1)/4).
//! Then n is prime if and only if it divides u.
//!
//! The choice of P is from Rödseth, "A Note on Primality Tests for N = h·2ⁿ − 1", BIT 34 (1994).

use num_bigint::BigUint;
use num_integer::Integer;
use primelab_arith::jacobi;

use crate::recipe::{Recipe, Rounds, Routine};
use crate::run::{Outcome, Run};
use crate::special_form::{Sign, SpecialForm};
use crate::{Evidence, Verdict, strong_lucas};

pub(crate) const RECIPE: Recipe = Recipe {
    name: "lucas-lehmer",
    routine: Routine::Special(Sign::Minus, test),
    rounds: Rounds::None,
    max_bits: None,
};

/// The working shows this many steps at each end of the sequence.
const SHOWN: u64 = 6;

pub(crate) fn test(n: &BigUint, form: &SpecialForm, run: &mut Run) -> Outcome {
    let SpecialForm { k, e, .. } = form;
    let last = e - 2;
    run.note(|| {
        format!(
            "n = {k}·2^{e} − 1, and {k} < 2^{e}. Take a P for which the Jacobi symbol modulo n of \
             P − 2 is 1, and that of P + 2 is −1. Start from the Lucas number u_0 = V_{k}(P, 1), \
             and let u_(i+1) = u_i² − 2 mod n. Then n is prime if and only if u_{last} is 0."
        )
    });
    let p = parameter(n).map_err(|factor| {
        run.note(|| format!("The search for P meets the factor {factor}."));
        Evidence::Factor(factor)
    })?;
    run.note(|| format!("The least such P from 4 up is {p}."));

    let modulus = run.backend.modulus(n).ok_or_else(|| Evidence::Factor(2u32.into()))?;
    let [start, _] = strong_lucas::v_and_next(&modulus.signed(p), k);
    let (mut u, mut i) = (start.value(), 0);
    run.note(|| format!("u_0 = {u}"));
    while i < last {
        let stop = match run.is_explaining() {
            true if i < SHOWN => i + 1,
            true => last.saturating_sub(SHOWN).max(i + 1),
            false => last,
        };
        u = form.iterate(u, 2, stop - i, run.backend);
        if stop > i + 1 {
            run.note(|| "…".into());
        }
        run.note(|| format!("u_{stop} = {u}"));
        i = stop;
    }
    if u == BigUint::ZERO { Ok(Verdict::Prime) } else { Err(Evidence::LucasLehmerWitness(p)) }
}

/// Rödseth's P, or a proper factor of n met on the way. The search starts at 4, the usual choice
/// for a Mersenne number. A prime has such a P, and a composite has a factor, so it ends.
fn parameter(n: &BigUint) -> Result<u64, BigUint> {
    let symbol = |a: u64| match jacobi(&a.into(), n) {
        Some(0) if n.gcd(&a.into()) != *n => Err(n.gcd(&a.into())),
        symbol => Ok(symbol),
    };
    let mut p = 4;
    while (symbol(p - 2)?, symbol(p + 2)?) != (Some(1), Some(-1)) {
        p += 1;
    }
    Ok(p)
}
