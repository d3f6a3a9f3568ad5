//! One proof from start to end: the descent and the building of its steps, with progress and
//! checkpoints.

use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

use num_bigint::BigUint;

use super::checkpoint;
use super::descent::{self, Choice};
use super::level::Search;
use super::{ProveError, Prover};
use crate::Proved;
use crate::verifier;

/// A checkpoint is saved at most this often. Writing a large one takes some milliseconds.
const SAVE_EVERY: Duration = Duration::from_secs(1);
/// About this share of the time goes to the descent.
const DESCENT: f64 = 0.5;

pub(super) struct Attempt<'a> {
    prover: &'a Prover,
    n: &'a BigUint,
    search: Search<'a>,
    /// When the last checkpoint was saved, or why it could not be.
    saved: Mutex<Result<Option<Instant>, ProveError>>,
}

impl<'a> Attempt<'a> {
    pub(super) fn new(prover: &'a Prover, n: &'a BigUint, search: Search<'a>) -> Self {
        Self { prover, n, search, saved: Mutex::new(Ok(None)) }
    }

    /// Goes on from the prover's checkpoint, or else from the links that are `known`.
    pub(super) fn run(self, known: Vec<Arc<Choice>>) -> Result<Proved, ProveError> {
        let Search { routes, workers, .. } = self.search;
        let resumed = self
            .prover
            .resumed
            .as_ref()
            .map(|text| checkpoint::read(text, self.n, routes, workers));
        let outcome = resumed
            .unwrap_or(Ok(Vec::new()))
            .map(|chain| self.finish(if chain.is_empty() { known } else { chain }));
        self.saved.into_inner().unwrap_or_else(PoisonError::into_inner)?;
        match outcome {
            Ok(Some(proved)) => Ok(proved),
            _ if workers.cancel.is_cancelled() => Err(ProveError::Cancelled),
            Ok(None) => Err(ProveError::EffortExhausted),
            Err(cause) => Err(ProveError::Checkpoint(cause)),
        }
    }

    /// Much of the descent cannot be shared out, so the other threads build each link as it is
    /// found.
    fn finish(&self, resumed: Vec<Arc<Choice>>) -> Option<Proved> {
        let (workers, current) = (self.search.workers, &Mutex::new(resumed.clone()));
        let record = || self.record(&current.lock().unwrap_or_else(PoisonError::into_inner), false);
        let job = |choice: Arc<Choice>| {
            Box::new(move || {
                if !workers.cancel.is_cancelled() {
                    choice.step.get_or_init(|| choice.link.build(workers.backend));
                    record();
                }
            })
        };
        let chain = workers.with_background(|spawn| {
            resumed
                .iter()
                .filter(|choice| choice.built().is_none())
                .for_each(|choice| spawn(job(Arc::clone(choice))));
            descent::descend(self.n, resumed, &self.search, |chain| {
                *current.lock().unwrap_or_else(PoisonError::into_inner) = chain.to_vec();
                record();
                if let Some(choice) = chain.last() {
                    spawn(job(Arc::clone(choice)));
                }
            })
        })?;
        self.record(&chain, true);
        let steps = chain.iter().map(|choice| choice.built().cloned()).collect::<Option<_>>()?;
        verifier::link(self.n, steps).ok()
    }

    /// Reports the progress, and saves a checkpoint if one is due.
    fn record(&self, chain: &[Arc<Choice>], is_last: bool) {
        if let Some(report) = &self.prover.progress {
            // The work on a number and all below it goes as the fourth power of its size.
            let work = |n: Option<&BigUint>| {
                (n.map_or(0, BigUint::bits) as f64 / self.n.bits() as f64).powi(4)
            };
            let done = |choice: &Arc<Choice>| {
                (work(Some(&choice.link.n)) - work(choice.link.q.as_ref()))
                    * if choice.built().is_some() { 1.0 } else { DESCENT }
            };
            report(if is_last { 1.0 } else { chain.iter().map(done).sum() });
        }
        self.save(chain, is_last);
    }

    /// A failure stops the whole proof.
    fn save(&self, chain: &[Arc<Choice>], is_last: bool) {
        let Some(save) = &self.prover.save else { return };
        let mut saved = self.saved.lock().unwrap_or_else(PoisonError::into_inner);
        if saved
            .as_ref()
            .is_ok_and(|time| is_last || time.is_none_or(|time| time.elapsed() >= SAVE_EVERY))
        {
            let written = save(&checkpoint::write(self.n, self.search.routes, chain));
            *saved = written
                .map(|()| Some(Instant::now()))
                .map_err(|error| ProveError::CheckpointNotSaved(error.to_string()));
        }
        if saved.is_err() {
            self.search.workers.cancel.cancel();
        }
    }
}
