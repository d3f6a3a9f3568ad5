//! Secret primes and keys against their peers, and the statistical test of their timing.

use crypto_primes::Flavor;
use num_bigint::BigUint;
use primelab_arith::Backend;
use primelab_benches::{our_backends, rng};
use primelab_generate::{Generator, Method, Primes};
use primelab_secret::{Request, SecretPrime, checks};

use crate::contest::{Contest, Turn, check_prime, timed};
use crate::generating;

fn check(prime: &SecretPrime) {
    check_prime(&BigUint::from_bytes_be(&prime.to_be_bytes()), prime.bits());
}

/// A whole key with its encoding, as the peers make one.
fn key(request: Request, count: u64) -> impl FnMut(u64) -> Turn {
    move |sample| {
        let rng = &mut rng(sample);
        let make = |_| request.rsa_key(rng).map(|key| (key.to_pkcs8_der(), key)).unwrap();
        let (keys, turn) = timed(count, || (0..count).map(make).collect::<Vec<_>>());
        keys.iter().flat_map(|key| key.1.primes()).for_each(check);
        turn
    }
}

/// A turn that makes two primes for each key.
fn two_primes(mut primes: impl FnMut(u64) -> Turn) -> impl FnMut(u64) -> Turn {
    move |sample| {
        let turn = primes(sample);
        Turn { operations: turn.operations / 2, expected: None, ..turn }
    }
}

pub(crate) fn keys() -> Vec<Contest> {
    let contest = |(bits, samples): (u32, u64)| {
        let mut contest = Contest::new(bits, samples);
        for backend in our_backends() {
            let (request, count) =
                (Request::bits(bits).backend(backend), backend.lanes().min(2) as u64);
            contest.enter(format!("uniform on {backend}"), 1, key(request.clone(), count));
            if backend == our_backends().last().unwrap_or(backend) {
                contest.enter("proven", 1, key(request.proven(true), count));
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
        contest.enter("OpenSSL", 3, move |_| {
            timed(1, || openssl::rsa::Rsa::generate(bits).unwrap()).1
        });
        contest.enter(
            "crypto-primes",
            3,
            two_primes(generating::crypto_primes(bits / 2, 2, Flavor::Any)),
        );
        contest
    };
    [(2048, 60), (3072, 30), (4096, 10)].map(contest).into()
}

pub(crate) fn safe_primes() -> Vec<Contest> {
    let mut contest = Contest::new(1024, 20);
    let mut enter = |name: String, request: Request| {
        contest.enter(name, 1, move |sample| {
            let (prime, turn) = timed(1, || request.prime(&mut rng(sample)).unwrap());
            check(&prime);
            turn
        });
    };
    let request = |backend: Backend| Request::bits(1024).safe(true).backend(backend);
    our_backends().for_each(|backend| enter(format!("uniform on {backend}"), request(backend)));
    let fastest = our_backends().last().unwrap_or_default();
    enter("proven".into(), request(fastest).proven(true));
    contest.enter("ordinary", 1, generating::ours(1024, 1, Method::Uniform, fastest, true));
    #[cfg(feature = "openssl")]
    contest.enter("OpenSSL", 1, generating::openssl(1024, 1, true));
    contest.enter("crypto-primes", 3, generating::crypto_primes(1024, 1, Flavor::Safe));
    vec![contest]
}

/// The method of Reparaz, Balasch and Verbauwhede, "Dude, is my code constant time?": a winner's
/// path for one prime whose bits are nearly all zero, against that for random ones. The ordinary
/// test of the same primes is the control.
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
                let (prime, rng) = (primes[sample as usize % 100].clone(), &mut rng(sample));
                timed(1, || assert!(primelab_primality::verdict(&prime, rng).is_probably_prime())).1
            });
        }
        contest
    };
    [(256, 1000), (1024, 600)].map(contest).into()
}
