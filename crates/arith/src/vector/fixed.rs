//! The multiplier for short moduli: straight-line code, with the limbs in registers.

use super::rows::Rows;
use super::{Lanes, Multiplier};

/// The multiplier for `modulus`, if it is short enough to have its own code.
pub(super) fn multiplier<L: Lanes>(
    rows: Rows<L>,
    modulus: &[L::Vector],
) -> Option<Box<dyn Multiplier<L::Vector>>> {
    macro_rules! by_length {
        ($($n:literal)*) => {
            match modulus.len() {
                $($n => Some(Box::new(Fixed::<L, $n> {
                    rows,
                    modulus: modulus.try_into().ok()?,
                    fold: rows.divide(&[rows.lanes.splat(1)], 1, modulus).try_into().ok()?,
                })),)*
                _ => None,
            }
        };
    }
    by_length!(1 2 3 4 5 6 7 8 9 10)
}

struct Fixed<L: Lanes, const N: usize> {
    rows: Rows<L>,
    modulus: [L::Vector; N],
    /// 2^−width mod n.
    fold: [L::Vector; N],
}

impl<L: Lanes, const N: usize> Fixed<L, N> {
    #[inline(always)]
    fn reduce(&self, t: &mut [L::Vector], out: &mut [L::Vector]) {
        let rows = &self.rows;
        unrolled!(i < N - 1 => {
            let column = t[i];
            t[i + 1] = rows.carry(column, t[i + 1]);
            rows.add_row(&mut t[i + 1..], rows.factor(column), &self.fold);
        });
        rows.cancel(&mut t[N - 1..], &self.modulus);
        rows.normalise(&t[N..], out);
    }
}

impl<L: Lanes, const N: usize> Multiplier<L::Vector> for Fixed<L, N> {
    fn square(&mut self, x: &mut [L::Vector], doublings: &L::Vector, count: usize) {
        self.rows.lanes.enter(
            #[inline(always)]
            || {
                let rows = &self.rows;
                let mut value = self.modulus;
                value.copy_from_slice(x);
                for index in (0..count).rev() {
                    let bit = rows.bit(*doublings, index);
                    let mut t = [[rows.lanes.splat(0); N]; 2];
                    let t = t.as_flattened_mut();
                    rows.begin_square(t, &value, bit);
                    rows.add_triangle(t, &value, bit);
                    rows.end_square(t, &value, bit);
                    self.reduce(t, &mut value);
                }
                x.copy_from_slice(&value);
            },
        );
    }

    fn multiply(&mut self, x: &mut [L::Vector], y: &[L::Vector]) {
        self.rows.lanes.enter(
            #[inline(always)]
            || {
                let (x, y) = (&mut x[..N], &y[..N]);
                let mut t = [[self.rows.lanes.splat(0); N]; 2];
                let t = t.as_flattened_mut();
                unrolled!(i < N => { self.rows.add_row(&mut t[i..], x[i], y) });
                self.reduce(t, x);
            },
        );
    }
}
