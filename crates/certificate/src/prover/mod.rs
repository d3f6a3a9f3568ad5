//! Finding a proof for a given prime.
//!
//! The search runs down a chain of ever smaller probable primes (`descent`), each link by n − 1,
//! n + 1 or an elliptic curve (`level`). Each link's step is built, and verified (`attempt`).

mod attempt;
mod checkpoint;
mod descent;
mod ecpp;
mod level;
mod link;
mod n_minus_one;
#[cfg(test)]
mod tests;
pub(crate) mod witnesses;
mod workers;

use std::sync::Arc;
use std::{fmt, io};

use num_bigint::BigUint;
use primelab_arith::Cancel;
use primelab_primality::{Evidence, Verdict};
use rand::SeedableRng;
use rand::rngs::ChaCha20Rng;

use crate::{MAX_VERIFY_BITS, Proved};
use attempt::Attempt;
use descent::Choice;
use level::Search;
use link::{Link, Route, Routes};
use n_minus_one::fewest_factors;
pub use n_minus_one::{prove_from_factors, prove_from_factors_on, prove_on_all_factors};
use workers::Workers;

/// How far a number above [`Prover::MAX_BITS`], and the one before it, are divided.
const SMALL_FACTOR_BOUND: u32 = 1 << 20;

/// Why there is no proof.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ProveError {
    /// The number is composite.
    #[error("composite ({0})")]
    Composite(Evidence),
    /// The number is below 2.
    #[error("not prime")]
    NotPrime,
    /// The number is past [`Prover::MAX_BITS`], and is not one of the larger ones that are taken.
    #[error(
        "{0} bits is past the limit of {max} bits for a proof; test it instead",
        max = Prover::MAX_BITS
    )]
    TooManyBits(u64),
    /// The number is probably prime, but the bounded search found no proof.
    #[error(
        "the effort ran out before a proof was found, though the number is a probable prime; \
         please report it"
    )]
    EffortExhausted,
    /// The threads asked for cannot be had.
    #[error("cannot start the threads ({0}); ask for fewer")]
    Threads(String),
    /// The proof was stopped by its [`Cancel`].
    #[error("the proof was cancelled")]
    Cancelled,
    /// The checkpoint to resume from is damaged, or is not of this proof. None has been saved over
    /// it.
    #[error("{0}")]
    Checkpoint(String),
    /// A checkpoint could not be saved, so the proof was stopped.
    #[error("{0}")]
    CheckpointNotSaved(String),
}

type Save = dyn Fn(&str) -> io::Result<()> + Send + Sync;

/// Finds proofs. The same number always gets the same certificate, whatever the threads or the CPU.
///
/// ```
/// let p = (num_bigint::BigUint::from(1u32) << 255) - 19u32;
/// let proved = primelab_certificate::Prover::new().threads(2).prove(&p)?;
/// assert!(proved.certificate().contains("Type ECPP"));
/// # Ok::<(), primelab_certificate::ProveError>(())
/// ```
#[derive(Clone, Default)]
#[must_use]
pub struct Prover {
    threads: Option<usize>,
    for_primo: bool,
    for_pari: bool,
    cancel: Cancel,
    resumed: Option<Arc<str>>,
    save: Option<Arc<Save>>,
    progress: Option<Arc<dyn Fn(f64) + Send + Sync>>,
}

impl Prover {
    /// The size up to which any prime is taken. A proof of that size takes minutes.
    ///
    /// A larger n is taken, up to [`MAX_VERIFY_BITS`], if the prime factors of n − 1 below 2^20
    /// make up a third of its bits. That holds for every Proth number k·2^e + 1. Only
    /// Math::Prime::Util's format can hold such a proof.
    pub const MAX_BITS: u32 = 8192;

    /// A prover on one thread.
    pub fn new() -> Self {
        Self::default()
    }

    /// How many threads may work, from 1 to 1024.
    pub fn threads(mut self, threads: usize) -> Self {
        self.threads = Some(threads);
        self
    }

    /// Whether to use only the steps that Primo's format has, so that [`Proved::primo`] succeeds.
    pub fn for_primo(mut self, for_primo: bool) -> Self {
        self.for_primo = for_primo;
        self
    }

    /// Whether to use only elliptic curves, so that [`Proved::pari`] succeeds.
    pub fn for_pari(mut self, for_pari: bool) -> Self {
        self.for_pari = for_pari;
        self
    }

    /// Lets another thread stop the proof, which then ends in [`ProveError::Cancelled`].
    pub fn cancel_with(mut self, cancel: &Cancel) -> Self {
        self.cancel = cancel.clone();
        self
    }

