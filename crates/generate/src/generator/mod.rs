//! Running a checked request.

mod many;

use std::mem;
use std::ops::RangeInclusive;

use num_bigint::BigUint;
use primelab_certificate::Proved;
use rayon::ThreadPool;

use crate::candidates::Candidates;
use crate::interval::Interval;
use crate::recipe::{DefaultBound, Routine};
use crate::search::{Found, Options, Search};
use crate::threads::Threads;
use crate::tuned::bounds;
use crate::{FipsTrace, GenerateError, Level, Method, Seed, Work};

/// Below this size a search is over before a second thread could help with it.
const LEAST_SHARED_BITS: u32 = 512;

/// A prime, and what came with it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Generated {
    /// The prime.
    pub prime: BigUint,
    /// Its proof, if one was asked for or the method is [`Method::Proven`].
    pub proof: Option<Proved>,
    /// The seeds and the counter of [`Method::ShaweTaylor`].
    pub fips: Option<FipsTrace>,
    /// The work that finding it took.
    pub work: Work,
    /// Each prime that was found on the way, ending with this one, if the request asked for a
    /// [`trace`](crate::GeneratorBuilder::trace). It includes those that led nowhere.
    pub levels: Vec<Level>,
}

/// A checked request for primes, ready to run any number of times.
#[derive(Debug)]
pub struct Generator {
    method: Method,
    interval: Interval,
    candidates: Candidates,
    pub(crate) options: Options,
    threads: Threads,
}

impl Generator {
    pub(crate) fn new(
        method: Method,
        interval: Interval,
        candidates: Candidates,
        options: Options,
        threads: usize,
    ) -> Self {
        Self { method, interval, candidates, options, threads: Threads::new(threads) }
    }

    /// Prime number `index` of the sequence that `seed` defines. The primes of a sequence are
    /// independent, so one may come twice.
    ///
    /// # Errors
    ///
    /// If the threads cannot be started, or the search is cancelled.
    pub fn generate(&self, seed: &Seed, index: u64) -> Result<Generated, GenerateError> {
        self.search_one(&self.options, seed, index, self.shared_pool()?)
    }

    /// The trial bound that a tuned method uses at the full size: the one asked for, or else the
    /// one that was measured to be best. `None` for the other methods.
    pub fn trial_bound(&self) -> Option<u32> {
        self.method.is_tuned().then(|| self.bound_at_full_size())
    }

    /// The trial bound of any method at the full size, or 0 if it has none to choose.
    #[doc(hidden)]
    pub fn bound_at_full_size(&self) -> u32 {
        let (options, bits) = (&self.options, self.interval.bits());
        match self.method.default_bound() {
            DefaultBound::None => 0,
            DefaultBound::Fixed(own) => options.trial_bound.unwrap_or(own),
            DefaultBound::Square => options.square_bound(bits),
            DefaultBound::Tuned => {
                bounds::trial_bound(options, self.method.recipe(), bits, options.target)
            }
        }
    }

    /// About how many candidates a tuned method tests for each prime. That is the unit of
    /// [`on_progress`](crate::GeneratorBuilder::on_progress). It is an average: one search in
    /// twenty needs three times as many.
    pub fn expected_tests(&self) -> Option<f64> {
        Some(bounds::expected_tests(self.interval.bits(), self.trial_bound()?, self.options.target))
    }

    /// The threads that share a single search, if they can help with it.
    pub(crate) fn shared_pool(&self) -> Result<Option<&ThreadPool>, GenerateError> {
        let helps = self.threads.count > 1 && self.interval.bits() >= LEAST_SHARED_BITS;
        helps.then(|| self.threads.pool()).transpose()
    }

    pub(crate) fn search_one(
        &self,
        options: &Options,
        seed: &Seed,
        index: u64,
        pool: Option<&ThreadPool>,
    ) -> Result<Generated, GenerateError> {
        let mut found = self.search(options, seed, index..=index, pool);
        found.pop().unwrap_or(Err(GenerateError::NoPrime("prime")))
    }

    /// The primes with these `indices`.
    fn search(
        &self,
        options: &Options,
        seed: &Seed,
        indices: RangeInclusive<u64>,
        pool: Option<&ThreadPool>,
    ) -> Vec<Result<Generated, GenerateError>> {
        let begin = |index: u64| Search::new(options, seed, index).sharing(pool);
        let searches: &mut [Search] = &mut indices.map(begin).collect::<Vec<_>>();
        let (candidates, interval) = (&self.candidates, &self.interval);
        let found: Vec<Option<Found>> = match self.method.recipe().routine {
            Routine::Tuned(generate) => generate(searches, candidates, interval),
            Routine::Textbook(generate) => {
                searches.iter_mut().map(|search| generate(search, candidates, interval)).collect()
            }
        };
        searches.iter_mut().zip(found).map(|(search, found)| finish(search, found)).collect()
    }
}

pub(crate) fn finish(
    search: &mut Search,
    found: Option<Found>,
) -> Result<Generated, GenerateError> {
    let options = search.options;
    // Threads that were stopped may have passed over an earlier prime than the one that they found.
    if options.is_cancelled() {
        return Err(GenerateError::Cancelled);
    }
    let failure = match options.fips_seed {
        Some(_) => GenerateError::FipsSeedFailed,
        None => GenerateError::NoPrime("prime"),
    };
    let Found { n: prime, proof } = found.ok_or(failure)?;
    if options.certificate && proof.is_none() {
        return Err(GenerateError::NoCertificate);
    }
    let levels = mem::take(&mut search.levels);
    Ok(Generated { prime, proof, fips: search.fips.take(), work: search.work, levels })
}
