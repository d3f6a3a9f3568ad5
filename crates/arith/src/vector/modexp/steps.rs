//! The steps that the `fixed` and `strips` multipliers are made of.
//!
//! A *column* is the sum of the products that belong at one limb's position, before any carry has
//! moved. `t` is always a slice of columns. A *row* is one limb times a whole number.

use crate::vector::isa::Lanes;

/// An instruction set with a limb width and, in each lane, −1/n modulo one limb.
#[derive(Clone, Copy)]
pub(super) struct Steps<L: Lanes> {
    pub(super) lanes: L,
    pub(super) width: u64,
    pub(super) inverse: L::Vector,
}

impl<L: Lanes> Steps<L> {
    /// The limb width. Where it is a constant, shifts take it as an immediate.
    #[inline(always)]
    fn width(&self) -> u64 {
        if L::SPLIT { 52 } else { self.width }
    }

    #[inline(always)]
    pub(super) fn limb(&self, column: L::Vector) -> L::Vector {
        self.lanes.and(column, self.lanes.splat((1 << self.width()) - 1))
    }

    /// A column's limb as a factor. IFMA ignores the bits above it by itself.
    #[inline(always)]
    pub(super) fn factor(&self, column: L::Vector) -> L::Vector {
        if L::SPLIT { column } else { self.limb(column) }
    }

    /// `next` plus what `column` carries into it.
    #[inline(always)]
    pub(super) fn carry(&self, column: L::Vector, next: L::Vector) -> L::Vector {
        self.lanes.add(next, self.lanes.shift_right(column, self.lanes.splat(self.width())))
    }

    /// t += x·y, for one limb x.
    #[inline(always)]
    pub(super) fn add_row(&self, t: &mut [L::Vector], x: L::Vector, y: &[L::Vector]) {
        let t = &mut t[..y.len() + 1];
        for (j, &y) in y.iter().enumerate() {
            t[j] = self.lanes.add_product(t[j], x, y);
            t[j + 1] = self.lanes.add_spill(t[j + 1], x, y);
        }
    }

    /// Adds the row x·y to a window of columns, and moves the window up by one.
    ///
    /// The window is the `K` columns in `sums`, and `fresh` is the one above them. No later row
    /// reaches the lowest column, so it is returned, and the others stay in `sums`. That is how the
    /// running sums can stay in registers.
    #[inline(always)]
    pub(super) fn slide<const K: usize>(
        &self,
        sums: &mut [L::Vector; K],
        x: L::Vector,
        y: &[L::Vector; K],
        fresh: L::Vector,
    ) -> L::Vector {
        let (l, finished) = (self.lanes, self.lanes.add_product(sums[0], x, y[0]));
        unrolled!(k < K => {
            sums[k] = match sums.get(k + 1) {
                Some(&sum) => l.add_product(l.add_spill(sum, x, y[k]), x, y[k + 1]),
                None => l.add_spill(fresh, x, y[k]),
            };
        });
        finished
    }

    /// The digit q for which adding q·n clears the limb of `column`.
    #[inline(always)]
    pub(super) fn quotient(&self, column: L::Vector) -> L::Vector {
        self.factor(self.lanes.add_product(self.lanes.splat(0), column, self.inverse))
    }

    /// Montgomery's step: adds the multiple of `modulus` that clears the first limb, and returns
    /// the factor.
    #[inline(always)]
    pub(super) fn cancel(&self, t: &mut [L::Vector], modulus: &[L::Vector]) -> L::Vector {
        let factor = self.quotient(t[0]);
        self.add_row(t, factor, modulus);
        t[1] = self.carry(t[0], t[1]);
        factor
    }

    /// Moves the carries along `t`, leaving proper limbs in `out`.
    #[inline(always)]
    pub(super) fn normalise(&self, t: &[L::Vector], out: &mut [L::Vector]) {
        let mut column = self.lanes.splat(0);
        for (out, &next) in out.iter_mut().zip(t) {
            column = self.carry(column, next);
            *out = self.limb(column);
        }
    }

