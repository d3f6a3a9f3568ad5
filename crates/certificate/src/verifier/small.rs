//! Primes below 2^64, where a chain ends.

use num_bigint::BigUint;
use num_traits::ToPrimitive;
use primelab_arith::WordModulus;

use super::condition::{Check, Powers, require};

/// The first twelve primes as bases, each with the least composite that passes the strong test to
/// all the bases before it. A smaller number does not need that base. No composite below 3·10^23
/// passes to all twelve: Sorenson and Webster, "Strong Pseudoprimes to Twelve Prime Bases".
const BASES: [(u64, u64); 12] = [
    (2, 0),
    (3, 2047),
    (5, 1_373_653),
    (7, 25_326_001),
    (11, 3_215_031_751),
    (13, 2_152_302_898_747),
    (17, 3_474_749_660_383),
    (19, 341_550_071_728_321),
    (23, 341_550_071_728_321),
    (29, 3_825_123_056_546_413_051),
    (31, 3_825_123_056_546_413_051),
    (37, 3_825_123_056_546_413_051),
];

pub(super) fn check(n: &BigUint) -> Check<Powers<'_>> {
    require(n.bits() <= 64, "N < 2^64")?;
    require(is_prime(n), "N is prime")?;
    Ok(Box::new(|_| Ok(())))
}

/// Whether `n` is a prime below 2^64.
pub(super) fn is_prime(n: &BigUint) -> bool {
    let Some(n) = n.to_u64() else { return false };
    let mut needed = BASES.iter().take_while(|&&(_, first_liar)| n >= first_liar);
    n == 2
        || WordModulus::new(n)
            .is_some_and(|m| needed.all(|&(base, _)| m.is_strong_probable_prime(m.residue(base))))
}

#[cfg(test)]
mod tests {
    /// OEIS A014233, written as products, so that they do not come from the table under test.
    #[test]
    fn the_least_liar_to_each_run_of_bases_is_refused() {
        let liars: [&[u64]; 8] = [
            &[23, 89],
            &[829, 1657],
            &[2251, 11_251],
            &[151, 751, 28_351],
            &[6763, 10_627, 29_947],
            &[1303, 16_927, 157_543],
            &[10_670_053, 32_010_157],
            &[149_491, 747_451, 34_233_211],
        ];
        for factors in liars {
            let n: u64 = factors.iter().product();
            assert!(super::BASES.iter().any(|entry| entry.1 == n), "{n}");
            assert!(!super::is_prime(&n.into()), "{n}");
            assert!(factors.iter().all(|&p| super::is_prime(&p.into())));
        }
    }
}
