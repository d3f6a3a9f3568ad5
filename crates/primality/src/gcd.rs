//! The naive test: does a random base share a factor with n?
//!
//! A share φ(n)/n of the bases lie, which is nearly all of them when the factors are large.

use num_bigint::BigUint;
use num_traits::One;

use crate::recipe::{Recipe, Rounds, Routine};
use crate::run::{Outcome, Run};
use crate::{Assurance, Evidence};

pub(crate) const RECIPE: Recipe = Recipe {
    name: "gcd",
    routine: Routine::General(test),
    rounds: Rounds::Bases(64),
    max_bits: None,
};

pub(crate) fn test(n: &BigUint, run: &mut Run) -> Outcome {
    run.note(|| "A prime shares no factor with any smaller number.".into());
    run.each_base(n, Assurance::Unbounded, |run, base| {
        let shared = run.backend.gcd(&base, n);
        run.note(|| format!("gcd({base}, {n}) = {shared}"));
        if shared.is_one() { Ok(()) } else { Err(Evidence::Factor(shared)) }
    })
}
