//! The spread kernel: arithmetic modulo one number, whose limbs lie across the lanes of vectors.
//!
//! It confirms the primes that `vector` finds, so it shares no multiplication or
//! reduction code with that kernel, or with `scalar`. It never sees a secret. "One number across
//! the lanes" in `docs/kernel.md` derives the bounds that it relies on.
//!
//! Limbs have 51 bits, and B = 2^51. A residue of l limbs is any member of its class below B^l, and
//! a limb may be a little above B. There is no Montgomery form.
//!
//! - [`isa`] has the operations that are needed of an instruction set.
//! - [`shape`] has the lengths for a modulus.
//! - [`columns`] sums products, and moves carries.
//! - [`products`] multiplies and squares whole numbers.
//! - [`folding`] reduces them, with a table of powers of B.
//! - [`kernel`] puts those together, in the memory of [`room`].

mod columns;
mod conversions;
mod folding;
#[cfg(x86)]
#[allow(unsafe_code)]
pub(crate) mod ifma;
mod isa;
mod kernel;
#[cfg(test)]
pub(crate) mod plain;
mod products;
mod room;
mod shape;
#[cfg(test)]
mod tests;

pub(crate) use isa::Isa;
pub(crate) use kernel::{MAX_BITS, Spread, square};

/// The bits of a limb. IFMA reads 52, which leaves room for a carry that has not rippled.
const WIDTH: usize = 51;
const LANES: usize = 8;
