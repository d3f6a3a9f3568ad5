//! Listing and counting primes.

use std::process::Command;

use num_bigint::BigUint;
use primelab_arith::Cancel;
use primelab_generate::counting::prime_count;
use primelab_generate::{Primes, WordPrimes};
use primelab_primality::is_baillie_psw_probable_prime;

use super::interpreter::Interpreter;
use crate::contest::{Contest, Peers};
use crate::inputs::{odd_numbers, rng};
use crate::turn::{Turn, timed};

/// How many primes there are up to 2^k, from OEIS A007053.
const COUNTS: [(u32, u64); 4] =
    [(20, 82_025), (26, 3_957_809), (32, 203_280_221), (38, 10_866_266_172)];

fn published_count(bits: u32) -> u64 {
    COUNTS.iter().find(|count| count.0 == bits).expect("the count for this size is listed").1
}

/// The primes of a range of large numbers, against PARI/GP's `forprime`. The time is for each
/// prime.
pub(super) fn ranges(contest: &mut Contest) {
    let bits = contest.bits;
    let width: u32 = if bits <= 128 { 500_000 } else { 20_000 };
    let start = move |sample: u64| odd_numbers(bits, 1, sample).remove(0);
    let list = move |min: BigUint| -> Vec<BigUint> {
        Primes::between(min.clone(), min + width).build(&mut rng(1)).unwrap().collect()
    };
    let mut known = None;
    contest.enter("primelab", move |sample| {
        let min = start(sample);
        let (primes, turn) = timed(1, || list(min));
        // The check takes far longer than the listing, so a repeat is only held against the last.
        if known.as_ref() != Some(&(sample, primes.clone())) {
            let odd = (0..=width).step_by(2).map(|offset| start(sample) + offset);
            assert!(odd.filter(is_baillie_psw_probable_prime).eq(primes.iter().cloned()));
            known = Some((sample, primes.clone()));
        }
        Turn { operations: primes.len() as u64, ..turn }
    });
    if let Some(mut gp) = Interpreter::gp(contest) {
        contest.enter("PARI/GP", move |sample| {
            let min = start(sample);
            let request = format!("my(a = {min}, c = 0); forprime(p = a, a + {width}, c++); c");
            let (answer, turn) = timed(1, || gp.ask(&request));
            let count = list(min).len() as u64;
            assert_eq!(answer, count.to_string());
            Turn { operations: count, ..turn }
        });
    }
}

/// Every prime up to 2^bits. The time is for each prime.
pub(super) fn words(contest: &mut Contest) {
    let (bits, count) = (contest.bits, published_count(contest.bits));
    contest.enter("primelab", move |_| {
        // Counting them would not make each one, as a loop over them does.
        let list = || WordPrimes::new(..1 << bits).map(std::hint::black_box).fold(0, |n, _| n + 1);
        let (found, turn): (u64, _) = timed(count, list);
        assert_eq!(found, count);
        turn
    });
}

/// Counting the primes among 2·10^8 numbers from 3·10^15, against primesieve on one thread. Its
/// time includes starting it, which takes about 1% of that.
pub(super) fn high_range(contest: &mut Contest) {
    const MIN: u64 = 3 * 10u64.pow(15);
    const MAX: u64 = MIN + 2 * 10u64.pow(8);
    /// primesieve's count.
    const COUNT: usize = 5_609_355;
    contest.enter("primelab", |_| {
        timed(1, || assert_eq!(WordPrimes::new(MIN..=MAX).count(), COUNT)).1
    });
    let primesieve = |arguments: &[&str]| Command::new("primesieve").args(arguments).output();
    if contest.peers == Peers::All && primesieve(&["--version"]).is_ok() {
        contest.enter("primesieve", move |_| {
            let [min, max] = [MIN, MAX].map(|end| end.to_string());
            let (ran, turn) = timed(1, || primesieve(&[&min, &max, "--threads=1", "--quiet"]));
            assert_eq!(ran.unwrap().stdout.trim_ascii(), COUNT.to_string().as_bytes());
            turn
        });
    }
}

/// The number of primes up to 2^bits.
pub(super) fn counts(contest: &mut Contest) {
    let bits = contest.bits;
    contest.enter("primelab", move |_| {
        let (found, turn) = timed(1, || prime_count(1 << bits, &Cancel::default()).unwrap());
        assert_eq!(found, published_count(bits));
        turn
    });
}
