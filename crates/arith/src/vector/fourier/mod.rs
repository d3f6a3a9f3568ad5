//! The base-2 tests of a search, by Fourier transforms, with one candidate in each lane.
//!
//! It follows McLaughlin, "New Frameworks for Montgomery's Modular Multiplication Method". With L
//! digits below B, let Q = B^L + 1 and R = Q + 1. Then a product modulo either needs no padding.
//!
//! 1. m = −x²/n mod R. That makes x² + m·n a multiple t of R.
//! 2. R is 1 modulo Q, and t is far below Q. So t is x² + m·n mod Q.
//!
//! Transforms round, so t·R = x² + m·n is checked modulo a prime after every squaring. A lane that
//! fails gets no answer. "Fourier transforms" in `docs/kernel.md` says what that guarantees.

// A loop here reads several arrays at one index.
#![allow(clippy::needless_range_loop)]

mod complex;
mod digits;
mod leaves;
mod ring;
#[cfg(all(test, lanes))]
mod tests;

use std::cell::Cell;
use std::slice;

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::{One, ToPrimitive, Zero};

use crate::inverse_mod;
use crate::limbs::{field, from_fields};
use crate::vector::isa::Lanes;
use complex::{Complex, Field, Point};
use digits::{Digits, PRIME, residue};
use ring::{Points, Ring};

/// With wider or more digits, rounding errors would no longer be rare.
const MAX_WIDTH: usize = 22;
const MAX_DIGITS: usize = 768;
/// R ≥ 16n keeps a value between −2n and 2n.
const HEADROOM: usize = 4;

/// How a number is cut into digits.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Layout {
    count: usize,
    width: usize,
    leaf: usize,
}

impl Layout {
    /// The fewest digits that hold a modulus of `bits` bits, each as narrow as they then can be.
    pub(crate) fn of(bits: usize) -> Option<Self> {
        let with_leaf = |leaf: usize| {
            let leaves = (bits + HEADROOM).div_ceil(2 * leaf * MAX_WIDTH).next_power_of_two();
            (2 * leaf * leaves.max(4), leaf)
        };
        let (count, leaf) = leaves::LENGTHS.map(with_leaf).into_iter().min()?;
        // Narrower digits would let the last carry of a chain outgrow its digit.
        let width = (bits + HEADROOM).div_ceil(count).max(16);
        (count <= MAX_DIGITS).then_some(Self { count, width, leaf })
    }

    /// Whether transforms beat the exact multipliers. Their time follows the number of digits, and
    /// that of the others the square of the bits.
    pub(crate) fn pays<L: Lanes>(self, bits: usize) -> bool {
        // A Zen 5 draws level at 44,000 on AVX2 and at 78,000 on IFMA, and a Zen 3 a little later.
        // NEON has not been timed, and takes IFMA's figure.
        let least = if L::FLOATS { 45_000 } else { 80_000 };
        // Leaves of five points take a sixth longer for each digit than the others.
        let weight = if self.leaf == 5 { self.count * 7 / 6 } else { self.count };
        bits * bits > least * weight
    }
}

/// For up to `L::LANES` odd numbers above 2, whether each passes the strong test to base 2. One
/// that shows a factor on the way fails too. `None` leaves a number to the exact multipliers.
pub(crate) fn strong_tests<L: Lanes>(
    lanes: L,
    layout: Layout,
    numbers: &[&BigUint],
) -> Vec<Option<bool>> {
    let mut batch = Batch::new(Field(lanes), layout, numbers);
    // The power is 2^((n − 1)/2), so the lowest bit of n is left out.
    for place in (1..numbers.iter().map(|n| n.bits()).max().unwrap_or(0)).rev() {
        let factors = numbers.iter().map(|n| if n.bit(place) { 2.0 } else { 1.0 });
        batch.square(vector(lanes, factors));
    }
    let verdict = |(lane, &n): (usize, &&BigUint)| {
        let one = &batch.r % n;
        if batch.shares_a_factor[lane] {
            // Unless n divides R, that is a proper factor.
            return (!one.is_zero()).then_some(false);
        }
        let power = batch.value(lane)?.mod_floor(&n.clone().into()).to_biguint()?;
        match power {
            _ if power == n - &one => Some(true),
            _ if power != one => Some(false),
            // Unless (n − 1)/2 is odd, it matters how the power came to be 1.
            _ => n.bit(1).then_some(true),
        }
    };
    numbers.iter().enumerate().map(verdict).collect()
}

/// A vector of these doubles, with zeros in the lanes that are left.
fn vector<L: Lanes>(lanes: L, values: impl Iterator<Item = f64>) -> L::Vector {
    let mut vector = lanes.splat(0);
    let words = L::words_mut(slice::from_mut(&mut vector));
    words.iter_mut().zip(values).for_each(|(word, value)| *word = value.to_bits());
    vector
}

fn lane_of<L: Lanes>(vector: L::Vector, lane: usize) -> f64 {
    f64::from_bits(L::words(&[vector])[lane])
}

struct Batch<L: Lanes> {
    f: Field<L>,
    layout: Layout,
    r: BigUint,
    /// Such a number has no inverse modulo R, and its lane means nothing.
    shares_a_factor: Vec<bool>,
    modulo_r: Ring,
    modulo_q: Ring,
    digits: Digits,
    /// The transforms of −1/n modulo R, and of n modulo Q.
    inverse: Vec<Cell<Point<L>>>,
    modulus: Vec<Cell<Point<L>>>,
    /// The digits of the power, in Montgomery's form, and room for those of m.
    x: Vec<Cell<Point<L>>>,
    m: Vec<Cell<Point<L>>>,
    /// x, n and R modulo the prime.
    residues: [L::Vector; 3],
    /// The sum of the squares of what the checks have left. It stays zero while they all pass.
    faults: L::Vector,
}

