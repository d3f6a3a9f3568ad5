//! Secret primes and keys against their peers, and the statistical test of their timing.

use std::f64::consts::LN_2;

use crypto_primes::Flavor;
use num_bigint::BigUint;
use primelab_arith::Backend;
use primelab_benches::{TWIN_PRIME_CONSTANT, our_backends, rng};
use primelab_generate::{Generator, Method, Primes};
use primelab_secret::{Request, SecretPrime, checks};

use crate::contest::{Contest, Turn, check_prime, timed};
use crate::generating;

fn check(prime: &SecretPrime) {
    check_prime(&BigUint::from_bytes_be(&prime.to_be_bytes()), prime.bits());
}

/// The mean number of candidates for one prime. A proven one searches again at each half of the
/// size. Of the numbers that are 3 mod 4, a share of 4·C₂/ln² n are safe primes.
fn expected_candidates(bits: u32, is_proven: bool, is_safe: bool) -> f64 {
    let below =
        std::iter::successors(Some(bits), |&k| (is_proven && k > 64).then_some(k.div_ceil(2)));
    let log = |bits: u32| (f64::from(bits) - 0.4) * LN_2;
    let top =
        if is_safe { log(bits).powi(2) / (4.0 * TWIN_PRIME_CONSTANT) } else { log(bits) / 2.0 };
    top + below.skip(1).map(|bits| log(bits) / 2.0).sum::<f64>()
}

/// Times secret searches, with the candidates that they needed.
fn counted<T>(count: u64, expected: f64, work: impl FnOnce() -> T) -> (T, Turn) {
    checks::take_candidates();
    let (result, turn) = timed(count, work);
    let (candidates, expected) = (Some(checks::take_candidates()), Some(expected.round() as u64));
    (result, Turn { candidates, expected, ..turn })
}

/// A whole key with its encoding, as the peers make one.
fn key(bits: u32, backend: Backend, is_proven: bool, count: u64) -> impl FnMut(u64) -> Turn {
    let request = Request::bits(bits).backend(backend).proven(is_proven);
    let expected = 2.0 * expected_candidates(bits / 2, is_proven, false);
    move |sample| {
        let rng = &mut rng(sample);
        let make = |_| request.rsa_key(rng).map(|key| (key.to_pkcs8_der(), key)).unwrap();
        let (keys, turn) = counted(count, expected, || (0..count).map(make).collect::<Vec<_>>());
        keys.iter().flat_map(|key| key.1.primes()).for_each(check);
        turn
    }
}

/// A turn that makes two primes for each key.
fn two_primes(mut primes: impl FnMut(u64) -> Turn) -> impl FnMut(u64) -> Turn {
    move |sample| {
        let turn = primes(sample);
        Turn { operations: turn.operations / 2, expected: turn.expected.map(|one| 2 * one), ..turn }
    }
}

pub(crate) fn keys() -> Vec<Contest> {
    let contest = |(bits, samples): (u32, u64)| {
        let mut contest = Contest::new(bits, samples);
        for backend in our_backends() {
            let count = backend.lanes().min(2) as u64;
            contest.enter(format!("uniform on {backend}"), 1, key(bits, backend, false, count));
            if backend == our_backends().last().unwrap_or(backend) {
                contest.enter("proven", 1, key(bits, backend, true, count));
                let ordinary =
                    generating::ours(bits / 2, 2 * count, Method::Uniform, backend, false);
                contest.enter("ordinary", 1, two_primes(ordinary));
            }
        }
        #[cfg(feature = "aws-lc")]
        contest.enter("AWS-LC", 1, move |_| {
            use aws_lc_rs::rsa::{KeyPair, KeySize};
            let size =
                [KeySize::Rsa2048, KeySize::Rsa3072, KeySize::Rsa4096][bits as usize / 1024 - 2];
            timed(1, || KeyPair::generate(size).unwrap()).1
        });
        #[cfg(feature = "openssl")]
        contest.enter("OpenSSL", 4, move |_| {
            timed(1, || openssl::rsa::Rsa::generate(bits).unwrap()).1
        });
        contest.enter(
            "crypto-primes",
            4,
            two_primes(generating::crypto_primes(bits / 2, 2, Flavor::Any)),
        );
        contest
    };
    [(2048, 100), (3072, 100), (4096, 40)].map(contest).into()
}

pub(crate) fn safe_primes() -> Vec<Contest> {
    // The peers give no count of their candidates, so only many samples can average their luck out.
    let mut contest = Contest::new(1024, 60);
    let mut enter = |name: String, backend: Backend, is_proven: bool| {
        let request = Request::bits(1024).safe(true).backend(backend).proven(is_proven);
        let expected = expected_candidates(1024, is_proven, true);
        contest.enter(name, 1, move |sample| {
            let (prime, turn) = counted(1, expected, || request.prime(&mut rng(sample)).unwrap());
            check(&prime);
            turn
        });
    };
    our_backends().for_each(|backend| enter(format!("uniform on {backend}"), backend, false));
    let fastest = our_backends().last().unwrap_or_default();
    enter("proven".into(), fastest, true);
    contest.enter("ordinary", 1, generating::ours(1024, 1, Method::Uniform, fastest, true));
    #[cfg(feature = "openssl")]
    contest.enter("OpenSSL", 1, generating::openssl(1024, 1, true));
    contest.enter("crypto-primes", 2, generating::crypto_primes(1024, 1, Flavor::Safe));
    vec![contest]
}

/// The method of Reparaz, Balasch and Verbauwhede, "Dude, is my code constant time?": a winner's
/// path for one prime whose bits are nearly all zero, against that for random ones. The control
/// is an ordinary test of the same primes, whose sliding windows skip the zeros of an exponent.
pub(crate) fn timing() -> Vec<Contest> {
    let contest = |(bits, samples): (u32, u64)| {
        let class = || (BigUint::from(3u32), BigUint::from(4u32));
        let above = Primes::above(BigUint::from(1u32) << (bits - 1)).residue(class().0, class().1);
        let fixed = above.build(&mut rng(0)).unwrap().next().unwrap();
        let generator = Generator::bits(bits).residue(class().0, class().1).build().unwrap();
        let random =
            generator.primes(&1.into()).take(100).map(|found| found.unwrap().prime).collect();
        let mut contest = Contest::new(bits, samples).in_random_order();
        for (class, primes) in [("fixed", vec![fixed; 100]), ("random", random)] {
            for backend in our_backends() {
                let primes: Vec<Vec<u8>> = primes.iter().map(BigUint::to_bytes_be).collect();
                contest.enter(format!("{backend}: {class}"), 1, move |sample| {
                    let prime = primes[sample as usize % 100].clone();
                    timed(1, || assert!(checks::examine(backend, &prime, [sample as u8; 32]))).1
                });
            }
            contest.enter(format!("ordinary: {class}"), 1, move |sample| {
                let prime = &primes[sample as usize % 100];
                let base = prime / 3u32;
                timed(1, || assert!(Backend::portable().strong_test(prime, &base))).1
            });
        }
        contest
    };
    [(256, 1000), (1024, 600)].map(contest).into()
}
