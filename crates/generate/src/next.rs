//! The primes on either side of a given number.

use num_bigint::BigUint;
use primelab_primality::is_prime_u64;
use rand::Rng;

use crate::{GenerateError, Primes};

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
/// If `n` has more than [`MAX_BITS`](crate::MAX_BITS) bits.
pub fn next_prime<R: Rng + ?Sized>(n: &BigUint, rng: &mut R) -> Result<BigUint, GenerateError> {
    // A word's own test is quicker than setting up a sieve.
    let above = |word: u64| (word.checked_add(1)?..=u64::MAX).find(|&n| is_prime_u64(n));
    if let Some(prime) = n.try_into().ok().and_then(above) {
        return Ok(prime.into());
    }
    Primes::above(n.clone()).build(rng)?.next().ok_or(GenerateError::NoPrime("prime"))
}

/// The greatest prime below `n`, tested as by [`next_prime`].
///
/// # Errors
///
/// If `n` is 2 or less, or is above 2^16384.
pub fn previous_prime<R: Rng + ?Sized>(n: &BigUint, rng: &mut R) -> Result<BigUint, GenerateError> {
    let below = |word: u64| (0..word).rfind(|&n| is_prime_u64(n));
    if let Some(prime) = n.try_into().ok().and_then(below) {
        return Ok(prime.into());
    }
    Primes::below(n.clone()).build(rng)?.next().ok_or(GenerateError::NoPrime("prime"))
}
