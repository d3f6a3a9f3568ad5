//! The multiplier that works in doubles, for an instruction set whose integer products are narrow.
//!
//! A product takes four operations where integers take two. But limbs have about 47 bits where
//! those have 28, so there are 2.7 times fewer products. `columns.rs` has the arithmetic, and
//! "Products in floating point" in `docs/kernel.md` derives the bounds.
//!
//! The shape is that of `strips`: a few rows at a time, and a reduction that folds all but the last
//! strip's limbs. Limbs and values have signs, and a value stays between −3n and 3n.

mod columns;
mod rows;
#[cfg(all(test, x86))]
mod tests;

use num_bigint::BigUint;

use super::bit_fields::in_lanes;
use super::{Multiplier, first};
use crate::limbs::negated_inverse;
use crate::vector::isa::Lanes;
use columns::{Carry, Column, Floats};
use rows::{square_strip, strip};

/// The sizes of modulus that it takes. On a Zen 3 it gains 6 to 10% at 768 bits, and a fifth or
/// more from 1024. Below them, its many short steps cost what it saves.
pub(super) const BITS: std::ops::RangeInclusive<usize> = 606..=32_768;

/// The height of a strip. Its factors, and all but one of its columns, stay in registers.
const ROWS: usize = 4;
/// R is at least 32n.
const HEADROOM: usize = 5;

/// The limb width and limb count for moduli of up to `bits` bits. A column of l limbs is worth up
/// to 2l products of about 2^(2w−2), and its `high` may stray less than 2^(51+w) from the offset.
pub(super) fn layout(bits: usize) -> (usize, usize) {
    let limbs = |width: usize| (bits + HEADROOM).div_ceil(width);
    let width = (43..=48).rev().find(|&width| 2 * limbs(width) < 1 << (53 - width)).unwrap_or(42);
    (width, limbs(width))
}

pub(super) struct Floating<L: Lanes> {
    floats: Floats<L>,
    width: usize,
    factors: Factors<L>,
    columns: Vec<Column<L::Vector>>,
}

/// What the reduction multiplies by.
struct Factors<L: Lanes> {
    modulus: Vec<L::Vector>,
    /// −1/n mod 2^(width·ROWS).
    inverse: [L::Vector; ROWS],
    /// 2^(−width·ROWS) mod n.
    folding: Vec<L::Vector>,
}

impl<L: Lanes> Factors<L> {
    /// The multiple of n that cancels these columns all at once.
    #[inline(always)]
    fn quotient(
        &self,
        f: &Floats<L>,
        mut carry: Carry<L::Vector>,
        columns: [Column<L::Vector>; ROWS],
    ) -> [L::Vector; ROWS] {
        let mut sums = [f.empty(); ROWS];
        for (i, &limb) in limbs(f, &mut carry, columns).iter().enumerate() {
            for (sum, &inverse) in sums[i..].iter_mut().zip(&self.inverse) {
                *sum = f.add_product(*sum, limb, inverse);
            }
        }
        limbs(f, &mut f.no_carry(), sums)
    }
}

impl<L: Lanes> Floating<L> {
    pub(super) fn new(lanes: L, moduli: &[&BigUint], width: usize, modulus: &[L::Vector]) -> Self {
        debug_assert!(
            (42..=48).contains(&width) && 2 * modulus.len() < 1 << (53 - width),
            "a column would not be exact"
        );
        let (len, floats) = (modulus.len(), Floats::new(lanes, width));
        let (mut modulus, (inverse, folding)) =
            (modulus.to_vec(), folding(lanes, moduli, width, len));
        to_signed::<L>(&mut modulus, width);
        let factors = Factors { modulus, folding, inverse: first(&inverse) };
        Self { floats, width, factors, columns: vec![floats.empty(); 2 * len] }
    }
}

/// −1/n modulo a strip, and the factor of `len` limbs that folds a limb up by a strip.
fn folding<L: Lanes>(
    lanes: L,
    moduli: &[&BigUint],
    width: usize,
    len: usize,
) -> (Vec<L::Vector>, Vec<L::Vector>) {
    let bits = width * ROWS;
    let inverses: Vec<BigUint> = moduli.iter().map(|n| negated_inverse(n, bits)).collect();
    // n·(−1/n) + 1 is a multiple of 2^bits, and is 1 modulo n. So the quotient is 2^−bits mod n.
    let factors = moduli.iter().zip(&inverses).map(|(&n, m)| (n * m + 1u32) >> bits);
    let signed = |numbers: &[BigUint], len: usize| {
        let mut limbs = in_lanes(lanes, numbers, width, len);
        to_signed::<L>(&mut limbs, width);
        limbs
    };
    (signed(&inverses, ROWS), signed(&Vec::from_iter(factors), len))
}

/// t = x².
#[inline(always)]
fn square<L: Lanes>(f: &Floats<L>, t: &mut [Column<L::Vector>], x: &[L::Vector]) {
    // The first strip writes the lower columns afresh, which saves clearing them.
    square_strip::<L, ROWS, true>(f, t, x);
    let (rest, above) = (&x[ROWS..], &mut t[2 * ROWS..]);
    above[rest.len() - 1..].fill(f.empty());
    in_strips!(rest.len(), ROWS, |i, K| square_strip::<L, K, false>(
        f,
        &mut above[2 * i..],
        &rest[i..]
    ));
}

