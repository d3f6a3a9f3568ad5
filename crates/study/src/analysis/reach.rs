//! An estimate of the share of all primes that a construction can produce.
//!
//! By Mertens' theorem, p − 1 has a prime factor of b bits with probability about ln(b/(b − 1)). A
//! prime p is reached if it has such a factor of a size that the construction can choose, and that
//! factor is reached in its turn.

use std::f64::consts::LN_2;
use std::ops::RangeInclusive;

/// The share, from 0 to 1, for each size up to `last`. Below `base_case` every prime is reached.
pub(crate) fn shares(
    last: u32,
    base_case: u32,
    sizes_of_q: impl Fn(u32) -> RangeInclusive<u32>,
) -> Vec<f64> {
    let mut shares = vec![1.0; base_case as usize];
    for bits in base_case..=last {
        let sizes = sizes_of_q(bits);
        // The mean number of suitable factors of each size, and of all the sizes up to each.
        let mean = |b: u32| shares[b as usize] * (f64::from(b) / f64::from(b - 1)).ln();
        let mut up_to = Vec::new();
        for b in sizes.clone() {
            up_to.push(up_to.last().unwrap_or(&0.0) + mean(b));
        }
        // A prime with two suitable factors has been counted twice. No q is below the cube root, so
        // there is never room for three.
        let pairs_with = |b: u32| {
            let largest_partner = (bits - b).min(*sizes.end());
            let partners = largest_partner.checked_sub(*sizes.start());
            partners.map_or(0.0, |index| mean(b) * up_to[index as usize])
        };
        let pairs = sizes.clone().map(pairs_with).sum::<f64>() / 2.0;
        shares.push(up_to[up_to.len() - 1] - pairs);
    }
    shares
}

/// log₂ of the number of primes of `bits` bits, by the prime number theorem.
pub(crate) fn bits_of_choice(bits: u32) -> f64 {
    f64::from(bits - 1) - (f64::from(bits) * LN_2).log2()
}

#[cfg(test)]
mod tests {
    use super::*;

    /// If every factor serves, a prime is missed only if p − 1 has none above its cube root. That
    /// is Dickman's ρ(3) = 0.0486. Without the pairs the share would be ln 3, which is above 1.
    #[test]
    fn all_sizes_from_a_third_give_dickmans_function() {
        let share = shares(3000, 3000, |bits| bits / 3 + 1..=bits - 1)[3000];
        assert!((share - (1.0 - 0.0486)).abs() < 1e-3, "{share}");
    }

    /// The share c/k solves this recursion, since ∫ dr/r² from ½ to 1 is 1.
    #[test]
    fn from_a_half_the_share_halves_as_the_size_doubles() {
        let shares = shares(1024, 20, |bits| bits / 2 + 1..=bits - 1);
        assert!((shares[512] / shares[1024] - 2.0).abs() < 0.02);
    }

    /// There are 98,182,656 primes of 32 bits.
    #[test]
    fn the_choice_matches_a_published_count() {
        assert!((bits_of_choice(32) - 98_182_656f64.log2()).abs() < 0.03);
    }
}
