//! Our tuned generators, against other libraries'.

use std::ops::ControlFlow;

use primelab_arith::Backend;
use primelab_certificate::verify;
use primelab_generate::{Generated, Generator, Method, Seed};

use super::peers::{self, calls, odd_numbers_per_prime};
use crate::contest::{Contest, Peers};
use crate::inputs::{our_backends, rng};
use crate::turn::{Turn, check_prime, timed};

pub(super) const TUNED: [Method; 3] = [Method::Uniform, Method::Incremental, Method::Proven];

/// Each prime is a request of its own, and a proof is written out as a certificate.
pub(super) fn ours(
    bits: u32,
    count: u64,
    method: Method,
    backend: Backend,
    is_safe: bool,
) -> impl FnMut(u64) -> Turn {
    let build = move || {
        let request = Generator::bits(bits).method(method).backend(backend);
        // Only the trace has the tests of a safe prime's last level, and it costs little there.
        request.safe(is_safe).trace(is_safe).build().unwrap()
    };
    move |sample| {
        let mut rng = rng(sample);
        let call = || {
            let found = build().generate(&Seed::from_rng(&mut rng), 0).unwrap();
            (found.proof.as_ref().map(|proof| proof.certificate()), found)
        };
        let (results, turn) = calls((bits, is_safe), count, call, |result| result.1.prime.clone());
        for (certificate, found) in &results {
            let proved = certificate.as_ref().map(|text| verify(text).unwrap().into_number());
            assert_eq!(proved.as_ref(), (method == Method::Proven).then_some(&found.prime));
        }
        let found = results.iter().map(|result| &result.1);
        if is_safe {
            let tests = found.map(|found| found.levels.last().unwrap().survivors).sum();
            return turn.with_work(tests, build().expected_tests().unwrap());
        }
        let candidates = found.map(|found| found.work.candidates).sum();
        turn.with_work(candidates, expected_candidates(bits, method))
    }
}

/// `proven` searches again at each third of the size.
fn expected_candidates(bits: u32, method: Method) -> f64 {
    let below = |&bits: &u32| (method == Method::Proven && bits > 64).then_some(bits / 3 + 1);
    std::iter::successors(Some(bits), below).map(|bits| odd_numbers_per_prime(bits, false)).sum()
}

pub(super) fn primes(contest: &mut Contest) {
    let bits = contest.bits;
    let count = match bits {
        ..=256 => 20,
        257..=512 => 10,
        513..=1024 => 4,
        _ => 1,
    };
    for method in TUNED {
        let name = format!("{method} on {}", Backend::auto());
        contest.enter(name, ours(bits, count, method, Backend::auto(), false));
    }
    #[cfg(feature = "gmp")]
    contest.enter("GMP", peers::gmp(bits, count));
    for backend in our_backends().filter(|&backend| backend != Backend::auto()) {
        contest.enter(
            format!("proven on {backend}"),
            ours(bits, count, Method::Proven, backend, false),
        );
    }
    // The other peers take seconds for a larger prime.
    if bits > 2048 {
        return;
    }
    contest.enter_slow("crypto-primes", 2, peers::crypto_primes(bits, count, false));
    if contest.peers == Peers::All {
        #[cfg(feature = "openssl")]
        contest.enter_slow("OpenSSL", 4, peers::openssl(bits, count, false));
        #[cfg(feature = "peers")]
        contest.enter_slow("num-prime", 8, peers::num_prime(bits, count));
        #[cfg(feature = "peers")]
        contest.enter_slow("glass_pumpkin", 8, peers::glass_pumpkin(bits, count));
    }
}

pub(super) fn safe_primes(contest: &mut Contest) {
    let bits = contest.bits;
    for method in TUNED {
        contest.enter(method, ours(bits, 8, method, Backend::auto(), true));
    }
    contest.enter("crypto-primes", peers::crypto_primes(bits, 4, true));
    #[cfg(feature = "openssl")]
    if contest.peers == Peers::All {
        contest.enter_slow("OpenSSL", 2, peers::openssl(bits, 2, true));
    }
}

/// One thread against two, on the same seeds: many primes up to 1024 bits, and single ones above.
pub(super) fn threads(contest: &mut Contest) {
    let bits = contest.bits;
    let count = if bits <= 1024 { 200 } else { 1 };
    for (name, threads) in [("one thread", 1), ("two threads", 2)] {
        let generator = Generator::bits(bits).threads(threads).build().unwrap();
        contest.enter(name, move |sample| {
            let mut primes = Vec::new();
            let take = |found: Generated| {
                primes.push(found.prime);
                ControlFlow::<()>::Continue(())
            };
            let (_, turn) =
                timed(count, || generator.for_each(&Seed::from(sample), count, take).unwrap());
            assert_eq!(primes.len() as u64, count);
            primes.iter().for_each(|prime| check_prime(prime, bits));
            turn
        });
    }
}