    /// Calls `report` with a rough share of the work that is done, from 0 to 1.
    pub fn on_progress(mut self, report: impl Fn(f64) + Send + Sync + 'static) -> Self {
        self.progress = Some(Arc::new(report));
        self
    }

    /// Calls `save` with a checkpoint about once a second, and at the end. It gives the prime away.
    pub fn on_checkpoint(
        mut self,
        save: impl Fn(&str) -> io::Result<()> + Send + Sync + 'static,
    ) -> Self {
        self.save = Some(Arc::new(save));
        self
    }

    /// Goes on from a checkpoint, to the same certificate as a proof that was never stopped. All
    /// that it holds is checked first.
    pub fn resume(mut self, checkpoint: &str) -> Self {
        self.resumed = Some(checkpoint.into());
        self
    }

    /// Proves `n` prime. The proof has been through the verifier.
    ///
    /// # Errors
    ///
    /// If `n` is not prime or is too large, if the search runs out of discriminants or is
    /// cancelled, or if a checkpoint cannot be read or saved.
    pub fn prove(&self, n: &BigUint) -> Result<Proved, ProveError> {
        if n.bits() > u64::from(Self::MAX_BITS) {
            return self.prove_large(n);
        }
        let workers = self.workers(n)?;
        require_probable_prime(n)?;
        // A word needs no checkpoint, but a wrong one is still refused.
        if n.bits() <= 64 && self.resumed.is_none() {
            return prove_from_factors(n, &[]).ok_or(ProveError::EffortExhausted);
        }
        self.attempt(n, &workers, Vec::new())
    }

    /// A number that is too large for curves is proved in one step from n − 1, or not at all.
    fn prove_large(&self, n: &BigUint) -> Result<Proved, ProveError> {
        if n.bits() > u64::from(MAX_VERIFY_BITS) || self.routes() != Routes::All {
            return Err(ProveError::TooManyBits(n.bits()));
        }
        let workers = self.workers(n)?;
        let small_factors = |n: &BigUint| workers.backend.small_factors(n, SMALL_FACTOR_BOUND);
        let primes = small_factors(&(n - 1u32)).into_iter().map(BigUint::from).collect();
        let primes = fewest_factors(n, primes).ok_or(ProveError::TooManyBits(n.bits()))?;

        // The whole of the usual test takes ten times as long as the proof, so only its start comes
        // first. The rest is needed only for a pseudoprime, such as a Fermat number.
        if let Some(&factor) = small_factors(n).first() {
            return Err(ProveError::Composite(Evidence::Factor(factor.into())));
        }
        if !workers.backend.strong_test(n, &2u32.into()) {
            return Err(ProveError::Composite(Evidence::StrongWitness(2u32.into())));
        }
        let link = Link { n: n.clone(), q: None, route: Route::Smooth(primes) };
        let Some(step) = link.build(workers.backend) else {
            require_probable_prime(n)?;
            return Err(ProveError::EffortExhausted);
        };
        // Only the checkpoint is left to do, which a composite must not get.
        let only = Choice { link, rank: 0, step: Some(step).into() };
        self.attempt(n, &workers, vec![Arc::new(only)])
    }

    fn workers(&self, n: &BigUint) -> Result<Workers, ProveError> {
        Workers::new(self.threads.unwrap_or(1), n.bits(), self.cancel.child())
    }

    fn attempt(
        &self,
        n: &BigUint,
        workers: &Workers,
        known: Vec<Arc<Choice>>,
    ) -> Result<Proved, ProveError> {
        let search = Search::new(n.bits(), self.routes(), workers);
        workers.run(|| Attempt::new(self, n, search).run(known))
    }

    fn routes(&self) -> Routes {
        match (self.for_pari, self.for_primo) {
            (true, _) => Routes::Curves,
            (false, true) => Routes::OnePrimeEach,
            (false, false) => Routes::All,
        }
    }
}

/// Fixed bases are safe here: a composite that slipped through would find no proof.
fn require_probable_prime(n: &BigUint) -> Result<(), ProveError> {
    match primelab_primality::verdict(n, &mut ChaCha20Rng::from_seed([0; 32])) {
        Verdict::Composite(evidence) => Err(ProveError::Composite(evidence)),
        Verdict::NotPrime => Err(ProveError::NotPrime),
        _ => Ok(()),
    }
}

impl fmt::Debug for Prover {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Prover")
            .field("threads", &self.threads)
            .field("for_primo", &self.for_primo)
            .field("for_pari", &self.for_pari)
            .finish_non_exhaustive()
    }
}
