//! Contests at generating primes. Each prime is one call, made as the library's documentation
//! advises.

use std::f64::consts::LN_2;
use std::ops::ControlFlow;

use crypto_bigint::Uint;
use crypto_primes::Flavor;
use num_bigint::BigUint;
use num_prime::RandPrime;
use primelab_arith::Backend;
use primelab_benches::{our_backends, rng};
use primelab_generate::{Generator, Method, Seed};
use rand_08::SeedableRng;

use crate::contest::{Contest, Turn, check_prime, timed};

const TUNED: [Method; 3] = [Method::Uniform, Method::Incremental, Method::Proven];

/// A turn of `count` calls, whose results are converted and checked afterwards.
fn calls<T>(
    bits: u32,
    count: u64,
    mut call: impl FnMut() -> T,
    convert: impl Fn(&T) -> BigUint,
) -> (Vec<T>, Turn) {
    let (primes, turn) = timed(count, || (0..count).map(|_| call()).collect::<Vec<T>>());
    primes.iter().for_each(|prime| check_prime(&convert(prime), bits));
    (primes, turn)
}

/// The mean number of candidates for one prime, at the sizes where there is no time for the
/// hundreds of primes that would average the luck out. `proven` searches again at each third of the
/// size.
fn expected_candidates(bits: u32, has_levels: bool) -> Option<u64> {
    let levels =
        std::iter::successors(Some(bits), |&k| (has_levels && k > 64).then_some(k / 3 + 1));
    (bits >= 2048).then(|| (f64::from(levels.sum::<u32>()) * LN_2 / 2.0).round() as u64)
}

pub(crate) fn ours(
    bits: u32,
    count: u64,
    method: Method,
    backend: Backend,
    safe: bool,
) -> impl FnMut(u64) -> Turn {
    move |sample| {
        let mut rng = rng(sample);
        let call = || {
            let generator =
                Generator::bits(bits).method(method).backend(backend).safe(safe).build().unwrap();
            let found = generator.generate(&Seed::from_rng(&mut rng), 0).unwrap();
            (found.proof.as_ref().map(|proof| proof.certificate()), found)
        };
        let (found, turn) = calls(bits, count, call, |found| found.1.prime.clone());
        let expected = expected_candidates(bits, method == Method::Proven).filter(|_| !safe);
        Turn {
            expected,
            candidates: Some(found.iter().map(|found| found.1.work.candidates).sum()),
            ..turn
        }
    }
}

pub(crate) fn crypto_primes(bits: u32, count: u64, flavor: Flavor) -> impl FnMut(u64) -> Turn {
    fn turn<const LIMBS: usize>(count: u64, flavor: Flavor, sample: u64) -> Turn {
        let (bits, mut rng) = (Uint::<LIMBS>::BITS, rng(sample));
        let call = || crypto_primes::random_prime::<Uint<LIMBS>, _>(&mut rng, flavor, bits);
        calls(bits, count, call, |p| BigUint::parse_bytes(format!("{p:x}").as_bytes(), 16).unwrap())
            .1
    }
    let turn = match bits {
        256 => turn::<{ crypto_bigint::nlimbs(256) }>,
        512 => turn::<{ crypto_bigint::nlimbs(512) }>,
        1024 => turn::<{ crypto_bigint::nlimbs(1024) }>,
        1536 => turn::<{ crypto_bigint::nlimbs(1536) }>,
        _ => turn::<{ crypto_bigint::nlimbs(2048) }>,
    };
    move |sample| turn(count, flavor, sample)
}

#[cfg(feature = "openssl")]
pub(crate) fn openssl(bits: u32, count: u64, safe: bool) -> impl FnMut(u64) -> Turn {
    let call = move || {
        let mut prime = openssl::bn::BigNum::new().unwrap();
        prime.generate_prime(bits as i32, safe, None, None).unwrap();
        prime
    };
    move |_| calls(bits, count, call, |p| BigUint::from_bytes_be(&p.to_vec())).1
}

#[cfg(feature = "gmp")]
fn gmp(bits: u32, count: u64) -> impl FnMut(u64) -> Turn {
    use primelab_benches::{from_gmp, odd_numbers, to_gmp};
    move |sample| {
        let starts: Vec<_> = odd_numbers(bits, count as usize, sample).iter().map(to_gmp).collect();
        let mut next = starts.clone().into_iter();
        let (primes, turn) = calls(bits, count, || next.next().unwrap().next_prime(), from_gmp);
        let odd_numbers_passed = primes
            .into_iter()
            .zip(starts)
            .map(|(prime, start)| (prime - start).to_u64().unwrap() / 2);
        Turn {
            candidates: Some(odd_numbers_passed.sum()),
            expected: expected_candidates(bits, false),
            ..turn
        }
    }
}

