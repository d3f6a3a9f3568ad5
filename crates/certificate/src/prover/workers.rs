//! The threads of one proof, and the arithmetic that they use.

use std::sync::atomic::{AtomicUsize, Ordering};

use primelab_arith::{Backend, Cancel};
use rayon::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};

use super::ProveError;

/// Below this size the pieces of work are too small to hand out.
const LEAST_SHARED_BITS: u64 = 300;

type Job<'job> = Box<dyn FnOnce() + Send + 'job>;

pub(super) struct Workers {
    pool: Option<ThreadPool>,
    /// How many background jobs are waiting or under way.
    background: AtomicUsize,
    pub(super) backend: Backend,
    pub(super) cancel: Cancel,
}

impl Workers {
    pub(super) fn new(threads: usize, bits: u64, cancel: Cancel) -> Result<Self, ProveError> {
        if !primelab_arith::threads::allows(threads) {
            return Err(ProveError::Threads(primelab_arith::threads::RULE.into()));
        }
        let threads = primelab_arith::threads::useful(threads);
        let pool = (threads > 1 && bits >= LEAST_SHARED_BITS)
            .then(|| ThreadPoolBuilder::new().num_threads(threads).build());
        Ok(Self {
            pool: pool.transpose().map_err(|error| ProveError::Threads(error.to_string()))?,
            background: AtomicUsize::new(0),
            backend: Backend::auto(),
            cancel,
        })
    }

    /// Runs `work` on one of the threads. From there, handing out each small piece is quicker.
    pub(super) fn run<T: Send>(&self, work: impl FnOnce() -> T + Send) -> T {
        match &self.pool {
            Some(pool) => pool.install(work),
            None => work(),
        }
    }

    /// Lets `work` hand over jobs that other threads take up meanwhile, and waits for them at the
    /// end. With one thread, each is done at once.
    pub(super) fn with_background<'job, T>(
        &'job self,
        work: impl FnOnce(&dyn Fn(Job<'job>)) -> T,
    ) -> T {
        let Some(pool) = &self.pool else { return work(&|job| job()) };
        pool.in_place_scope_fifo(|scope| {
            work(&|job| {
                self.background.fetch_add(1, Ordering::Relaxed);
                scope.spawn_fifo(|_| {
                    job();
                    self.background.fetch_sub(1, Ordering::Relaxed);
                });
            })
        })
    }

    /// How many threads have no background job, counting this one.
    fn free(&self) -> usize {
        let threads = self.pool.as_ref().map_or(1, ThreadPool::current_num_threads);
        threads.saturating_sub(self.background.load(Ordering::Relaxed)).max(1)
    }

    /// `work` on each item, in order. Items are handed out one at a time, so put the most expensive
    /// first.
    pub(super) fn map<T: Sync, U: Send>(
        &self,
        items: &[T],
        work: impl Fn(&T) -> U + Send + Sync,
    ) -> Vec<U> {
        let Some(pool) = self.pool.as_ref().filter(|_| items.len() > 1 && self.free() > 1) else {
            return items.iter().map(work).collect();
        };
        let mut results: Vec<(usize, U)> = pool.install(|| {
            items.iter().enumerate().par_bridge().map(|(i, item)| (i, work(item))).collect()
        });
        results.sort_by_key(|result| result.0);
        results.into_iter().map(|result| result.1).collect()
    }

    /// `work` on each vector's worth of items, with the results joined in order. Once the proof is
    /// cancelled, they are incomplete.
    pub(super) fn map_batches<T: Sync, U: Send>(
        &self,
        items: &[T],
        work: impl Fn(&[T]) -> Vec<U> + Send + Sync,
    ) -> Vec<U> {
        let batches: Vec<&[T]> = items.chunks(self.backend.lanes()).collect();
        self.map(
            &batches,
            |batch| if self.cancel.is_cancelled() { Vec::new() } else { work(batch) },
        )
        .into_iter()
        .flatten()
        .collect()
    }

    /// How many exponentiations can run at once just now.
    pub(super) fn width(&self) -> usize {
        self.backend.lanes() * self.free()
    }
}
