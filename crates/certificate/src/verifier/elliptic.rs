//! The elliptic-curve proof: Goldwasser and Kilian, "Primality Testing Using Elliptic Curves",
//! Journal of the ACM 46 (1999).
//!
//! A point of prime order Q modulo every prime p of N gives Q ≤ (√p + 1)² by Hasse's theorem. With
//! Q > (N^¼ + 1)², every such p is above √N.
//!
//! The argument needs nothing else of Q. It may be the whole order M, and it may be larger than N.

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::{One, Signed, Zero};
use primelab_arith::Backend;

use super::condition::{Check, Powers, require};
use crate::curve::Point;
use crate::step::{Curve, Rule, Step};

pub(super) fn ecpp(step: &Step) -> Check<Powers<'_>> {
    let n = &step.n;
    primo_ranges(n, &step.rule)?;
    let (m, q) = step.order().ok_or("the step has a curve")?;
    require(n.is_odd() && !(n % 3u32).is_zero(), "gcd(N, 6) = 1")?;
    let trace = BigInt::from(n + 1u32) - BigInt::from(m.clone());
    require(trace.magnitude().pow(2) <= n * 4u32, "|N + 1 - M| <= 2 sqrt(N)")?;
    require(exceeds_hasse_bound(q, n), "Q > (N^(1/4) + 1)^2")?;
    require(m.is_multiple_of(q), "Q divides M")?;
    // The curve is worked out only now, so that a long certificate never holds more than a few.
    Ok(Box::new(move |backend| {
        let Curve { a, b, m, q, x, y } = step.curve().ok_or("the step has a curve")?;
        let modulus = backend.modulus(n).ok_or("gcd(N, 6) = 1")?;
        let [a, b, x, y] = [a, b, x, y].map(|value| modulus.signed(value));
        let discriminant = modulus.signed(4) * &a * &a * &a + &(modulus.signed(27) * &b * &b);
        require(
            Backend::portable().gcd(&discriminant.value(), n).is_one(),
            "gcd(4A^3 + 27B^2, N) = 1",
        )?;
        require(&y * &y == (&x * &x + &a) * &x + &b, "Y^2 = X^3 + AX + B mod N")?;

        let point = Point { x, y }.times(&(m / &q), &a).ok_or("(M/Q)(X, Y) is not the identity")?;
        // Stopping one short of Q keeps clear of the identity, where `times` can tell nothing.
        require(point.times(&(q - 1u32), &a) == Some(point.negated()), "M(X, Y) is the identity")
    }))
}

/// Whether Q > (N^¼ + 1)², exactly. For Q > 1 that is (√Q − 1)⁴ > N, which expands to
/// Q² + 6Q + 1 − N > 4(Q + 1)√Q.
fn exceeds_hasse_bound(q: &BigUint, n: &BigUint) -> bool {
    let left = q * (q + 6u32) + 1u32;
    q.bits() > 1 && left > *n && (left - n).pow(2) > (q + 1u32).pow(2) * q * 16u32
}

/// The ranges that Primo's two forms of a curve prescribe. The theorem does not need them.
fn primo_ranges(n: &BigUint, rule: &Rule) -> Check {
    let is_centred = |value: &BigInt| value.magnitude() * 2u32 <= *n;
    let t = match rule {
        Rule::Ecpp3 { a, b, t, .. } => {
            require(is_centred(a), "|A| <= N/2")?;
            require(is_centred(b), "|B| <= N/2")?;
            t
        }
        Rule::Ecpp4 { j, t, .. } => {
            require(is_centred(j), "|J| <= N/2")?;
            t
        }
        _ => return Ok(()),
    };
    require(!t.is_negative() && t.magnitude() < n, "0 <= T < N")
}
