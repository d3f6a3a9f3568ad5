//! Proofs from factors of N − 1. The theorem numbers are those of Brillhart, Lehmer and Selfridge,
//! "New Primality Criteria and Factorizations of 2^m ± 1", Mathematics of Computation 29 (1975).
//! In every function N ≥ 2.

use std::collections::BTreeMap;

use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::{One, ToPrimitive, Zero};
use primelab_arith::{Backend, Modulus, Residue, jacobi_u64};

use super::condition::{Check, Powers, require};

/// (N − 1)/Q.
fn cofactor(n: &BigUint, q: &BigUint) -> Check<BigUint> {
    require(q.bits() > 1, "Q > 1")?;
    let (m, remainder) = (n - 1u32).div_rem(q);
    require(remainder.is_zero(), "Q divides N-1")?;
    Ok(m)
}

/// What is left of N − 1 when each Q is divided out as often as it goes.
pub(crate) fn unfactored<'a>(
    n: &BigUint,
    primes: impl Iterator<Item = &'a BigUint>,
) -> Check<BigUint> {
    require(n.bits() > 1, "N > 1")?;
    let order = n - 1u32;
    let mut rest = order.clone();
    for q in primes {
        require(q.bits() > 1, "Q > 1")?;
        // A Q that is listed twice has left the rest by its second turn.
        require(divide_out(&mut rest, q) || order.is_multiple_of(q), "Q divides N-1")?;
        require(*q < order, "Q < N-1")?;
    }
    Ok(rest)
}

/// Divides `rest`, which is not zero, by `q` > 1 as often as it goes. Returns whether it went.
fn divide_out(rest: &mut BigUint, q: &BigUint) -> bool {
    let mut went = false;
    loop {
        let (quotient, remainder) = rest.div_rem(q);
        if !remainder.is_zero() {
            return went;
        }
        (*rest, went) = (quotient, true);
    }
}

fn require_witness_in_range(n: &BigUint, a: &BigUint) -> Check {
    require(a.bits() > 1, "A > 1")?;
    require(a < n, "A < N")
}

/// Checks A^(N−1) ≡ 1, and hands `take` A^((N−1)/Q) − 1 for each Q.
///
/// The powers share most of their exponents. Halving the list of Qs again and again gives k of them
/// for the price of about log k.
fn witness_powers<'m>(
    n: &'m Modulus,
    a: &BigUint,
    primes: &[&BigUint],
    mut take: impl FnMut(Residue<'m>) -> Check,
) -> Check {
    let lcm = |primes: &[&BigUint]| match primes {
        [q] => (*q).clone(),
        _ => primes
            .iter()
            .fold(BigUint::one(), |lcm, &q| &lcm / Backend::portable().gcd(&lcm, q) * q),
    };
    // In each entry, x^e = A^(N−1), and every Q of the list divides e.
    let mut open = vec![(n.residue(a), n.value() - 1u32, primes)];
    let (one, mut fermat_checked) = (n.signed(1), false);
    while let Some((x, e, primes)) = open.pop() {
        let rest = lcm(primes);
        let x = x.pow(&(e / &rest));
        if primes.len() > 1 {
            let (low, high) = primes.split_at(primes.len() / 2);
            open.extend([(x.clone(), rest.clone(), high), (x, rest, low)]);
            continue;
        }
        if !std::mem::replace(&mut fermat_checked, true) {
            require(x.pow(&rest) == one, "A^(N-1) = 1 mod N")?;
        }
        take(x - &one)?;
    }
    Ok(())
}

/// The only even prime is 2, where no Q divides N − 1. So this refuses no sound step.
fn odd_modulus(n: &BigUint, backend: Backend) -> Check<Modulus> {
    backend.modulus(n).ok_or("N is odd")
}

/// Pocklington's condition: it puts the whole power of Q in N − 1 into p − 1, for each prime p of
/// N. Numbers are all coprime to N just when their product is, so one gcd serves every Q.
fn pocklington_witness(n: &BigUint, a: &BigUint, primes: &[&BigUint], backend: Backend) -> Check {
    let modulus = odd_modulus(n, backend)?;
    let mut product = modulus.signed(1);
    witness_powers(&modulus, a, primes, |x| {
        product *= &x;
        Ok(())
    })?;
    require(Backend::portable().gcd(&product.value(), n).is_one(), "gcd(A^((N-1)/Q) - 1, N) = 1")
}

