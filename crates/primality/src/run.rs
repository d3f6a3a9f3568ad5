//! What a test has to hand while it runs: its settings, its randomness and a place to show its
//! steps.

use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::Zero;
use primelab_arith::{Backend, random_up_to};
use rand::Rng;

use crate::{Assurance, Evidence, Tester, Verdict};

/// A test of some n ≥ 4 ends with a pass, or with evidence that n is composite.
pub(crate) type Outcome = Result<Verdict, Evidence>;

pub(crate) struct Run<'a> {
    pub(crate) backend: Backend,
    pub(crate) rounds: u32,
    pub(crate) rng: &'a mut dyn Rng,
    bases: &'a [BigUint],
    working: Option<&'a mut dyn FnMut(String)>,
}

/// A uniform base from 2 to n − 2. That range is empty below 4, where the base is 2.
pub fn random_base<R: Rng + ?Sized>(n: &BigUint, rng: &mut R) -> BigUint {
    if n.bits() < 3 { 2u32.into() } else { random_up_to(&(n - 4u32), rng) + 2u32 }
}

impl<'a> Run<'a> {
    pub(crate) fn new(tester: &'a Tester, rng: &'a mut dyn Rng) -> Self {
        let rounds = tester.rounds.or(tester.method.default_rounds()).unwrap_or(1);
        Self { backend: tester.backend, rounds, rng, bases: &tester.bases, working: None }
    }

    pub(crate) fn explaining(self, write: &'a mut dyn FnMut(String)) -> Self {
        Self { working: Some(write), ..self }
    }

    pub(crate) fn is_explaining(&self) -> bool {
        self.working.is_some()
    }

    /// Writes a line of working, if anyone is reading.
    pub(crate) fn note(&mut self, line: impl FnOnce() -> String) {
        if let Some(write) = &mut self.working {
            write(line());
        }
    }

    /// Settles the numbers below 4, and gives the rest to `test`.
    pub(crate) fn decide(
        &mut self,
        n: &BigUint,
        test: impl FnOnce(&BigUint, &mut Run) -> Outcome,
    ) -> Verdict {
        match n.bits() {
            0 | 1 => {
                self.note(|| "The primes begin at 2.".into());
                Verdict::NotPrime
            }
            2 => {
                self.note(|| format!("{n} has no divisor between 1 and itself."));
                Verdict::Prime
            }
            _ => test(n, self).unwrap_or_else(Verdict::Composite),
        }
    }

    /// For the tests that are defined only for odd numbers.
    pub(crate) fn require_odd(&mut self, n: &BigUint) -> Result<(), Evidence> {
        if n.is_even() {
            self.note(|| format!("{n} is even."));
            return Err(Evidence::Factor(2u32.into()));
        }
        Ok(())
    }

    /// The given bases that can say something about `n`. If there are none, use random ones.
    pub(crate) fn given_bases(&mut self, n: &BigUint) -> Vec<BigUint> {
        let (useless, useful): (Vec<_>, _) =
            self.bases.iter().cloned().partition(|base| (base % n).is_zero());
        for base in useless {
            self.note(|| {
                format!("Base {base} is a multiple of {n}, so it says nothing and is passed over.")
            });
        }
        useful
    }

    /// Runs `round` for each given base, or else for `rounds` random ones, which earn `if_random`.
    pub(crate) fn each_base(
        &mut self,
        n: &BigUint,
        if_random: Assurance,
        mut round: impl FnMut(&mut Self, BigUint) -> Result<(), Evidence>,
    ) -> Outcome {
        let given = self.given_bases(n);
        if given.is_empty() {
            for _ in 0..self.rounds {
                let base = random_base(n, self.rng);
                round(self, base)?;
            }
            return Ok(Verdict::ProbablePrime(if_random));
        }
        given.into_iter().try_for_each(|base| round(self, base))?;
        Ok(Verdict::ProbablePrime(Assurance::Unbounded))
    }

    pub(crate) fn pow_mod(&self, base: &BigUint, exponent: &BigUint, n: &BigUint) -> BigUint {
        self.backend.pow_mod(base, exponent, n).unwrap_or_default()
    }
}
