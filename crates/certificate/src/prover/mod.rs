//! Finding a proof for a given prime.

mod n_minus_one;

use num_bigint::BigUint;
use primelab_arith::small_factors;
use primelab_primality::{Evidence, Verdict, is_baillie_psw_probable_prime};
use rand::SeedableRng;
use rand::rngs::ChaCha20Rng;

use crate::{Proved, verifier};
pub use n_minus_one::prove_from_factors;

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
    /// The number is past [`Prover::MAX_BITS`].
    #[error("{0} bits is past the limit of {max} bits for a proof; test it instead", max = Prover::MAX_BITS)]
    TooManyBits(u64),
    /// The number is probably prime, but the bounded search found no proof.
    #[error("the effort ran out before a proof was found, though the number is a probable prime")]
    EffortExhausted,
}

/// Finds proofs.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Prover;

impl Prover {
    /// The size of the largest number that is taken.
    pub const MAX_BITS: u32 = 4096;

    /// Proves `n` prime.
    ///
    /// # Errors
    ///
    /// If it is not prime, is too large, or no proof is found.
    pub fn prove(&self, n: &BigUint) -> Result<Proved, ProveError> {
        if n.bits() > u64::from(Self::MAX_BITS) {
            return Err(ProveError::TooManyBits(n.bits()));
        }
        match primelab_primality::verdict(n, &mut ChaCha20Rng::from_seed([0; 32])) {
            Verdict::Composite(evidence) => Err(ProveError::Composite(evidence)),
            Verdict::NotPrime => Err(ProveError::NotPrime),
            _ => descend(n).ok_or(ProveError::EffortExhausted),
        }
    }
}

fn descend(n: &BigUint) -> Option<Proved> {
    let mut primes: Vec<BigUint> = Vec::new();
    if n.bits() > 64 {
        primes.extend(small_factors(&(n - 1u32), 1 << 22).into_iter().map(BigUint::from));
        primes.extend(
            verifier::unfactored(n, primes.iter()).ok().filter(is_baillie_psw_probable_prime),
        );
    }
    let factors: Vec<Proved> = primes.iter().filter_map(descend).collect();
    prove_from_factors(n, &factors.iter().collect::<Vec<_>>())
}
