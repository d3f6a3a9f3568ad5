#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]
#![cfg_attr(docsrs, feature(doc_cfg))]

// Bare WebAssembly has no source of randomness of its own.
#[cfg(not(all(target_family = "wasm", target_os = "unknown")))]
mod testing;

pub use num_bigint::{BigInt, BigUint};
pub use primelab_arith::{Backend, BackendError, Cancel};
#[doc(hidden)]
pub use primelab_arith::{Target, Trial, threads};
pub use primelab_certificate as certificate;
pub use primelab_certificate::{ProveError, Proved, VerifyError, verify};
pub use primelab_generate as generate;
pub use primelab_generate::group::{self, Group, ProvenGroup};
pub use primelab_generate::{GenerateError, Primes, WordPrimes, next_prime, previous_prime};
pub use primelab_primality as primality;
#[cfg(feature = "secret")]
pub use primelab_secret as secret;
pub use rand;
#[cfg(not(all(target_family = "wasm", target_os = "unknown")))]
pub use testing::IsPrime;

use primelab_generate::{Generator, Method};
use rand::Rng;

/// Whether `n` is prime. It is safe on numbers that an adversary chose.
///
/// Below 2^64 the answer is certain. Above, `true` means that `n` passed the Baillie-PSW test,
/// which no known composite does, and eight random bases. [`primality::verdict`] gives the
/// evidence, and [`prove`] gives certainty.
///
/// ```
/// assert!(primelab::is_prime(&1_000_003u32.into(), &mut rand::rng()));
/// ```
pub fn is_prime<R: Rng + ?Sized>(n: &BigUint, rng: &mut R) -> bool {
    primality::verdict(n, rng).is_probably_prime()
}

/// [`is_prime`] for each of `numbers`. It tests several side by side, so on a CPU with vectors it
/// is faster than a loop, unless most of them are prime.
///
/// ```
/// let numbers = [89u32, 90, 107].map(|p| (primelab::BigUint::from(1u32) << p) - 1u32);
/// assert_eq!(primelab::are_prime(&numbers, &mut rand::rng()), [true, false, true]);
/// ```
pub fn are_prime<R: Rng + ?Sized>(numbers: &[BigUint], rng: &mut R) -> Vec<bool> {
    primality::each_passes(numbers, rng)
}

/// Whether `n` and (n − 1)/2 are both prime, as [`is_prime`] judges them.
///
/// ```
/// assert!(primelab::is_safe_prime(&23u32.into(), &mut rand::rng()));
/// assert!(!primelab::is_safe_prime(&29u32.into(), &mut rand::rng()));
/// ```
pub fn is_safe_prime<R: Rng + ?Sized>(n: &BigUint, rng: &mut R) -> bool {
    n.bit(0) && is_prime(&(n >> 1), rng) && is_prime(n, rng)
}

/// The primes from `min` to `max` inclusive, in order. [`Primes`] has safe primes and threads too.
///
/// ```
/// let primes = primelab::primes_between(&10u32.into(), &20u32.into(), &mut rand::rng())?;
/// assert!(primes.eq([11u32, 13, 17, 19].map(Into::into)));
/// # Ok::<(), primelab::GenerateError>(())
/// ```
///
/// # Errors
///
/// If `min` is above `max`, or `max` has more than 16,384 bits.
pub fn primes_between<R: Rng + ?Sized>(
    min: &BigUint,
    max: &BigUint,
    rng: &mut R,
) -> Result<Primes, GenerateError> {
    Primes::between(min.clone(), max.clone()).build(rng)
}

/// How many primes there are up to `max`, inclusive. It does not find them, and so takes a fraction
/// of a second for 10^12.
///
/// ```
/// assert_eq!(primelab::prime_count(1_000_000)?, 78_498);
/// # Ok::<(), primelab::GenerateError>(())
/// ```
///
/// # Errors
///
/// If `max` is above 10^15, where it takes about 250 MB, or if that memory is refused.
pub fn prime_count(max: u64) -> Result<u64, GenerateError> {
    generate::counting::prime_count(max, &Cancel::new())
}

/// Prime number `n`, where 2 is the first.
///
/// ```
/// assert_eq!(primelab::nth_prime(1000)?, 7919);
/// # Ok::<(), primelab::GenerateError>(())
/// ```
///
/// # Errors
///
/// If `n` is 0, or the prime would be above 10^15.
pub fn nth_prime(n: u64) -> Result<u64, GenerateError> {
    generate::counting::nth_prime(n, &Cancel::new())
}

