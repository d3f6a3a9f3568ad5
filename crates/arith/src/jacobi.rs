//! The Jacobi symbol, by quadratic reciprocity.

use num_bigint::{BigInt, BigUint, Sign};
use num_traits::ToPrimitive;

/// The Jacobi symbol (a/n): 1, −1, or 0 when a and n share a factor. `None` for an even n.
///
/// ```
/// assert_eq!(primelab_arith::jacobi(&1001.into(), &9907u32.into()), Some(-1));
/// ```
pub fn jacobi(a: &BigInt, n: &BigUint) -> Option<i8> {
    if !n.bit(0) {
        return None;
    }
    let low = |x: &BigUint| x.iter_u64_digits().next().unwrap_or(0);
    let mut sign = if a.sign() == Sign::Minus && low(n) % 4 == 3 { -1 } else { 1 };
    let (mut a, mut n) = (a.magnitude() % n, n.clone());
    loop {
        if let Some(n) = n.to_u64() {
            return jacobi_u64(low(&a), n).map(|symbol| sign * symbol);
        }
        let Some(twos) = a.trailing_zeros() else { return Some(0) };
        a >>= twos;
        sign *= flip(twos, low(&a), low(&n));
        (a, n) = (n % &a, a);
    }
}

/// [`jacobi`] for machine words.
pub fn jacobi_u64(mut a: u64, mut n: u64) -> Option<i8> {
    if n & 1 == 0 {
        return None;
    }
    let mut sign = 1;
    while a != 0 {
        let twos = a.trailing_zeros();
        a >>= twos;
        sign *= flip(twos.into(), a, n);
        (a, n) = (n % a, a);
    }
    Some(if n == 1 { sign } else { 0 })
}

/// The sign in (2^twos·a / n) = ±(n/a), for odd a and n.
fn flip(twos: u64, a: u64, n: u64) -> i8 {
    let two = twos % 2 == 1 && matches!(n % 8, 3 | 5);
    let swap = a % 4 == 3 && n % 4 == 3;
    if two == swap { 1 } else { -1 }
}
