//! Exact sums of products, in doubles.
//!
//! A limb is a whole number of at most about 2^(w−1), with a sign. A product of two is too long for
//! a double, so a column is kept as two. `high` starts at the *offset* 3·2^(51+w), where the last
//! place of a double is 2^w. A fused multiply-add into it therefore rounds the product to a
//! multiple of 2^w. A second one recovers exactly what was rounded away, and `low` collects that.

use crate::vector::isa::Lanes;

/// It stands for high − offset + low.
#[derive(Clone, Copy)]
pub(crate) struct Column<V> {
    high: V,
    low: V,
}

/// What the columns so far pass up to the next one.
#[derive(Clone, Copy)]
pub(super) struct Carry<V> {
    /// The `high` of the last column.
    high: V,
    /// Minus the multiple of 2^w that was rounded off the last limb.
    rounded: V,
}

/// An instruction set with a limb width.
#[derive(Clone, Copy)]
pub(super) struct Floats<L: Lanes> {
    pub(super) lanes: L,
    offset: L::Vector,
    /// 2^−w, and its negative.
    down: [L::Vector; 2],
}

impl<L: Lanes> Floats<L> {
    pub(super) fn new(lanes: L, width: usize) -> Self {
        let radix = (1u64 << width) as f64;
        let splat = |value: f64| lanes.splat(value.to_bits());
        let down = [splat(1.0 / radix), splat(-1.0 / radix)];
        Self { lanes, offset: splat((3u64 << 51) as f64 * radix), down }
    }

    #[inline(always)]
    pub(super) fn constant(&self, value: f64) -> L::Vector {
        self.lanes.splat(value.to_bits())
    }

    #[inline(always)]
    pub(super) fn empty(&self) -> Column<L::Vector> {
        Column { high: self.offset, low: self.constant(0.0) }
    }

    /// The column that holds one limb.
    #[inline(always)]
    pub(super) fn holding(&self, limb: L::Vector) -> Column<L::Vector> {
        Column { high: self.offset, low: limb }
    }

    #[inline(always)]
    pub(super) fn no_carry(&self) -> Carry<L::Vector> {
        Carry { high: self.offset, rounded: self.constant(0.0) }
    }

    #[inline(always)]
    pub(super) fn twice(&self, x: L::Vector) -> L::Vector {
        self.lanes.float_add(x, x)
    }

    /// column + a·b.
    #[inline(always)]
    pub(super) fn add_product(
        &self,
        Column { high, low }: Column<L::Vector>,
        a: L::Vector,
        b: L::Vector,
    ) -> Column<L::Vector> {
        let l = self.lanes;
        let next = l.float_mul_add(a, b, high);
        Column { high: next, low: l.float_add(low, l.float_mul_add(a, b, l.float_sub(high, next))) }
    }

    /// 2 in the lanes where bit `index` of `doublings` is set, and 1 in the others. Adding 1 to the
    /// exponent of a double makes it twice as large.
    #[inline(always)]
    pub(super) fn scale(&self, doublings: L::Vector, index: usize) -> L::Vector {
        let l = self.lanes;
        l.add(self.constant(1.0), l.shift_left(l.bit(doublings, index), l.splat(52)))
    }

    /// The limb of `scale` times the next column, where `scale` is 1 or 2.
    ///
    /// A column passes up its `high`, and what is rounded off the sum of its `low` and the `high`
    /// below. Neither depends on an earlier carry, so there is no chain, and many columns can be
    /// under way at once. The price is that a limb may exceed 2^(w−1), by the few bits of a carry.
    #[inline(always)]
    pub(super) fn limb(
        &self,
        carry: &mut Carry<L::Vector>,
        column: Column<L::Vector>,
        scale: L::Vector,
    ) -> L::Vector {
        let l = self.lanes;
        let from_below =
            l.float_mul_add(carry.high, self.down[0], self.constant(-3.0 * (1u64 << 51) as f64));
        let sum = l.float_add(column.low, from_below);
        let rounded = l.float_sub(self.offset, l.float_mul_add(sum, scale, self.offset));
        let limb =
            l.float_mul_add(carry.rounded, self.down[1], l.float_mul_add(sum, scale, rounded));
        *carry = Carry { high: column.high, rounded };
        limb
    }

    /// Prepares a carry from columns that were not scaled for columns that are. Its `high` needs
    /// nothing, since it is scaled along with the next column.
    #[inline(always)]
    pub(super) fn rescale(&self, carry: &mut Carry<L::Vector>, scale: L::Vector) {
        carry.rounded = self.lanes.float_mul_add(carry.rounded, scale, self.constant(0.0));
    }
}
