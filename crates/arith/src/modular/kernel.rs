//! What a [`Modulus`](super::Modulus) needs of a kernel.

use std::panic::{RefUnwindSafe, UnwindSafe};

use num_bigint::BigUint;

/// Arithmetic modulo one odd number n. A residue is a slice of words whose meaning is the kernel's
/// own, except that all zeros stand for 0.
pub(crate) trait Kernel: Send + Sync + UnwindSafe + RefUnwindSafe {
    /// n itself.
    fn modulus(&self) -> &BigUint;

    /// How many words a residue has.
    fn len(&self) -> usize;

    fn residue(&self, x: &BigUint) -> Vec<u64>;

    /// The least non-negative member of the class.
    fn value(&self, a: &[u64]) -> BigUint;

    fn is_zero(&self, a: &[u64]) -> bool;

    fn add(&self, a: &mut [u64], b: &[u64]);

    fn subtract(&self, a: &mut [u64], b: &[u64]);

    fn double(&self, a: &mut [u64]);

    fn multiply(&self, a: &mut [u64], b: &[u64]);

    /// Squares `a` this many `times`.
    fn square(&self, a: &mut [u64], times: usize);

    /// The same, at least once, and then multiplies it by a `factor` up to
    /// [`largest_factor`](Self::largest_factor). That takes only one more pass over the words.
    fn square_and_scale(&self, a: &mut [u64], times: usize, factor: u64);

    /// At least 2^48.
    fn largest_factor(&self) -> u64;
}
