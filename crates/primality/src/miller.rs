//! Miller's deterministic test: the strong test to every prime base up to 2·ln² n. "Composite" is
//! certain, and "prime" is certain if the extended Riemann hypothesis holds.
//!
//! The strong liars of a composite lie in a proper subgroup. Under the hypothesis some number below
//! 2·ln² n is outside any such subgroup, and then so is one of that number's prime factors.
//!
//! Miller, "Riemann's Hypothesis and Tests for Primality", Journal of Computer and System Sciences
//! 13 (1976). The constant is from Bach, "Explicit Bounds for Primality Testing and Related
//! Problems", Mathematics of Computation 55 (1990).

use std::f64::consts::LN_2;

use num_bigint::BigUint;
use primelab_arith::primes;

use crate::recipe::{Recipe, Rounds, Routine};
use crate::run::{Outcome, Run};
use crate::{Assurance, Evidence, Verdict, miller_rabin};

pub(crate) const RECIPE: Recipe = Recipe {
    name: "miller",
    routine: Routine::General(test),
    rounds: Rounds::None,
    max_bits: Some(1024),
};

/// The working shows this many bases in full.
const SHOWN: usize = 3;

pub(crate) fn test(n: &BigUint, run: &mut Run) -> Outcome {
    run.require_odd(n)?;
    // The size in bits rounds ln n up.
    let bound = (2.0 * (n.bits() as f64 * LN_2).powi(2)) as u32;
    run.note(|| {
        format!(
            "If the extended Riemann hypothesis holds, a composite has a prime witness below \
             2·ln² n < {}.",
            bound + 1
        )
    });
    miller_rabin::introduce(n, run);
    let bases: Vec<BigUint> =
        primes().take_while(|&p| p <= bound).map(BigUint::from).take_while(|p| p < n).collect();
    let (first, rest) = bases.split_at(SHOWN.min(bases.len()));
    miller_rabin::try_bases(n, first, run)?;
    for batch in rest.chunks(run.backend.lanes()) {
        if let Some(index) = run.backend.strong_bases(n, batch).iter().position(|passed| !passed) {
            run.note(|| format!("The first witness is {}.", batch[index]));
            return Err(Evidence::StrongWitness(batch[index].clone()));
        }
    }
    run.note(|| format!("All {} prime bases pass.", bases.len()));
    Ok(Verdict::ProbablePrime(Assurance::ExtendedRiemannHypothesis))
}
