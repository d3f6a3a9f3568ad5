//! The strong test in constant time, on the multipliers of the ordinary search.
//!
//! For an n that is 3 mod 4 the test is one power to (n − 1)/2, which must be ±1. So there is no
//! secret count of twos. What is new here is all around the multiplier: the way into Montgomery
//! form, the table of powers, and the comparisons.

use num_bigint::BigUint;
use zeroize::Zeroize;

use super::Tests;
use super::scalar::Scalar;
use super::words::{Words, double_mod, is_zero};
use crate::limbs::field;
use crate::vector::isa::Lanes;
use crate::vector::modexp::{self, Multiplier, Taker};

/// The bits of the exponent that one entry of the table stands for. Every entry is read each time,
/// so a wider window would lose what it saves.
const WINDOW: usize = 4;

/// One mask for each number: whether it passed.
#[cfg_attr(not(lanes), allow(dead_code))]
pub(crate) fn in_lanes<L: Lanes>(lanes: L, tests: &Tests) -> Words {
    debug_assert!(tests.moduli.len() <= L::LANES, "each number needs a lane");
    let (width, len) = modexp::layout::<L>(tests.bits);
    let shape = Shape { lanes: L::LANES, width, len, zero: lanes.splat(0), words: L::words_mut };
    let modulus = shape.limbs(tests.moduli.iter().copied());
    modexp::on_integers(lanes, width, &modulus.0, (&shape, tests))
}

/// Whether public numbers pass in every lane to the base −1, as all that are 3 mod 4 must. The
/// ordinary search's check will not do here: it boxes its multiplier, and so would carry to the
/// heap what an earlier secret left on the stack.
#[cfg_attr(not(lanes), allow(dead_code))]
pub(crate) fn gives_known_answers<L: Lanes>(lanes: L, bits: usize) -> bool {
    let (width, len) = modexp::layout::<L>(bits);
    let words = |n: &BigUint| Words::new(&n.to_u64_digits(), bits);
    let (moduli, bases): (Vec<Words>, Vec<Words>) = (0..L::LANES)
        .map(|lane| modexp::public_modulus(bits, lane))
        .map(|n| (words(&n), words(&(&n - (BigUint::from(1u32) << (width * len)) % &n))))
        .unzip();
    let moduli: Vec<&Words> = moduli.iter().collect();
    let passed = in_lanes(lanes, &Tests::new(bits, &moduli, Some(&bases)));
    passed[..L::LANES].iter().all(|&mask| mask == u64::MAX)
}

/// [`in_lanes`], one number at a time.
pub(crate) fn on_scalars(tests: &Tests) -> Words {
    let shape =
        Shape { lanes: 1, width: 64, len: tests.bits.div_ceil(64), zero: 0, words: |words| words };
    let mut passed = Words::zero(64 * tests.moduli.len());
    for (i, n) in tests.moduli.iter().enumerate() {
        let one = Tests { moduli: &[n], bases: tests.bases.map(|bases| &bases[i..=i]), ..*tests };
        passed[i] = shape.run(&one, &mut Scalar::new(&n[..shape.len]))[0];
    }
    passed
}

/// How a multiplier holds its numbers: as `len` limbs of `width` bits, each a `V` of `lanes` words.
struct Shape<V> {
    lanes: usize,
    width: usize,
    len: usize,
    zero: V,
    words: fn(&mut [V]) -> &mut [u64],
}

/// A number in each lane, which is wiped when it is dropped.
struct Limbs<'a, V: Copy>(Vec<V>, &'a Shape<V>);

impl<V: Copy> Limbs<'_, V> {
    fn words(&mut self) -> &mut [u64] {
        (self.1.words)(&mut self.0)
    }
}

impl<V: Copy> Drop for Limbs<'_, V> {
    fn drop(&mut self) {
        self.0.resize(self.0.capacity(), self.1.zero);
        self.words().zeroize();
    }
}

impl<V: Copy> Taker<V> for (&Shape<V>, &Tests<'_>) {
    type Output = Words;

    fn take(self, mut multiplier: impl Multiplier<V>) -> Words {
        self.0.run(self.1, &mut multiplier)
    }
}

