//! The test for a number that someone else chose.
//!
//! Composites can be built to pass any fixed bases, and the average-case bounds do not apply to
//! them. So above 2^64 this is Baillie-PSW, which nobody has fooled, and then random bases, which
//! nobody can aim at.

use num_bigint::BigUint;
use num_traits::ToPrimitive;
use rand::Rng;

use crate::run::{Outcome, Run};
use crate::{Assurance, Tester, Verdict, baillie_psw, miller_rabin, trial_division, word};

/// Runs [`Method::Auto`](crate::Method::Auto) with its default settings, which cannot fail.
pub fn verdict<R: Rng + ?Sized>(n: &BigUint, mut rng: &mut R) -> Verdict {
    Run::new(&Tester::default(), &mut rng).decide(n, test)
}

pub(crate) fn test(n: &BigUint, run: &mut Run) -> Outcome {
    // The word path shows no working, and the general one reaches the same verdict.
    if let Some(n) = n.to_u64().filter(|_| !run.is_explaining()) {
        return word::evidence(n).map_or(Ok(Verdict::Prime), Err);
    }
    // This bound keeps the divisions to about 1% of the cost of passing a prime.
    let bound = (n.bits().min(1 << 13).pow(2) / 64).max(320) as u32;
    trial_division::divide(n, bound, run)?;
    if n.bits() <= 16 {
        run.note(|| "That reaches its square root.".into());
        return Ok(Verdict::Prime);
    }
    if baillie_psw::test(n, run)? == Verdict::Prime {
        return Ok(Verdict::Prime);
    }
    miller_rabin::try_random_bases(n, run.rounds, run)?;
    Ok(Verdict::ProbablePrime(Assurance::BailliePsw(run.rounds)))
}
