//! The way in to the verifier: reading a certificate, and sharing its steps out among threads.

use std::fmt;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering};

use primelab_arith::{Cancel, threads};

use crate::{Proved, VerifyError, format, prover, verifier};

/// Checks certificates, on any number of threads. The answer, and the step that it blames, are the
/// same for every number.
///
/// ```
/// let text = primelab_certificate::Prover::new().prove(&(u128::MAX >> 1).into())?.certificate();
/// let proved = primelab_certificate::Verifier::new().threads(2).verify(text)?;
/// assert_eq!(proved.number().bits(), 127);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Default)]
#[must_use]
pub struct Verifier {
    threads: usize,
    cancel: Cancel,
    progress: Option<Arc<dyn Fn(f64) + Send + Sync>>,
}

impl Verifier {
    /// A verifier on one thread.
    pub fn new() -> Self {
        Self::default()
    }

    /// How many threads may work, from 1 to 1024. A number outside that range counts as the nearer
    /// end. If the system will not start that many, fewer do.
    pub fn threads(mut self, threads: usize) -> Self {
        self.threads = threads;
        self
    }

    /// Lets another thread stop the check between two steps. It then ends in
    /// [`VerifyError::Cancelled`].
    pub fn cancel_with(mut self, cancel: &Cancel) -> Self {
        self.cancel = cancel.clone();
        self
    }

    /// Calls `report` with a rough share of the work that is done, from 0 to 1.
    pub fn on_progress(mut self, report: impl Fn(f64) + Send + Sync + 'static) -> Self {
        self.progress = Some(Arc::new(report));
        self
    }

    /// As [`verify`](crate::verify).
    ///
    /// # Errors
    ///
    /// As for that, or if it is cancelled.
    pub fn verify(&self, certificate: impl AsRef<[u8]>) -> Result<Proved, VerifyError> {
        let draft = format::parse(certificate.as_ref())?;
        if !draft.unwitnessed.is_empty() {
            verifier::precheck(&draft.certificate)?;
        }
        let certificate = prover::witnesses::complete(draft, &self.cancel);
        verifier::verify(certificate.ok_or(VerifyError::Cancelled)?, |sizes, holds| {
            self.share_out(sizes, holds);
            if self.cancel.is_cancelled() { Err(VerifyError::Cancelled) } else { Ok(()) }
        })
    }

    /// Calls `holds` on the steps with these `sizes`, in order, until one does not. A step that a
    /// thread has begun is always finished, so none before the first failure is left out.
    fn share_out(&self, sizes: &[u64], holds: &(dyn Fn(usize) -> bool + Sync)) {
        let weight = |index: usize| (sizes[index] / 16 + 1).pow(3);
        let (next, done, total) =
            (AtomicUsize::new(0), AtomicU64::new(0), (0..sizes.len()).map(weight).sum::<u64>());
        let work = || loop {
            let index = next.fetch_add(1, Ordering::Relaxed);
            if index >= sizes.len() || self.cancel.is_cancelled() || !holds(index) {
                return next.store(sizes.len(), Ordering::Relaxed);
            }
            let done = done.fetch_add(weight(index), Ordering::Relaxed) + weight(index);
            if let Some(report) = &self.progress {
                report(done as f64 / total as f64);
            }
        };
        // A step of a few hundred bits is over before a thread has started.
        let long_steps = sizes.iter().filter(|&&bits| bits > 400).count();
        let helpers =
            threads::useful(long_steps.min(self.threads).min(threads::MOST)).saturating_sub(1);
        std::thread::scope(|scope| {
            (0..helpers).for_each(|_| drop(std::thread::Builder::new().spawn_scoped(scope, work)));
            work();
        });
    }
}

impl fmt::Debug for Verifier {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Verifier").field("threads", &self.threads).finish_non_exhaustive()
    }
}