/// Turns plain limbs into doubles from −2^(width−1) to 2^(width−1). A carry out of the top is
/// dropped. Only the inverse has one, and that is wanted modulo its radix.
fn to_signed<L: Lanes>(limbs: &mut [L::Vector], width: usize) {
    for lane in 0..L::LANES {
        let mut carry = 0;
        for word in L::words_mut(limbs).iter_mut().skip(lane).step_by(L::LANES) {
            let column = *word as i64 + carry;
            carry = (column + (1 << (width - 1))) >> width;
            *word = ((column - (carry << width)) as f64).to_bits();
        }
    }
}

impl<L: Lanes> Multiplier<L::Vector> for Floating<L> {
    fn enter(&self, x: &mut [L::Vector]) {
        to_signed::<L>(x, self.width);
    }

    fn square(&mut self, x: &mut [L::Vector], doublings: &L::Vector, count: usize) {
        debug_assert!(x.len() == self.factors.modulus.len());
        debug_assert!(count <= 64, "the doublings are the bits of one word");
        let (f, mut t) = (self.floats, std::mem::take(&mut self.columns));
        f.lanes.with_instructions(
            #[inline(always)]
            || {
                for index in (0..count).rev() {
                    square(&f, &mut t, x);
                    self.reduce_columns(&mut t, f.scale(*doublings, index), x);
                }
            },
        );
        self.columns = t;
    }

    fn multiply(&mut self, x: &mut [L::Vector], y: &[L::Vector]) {
        debug_assert!(x.len() == self.factors.modulus.len() && y.len() == x.len());
        let (f, mut t) = (self.floats, std::mem::take(&mut self.columns));
        t.fill(f.empty());
        with_instructions!(
            f.lanes,
            in_strips!(x.len(), ROWS, |i, K| strip(&f, &mut t[i..], first::<_, K>(&x[i..]), y))
        );
        self.reduce(&mut t, x);
        self.columns = t;
    }

    fn to_plain(&self, x: &[L::Vector], out: &mut Vec<L::Vector>) {
        let f = self.floats;
        let mut t: Vec<_> = x.iter().map(|&limb| f.holding(limb)).collect();
        t.resize(2 * x.len(), f.empty());
        out.clear();
        out.extend(x);
        self.reduce(&mut t, out);
        // The value now lies between −2n and 2n. Each lane adds or subtracts n until it is in
        // range.
        let limbs = |words: &[u64], lane: usize| -> Vec<i64> {
            words.iter().skip(lane).step_by(L::LANES).map(|&x| f64::from_bits(x) as i64).collect()
        };
        for lane in 0..L::LANES {
            let (value, n) =
                (limbs(L::words(out), lane), limbs(L::words(&self.factors.modulus), lane));
            for multiple in -1..=2 {
                let mut carry = 0;
                let words = L::words_mut(out).iter_mut().skip(lane).step_by(L::LANES);
                for ((word, limb), n) in words.zip(&value).zip(&n) {
                    let column = limb + multiple * n + carry;
                    (*word, carry) =
                        (column as u64 & ((1 << self.width) - 1), column >> self.width);
                }
                if carry == 0 {
                    break;
                }
            }
        }
    }
}

impl<L: Lanes> Floating<L> {
    #[inline(never)]
    fn reduce(&self, t: &mut [Column<L::Vector>], out: &mut [L::Vector]) {
        let f = self.floats;
        with_instructions!(f.lanes, self.reduce_columns(t, f.constant(1.0), out));
    }

    /// Removes the columns below the last `out.len()`, and leaves `scale` times the rest in `out`.
    #[inline(always)]
    fn reduce_columns(&self, t: &mut [Column<L::Vector>], scale: L::Vector, out: &mut [L::Vector]) {
        let (f, folded) = (&self.floats, t.len() - out.len() - ROWS);
        let mut carry = f.no_carry();
        in_strips!(folded, ROWS, |i, K| {
            let factors = limbs::<L, K>(f, &mut carry, first(&t[i..]));
            strip(f, &mut t[i + ROWS..], factors, &self.factors.folding);
        });

        let t = &mut t[folded..];
        strip(f, t, self.factors.quotient(f, carry, first(t)), &self.factors.modulus);
        // The limbs of the cancelled columns now add up to zero, and only their carry is wanted.
        let (cancelled, t) = t.split_at_mut(ROWS);
        limbs::<L, ROWS>(f, &mut carry, first(cancelled));

        f.rescale(&mut carry, scale);
        for (out, column) in out.iter_mut().zip(t) {
            *out = f.limb(&mut carry, *column, scale);
        }
    }
}

#[inline(always)]
fn limbs<L: Lanes, const K: usize>(
    f: &Floats<L>,
    carry: &mut Carry<L::Vector>,
    columns: [Column<L::Vector>; K],
) -> [L::Vector; K] {
    let mut limbs = [f.constant(0.0); K];
    unrolled!(k < K => { limbs[k] = f.limb(carry, columns[k], f.constant(1.0)) });
    limbs
}