/// Lucas: A has order N − 1, which only a prime allows.
pub(super) fn lucas<'a>(
    n: &'a BigUint,
    primes: &'a [BigUint],
    a: &'a BigUint,
) -> Check<Powers<'a>> {
    require_witness_in_range(n, a)?;
    require(unfactored(n, primes.iter())?.is_one(), "N-1 has no prime factor but the Qs")?;
    let mut primes: Vec<&BigUint> = primes.iter().collect();
    primes.sort();
    primes.dedup();
    Ok(Box::new(move |backend| {
        witness_powers(&odd_modulus(n, backend)?, a, &primes, |x| {
            require(!x.is_zero(), "A^((N-1)/Q) != 1 mod N")
        })
    }))
}

/// Pocklington: every prime factor of N is 1 mod Q, so above √N.
pub(super) fn pocklington<'a>(n: &'a BigUint, q: &'a BigUint, a: &'a BigUint) -> Check<Powers<'a>> {
    require(cofactor(n, q)? < *q, "(N-1)/Q < Q")?;
    require(a.bits() > 1, "A > 1")?;
    Ok(Box::new(move |backend| pocklington_witness(n, a, &[q], backend)))
}

/// Theorem 3: −A^(M/2) has order Q, so some prime factor of N is 1 mod 2Q. Then so is its cofactor,
/// and N is too small for both to exceed 1.
pub(super) fn bls3<'a>(n: &'a BigUint, q: &'a BigUint, a: &'a BigUint) -> Check<Powers<'a>> {
    // Math::Prime::Util's manual leaves this out. Without it, N = 4 passes.
    require(n.is_odd(), "N is odd")?;
    require(q.is_odd(), "Q is odd")?;
    let m = cofactor(n, q)?;
    require((q * 2u32 + 1u32).pow(2) > *n, "2Q+1 > sqrt(N)")?;
    Ok(Box::new(move |backend| {
        let modulus = odd_modulus(n, backend)?;
        let (x, minus_one) = (modulus.residue(a).pow(&(&m >> 1)), modulus.signed(-1));
        require(x.pow(q) == minus_one, "A^((N-1)/2) = -1 mod N")?;
        require(x != minus_one, "A^((N-1)/2Q) != -1 mod N")
    }))
}

/// Theorem 5 with m = 1: every prime factor of N is 1 mod F, so a composite N is (cF + 1)(dF + 1).
/// R is odd, so cd is even, and the bound forces c + d = r and cd = 2s. Then r² − 8s = (c − d)².
pub(super) fn bls5<'a>(n: &'a BigUint, pairs: &'a [(BigUint, BigUint)]) -> Check<Powers<'a>> {
    require(n.is_odd(), "N is odd")?;
    pairs.iter().try_for_each(|(_, a)| require_witness_in_range(n, a))?;
    let rest = unfactored(n, pairs.iter().map(|pair| &pair.0))?;
    let f = (n - 1u32) / &rest;
    require(f.is_even(), "F is even")?;
    require(Backend::portable().gcd(&f, &rest).is_one(), "gcd(F, R) = 1")?;
    bls5_sizes(n, &f, &rest)?;

    // One witness for each Q is all that the theorem needs, so a repeated Q is not checked again.
    let witnesses: BTreeMap<&BigUint, &BigUint> = pairs.iter().rev().map(|(q, a)| (q, a)).collect();
    let mut by_witness: BTreeMap<&BigUint, Vec<&BigUint>> = BTreeMap::new();
    for (q, a) in witnesses {
        by_witness.entry(a).or_default().push(q);
    }
    Ok(Box::new(move |backend| {
        by_witness.iter().try_for_each(|(a, primes)| pocklington_witness(n, a, primes, backend))
    }))
}

/// The conditions on N − 1 = F·R, with R = 2Fs + r. R is odd, so r ≥ 1.
fn bls5_sizes(n: &BigUint, f: &BigUint, rest: &BigUint) -> Check {
    let (s, r) = rest.div_rem(&(f * 2u32));
    let bound = (f + 1u32) * (f * f * 2u32 + &r * f - f + 1u32);
    require(*n < bound, "N < (F+1)(2F^2 + (r-1)F + 1)")?;
    let (square, eight_s) = (&r * &r, &s * 8u32);
    require(
        s.is_zero() || square < eight_s || !is_square(&(square - eight_s)),
        "s = 0, or r^2 - 8s is not a square",
    )
}

/// A square is a square modulo every prime. Few other numbers are, modulo all of these, and that is
/// quicker to find out than a root.
fn is_square(x: &BigUint) -> bool {
    const PRIMES: [u64; 8] = [3, 5, 7, 11, 13, 17, 19, 23];
    let residue = (x % PRIMES.iter().product::<u64>()).to_u64().unwrap_or(0);
    PRIMES.iter().all(|&p| jacobi_u64(residue, p) != Some(-1)) && x.sqrt().pow(2) == *x
}
