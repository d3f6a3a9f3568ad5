//! Large safe primes for the checks, which cannot wait for a search.

use num_bigint::BigUint;

/// The prime of a group of RFC 3526.
pub(crate) fn known_prime(bits: usize) -> BigUint {
    let digits = include_str!("rfc3526.txt").lines().find(|line| 4 * line.len() == bits);
    let digits = digits.expect("a group has this size");
    BigUint::parse_bytes(digits.as_bytes(), 16).expect("the file is in hexadecimal")
}
