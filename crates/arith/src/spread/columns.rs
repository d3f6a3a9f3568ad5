//! Sums of products in eight columns at a time, and the one pass of carries that makes them limbs.

use super::LANES;
use super::isa::{Block, Isa};

/// A sum of products in each lane. The high halves belong one column up, and are kept apart until
/// the sum is complete, so that they have to be moved only once.
#[derive(Clone, Copy)]
pub(super) struct Columns<I: Isa> {
    isa: I,
    low: I::Vector,
    high: I::Vector,
}

impl<I: Isa> Columns<I> {
    #[inline(always)]
    pub(super) fn of(isa: I, words: I::Vector) -> Self {
        Self { isa, low: words, high: isa.splat(0) }
    }

    #[inline(always)]
    pub(super) fn zero(isa: I) -> Self {
        Self::of(isa, isa.splat(0))
    }

    #[inline(always)]
    pub(super) fn add_product(&mut self, a: I::Vector, b: I::Vector) {
        self.low = self.isa.add_low(self.low, a, b);
        self.high = self.isa.add_high(self.high, a, b);
    }

    #[inline(always)]
    pub(super) fn plus(self, other: Self) -> Self {
        let Self { isa, low, high } = self;
        Self { isa, low: isa.add(low, other.low), high: isa.add(high, other.high) }
    }
}

/// A product takes four cycles, and two can start in each. So four rows are summed apart, which
/// with their two halves makes eight chains that do not wait for each other.
pub(super) const CHAINS: usize = 4;

/// [`Columns`] in several parts.
pub(super) struct Chains<I: Isa>(pub(super) [Columns<I>; CHAINS]);

impl<I: Isa> Chains<I> {
    #[inline(always)]
    pub(super) fn zero(isa: I) -> Self {
        Self([Columns::zero(isa); CHAINS])
    }

    /// Adds each of `limbs` times its block.
    #[inline(always)]
    pub(super) fn add_rows(&mut self, limbs: &[[u64; CHAINS]], blocks: &[Block]) {
        let isa = self.0[0].isa;
        for (limbs, blocks) in limbs.iter().zip(blocks.as_chunks::<CHAINS>().0) {
            for i in 0..CHAINS {
                self.0[i].add_product(isa.splat(limbs[i]), isa.load(&blocks[i].0));
            }
        }
    }

    #[inline(always)]
    pub(super) fn total(self) -> Columns<I> {
        let [a, b, c, d] = self.0;
        a.plus(b).plus(c.plus(d))
    }
}

/// What the vector below hands up to the next one.
pub(super) struct Carries<I: Isa> {
    high: I::Vector,
    carries: I::Vector,
}

impl<I: Isa> Carries<I> {
    #[inline(always)]
    pub(super) fn none(isa: I) -> Self {
        Self { high: isa.splat(0), carries: isa.splat(0) }
    }

    /// The next eight limbs. Each column keeps its low 51 bits, and takes the carry of the one
    /// below, which is under 2^13. That sum is not carried again, so no lane waits for another.
    #[inline(always)]
    pub(super) fn limbs(&mut self, Columns { isa, low, high }: Columns<I>) -> [u64; LANES] {
        // A high half starts at bit 52, so in the next column it counts twice.
        let raised = isa.slide::<7>(self.high, high);
        let [kept, carries] = isa.split(isa.add(isa.add(low, raised), raised));
        let limbs = isa.add(kept, isa.slide::<7>(self.carries, carries));
        *self = Self { high, carries };
        isa.store(limbs)
    }
}