pub(crate) fn primes() -> Vec<Contest> {
    // The size, the samples, the primes in each, and the stride of the slower peers.
    let sizes = [
        (256, 200, 20, 4),
        (512, 200, 10, 4),
        (1024, 250, 4, 4),
        (2048, 100, 1, 4),
        (4096, 40, 1, 0),
    ];
    let contest = |(bits, samples, count, stride): (u32, u64, u64, u64)| {
        let mut contest = Contest::new(bits, samples);
        for method in TUNED {
            let name = format!("{} on {}", method.name(), Backend::auto());
            contest.enter(name, 1, ours(bits, count, method, Backend::auto(), false));
        }
        #[cfg(feature = "gmp")]
        contest.enter("GMP", 1, gmp(bits, count));
        for backend in our_backends().filter(|&backend| backend != Backend::auto()) {
            let turn = ours(bits, count, Method::Proven, backend, false);
            contest.enter(format!("proven on {backend}"), 1, turn);
        }
        if stride == 0 {
            return contest;
        }
        contest.enter("crypto-primes", stride / 2, crypto_primes(bits, count, Flavor::Any));
        #[cfg(feature = "openssl")]
        contest.enter("OpenSSL", stride, openssl(bits, count, false));
        contest.enter("num-prime", 2 * stride, move |sample| {
            let mut rng = rand_08::rngs::StdRng::seed_from_u64(sample);
            let call = || -> num_bigint_04::BigUint { rng.gen_prime_exact(bits as usize, None) };
            calls(bits, count, call, |p| BigUint::new(p.to_u32_digits())).1
        });
        contest.enter("glass_pumpkin", 2 * stride, move |sample| {
            let mut rng = rng(sample);
            calls(
                bits,
                count,
                || glass_pumpkin::prime::from_rng(bits as usize, &mut rng).unwrap(),
                BigUint::clone,
            )
            .1
        });
        contest
    };
    sizes.map(contest).into()
}

/// The headline alone, in about a minute.
pub(crate) fn headline() -> Vec<Contest> {
    let contest = |(bits, samples, count): (u32, u64, u64)| {
        let mut contest = Contest::new(bits, samples);
        for backend in our_backends() {
            contest.enter(
                format!("proven on {backend}"),
                1,
                ours(bits, count, Method::Proven, backend, false),
            );
        }
        #[cfg(feature = "gmp")]
        contest.enter("GMP", 1, gmp(bits, count));
        contest
    };
    [(256, 100, 20), (512, 100, 10), (1024, 150, 4), (2048, 80, 1)].map(contest).into()
}

pub(crate) fn safe_primes() -> Vec<Contest> {
    let mut contest = Contest::new(512, 50);
    for method in TUNED {
        contest.enter(method.name(), 1, ours(512, 8, method, Backend::auto(), true));
    }
    contest.enter("crypto-primes", 1, crypto_primes(512, 4, Flavor::Safe));
    #[cfg(feature = "openssl")]
    contest.enter("OpenSSL", 2, openssl(512, 2, true));
    vec![contest]
}

/// One thread against two, on the same seeds: many primes of 1024 bits, and single ones of 4096.
pub(crate) fn threads() -> Vec<Contest> {
    let contest = |(bits, samples, count): (u32, u64, u64)| {
        let mut contest = Contest::new(bits, samples);
        for (name, threads) in [("one thread", 1), ("two threads", 2)] {
            let generator = Generator::bits(bits).threads(threads).build().unwrap();
            contest.enter(name, 1, move |sample| {
                let mut primes = Vec::new();
                let take = |found: primelab_generate::Generated| {
                    primes.push(found.prime);
                    ControlFlow::<()>::Continue(())
                };
                let turn =
                    timed(count, || generator.for_each(&Seed::from(sample), count, take).unwrap())
                        .1;
                primes.iter().for_each(|prime| check_prime(prime, bits));
                turn
            });
        }
        contest
    };
    [(1024, 30, 200), (4096, 30, 1)].map(contest).into()
}
