//! Secret primes and keys against their peers, and the statistical test of their timing.

use num_bigint::BigUint;
use primelab_arith::Backend;
use primelab_generate::{Generator, Method, Primes};
use primelab_secret::{Request, SecretPrime, checks};

use super::generating;
use super::peers::{self, odd_numbers_per_prime};
use crate::contest::{Contest, Peers};
use crate::inputs::{our_backends, rng};
use crate::turn::{Turn, Work, check_prime, check_safe_prime, timed};

fn exposed(prime: &SecretPrime) -> BigUint {
    BigUint::from_bytes_be(&prime.to_be_bytes())
}

fn fastest_backend() -> Backend {
    secret_backends().last().unwrap_or_default()
}

/// The mean number of candidates for one prime. A proven one searches again at each half of the
/// size. Every safe prime is 3 mod 4, so the candidates for one are half of the odd numbers.
fn expected_candidates(bits: u32, is_proven: bool, is_safe: bool) -> f64 {
    let below = |&bits: &u32| (is_proven && bits > 64).then_some(bits.div_ceil(2));
    let smaller = std::iter::successors(below(&bits), below);
    let top = odd_numbers_per_prime(bits, is_safe) / if is_safe { 2.0 } else { 1.0 };
    top + smaller.map(|bits| odd_numbers_per_prime(bits, false)).sum::<f64>()
}

/// Times secret searches, with the candidates that they needed.
fn counted<T>(count: u64, expected: f64, job: impl FnOnce() -> T) -> (T, Turn) {
    checks::take_candidates();
    let (result, turn) = timed(count, job);
    (result, turn.with_work(checks::take_candidates(), expected))
}

fn secret_backends() -> impl Iterator<Item = Backend> {
    our_backends().filter(|backend| backend.is_constant_time())
}

/// A whole key with its encoding, as the peers make one.
fn key(bits: u32, backend: Backend, is_proven: bool, count: u64) -> impl FnMut(u64) -> Turn {
    let request = Request::bits(bits).backend(backend).proven(is_proven);
    let expected = 2.0 * expected_candidates(bits / 2, is_proven, false);
    move |sample| {
        let rng = &mut rng(sample);
        let make = |_| request.rsa_key(rng).map(|key| (key.to_pkcs8_der(), key)).unwrap();
        let (keys, turn) = counted(count, expected, || (0..count).map(make).collect::<Vec<_>>());
        for prime in keys.iter().flat_map(|key| key.1.primes()) {
            check_prime(&exposed(prime), bits / 2);
        }
        turn
    }
}

/// A turn that makes two primes for each key.
fn two_primes(mut primes: impl FnMut(u64) -> Turn) -> impl FnMut(u64) -> Turn {
    move |sample| {
        let turn = primes(sample);
        let work = turn.work.map(|work| Work { expected: 2 * work.expected, ..work });
        Turn { operations: turn.operations / 2, work, ..turn }
    }
}

/// Its primes cannot be read. They are sound if a signature that they make passes.
#[cfg(feature = "aws-lc")]
fn aws_lc_key(bits: u32) -> Turn {
    use aws_lc_rs::rsa::{KeyPair, KeySize};
    use aws_lc_rs::signature::{self, KeyPair as _, UnparsedPublicKey};
    let size = [KeySize::Rsa2048, KeySize::Rsa3072, KeySize::Rsa4096][bits as usize / 1024 - 2];
    let (key, turn) = timed(1, || KeyPair::generate(size).unwrap());
    let (mut signed, rng) = (vec![0; bits as usize / 8], aws_lc_rs::rand::SystemRandom::new());
    key.sign(&signature::RSA_PKCS1_SHA256, &rng, b"text", &mut signed).unwrap();
    let public = UnparsedPublicKey::new(&signature::RSA_PKCS1_2048_8192_SHA256, key.public_key());
    public.verify(b"text", &signed).unwrap();
    turn
}

