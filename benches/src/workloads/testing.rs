//! Testing given numbers. Every contender gets the same ones.

use std::cell::LazyCell;
use std::rc::Rc;

use num_bigint::BigUint;
use primelab_arith::Backend;
use primelab_primality::{
    Method, Tester, each_passes, is_baillie_psw_probable_prime, is_prime_u64, verdict,
};

use super::interpreter::Interpreter;
use crate::contest::Contest;
use crate::inputs::{odd_numbers, prime, rng};
use crate::turn::{Turn, timed};

/// Enters a `test` of primes, which are its slowest input. It times itself.
fn enter(
    contest: &mut Contest,
    name: impl ToString,
    test: impl Fn(&BigUint, u64) -> (bool, Turn) + 'static,
) {
    let bits = contest.bits;
    let primes = LazyCell::new(move || Vec::from_iter((0..10).map(|index| prime(bits, index))));
    contest.enter(name, move |sample| {
        let (passed, turn) = test(&primes[sample as usize % 10], sample);
        assert!(passed, "a prime failed");
        turn
    });
}

/// A prime that someone brings. Both sides run Baillie-PSW and then eight rounds of Miller-Rabin.
pub(super) fn given_primes(contest: &mut Contest) {
    #[cfg(feature = "gmp")]
    enter(contest, "GMP", |n, _| {
        let n = crate::inputs::to_gmp(n);
        // GMP counts Baillie-PSW as 24 rounds.
        timed(1, || n.is_probably_prime(24 + 8) != rug::integer::IsPrime::No)
    });
    enter(contest, "primelab", |n, sample| {
        timed(1, || verdict(n, &mut rng(sample)).is_probably_prime())
    });
}

/// A product of two primes, which no division exposes. So it takes one exponentiation.
pub(super) fn composites(contest: &mut Contest) {
    let half = contest.bits / 2;
    let product = move |index: u64| prime(half, 2 * index) * prime(half, 2 * index + 1);
    let products = Rc::new(LazyCell::new(move || Vec::from_iter((0..10).map(product))));
    let mut enter = |name: &str, test: fn(&BigUint) -> (bool, Turn)| {
        let products = Rc::clone(&products);
        contest.enter(name, move |sample| {
            let (passed, turn) = test(&products[sample as usize % 10]);
            assert!(!passed, "a composite passed");
            turn
        });
    };
    #[cfg(feature = "gmp")]
    enter("GMP", |n| {
        let n = crate::inputs::to_gmp(n);
        timed(1, || n.is_probably_prime(24 + 8) != rug::integer::IsPrime::No)
    });
    enter("primelab", |n| timed(1, || verdict(n, &mut rng(1)).is_probably_prime()));
}

/// Random odd numbers, all at once and one after another. The time is for each number.
pub(super) fn many(contest: &mut Contest) {
    const COUNT: usize = 4000;
    type Test = fn(&[BigUint]) -> Vec<bool>;
    let in_a_loop: Test = |numbers| {
        let mut rng = rng(1);
        numbers.iter().map(|n| verdict(n, &mut rng).is_probably_prime()).collect()
    };
    let bits = contest.bits;
    let at_once: Test = |numbers| each_passes(numbers, &mut rng(1));
    for (name, test) in [("are_prime", at_once), ("is_prime", in_a_loop)] {
        contest.enter(name, move |sample| {
            let numbers = odd_numbers(bits, COUNT, sample);
            let (answers, turn) = timed(COUNT as u64, || test(&numbers));
            // The check is slower than either, so it takes a share of the composites.
            let checked = (0..COUNT).filter(|&i| answers[i] || i < COUNT / 40);
            checked
                .for_each(|i| assert_eq!(answers[i], is_baillie_psw_probable_prime(&numbers[i])));
            turn
        });
    }
}

/// 3·2^e + 1, at a size for which OEIS A002253 lists it as prime.
pub(super) fn proth(contest: &mut Contest) {
    let n = (BigUint::from(3u32) << (contest.bits - 2)) + 1u32;
    special_form(contest, n, Method::Proth, "is_proth_prime");
}

