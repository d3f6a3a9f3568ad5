//! `strips` under Karatsuba's method.
//!
//! A column may wrap round on the way. Whole products still end as exactly the schoolbook's
//! columns. Split ones end with the right total, in columns that may be negative, so their carries
//! are moved.

use super::super::steps::Steps;
use super::super::strips::{self, Strips};
use super::{Doubling, Rows, add_halves, along_quarters};
use crate::vector::isa::Lanes;

impl<L: Lanes> Rows<L::Vector> for Strips<L> {
    type Column = L::Vector;
    /// A split product's limbs have no bit to spare, so a sum's carries move, into one more.
    const SUM_GROWS: usize = L::SPLIT as usize;
    /// A split product takes two instructions, so halving should pay sooner. That has not been
    /// timed.
    const LEAST: [usize; 3] = if L::SPLIT { [36, 60, 36] } else { [46, 84, 70] };

    /// A whole product takes factors of 32 bits, of which a square needs two for its doubling.
    fn has_room(&self, _: usize, depth: u32, is_square: bool) -> bool {
        L::SPLIT || self.steps.width + u64::from(depth) + 2 * u64::from(is_square) <= 32
    }

    fn blank(&self) -> (L::Vector, L::Vector) {
        (self.steps.lanes.splat(0), self.steps.lanes.splat(0))
    }

    fn wipe(t: &mut [L::Vector], limbs: &mut [L::Vector]) {
        [t, limbs].into_iter().for_each(super::super::wipe::<L>);
    }

    fn set_product(&self, t: &mut [L::Vector], x: &[L::Vector], y: &[L::Vector]) {
        L::words_mut(t).fill(0);
        self.add_product(t, x, y);
    }

    fn add_product(&self, t: &mut [L::Vector], x: &[L::Vector], y: &[L::Vector]) {
        strips::add_product(&self.steps, t, x, y);
    }

    fn set_square(&self, t: &mut [L::Vector], x: &[L::Vector], (bits, index): Doubling<L::Vector>) {
        let steps = self.steps;
        with_instructions!(
            steps.lanes,
            strips::square(&steps, t, x, steps.lanes.bit(*bits, index))
        );
    }

    fn add_halves(&self, sum: &mut [L::Vector], x: &[L::Vector]) {
        let l = self.steps.lanes;
        with_instructions!(l, {
            add_halves(
                sum,
                x,
                #[inline(always)]
                |a, b| l.add(a, b),
            );
            if let (true, Some(top)) = (L::SPLIT, sum.last_mut()) {
                *top = l.splat(0);
                carry_along(&self.steps, sum);
            }
        });
    }

    fn combine(&self, t: &mut [L::Vector], middle: &[L::Vector], half: usize) {
        let l = self.steps.lanes;
        with_instructions!(l, {
            along_quarters(
                t,
                middle,
                half,
                l.splat(0),
                #[inline(always)]
                |[first, second, third, fourth], [lower, upper]| {
                    let shared = l.sub(second, third);
                    [l.add(l.sub(lower, first), shared), l.sub(l.sub(upper, fourth), shared)]
                },
            );
            if L::SPLIT {
                self.add_columns(&mut t[3 * half..], &middle[2 * half..]);
                carry_along(&self.steps, t);
            }
        });
    }

    fn add_columns(&self, t: &mut [L::Vector], part: &[L::Vector]) {
        let l = self.steps.lanes;
        with_instructions!(
            l,
            for (t, &part) in t.iter_mut().zip(part) {
                *t = l.add(*t, part)
            }
        );
    }

    fn take_limbs(&self, t: &mut [L::Vector], limbs: &mut [L::Vector]) {
        let steps = self.steps;
        with_instructions!(steps.lanes, {
            let mut column = steps.lanes.splat(0);
            for (limb, &next) in limbs.iter_mut().zip(&*t) {
                column = steps.carry(column, next);
                *limb = steps.limb(column);
            }
            t[limbs.len()] = steps.carry(column, t[limbs.len()]);
        });
    }

    fn reduce(&self, t: &mut [L::Vector], _: Doubling<L::Vector>, out: &mut [L::Vector]) {
        self.reduce_columns(t, out);
    }
}

/// Turns signed columns into limbs. The top one keeps all that is left, which is never negative.
#[inline(always)]
fn carry_along<L: Lanes>(steps: &Steps<L>, t: &mut [L::Vector]) {
    for i in 1..t.len() {
        t[i] = steps.lanes.add(t[i], steps.lanes.shift_right_signed(t[i - 1], 52));
        t[i - 1] = steps.limb(t[i - 1]);
    }
}