impl<L: Lanes> Batch<L> {
    /// Starts each lane at 1.
    fn new(f: Field<L>, layout: Layout, numbers: &[&BigUint]) -> Self {
        let Layout { count, width, leaf } = layout;
        let r = (BigUint::one() << (count * width)) + 2u32;
        let moduli: Vec<BigUint> = numbers.iter().map(|&n| n.clone()).collect();
        let ones: Vec<BigUint> = moduli.iter().map(|n| &r % n).collect();
        let negated = |n: &BigUint| inverse_mod(n, &r).map(|inverse| &r - inverse);
        let inverses: Vec<Option<BigUint>> = moduli.iter().map(negated).collect();
        let shares_a_factor = inverses.iter().map(Option::is_none).collect();
        let inverses: Vec<BigUint> = inverses.into_iter().map(Option::unwrap_or_default).collect();

        let remainders = |numbers: &[BigUint]| {
            vector(f.0, numbers.iter().map(|n| (n % PRIME).to_f64().unwrap_or_default()))
        };
        let residues = [&ones, &moduli, &vec![r.clone(); numbers.len()]].map(|all| remainders(all));
        let [inverse, modulus, x, m] =
            [&inverses, &moduli, &ones, &ones].map(|all| cut(f, layout, all));
        let [modulo_r, modulo_q] = [2.0, 1.0].map(|k| Ring::new(k, count / 2, leaf));
        modulo_r.forward(f, &inverse, &inverse);
        modulo_q.forward(f, &modulus, &modulus);
        let digits = Digits::new(width, count);
        let faults = f.real(0.0);
        Self {
            f,
            layout,
            r,
            shares_a_factor,
            modulo_r,
            modulo_q,
            digits,
            inverse,
            modulus,
            x,
            m,
            residues,
            faults,
        }
    }

    /// Sets x to factor·x²/R, where each lane's factor is 1 or 2.
    fn square(&mut self, factor: L::Vector) {
        let Self { f, modulo_r, modulo_q, digits, inverse, modulus, x, m, .. } = &*self;
        let (f, one) = (*f, vector(f.0, std::iter::repeat(1.0)));
        let [inverse, modulus, x, m]: [&Points<L>; 4] = [inverse, modulus, x, m];

        modulo_r.forward(f, x, m);
        leaves::multiply::<L, true, false>(f, modulo_r, [m, m, m]);
        modulo_r.backward(f, m);
        digits.carry::<L, false>(f, modulo_r, m, one);

        modulo_r.forward(f, m, m);
        leaves::multiply::<L, false, true>(f, modulo_r, [m, m, inverse]);
        modulo_r.backward(f, m);
        let m_sum = digits.carry::<L, true>(f, modulo_r, m, one);

        modulo_q.forward(f, m, m);
        modulo_q.forward(f, x, x);
        leaves::multiply::<L, true, true>(f, modulo_q, [x, m, modulus]);
        modulo_q.backward(f, x);
        let new_sum = digits.carry::<L, true>(f, modulo_q, x, factor);

        with_instructions!(f.0, {
            let (l, [old, n, r]) = (f.0, self.residues);
            let (m, new) = (residue(f, m_sum), residue(f, new_sum));
            let expected = l.float_mul(l.float_mul_add(m, n, l.float_mul(old, old)), factor);
            let fault = residue(f, l.float_mul_sub(new, r, expected));
            self.faults = l.float_mul_add(fault, fault, self.faults);
            self.residues[0] = new;
        })
    }

    /// The x of a lane, if it has passed every check.
    fn value(&self, lane: usize) -> Option<BigInt> {
        let Layout { count, width, .. } = self.layout;
        let (low, high) = (self.x.iter().map(|x| x.get().re), self.x.iter().map(|x| x.get().im));
        let mut carry = 0;
        let fields = low.chain(high).map(|digit| {
            let column = carry + lane_of::<L>(digit, lane) as i64;
            carry = column >> width;
            (column & ((1 << width) - 1)) as u64
        });
        let low_part = BigInt::from(from_fields(fields, width));
        let value = low_part + (BigInt::from(carry) << (count * width));
        (lane_of::<L>(self.faults, lane) == 0.0).then_some(value)
    }
}

/// The digits of one number in each lane, from −B/2 to B/2. Only an inverse is so large that a
/// carry leaves its top, and that comes round modulo R.
fn cut<L: Lanes>(f: Field<L>, layout: Layout, numbers: &[BigUint]) -> Vec<Cell<Point<L>>> {
    let Layout { count, width, .. } = layout;
    let mut digits = vec![f.0.splat(0); count];
    for (lane, number) in numbers.iter().enumerate() {
        let (words, mut carry) = (number.to_u64_digits(), 0);
        let in_lane = L::words_mut(&mut digits)[lane..].iter_mut().step_by(L::LANES);
        for (j, digit) in in_lane.enumerate() {
            let column = field(&words, j * width, width) as i64 + carry;
            carry = (column + (1 << (width - 1))) >> width;
            *digit = ((column - (carry << width)) as f64).to_bits();
        }
        let first = &mut L::words_mut(&mut digits)[lane];
        *first = (f64::from_bits(*first) - 2.0 * carry as f64).to_bits();
    }
    let (low, high) = digits.split_at(count / 2);
    low.iter().zip(high).map(|(&re, &im)| Cell::new(Complex { re, im })).collect()
}