/// A Diffie-Hellman group on a proven safe prime of exactly `bits` bits, with the generator 2.
/// [`Group::bits`] has the other kinds.
///
/// ```
/// let found = primelab::proven_group(512, &mut rand::rng())?;
/// assert_eq!(found.group.check(&[], &mut rand::rng()).fault, None);
/// # Ok::<(), primelab::GenerateError>(())
/// ```
///
/// # Errors
///
/// Unless `bits` is from 128 to 16,384.
pub fn proven_group<R: Rng + ?Sized>(bits: u32, rng: &mut R) -> Result<ProvenGroup, GenerateError> {
    Group::bits(bits).generate(rng)
}

/// A prime of exactly `bits` bits, each one equally likely. It has passed the Baillie-PSW test.
///
/// ```
/// assert_eq!(primelab::random_prime(512, &mut rand::rng())?.bits(), 512);
/// # Ok::<(), primelab::GenerateError>(())
/// ```
///
/// # Errors
///
/// Unless `bits` is from 2 to 16,384.
pub fn random_prime<R: Rng + ?Sized>(bits: u32, rng: &mut R) -> Result<BigUint, GenerateError> {
    Ok(Generator::bits(bits).generate(rng)?.prime)
}

/// A prime p of exactly `bits` bits for which (p − 1)/2 is prime too, each one equally likely.
///
/// ```
/// assert_eq!(primelab::safe_prime(5, &mut rand::rng())?, 23u32.into());
/// # Ok::<(), primelab::GenerateError>(())
/// ```
///
/// # Errors
///
/// Unless `bits` is from 3 to 16,384.
pub fn safe_prime<R: Rng + ?Sized>(bits: u32, rng: &mut R) -> Result<BigUint, GenerateError> {
    Ok(Generator::bits(bits).safe(true).generate(rng)?.prime)
}

/// A prime of exactly `bits` bits with its certificate, in about the time of a probable one.
///
/// It is built so that p − 1 has a prime factor of a third of the size, so it is not uniform. For a
/// prime that is both, [`prove`] a [`random_prime`].
///
/// ```
/// let proved = primelab::proven_prime(512, &mut rand::rng())?;
/// assert!(proved.certificate().starts_with("[MPU - Primality Certificate]"));
/// # Ok::<(), primelab::GenerateError>(())
/// ```
///
/// # Errors
///
/// Unless `bits` is from 2 to 16,384.
pub fn proven_prime<R: Rng + ?Sized>(bits: u32, rng: &mut R) -> Result<Proved, GenerateError> {
    Generator::bits(bits)
        .method(Method::Proven)
        .generate(rng)?
        .proof
        .ok_or(GenerateError::NoCertificate)
}

/// Proves a given prime of up to 8192 bits, by n − 1, n + 1 or elliptic curves.
///
/// [Some larger ones](certificate::Prover::MAX_BITS) are taken too, such as Proth primes.
///
/// ```
/// use primelab::{BigUint, ProveError, prove};
///
/// assert!(prove(&((BigUint::from(1u32) << 255) - 19u32)).is_ok());
/// assert!(matches!(prove(&561u32.into()), Err(ProveError::Composite(_))));
/// ```
///
/// # Errors
///
/// If `n` is not prime, with the evidence; or if it is too large.
pub fn prove(n: &BigUint) -> Result<Proved, ProveError> {
    certificate::Prover::new().prove(n)
}

/// Why a text is no number. It prints as the cause, with advice.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct ParseNumberError(String);

/// Reads a number as the command does: in decimal with or without grouping, after `0x`, or as an
/// exact expression, also as papers and source code write one. It is safe on text that an adversary
/// chose.
///
/// ```
/// use primelab::parse_number;
///
/// assert_eq!(parse_number("2^{31} - 1")?, parse_number("2,147,483,647")?);
/// assert!(parse_number("1.23457E+17").is_err());
/// # Ok::<(), primelab::ParseNumberError>(())
/// ```
///
/// # Errors
///
/// If the text is ambiguous, negative, past 65,536 bits, or no number at all.
pub fn parse_number(text: &str) -> Result<BigUint, ParseNumberError> {
    primelab_text::number::natural(text).map_err(ParseNumberError)
}
