//! The primes below 2^64 as words, and the primes of a class in order.

use num_bigint::BigUint;
use primelab_generate::{GenerateError, Primes, WordPrimes};
use primelab_primality::is_prime_u64;
use rand::SeedableRng;

/// OEIS A006880.
#[test]
fn the_counts_are_the_published_ones() {
    let counts = [4, 25, 168, 1229, 9592, 78_498, 664_579, 5_761_455, 50_847_534];
    assert!((1..=9).map(|power| WordPrimes::new(..10u64.pow(power)).count()).eq(counts));
    assert_eq!(WordPrimes::new(0..).take_while(|&p| p < 100_000_000).count(), 5_761_455);
}

#[test]
fn every_range_agrees_with_the_test() {
    let short = (0..130).flat_map(|min| (0..130).map(move |max| (min, max)));
    let starts = [
        59,
        60,
        67_000_000,
        (1 << 32) - 5000,
        10u64.pow(12),
        16_777_213u64.pow(2) - 9000,
        1 << 48,
        u64::MAX - 2_100_000,
    ];
    let long =
        starts.into_iter().flat_map(|min| [1, 77, 9001, 2_100_000].map(|len| (min, min + len)));
    for (min, max) in short.chain(long) {
        let expected: Vec<u64> = (min..=max).filter(|&n| is_prime_u64(n)).collect();
        assert!(WordPrimes::new(min..=max).eq(expected.iter().copied()), "{min} to {max}");
        assert!(WordPrimes::new(min..).take_while(|&p| p <= max).eq(expected.iter().copied()));
        let mut begun = WordPrimes::new(min..=max);
        assert_eq!(begun.by_ref().take(5).count() + begun.count(), expected.len());
    }
}

#[test]
fn a_class_comes_in_order_or_is_refused() {
    let rng = &mut rand::rngs::ChaCha20Rng::seed_from_u64(1);
    for (modulus, safe) in (1..=24u64).flat_map(|modulus| [(modulus, false), (modulus, true)]) {
        for residue in 0..modulus {
            let is_wanted = |&n: &u64| {
                n % modulus == residue
                    && is_prime_u64(n)
                    && (!safe || n % 2 == 1 && is_prime_u64(n / 2))
            };
            let expected: Vec<BigUint> =
                (0..3000).rev().filter(is_wanted).map(BigUint::from).collect();
            let request =
                Primes::below(3000u32.into()).safe(safe).residue(residue.into(), modulus.into());
            match request.build(rng) {
                Ok(primes) => assert!(primes.eq(expected.clone()) && !expected.is_empty()),
                Err(error) => assert!(
                    matches!(error, GenerateError::NoPrimeInClass(_)) && expected.is_empty()
                ),
            }
        }
    }
    // The least prime k·2^200 + 1 has k = 6, by PARI/GP.
    let modulus = BigUint::from(1u32) << 200u32;
    let mut primes =
        Primes::above(0u32.into()).residue(1u32.into(), modulus.clone()).build(rng).unwrap();
    assert_eq!(primes.next(), Some(modulus * 6u32 + 1u32));
}

/// The counts are primesieve's. Each range is sieved to its square root, in several segments for
/// the first.
#[test]
fn high_ranges_have_the_counts_of_primesieve() {
    for (min, width, count) in [
        (10u64.pow(14), 10u64.pow(9), 31_019_409),
        (3 * 10u64.pow(15), 2 * 10u64.pow(8), 5_609_355),
        (10u64.pow(18), 4 * 10u64.pow(7), 966_321),
    ] {
        assert_eq!(WordPrimes::new(min..=min + width).count(), count);
    }
}

#[test]
#[ignore = "takes several seconds"]
fn the_last_words_have_the_count_of_primesieve() {
    assert_eq!(WordPrimes::new(u64::MAX - 10u64.pow(9)..=u64::MAX).count(), 22_537_866);
}
