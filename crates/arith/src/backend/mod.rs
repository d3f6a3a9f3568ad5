//! The choice of arithmetic: one trait, and a handle to whichever implementation is wanted.

mod arithmetic;
#[cfg(lanes)]
mod break_even;
#[cfg(feature = "gmp")]
mod gmp;
#[cfg(any(test, arm))]
mod measured;
mod portable;
mod reference;
#[cfg(any(test, x86))]
mod single;
#[cfg(lanes)]
mod vector;

use std::borrow::Cow;
use std::fmt;
use std::str::FromStr;

use num_bigint::BigUint;
use num_traits::{ToPrimitive, Zero};
use once_cell::race::OnceBox;

#[cfg(feature = "secret")]
use crate::constant_time::{Tests, Words};
use crate::progression::Window;
use crate::small_primes::{bands, beyond_bands};
use crate::{Cancel, MAX_TRIAL_BOUND, Modulus, Target};
use arithmetic::Arithmetic;

/// The backends that this build and this CPU can run. On x86-64 the last is the fastest at
/// searching.
#[cfg_attr(not(lanes), allow(unused_mut))]
fn detect() -> Vec<Backend> {
    let mut all = vec![Backend(&reference::Reference), Backend::portable()];
    #[cfg(feature = "gmp")]
    all.push(Backend(&gmp::Gmp));
    #[cfg(lanes)]
    all.extend(vector::available().map(Backend));
    all
}

/// An implementation of the hot operations. All backends give the same answers.
///
/// Parse one from its name: `auto`, `num-bigint`, `portable`, `gmp`, `avx2`, `ifma`, `neon` or
/// `simd128`.
#[derive(Clone, Copy)]
pub struct Backend(&'static dyn Arithmetic);

/// Why a name gave no [`Backend`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the backend '{name}' {problem}; choose auto, {usable}")]
pub struct BackendError {
    name: String,
    problem: &'static str,
    usable: String,
}

/// The outcome of trial division.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Trial {
    /// The least odd prime that rules the number out.
    pub divisor: Option<u32>,
    /// How many primes were tried.
    pub divisions: u64,
}

impl Backend {
    /// The fastest backend here. On ARM that depends on the core, so there this is a backend named
    /// `auto`, which times `portable` against `neon` once a job is long enough to repay that.
    ///
    /// Where this crate is built without optimisation, each vector operation is a call of its own.
    /// So there it is a scalar backend.
    pub fn auto() -> Self {
        let pays = |backend: &Self| backend.lanes() == 1 || !cfg!(unoptimised);
        let last = Self::available().iter().copied().rfind(pays).unwrap_or_else(Self::portable);
        #[cfg(arm)]
        if last.lanes() > 1 {
            static MEASURED: OnceBox<measured::Measured> = OnceBox::new();
            return Self(MEASURED.get_or_init(|| Box::new(measured::Measured::new(last.0))));
        }
        last
    }

    /// Our scalar backend, which runs everywhere.
    // If it were inlined, each caller's crate would compile the trait's default methods again, at
    // its own level of optimisation.
    #[inline(never)]
    pub fn portable() -> Self {
        Self(&portable::Portable)
    }

