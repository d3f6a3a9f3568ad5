//! Our scalar backend: machine words up to 64 bits, and Montgomery multiplication above.

use std::ops::ControlFlow;

use num_bigint::BigUint;
use num_traits::ToPrimitive;

use super::Trial;
use super::arithmetic::{Arithmetic, divide_in_turn};
#[cfg(feature = "secret")]
use crate::constant_time::{self, Tests, Words};
use crate::remainders;
use crate::{Modulus, WordModulus, euclid};

pub(super) struct Portable;

/// The modulus and the base in Montgomery form, if both fit a word.
fn as_words(n: &BigUint, base: &BigUint) -> Option<(WordModulus, u64)> {
    let modulus = WordModulus::new(n.to_u64()?)?;
    Some((modulus, modulus.residue(base.to_u64()?)))
}

impl Arithmetic for Portable {
    fn name(&self) -> &'static str {
        "portable"
    }

    fn pow_mod(&self, base: &BigUint, exponent: &BigUint, modulus: &BigUint) -> BigUint {
        if let Some(((n, base), exponent)) = as_words(modulus, base).zip(exponent.to_u64()) {
            return n.value(n.pow(base, exponent)).into();
        }
        match Modulus::new(modulus) {
            Some(n) => n.residue(base).pow(exponent).value(),
            None => base.modpow(exponent, modulus),
        }
    }

    fn strong_test(&self, n: &BigUint, base: &BigUint) -> bool {
        match as_words(n, base) {
            Some((n, base)) => n.is_strong_probable_prime(base),
            None => Modulus::new(n).is_some_and(|n| n.strong_test(base)),
        }
    }

    fn trial_divide(&self, n: &BigUint, bound: u32, least: u32) -> Trial {
        if let Some(n) = n.to_u64() {
            return divide_in_turn(bound, |p| n % u64::from(p) < u64::from(least));
        }
        let mut trial = Trial { divisor: None, divisions: 0 };
        remainders::for_each(n, bound, |prime, remainder| {
            trial.divisions += 1;
            if remainder >= least {
                return ControlFlow::Continue(());
            }
            trial.divisor = Some(prime);
            ControlFlow::Break(())
        });
        trial
    }

    #[cfg(feature = "secret")]
    fn secret_tests(&self, tests: &Tests) -> Option<Words> {
        Some(constant_time::on_scalars(tests))
    }

    fn gcd(&self, a: &BigUint, b: &BigUint) -> BigUint {
        euclid::gcd(a, b)
    }
}
