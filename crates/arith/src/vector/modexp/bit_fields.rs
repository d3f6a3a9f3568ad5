//! Cutting big integers into fields of bits, such as limbs or windows, with one integer to a lane.

use std::slice;

use num_bigint::BigUint;

use crate::limbs::field;
use crate::scalar::power_of_two;
use crate::vector::isa::Lanes;

/// `len` limbs of `width` bits, with one of `numbers` in each lane.
pub(super) fn in_lanes<L: Lanes>(
    lanes: L,
    numbers: &[BigUint],
    width: usize,
    len: usize,
) -> Vec<L::Vector> {
    BitFields::new(&Vec::from_iter(numbers), |_| 0).limbs(lanes, width, len)
}

/// One number for each lane, each shifted right by its own amount, to be read in fields.
pub(super) struct BitFields {
    /// The length of the longest.
    pub(super) bits: usize,
    pub(super) shifts: Vec<usize>,
    /// `words` holds the numbers one after another, each padded to this many words.
    stride: usize,
    words: Vec<u64>,
}

impl BitFields {
    pub(super) fn new(numbers: &[&BigUint], shift: impl Fn(&BigUint) -> usize) -> Self {
        let shifts: Vec<usize> = numbers.iter().map(|n| shift(n)).collect();
        let lengths = numbers.iter().zip(&shifts).map(|(n, shift)| n.bits() as usize - shift);
        let stride = numbers.iter().fold(1, |most, n| n.iter_u64_digits().len().max(most));
        let mut words = vec![0; stride * numbers.len()];
        for (words, n) in words.chunks_mut(stride).zip(numbers) {
            words.iter_mut().zip(n.iter_u64_digits()).for_each(|(word, digit)| *word = digit);
        }
        Self { bits: lengths.max().unwrap_or(0), shifts, stride, words }
    }

    /// 2^e modulo each of these numbers, which are odd, above 1 and not shifted. Each e is at least
    /// the length of its number.
    pub(super) fn powers_of_two(&self, exponents: impl Iterator<Item = usize>) -> Self {
        let mut words = vec![0; self.words.len()];
        let lanes = words.chunks_mut(self.stride).zip(self.words.chunks(self.stride));
        for ((power, n), exponent) in lanes.zip(exponents) {
            let top = n.iter().rposition(|&word| word != 0).unwrap_or(0);
            power_of_two(&mut power[..=top], exponent, &n[..=top]);
        }
        Self { words, shifts: self.shifts.clone(), ..*self }
    }

    /// Each number's `width` bits from bit `from`.
    pub(super) fn fields(&self, from: usize, width: usize) -> impl Iterator<Item = u64> {
        let numbers = self.words.chunks_exact(self.stride).zip(&self.shifts);
        numbers.map(move |(words, shift)| field(words, from + shift, width))
    }

    /// The same as a vector, with zeros in the lanes that have no number.
    pub(super) fn vector<L: Lanes>(&self, lanes: L, from: usize, width: usize) -> L::Vector {
        let mut vector = lanes.splat(0);
        let words = L::words_mut(slice::from_mut(&mut vector));
        words.iter_mut().zip(self.fields(from, width)).for_each(|(word, field)| *word = field);
        vector
    }

    pub(super) fn limbs<L: Lanes>(&self, lanes: L, width: usize, len: usize) -> Vec<L::Vector> {
        debug_assert!(width <= 64 && self.bits <= width * len, "the top bits would be lost");
        (0..len).map(|i| self.vector(lanes, i * width, width)).collect()
    }
}
