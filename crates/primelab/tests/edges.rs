//! The common jobs at their edges, and with a generator that is no use at all.

use std::convert::Infallible;

use primelab::generate::{Generator, Method, Seed};
use primelab::primality::{self, Tester};
use primelab::{
    Backend, BigUint, GenerateError, is_prime, next_prime, prove, proven_prime, random_prime,
    safe_prime, verify,
};

struct Stuck(u8);

impl rand::TryRng for Stuck {
    type Error = Infallible;

    fn try_next_u32(&mut self) -> Result<u32, Infallible> {
        Ok(u32::from_ne_bytes([self.0; 4]))
    }

    fn try_next_u64(&mut self) -> Result<u64, Infallible> {
        Ok(u64::from_ne_bytes([self.0; 8]))
    }

    fn try_fill_bytes(&mut self, bytes: &mut [u8]) -> Result<(), Infallible> {
        bytes.fill(self.0);
        Ok(())
    }
}

fn power(bits: u32) -> BigUint {
    BigUint::from(1u32) << bits
}

fn edges() -> Vec<BigUint> {
    (0..6u32)
        .map(BigUint::from)
        .chain(
            [32, 64, 128]
                .into_iter()
                .flat_map(|bits| [power(bits) - 1u32, power(bits), power(bits) + 1u32]),
        )
        .collect()
}

#[test]
fn next_prime_matches_oeis() {
    let next = |n: BigUint| next_prime(&n, &mut Stuck(7)).unwrap() - n;
    // A013632, and A013597 at 2^32, 2^64, 2^128, 2^256 and 2^1024.
    assert_eq!(
        (0..14u32).map(|n| next(n.into())).collect::<Vec<_>>(),
        [2u32, 1, 1, 2, 1, 2, 1, 4, 3, 2, 1, 2, 1, 4].map(BigUint::from)
    );
    assert_eq!(
        [32, 64, 128, 256, 1024].map(|bits| next(power(bits))),
        [15u32, 13, 51, 297, 643].map(BigUint::from)
    );
    assert_eq!(next(power(64) - 59u32), 72u32.into());
    assert!(matches!(
        next_prime(&power(16_384), &mut Stuck(7)),
        Err(GenerateError::TooManyBits { .. })
    ));
}

#[test]
fn a_stuck_generator_neither_hangs_nor_misleads() {
    for byte in [0, 255] {
        let rng: &mut dyn rand::Rng = &mut Stuck(byte);
        let primes = [
            random_prime(100, rng).unwrap(),
            safe_prime(100, rng).unwrap(),
            proven_prime(100, rng).unwrap().number().clone(),
        ];
        assert!(primes.iter().all(|p| p.bits() == 100 && is_prime(p, rng) && prove(p).is_ok()));
        assert!(!is_prime(&(power(128) + 1u32), rng));
    }
}

#[test]
fn sizes_out_of_range_are_errors() {
    for bits in [0, 1, 16_385, u32::MAX] {
        let rng = &mut Stuck(1);
        assert!(
            random_prime(bits, rng).is_err()
                && safe_prime(bits, rng).is_err()
                && proven_prime(bits, rng).is_err()
        );
    }
    assert!(verify("").is_err() && verify([0xff, 0xfe, 0, 0xd8, 1]).is_err());
}

#[test]
fn every_test_and_backend_takes_every_edge() {
    for n in edges() {
        let prime = [2u32, 3, 5].map(BigUint::from).contains(&n);
        assert_eq!((is_prime(&n, &mut Stuck(1)), prove(&n).is_ok()), (prime, prime), "{n}");
        for &method in primality::Method::ALL {
            let outcome = Tester::builder(method).build().unwrap().test(&n, &mut Stuck(1));
            assert!(!prime || outcome.unwrap().is_probably_prime());
        }
        for (backend, a) in Backend::available()
            .iter()
            .flat_map(|backend| edges().into_iter().map(move |a| (backend, a)))
        {
            let expected = (n.bits() > 0).then(|| vec![a.modpow(&a, &n); 3]);
            assert_eq!(backend.pow_mod_batch(&[[&a, &a, &n]; 3]), expected);
            assert_eq!(
                backend.strong_bases(&n, &[a.clone(), a.clone()]),
                [Backend::portable().strong_test(&n, &a); 2]
            );
        }
    }
}

#[test]
fn every_generator_takes_every_range_of_edges() {
    for &method in Method::ALL {
        for (min, max) in edges()
            .into_iter()
            .flat_map(|min| edges().into_iter().map(move |max| (min.clone(), max)))
        {
            let slow = method == Method::TrialDivision && max.bits() > 40;
            for safe in [false, true] {
                if let Ok(generator) =
                    Generator::range(min.clone(), max.clone()).method(method).safe(safe).build()
                    && !slow
                {
                    let p = generator.generate(&Seed::from(1), u64::MAX).unwrap().prime;
                    assert!(
                        min <= p && p <= max && is_prime(&p, &mut Stuck(1)),
                        "{method}: {min} to {max}"
                    );
                }
            }
        }
    }
}
