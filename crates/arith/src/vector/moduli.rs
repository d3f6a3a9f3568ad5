//! Montgomery arithmetic modulo one limb, with R = 2^52. It needs split products.

use super::Lanes;
use super::pack::Pack;

pub(super) const WIDTH: usize = 52;

/// An odd modulus of one limb in each lane.
pub(super) struct Moduli<L: Lanes> {
    value: Pack<L>,
    /// −1/value mod R.
    inverse: Pack<L>,
    pub(super) one: Pack<L>,
}

impl<L: Lanes> Moduli<L> {
    /// Newton's iteration. An odd square is 1 mod 8, so 7·value starts with three correct bits.
    #[inline(always)]
    pub(super) fn new(value: Pack<L>) -> Self {
        let (one, mut inverse) = (value.constant(1), value.low(value.constant(7)));
        let mut error = one.add_low(value, inverse);
        for _ in 0..5 {
            (inverse, error) = (inverse.add_low(inverse, error), error.low(error));
        }
        Self { value, inverse, one }
    }

    /// Factor `k` of a modulus that is the product of `members`.
    #[inline(always)]
    pub(super) fn member(&self, members: &[Pack<L>], k: usize) -> Self {
        let mut inverse = self.inverse;
        for other in members[..k].iter().chain(&members[k + 1..]) {
            inverse = inverse.low(*other);
        }
        Self { value: members[k], inverse, one: self.one }
    }

    /// A limb that is not zero, and is congruent to the number over R^`limbs.len()`.
    #[inline(always)]
    pub(super) fn fold(&self, limbs: &[u64]) -> Pack<L> {
        let (one, over_r) = (self.one, self.reduce(self.one));
        let (mut low, mut high) = (one.constant(limbs[0]), one.constant(limbs[1]));
        for &limb in &limbs[2..] {
            (low, high) = (
                high.add(low.shift_right(WIDTH)).add_low(low, over_r),
                one.constant(limb).add_high(low, over_r),
            );
        }
        // The modulus serves as a last limb, which keeps the result above zero.
        (low, high) = (
            high.add(low.shift_right(WIDTH)).add_low(low, over_r),
            self.value.add_high(low, over_r),
        );
        let quotient = low.low(self.inverse);
        high.add(low.add_low(quotient, self.value).shift_right(WIDTH))
            .add_high(quotient, self.value)
    }

    /// x/R, from 1 to the modulus, for a limb x that is not zero.
    #[inline(always)]
    pub(super) fn reduce(&self, x: Pack<L>) -> Pack<L> {
        self.one.add_high(x.low(self.inverse), self.value)
    }

    /// x·y/R, for x and y of at most half a limb.
    #[inline(always)]
    pub(super) fn multiply(&self, x: Pack<L>, y: Pack<L>) -> Pack<L> {
        self.reduce(x.low(y))
    }

    /// 2^`exponent`·R, for moduli that are `primes` and an exponent of at least 2.
    #[inline(always)]
    pub(super) fn power_of_two(&self, primes: &[u32], exponent: usize) -> Pack<L> {
        // Adding R + 1 to 2R/p leaves a whole q just above that quotient in the float's low limb.
        // Then qp mod R is a small positive number congruent to −2R, and squaring removes the sign.
        let (radix, mut power) = ((1u64 << WIDTH) as f64, self.one);
        power.fill(primes, |p| (2.0 * radix / f64::from(p as i32) + (radix + 1.0)).to_bits());
        power = power.low(self.value);
        for index in (0..exponent.ilog2()).rev() {
            power = self.multiply(power, power);
            if exponent >> index & 1 == 1 {
                power = power.add(power);
            }
        }
        power
    }

    /// R²/x by Fermat's theorem, for primes whose highest bit is `top`. Zero gives zero.
    ///
    /// Every lane must multiply at every step, so p − 2 is written with the binary digits 1 and 2.
    /// Those are the bits of p − 1 below the highest, each plus one.
    #[inline(always)]
    pub(super) fn invert(&self, x: Pack<L>, top: u32) -> Pack<L> {
        let (bits, minus_one) = (self.value.and(x.constant(!1)), x.constant((1 << WIDTH) - 1));
        let gap = self.multiply(x, x).add_low(x, minus_one);
        let mut power = x.add_low(bits.shift_right(top as usize - 1).and(self.one), gap);
        // A factor that is scaled beforehand saves a product in each reduction.
        let (x, gap) = (x.low(self.inverse), gap.low(self.inverse));
        for index in (0..top as usize - 1).rev() {
            let factor = x.add_low(bits.shift_right(index).and(self.one), gap);
            power = self.one.add_high(self.multiply(power, power).low(factor), self.value);
        }
        power
    }
}
