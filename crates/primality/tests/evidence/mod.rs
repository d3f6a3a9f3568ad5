//! Each kind of evidence, checked from its definition on num-bigint alone.

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::{One, Zero};
use primelab_primality::Evidence;

pub(crate) fn holds(n: &BigUint, evidence: &Evidence) -> bool {
    let minus_one = n - 1u32;
    let power = |a: &BigUint, shift: u64| a.modpow(&(&minus_one >> shift), n);
    match evidence {
        Evidence::Factor(factor) => factor.bits() > 1 && factor < n && n.is_multiple_of(factor),
        Evidence::FermatWitness(a) | Evidence::EulerWitness(a) | Evidence::StrongWitness(a)
            if a.is_multiple_of(n) =>
        {
            false
        }
        Evidence::FermatWitness(a) => !power(a, 0).is_one(),
        Evidence::EulerWitness(a) => match jacobi(a, n) {
            1 => !power(a, 1).is_one(),
            -1 => power(a, 1) != minus_one,
            _ => true,
        },
        Evidence::StrongWitness(a) => {
            let twos = minus_one.trailing_zeros().unwrap();
            !power(a, twos).is_one() && (1..=twos).all(|shift| power(a, shift) != minus_one)
        }
        Evidence::LucasWitness(d) => fails_lucas(n, *d),
        Evidence::PolynomialWitness(lower) => breaks_the_binomial_identity(n, 1, lower),
        Evidence::AksWitness { a, r, .. } => {
            let mut lower = vec![BigUint::ZERO; *r as usize];
            lower[0] = minus_one.clone();
            breaks_the_binomial_identity(n, *a, &lower)
        }
        Evidence::LucasLehmerWitness(p) => {
            // V_0 = 2, V_1 = P, and V_j+1 = P·V_j − V_j−1. That is only for a small n.
            let next = |(v, next): (BigUint, BigUint), _| (next.clone(), (next * p + n - v) % n);
            let steps = 0..u64::try_from((n + 1u32) >> 2).unwrap();
            let (v, _) = steps.fold((2u32.into(), BigUint::from(*p) % n), next);
            [p - 2, p + 2].map(|a| jacobi(&a.into(), n)) == [1, -1] && !v.is_zero()
        }
        unknown => panic!("there is no check for {unknown}"),
    }
}

/// By quadratic reciprocity, for an odd n.
fn jacobi(a: &BigUint, n: &BigUint) -> i32 {
    let (a, n_mod_8) = (a % n, n.iter_u32_digits().next().unwrap() % 8);
    match () {
        _ if n.is_one() => 1,
        _ if a.is_zero() => 0,
        _ if a.is_even() => jacobi(&(a >> 1), n) * if matches!(n_mod_8, 3 | 5) { -1 } else { 1 },
        _ => jacobi(n, &a) * if a.bit(1) && n.bit(1) { -1 } else { 1 },
    }
}

/// The product of two polynomials modulo n and a monic one, which is given without its leading 1.
fn times(a: &[BigUint], b: &[BigUint], lower: &[BigUint], n: &BigUint) -> Vec<BigUint> {
    let mut product = vec![BigUint::ZERO; (a.len() + b.len()).max(lower.len())];
    for (i, a) in a.iter().enumerate() {
        b.iter().enumerate().for_each(|(j, b)| product[i + j] += a * b);
    }
    while product.len() > lower.len() {
        let negated = n - product.pop().unwrap() % n;
        let from = product.len() - lower.len();
        lower.iter().enumerate().for_each(|(i, c)| product[from + i] += &negated * c);
    }
    product.into_iter().map(|c| c % n).collect()
}

/// (x + a)^exponent, under the same moduli.
fn power(a: u32, exponent: &BigUint, lower: &[BigUint], n: &BigUint) -> Vec<BigUint> {
    (0..exponent.bits()).rev().fold(vec![BigUint::one()], |power, i| {
        let square = times(&power, &power, lower, n);
        if exponent.bit(i) { times(&square, &[a.into(), BigUint::one()], lower, n) } else { square }
    })
}

fn breaks_the_binomial_identity(n: &BigUint, a: u32, lower: &[BigUint]) -> bool {
    let mut right = power(0, n, lower, n);
    right[0] = (&right[0] + a) % n;
    power(a, n, lower, n) != right
}

/// Modulo x² − x + Q, the power x^k is U_k·x − Q·U_(k−1). So its trace V_k is U_k plus twice its
/// constant term.
fn fails_lucas(n: &BigUint, d: i64) -> bool {
    let residue = |value: i64| BigInt::from(value).mod_floor(&n.clone().into()).into_parts().1;
    let (lower, successor) = ([residue((1 - d) / 4), residue(-1)], n + 1u32);
    let twos = successor.trailing_zeros().unwrap();
    let mut x = power(0, &(successor >> twos), &lower, n);
    let mut passes = x[1].is_zero();
    for _ in 0..twos {
        passes |= (&x[0] * 2u32 + &x[1]).is_multiple_of(n);
        x = times(&x, &x, &lower, n);
    }
    jacobi(&residue(d), n) == -1 && !passes
}
