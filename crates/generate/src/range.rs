//! The primes of a range, in order.
//!
//! The range is sieved a window at a time, and the survivors are tested in batches. Both start
//! small and grow, so that the first prime comes as soon as it can, and a long list is sieved
//! deeply.

use std::collections::VecDeque;

use num_bigint::BigUint;
use num_traits::{One, ToPrimitive, Zero};
use primelab_arith::{Cancel, MAX_TRIAL_BOUND, Target, threads};
use primelab_primality::random_base;
use rand::rngs::ChaCha20Rng;
use rand::{Rng, SeedableRng};
use rayon::prelude::*;

use crate::candidates::Candidates;
use crate::class::Class;
use crate::interval::Interval;
use crate::search::{Options, Progress};
use crate::threads::Threads;
use crate::tuned::window::Sieve;
use crate::tuned::{bounds, incremental, screen};
use crate::{GenerateError, MAX_BITS, Method};

/// As many random bases as the default test has.
const ROUNDS: usize = 8;
/// A window grows no further than this, whose bits fit the second-level cache.
const LONG_WINDOW: u32 = 1 << 20;

/// A request for the primes of a range, in order. Start one with [`Primes::between`],
/// [`Primes::above`] or [`Primes::below`].
#[derive(Clone, Debug)]
#[must_use]
pub struct PrimesBuilder {
    min: BigUint,
    /// `None` for no end.
    max: Option<BigUint>,
    downward: bool,
    /// As given: the modulus may be zero.
    class: Option<(BigUint, BigUint)>,
    threads: usize,
    options: Options,
}

/// An iterator over the primes of a range, in constant memory.
///
/// Someone may have chosen the range to hold a pseudoprime, so above 2^64 each prime has passed
/// eight random bases as well as the Baillie-PSW test. Below, it is certain.
///
/// ```
/// # use rand::SeedableRng;
/// # let mut rng = rand::rngs::ChaCha20Rng::seed_from_u64(1);
/// let safe = primelab_generate::Primes::below(60u32.into()).safe(true).build(&mut rng)?;
/// assert!(safe.eq([59u32, 47, 23, 11, 7, 5].map(Into::into)));
/// # Ok::<(), primelab_generate::GenerateError>(())
/// ```
#[derive(Debug)]
pub struct Primes {
    options: Options,
    threads: Threads,
    candidates: Option<Candidates>,
    downward: bool,
    /// How many of the candidates have been sieved.
    sieved: BigUint,
    /// How many times the window, and the batch, has grown.
    growth: [u32; 2],
    /// Windows whose survivors are still to be tested: the first term, and their offsets from it.
    windows: VecDeque<(BigUint, VecDeque<u32>)>,
    found: VecDeque<BigUint>,
    bases: ChaCha20Rng,
}

impl Primes {
    /// Asks for the primes from `min` to `max` inclusive, upward.
    pub fn between(min: BigUint, max: BigUint) -> PrimesBuilder {
        PrimesBuilder {
            min,
            max: Some(max),
            downward: false,
            class: None,
            threads: 1,
            options: Options::default(),
        }
    }

    /// Asks for the primes above `n`, upward.
    pub fn above(n: BigUint) -> PrimesBuilder {
        PrimesBuilder { max: None, ..Self::between(n + 1u32, BigUint::ZERO) }
    }

    /// Asks for the primes below `n`, downward.
    pub fn below(n: BigUint) -> PrimesBuilder {
        let max = if n.is_zero() { n } else { n - 1u32 };
        PrimesBuilder { downward: true, ..Self::between(BigUint::ZERO, max) }
    }

    /// Whether the next prime is already known, so that asking for it takes no time.
    pub fn is_ready(&self) -> bool {
        !self.found.is_empty()
    }

    /// `work` on each item, on the threads if there are several of both.
    fn share_out<T: Sync, U: Send>(
        &self,
        items: &[T],
        work: impl Fn(&T) -> U + Send + Sync,
    ) -> Vec<U> {
        match (self.threads.count > 1 && items.len() > 1).then(|| self.threads.pool()) {
            Some(Ok(pool)) => pool.install(|| items.par_iter().map(work).collect()),
            // Threads that will not start only make it slower.
            _ => items.iter().map(work).collect(),
        }
    }

