//! Exponentiation and the strong test on one vector of independent problems.

use num_bigint::BigUint;
use num_traits::One;

use super::lanes::layout;
use super::rows::Rows;
use super::strips::Strips;
use super::{Lanes, Multiplier, fixed};
use crate::limbs::{self, field};

/// The longest modulus that the kernels take.
pub(crate) const MAX_BITS: u64 = 32_768;

/// base^exponent mod modulus, for up to `L::LANES` triples. Moduli are odd, from 3 to `MAX_BITS` bits.
pub(crate) fn powers<L: Lanes>(lanes: L, jobs: &[[&BigUint; 3]]) -> Vec<BigUint> {
    let [bases, exponents, moduli] =
        [0, 1, 2].map(|i| jobs.iter().map(|job| job[i]).collect::<Vec<_>>());
    let mut batch = Batch::new(lanes, &moduli);
    let x = batch.power(&bases, &exponents);
    let values = batch.leave(&x);
    (0..jobs.len()).map(|lane| batch.integer(&values, lane) % moduli[lane]).collect()
}

/// The strong test for up to `L::LANES` pairs of a base and a modulus, under the same conditions.
pub(crate) fn strong_tests<L: Lanes>(lanes: L, jobs: &[[&BigUint; 2]]) -> Vec<bool> {
    let [bases, moduli] = [0, 1].map(|i| jobs.iter().map(|job| job[i]).collect::<Vec<_>>());
    let twos: Vec<u64> = moduli.iter().map(|n| (1..).find(|&i| n.bit(i)).unwrap_or(1)).collect();
    let odd_parts: Vec<BigUint> = moduli.iter().zip(&twos).map(|(&n, s)| n >> s).collect();
    let mut batch = Batch::new(lanes, &moduli);
    let mut x = batch.power(&bases, &odd_parts.iter().collect::<Vec<_>>());

    let mut passed = vec![false; jobs.len()];
    for step in 0.. {
        let values = batch.leave(&x);
        for lane in (0..jobs.len()).filter(|&lane| step < twos[lane]) {
            passed[lane] |=
                batch.is_minus_one(&values, lane) || (step == 0 && is_one::<L>(&values, lane));
        }
        if (0..jobs.len()).all(|lane| passed[lane] || step + 1 >= twos[lane]) {
            break;
        }
        batch.multiplier.square(&mut x, &lanes.splat(0), 1);
    }
    passed
}

fn is_one<L: Lanes>(values: &[L::Vector], lane: usize) -> bool {
    values.iter().enumerate().all(|(i, limb)| L::words(limb)[lane] == u64::from(i == 0))
}

/// One modulus in each lane. Lanes that are not needed hold zeros, and stay zero.
struct Batch<'a, L: Lanes> {
    rows: Rows<L>,
    moduli: &'a [&'a BigUint],
    modulus: Vec<L::Vector>,
    multiplier: Box<dyn Multiplier<L::Vector>>,
}

