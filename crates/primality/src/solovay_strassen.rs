//! The test of Solovay and Strassen. A prime always passes, and a composite passes a round at most
//! half of the time.
//!
//! By Euler's criterion, a prime n has a^((n−1)/2) ≡ (a/n) for every a, where (a/n) is the Jacobi
//! symbol. For an odd composite, the bases that agree form a subgroup, and it is never the whole
//! group.
//!
//! Solovay and Strassen, "A Fast Monte-Carlo Test for Primality", SIAM Journal on Computing 6
//! (1977).

use num_bigint::BigUint;
use primelab_arith::jacobi;

use crate::recipe::{Recipe, Rounds, Routine};
use crate::run::{Outcome, Run};
use crate::{Assurance, Evidence};

pub(crate) const RECIPE: Recipe = Recipe {
    name: "solovay-strassen",
    routine: Routine::General(test),
    rounds: Rounds::Bases(64),
    max_bits: None,
};

pub(crate) fn test(n: &BigUint, run: &mut Run) -> Outcome {
    run.require_odd(n)?;
    let half = n >> 1;
    run.note(|| {
        format!(
            "If {n} is prime, then a^{half} mod {n} is the Jacobi symbol (a/{n}), 1 or −1 (Euler's \
         criterion)."
        )
    });
    run.each_base(n, Assurance::ErrorBits(run.rounds.into()), |run, base| {
        let symbol = jacobi(&base.clone().into(), n).unwrap_or(0);
        if symbol == 0 {
            let factor = run.backend.gcd(&base, n);
            run.note(|| format!("({base}/{n}) = 0: they share the factor {factor}."));
            return Err(Evidence::Factor(factor));
        }
        let power = run.pow_mod(&base, &half, n);
        let agree = power == if symbol == 1 { 1u32.into() } else { n - 1u32 };
        let conclusion = if agree { "agree" } else { "differ" };
        run.note(|| {
            format!(
                "({base}/{n}) = {symbol} and {base}^{half} mod {n} = {power}: they {conclusion}."
            )
        });
        if agree { Ok(()) } else { Err(Evidence::EulerWitness(base)) }
    })
}
