//! Arithmetic on several numbers at once, with one in each lane of a vector.
//!
//! `docs/kernel.md` works through a squaring, and derives the bounds that the code relies on.
//!
//! - [`isa`] has the few operations that are needed of an instruction set.
//! - [`modexp`] raises to powers, with a different modulus in each lane.
//! - [`fourier`] runs the base-2 tests of a search by transforms, for long numbers.
//! - [`sieve`] divides one long number by many small primes, with different primes in each lane.

/// `Lanes::with_instructions` on an expression, which is inlined as that needs.
macro_rules! with_instructions {
    ($lanes:expr, $work:expr) => {
        $lanes.with_instructions(
            #[inline(always)]
            || $work,
        )
    };
}

pub(crate) mod fourier;
pub(crate) mod isa;
pub(crate) mod modexp;
pub(crate) mod sieve;