    /// Takes the next window's terms: its first, its length and its sieve's bound.
    fn next_window(&mut self) -> Option<(BigUint, u32, u32)> {
        let (candidates, target) = (self.candidates.as_ref()?, self.options.target);
        let left = Some(&candidates.last + 1u32 - &self.sieved).filter(|left| !left.is_zero())?;
        let nearest = if self.downward { &left - 1u32 } else { self.sieved.clone() };
        let bits = candidates.term(nearest.clone()).bits().max(16) as u32;
        let bound = bounds::trial_bound(&self.options, &incremental::RECIPE, bits, target);
        let usual = Sieve { options: &self.options, bits, bound, target }.window(&candidates.step);
        let grown = (u64::from(usual) << (2 * self.growth[0])).min(usual.max(LONG_WINDOW).into());
        self.growth[0] = (self.growth[0] + 1).min(16);

        // The exception is not part of the progression, so it has a window to itself.
        let room = match candidates.exception {
            Some(_) if nearest.is_zero() => BigUint::one(),
            Some(_) if self.downward => left - 1u32,
            _ => left,
        };
        let len = room.to_u64().map_or(grown, |room| room.min(grown)) as u32;
        self.sieved += len;
        let first = candidates.term(if self.downward { nearest + 1u32 - len } else { nearest });
        // A window that holds more primes repays a deeper sieve, but none past its square root.
        let deeper = u64::from(bound) * u64::from(len) / u64::from(usual);
        let root =
            first.to_u64().map_or(u64::MAX, |first| first.isqrt() + u64::from(len).isqrt() * 2);
        Some((first, len, deeper.min(root).min(bound.max(MAX_TRIAL_BOUND).into()) as u32))
    }

    /// Sieves one more window, or one for each thread once they have stopped growing. `None` at the
    /// end of the range.
    fn sieve_more(&mut self) -> Option<()> {
        let count = if self.growth[0] >= 6 { self.threads.count } else { 1 };
        let windows: Vec<_> = (0..count).map_while(|_| self.next_window()).collect();
        let (options, step) = (&self.options, &self.candidates.as_ref()?.step);
        let sieved = self.share_out(&windows, |(first, len, bound)| {
            let sieve =
                Sieve { options, bits: first.bits() as u32, bound: *bound, target: options.target };
            let (mut offsets, _) = sieve.offsets(first, step, *len)?;
            if self.downward {
                offsets.reverse();
            }
            Some((first.clone(), offsets.into()))
        });
        self.windows = sieved.into_iter().collect::<Option<_>>()?;
        (!self.windows.is_empty()).then_some(())
    }

    /// Tests the next survivors of the first window.
    fn test_more(&mut self) -> Option<()> {
        let (first, mut offsets) = self.windows.pop_front()?;
        // A thread's share grows until it takes some milliseconds.
        let (bits, lanes) = (first.bits().max(64), self.options.backend.lanes());
        let share = lanes * ((1 << 29) / bits.pow(3)).clamp(1, 1 << (self.growth[1] / 2)) as usize;
        let shares = if bits >= 512 || self.growth[1] >= 8 { self.threads.count } else { 1 };
        self.growth[1] = (self.growth[1] + 1).min(20);
        let taken: Vec<u32> = offsets.drain(..offsets.len().min(share * shares)).collect();
        let jobs: Vec<(&[u32], [u8; 32])> =
            taken.chunks(share).map(|offsets| (offsets, key(&mut self.bases))).collect();

        let (options, step) = (&self.options, &self.candidates.as_ref()?.step);
        let primes = self.share_out(&jobs, |(offsets, key)| {
            let numbers = offsets.iter().map(|&offset| step * offset + &first).collect();
            keep_primes(options, numbers, &mut ChaCha20Rng::from_seed(*key))
        });
        self.found.extend(primes.into_iter().flatten());
        if !offsets.is_empty() {
            self.windows.push_front((first, offsets));
        }
        Some(())
    }
}

fn key<R: Rng + ?Sized>(rng: &mut R) -> [u8; 32] {
    let mut key = [0; 32];
    rng.fill_bytes(&mut key);
    key
}

