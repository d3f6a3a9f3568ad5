//! Greatest common divisors and modular inverses by Lehmer's method: Algorithm 4.5.2L in Knuth,
//! "The Art of Computer Programming".

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::{One, ToPrimitive, Zero};

pub(crate) fn gcd(a: &BigUint, b: &BigUint) -> BigUint {
    match (a.to_u64(), b.to_u64()) {
        (Some(a), Some(b)) => a.gcd(&b).into(),
        _ => lehmer(a.max(b), a.min(b), None),
    }
}

/// The x below `n` with a·x ≡ 1 (mod n), if there is one.
///
/// ```
/// assert_eq!(primelab_arith::inverse_mod(&3u32.into(), &7u32.into()), Some(5u32.into()));
/// ```
pub fn inverse_mod(a: &BigUint, n: &BigUint) -> Option<BigUint> {
    if n.is_zero() {
        return None;
    }
    let mut cofactors = [BigInt::ZERO, BigInt::one()];
    let coprime = lehmer(n, &(a % n), Some(&mut cofactors)).is_one();
    coprime.then(|| cofactors[0].mod_floor(&n.clone().into()).into_parts().1)
}

/// The gcd of `a` ≥ `b`. Every step on the pair is also taken on `cofactors`.
fn lehmer(a: &BigUint, b: &BigUint, mut cofactors: Option<&mut [BigInt; 2]>) -> BigUint {
    let mut pair = [BigInt::from(a.clone()), BigInt::from(b.clone())];
    while !pair[1].is_zero() {
        let steps = leading_steps(&pair);
        let quotient = steps.is_none().then(|| &pair[0] / &pair[1]);
        for [x, y] in [Some(&mut pair), cofactors.as_deref_mut()].into_iter().flatten() {
            if let Some([a, b, c, d]) = steps {
                (*x, *y) = (&*x * a + &*y * b, &*x * c + &*y * d);
            } else if let Some(quotient) = &quotient {
                *x -= quotient * &*y;
                std::mem::swap(x, y);
            }
        }
    }
    let [gcd, _] = pair;
    gcd.into_parts().1
}

/// The matrix of all the steps that the leading 62 bits decide, if they decide any.
fn leading_steps([x, y]: &[BigInt; 2]) -> Option<[i64; 4]> {
    let shift = x.bits().saturating_sub(62);
    let (mut x, mut y) = ((x >> shift).to_i64()?, (y >> shift).to_i64()?);
    let [mut a, mut b, mut c, mut d] = [1, 0, 0, 1];
    while y + c > 0 && y + d > 0 {
        let q = (x + a) / (y + c);
        if q != (x + b) / (y + d) {
            break;
        }
        (a, b, c, d, x, y) = (c, d, a - q * c, b - q * d, y, x - q * y);
    }
    (b != 0).then_some([a, b, c, d])
}
