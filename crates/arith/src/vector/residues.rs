//! Residues of a large number modulo many small primes, with one group of primes in each lane.
//!
//! The number is folded a limb at a time modulo the group's product, which divides it by a power of
//! R = 2^52. That does not matter: divisibility is unchanged, and in a quotient the powers cancel.
//! Everything is computed from the primes themselves, so there are no tables to build or to keep.
//! All of this needs split products.

use std::ops::ControlFlow;

use num_bigint::BigUint;

use super::Lanes;
use super::pack::Pack;
use crate::limbs::field;
use crate::small_primes::{BANDS, band, band_range};

/// Primes up to here are left to scalar code: they are few, and most numbers fall to one of them.
pub(crate) const SCALAR_BOUND: u32 = 1 << 9;
const WIDTH: usize = 52;
/// A group's product stays below 2^50, so that three times it is still a limb.
const GROUP_BITS: u32 = 50;

/// Visits, in order, each prime above [`SCALAR_BOUND`] and up to `bound` that divides one of `numbers`.
pub(crate) fn divisors<L: Lanes, const K: usize>(
    lanes: L,
    numbers: [&BigUint; K],
    bound: u32,
    mut visit: impl FnMut(u32) -> ControlFlow<()>,
) {
    let _ = for_each_pack(
        lanes,
        numbers,
        bound,
        #[inline(always)]
        |primes, _, residues| {
            let divides = |i: usize| residues.iter().any(|r| r.word(i) == u64::from(primes[i]));
            // Looking at all of them without a branch is quicker than stopping at the first.
            if residues.iter().fold(false, |any, r| any | r.matches(primes)) {
                (0..primes.len()).filter(|&i| divides(i)).try_for_each(|i| visit(primes[i]))?;
            }
            ControlFlow::Continue(())
        },
    );
}

/// For each prime p in the same range, and each of the starts in `numbers` after the first, which
/// is the step: visits the least i for which p divides start + i·step, with the distance to the
/// next such i. It may leave out an i of `len` or more.
pub(crate) fn multiples<L: Lanes, const K: usize>(
    lanes: L,
    numbers: [&BigUint; K],
    len: u32,
    bound: u32,
    mut visit: impl FnMut(u32, u32),
) {
    let _ = for_each_pack(
        lanes,
        numbers,
        bound,
        #[inline(always)]
        |primes, moduli, residues| {
            let (step, inverse) = (&residues[0], moduli.invert(residues[0], primes[0].ilog2()));
            for start in &residues[1..] {
                let quotient = moduli.reduce(moduli.multiply(*start, inverse));
                for (i, &p) in primes.iter().enumerate() {
                    let first = p - quotient.word(i) as u32;
                    if first >= len {
                        continue;
                    }
                    if step.word(i) != u64::from(p) {
                        visit(first, p);
                    } else if start.word(i) == u64::from(p) {
                        visit(0, 1);
                    }
                }
            }
            ControlFlow::Continue(())
        },
    );
}

/// Hands `visit` a pack of primes at a time, all of one length in bits, with the residues of
/// `numbers`. These run from 1 to p, and are all divided by the same power of R.
#[inline(always)]
fn for_each_pack<L: Lanes, const K: usize>(
    lanes: L,
    numbers: [&BigUint; K],
    bound: u32,
    mut visit: impl FnMut(&[u32], &Moduli<L>, &[Pack<L>; K]) -> ControlFlow<()>,
) -> ControlFlow<()> {
    let len = numbers.iter().fold(2, |len, n| (n.bits() as usize).div_ceil(WIDTH).max(len));
    let limbs: [Vec<u64>; K] = numbers.map(|n| {
        let digits = n.to_u64_digits();
        (0..len).map(|i| field(&digits, i * WIDTH, WIDTH)).collect()
    });
    let bands = (0..BANDS).filter(|&index| {
        (u64::from(SCALAR_BOUND)..u64::from(bound)).contains(&band_range(index).start)
    });
    lanes.enter(
        #[inline(always)]
        || {
            let mut members = [Pack::splat(lanes, 1); (GROUP_BITS / SCALAR_BOUND.ilog2()) as usize];
            for index in bands {
                let primes = band(index);
                let primes = &primes[..primes.partition_point(|&p| p <= bound)];
                let group_len = (GROUP_BITS / band_range(index).end.ilog2()) as usize;
                for block in primes.chunks(group_len * Pack::<L>::LANES) {
                    let members = &mut members[..block.len().div_ceil(Pack::<L>::LANES)];
                    let mut product = Pack::splat(lanes, 1);
                    for (member, primes) in members.iter_mut().zip(block.chunks(Pack::<L>::LANES)) {
                        member.fill(primes);
                        product = product.low(*member);
                    }
                    let group = Moduli::new(product);
                    let mut folded = [product; K];
                    for (folded, limbs) in folded.iter_mut().zip(&limbs) {
                        *folded = group.fold(limbs);
                    }
                    for (k, primes) in block.chunks(Pack::<L>::LANES).enumerate() {
                        let moduli = group.member(members, k);
                        let mut residues = folded;
                        for residue in &mut residues {
                            *residue = moduli.reduce(*residue);
                        }
                        visit(primes, &moduli, &residues)?;
                    }
                }
            }
            ControlFlow::Continue(())
        },
    )
}

/// An odd modulus of one limb in each lane.
struct Moduli<L: Lanes> {
    value: Pack<L>,
    /// −1/value mod R.
    inverse: Pack<L>,
    one: Pack<L>,
}

impl<L: Lanes> Moduli<L> {
    /// Newton's iteration. An odd square is 1 mod 8, so 7·value starts with three correct bits.
    #[inline(always)]
    fn new(value: Pack<L>) -> Self {
        let (one, mut inverse) = (value.constant(1), value.low(value.constant(7)));
        let mut error = one.add_low(value, inverse);
        for _ in 0..5 {
            (inverse, error) = (inverse.add_low(inverse, error), error.low(error));
        }
        Self { value, inverse, one }
    }

    /// Factor `k` of a modulus that is the product of `members`.
    #[inline(always)]
    fn member(&self, members: &[Pack<L>], k: usize) -> Self {
        let mut inverse = self.inverse;
        for other in members[..k].iter().chain(&members[k + 1..]) {
            inverse = inverse.low(*other);
        }
        Self { value: members[k], inverse, one: self.one }
    }

    /// A limb that is not zero, and is congruent to the number over R^`limbs.len()`.
    #[inline(always)]
    fn fold(&self, limbs: &[u64]) -> Pack<L> {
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
    fn reduce(&self, x: Pack<L>) -> Pack<L> {
        self.one.add_high(x.low(self.inverse), self.value)
    }

    /// x·y/R, for a modulus of at most half a limb.
    #[inline(always)]
    fn multiply(&self, x: Pack<L>, y: Pack<L>) -> Pack<L> {
        self.reduce(x.low(y))
    }

    /// R²/x by Fermat's theorem, for primes whose highest bit is `top`. Zero gives zero.
    ///
    /// Every lane must multiply at every step, so p − 2 is written with the binary digits 1 and 2.
    /// Those are the bits of p − 1 below the highest, each plus one.
    #[inline(always)]
    fn invert(&self, x: Pack<L>, top: u32) -> Pack<L> {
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
