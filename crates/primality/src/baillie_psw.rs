//! The Baillie-PSW test: the strong test to base 2, and then the strong Lucas test. A prime always
//! passes. No composite is known to, and none below 2^64 does, but no bound is proved above that.
//!
//! It works because its halves are fooled by very different numbers. The first is fooled when
//! orders modulo the factors of n divide n − 1, and the second when they divide n + 1.
//!
//! Pomerance, Selfridge and Wagstaff, "The Pseudoprimes to 25·10⁹", and Baillie and Wagstaff,
//! "Lucas Pseudoprimes", both in Mathematics of Computation 35 (1980).

use num_bigint::BigUint;
use primelab_arith::Backend;

use crate::recipe::{Recipe, Rounds, Routine};
use crate::run::{Outcome, Run};
use crate::{
    Assurance, Verdict, is_prime_u64, is_strong_lucas_probable_prime, miller_rabin, strong_lucas,
};

pub(crate) const RECIPE: Recipe = Recipe {
    name: "baillie-psw",
    routine: Routine::General(test),
    rounds: Rounds::None,
    max_bits: None,
};

/// Whether `n` passes the Baillie-PSW test, on scalar arithmetic. Below 2^64 the answer is certain.
pub fn is_baillie_psw_probable_prime(n: &BigUint) -> bool {
    match u64::try_from(n) {
        Ok(word) => is_prime_u64(word),
        Err(_) => {
            Backend::portable().strong_test(n, &2u32.into()) && is_strong_lucas_probable_prime(n)
        }
    }
}

pub(crate) fn test(n: &BigUint, run: &mut Run) -> Outcome {
    run.require_odd(n)?;
    miller_rabin::introduce(n, run);
    miller_rabin::try_bases(n, &[2u32.into()], run)?;
    strong_lucas::test(n, run)?;
    if n.bits() <= 64 {
        run.note(|| "No composite below 2^64 passes both tests.".into());
        return Ok(Verdict::Prime);
    }
    Ok(Verdict::ProbablePrime(Assurance::BailliePsw(0)))
}
