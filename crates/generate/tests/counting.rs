//! Counting, against published values and against the sieve.

use primelab_generate::counting::{MAX_COUNTED, nth_prime, prime_count};
use primelab_generate::{Cancel, GenerateError, WordPrimes};

fn count(max: u64) -> u64 {
    prime_count(max, &Cancel::new()).unwrap()
}

fn nth(n: u64) -> u64 {
    nth_prime(n, &Cancel::new()).unwrap()
}

/// OEIS A006880 and A006988, and A007053 for 2^32.
#[test]
fn published_values() {
    let counts = [
        4,
        25,
        168,
        1229,
        9592,
        78498,
        664579,
        5761455,
        50847534,
        455052511,
        4118054813,
        37607912018,
    ];
    let primes = [
        29,
        541,
        7919,
        104729,
        1299709,
        15485863,
        179424673,
        2038074743,
        22801763489,
        252097800623,
    ];
    assert!((1..=12).map(|k| count(10u64.pow(k))).eq(counts));
    assert!((1..=10).map(|k| nth(10u64.pow(k))).eq(primes));
    assert_eq!(count(1 << 32), 203280221);
}

/// The tables change their shape at the squares, cubes and fourth powers of primes.
#[test]
fn it_agrees_with_the_sieve() {
    let primes: Vec<u64> = WordPrimes::new(..=30_000_000).collect();
    let powers = primes[..1000].iter().flat_map(|p| [2, 3, 4].map(|k| p.pow(k)));
    let edges = powers.filter(|&power| power < 30_000_000).flat_map(|power| power - 1..=power + 1);
    for max in (0..5000).chain(edges) {
        assert_eq!(count(max), primes.partition_point(|&p| p <= max) as u64, "{max}");
    }
    for index in (0..3000).chain((3000..primes.len()).step_by(9973)) {
        assert_eq!(nth(index as u64 + 1), primes[index]);
    }
}

#[test]
fn limits_are_refused() {
    let cancel = Cancel::new();
    assert!(
        prime_count(MAX_COUNTED + 1, &cancel).is_err() && prime_count(u64::MAX, &cancel).is_err()
    );
    assert!(nth_prime(0, &cancel).is_err() && nth_prime(u64::MAX, &cancel).is_err());
    cancel.cancel();
    assert_eq!(prime_count(1000, &cancel), Err(GenerateError::Cancelled));
}

#[test]
fn a_class_of_words_is_the_filtered_range() {
    for range in [0..=200_000, u64::MAX - 20_000..=u64::MAX, 1 << 40..=(1 << 40) + 200_000] {
        for (residue, modulus) in
            [(0, 1), (0, 2), (1, 2), (3, 4), (3, 9), (5, 6), (8, 7), (255, 256)]
        {
            let all = || WordPrimes::new(range.clone());
            let class = || all().expecting(3).in_class(residue, modulus).unwrap();
            let expected: Vec<u64> = all().filter(|p| p % modulus == residue % modulus).collect();
            assert!(class().eq(expected.iter().copied()) && class().count() == expected.len());
        }
    }
}
