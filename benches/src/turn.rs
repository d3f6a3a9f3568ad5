//! One timed piece of work.

use std::hint::black_box;
use std::time::Instant;

use num_bigint::BigUint;
use primelab_primality::is_baillie_psw_probable_prime;

/// What a contender reports of one turn.
#[derive(Clone, Copy)]
pub struct Turn {
    /// How many primes, tests or keys it timed.
    pub operations: u64,
    /// Their total time.
    pub nanoseconds: u64,
    /// Its work and the expected work, where a search can count them.
    pub work: Option<Work>,
}

/// How much work a turn needed, in a unit that its time follows. For most that is a candidate.
#[derive(Clone, Copy)]
pub struct Work {
    /// By all its operations together.
    pub done: u64,
    /// By one operation, on average.
    pub expected: u64,
}

impl Turn {
    /// A turn whose time was taken elsewhere.
    pub(crate) fn new(operations: u64, nanoseconds: u64) -> Self {
        Self { operations, nanoseconds, work: None }
    }

    pub(crate) fn with_work(self, done: u64, expected: f64) -> Self {
        Self { work: Some(Work { done, expected: expected.round() as u64 }), ..self }
    }

    /// Its work over that which was expected.
    pub fn relative_work(self) -> Option<f64> {
        self.work.map(|work| work.done as f64 / (work.expected * self.operations) as f64)
    }
}

/// Times `job`, which does so many `operations`. Inputs are made before it and answers are checked
/// after it.
pub(crate) fn timed<T>(operations: u64, job: impl FnOnce() -> T) -> (T, Turn) {
    let start = Instant::now();
    let result = black_box(job());
    (result, Turn::new(operations, start.elapsed().as_nanos() as u64))
}

pub(crate) fn check_prime(n: &BigUint, bits: u32) {
    assert!(
        n.bits() == u64::from(bits) && is_baillie_psw_probable_prime(n),
        "{n} is no prime of {bits} bits"
    );
}

pub(crate) fn check_safe_prime(n: &BigUint, bits: u32) {
    check_prime(n, bits);
    check_prime(&(n >> 1), bits - 1);
}
