//! Fermat's test. A prime n has a^(n−1) ≡ 1 (mod n) for every base a that it does not divide, so a
//! base that breaks this shows n to be composite.
//!
//! The bases that pass for a composite, its liars, form a subgroup of the units. So either at most
//! half of the bases lie, or all the units do. The second kind are the Carmichael numbers, for
//! which no bound holds.
//!
//! Valiant and Wootters, "Primality Testing" (lecture notes), Algorithm 9.

use num_bigint::BigUint;
use num_traits::One;

use crate::recipe::{Recipe, Rounds, Routine};
use crate::run::{Outcome, Run};
use crate::{Assurance, Evidence};

pub(crate) const RECIPE: Recipe = Recipe {
    name: "fermat",
    routine: Routine::General(test),
    rounds: Rounds::Bases(64),
    max_bits: None,
};

pub(crate) fn test(n: &BigUint, run: &mut Run) -> Outcome {
    let exponent = n - 1u32;
    run.note(|| {
        format!(
            "If {n} is prime, then a^{exponent} mod {n} is 1 for every base a (Fermat's little \
         theorem)."
        )
    });
    run.each_base(n, Assurance::ErrorBitsUnlessCarmichael(run.rounds.into()), |run, base| {
        let power = run.pow_mod(&base, &exponent, n);
        run.note(|| format!("{base}^{exponent} mod {n} = {power}"));
        if power.is_one() { Ok(()) } else { Err(Evidence::FermatWitness(base)) }
    })
}