    /// Every backend that this build and this CPU can run.
    pub fn available() -> &'static [Self] {
        static AVAILABLE: OnceBox<Vec<Backend>> = OnceBox::new();
        AVAILABLE.get_or_init(|| Box::new(detect()))
    }

    /// The name that parses to this backend.
    pub fn name(self) -> &'static str {
        self.0.name()
    }

    /// For tests and benchmarks: the same, but with `strips`, `floating` or `fourier` wherever that
    /// can run. `None` if it has no such multiplier. Each call leaks a little memory.
    #[doc(hidden)]
    pub fn with_multiplier(self, name: &str) -> Option<Self> {
        self.0.with_multiplier(name).map(Self)
    }

    /// How many exponentiations it runs side by side: the natural size of a batch.
    pub fn lanes(self) -> usize {
        self.0.lanes()
    }

    /// [`Modulus::new`], on the kernel that this backend has for one number of that size.
    #[doc(hidden)]
    pub fn modulus(self, n: &BigUint) -> Option<Modulus> {
        self.0.modulus(n)
    }

    /// Whether that is the spread kernel, for all but short numbers.
    #[doc(hidden)]
    pub fn spreads(self) -> bool {
        self.0.spreads()
    }

    /// x², on the same kernel.
    #[doc(hidden)]
    pub fn square(self, x: &BigUint) -> BigUint {
        self.0.square(x)
    }

    /// base^exponent mod modulus. `None` for a modulus of zero.
    pub fn pow_mod(self, base: &BigUint, exponent: &BigUint, modulus: &BigUint) -> Option<BigUint> {
        (!modulus.is_zero()).then(|| self.0.pow_mod(base, exponent, modulus))
    }

    /// [`pow_mod`](Self::pow_mod) for each `[base, exponent, modulus]`, one to a lane. `None` if
    /// any modulus is zero.
    pub fn pow_mod_batch(self, jobs: &[[&BigUint; 3]]) -> Option<Vec<BigUint>> {
        jobs.iter().all(|[_, _, n]| !n.is_zero()).then(|| self.0.pow_mod_batch(jobs))
    }

    /// Whether `n` is a strong probable prime to `base`.
    ///
    /// Every prime passes to every base: a multiple of `n` says nothing, and so counts as a pass.
    /// Numbers below 2 and even numbers above 2 fail.
    pub fn strong_test(self, n: &BigUint, base: &BigUint) -> bool {
        settled(n, base).unwrap_or_else(|| self.0.strong_test(n, base))
    }

    /// [`strong_test`](Self::strong_test) to base 2 for each candidate, one to a lane.
    pub fn strong_base2(self, candidates: &[BigUint]) -> Vec<bool> {
        let two = BigUint::from(2u32);
        unless_settled(candidates.iter().map(|n| [&two, n]), |jobs| self.0.strong_batch(jobs))
    }

    /// [`strong_base2`](Self::strong_base2) for the candidates of a search. Long ones are tested by
    /// Fourier transforms, so this must never give a verdict on a number that someone has brought.
    /// A pseudoprime may fail here. It keeps off the spread kernel, which confirms the winner.
    #[doc(hidden)]
    pub fn screen(self, candidates: &[BigUint]) -> Vec<bool> {
        let two = BigUint::from(2u32);
        unless_settled(candidates.iter().map(|n| [&two, n]), |jobs| self.0.screen(jobs))
    }

    /// [`strong_test`](Self::strong_test) of `n` to each base, one to a lane.
    pub fn strong_bases(self, n: &BigUint, bases: &[BigUint]) -> Vec<bool> {
        unless_settled(bases.iter().map(|base| [base, n]), |jobs| self.0.strong_batch(jobs))
    }

    /// Divides `n` by each odd prime up to `bound` until one rules it out. A small prime is ruled
    /// out by itself, so keep the bound below `n`.
    ///
    /// Above 64 bits the bound is capped at [`MAX_TRIAL_BOUND`].
    pub fn trial_divide(self, n: &BigUint, bound: u32, target: Target) -> Trial {
        let bound = if n.bits() > 64 { bound.min(MAX_TRIAL_BOUND) } else { bound };
        self.0.trial_divide(n, bound, target.least_remainder())
    }

    /// [`trial_divide`](Self::trial_divide) for a prime, without leaving at the first divisor.
    #[doc(hidden)]
    pub fn divide_by_all(self, n: &BigUint, bound: u32) -> Trial {
        self.0.divide_by_all(n, if n.bits() > 64 { bound.min(MAX_TRIAL_BOUND) } else { bound })
    }

    /// The primes up to `bound` that divide `n`, in order. The bound is capped at
    /// [`MAX_TRIAL_BOUND`].
    ///
    /// ```
    /// let backend = primelab_arith::Backend::auto();
    /// assert_eq!(backend.small_factors(&5_610u32.into(), 12), [2, 3, 5, 11]);
    /// ```
    pub fn small_factors(self, n: &BigUint, bound: u32) -> Vec<u32> {
        let two = (bound >= 2 && !n.bit(0)).then_some(2);
        two.into_iter().chain(self.0.odd_factors(n, bound.min(MAX_TRIAL_BOUND))).collect()
    }

    /// For each of `offsets`, the `primes` that divide `centre` minus it, and those that divide
    /// `centre` plus it. The primes must be odd, in rising order, and below 2^26.
    #[doc(hidden)]
    pub fn divisors_around(
        self,
        centre: &BigUint,
        offsets: &[&BigUint],
        primes: &[u32],
    ) -> Vec<[Vec<u32>; 2]> {
        self.0.divisors_around(centre, offsets, primes)
    }

    /// The indices i < `len` for which no odd prime up to `bound` rules out `start + i·step`.
    ///
    /// The bound is capped at [`MAX_TRIAL_BOUND`] and kept below (`start` − 1)/2, so that a prime
    /// is never struck out as a multiple of itself. The sieve takes a bit for each of the `len`
    /// terms.
    ///
    /// ```
    /// use primelab_arith::{Backend, Target};
    ///
    /// // Of 101, 103, …, 115, the primes are 101, 103, 107, 109 and 113.
    /// let left = Backend::auto().sieve(&101u32.into(), &2u32.into(), 8, 10, Target::Prime);
    /// assert_eq!(left, [0, 1, 3, 4, 6]);
    /// ```
    pub fn sieve(
        self,
        start: &BigUint,
        step: &BigUint,
        len: u32,
        bound: u32,
        target: Target,
    ) -> Vec<u32> {
        let sieved = self.sieve_deeply(start, step, len, bound.min(MAX_TRIAL_BOUND), target, None);
        sieved.map_or(Vec::new(), |(survivors, _)| survivors)
    }

    /// The same with no cap on the bound, and with the number of primes that it used. Those above
    /// 2^24 are sieved afresh, so it needs no more memory. `None` if it is cancelled.
    #[doc(hidden)]
    pub fn sieve_deeply(
        self,
        start: &BigUint,
        step: &BigUint,
        len: u32,
        bound: u32,
        target: Target,
        cancel: Option<&Cancel>,
    ) -> Option<(Vec<u32>, u64)> {
        let below_start = |start: u64| u64::from(bound).min(start.saturating_sub(2) / 2) as u32;
        let bound = start.to_u64().map_or(bound, below_start);
        let (mut window, mut count) = (Window::new(start, step, len, bound, target), 0);
        for primes in bands(2, bound).map(Cow::from).chain(beyond_bands(bound).map(Cow::from)) {
            if cancel.is_some_and(Cancel::is_cancelled) {
                return None;
            }
            self.0.sieve(&mut window, &primes);
            count += primes.len() as u64;
        }
        Some((window.survivors(), count))
    }

    /// The greatest common divisor.
    pub fn gcd(self, a: &BigUint, b: &BigUint) -> BigUint {
        self.0.gcd(a, b)
    }
}