impl<'a, L: Lanes> Batch<'a, L> {
    fn new(lanes: L, moduli: &'a [&'a BigUint]) -> Self {
        let (width, len) = layout::<L>(longest(moduli));
        let modulus = transpose(lanes, width, len, moduli.iter().map(|n| n.to_u64_digits()));
        let mut inverse = modulus[0];
        for word in L::words_mut(&mut inverse) {
            *word = limbs::word_inverse(*word).wrapping_neg() & ((1 << width) - 1);
        }
        let rows = Rows { lanes, width: width as u64, inverse };
        let multiplier = fixed::multiplier(rows, &modulus)
            .unwrap_or_else(|| Box::new(Strips::new(rows, &modulus)));
        Self { rows, moduli, modulus, multiplier }
    }

    /// The Montgomery forms of `value(lane)`.
    fn enter(&self, value: impl Fn(usize) -> BigUint) -> Vec<L::Vector> {
        let (width, len) = (self.rows.width as usize, self.modulus.len());
        let form =
            |(lane, &n): (usize, &&BigUint)| ((value(lane) << (width * len)) % n).to_u64_digits();
        transpose(self.rows.lanes, width, len, self.moduli.iter().enumerate().map(form))
    }

    /// The plain values, each from 0 to n inclusive.
    fn leave(&self, x: &[L::Vector]) -> Vec<L::Vector> {
        self.rows.divide(x, x.len(), &self.modulus)
    }

    fn integer(&self, values: &[L::Vector], lane: usize) -> BigUint {
        let limbs = values.iter().rev().map(|limb| L::words(limb)[lane]);
        limbs.fold(BigUint::ZERO, |sum, limb| (sum << self.rows.width) + limb)
    }

    fn is_minus_one(&self, values: &[L::Vector], lane: usize) -> bool {
        let mut pairs = values.iter().zip(&self.modulus).enumerate();
        pairs.all(|(i, (x, n))| L::words(x)[lane] + u64::from(i == 0) == L::words(n)[lane])
    }

    fn power(&mut self, bases: &[&BigUint], exponents: &[&BigUint]) -> Vec<L::Vector> {
        let bits = longest(exponents);
        let exponents: Vec<Vec<u64>> = exponents.iter().map(|e| e.to_u64_digits()).collect();
        if bases.iter().all(|&base| *base == BigUint::from(2u32)) {
            self.power_of_two(&exponents, bits)
        } else {
            self.power_by_windows(bases, &exponents, bits)
        }
    }

    /// One squaring a bit, with the doubling folded in: no table and no multiplication.
    fn power_of_two(&mut self, exponents: &[Vec<u64>], bits: usize) -> Vec<L::Vector> {
        // The division that enters Montgomery form takes the first six bits for nothing.
        let mut left = bits.saturating_sub(6);
        let mut x = self.enter(|lane| BigUint::one() << field(&exponents[lane], left, 6));
        let mut doublings = self.rows.lanes.splat(0);
        while left > 0 {
            let count = left.min(64);
            left -= count;
            for (word, exponent) in L::words_mut(&mut doublings).iter_mut().zip(exponents) {
                *word = field(exponent, left, count);
            }
            self.multiplier.square(&mut x, &doublings, count);
        }
        x
    }

    /// Fixed windows, so that all lanes multiply at once, each by its own table entry.
    fn power_by_windows(
        &mut self,
        bases: &[&BigUint],
        exponents: &[Vec<u64>],
        bits: usize,
    ) -> Vec<L::Vector> {
        let window = 2 + [32, 96, 320, 2560].iter().filter(|&&size| bits > size).count();
        let mut table =
            vec![self.enter(|_| BigUint::one()), self.enter(|lane| bases[lane].clone())];
        for i in 2..1 << window {
            let mut next = table[i - 1].clone();
            self.multiplier.multiply(&mut next, &table[1]);
            table.push(next);
        }
        let look_up = |out: &mut [L::Vector], position: usize| {
            for (lane, exponent) in exponents.iter().enumerate() {
                let entry = &table[field(exponent, position * window, window) as usize];
                for (out, limb) in out.iter_mut().zip(entry) {
                    L::words_mut(out)[lane] = L::words(limb)[lane];
                }
            }
        };
        let (mut x, mut factor) = (table[0].clone(), table[0].clone());
        let top = bits.saturating_sub(1) / window;
        look_up(&mut x, top);
        for position in (0..top).rev() {
            look_up(&mut factor, position);
            self.multiplier.square(&mut x, &self.rows.lanes.splat(0), window);
            self.multiplier.multiply(&mut x, &factor);
        }
        x
    }
}

fn longest(numbers: &[&BigUint]) -> usize {
    numbers.iter().map(|n| n.bits() as usize).max().unwrap_or(0)
}

/// Cuts each number into `len` limbs of `width` bits, one number to a lane.
fn transpose<L: Lanes>(
    lanes: L,
    width: usize,
    len: usize,
    numbers: impl Iterator<Item = Vec<u64>>,
) -> Vec<L::Vector> {
    let mut limbs = vec![lanes.splat(0); len];
    for (lane, number) in numbers.enumerate() {
        for (i, limb) in limbs.iter_mut().enumerate() {
            L::words_mut(limb)[lane] = field(&number, i * width, width);
        }
    }
    limbs
}
