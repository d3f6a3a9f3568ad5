//! The next prime after a given number.

use num_bigint::BigUint;
use primelab_arith::Target;
use rand::Rng;

use crate::candidates::Candidates;
use crate::interval::Interval;
use crate::search::Options;
use crate::tuned::incremental::first_prime;
use crate::{GenerateError, MAX_BITS, Method};

/// The least prime above `n`.
///
/// Someone may have chosen `n` to lie just below a pseudoprime, so the result gets random bases as
/// well as the Baillie-PSW test.
///
/// ```
/// # use rand::SeedableRng;
/// # let mut rng = rand::rngs::ChaCha20Rng::seed_from_u64(1);
/// assert_eq!(primelab_generate::next_prime(&113u32.into(), &mut rng)?, 127u32.into());
/// # Ok::<(), primelab_generate::GenerateError>(())
/// ```
///
/// # Errors
///
/// If `n` has more than [`MAX_BITS`] bits.
pub fn next_prime<R: Rng + ?Sized>(n: &BigUint, rng: &mut R) -> Result<BigUint, GenerateError> {
    if n.bits() > u64::from(MAX_BITS) {
        return Err(GenerateError::TooManyBits {
            bits: n.bits(),
            limit: MAX_BITS,
            method: Method::Incremental,
        });
    }
    let mut after = n.clone();
    loop {
        // Bertrand's postulate puts a prime in this interval.
        let interval = Interval { min: &after + 1u32, max: &after * 2u32 + 2u32 };
        let candidates = Candidates::covering(&interval, Target::Prime);
        after = candidates
            .and_then(|candidates| first_prime(&candidates, interval.bits(), &Options::default()))
            .ok_or(GenerateError::NoPrime("prime"))?;
        if primelab_primality::verdict(&after, rng).is_probably_prime() {
            return Ok(after);
        }
    }
}
