//! The threads of one request.

use std::collections::VecDeque;
use std::ops::ControlFlow;
use std::sync::{OnceLock, mpsc};

use primelab_arith::{Cancel, threads};
use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::GenerateError;

#[derive(Debug)]
pub(crate) struct Threads {
    pub(crate) count: usize,
    /// Started on first use, so that a small job never pays for it.
    pool: OnceLock<Result<ThreadPool, GenerateError>>,
}

impl Threads {
    pub(crate) fn new(count: usize) -> Self {
        Self { count: threads::useful(count), pool: OnceLock::new() }
    }

    pub(crate) fn pool(&self) -> Result<&ThreadPool, GenerateError> {
        let start = || ThreadPoolBuilder::new().num_threads(self.count).build();
        let pool =
            self.pool.get_or_init(|| start().map_err(|e| GenerateError::Threads(e.to_string())));
        pool.as_ref().map_err(Clone::clone)
    }

    /// Runs `work` on each job, and hands the results to `take` in order, until it breaks. Then
    /// `abandoned` is thrown, for the work that is still under way.
    ///
    /// Search times vary widely, so the threads may run well ahead of the job that is due next.
    pub(crate) fn in_order<J: Send, T: Send, B>(
        &self,
        jobs: impl Iterator<Item = J>,
        abandoned: &Cancel,
        work: impl Fn(J) -> T + Sync,
        mut take: impl FnMut(T) -> ControlFlow<B>,
    ) -> Result<ControlFlow<B>, GenerateError> {
        let work = &work;
        Ok(self.pool()?.in_place_scope_fifo(|scope| {
            let mut jobs = jobs.map(|job| {
                let (sender, receiver) = mpsc::sync_channel(1);
                // The receiver is gone only if the caller has stopped.
                scope.spawn_fifo(move |_| drop(sender.send(work(job))));
                receiver
            });
            let mut running: VecDeque<_> = jobs.by_ref().take(16 * self.count).collect();
            while let Some(receiver) = running.pop_front() {
                running.extend(jobs.next());
                if let Ok(stop @ ControlFlow::Break(_)) = receiver.recv().map(&mut take) {
                    abandoned.cancel();
                    return stop;
                }
            }
            ControlFlow::Continue(())
        }))
    }
}
