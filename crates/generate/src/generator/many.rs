//! Many primes of one sequence, in order.

use std::ops::{ControlFlow, Range, RangeInclusive};

use primelab_arith::Cancel;
use rayon::ThreadPool;

use super::{Generated, Generator};
use crate::search::Options;
use crate::{GenerateError, Seed};

type Results<T> = Vec<Result<T, GenerateError>>;

impl Generator {
    /// The primes of the sequence one after another, each searched for when it is asked for.
    pub fn primes<'a>(
        &'a self,
        seed: &Seed,
    ) -> impl Iterator<Item = Result<Generated, GenerateError>> + use<'a> {
        let seed = seed.clone();
        (0..).map(move |index| self.generate(&seed, index))
    }

    /// Hands the first `count` primes of the sequence to `take`, in order and in constant memory,
    /// until it breaks. This is the quickest way to many primes.
    ///
    /// # Errors
    ///
    /// As for [`generate`](Self::generate).
    pub fn for_each<B>(
        &self,
        seed: &Seed,
        count: u64,
        take: impl FnMut(Generated) -> ControlFlow<B>,
    ) -> Result<ControlFlow<B>, GenerateError> {
        self.for_each_in(seed, 0..count, take)
    }

    /// The same for the primes with these indices. Those before them cost nothing, so a long job
    /// can be continued, or shared out.
    ///
    /// # Errors
    ///
    /// As for [`generate`](Self::generate).
    pub fn for_each_in<B>(
        &self,
        seed: &Seed,
        indices: Range<u64>,
        take: impl FnMut(Generated) -> ControlFlow<B>,
    ) -> Result<ControlFlow<B>, GenerateError> {
        let search = |options: &Options, run, pool: Option<&ThreadPool>| {
            self.search(options, seed, run, pool)
        };
        self.in_order(indices, self.together(), search, take)
    }

    /// Shares `indices` out among the threads. `search` gets runs of at most `together` of them.
    pub(crate) fn in_order<T: Send, B>(
        &self,
        indices: Range<u64>,
        together: u64,
        search: impl Fn(&Options, RangeInclusive<u64>, Option<&ThreadPool>) -> Results<T> + Sync,
        mut take: impl FnMut(T) -> ControlFlow<B>,
    ) -> Result<ControlFlow<B>, GenerateError> {
        let take_all = |results: Results<T>| {
            results.into_iter().try_for_each(|found| match found {
                Ok(found) => take(found).map_break(Ok),
                Err(error) => ControlFlow::Break(Err(error)),
            })
        };
        // A job is enough primes to outweigh the cost of passing it between threads.
        let (count, threads) =
            (indices.end.saturating_sub(indices.start), self.threads.count as u64);
        let job = u64::from((1 << 20) / self.interval.bits().max(32).pow(2)).max(1);
        let flow = if threads > 1 && count >= 2 * job * threads {
            let abandoned = self.options.cancel.as_ref().map_or_else(Cancel::new, Cancel::child);
            let options = &Options { cancel: Some(abandoned.clone()), ..self.options.clone() };
            let work = |job: RangeInclusive<u64>| {
                let shares = runs(*job.start()..job.end() + 1, together);
                shares.flat_map(|indices| search(options, indices, None)).collect()
            };
            let jobs = runs(indices, job.max(together.min(count / (4 * threads))));
            self.threads.in_order(jobs, &abandoned, work, take_all)?
        } else {
            let pool = self.shared_pool()?;
            let shares = runs(indices, if pool.is_some() { 1 } else { together });
            shares.map(|indices| search(&self.options, indices, pool)).try_for_each(take_all)
        };
        // A stop that the caller asked for is told from one that an error caused.
        flow.break_value()
            .map_or(Ok(ControlFlow::Continue(())), |stop| stop.map(ControlFlow::Break))
    }

    /// How many searches a thread runs at once, so that they fill each other's spare lanes. None
    /// ends before the last does, so a long search, which has few lanes to spare, runs alone.
    fn together(&self) -> u64 {
        let is_long =
            self.options.is_safe() || self.options.certificate && !self.method.recipe().proves;
        if is_long || !self.method.is_tuned() {
            return 1;
        }
        u64::from((1 << 24) / self.interval.bits().pow(2)).clamp(1, 16)
    }
}

/// `indices` in consecutive runs of `len`. The last may be shorter.
fn runs(indices: Range<u64>, len: u64) -> impl Iterator<Item = RangeInclusive<u64>> {
    let end = indices.end;
    indices.step_by(len as usize).map(move |first| first..=first.saturating_add(len).min(end) - 1)
}
