//! The proof from a factor of N + 1: Theorem 15 of Brillhart, Lehmer and Selfridge, "New Primality
//! Criteria and Factorizations of 2^m ± 1", Mathematics of Computation 29 (1975).

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::Zero;
use primelab_arith::{Residue, jacobi};

use super::condition::{Check, Powers, require};

/// The two conditions on V give an element of order Q, so some prime factor of N is ±1 mod 2Q. Then
/// so is its cofactor, and N is too small for both to exceed 1.
pub(super) fn bls15<'a>(
    n: &'a BigUint,
    q: &'a BigUint,
    lp: &'a BigInt,
    lq: &'a BigInt,
) -> Check<Powers<'a>> {
    require(n.is_odd(), "N is odd")?;
    require(q.is_odd(), "Q is odd")?;
    require(q.bits() > 1, "Q > 1")?;
    let (m, remainder) = (n + 1u32).div_rem(q);
    require(remainder.is_zero(), "Q divides N+1")?;
    require((q * 2u32 - 1u32).pow(2) > *n, "2Q-1 > sqrt(N)")?;
    Ok(Box::new(move |backend| {
        require(jacobi(&(lp * lp - lq * 4), n) == Some(-1), "Jacobi(LP^2 - 4LQ, N) = -1")?;
        let modulus = backend.modulus(n).ok_or("N is odd")?;
        let (lp, lq) = (modulus.signed(lp.clone()), modulus.signed(lq.clone()));
        require(!lucas_v(&lp, &lq, &(&m >> 1)).is_zero(), "V((N+1)/2Q) != 0 mod N")?;
        require(lucas_v(&lp, &lq, &((n + 1u32) >> 1)).is_zero(), "V((N+1)/2) = 0 mod N")
    }))
}

/// V_k(P, Q), by V_2j = V_j² − 2Q^j and V_2j+1 = V_j·V_j+1 − P·Q^j.
fn lucas_v<'m>(p: &Residue<'m>, q: &Residue<'m>, k: &BigUint) -> Residue<'m> {
    let (mut v, mut next, mut q_power) = (p.modulus().signed(2), p.clone(), p.modulus().signed(1));
    for i in (0..k.bits()).rev() {
        let odd = &v * &next - &(p * &q_power);
        (v, next, q_power) = if k.bit(i) {
            let higher = q * &q_power;
            (odd, next.square() - &higher - &higher, q_power * &higher)
        } else {
            (v.square() - &q_power - &q_power, odd, q_power.square())
        };
    }
    v
}
