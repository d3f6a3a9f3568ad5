//! The multiplier for long moduli, blocked for the registers.
//!
//! A *strip* is several rows of a multiplication done in one pass. Its factors and its running
//! sums stay in registers, so a step takes two loads and a store however many products it makes.
//!
//! The reduction folds limbs up by the height of a strip. The limbs of one strip then cannot change
//! each other, so they are all known before it starts, as a strip needs.

use std::cell::Cell;

use super::steps::Steps;
use super::{Multiplier, first, wipe};
use crate::vector::isa::Lanes;

pub(super) struct Strips<L: Lanes> {
    steps: Steps<L>,
    modulus: Vec<L::Vector>,
    /// 2^(−width·ROWS) mod n.
    folding_factor: Vec<L::Vector>,
    columns: Vec<L::Vector>,
}

impl<L: Lanes> Strips<L> {
    /// The modulus must have at least `L::ROWS` limbs.
    pub(super) fn new(steps: Steps<L>, modulus: &[L::Vector]) -> Self {
        debug_assert!(modulus.len() >= L::ROWS, "the reduction cancels a whole strip");
        let folding_factor = steps.folding_factor(L::ROWS, modulus);
        let columns = vec![steps.lanes.splat(0); 2 * modulus.len()];
        Self { steps, modulus: modulus.to_vec(), folding_factor, columns }
    }

    #[inline(never)]
    fn reduce_columns(&self, t: &mut [L::Vector], out: &mut [L::Vector]) {
        let steps = self.steps;
        with_instructions!(
            steps.lanes,
            reduce(&steps, t, &self.modulus, &self.folding_factor, out)
        );
    }
}

impl<L: Lanes> Drop for Strips<L> {
    fn drop(&mut self) {
        [&mut self.modulus, &mut self.folding_factor, &mut self.columns]
            .into_iter()
            .for_each(|limbs| wipe::<L>(limbs));
    }
}

impl<L: Lanes> Multiplier<L::Vector> for Strips<L> {
    fn square(&mut self, x: &mut [L::Vector], doublings: &L::Vector, count: usize) {
        debug_assert!(x.len() == self.modulus.len());
        debug_assert!(count <= 64, "the doublings are the bits of one word");
        self.steps.lanes.with_instructions(
            #[inline(always)]
            || {
                let (steps, t) = (self.steps, self.columns.as_mut_slice());
                for index in (0..count).rev() {
                    let bit = steps.lanes.bit(*doublings, index);
                    square(&steps, t, x, bit);
                    reduce(&steps, t, &self.modulus, &self.folding_factor, x);
                }
            },
        );
    }

    fn to_plain(&self, x: &[L::Vector], out: &mut Vec<L::Vector>) {
        self.steps.divide(x, x.len(), &self.modulus, out);
    }

    fn multiply(&mut self, x: &mut [L::Vector], y: &[L::Vector]) {
        debug_assert!(x.len() == self.modulus.len() && y.len() == x.len());
        let mut t = std::mem::take(&mut self.columns);
        L::words_mut(&mut t).fill(0);
        add_product(&self.steps, &mut t, x, y);
        self.reduce_columns(&mut t, x);
        self.columns = t;
    }
}

/// t = 2^bit·x².
#[inline(always)]
fn square<L: Lanes>(steps: &Steps<L>, t: &mut [L::Vector], x: &[L::Vector], bit: L::Vector) {
    steps.begin_square(t, x, bit);
    in_strips!(x.len(), L::ROWS, |i, K| cross_terms::<L, K>(steps, &mut t[2 * i..], &x[i..], bit));
    steps.end_square(t, x, bit);
}

/// t += x·y.
#[inline(never)]
fn add_product<L: Lanes>(steps: &Steps<L>, t: &mut [L::Vector], x: &[L::Vector], y: &[L::Vector]) {
    steps.lanes.with_instructions(
        #[inline(always)]
        || {
            in_strips!(x.len(), L::ROWS, |i, K| strip(
                steps,
                &mut t[i..],
                first::<_, K>(&x[i..]),
                y
            ))
        },
    );
}

