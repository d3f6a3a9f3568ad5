//! Reduction by folding: a high limb t at place i is dropped, and t·(B^i mod n) is added instead.
//!
//! The powers come from a table, so no step waits for a quotient digit. A row of the table is
//! also right for the place 8j higher, if it is added 8j places up. So a long number is folded in
//! several passes from the top, which share a table that fits the cache.

use num_bigint::BigUint;

use super::columns::{CHAINS, Carries, Chains, Columns};
use super::conversions::limbs_of;
use super::isa::{Block, Isa};
use super::shape::Shape;
use super::{LANES, WIDTH};

/// Row i is B^(k + i) mod n, where a pass keeps k limbs. The table holds the lowest vector of every
/// row, then the next vector of every row, and so on.
pub(super) struct Table(Vec<Block>);

/// Hands `take` each i below `count`, and the limbs of B^(`first` + i) mod n. Those are the
/// remainders of one long division, so each follows from the last by one digit of its quotient.
fn for_each_power(n: &BigUint, first: usize, count: usize, mut take: impl FnMut(usize, &[u64])) {
    let power = |exponent: usize| BigUint::from(1u32) << (WIDTH * exponent);
    let vectors = (first + 1).div_ceil(LANES);
    let digits = limbs_of(&(power(first + count) / n), count.div_ceil(LANES));
    let (mut remainder, n) = (limbs_of(&(power(first) % n), vectors), limbs_of(n, vectors));
    for (i, &digit) in digits[..count].iter().rev().enumerate() {
        take(i, &remainder);
        // The next remainder is this one times B, less the digit times n.
        let (mut below, mut carry) = (0, 0i128);
        for (limb, &n) in remainder[..first].iter_mut().zip(&n) {
            carry += i128::from(below) - i128::from(digit) * i128::from(n);
            below = std::mem::replace(limb, carry as u64 % (1 << WIDTH));
            carry >>= WIDTH;
        }
    }
}

impl Table {
    pub(super) fn new(n: &BigUint, shape: Shape) -> Self {
        let height = shape.height();
        let mut blocks = vec![Block::default(); height * shape.vectors()];
        for_each_power(n, shape.kept(), shape.rows(), |row, limbs| {
            for (index, limbs) in limbs.as_chunks().0.iter().enumerate() {
                blocks[index * height + row] = Block(*limbs);
            }
        });
        Self(blocks)
    }

    /// Reduces the `len` limbs of `wide` in place, to a residue. They must be more than a residue
    /// has. The rest of their last vector must be zero, and there must be room for one more.
    #[inline(always)]
    pub(super) fn reduce<I: Isa>(
        &self,
        isa: I,
        shape: Shape,
        wide: &mut [[u64; LANES]],
        len: usize,
    ) {
        // Rows are taken four at a time, so the first pass may read a few limbs past the end.
        wide[len.div_ceil(LANES)] = [0; LANES];
        let mut offset = 0;
        while len - shape.kept() - offset > shape.stride + 1 {
            offset += shape.stride;
        }
        let mut count = len - shape.kept() - offset;
        loop {
            self.fold(isa, shape, &mut wide[offset / LANES..], count);
            let Some(lower) = offset.checked_sub(shape.stride) else { return };
            // What a pass leaves is one limb longer than what it kept.
            (offset, count) = (lower, shape.stride + 1);
        }
    }

    /// One pass: folds the `count` limbs above the kept ones. If it reads more limbs than that,
    /// either they are zero, or their rows are.
    #[inline(always)]
    fn fold<I: Isa>(&self, isa: I, shape: Shape, x: &mut [[u64; LANES]], count: usize) {
        let mut carries = Carries::none(isa);
        let table = &self.0[..shape.height() * shape.vectors()];
        for (index, blocks) in table.chunks_exact(shape.height()).enumerate() {
            let high = &x.as_flattened()[shape.kept()..].as_chunks().0[..count.div_ceil(CHAINS)];
            let kept = (shape.kept() - LANES * index).min(LANES);
            let mut sum = Chains::zero(isa);
            sum.0[0] = Columns::of(isa, isa.keep(isa.load(&x[index]), ((1 << kept) - 1) as u8));
            sum.add_rows(high, blocks);
            // Only the last vector holds high limbs, so none is overwritten before its last use.
            x[index] = carries.limbs(sum.total());
        }
    }
}
