//! The hot operations on each backend.

use std::cell::LazyCell;
use std::rc::Rc;

use num_bigint::BigUint;
use num_integer::Integer;
use primelab_arith::{Backend, Target, primes};
use primelab_generate::prime_window;

use crate::contest::Contest;
use crate::inputs::{odd_numbers, our_backends, prime, scalar_backends, vector_backends};
use crate::turn::{Turn, check_prime, timed};

/// The ways in which a vector backend can multiply. The last is by Fourier transforms.
pub const MULTIPLIERS: [&str; 3] = ["strips", "floating", "fourier"];

/// A prime of a contest's size, which its contenders share.
type SharedPrime = Rc<LazyCell<BigUint, Box<dyn FnOnce() -> BigUint>>>;

fn shared_prime(bits: u32) -> SharedPrime {
    Rc::new(LazyCell::new(Box::new(move || prime(bits, 0))))
}

/// Turns of a `test` on `count` random odd numbers, of which no composite may pass.
///
/// Nearly all of them fail, so a test that failed everything would go unseen. It must therefore
/// first pass a prime. That is not timed, since a transform may leave a prime to a slower kernel.
fn candidates(
    prime: SharedPrime,
    count: usize,
    test: impl Fn(&[BigUint]) -> (Vec<bool>, Turn),
) -> impl FnMut(u64) -> Turn {
    let mut is_checked = false;
    move |sample| {
        let bits = prime.bits() as u32;
        let numbers = odd_numbers(bits, count, sample);
        if !is_checked {
            let (passed, _) = test(&[numbers[0].clone(), (**prime).clone()]);
            assert!(passed[1], "a prime failed");
            is_checked = true;
        }
        let (passed, turn) = test(&numbers);
        assert_eq!(passed.len(), count);
        for (n, _) in numbers.iter().zip(passed).filter(|pair| pair.1) {
            check_prime(n, bits);
        }
        turn
    }
}

fn base_2_tests(backend: Backend) -> impl Fn(&[BigUint]) -> (Vec<bool>, Turn) {
    move |numbers| timed(numbers.len() as u64, || backend.screen(numbers))
}

/// By Euler's criterion, 2^((n−1)/2) is ±1 modulo a prime.
#[cfg(feature = "gmp")]
fn euler_tests_on_gmp(numbers: &[BigUint]) -> (Vec<bool>, Turn) {
    use rug::Integer;
    let numbers: Vec<Integer> = numbers.iter().map(crate::inputs::to_gmp).collect();
    let power = |n: &Integer| Integer::from(2).pow_mod(&(n.clone() >> 1), n).unwrap();
    let (powers, turn) = timed(numbers.len() as u64, || Vec::from_iter(numbers.iter().map(power)));
    let passes = |(power, n): (Integer, &Integer)| power == 1 || power + 1 == *n;
    (powers.into_iter().zip(&numbers).map(passes).collect(), turn)
}

/// The strong test to base 2 for each candidate, against `mpz_powm`.
pub(super) fn kernel(contest: &mut Contest) {
    let (prime, count) = (shared_prime(contest.bits), (16_384 / contest.bits).max(8) as usize);
    for backend in our_backends() {
        contest.enter(backend, candidates(Rc::clone(&prime), count, base_2_tests(backend)));
    }
    #[cfg(feature = "gmp")]
    contest.enter("GMP", candidates(Rc::clone(&prime), count, euler_tests_on_gmp));
}

/// A batch of base-2 tests on each multiplier, and on the one that is chosen.
pub(super) fn multipliers(contest: &mut Contest) {
    let prime = shared_prime(contest.bits);
    for backend in vector_backends() {
        let forced = |&name: &&'static str| Some((name, backend.with_multiplier(name)?));
        for (name, backend) in MULTIPLIERS.iter().filter_map(forced).chain([("chosen", backend)]) {
            let turn = candidates(Rc::clone(&prime), backend.lanes(), base_2_tests(backend));
            contest.enter(format!("{backend}: {name}"), turn);
        }
    }
}

/// A power of any base modulo a prime. Scalar backends take one at a time, and the others fill
/// their lanes.
pub(super) fn powers(contest: &mut Contest) {
    let bits = contest.bits;
    for &backend in Backend::available() {
        let n = LazyCell::new(move || prime(bits, 0));
        contest.enter(backend, move |sample| {
            let bases = odd_numbers(bits - 1, 8, sample);
            let jobs: Vec<[&BigUint; 3]> = bases.iter().map(|base| [base, &*n, &*n]).collect();
            let (powers, turn) = timed(8, || backend.pow_mod_batch(&jobs).unwrap());
            assert_eq!(powers, bases, "by Fermat's theorem, a^n ≡ a");
            turn
        });
    }
}

pub(super) fn gcd(contest: &mut Contest) {
    let bits = contest.bits;
    for backend in scalar_backends() {
        contest.enter(backend, move |sample| {
            let numbers = odd_numbers(bits, 32, sample);
            let pairs = || numbers.chunks(2).map(|pair| (&pair[0], &pair[1]));
            let (found, turn) =
                timed(16, || pairs().map(|(a, b)| backend.gcd(a, b)).collect::<Vec<_>>());
            assert!(pairs().map(|(a, b)| a.gcd(b)).eq(found));
            turn
        });
    }
}

/// Trial division of a prime by all the odd primes up to 2^16.
pub(super) fn division(contest: &mut Contest) {
    /// There are 6,542 primes up to there, by OEIS A007053.
    const DIVISORS: u64 = 6541;
    let bits = contest.bits;
    for &backend in Backend::available() {
        let n = LazyCell::new(move || prime(bits, 0));
        contest.enter(backend, move |_| {
            let n = &*n;
            let (trial, turn) = timed(1, || backend.trial_divide(n, 1 << 16, Target::Prime));
            assert_eq!((trial.divisor, trial.divisions), (None, DIVISORS));
            turn
        });
    }
}

/// One window of a search's sieve, up to 2^20: along the odd numbers as in `incremental`, and along
/// a progression as in `proven`.
pub(super) fn sieves(contest: &mut Contest) {
    const BOUND: u32 = 1 << 20;
    let (bits, len) = (contest.bits, prime_window(contest.bits));
    let wide_step = odd_numbers(bits / 3, 1, 2).remove(0) * 2u32;
    for (name, step) in [("odd numbers", BigUint::from(2u32)), ("progression", wide_step)] {
        let start = odd_numbers(bits, 1, 1).remove(0);
        let mut expected = None;
        contest.enter(name, move |_| {
            let (survivors, turn) =
                timed(1, || Backend::auto().sieve(&start, &step, len, BOUND, Target::Prime));
            let expected = expected.get_or_insert_with(|| plain_sieve(&start, &step, len, BOUND));
            assert_eq!(survivors, *expected);
            turn
        });
    }
}

/// The indices i < `len` for which no odd prime up to `bound` divides `start + i·step`.
fn plain_sieve(start: &BigUint, step: &BigUint, len: u32, bound: u32) -> Vec<u32> {
    let mut survivors: Vec<u32> = (0..len).collect();
    for p in primes().skip(1).take_while(|&p| p <= bound).map(u64::from) {
        let [start, step] = [start, step].map(|n| u64::try_from(n % p).unwrap());
        survivors.retain(|&index| (start + u64::from(index) * step) % p != 0);
    }
    survivors
}
