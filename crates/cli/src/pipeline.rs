//! Jobs that run on several threads, while their results are taken in order.

use std::collections::VecDeque;
use std::sync::mpsc::{self, Receiver};

use anyhow::{Context, Result, ensure};
use primelab_arith::{Cancel, threads};
use rayon::{ScopeFifo, ThreadPoolBuilder};

/// How many results may be outstanding for each thread.
pub(crate) const DEPTH: usize = 4;

pub(crate) struct Pipeline<'a, 'scope, T> {
    scope: &'a ScopeFifo<'scope>,
    /// The most results that may be outstanding, which bounds the memory.
    depth: usize,
    due: VecDeque<Receiver<T>>,
    abandoned: Cancel,
    take: &'a mut dyn FnMut(T) -> Result<()>,
}

/// Lets `feed` push jobs, and hands each result to `take`. An error from either ends it, and the
/// jobs that have not begun are dropped.
pub(crate) fn run<'scope, T: Send + 'scope>(
    threads: usize,
    mut take: impl FnMut(T) -> Result<()>,
    feed: impl FnOnce(&mut Pipeline<'_, 'scope, T>) -> Result<()>,
) -> Result<()> {
    ensure!(threads::allows(threads), threads::RULE);
    let threads = threads::useful(threads);
    let pool = ThreadPoolBuilder::new().num_threads(threads).build();
    pool.context("cannot start the threads; ask for fewer")?.in_place_scope_fifo(|scope| {
        let (due, abandoned) = (VecDeque::new(), Cancel::new());
        let mut pipeline =
            Pipeline { scope, depth: DEPTH * threads, due, abandoned, take: &mut take };
        let outcome = feed(&mut pipeline).and_then(|()| pipeline.take_down_to(0));
        pipeline.abandoned.cancel();
        outcome
    })
}

impl<'scope, T: Send + 'scope> Pipeline<'_, 'scope, T> {
    pub(crate) fn push(&mut self, job: impl FnOnce() -> T + Send + 'scope) -> Result<()> {
        let ((sender, receiver), abandoned) = (mpsc::sync_channel(1), self.abandoned.clone());
        self.scope.spawn_fifo(move |_| {
            if !abandoned.is_cancelled() {
                // The receiver is gone only if the run has ended.
                let _ = sender.send(job());
            }
        });
        self.due.push_back(receiver);
        self.take_down_to(self.depth)
    }

    /// Waits for every job so far, and then runs one that has threads of its own.
    pub(crate) fn alone(&mut self, job: impl FnOnce() -> T) -> Result<()> {
        self.take_down_to(0)?;
        (self.take)(job())
    }

    /// Takes the results that are ready, and waits for more until at most `depth` are due.
    fn take_down_to(&mut self, depth: usize) -> Result<()> {
        while let Some(next) = self.due.front() {
            let result = match self.due.len() > depth {
                true => next.recv().context("a thread has failed")?,
                false => match next.try_recv() {
                    Ok(result) => result,
                    Err(_) => break,
                },
            };
            self.due.pop_front();
            (self.take)(result)?;
        }
        Ok(())
    }
}