#[cfg(feature = "secret")]
#[doc(hidden)]
impl Backend {
    /// Whether [`secret_tests`](Self::secret_tests) may be called.
    pub fn is_constant_time(self) -> bool {
        matches!(self.name(), "portable" | "avx2" | "ifma" | "neon")
    }

    /// Whether an odd prime up to about `bound` leaves a remainder below `least`, which is 1 or 2.
    /// Only what `reveal` makes of a word for each group of primes steers a branch.
    pub fn secret_trial(
        self,
        n: &Words,
        bound: u32,
        least: u32,
        reveal: &dyn Fn(u64) -> bool,
    ) -> bool {
        self.0.secret_trial(n, bound, least, reveal)
    }

    /// A mask for each of up to [`lanes`](Self::lanes) numbers: whether it passed.
    pub fn secret_tests(self, tests: &Tests) -> Words {
        debug_assert!(
            tests.bits >= 2 && tests.moduli.iter().all(|n| tests.bits <= 64 * n.len()),
            "the size must be at least 2 bits, and within the words of every number"
        );
        debug_assert!(
            tests.bases.is_none_or(|bases| bases.len() == tests.moduli.len()),
            "each number needs one base"
        );
        self.0.secret_tests(tests).expect("the backend is constant time")
    }
}

/// The strong test's answer where it needs no arithmetic.
fn settled(n: &BigUint, base: &BigUint) -> Option<bool> {
    if !n.bit(0) || n.bits() < 2 {
        return Some(*n == BigUint::from(2u32));
    }
    (base.is_zero() || (base >= n && (base % n).is_zero())).then_some(true)
}

/// The strong test for each `[base, n]`, with `run` for those that need arithmetic.
fn unless_settled<'a>(
    jobs: impl Iterator<Item = [&'a BigUint; 2]> + Clone,
    run: impl FnOnce(&[[&BigUint; 2]]) -> Vec<bool>,
) -> Vec<bool> {
    complete(jobs.clone().map(|[base, n]| settled(n, base)).collect(), jobs.collect(), run)
}

/// Fills in the answers that are not `known`, by running their jobs.
fn complete<J>(
    known: Vec<Option<bool>>,
    mut jobs: Vec<J>,
    run: impl FnOnce(&[J]) -> Vec<bool>,
) -> Vec<bool> {
    let mut open = known.iter().map(Option::is_none);
    jobs.retain(|_| open.next() == Some(true));
    let mut answers = run(&jobs).into_iter();
    known.into_iter().filter_map(|known| known.or_else(|| answers.next())).collect()
}

/// Says that a vector kernel failed its check, and is not used.
#[cfg_attr(not(lanes), allow(dead_code))]
pub(crate) fn warn_of_fault(bits: usize) {
    eprintln!(
        "primelab: warning: a vector multiplier gave a wrong answer at {bits} bits, so scalar \
         arithmetic is used instead; test this machine, and report it"
    );
}

impl Default for Backend {
    fn default() -> Self {
        Self::auto()
    }
}

impl PartialEq for Backend {
    fn eq(&self, other: &Self) -> bool {
        self.name() == other.name()
    }
}

impl Eq for Backend {}

impl fmt::Display for Backend {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl fmt::Debug for Backend {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl FromStr for Backend {
    type Err = BackendError;

    fn from_str(name: &str) -> Result<Self, BackendError> {
        let found = Self::available().iter().copied().find(|backend| backend.name() == name);
        found.or_else(|| (name == "auto").then(Self::auto)).ok_or_else(|| BackendError {
            name: name.to_owned(),
            problem: match name {
                "gmp" => "is not in this build (it needs the cargo feature `gmp`)",
                "avx2" => "needs an x86-64 CPU with AVX2 and FMA",
                "ifma" => "needs an x86-64 CPU with AVX-512 IFMA",
                "neon" => "needs a 64-bit ARM CPU",
                "simd128" => "needs a build for WebAssembly with the target feature simd128",
                _ => "does not exist",
            },
            usable: Self::available()
                .iter()
                .map(|backend| backend.name())
                .collect::<Vec<_>>()
                .join(", "),
        })
    }
}
