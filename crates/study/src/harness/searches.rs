//! Timing generators against each other.
//!
//! The contenders of a race take turns, in rotating order, so that they meet the machine in much
//! the same state. They share their seed: two searches that draw alike meet the same candidates.

use std::ops::Range;
use std::rc::Rc;

use num_bigint::BigUint;
use primelab_arith::Backend;
use primelab_generate::{Draws, Generator, GeneratorBuilder, Method, Seed, Work};
use primelab_primality::is_baillie_psw_probable_prime;

use super::task::{Measured, Pilot, Task};
use crate::data::block::{BLOCKS, block_of};
use crate::data::table::group;
use crate::data::timing::{Level, Levels, NO_EXIT, Timing};
use crate::error::{Result, StudyError};

/// The study's number of Miller-Rabin rounds.
pub(crate) const STUDY_ROUNDS: u32 = 5;
/// Up to this size a search is too short to time alone, so a row holds several primes.
pub(crate) const BATCHED_BITS: u32 = 64;

/// Gives a search's cutoff from the pilot's rows and the size. `None` leaves the method's own.
type Chooser = dyn Fn(&Pilot, u32) -> Option<u32>;

/// A generator with its settings, on one backend.
#[derive(Clone)]
pub(crate) struct Contender {
    method: Method,
    backend: Backend,
    variant: String,
    adjust: Rc<dyn Fn(GeneratorBuilder) -> GeneratorBuilder>,
    cutoff: Rc<Chooser>,
}

impl Contender {
    /// The method with the study's settings.
    pub(crate) fn new(method: Method, backend: Backend) -> Self {
        Self {
            method,
            backend,
            variant: "plain".into(),
            adjust: Rc::new(|request| request),
            cutoff: Rc::new(|_, _| None),
        }
    }

    /// The same under another variant's name, with the cutoff that `choose` gives.
    pub(crate) fn cutoff(
        self,
        variant: &str,
        choose: impl Fn(&Pilot, u32) -> Option<u32> + 'static,
    ) -> Self {
        Self { variant: variant.into(), cutoff: Rc::new(choose), ..self }
    }

    pub(crate) fn variant(
        self,
        name: impl Into<String>,
        adjust: impl Fn(GeneratorBuilder) -> GeneratorBuilder + 'static,
    ) -> Self {
        Self { variant: name.into(), adjust: Rc::new(adjust), ..self }
    }

    /// The same, with trial division that goes on after the first divisor.
    pub(crate) fn without_exit(self) -> Self {
        let (name, adjust) = (without_exit(&self.variant), Rc::clone(&self.adjust));
        self.variant(name, move |request| adjust(request).early_exit(false))
    }

    /// A guess at the time for one prime.
    fn seconds(&self, bits: u32) -> f64 {
        let at_1024 = match self.method {
            Method::TrialDivision => return 1e-6 + 1e-9 * (f64::from(bits) / 2.0).exp2(),
            Method::MillerRabin => 0.13,
            Method::Uniform if self.variant == "certified" => 0.4,
            _ if self.variant.ends_with(NO_EXIT) => 0.07,
            Method::Uniform | Method::Incremental | Method::Proven => {
                0.016 / self.backend.lanes() as f64
            }
            _ => 0.025,
        };
        let slowness = if self.backend.name() == "num-bigint" { 3.0 } else { 1.0 };
        slowness * (1e-7 * f64::from(bits) + at_1024 * (f64::from(bits) / 1024.0).powf(3.4))
    }

    pub(crate) fn request(&self, bits: u32, pilot: &Pilot) -> GeneratorBuilder {
        let mut request = Generator::bits(bits).method(self.method).backend(self.backend);
        if self.method.has_rounds() {
            request = request.rounds(STUDY_ROUNDS);
        }
        if let Some(cutoff) = (self.cutoff)(pilot, bits) {
            request = request.scaled_trial_bound(cutoff);
        }
        (self.adjust)(request)
    }