/// t += x·y, for `K` limbs x.
#[inline(always)]
fn strip<L: Lanes, const K: usize>(
    steps: &Steps<L>,
    t: &mut [L::Vector],
    x: [L::Vector; K],
    y: &[L::Vector],
) {
    let t = &mut t[..y.len() + K];
    let mut sums: [L::Vector; K] = first(t);
    // Each step writes one column and reads another, K further on. Cells let two iterators share
    // the slice, which keeps bounds checks out of the loop.
    let cells = Cell::from_mut(t).as_slice_of_cells();
    for ((&y, finished), fresh) in y.iter().zip(cells).zip(&cells[K..]) {
        finished.set(steps.slide(&mut sums, y, &x, fresh.get()));
    }
    for (cell, sum) in cells[y.len()..].iter().zip(sums) {
        cell.set(sum);
    }
}

/// Adds the cross terms of a square that have a factor among the first `K` limbs of `x`.
#[inline(always)]
fn cross_terms<L: Lanes, const K: usize>(
    steps: &Steps<L>,
    t: &mut [L::Vector],
    x: &[L::Vector],
    bit: L::Vector,
) {
    let mut factors: [L::Vector; K] = first(x);
    steps.add_triangle(t, &factors, bit);
    // Only the last strip is short, and no limbs lie above it.
    if K == L::ROWS {
        for factor in &mut factors {
            *factor = steps.cross_factor(*factor, bit);
        }
        strip(steps, &mut t[K..], factors, &x[K..]);
    }
}

/// Removes the columns of `t` that lie below its last `modulus.len()`, and leaves limbs in `out`.
#[inline(always)]
fn reduce<L: Lanes>(
    steps: &Steps<L>,
    t: &mut [L::Vector],
    modulus: &[L::Vector],
    folding_factor: &[L::Vector],
    out: &mut [L::Vector],
) {
    let folded = t.len() - modulus.len() - L::ROWS;
    in_strips!(folded, L::ROWS, |i, K| fold_limbs::<L, K>(steps, &mut t[i..], folding_factor));
    in_strips!(L::ROWS, L::ROWS, |i, K| cancel_limbs::<L, K>(steps, &mut t[folded..], modulus));
    steps.normalise(&t[folded + L::ROWS..], out);
}

/// Turns the first `K` columns into limbs, and adds those times the folding factor a strip higher.
#[inline(always)]
fn fold_limbs<L: Lanes, const K: usize>(
    steps: &Steps<L>,
    t: &mut [L::Vector],
    folding_factor: &[L::Vector],
) {
    let mut factors: [L::Vector; K] = first(t);
    for k in 1..K {
        factors[k] = steps.carry(factors[k - 1], factors[k]);
    }
    t[K] = steps.carry(factors[K - 1], t[K]);
    for factor in &mut factors {
        *factor = steps.factor(*factor);
    }
    strip(steps, &mut t[L::ROWS..], factors, folding_factor);
}

/// Montgomery's step on the first `K` columns. Each quotient digit depends on the ones before it,
/// but only through the lowest `K` limbs of the modulus. So that corner is done row by row, which
/// finds the digits, and the rest of the modulus follows as one strip.
#[inline(always)]
fn cancel_limbs<L: Lanes, const K: usize>(
    steps: &Steps<L>,
    t: &mut [L::Vector],
    modulus: &[L::Vector],
) {
    let mut factors: [L::Vector; K] = first(modulus);
    let (low, corner) = (factors, &mut t[..2 * K]);
    unrolled!(k < K => { factors[k] = steps.cancel(&mut corner[k..], &low) });
    strip(steps, &mut t[K..], factors, &modulus[K..]);
}
