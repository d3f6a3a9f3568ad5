//! Arithmetic in which no branch and no address follows a value. It serves `primelab-secret`, and
//! promises nothing to anyone else. `docs/secrets.md` has the model.
//!
//! Sizes are public. A verdict on secret values is a *mask*, a word of all ones or all zeros, and
//! stays secret until the caller reveals it.

#[cfg(lanes)]
mod division;
mod power;
#[cfg_attr(lanes, allow(unsafe_code))]
mod registers;
mod scalar;
mod words;

#[cfg(lanes)]
pub(crate) use division::Divisors;
#[cfg_attr(not(lanes), allow(unused_imports))]
pub(crate) use power::{gives_known_answers, in_lanes, on_scalars};
pub use registers::clear_vector_registers;
pub use words::{Words, add, is_zero, mask, multiply};

#[cfg(x86)]
pub use crate::scalar::assume_adx;

/// The strong test on numbers that are 3 mod 4, of exactly `bits` bits, with at most one to a lane.
pub struct Tests<'a> {
    /// The size of every number.
    pub bits: usize,
    /// The numbers.
    pub moduli: &'a [&'a Words],
    /// A base below each number, or `None` for the base 2. They are taken to be in Montgomery form,
    /// which turns one uniform base into another.
    pub bases: Option<&'a [Words]>,
    /// How many bits of the exponent are used, from its lowest. Only a trace wants fewer than all.
    pub exponent_bits: usize,
}

impl<'a> Tests<'a> {
    /// The whole test of each number.
    pub fn new(bits: usize, moduli: &'a [&'a Words], bases: Option<&'a [Words]>) -> Self {
        Self { bits, moduli, bases, exponent_bits: bits - 1 }
    }
}
