//! Running a job without the GIL, in a way that Ctrl-C can stop.
//!
//! A job that is interrupted is told to stop, and its thread winds down after the call has
//! returned. A process may fork at any moment: no random state outlives a call, and no table has a
//! lock.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use primelab::Cancel;
use primelab::generate::Seed;
use pyo3::prelude::*;
use rand::SeedableRng;
use rand::rngs::{ChaCha20Rng, SysRng};

use crate::errors::Error;
use crate::numbers;

const BETWEEN_LOOKS: Duration = Duration::from_millis(50);

/// A generator that the operating system has just seeded.
pub(crate) fn fresh_rng() -> PyResult<ChaCha20Rng> {
    ChaCha20Rng::try_from_rng(&mut SysRng)
        .map_err(|error| Error::new_err(format!("the system gave no randomness: {error}")))
}

pub(crate) fn seed(given: &Bound<PyAny>) -> PyResult<Seed> {
    match numbers::optional::<u64>("seed", given)? {
        Some(number) => Ok(number.into()),
        None => Ok(Seed::from_rng(&mut fresh_rng()?)),
    }
}

/// A brief job, which takes a fraction of a second at worst, runs on this thread. Any other gets
/// its own, while this one looks for signals.
pub(crate) fn run<T: Send + 'static>(
    py: Python,
    is_brief: bool,
    job: impl FnOnce(&Cancel) -> T + Send + 'static,
) -> PyResult<T> {
    let cancel = Cancel::new();
    if is_brief {
        return Ok(py.detach(|| job(&cancel)));
    }
    let ((sender, receiver), switch) = (mpsc::sync_channel(1), cancel.clone());
    thread::Builder::new()
        .spawn(move || drop(sender.send(job(&switch))))
        .map_err(|error| Error::new_err(format!("cannot start a thread: {error}")))?;
    py.detach(move || {
        loop {
            match receiver.recv_timeout(BETWEEN_LOOKS) {
                Ok(result) => return Ok(result),
                Err(RecvTimeoutError::Timeout) => {
                    // A daemon thread may get here while the interpreter shuts down.
                    let gone = || Err(Error::new_err("the interpreter is shutting down"));
                    let signals = Python::try_attach(|py| py.check_signals());
                    signals.unwrap_or_else(gone).inspect_err(|_| cancel.cancel())?;
                }
                Err(RecvTimeoutError::Disconnected) => {
                    return Err(Error::new_err("the job broke down; please report it"));
                }
            }
        }
    })
}
