//! Testing many numbers at once, which is the library's `are_prime`.

use num_bigint::BigUint;
use primelab_primality::each_passes;
use rand::SeedableRng;
use rand::rngs::ChaCha8Rng;

fn rng() -> ChaCha8Rng {
    ChaCha8Rng::seed_from_u64(1)
}

/// The exponents of the Mersenne primes are OEIS A000043. For any other prime exponent, 2^p − 1 is
/// a strong pseudoprime to base 2, and so gets past the lanes.
#[test]
fn the_answers_are_in_order_for_any_mix_of_sizes() {
    let known = [2, 3, 5, 7, 13, 17, 19, 31, 61, 89, 107, 127, 521, 607, 1279];
    let exponents: Vec<u32> = (0..1300).map(|i| i * 577 % 1300).collect();
    let numbers: Vec<BigUint> =
        exponents.iter().map(|p| (BigUint::from(1u32) << p) - 1u32).collect();
    let expected: Vec<bool> = exponents.iter().map(|p| known.contains(p)).collect();
    assert_eq!(each_passes(&numbers, &mut rng()), expected);
    assert!(each_passes(&[], &mut rng()).is_empty());
}

/// PARI/GP's `nextprime` gives these.
#[test]
fn the_primes_are_found_among_neighbours() {
    let numbers: Vec<BigUint> = (0..2000u32).map(|i| (BigUint::from(1u32) << 1024) + i).collect();
    let answers = each_passes(&numbers, &mut rng());
    assert_eq!(Vec::from_iter((0..2000).filter(|&i| answers[i])), [643, 1081]);
}
