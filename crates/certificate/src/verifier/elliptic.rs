//! The elliptic-curve proof: Goldwasser and Kilian, "Primality Testing Using Elliptic Curves".
//!
//! A point of prime order Q modulo every prime p of N gives Q ≤ (√p + 1)² by Hasse's theorem. With
//! Q > (N^¼ + 1)², every such p is above √N.

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::{One, Signed, Zero};
use primelab_arith::{Backend, Modulus};

use super::{Check, Powers, require};
use crate::curve::Point;
use crate::step::Curve;

pub(super) fn ecpp(n: &BigUint, Curve { a, b, m, q, x, y }: Curve) -> Check<Powers<'_>> {
    let modulus = Modulus::new(n).filter(|_| !(n % 3u32).is_zero()).ok_or("gcd(N, 6) = 1")?;
    let trace = BigInt::from(n + 1u32) - BigInt::from(m.clone());
    require(trace.magnitude().pow(2) <= n * 4u32, "|N + 1 - M| <= 2 sqrt(N)")?;
    require(exceeds_hasse_bound(&q, n), "Q > (N^(1/4) + 1)^2")?;
    require(q < *n, "Q < N")?;
    require(q != m, "M != Q")?;
    require(m.is_multiple_of(&q), "Q divides M")?;
    Ok(Box::new(move || {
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

/// Primo's form: with L = T³ + AT + B, the point (TL, L²) lies on the twist y² = x³ + AL²x + BL³.
fn twisted<'a>(
    n: &'a BigUint,
    s: &BigUint,
    r: &BigUint,
    [a, b, t]: [&BigInt; 3],
) -> Check<Powers<'a>> {
    let signed_n = BigInt::from(n.clone());
    require(!t.is_negative() && *t < signed_n, "0 <= T < N")?;
    let l = (t * t * t + a * t + b) % &signed_n;
    let (a, b) = (a * &l * &l % &signed_n, b * &l * &l * &l % &signed_n);
    ecpp(n, Curve { a, b, m: r * s, q: r.clone(), x: t * &l, y: &l * &l })
}

fn is_centred(value: &BigInt, n: &BigUint) -> bool {
    value.magnitude() * 2u32 <= *n
}

pub(super) fn ecpp3<'a>(
    n: &'a BigUint,
    s: &BigUint,
    r: &BigUint,
    a: &BigInt,
    b: &BigInt,
    t: &BigInt,
) -> Check<Powers<'a>> {
    require(is_centred(a, n), "|A| <= N/2")?;
    require(is_centred(b, n), "|B| <= N/2")?;
    twisted(n, s, r, [a, b, t])
}

/// The curve is given by its invariant J.
pub(super) fn ecpp4<'a>(
    n: &'a BigUint,
    s: &BigUint,
    r: &BigUint,
    j: &BigInt,
    t: &BigInt,
) -> Check<Powers<'a>> {
    require(is_centred(j, n), "|J| <= N/2")?;
    let k: BigInt = 1728 - j;
    twisted(n, s, r, [&(j * &k * 3), &(j * &k * &k * 2), t])
}
