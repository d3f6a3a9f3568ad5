//! The operations on residues. Each makes a longer number, and folds that back.

use num_bigint::BigUint;
use num_traits::Zero;

use super::columns::{Carries, Columns};
use super::conversions::{integer, limbs_of};
use super::folding::Table;
use super::isa::Isa;
use super::room::{Room, with_room};
use super::shape::Shape;
use super::{LANES, WIDTH, products};
use crate::modular::Kernel;

/// The longest modulus, which is that of any test. Columns would fit a word up to twice this.
pub(crate) const MAX_BITS: u64 = 65_536;

/// x², with no reduction, for an `x` of at most [`MAX_BITS`] bits.
pub(crate) fn square<I: Isa>(isa: I, x: &BigUint) -> BigUint {
    let len = (x.bits() as usize).div_ceil(WIDTH).max(1);
    let x = limbs_of(x, len.div_ceil(LANES));
    with_room(
        isa,
        len,
        #[inline(always)]
        |Room { windows, wide: [wide, _] }| {
            products::square(isa, len, &x, windows, wide);
            integer(&wide.as_flattened()[..2 * len])
        },
    )
}

pub(crate) struct Spread<I> {
    isa: I,
    n: BigUint,
    shape: Shape,
    table: Table,
    /// A multiple of n with every limb above any residue's, so that a difference needs no borrow.
    multiple: Vec<u64>,
    /// 1/n mod 2^128.
    inverse: u128,
}

impl<I: Isa> Spread<I> {
    /// For an odd `n` of up to [`MAX_BITS`] bits.
    pub(crate) fn new(isa: I, n: &BigUint) -> Self {
        assert!(n.bit(0) && n.bits() <= MAX_BITS, "the bounds hold only for such a modulus");
        let shape = Shape::of(n.bits() as usize);
        let floor = vec![2 << WIDTH; shape.len];
        let mut multiple = limbs_of(&(n - integer(&floor) % n), shape.vectors());
        multiple.iter_mut().zip(floor).for_each(|(limb, floor)| *limb += floor);
        // Each round of Newton's iteration doubles the number of correct bits.
        let low = n.iter_u64_digits().take(2).rfold(0, |low, word| low << 64 | u128::from(word));
        let improved = |x: u128, _| x.wrapping_mul(2u128.wrapping_sub(low.wrapping_mul(x)));
        let inverse = (0..7).fold(1, improved);
        Self { isa, n: n.clone(), shape, table: Table::new(n, shape), multiple, inverse }
    }

    /// Runs `work` on the words of `a` and a room, with the instructions and the shape.
    #[inline(always)]
    fn operate(&self, a: &mut [u64], work: impl FnOnce(I, Shape, &mut [u64], Room)) {
        with_room(
            self.isa,
            self.shape.len,
            #[inline(always)]
            |room| {
                self.shape.specialised(
                    #[inline(always)]
                    |shape| work(self.isa, shape, &mut a[..LANES * shape.vectors()], room),
                );
            },
        );
    }

    /// Sets `a` to the number whose `columns` come from each of its vectors, and that one's index.
    /// It may have one limb more than a residue.
    #[inline(always)]
    fn combine(&self, a: &mut [u64], columns: impl Fn(usize, I::Vector) -> I::Vector) {
        self.operate(
            a,
            #[inline(always)]
            |isa, shape, a, Room { wide: [wide, _], .. }| {
                let mut carries = Carries::none(isa);
                for (index, vector) in a.as_chunks().0.iter().enumerate() {
                    wide[index] = carries.limbs(Columns::of(isa, columns(index, isa.load(vector))));
                }
                wide[shape.vectors()] = carries.limbs(Columns::zero(isa));
                self.table.reduce(isa, shape, wide, shape.len + 1);
                a.copy_from_slice(&wide.as_flattened()[..a.len()]);
            },
        );
    }

    #[inline(always)]
    fn vector(&self, limbs: &[u64], index: usize) -> I::Vector {
        self.isa.load(&limbs.as_chunks().0[index])
    }
}

impl<I: Isa> Kernel for Spread<I> {
    fn modulus(&self) -> &BigUint {
        &self.n
    }

    fn len(&self) -> usize {
        self.multiple.len()
    }

    fn residue(&self, x: &BigUint) -> Vec<u64> {
        limbs_of(&(x % &self.n), self.shape.vectors())
    }

    fn value(&self, a: &[u64]) -> BigUint {
        integer(&a[..self.shape.len]) % &self.n
    }

    fn is_zero(&self, a: &[u64]) -> bool {
        // A residue is less than 2^109 times n. If it is a multiple of n, its low bits give the
        // quotient, so they rule out nearly everything else.
        let low = (0..3).map(|i| u128::from(a[i]) << (WIDTH * i)).fold(0, u128::wrapping_add);
        low.wrapping_mul(self.inverse) >> 109 == 0 && self.value(a).is_zero()
    }

    fn add(&self, a: &mut [u64], b: &[u64]) {
        let isa = self.isa;
        self.combine(
            a,
            #[inline(always)]
            |index, a| isa.add(a, self.vector(b, index)),
        );
    }

    fn subtract(&self, a: &mut [u64], b: &[u64]) {
        let isa = self.isa;
        self.combine(
            a,
            #[inline(always)]
            |index, a| {
                let negated = isa.sub(self.vector(&self.multiple, index), self.vector(b, index));
                isa.add(a, negated)
            },
        );
    }

    fn double(&self, a: &mut [u64]) {
        let isa = self.isa;
        self.combine(
            a,
            #[inline(always)]
            |_, a| isa.add(a, a),
        );
    }

    fn multiply(&self, a: &mut [u64], b: &[u64]) {
        self.operate(
            a,
            #[inline(always)]
            |isa, shape @ Shape { len, .. }, a, Room { windows, wide: [wide, _] }| {
                products::multiply(isa, len, [a, &b[..a.len()]], windows, wide);
                self.table.reduce(isa, shape, wide, 2 * len);
                a.copy_from_slice(&wide.as_flattened()[..a.len()]);
            },
        );
    }

    fn square(&self, a: &mut [u64], times: usize) {
        self.square_and_scale(a, times, 1);
    }

    fn square_and_scale(&self, a: &mut [u64], times: usize, factor: u64) {
        self.operate(
            a,
            #[inline(always)]
            |isa, shape @ Shape { len, .. }, a, Room { windows, wide: [mut x, mut wide] }| {
                x.as_flattened_mut()[..a.len()].copy_from_slice(a);
                for left in (0..times).rev() {
                    products::square(isa, len, &x.as_flattened()[..a.len()], windows, wide);
                    // The last square is scaled before it is folded, which saves a fold.
                    let is_scaled = left == 0 && factor != 1;
                    if is_scaled {
                        products::scale(isa, 2 * len, wide, factor);
                    }
                    self.table.reduce(isa, shape, wide, 2 * len + usize::from(is_scaled));
                    std::mem::swap(&mut x, &mut wide);
                }
                a.copy_from_slice(&x.as_flattened()[..a.len()]);
            },
        );
    }

    fn largest_factor(&self) -> u64 {
        1 << WIDTH
    }
}
