//! What the spread kernel needs from an instruction set.

use std::panic::{RefUnwindSafe, UnwindSafe};

use super::LANES;

/// The words of one vector in memory, within one cache line.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
pub(crate) struct Block(pub(crate) [u64; LANES]);

/// Operations on vectors of eight words. Holding a value proves that the CPU has them.
pub(crate) trait Isa: Copy + Send + Sync + UnwindSafe + RefUnwindSafe + 'static {
    type Vector: Copy;

    /// Runs `work` in a function that is compiled for this instruction set. So `work` and all that
    /// it calls must be `#[inline(always)]`.
    fn with_instructions<T>(self, work: impl FnOnce() -> T) -> T;

    fn load(self, words: &[u64; LANES]) -> Self::Vector;
    fn store(self, a: Self::Vector) -> [u64; LANES];
    fn splat(self, word: u64) -> Self::Vector;
    fn add(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn sub(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;

    /// Each word's low 51 bits, and the rest of it.
    fn split(self, a: Self::Vector) -> [Self::Vector; 2];

    /// The lanes whose bit of `mask` is set, and zero in the others.
    fn keep(self, a: Self::Vector, mask: u8) -> Self::Vector;

    /// Eight consecutive lanes of the sixteen of `below` and `above`, from lane `FROM`.
    fn slide<const FROM: i32>(self, below: Self::Vector, above: Self::Vector) -> Self::Vector;

    /// The lowest four lanes of `a` in the even lanes, and zero in the odd ones.
    fn interleave_zeros(self, a: Self::Vector) -> Self::Vector;

    /// `sum` plus the low 52 bits of a·b. Both factors are below 2^52.
    fn add_low(self, sum: Self::Vector, a: Self::Vector, b: Self::Vector) -> Self::Vector;

    /// `sum` plus the high 52 bits of a·b.
    fn add_high(self, sum: Self::Vector, a: Self::Vector, b: Self::Vector) -> Self::Vector;
}