    /// t = x / 2^(width·count) mod n, by `count` of Montgomery's steps. They add less than n times
    /// the divisor, so the result is at most n if x is below the divisor.
    pub(super) fn divide(
        &self,
        x: &[L::Vector],
        count: usize,
        modulus: &[L::Vector],
        t: &mut Vec<L::Vector>,
    ) {
        t.clear();
        t.resize(modulus.len() + count, self.lanes.splat(0));
        t[..x.len()].copy_from_slice(x);
        self.divide_in_place(t, modulus);
        t.truncate(modulus.len());
    }

    /// The same for the number in `t`, with one step for each limb by which `t` is longer than the
    /// modulus. The result takes the lowest limbs.
    pub(super) fn divide_in_place(&self, t: &mut [L::Vector], modulus: &[L::Vector]) {
        self.lanes.with_instructions(
            #[inline(always)]
            || {
                let (count, mut column) = (t.len() - modulus.len(), self.lanes.splat(0));
                for i in 0..count {
                    self.cancel(&mut t[i..], modulus);
                }
                for i in 0..modulus.len() {
                    column = self.carry(column, t[count + i]);
                    t[i] = self.limb(column);
                }
            },
        );
    }

    /// 2^(−width·count) mod n, by which a limb is multiplied to move it up `count` places.
    pub(super) fn folding_factor(&self, count: usize, modulus: &[L::Vector]) -> Vec<L::Vector> {
        let mut t = vec![self.lanes.splat(0); modulus.len() + count];
        t[0] = self.lanes.splat(1);
        self.divide_in_place(&mut t, modulus);
        super::wipe::<L>(&mut t[modulus.len()..]);
        t.truncate(modulus.len());
        t
    }

    // The square of x is 2·Σ x_i·x_j + Σ x_i², over i < j, and `bit` asks for twice that. The three
    // functions below make it between them. The caller adds the cross terms x_i·x_j after
    // `begin_square` and before `end_square`, with x_i passed through `cross_factor`.
    //
    // A whole product takes factors of 32 bits, and a limb has at most 29. So there is room to
    // shift x_i left beforehand, which is the cheapest way to double. A split product's factors are
    // full, so there the columns are doubled afterwards, and only then get the terms x_i².

    #[inline(always)]
    pub(super) fn begin_square(&self, t: &mut [L::Vector], x: &[L::Vector], bit: L::Vector) {
        // A zero that the optimiser can see would turn the loop into a call of `memset`.
        let (l, zero) = (self.lanes, std::hint::black_box(self.lanes.splat(0)));
        for (pair, &x) in t.as_chunks_mut().0.iter_mut().zip(x) {
            *pair =
                [if L::SPLIT { zero } else { l.add_product(zero, l.shift_left(x, bit), x) }, zero];
        }
    }

    #[inline(always)]
    pub(super) fn cross_factor(&self, x: L::Vector, bit: L::Vector) -> L::Vector {
        let l = self.lanes;
        if L::SPLIT { x } else { l.shift_left(x, l.add(bit, l.splat(1))) }
    }

    #[inline(always)]
    pub(super) fn end_square(&self, t: &mut [L::Vector], x: &[L::Vector], bit: L::Vector) {
        let l = self.lanes;
        if L::SPLIT {
            for ([low, high], &x) in t.as_chunks_mut().0.iter_mut().zip(x) {
                *low = l.shift_left(l.add_product(l.add(*low, *low), x, x), bit);
                *high = l.shift_left(l.add_spill(l.add(*high, *high), x, x), bit);
            }
        }
    }

    /// Adds the cross terms among `K` adjacent limbs.
    #[inline(always)]
    pub(super) fn add_triangle<const K: usize>(
        &self,
        t: &mut [L::Vector],
        x: &[L::Vector; K],
        bit: L::Vector,
    ) {
        let t = &mut t[..2 * K];
        unrolled!(i < K => {
            self.add_row(&mut t[2 * i + 1..], self.cross_factor(x[i], bit), &x[i + 1..]);
        });
    }
}