#[cfg(feature = "openssl")]
fn openssl_key(bits: u32) -> Turn {
    let (key, turn) = timed(1, || openssl::rsa::Rsa::generate(bits).unwrap());
    for prime in [key.p(), key.q()] {
        check_prime(&BigUint::from_bytes_be(&prime.unwrap().to_vec()), bits / 2);
    }
    turn
}

pub(super) fn keys(contest: &mut Contest) {
    let (bits, fastest) = (contest.bits, fastest_backend());
    let count = |backend: Backend| backend.lanes().min(2) as u64;
    for backend in secret_backends() {
        contest.enter(format!("uniform on {backend}"), key(bits, backend, false, count(backend)));
    }
    contest.enter("proven", key(bits, fastest, true, count(fastest)));
    if contest.peers == Peers::All {
        let ordinary =
            generating::ours(bits / 2, 2 * count(fastest), Method::Uniform, fastest, false);
        contest.enter("ordinary", two_primes(ordinary));
        #[cfg(feature = "aws-lc")]
        contest.enter("AWS-LC", move |_| aws_lc_key(bits));
        #[cfg(feature = "openssl")]
        contest.enter_slow("OpenSSL", 4, move |_| openssl_key(bits));
        contest.enter_slow(
            "crypto-primes",
            4,
            two_primes(peers::crypto_primes(bits / 2, 2, false)),
        );
    }
}

fn safe_prime(bits: u32, backend: Backend, is_proven: bool) -> impl FnMut(u64) -> Turn {
    let request = Request::bits(bits).safe(true).backend(backend).proven(is_proven);
    let expected = expected_candidates(bits, is_proven, true);
    move |sample| {
        let (prime, turn) = counted(1, expected, || request.prime(&mut rng(sample)).unwrap());
        check_safe_prime(&exposed(&prime), bits);
        turn
    }
}

pub(super) fn safe_primes(contest: &mut Contest) {
    let (bits, fastest) = (contest.bits, fastest_backend());
    for backend in secret_backends() {
        contest.enter(format!("uniform on {backend}"), safe_prime(bits, backend, false));
    }
    contest.enter("proven", safe_prime(bits, fastest, true));
    if contest.peers == Peers::All {
        contest.enter("ordinary", generating::ours(bits, 1, Method::Uniform, fastest, true));
        #[cfg(feature = "openssl")]
        contest.enter("OpenSSL", peers::openssl(bits, 1, true));
        contest.enter_slow("crypto-primes", 2, peers::crypto_primes(bits, 1, true));
    }
}

/// The method of Reparaz, Balasch and Verbauwhede, "Dude, is my code constant time?": a winner's
/// path for one prime whose bits are nearly all zero, against that for random ones. The control
/// is an ordinary test of the same primes, whose sliding windows skip the zeros of an exponent.
pub(super) fn timing(contest: &mut Contest) {
    let bits = contest.bits;
    contest.shuffles = true;
    let class = || (BigUint::from(3u32), BigUint::from(4u32));
    let above = Primes::above(BigUint::from(1u32) << (bits - 1)).residue(class().0, class().1);
    let fixed = above.build(&mut rng(0)).unwrap().next().unwrap();
    let generator = Generator::bits(bits).residue(class().0, class().1).build().unwrap();
    let random = generator.primes(&1.into()).take(100).map(|found| found.unwrap().prime).collect();
    for (class, primes) in [("fixed", vec![fixed; 100]), ("random", random)] {
        for backend in secret_backends() {
            let primes: Vec<Vec<u8>> = primes.iter().map(BigUint::to_bytes_be).collect();
            contest.enter(format!("{backend}: {class}"), move |sample| {
                let prime = primes[sample as usize % 100].clone();
                timed(1, || assert!(checks::examine(backend, &prime, [sample as u8; 32]))).1
            });
        }
        contest.enter(format!("ordinary: {class}"), move |sample| {
            let prime = &primes[sample as usize % 100];
            let base = prime / 3u32;
            timed(1, || assert!(Backend::portable().strong_test(prime, &base))).1
        });
    }
}
