//! The test of Agrawal and Biswas. A prime always passes, and a composite passes a round less than
//! half of the time.
//!
//! n is prime exactly when (x + 1)^n ≡ x^n + 1 (mod n), because only a prime divides all its inner
//! binomial coefficients. That identity has n terms, so it is checked modulo a random monic
//! polynomial of degree ⌈log₂ n⌉. The analysis needs n to have no factor up to 13 and not to be a
//! perfect power.
//!
//! Agrawal and Biswas, "Primality and Identity Testing via Chinese Remaindering", Journal of the
//! ACM 50 (2003).

use num_bigint::BigUint;
use primelab_arith::{Modulus, random_up_to};

use crate::recipe::{Recipe, Rounds, Routine};
use crate::run::{Outcome, Run};
use crate::{Assurance, Evidence, Verdict, perfect_power, trial_division};

pub(crate) const RECIPE: Recipe = Recipe {
    name: "agrawal-biswas",
    routine: Routine::General(test),
    rounds: Rounds::Random(16),
    max_bits: Some(128),
};

pub(crate) fn test(n: &BigUint, run: &mut Run) -> Outcome {
    trial_division::divide(n, 13, run)?;
    perfect_power::rule_out(n, run)?;
    let modulus = Modulus::new(n).ok_or_else(|| Evidence::Factor(2u32.into()))?;
    let (one, degree) = (modulus.signed(1), n.bits());
    run.note(|| {
        format!(
            "If n is prime, (x + 1)^n ≡ x^n + 1 modulo n and any polynomial. Try random ones of \
         degree {degree}."
        )
    });
    for round in 1..=run.rounds {
        let lower: Vec<BigUint> = (0..degree).map(|_| random_up_to(&(n - 1u32), run.rng)).collect();
        let divisor: Vec<_> =
            lower.iter().map(|coefficient| modulus.residue(coefficient)).collect();
        let mut right = modulus.zero().linear_power(n, &divisor);
        right[0] += &one;
        let equal = one.linear_power(n, &divisor) == right;
        run.note(|| {
            format!("Polynomial {round}: the two sides {}.", if equal { "agree" } else { "differ" })
        });
        if !equal {
            return Err(Evidence::PolynomialWitness(lower));
        }
    }
    Ok(Verdict::ProbablePrime(Assurance::ErrorBits(run.rounds.into())))
}
