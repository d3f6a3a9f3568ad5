//! Contests on given numbers, where every contender gets the same ones.

use primelab_arith::Backend;
use primelab_benches::{odd_numbers, our_backends, prime, rng};
use primelab_primality::{is_prime_u64, verdict};

use crate::contest::{Contest, timed};

/// The strong test to base 2 for each candidate, against `mpz_powm`.
pub(crate) fn kernel() -> Vec<Contest> {
    let contest = |bits: u32| {
        let (mut contest, count) = (
            Contest::new(bits, (204_800 / u64::from(bits)).min(400)),
            (16_384 / bits).max(8) as usize,
        );
        for backend in our_backends() {
            contest.enter(backend.name(), 1, move |sample| {
                let numbers = odd_numbers(bits, count, sample);
                let (passed, turn) = timed(count as u64, || backend.screen(&numbers));
                assert_eq!(passed[0], Backend::portable().strong_test(&numbers[0], &2u32.into()));
                turn
            });
        }
        #[cfg(feature = "gmp")]
        contest.enter("GMP", 1, move |sample| {
            let numbers: Vec<_> =
                odd_numbers(bits, count, sample).iter().map(primelab_benches::to_gmp).collect();
            let power =
                |n: &rug::Integer| rug::Integer::from(2).pow_mod(&(n.clone() >> 1), n).unwrap();
            timed(count as u64, || numbers.iter().map(power).collect::<Vec<_>>()).1
        });
        contest
    };
    [256, 512, 1024, 2048, 4096, 8192].map(contest).into()
}

pub(crate) const MULTIPLIERS: [&str; 3] = ["strips", "floating", "fourier"];

/// A batch of base-2 tests on each multiplier, and on the one that is chosen.
pub(crate) fn multipliers() -> Vec<Contest> {
    let contest = |(bits, samples): (u32, u64)| {
        let mut contest = Contest::new(bits, samples);
        for backend in our_backends().filter(|backend| backend.lanes() > 1) {
            let forced =
                MULTIPLIERS.iter().filter_map(|&name| Some((name, backend.with_multiplier(name)?)));
            for (name, backend) in forced.chain([("chosen", backend)]) {
                contest.enter(format!("{backend}: {name}"), 1, move |sample| {
                    let numbers = odd_numbers(bits, backend.lanes(), sample);
                    timed(numbers.len() as u64, || backend.screen(&numbers)).1
                });
            }
        }
        contest
    };
    [(1024, 300), (2048, 100), (3072, 40), (4096, 40), (6144, 20), (8192, 20)].map(contest).into()
}

/// A prime that someone brings. Both sides run Baillie-PSW and then eight rounds of Miller-Rabin.
pub(crate) fn given_primes() -> Vec<Contest> {
    let contest = |bits: u32| {
        let mut contest = Contest::new(bits, 60);
        let primes: Vec<_> = (0..10).map(|index| prime(bits, index)).collect();
        #[cfg(feature = "gmp")]
        {
            let primes: Vec<_> = primes.iter().map(primelab_benches::to_gmp).collect();
            // GMP counts Baillie-PSW as 24 rounds.
            let passes = move |sample: u64| {
                primes[sample as usize % 10].is_probably_prime(24 + 8) != rug::integer::IsPrime::No
            };
            contest.enter("GMP", 1, move |sample| timed(1, || assert!(passes(sample))).1);
        }
        let passes = move |sample: u64| {
            verdict(&primes[sample as usize % 10], &mut rng(sample)).is_probably_prime()
        };
        contest.enter("primelab", 1, move |sample| timed(1, || assert!(passes(sample))).1);
        contest
    };
    [1024, 2048].map(contest).into()
}

/// 64-bit numbers: random odd ones, and primes.
pub(crate) fn words() -> Vec<Contest> {
    let mut contest = Contest::new(64, 60);
    let inputs = [
        ("odd", odd_numbers(64, 20_000, 1)),
        ("primes", (0..4000).map(|index| prime(64, index)).collect()),
    ];
    type Test = fn(u64) -> bool;
    let tests: [(&str, Test); 2] =
        [("primelab", is_prime_u64), ("machine-prime", |n| machine_prime::is_prime(n))];
    for (kind, numbers) in inputs {
        let numbers: Vec<u64> = numbers.iter().map(|n| n.try_into().unwrap()).collect();
        assert!(numbers.iter().all(|&n| tests[0].1(n) == tests[1].1(n)));
        for (name, test) in tests {
            let numbers = numbers.clone();
            contest.enter(format!("{name} on {kind}"), 1, move |_| {
                timed(numbers.len() as u64, || numbers.iter().filter(|&&n| test(n)).count()).1
            });
        }
    }
    vec![contest]
}