/// Those of `numbers` that are primes of the wanted kind. Even where the sieve has reached the
/// square root they are tested, since no prime may rest on its vector code alone.
fn keep_primes(
    options: &Options,
    mut numbers: Vec<BigUint>,
    rng: &mut ChaCha20Rng,
) -> Vec<BigUint> {
    if numbers.iter().all(|n| n.bits() <= 64) {
        options.progress.tested(numbers.len());
        numbers.retain(|n| screen::word_verdict(n, options.target) == Some(true));
        return numbers;
    }
    let mut passes_random_bases = |n: &BigUint| {
        let bases: [BigUint; ROUNDS] = std::array::from_fn(|_| random_base(n, rng));
        options.backend.strong_bases(n, &bases).into_iter().all(|passed| passed)
    };
    // A range promises every prime, so it does without the transforms of a search.
    let mut passed = options.backend.strong_base2(&numbers).into_iter();
    options.progress.tested(numbers.len());
    numbers.retain(|n| {
        passed.next() == Some(true)
            && screen::completes_baillie_psw(options, n)
            && passes_random_bases(n)
            && (!options.is_safe() || passes_random_bases(&(n >> 1)))
    });
    numbers
}

impl Iterator for Primes {
    type Item = BigUint;

    fn next(&mut self) -> Option<BigUint> {
        while self.found.is_empty() && !self.options.is_cancelled() {
            if self.windows.is_empty() {
                self.sieve_more()?;
            }
            self.test_more()?;
        }
        self.found.pop_front()
    }
}

impl PrimesBuilder {
    /// Whether (p − 1)/2 must be prime too.
    pub fn safe(mut self, safe: bool) -> Self {
        self.options.target = if safe { Target::SafePrime } else { Target::Prime };
        self
    }

    /// Takes only the primes that are `residue` modulo `modulus`.
    pub fn residue(mut self, residue: BigUint, modulus: BigUint) -> Self {
        self.class = Some((residue, modulus));
        self
    }

    /// How many threads may work, from 1 (the default) to 1024.
    pub fn threads(mut self, threads: usize) -> Self {
        self.threads = threads;
        self
    }

    /// Lets another thread stop the search. The iterator then ends early, with no prime left out
    /// before its last.
    pub fn cancel_with(mut self, cancel: &Cancel) -> Self {
        self.options.cancel = Some(cancel.clone());
        self
    }

    /// Calls `report` with the number of candidates tested since the last call.
    pub fn on_progress(mut self, report: impl Fn(u64) + Send + Sync + 'static) -> Self {
        self.options.progress = Progress::new(report);
        self
    }

    /// Checks the request. `rng` seeds the random bases.
    ///
    /// # Errors
    ///
    /// If the range is reversed, or a given end of it has more than [`MAX_BITS`] bits. Or
    /// if the members of the class share a factor, so that it has no prime in the range.
    pub fn build<R: Rng + ?Sized>(self, rng: &mut R) -> Result<Primes, GenerateError> {
        let Self { min, max, downward, class, threads, options } = self;
        let modulus = class.as_ref().map_or(BigUint::one(), |class| class.1.clone());
        if modulus.is_zero() {
            return Err(GenerateError::InvalidOption("the modulus must not be 0"));
        }
        let bits = max.as_ref().map_or_else(|| (&min - 1u32).bits(), BigUint::bits);
        // With no end, the first step may take it as far as the modulus.
        let bits = if max.is_some() { bits } else { bits.max(modulus.bits()) };
        if bits > u64::from(MAX_BITS) {
            return Err(GenerateError::TooManyBits {
                bits,
                limit: MAX_BITS,
                method: Method::Incremental,
            });
        }
        if !threads::allows(threads) {
            return Err(GenerateError::InvalidOption(threads::RULE));
        }
        // Nobody will count through 2^128 times as far as the start.
        let max = max.unwrap_or_else(|| (&min + &modulus) << 128u32);
        if min > max {
            return Err(GenerateError::ReversedRange);
        }
        let (class, target) =
            (class.map(|(residue, modulus)| Class::new(residue, modulus)), options.target);
        let mut primes = Primes {
            candidates: Candidates::covering(&Interval { min, max }, target, class.as_ref()),
            options,
            threads: Threads::new(threads),
            downward,
            sieved: BigUint::ZERO,
            growth: [0; 2],
            windows: VecDeque::new(),
            found: VecDeque::new(),
            bases: ChaCha20Rng::from_seed(key(rng)),
        };
        // Such a class has two candidates at most, so looking for its first prime is quick.
        if Class::usual(target)
            .0
            .within(class.as_ref())
            .is_none_or(|both| both.only_hope(target).is_some())
        {
            let kind = if primes.options.is_safe() { "safe prime" } else { "prime" };
            let first = primes.next().ok_or(GenerateError::NoPrimeInClass(kind))?;
            primes.found.push_front(first);
        }
        Ok(primes)
    }
}
