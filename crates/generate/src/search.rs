//! What every search carries along: its options, its random streams and its count of work.

use std::fmt;
use std::sync::Arc;

use num_bigint::BigUint;
use num_traits::ToPrimitive;
use primelab_arith::{Backend, Cancel, MAX_TRIAL_BOUND, Target, primes};
use primelab_certificate::{Proved, prove_from_factors};
use primelab_primality::trial_division_bound;
use rand::Rng;
use rand::rngs::ChaCha20Rng;
use rayon::ThreadPool;

use crate::candidates::Candidates;
use crate::class::Class;
use crate::{FactorShare, FipsHash, FipsTrace, Level, Seed, Work};

/// The caller's progress callback, if any.
#[derive(Clone, Default)]
pub(crate) struct Progress(Option<Arc<dyn Fn(u64) + Send + Sync>>);

impl Progress {
    pub(crate) fn new(report: impl Fn(u64) + Send + Sync + 'static) -> Self {
        Self(Some(Arc::new(report)))
    }

    pub(crate) fn tested(&self, count: usize) {
        if let Some(report) = &self.0 {
            report(count as u64);
        }
    }
}

impl fmt::Debug for Progress {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(if self.0.is_some() { "reported" } else { "silent" })
    }
}

/// The builder's settings. `None` leaves the choice to the method.
#[derive(Clone, Debug)]
pub(crate) struct Options {
    pub(crate) backend: Backend,
    pub(crate) target: Target,
    pub(crate) class: Option<Class>,
    pub(crate) trial_bound: Option<u32>,
    /// The size that `trial_bound` is meant for, if the smaller levels are to scale it.
    pub(crate) scaled_from_bits: Option<u64>,
    pub(crate) rounds: Option<u32>,
    pub(crate) base_case: Option<u32>,
    pub(crate) pretest: bool,
    pub(crate) least_factor: bool,
    pub(crate) factor_share: Option<FactorShare>,
    pub(crate) early_exit: bool,
    pub(crate) trace: bool,
    pub(crate) certificate: bool,
    pub(crate) fips_seed: Option<Vec<u8>>,
    pub(crate) hash: Option<FipsHash>,
    pub(crate) progress: Progress,
    pub(crate) cancel: Option<Cancel>,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            backend: Backend::auto(),
            target: Target::Prime,
            class: None,
            cancel: None,
            trial_bound: None,
            scaled_from_bits: None,
            rounds: None,
            base_case: None,
            pretest: false,
            least_factor: false,
            factor_share: None,
            early_exit: true,
            trace: false,
            certificate: false,
            fips_seed: None,
            hash: None,
            progress: Progress::default(),
        }
    }
}

impl Options {
    pub(crate) fn is_cancelled(&self) -> bool {
        self.cancel.as_ref().is_some_and(Cancel::is_cancelled)
    }

    /// The trial bound at a level of `k` bits, for a method whose own is 0.1·k².
    pub(crate) fn square_bound(&self, k: u32) -> u32 {
        match (self.trial_bound, self.scaled_from_bits) {
            (Some(bound), Some(full)) => (u64::from(bound) * u64::from(k * k) / full.pow(2)) as u32,
            (Some(bound), None) => bound,
            (None, _) => k * k / 10,
        }
    }

    pub(crate) fn is_safe(&self) -> bool {
        self.target == Target::SafePrime
    }
}

/// A prime, with its proof if one is wanted.
pub(crate) struct Found {
    pub(crate) n: BigUint,
    pub(crate) proof: Option<Proved>,
}

impl Found {
    pub(crate) fn unproved(n: BigUint) -> Self {
        Self { n, proof: None }
    }
}

/// A uniform value from 0 up to 1: the top 53 bits of a word.
pub(crate) fn unit_interval(rng: &mut impl Rng) -> f64 {
    (rng.next_u64() >> 11) as f64 / (1u64 << 53) as f64
}

/// The search for one prime.
///
/// A textbook generator calls [`draw_until`](Self::draw_until) with its test, and then
/// [`end_level`](Self::end_level) with the prime. The study and the benchmarks rely on its counts.
/// Drawing and [trial division](Self::survives_trial_division) count themselves. The test must add
/// to `work.exponentiations`, and call `options.progress.tested`. Without trial division, set
/// `survivors` to the number of candidates. A candidate may be as small as 2.
pub(crate) struct Search<'a> {
    pub(crate) options: &'a Options,
    /// The threads that may share this search.
    pub(crate) pool: Option<&'a ThreadPool>,
    /// Decides the candidates, and so the result.
    pub(crate) choices: ChaCha20Rng,
    /// Supplies the bases of tests.
    pub(crate) bases: ChaCha20Rng,
    pub(crate) work: Work,
    /// How many candidates trial division has let through at the current level.
    pub(crate) survivors: u64,
    /// The finished levels, if they are wanted.
    pub(crate) levels: Vec<Level>,
    /// The seeds and the counter, if the method is that of FIPS 186.
    pub(crate) fips: Option<FipsTrace>,
    /// What `work` was when the last of them ended.
    recorded: Work,
}

