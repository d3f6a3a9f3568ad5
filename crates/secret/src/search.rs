//! The search: the candidates of a sequence that pass trial division and the strong test to base 2.
//!
//! Each candidate is drawn afresh. A sieve along a progression would be quicker, but the pattern of
//! what it strikes out gives the winner modulo the small primes.

use std::cell::Cell;
use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use primelab_arith::constant_time::{Tests, Words};
use primelab_arith::{Backend, Cancel, threads};

use crate::error::{Result, SecretError};
use crate::public::{Public, holds};
use crate::scrub::scrubbed;

/// What a search runs on.
#[derive(Clone)]
pub(crate) struct Resources {
    pub(crate) backend: Backend,
    pub(crate) threads: usize,
    pub(crate) cancel: Cancel,
    pub(crate) report: Option<Arc<dyn Fn(u64) + Send + Sync>>,
}

/// The kind of prime, all of which is public.
#[derive(Clone, Copy)]
pub(crate) struct Wanted {
    pub(crate) bits: usize,
    /// How many leading bits are set: 1 or 2.
    pub(crate) top_bits: usize,
    pub(crate) safe: bool,
}

/// Below this size a search is over before a thread has started.
const LEAST_BITS_FOR_THREADS: usize = 200;

thread_local! {
    static CANDIDATES: Cell<u64> = const { Cell::new(0) };
}

/// How many candidates this thread's searches have needed since the last call. That is public, and
/// lets a benchmark reduce the variance of its times.
pub fn take_candidates() -> u64 {
    CANDIDATES.take()
}

/// `draw` sets its argument to the next candidate. That is 3 mod 4, or 7 mod 8 if it is to be safe.
pub(crate) struct Search<'a, D> {
    resources: &'a Resources,
    wanted: Wanted,
    state: Mutex<State<D>>,
    /// The place of the last candidate that was taken.
    reached: u64,
}

struct State<D> {
    draw: D,
    drawn: u64,
    /// Those that have passed, by their place in the sequence.
    found: BTreeMap<u64, Words>,
}

impl<'a, D: FnMut(&mut [u64]) + Send> Search<'a, D> {
    pub(crate) fn new(resources: &'a Resources, wanted: Wanted, draw: D) -> Self {
        Self {
            resources,
            wanted,
            state: Mutex::new(State { draw, drawn: 0, found: BTreeMap::new() }),
            reached: 0,
        }
    }

    /// The next candidate that passes, and that `confirm` then accepts. Every thread finishes all
    /// that it has drawn, so the order is that of the sequence, whatever the threads and the lanes.
    pub(crate) fn next(
        &mut self,
        mut confirm: impl FnMut(&Words) -> Result<bool>,
    ) -> Result<Words> {
        loop {
            let is_long =
                self.wanted.bits >= LEAST_BITS_FOR_THREADS && self.state().found.is_empty();
            std::thread::scope(|scope| {
                // If a thread cannot be had, the others do its share.
                for _ in 1..if is_long { threads::useful(self.resources.threads) } else { 1 } {
                    // The system keeps a finished thread's stack, for the next one.
                    let work = || scrubbed(|| self.work());
                    let _ = std::thread::Builder::new().spawn_scoped(scope, work);
                }
                self.work();
            });
            // A cancelled thread may have left an earlier candidate untested.
            let first =
                self.state().found.pop_first().filter(|_| !self.resources.cancel.is_cancelled());
            let (place, candidate) = first.ok_or(SecretError::Cancelled)?;
            let passed_over = place - std::mem::replace(&mut self.reached, place);
            CANDIDATES.set(CANDIDATES.get() + passed_over);
            if confirm(&candidate)? {
                return Ok(candidate);
            }
        }
    }

    fn state(&self) -> MutexGuard<'_, State<D>> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Tests batches until any thread has found something.
    fn work(&self) {
        let (Resources { backend, cancel, report, .. }, Wanted { bits, safe, .. }) =
            (self.resources, self.wanted);
        let (bound, least) = (self.trial_bound(), if safe { 2 } else { 1 });
        let mut batch: Vec<(u64, Words)> =
            (0..backend.lanes()).map(|_| (0, Words::zero(bits))).collect();
        loop {
            let mut filled = 0;
            while filled < batch.len() && !cancel.is_cancelled() {
                let (place, candidate) = &mut batch[filled];
                let mut state = self.state();
                if !state.found.is_empty() {
                    break;
                }
                (state.draw)(candidate);
                state.drawn += 1;
                *place = state.drawn;
                drop(state);
                let reveal = |hit: u64| holds(hit, Public::SmallFactor);
                let is_out = backend.secret_trial(candidate, bound, least, &reveal);
                filled += usize::from(!is_out);
            }
            if filled == 0 || cancel.is_cancelled() {
                return;
            }
            let moduli: Vec<&Words> = batch[..filled].iter().map(|entry| &entry.1).collect();
            let passed = backend.secret_tests(&Tests::new(bits, &moduli, None));
            for ((place, candidate), &passed) in batch[..filled].iter().zip(&*passed) {
                if holds(passed, Public::Verdict) && (!safe || half_passes(candidate, bits)) {
                    self.state().found.insert(*place, candidate.clone());
                }
            }
            if let Some(report) = report {
                report(filled as u64);
            }
        }
    }

    /// A prime r costs about as much as the candidate has words, and saves one test in r, or two
    /// for a safe prime. A test grows with the cube of the size, so the two meet at a multiple of
    /// its square. The time is flat for a long way on both sides.
    fn trial_bound(&self) -> u32 {
        let Wanted { bits, safe, .. } = self.wanted;
        // Four lanes of narrow products hold only one prime each from 2^16 on.
        let share = if self.resources.backend.lanes() == 4 { 32 } else { 16 };
        ((bits * bits / share) << usize::from(safe)).max(100) as u32
    }
}

/// One number alone is quicker on scalars than in a lane.
fn half_passes(p: &Words, bits: usize) -> bool {
    let passed = Backend::portable().secret_tests(&Tests::new(bits - 1, &[&p.half()], None));
    holds(passed[0], Public::Verdict)
}
