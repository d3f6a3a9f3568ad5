//! The AKS test. Either answer is certain, and takes polynomial time with no randomness.
//!
//! A prime n has (x + a)^n ≡ x^n + a (mod n) for every a. The paper shows that it is enough to
//! check this modulo x^r − 1, for one small r and a short run of a: a number that passes, and has
//! no factor up to r, is a power of a prime.
//!
//! Agrawal, Kayal and Saxena, "PRIMES is in P", Annals of Mathematics 160 (2004). The step numbers
//! are the paper's.

use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::ToPrimitive;

use crate::recipe::{Recipe, Rounds, Routine};
use crate::run::{Outcome, Run};
use crate::{Evidence, Verdict, perfect_power};

pub(crate) const RECIPE: Recipe = Recipe {
    name: "aks",
    routine: Routine::General(test),
    rounds: Rounds::None,
    max_bits: Some(32),
};

/// `number` has at most 32 bits.
pub(crate) fn test(number: &BigUint, run: &mut Run) -> Outcome {
    // Step 1.
    perfect_power::rule_out(number, run)?;
    let n = number.to_u32().unwrap_or(u32::MAX);
    // Rounding the logarithm up only adds work.
    let log = f64::from(n).log2() + 1e-9;

    // Step 2: the least r modulo which n has order above log² n.
    let mut r = 2;
    while !order_exceeds(n, r, (log * log) as usize) {
        r += 1;
    }
    run.note(|| {
        format!(
            "r = {r} is the least modulus for which n has order above log₂² n = {:.1}.",
            log * log
        )
    });

    // Steps 3 and 4.
    if let Some(factor) = (2..=r.min(n - 1)).find(|&a| n.is_multiple_of(a)) {
        run.note(|| format!("{factor} is at most r, and divides n."));
        return Err(Evidence::Factor(factor.into()));
    }
    if n <= r {
        run.note(|| "n is at most r, and no smaller number divides it.".into());
        return Ok(Verdict::Prime);
    }

    // Steps 5 and 6.
    let totient = (1..r).filter(|a| a.gcd(&r) == 1).count();
    let last = ((totient as f64).sqrt() * log) as u32;
    run.note(|| {
        format!(
            "Nothing up to r divides n. Check (x + a)^n ≡ x^n + a modulo n and x^{r} − 1, for a \
             from 1 to {last}."
        )
    });
    for a in 1..=last {
        let mut expected = vec![0; r as usize];
        (expected[0], expected[(n % r) as usize]) = (a, 1);
        if power(a, n, r as usize) != expected {
            run.note(|| format!("It fails for a = {a}."));
            return Err(Evidence::AksWitness { a, r });
        }
    }
    run.note(|| "It holds for every a.".into());
    Ok(Verdict::Prime)
}

fn order_exceeds(n: u32, r: u32, bound: usize) -> bool {
    let mut powers =
        std::iter::successors(Some(n % r), |power| Some(power * (n % r) % r)).take(bound);
    n.gcd(&r) == 1 && powers.all(|power| power != 1)
}

/// The coefficients of (x + a)^n modulo n and x^r − 1.
fn power(a: u32, n: u32, r: usize) -> Vec<u32> {
    let mut power = vec![0; r];
    (power[0], power[1]) = (a, 1);
    for bit in (0..n.ilog2()).rev() {
        power = square(&power, n);
        if n >> bit & 1 == 1 {
            let term =
                |i: usize| u64::from(power[i]) * u64::from(a) + u64::from(power[(i + r - 1) % r]);
            power = (0..r).map(|i| (term(i) % u64::from(n)) as u32).collect();
        }
    }
    power
}

/// A cyclic square by Kronecker substitution: space the coefficients out in one integer, and square
/// it.
fn square(polynomial: &[u32], n: u32) -> Vec<u32> {
    let r = polynomial.len();
    let words = (2 * (n.ilog2() + 1) + r.ilog2() + 1).div_ceil(32) as usize;
    let mut packed = vec![0; r * words];
    for (slot, &coefficient) in packed.iter_mut().step_by(words).zip(polynomial) {
        *slot = coefficient;
    }
    let mut sums = vec![0u128; r];
    for (i, slot) in BigUint::new(packed).pow(2).to_u32_digits().chunks(words).enumerate() {
        sums[i % r] += slot.iter().rev().fold(0, |sum, &word| sum << 32 | u128::from(word));
    }
    sums.into_iter().map(|sum| (sum % u128::from(n)) as u32).collect()
}

#[cfg(test)]
mod tests {
    /// With every coefficient −1, each one of the square is r, and its sum is as large as can be.
    #[test]
    fn the_fullest_coefficients_do_not_run_into_each_other() {
        for (bits, r) in (2..=32).flat_map(|bits| [3, 7, 15, 31].map(|r| (bits, r))) {
            let n = u32::MAX >> (32 - bits);
            assert_eq!(super::square(&vec![n - 1; r], n), vec![r as u32 % n; r], "{n}, {r}");
        }
    }
}
