//! The lengths that follow from the size of a modulus.

use super::columns::CHAINS;
use super::isa::Block;
use super::{LANES, WIDTH};

/// A pass folds at most 65 limbs, so the sum of their rows is less than 7 bits longer than one.
const HEADROOM: usize = 7;
const LONGEST_STRIDE: usize = 64;

#[derive(Clone, Copy)]
pub(super) struct Shape {
    /// How many limbs a residue has. The rest of its last vector is zero.
    pub(super) len: usize,
    /// How far below one pass of a fold the next one works: a multiple of 8.
    pub(super) stride: usize,
}

impl Shape {
    #[inline(always)]
    pub(super) fn of(bits: usize) -> Self {
        // The top limb is for the one that a row is multiplied by.
        let len = (bits + HEADROOM).div_ceil(WIDTH) + 1;
        // The table should leave a quarter of a 48 kB first-level cache to the numbers. If that
        // takes more passes than it is worth, it is read from the second. Measured on a Zen 5.
        let fitting = 36 * 1024 / size_of::<Block>() / len.div_ceil(LANES) / LANES * LANES;
        Self { len, stride: if fitting >= 24 { fitting.min(LONGEST_STRIDE) } else { 48 } }
    }

    /// Runs `work`, which must be `#[inline(always)]`. It is compiled once more for 1024 bits,
    /// where loops are so short that knowing their ends saves 8%.
    #[inline(always)]
    pub(super) fn specialised(self, work: impl FnOnce(Self)) {
        let usual = Self::of(1024);
        if self.len == usual.len { work(usual) } else { work(self) }
    }

    /// How many low limbs a pass of a fold leaves alone.
    #[inline(always)]
    pub(super) fn kept(self) -> usize {
        self.len - 1
    }

    #[inline(always)]
    pub(super) fn vectors(self) -> usize {
        self.len.div_ceil(LANES)
    }

    /// How many rows the table needs. A scaled square has the most limbs to fold.
    #[inline(always)]
    pub(super) fn rows(self) -> usize {
        (self.len + 2).min(self.stride + 1)
    }

    /// The same, with rows of zeros to fill up the last four.
    #[inline(always)]
    pub(super) fn height(self) -> usize {
        self.rows().next_multiple_of(CHAINS)
    }
}
