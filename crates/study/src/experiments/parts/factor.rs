//! The prime factors of a word, by Pollard's rho.

use num_integer::Integer;
use primelab_arith::WordModulus;
use primelab_primality::is_prime_u64;

/// For `n` ≥ 2.
pub(crate) fn largest_prime_factor(n: u64) -> u64 {
    if is_prime_u64(n) {
        return n;
    }
    let divisor = (2..50)
        .find(|&d| n.is_multiple_of(d))
        .or_else(|| (1..).find_map(|c| rho(n, c)))
        .unwrap_or(n);
    largest_prime_factor(divisor).max(largest_prime_factor(n / divisor))
}

/// Every prime factor, from the largest down, as often as it divides `n` ≥ 1.
pub(crate) fn prime_factors(mut n: u64) -> Vec<u64> {
    let mut factors = Vec::new();
    while n > 1 {
        let factor = largest_prime_factor(n);
        factors.push(factor);
        n /= factor;
    }
    factors
}

/// A proper divisor of an odd composite from the sequence x² + c, unless it cycles modulo all of
/// `n` at once.
fn rho(n: u64, c: u64) -> Option<u64> {
    let m = WordModulus::new(n)?;
    let next = |x: u64| m.mul_sub(x, x, c % n);
    let (mut slow, mut fast) = (2, 2);
    // A gcd costs many steps, so take one for a run of them. Small numbers need short runs.
    let run = 1 << (n.ilog2() / 10);
    loop {
        let product = (0..run).fold(m.one(), |product, _| {
            (slow, fast) = (next(slow), next(next(fast)));
            m.mul(product, m.sub(slow, fast))
        });
        match product.gcd(&n) {
            1 => {}
            divisor => return Some(divisor).filter(|&divisor| divisor < n),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::largest_prime_factor;

    #[test]
    fn against_division_and_known_factors() {
        for n in 2..30_000u64 {
            let mut rest = n;
            let largest = (2..).find(|d| {
                while rest.is_multiple_of(*d) {
                    rest /= d;
                }
                rest == 1
            });
            assert_eq!(Some(largest_prime_factor(n)), largest);
        }
        assert_eq!(
            [u64::MAX, 4_294_967_291 * 4_294_967_291].map(largest_prime_factor),
            [6_700_417, 4_294_967_291]
        );
    }
}
