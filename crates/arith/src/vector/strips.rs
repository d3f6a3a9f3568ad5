//! The multiplier for long moduli, blocked for the registers.
//!
//! A *strip* is several rows of a multiplication done in one pass. Its factors and its running
//! sums stay in registers, so a step takes two loads and a store however many products it makes.

use std::cell::Cell;

use super::rows::Rows;
use super::{Lanes, Multiplier, first};

/// Runs `$body` for consecutive blocks of `$total` rows, with `$i` the first row of the block and
/// the constant `$k` its height.
macro_rules! in_strips {
    ($total:expr, |$i:ident, $k:ident| $body:expr) => {
        in_strips!(@heights $total, $i, $k, $body, 1 2 3 4 5 6 7 8 9 10)
    };
    (@heights $total:expr, $i:ident, $k:ident, $body:expr, $($height:literal)*) => {{
        let (total, mut $i) = ($total, 0);
        while $i < total {
            match (total - $i).min(L::ROWS) {
                $($height if const { L::ROWS >= $height } => { const $k: usize = $height; $body })*
                _ => unreachable!("a strip has at most ten rows"),
            }
            $i += L::ROWS;
        }
    }};
}

pub(super) struct Strips<L: Lanes> {
    rows: Rows<L>,
    modulus: Vec<L::Vector>,
    /// 2^(−width·ROWS) mod n.
    fold: Vec<L::Vector>,
    columns: Vec<L::Vector>,
}

impl<L: Lanes> Strips<L> {
    /// The modulus must have at least `L::ROWS` limbs.
    pub(super) fn new(rows: Rows<L>, modulus: &[L::Vector]) -> Self {
        let fold = rows.fold(L::ROWS, modulus);
        let columns = vec![rows.lanes.splat(0); 2 * modulus.len()];
        Self { rows, modulus: modulus.to_vec(), fold, columns }
    }
}

impl<L: Lanes> Multiplier<L::Vector> for Strips<L> {
    fn square(&mut self, x: &mut [L::Vector], doublings: &L::Vector, count: usize) {
        self.rows.lanes.enter(
            #[inline(always)]
            || {
                let (rows, t) = (self.rows, self.columns.as_mut_slice());
                for index in (0..count).rev() {
                    let bit = rows.lanes.bit(*doublings, index);
                    rows.begin_square(t, x, bit);
                    in_strips!(x.len(), |i, K| cross_terms::<L, K>(
                        &rows,
                        &mut t[2 * i..],
                        &x[i..],
                        bit
                    ));
                    rows.end_square(t, x, bit);
                    reduce(&rows, t, &self.modulus, &self.fold, x);
                }
            },
        );
    }

    fn leave(&self, x: &[L::Vector], out: &mut Vec<L::Vector>) {
        self.rows.divide(x, x.len(), &self.modulus, out);
    }

    fn multiply(&mut self, x: &mut [L::Vector], y: &[L::Vector]) {
        self.rows.lanes.enter(
            #[inline(always)]
            || {
                let (rows, t) = (self.rows, self.columns.as_mut_slice());
                t.fill(rows.lanes.splat(0));
                in_strips!(x.len(), |i, K| strip(&rows, &mut t[i..], first::<_, K>(&x[i..]), y));
                reduce(&rows, t, &self.modulus, &self.fold, x);
            },
        );
    }
}

/// t += x·y, for `K` limbs x.
#[inline(always)]
fn strip<L: Lanes, const K: usize>(
    rows: &Rows<L>,
    t: &mut [L::Vector],
    x: [L::Vector; K],
    y: &[L::Vector],
) {
    let t = &mut t[..y.len() + K];
    let mut sums: [L::Vector; K] = first(t);
    let cells = Cell::from_mut(t).as_slice_of_cells();
    for ((&y, finished), fresh) in y.iter().zip(cells).zip(&cells[K..]) {
        finished.set(rows.slide(&mut sums, y, &x, fresh.get()));
    }
    for (cell, sum) in cells[y.len()..].iter().zip(sums) {
        cell.set(sum);
    }
}

/// Adds the cross terms of a square that have a factor among the first `K` limbs of `x`.
#[inline(always)]
fn cross_terms<L: Lanes, const K: usize>(
    rows: &Rows<L>,
    t: &mut [L::Vector],
    x: &[L::Vector],
    bit: L::Vector,
) {
    let mut factors: [L::Vector; K] = first(x);
    rows.add_triangle(t, &factors, bit);
    // Only the last strip is short, and no limbs lie above it.
    if K == L::ROWS {
        for factor in &mut factors {
            *factor = rows.cross_factor(*factor, bit);
        }
        strip(rows, &mut t[K..], factors, &x[K..]);
    }
}

/// out = t/R mod n.
#[inline(always)]
fn reduce<L: Lanes>(
    rows: &Rows<L>,
    t: &mut [L::Vector],
    modulus: &[L::Vector],
    fold: &[L::Vector],
    out: &mut [L::Vector],
) {
    let folded = modulus.len() - L::ROWS;
    in_strips!(folded, |i, K| fold_limbs::<L, K>(rows, &mut t[i..], fold));
    in_strips!(L::ROWS, |i, K| cancel_limbs::<L, K>(rows, &mut t[folded..], modulus));
    rows.normalise(&t[modulus.len()..], out);
}

#[inline(always)]
fn fold_limbs<L: Lanes, const K: usize>(rows: &Rows<L>, t: &mut [L::Vector], fold: &[L::Vector]) {
    let mut factors: [L::Vector; K] = first(t);
    for k in 1..K {
        factors[k] = rows.carry(factors[k - 1], factors[k]);
    }
    t[K] = rows.carry(factors[K - 1], t[K]);
    for factor in &mut factors {
        *factor = rows.factor(*factor);
    }
    strip(rows, &mut t[L::ROWS..], factors, fold);
}

#[inline(always)]
fn cancel_limbs<L: Lanes, const K: usize>(
    rows: &Rows<L>,
    t: &mut [L::Vector],
    modulus: &[L::Vector],
) {
    let mut factors: [L::Vector; K] = first(modulus);
    let (low, corner) = (factors, &mut t[..2 * K]);
    unrolled!(k < K => { factors[k] = rows.cancel(&mut corner[k..], &low) });
    strip(rows, &mut t[K..], factors, &modulus[K..]);
}
