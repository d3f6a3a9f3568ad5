//! The multiplier for short moduli. Each limb count has its own straight-line code, so there are no
//! loops to run, and the limbs stay in registers from one squaring to the next.
//!
//! Its reduction folds each limb up by one place. This is the multiplier of the worked example in
//! `docs/kernel.md`.

use super::steps::Steps;
use super::{Multiplier, Taker, first, wipe};
use crate::vector::isa::Lanes;

/// Gives `taker` the multiplier for `modulus`, if it is short enough to have its own code.
pub(super) fn multiplier<L: Lanes, T: Taker<L::Vector>>(
    steps: Steps<L>,
    modulus: &[L::Vector],
    taker: T,
) -> Result<T::Output, T> {
    macro_rules! by_length {
        ($($n:literal $(if $wanted:expr)?),*) => {
            match modulus.len() {
                $($n $(if const { $wanted })? => Ok(taker.take(Fixed::<L, $n> {
                    steps,
                    modulus: first(modulus),
                    folding_factor: folding_factor(&steps, modulus),
                })),)*
                _ => Err(taker),
            }
        };
    }
    // The code grows with the square of the length, so only one longer size gets its own: twenty
    // limbs of 52 bits, which hold 1024. Longer code would not fit the instruction cache.
    by_length!(1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 20 if L::SPLIT)
}

/// It is made on the stack. An allocation that is aligned for vectors would take longer than it.
fn folding_factor<L: Lanes, const N: usize>(
    steps: &Steps<L>,
    modulus: &[L::Vector],
) -> [L::Vector; N] {
    let mut room = [[steps.lanes.splat(0); N]; 2];
    let t = &mut room.as_flattened_mut()[..=N];
    t[0] = steps.lanes.splat(1);
    steps.divide_in_place(t, modulus);
    let factor = first(t);
    wipe::<L>(t);
    factor
}

struct Fixed<L: Lanes, const N: usize> {
    steps: Steps<L>,
    modulus: [L::Vector; N],
    /// 2^−width mod n.
    folding_factor: [L::Vector; N],
}

/// How many columns of a square are summed side by side. More would crowd the limbs out of the
/// registers, and fewer would wait on each other.
const BLOCK: usize = 6;

impl<L: Lanes, const N: usize> Fixed<L, N> {
    /// Columns `from` to `from + BLOCK` of 2^bit·x², into `t`.
    #[inline(always)]
    fn square_block(&self, t: &mut [L::Vector], from: usize, x: &[L::Vector; N], bit: L::Vector) {
        let (steps, end) = (&self.steps, (from + BLOCK).min(2 * N));
        let (block, diagonal) = (&mut t[from..end], &x[from / 2..end / 2]);
        steps.begin_square(block, diagonal, bit);
        unrolled!(i < N => { self.add_cross_terms(block, from, x, i, bit) });
        steps.end_square(block, diagonal, bit);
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
        let (l, factor) = (self.steps.lanes, self.steps.cross_factor(x[i], bit));
        // The j for which x_i·x_j lands in a column, if there is one. The high half of a split
        // product belongs one column further up, so the second loop looks one column back.
        let partner = |column: usize| column.checked_sub(i).filter(|&j| i < j && j < N);
        unrolled!(k < BLOCK => {
            if let Some(j) = partner(from + k) {
                block[k] = l.add_product(block[k], factor, x[j]);
            }
        });
        unrolled!(k < BLOCK => {
            if let Some(j) = partner((from + k).saturating_sub(1)) {
                block[k] = l.add_spill(block[k], factor, x[j]);
            }
        });
    }

    /// out = t/R mod n. The N columns that a row reaches stay in registers.
    ///
    /// With split products the limbs of `out` keep stray bits above them. The next multiplication
    /// ignores those, so they are masked off only when a run of squarings ends.
    #[inline(always)]
    fn reduce(&self, t: &[L::Vector], out: &mut [L::Vector]) {
        let (steps, t) = (&self.steps, &Self::in_memory(t)[..2 * N]);
        let (mut column, mut sums) = (t[0], self.modulus);
        sums.copy_from_slice(&t[1..=N]);
        // Fold all the low limbs but the last: carry out of each, and add it times the factor
        // above.
        unrolled!(i < N - 1 => {
            sums[0] = steps.carry(column, sums[0]);
            let (limb, factor) = (steps.factor(column), Self::in_memory(&self.folding_factor));
            column = steps.slide(&mut sums, limb, factor, t[N + 1 + i]);
        });
        // Folding the last limb would add a whole limb times n to the result, so it is cancelled.
        // That row starts at the limb's own column and not above it, so the window moves back by
        // one.
        let (factor, top) = (steps.quotient(column), sums[N - 1]);
        let mut lower = sums;
        unrolled!(i < N => { lower[i] = if i == 0 { column } else { sums[i - 1] } });
        column = steps.slide(&mut lower, factor, Self::in_memory(&self.modulus), top);
        unrolled!(i < N => {
            column = steps.carry(column, lower[i]);
            out[i] = steps.factor(column);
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
        debug_assert!(count <= 64, "the doublings are the bits of one word");
        self.steps.lanes.with_instructions(
            #[inline(always)]
            || {
                let steps = &self.steps;
                let mut value = self.modulus;
                value.copy_from_slice(x);
                let mut t = [[steps.lanes.splat(0); N]; 2];
                let t = t.as_flattened_mut();
                for index in (0..count).rev() {
                    let bit = steps.lanes.bit(*doublings, index);
                    unrolled!(k < (2 * N).div_ceil(BLOCK) => {
                        self.square_block(t, k * BLOCK, &value, bit)
                    });
                    self.reduce(t, &mut value);
                }
                unrolled!(i < N => { x[i] = steps.limb(value[i]) });
            },
        );
    }

    fn to_plain(&self, x: &[L::Vector], out: &mut Vec<L::Vector>) {
        self.steps.divide(x, x.len(), &self.modulus, out);
    }

    fn multiply(&mut self, x: &mut [L::Vector], y: &[L::Vector]) {
        self.steps.lanes.with_instructions(
            #[inline(always)]
            || {
                let (x, y) = (&mut x[..N], y.first_chunk::<N>().expect("y has N limbs"));
                let zero = self.steps.lanes.splat(0);
                let (mut t, mut sums) = ([[zero; N]; 2], [zero; N]);
                unrolled!(i < N => {
                    t[0][i] = self.steps.slide(&mut sums, x[i], Self::in_memory(y), zero)
                });
                t[1] = sums;
                self.reduce(t.as_flattened(), &mut sums);
                unrolled!(i < N => { x[i] = self.steps.limb(sums[i]) });
            },
        );
    }
}
