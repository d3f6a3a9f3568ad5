//! The threads of one proof, and the arithmetic that they use.

use primelab_arith::Backend;
use rayon::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};

use super::ProveError;

/// Below this size the pieces of work are too small to hand out.
const LEAST_SHARED_BITS: u64 = 300;

pub(super) struct Workers {
    pool: Option<ThreadPool>,
    pub(super) backend: Backend,
}

impl Workers {
    pub(super) fn new(threads: usize, bits: u64) -> Result<Self, ProveError> {
        if !(1..=1024).contains(&threads) {
            return Err(ProveError::Threads("the number must be from 1 to 1024".into()));
        }
        let pool = (threads > 1 && bits >= LEAST_SHARED_BITS)
            .then(|| ThreadPoolBuilder::new().num_threads(threads).build());
        Ok(Self {
            pool: pool.transpose().map_err(|error| ProveError::Threads(error.to_string()))?,
            backend: Backend::auto(),
        })
    }

    /// `work` on each item, in order. Items are handed out one at a time, so put the dearest first.
    pub(super) fn map<T: Sync, U: Send>(
        &self,
        items: &[T],
        work: impl Fn(&T) -> U + Send + Sync,
    ) -> Vec<U> {
        let Some(pool) = self.pool.as_ref().filter(|_| items.len() > 1) else {
            return items.iter().map(work).collect();
        };
        let mut results: Vec<(usize, U)> = pool.install(|| {
            items.iter().enumerate().par_bridge().map(|(i, item)| (i, work(item))).collect()
        });
        results.sort_by_key(|result| result.0);
        results.into_iter().map(|result| result.1).collect()
    }

    /// `work` on each vector's worth of items, with the results joined in order.
    pub(super) fn map_batches<T: Sync, U: Send>(
        &self,
        items: &[T],
        work: impl Fn(&[T]) -> Vec<U> + Send + Sync,
    ) -> Vec<U> {
        let batches: Vec<&[T]> = items.chunks(self.backend.lanes()).collect();
        self.map(&batches, |batch| work(batch)).into_iter().flatten().collect()
    }

    /// How many exponentiations run at once.
    pub(super) fn width(&self) -> usize {
        self.backend.lanes() * self.pool.as_ref().map_or(1, ThreadPool::current_num_threads)
    }
}