impl<'a> Search<'a> {
    pub(crate) fn new(options: &'a Options, seed: &Seed, index: u64) -> Self {
        let [choices, bases] = seed.streams(index);
        Self {
            options,
            pool: None,
            choices,
            bases,
            work: Work::default(),
            survivors: 0,
            levels: Vec::new(),
            fips: None,
            recorded: Work::default(),
        }
    }

    pub(crate) fn sharing(self, pool: Option<&'a ThreadPool>) -> Self {
        Self { pool, ..self }
    }

    /// Ends a level with its prime `n`, which rests on these pairs of a factor and its base.
    pub(crate) fn end_level(
        &mut self,
        n: &BigUint,
        trial_bound: u32,
        witnesses: impl FnOnce() -> Vec<(BigUint, BigUint)>,
    ) {
        if self.options.trace {
            self.levels.push(Level {
                prime: n.clone(),
                witnesses: witnesses(),
                trial_bound,
                survivors: std::mem::take(&mut self.survivors),
                work: self.work.since(self.recorded),
            });
            self.recorded = self.work;
        }
    }

    /// Puts a level before the last one, for a prime that was found along with it at no more work.
    pub(crate) fn insert_level(
        &mut self,
        n: &BigUint,
        witnesses: impl FnOnce() -> Vec<(BigUint, BigUint)>,
    ) {
        self.end_level(n, 0, witnesses);
        if let [.., last, inserted] = &mut self.levels[..] {
            std::mem::swap(last, inserted);
        }
    }

    /// Draws the next candidate. `None` if the search has been cancelled.
    pub(crate) fn draw(&mut self, candidates: &Candidates) -> Option<BigUint> {
        self.work.candidates += 1;
        (!self.options.is_cancelled()).then(|| candidates.draw(&mut self.choices))
    }

    /// Draws candidates one at a time until `accept` takes one.
    pub(crate) fn draw_until(
        &mut self,
        candidates: &Candidates,
        mut accept: impl FnMut(&mut Self, &BigUint) -> bool,
    ) -> Option<BigUint> {
        loop {
            let n = self.draw(candidates)?;
            if accept(self, &n) {
                return Some(n);
            }
        }
    }

    /// Whether `n` has no odd prime factor up to `bound`, other than itself.
    pub(crate) fn survives_trial_division(&mut self, n: &BigUint, bound: u32) -> bool {
        let (backend, bound) = (self.options.backend, trial_division_bound(n, bound));
        if let (Some(word), Some(cancel)) = (n.to_u64(), &self.options.cancel)
            && bound > MAX_TRIAL_BOUND
            && self.options.early_exit
        {
            // Dividing a word by every prime up to its root takes seconds, which is too long to
            // go without a look at the switch.
            let mut divisors = primes().skip(1).take_while(|&p| p <= bound);
            let survives = divisors.all(|p| {
                self.work.divisions += 1;
                word % u64::from(p) != 0 && !cancel.is_cancelled()
            });
            self.survivors += u64::from(survives);
            return survives;
        }
        let trial = match self.options.early_exit {
            true => backend.trial_divide(n, bound, Target::Prime),
            false => backend.divide_by_all(n, bound),
        };
        self.work.divisions += trial.divisions;
        self.survivors += u64::from(trial.divisor.is_none());
        trial.divisor.is_none()
    }

    /// Adds a certificate, if one is wanted, to a prime that was built on `factors` of n − 1.
    pub(crate) fn certify(&self, n: BigUint, factors: &[Found]) -> Found {
        let known =
            || factors.iter().filter_map(|factor| factor.proof.as_ref()).collect::<Vec<_>>();
        let proof = self.options.certificate.then(|| prove_from_factors(&n, &known())).flatten();
        Found { n, proof }
    }

    /// base^exponent mod n, for a candidate n.
    pub(crate) fn pow_mod(&mut self, base: &BigUint, exponent: &BigUint, n: &BigUint) -> BigUint {
        self.work.exponentiations += 1;
        self.options.backend.pow_mod(base, exponent, n).unwrap_or_default()
    }
}
