//! Fermat's test: Algorithm 9 of Valiant and Wootters, "Primality Testing".
//!
//! The liars form a subgroup, so at most half of the bases lie unless n is a Carmichael number.

use num_bigint::BigUint;
use num_traits::One;

use crate::run::{Outcome, Run};
use crate::{Assurance, Evidence};

pub(crate) fn test(n: &BigUint, run: &mut Run) -> Outcome {
    let exponent = n - 1u32;
    run.note(|| format!("If {n} is prime, then a^{exponent} mod {n} is 1 for every base a (Fermat's little theorem)."));
    run.each_base(n, Assurance::ErrorBitsUnlessCarmichael(run.rounds.into()), |run, base| {
        let power = run.pow_mod(&base, &exponent, n);
        run.note(|| format!("{base}^{exponent} mod {n} = {power}"));
        if power.is_one() { Ok(()) } else { Err(Evidence::FermatWitness(base)) }
    })
}