/// 2^e − 1, at a size for which OEIS A000043 lists it as prime.
pub(super) fn lucas_lehmer(contest: &mut Contest) {
    let n = (BigUint::from(1u32) << contest.bits) - 1u32;
    special_form(contest, n, Method::LucasLehmer, "is_llr_prime");
}

/// The certain test of the prime `n`, against the default test and a `function` of
/// Math::Prime::Util.
fn special_form(contest: &mut Contest, n: BigUint, method: Method, function: &str) {
    for (name, method, backend) in [
        ("primelab", method, Backend::auto()),
        ("portable", method, Backend::portable()),
        ("auto", Method::Auto, Backend::auto()),
    ] {
        let (n, tester) = (n.clone(), Tester::builder(method).backend(backend).build().unwrap());
        contest.enter(name, move |sample| {
            let (verdict, turn) = timed(1, || tester.test(&n, &mut rng(sample)).unwrap());
            assert!(verdict.is_probably_prime(), "a prime failed");
            turn
        });
    }
    if let Some(mut perl) = Interpreter::perl(contest) {
        // It answers 2 for a proven prime.
        let request = format!("{function}('{n}')");
        contest.enter("Math::Prime::Util", move |_| {
            timed(1, || assert_eq!(perl.ask(&request), "2")).1
        });
    }
}

fn enter_method(contest: &mut Contest, method: Method) {
    let tester = Tester::builder(method).build().unwrap();
    enter(contest, method.name(), move |n, sample| {
        let mut rng = rng(sample);
        timed(1, || tester.test(n, &mut rng).unwrap().is_probably_prime())
    });
}

/// Each test that takes any size.
pub(super) fn fast_tests(contest: &mut Contest) {
    for &method in Method::ALL.iter().filter(|method| method.max_bits().is_none()) {
        enter_method(contest, method);
    }
}

/// Each of the others, from a quarter to a half of the largest size that it takes.
pub(super) fn slow_tests(contest: &mut Contest) {
    for &method in Method::ALL {
        if method.max_bits().is_some_and(|limit| (limit / 4..=limit / 2).contains(&contest.bits)) {
            enter_method(contest, method);
        }
    }
}

/// Numbers that fit a word: random odd ones, and primes.
pub(super) fn words(contest: &mut Contest) {
    type Test = fn(u64) -> bool;
    type Inputs = fn(u32) -> Vec<BigUint>;
    let tests: &[(&str, Test)] = &[
        ("primelab", is_prime_u64),
        #[cfg(feature = "peers")]
        ("machine-prime", |n| machine_prime::is_prime(n)),
    ];
    let inputs: [(&str, Inputs); 2] = [
        ("odd", |bits| odd_numbers(bits, 20_000, 1)),
        ("primes", |bits| (0..4000).map(|index| prime(bits, index)).collect()),
    ];
    let bits = contest.bits;
    for (kind, inputs) in inputs {
        let case = Rc::new(LazyCell::new(move || {
            let numbers = inputs(bits);
            let words: Vec<u64> = numbers.iter().map(|n| n.try_into().unwrap()).collect();
            (words, numbers.iter().filter(|n| passes_twelve_bases(n)).count())
        }));
        for &(name, test) in tests {
            let case = Rc::clone(&case);
            contest.enter(format!("{name} on {kind}"), move |_| {
                let (words, primes) = &**case;
                let (found, turn) =
                    timed(words.len() as u64, || words.iter().filter(|&&n| test(n)).count());
                assert_eq!(found, *primes);
                turn
            });
        }
    }
}

/// The first twelve primes as bases settle every number below 2^64. This runs them on num-bigint's
/// arithmetic, which the test of words does not share.
fn passes_twelve_bases(n: &BigUint) -> bool {
    let reference: Backend = "num-bigint".parse().unwrap();
    primelab_arith::primes().take(12).all(|base| reference.strong_test(n, &base.into()))
}