    /// One row, for the primes with these `indices`.
    fn time(
        &self,
        seed: u64,
        bits: u32,
        sample: u32,
        indices: Range<u32>,
        pilot: &Pilot,
    ) -> Result<Timing> {
        let primes = indices.len() as u32;
        // The levels serve only as control variates.
        let is_adjusted =
            primes == 1 && bits > BATCHED_BITS && self.method.draws() != Draws::Unknown;
        let generator = self.request(bits, pilot).trace(is_adjusted).build()?;
        let index = |index: u32| u64::from(bits) << 32 | u64::from(index);
        let indices = index(indices.start)..index(indices.end);
        let (found, nanoseconds) =
            primelab_stopwatch::searches(&generator, &Seed::from(seed), indices)?;

        let mut work = Work::default();
        found.iter().for_each(|result| work += result.work);
        let composites = check(self.method, bits, found.iter().map(|result| &result.prime))?;
        Ok(Timing {
            method: self.method.to_string(),
            variant: self.variant.clone(),
            backend: self.backend.to_string(),
            bits,
            sample,
            primes,
            nanoseconds,
            candidates: work.candidates,
            divisions: work.divisions,
            exponentiations: work.exponentiations,
            composites,
            levels: Levels(found.iter().flat_map(|one| &one.levels).map(Level::from).collect()),
            block: Some(block_of(bits, sample)),
            cutoff: generator.bound_at_full_size(),
        })
    }
}

/// The name of a variant whose trial division goes on after the first divisor.
pub(crate) fn without_exit(variant: &str) -> String {
    if variant == "plain" { NO_EXIT.into() } else { format!("{variant}-{NO_EXIT}") }
}

/// How many of a method's `results` are composite. That is an error unless the method may err.
pub(crate) fn check<'a>(
    method: Method,
    bits: u32,
    results: impl IntoIterator<Item = &'a BigUint>,
) -> Result<u32> {
    let mut composites = 0;
    for result in results {
        let prime = is_baillie_psw_probable_prime(result);
        composites += u32::from(!prime);
        if result.bits() != u64::from(bits) || !(prime || method.has_rounds()) {
            let claim = format!("{method} gave {result} as a prime of {bits} bits");
            return Err(StudyError::WrongResult(claim));
        }
    }
    Ok(composites)
}

/// The tasks that time `primes` primes of one size for every contender, `batch` primes to a row.
pub(crate) fn race(
    contenders: &[Contender],
    seed: u64,
    bits: u32,
    primes: u32,
    batch: u32,
) -> Vec<Task> {
    race_on(contenders, seed, bits, 0..primes, batch)
}

/// The same for the primes with these `indices`. Its samples are numbered from the first of them.
pub(crate) fn race_on(
    contenders: &[Contender],
    seed: u64,
    bits: u32,
    indices: Range<u32>,
    batch: u32,
) -> Vec<Task> {
    let contenders: Rc<[Contender]> = contenders.into();
    let seconds: f64 = contenders.iter().map(|contender| contender.seconds(bits)).sum();
    let task = |(first, sample): (u32, u32)| {
        let contenders = Rc::clone(&contenders);
        let own = first..indices.end.min(first + batch);
        Task::informed(seconds * own.len() as f64, move |pilot| {
            // The lead changes from one sample of a block to the next, too.
            let lead = (sample + sample / BLOCKS + bits) as usize % contenders.len();
            let turns = contenders.iter().cycle().skip(lead).take(contenders.len());
            let mut rows = turns
                .map(|contender| contender.time(seed, bits, sample, own.clone(), pilot))
                .collect::<Result<Vec<_>>>()?;
            rows.rotate_right(lead);
            Ok(Measured::rows(&rows))
        })
        .in_block(block_of(bits, sample))
    };
    indices.clone().step_by(batch as usize).zip(indices.start..).map(task).collect()
}

/// A race of single primes in which each contender has its own number of them. A sample has the
/// contenders that have not yet had their fill.
pub(crate) fn uneven_race(contenders: &[(Contender, u32)], seed: u64, bits: u32) -> Vec<Task> {
    let mut tasks = Vec::new();
    for &primes in group(contenders, |contender| &contender.1).into_keys() {
        let running = contenders.iter().filter(|contender| contender.1 >= primes);
        let running: Vec<Contender> = running.map(|contender| contender.0.clone()).collect();
        tasks.extend(race(&running, seed, bits, primes, 1).into_iter().skip(tasks.len()));
    }
    tasks
}
