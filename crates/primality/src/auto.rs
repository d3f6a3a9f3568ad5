//! The test for a number that someone else chose.
//!
//! Composites can be built to pass any fixed bases, and the average-case bounds do not apply to
//! them. So above 2^64 this is Baillie-PSW, which nobody has fooled, and then random bases, which
//! nobody can aim at.

use num_bigint::BigUint;
use num_traits::ToPrimitive;
use rand::Rng;

use crate::recipe::{Recipe, Rounds, Routine};
use crate::run::{Outcome, Run};
use crate::{
    Assurance, Tester, Verdict, baillie_psw, miller_rabin, strong_lucas, trial_division, word,
};

pub(crate) const RECIPE: Recipe = Recipe {
    name: "auto",
    routine: Routine::General(test),
    rounds: Rounds::Random(8),
    max_bits: None,
};

/// Runs [`Method::Auto`](crate::Method::Auto) with its default settings, which cannot fail.
pub fn verdict<R: Rng + ?Sized>(n: &BigUint, mut rng: &mut R) -> Verdict {
    Run::new(&Tester::default(), &mut rng).decide(n, test)
}

pub(crate) fn test(n: &BigUint, run: &mut Run) -> Outcome {
    // The word path shows no working, and the general one reaches the same verdict.
    if let Some(n) = n.to_u64().filter(|_| !run.is_explaining()) {
        return word::evidence(n).map_or(Ok(Verdict::Prime), Err);
    }
    trial_division::divide(n, trial_bound(n), run)?;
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

/// This keeps the divisions to about 1% of the cost of passing a prime.
fn trial_bound(n: &BigUint) -> u32 {
    (n.bits().min(1 << 13).pow(2) / 64).max(320) as u32
}

/// Whether each of `numbers` passes the test of [`verdict`]. The tests to base 2, which end nearly
/// every composite that division leaves, run side by side in the lanes.
pub fn each_passes<R: Rng + ?Sized>(numbers: &[BigUint], mut rng: &mut R) -> Vec<bool> {
    let tester = Tester::default();
    let run = &mut Run::new(&tester, &mut rng);
    let mut answers = vec![false; numbers.len()];
    let mut survivors: Vec<(usize, &BigUint)> = Vec::new();
    for (index, n) in numbers.iter().enumerate() {
        if let Some(word) = n.to_u64() {
            answers[index] = word::is_prime_u64(word);
        } else if trial_division::divide(n, trial_bound(n), run).is_ok() {
            survivors.push((index, n));
        }
    }

    // A batch takes as long as its longest number does. So one has only numbers of about one size.
    survivors.sort_by_key(|(_, n)| n.bits());
    let mut left = &survivors[..];
    while let Some((_, shortest)) = left.first() {
        let is_near = |(_, n): &&(usize, &BigUint)| n.bits() <= shortest.bits() * 9 / 8;
        let count = left.iter().take(run.backend.lanes()).take_while(is_near).count();
        let (batch, rest) = left.split_at(count);
        let candidates: Vec<BigUint> = batch.iter().map(|(_, n)| (*n).clone()).collect();
        for (&(index, n), passed) in batch.iter().zip(run.backend.strong_base2(&candidates)) {
            answers[index] = passed
                && strong_lucas::test(n, run).is_ok()
                && miller_rabin::try_random_bases(n, run.rounds, run).is_ok();
        }
        left = rest;
    }
    answers
}