impl<V: Copy> Shape<V> {
    fn run(&self, tests: &Tests, multiplier: &mut dyn Multiplier<V>) -> Words {
        let mut modulus = self.limbs(tests.moduli.iter().copied());
        let ones: Vec<Words> = tests.moduli.iter().map(|n| self.one(n, tests.bits)).collect();
        let mut x = self.limbs(&ones);
        match tests.bases {
            None => self.power_of_two(&mut x, multiplier, tests),
            Some(bases) => self.power_by_windows(&mut x, bases, multiplier, tests),
        }
        // It has room for all the work of `to_plain`, since growing would leave a copy behind.
        let mut plain = Limbs(Vec::with_capacity(2 * self.len), self);
        multiplier.to_plain(&x.0, &mut plain.0);

        let (plain, modulus, mut passed) =
            (plain.words(), modulus.words(), Words::zero(64 * self.lanes));
        for (lane, passed) in passed.iter_mut().enumerate().take(tests.moduli.len()) {
            // n is odd, so n − 1 differs from it in the lowest bit alone, as 1 does from 0.
            let places = || (lane..plain.len()).step_by(self.lanes);
            let flipped = |i: usize| plain[i] ^ u64::from(i == lane);
            *passed =
                is_zero(places().map(flipped)) | is_zero(places().map(|i| flipped(i) ^ modulus[i]));
        }
        passed
    }

    /// Lanes that are not needed hold zeros, and stay zero.
    fn limbs<'a>(&self, numbers: impl IntoIterator<Item = &'a Words>) -> Limbs<'_, V> {
        let mut limbs = Limbs(vec![self.zero; self.len], self);
        for (lane, number) in numbers.into_iter().enumerate() {
            let places = limbs.words()[lane..].iter_mut().step_by(self.lanes);
            places
                .enumerate()
                .for_each(|(i, limb)| *limb = field(number, i * self.width, self.width));
        }
        limbs
    }

    /// R mod n. The top bit of n is public, and R is only a few doublings above it.
    fn one(&self, n: &Words, bits: usize) -> Words {
        let mut power = Words::zero(64 * n.len());
        power.set(bits - 1);
        (bits - 1..self.width * self.len).for_each(|_| _ = double_mod(&mut power, 0, n));
        power
    }

    /// The exponent is n without its lowest bit. Its bits are shift counts, and never choose a
    /// path.
    fn power_of_two(&self, x: &mut Limbs<V>, multiplier: &mut dyn Multiplier<V>, tests: &Tests) {
        let (mut left, mut doublings) = (tests.exponent_bits, [self.zero]);
        while left > 0 {
            let count = left.min(64);
            left -= count;
            for (word, n) in (self.words)(&mut doublings).iter_mut().zip(tests.moduli) {
                *word = field(n, left + 1, count);
            }
            multiplier.square(&mut x.0, &doublings[0], count);
        }
    }

    fn power_by_windows(
        &self,
        x: &mut Limbs<V>,
        bases: &[Words],
        multiplier: &mut dyn Multiplier<V>,
        tests: &Tests,
    ) {
        let (mut factor, mut table) = (self.limbs(bases), vec![Limbs(x.0.clone(), self)]);
        for i in 1..1 << WINDOW {
            table.push(Limbs(table[i - 1].0.clone(), self));
            multiplier.multiply(&mut table[i].0, &factor.0);
        }
        let mut chosen = Words::zero(64 * self.lanes);
        for place in (0..tests.exponent_bits.div_ceil(WINDOW)).rev() {
            let out = factor.words();
            out.fill(0);
            for (digit, entry) in (0..).zip(&mut table) {
                for (chosen, n) in chosen.iter_mut().zip(tests.moduli) {
                    *chosen = is_zero([field(n, place * WINDOW + 1, WINDOW) ^ digit]);
                }
                // A `Words` comes in fours, and one lane needs only the first.
                match self.lanes {
                    1 => out
                        .iter_mut()
                        .zip(entry.words())
                        .for_each(|(out, word)| *out |= *word & chosen[0]),
                    lanes => {
                        for (out, limb) in
                            out.chunks_exact_mut(lanes).zip(entry.words().chunks_exact(lanes))
                        {
                            out.iter_mut()
                                .zip(limb)
                                .zip(&*chosen)
                                .for_each(|((out, word), chosen)| *out |= word & chosen);
                        }
                    }
                }
            }
            multiplier.square(&mut x.0, &self.zero, WINDOW);
            multiplier.multiply(&mut x.0, &factor.0);
        }
    }
}

#[cfg(all(test, x86))]
mod tests {
    use crate::vector::isa::plain::Plain;

    #[test]
    fn the_known_answers_hold_unless_a_bit_is_stuck() {
        for bits in [33, 64, 160, 1024] {
            let holds =
                |stuck| super::gives_known_answers(Plain::<false> { rounds: false, stuck }, bits);
            assert!(holds(0) && !holds(1 << 20), "{bits}");
        }
    }
}
