//! The multiplier for short moduli: straight-line code, with the limbs in registers.

use super::rows::Rows;
use super::{Lanes, Multiplier};

/// The multiplier for `modulus`, if it is short enough to have its own code.
pub(super) fn multiplier<L: Lanes>(
    rows: Rows<L>,
    modulus: &[L::Vector],
) -> Option<Box<dyn Multiplier<L::Vector>>> {
    macro_rules! by_length {
        ($($n:literal $(if $wanted:expr)?),*) => {
            match modulus.len() {
                $($n $(if const { $wanted })? => Some(Box::new(Fixed::<L, $n> {
                    rows,
                    modulus: modulus.try_into().ok()?,
                    fold: rows.fold(1, modulus).try_into().ok()?,
                })),)*
                _ => None,
            }
        };
    }
    // Twenty limbs of 52 bits hold 1024. Longer code would not fit the instruction cache.
    by_length!(1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 20 if L::SPLIT)
}

struct Fixed<L: Lanes, const N: usize> {
    rows: Rows<L>,
    modulus: [L::Vector; N],
    /// 2^−width mod n.
    fold: [L::Vector; N],
}

/// How many columns of a square are summed side by side. More would crowd the limbs out of the
/// registers, and fewer would wait on each other.
const BLOCK: usize = 6;

impl<L: Lanes, const N: usize> Fixed<L, N> {
    /// Columns `from` to `from + BLOCK` of 2^bit·x², into `t`.
    #[inline(always)]
    fn square_block(&self, t: &mut [L::Vector], from: usize, x: &[L::Vector; N], bit: L::Vector) {
        let (rows, end) = (&self.rows, (from + BLOCK).min(2 * N));
        let (block, diagonal) = (&mut t[from..end], &x[from / 2..end / 2]);
        rows.begin_square(block, diagonal, bit);
        unrolled!(i < N => { self.add_cross_terms(block, from, x, i, bit) });
        rows.end_square(block, diagonal, bit);
    }

    /// Adds what x_i·x_j gives to the columns of `block`, for each j > i.
    #[inline(always)]
    fn add_cross_terms(
        &self,
        block: &mut [L::Vector],
        from: usize,
        x: &[L::Vector; N],
        i: usize,
        bit: L::Vector,
    ) {
        let (l, factor) = (self.rows.lanes, self.rows.cross_factor(x[i], bit));
        let partner = |column: usize| column.checked_sub(i).filter(|&j| i < j && j < N);
        unrolled!(k < BLOCK => {
            if let Some(j) = partner(from + k) {
                block[k] = l.mul_low(block[k], factor, x[j]);
            }
        });
        unrolled!(k < BLOCK => {
            if let Some(j) = partner((from + k).saturating_sub(1)) {
                block[k] = l.mul_high(block[k], factor, x[j]);
            }
        });
    }

    /// out = t/R mod n, in limbs that are fit only to be factors. The N columns that a row reaches stay in registers.
    #[inline(always)]
    fn reduce(&self, t: &[L::Vector], out: &mut [L::Vector]) {
        let (rows, t) = (&self.rows, &Self::in_memory(t)[..2 * N]);
        let (mut column, mut sums) = (t[0], self.modulus);
        sums.copy_from_slice(&t[1..=N]);
        unrolled!(i < N - 1 => {
            sums[0] = rows.carry(column, sums[0]);
            column = rows.slide(&mut sums, rows.factor(column), Self::in_memory(&self.fold), t[N + 1 + i]);
        });
        // The last limb is cancelled, so the row starts one column lower.
        let (factor, top) = (rows.quotient(column), sums[N - 1]);
        let mut lower = sums;
        unrolled!(i < N => { lower[i] = if i == 0 { column } else { sums[i - 1] } });
        column = rows.slide(&mut lower, factor, Self::in_memory(&self.modulus), top);
        unrolled!(i < N => {
            column = rows.carry(column, lower[i]);
            out[i] = rows.factor(column);
        });
    }

    /// Where the limbs outnumber the registers, this says which of them to leave in memory. By
    /// itself the optimiser spills the running sums instead.
    #[inline(always)]
    fn in_memory<T: ?Sized>(limbs: &T) -> &T {
        if N > 10 { std::hint::black_box(limbs) } else { limbs }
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
                let mut t = [[rows.lanes.splat(0); N]; 2];
                let t = t.as_flattened_mut();
                for index in (0..count).rev() {
                    let bit = rows.lanes.bit(*doublings, index);
                    unrolled!(k < (2 * N).div_ceil(BLOCK) => { self.square_block(t, k * BLOCK, &value, bit) });
                    self.reduce(t, &mut value);
                }
                unrolled!(i < N => { x[i] = rows.limb(value[i]) });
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
                let (x, y) = (&mut x[..N], y.first_chunk::<N>().expect("both factors have N limbs"));
                let zero = self.rows.lanes.splat(0);
                let (mut t, mut sums) = ([[zero; N]; 2], [zero; N]);
                unrolled!(i < N => { t[0][i] = self.rows.slide(&mut sums, x[i], Self::in_memory(y), zero) });
                t[1] = sums;
                self.reduce(t.as_flattened(), &mut sums);
                unrolled!(i < N => { x[i] = self.rows.limb(sums[i]) });
            },
        );
    }
}
