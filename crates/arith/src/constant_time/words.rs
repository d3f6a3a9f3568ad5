//! Unsigned integers of a fixed length, which are wiped when they are dropped.

use std::ops::{Deref, DerefMut};

use zeroize::Zeroizing;

use crate::limbs::wide;

/// All ones if `bit` is 1, and all zeros if it is 0. The optimiser would turn a mask that it
/// understands back into a branch, so it is not shown that there are only two.
#[inline(always)]
pub fn mask(bit: u64) -> u64 {
    std::hint::black_box(bit.wrapping_neg())
}

/// Whether all of `words` are zero, as a mask.
#[inline]
pub fn is_zero(words: impl IntoIterator<Item = u64>) -> u64 {
    let any = words.into_iter().fold(0, |any, word| any | word);
    mask(((any | any.wrapping_neg()) >> 63) ^ 1)
}

/// a += b under `mask`, where b may be shorter. Returns the carry.
#[inline]
pub fn add(a: &mut [u64], b: &[u64], mask: u64) -> u64 {
    let b = b.iter().chain(std::iter::repeat(&0));
    a.iter_mut().zip(b).fold(0, |carry, (a, &b)| {
        let sum = u128::from(*a) + u128::from(b & mask) + u128::from(carry);
        *a = sum as u64;
        (sum >> 64) as u64
    })
}

#[inline(always)]
fn with_borrow(a: u64, b: u64, borrow: bool) -> (u64, bool) {
    let (partial, first) = a.overflowing_sub(b);
    let (difference, second) = partial.overflowing_sub(u64::from(borrow));
    (difference, first | second)
}

/// a −= b under `mask`, for numbers of one length. Returns the borrow.
#[inline(always)]
fn subtract(a: &mut [u64], b: &[u64], mask: u64) -> u64 {
    let mut borrow = false;
    for (a, &b) in a.iter_mut().zip(b) {
        (*a, borrow) = with_borrow(*a, b & mask, borrow);
    }
    borrow.into()
}

/// 1 if a < b, for numbers of one length.
#[inline(always)]
fn borrow(a: &[u64], b: &[u64]) -> u64 {
    a.iter().zip(b).fold(false, |borrow, (&a, &b)| with_borrow(a, b, borrow).1).into()
}

/// Brings a value below 2n to below n, and returns 1 if that took a subtraction. `overflow` is its
/// bit above the words.
#[inline(always)]
pub(super) fn reduce_once(a: &mut [u64], overflow: u64, n: &[u64]) -> u64 {
    let is_due = overflow | (borrow(a, n) ^ 1);
    subtract(a, n, mask(is_due));
    is_due
}

/// a = 2a + bit. Returns the bit that leaves at the top.
#[inline(always)]
fn shift_in(a: &mut [u64], bit: u64) -> u64 {
    a.iter_mut().fold(bit, |bit, a| std::mem::replace(a, *a << 1 | bit) >> 63)
}

/// a = 2a + bit mod n, for an a below n. Returns the quotient, which is 0 or 1.
#[inline]
pub(super) fn double_mod(a: &mut [u64], bit: u64, n: &[u64]) -> u64 {
    let overflow = shift_in(a, bit);
    reduce_once(a, overflow, n)
}

/// `out` = a·b, cut off at its length.
#[inline]
pub fn multiply(out: &mut [u64], a: &[u64], b: &[u64]) {
    out.fill(0);
    for (i, &a) in a.iter().enumerate().take(out.len()) {
        let carry = out[i..].iter_mut().zip(b).fold(0, |carry, (out, &b)| {
            let sum = wide(a, b) + u128::from(*out) + u128::from(carry);
            *out = sum as u64;
            (sum >> 64) as u64
        });
        if let Some(top) = out.get_mut(i + b.len()) {
            *top = carry;
        }
    }
}

/// A secret number, with its least significant word first. It never grows, so it leaves no copy.
#[derive(Clone)]
pub struct Words(Zeroizing<Vec<u64>>);

impl Deref for Words {
    type Target = [u64];

    fn deref(&self) -> &[u64] {
        &self.0
    }
}

impl DerefMut for Words {
    fn deref_mut(&mut self) -> &mut [u64] {
        &mut self.0
    }
}

impl Words {
    /// Zero, with room for `bits` bits. The words come in fours, as trial division takes them.
    pub fn zero(bits: usize) -> Self {
        Self(Zeroizing::new(vec![0; 4 * bits.div_ceil(256)]))
    }

    /// The number in `words`, with room for `bits` bits.
    pub fn new(words: &[u64], bits: usize) -> Self {
        let mut number = Self::zero(bits);
        number.iter_mut().zip(words).for_each(|(own, &word)| *own = word);
        number
    }

    /// Sets the bit at a public place.
    pub fn set(&mut self, place: usize) {
        self[place / 64] |= 1 << (place % 64);
    }

    /// Whether it equals `other`, which may have another length, as a mask.
    pub fn equals(&self, other: &[u64]) -> u64 {
        let word = |words: &[u64], i: usize| words.get(i).copied().unwrap_or(0);
        is_zero((0..self.len().max(other.len())).map(|i| word(self, i) ^ word(other, i)))
    }

    /// Half of it, rounded down.
    #[must_use]
    pub fn half(&self) -> Self {
        let mut half = self.clone();
        half.halve(0);
        half
    }

    /// Shifts it right, with `bit` coming in at the top.
    fn halve(&mut self, bit: u64) {
        self.iter_mut().rev().fold(bit, |bit, a| std::mem::replace(a, *a >> 1 | bit << 63) & 1);
    }

    /// The whole product.
    #[must_use]
    pub fn times(&self, other: &[u64]) -> Self {
        let mut product = Self::zero(64 * (self.len() + other.len()));
        multiply(&mut product, self, other);
        product
    }

    /// The sum, which must fit.
    #[must_use]
    pub fn plus(mut self, other: &[u64]) -> Self {
        add(&mut self, other, u64::MAX);
        self
    }

    /// How far it is from `other`.
    #[must_use]
    pub fn distance(&self, other: &[u64]) -> Self {
        debug_assert!(other.len() <= self.len(), "the top words of `other` would be lost");
        let (mut a, mut b) = (self.clone(), Self::new(other, 64 * self.len()));
        let is_below = mask(borrow(&a, &b));
        a.swap(&mut b, is_below);
        subtract(&mut a, &b, u64::MAX);
        a
    }

    fn swap(&mut self, other: &mut Self, mask: u64) {
        for (a, b) in self.iter_mut().zip(other.iter_mut()) {
            let difference = (*a ^ *b) & mask;
            (*a, *b) = (*a ^ difference, *b ^ difference);
        }
    }

    /// Whether it is below `other`, which may have another length, as a mask.
    pub fn is_below(&self, other: &Self) -> u64 {
        let bits = 64 * self.len().max(other.len());
        mask(borrow(&Self::new(self, bits), &Self::new(other, bits)))
    }

    /// The quotient and the remainder, a bit at a time: the time of a divide instruction follows
    /// its operands. The divisor has at least `bits` bits, which is public.
    pub fn divide(&self, divisor: &[u64], bits: usize) -> (Self, Self) {
        // So many words from the top are below the divisor, and need no steps.
        let left = self.len().saturating_sub((bits - 1) / 64);
        let mut rest = Self::new(&self[left..], 64 * divisor.len());
        let mut quotient = Self::zero(64 * self.len());
        for place in (0..64 * left).rev() {
            let bit = self[place / 64] >> (place % 64) & 1;
            quotient[place / 64] |=
                double_mod(&mut rest[..divisor.len()], bit, divisor) << (place % 64);
        }
        (quotient, rest)
    }

    /// Its greatest common divisor with an odd `n` of the same length.
    #[must_use]
    pub fn gcd(&self, n: &Self) -> Self {
        self.binary_gcd(n, |_, _| {})
    }

    /// Its greatest common divisor with an odd `n` of the same length, and if that is 1, its
    /// inverse modulo `n`.
    pub fn gcd_and_inverse(&self, n: &Self) -> (Self, Self) {
        // Throughout, a = u·self and b = v·self modulo n.
        let (mut u, mut v) = (Self::new(&[1], 64 * n.len()), Self::zero(64 * n.len()));
        let gcd = self.binary_gcd(n, |is_odd, is_smaller| {
            u.swap(&mut v, is_smaller);
            let is_negative = mask(subtract(&mut u, &v, is_odd));
            add(&mut u, n, is_negative);
            let needs_n = mask(u[0] & 1);
            let carry = add(&mut u, n, needs_n);
            u.halve(carry);
        });
        (gcd, v)
    }

    /// Each step takes a bit off a or b, so a is zero after as many steps as both have bits.
    /// `follow` learns, as masks, whether a step subtracted, and whether it swapped first.
    #[inline(always)]
    fn binary_gcd(&self, n: &Self, mut follow: impl FnMut(u64, u64)) -> Self {
        debug_assert!(self.len() == n.len(), "the top words of the longer would be ignored");
        let (mut a, mut b) = (self.clone(), n.clone());
        for _ in 0..128 * n.len() {
            let is_odd = mask(a[0] & 1);
            let is_smaller = is_odd & mask(borrow(&a, &b));
            a.swap(&mut b, is_smaller);
            subtract(&mut a, &b, is_odd);
            a.halve(0);
            follow(is_odd, is_smaller);
        }
        b
    }
}

#[cfg(test)]
mod tests {
    use num_bigint::BigUint;
    use num_integer::Integer;
    use proptest::prelude::*;

    use super::*;
    use crate::limbs::to_integer;

    fn words(len: usize) -> impl Strategy<Value = Words> {
        let word = prop_oneof![any::<u64>(), Just(0), Just(1), Just(u64::MAX)];
        proptest::collection::vec(word, len).prop_map(move |words| Words::new(&words, 64 * len))
    }

    impl std::fmt::Debug for Words {
        fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
            self.0[..].fmt(f)
        }
    }

    proptest! {
        #![proptest_config(ProptestConfig {
            rng_seed: proptest::test_runner::RngSeed::Fixed(1),
            ..Default::default()
        })]

        #[test]
        fn every_operation_agrees_with_num_bigint(
            long in words(8),
            a in words(4),
            mut n in words(4),
        ) {
            n[0] |= 3;
            let [x, y, m] = [&long, &a, &n].map(|words| to_integer(words));
            let (quotient, rest) = long.divide(&n, m.bits() as usize);
            prop_assert_eq!(long.is_below(&a) != 0, x < y);
            prop_assert_eq!(to_integer(&a.gcd(&n)), y.gcd(&m));
            prop_assert_eq!((to_integer(&quotient), to_integer(&rest)), x.div_rem(&m));
            prop_assert_eq!(to_integer(&long.times(&a)), &x * &y);
            prop_assert_eq!(to_integer(&a.distance(&n)), (&y).max(&m) - (&y).min(&m));
            prop_assert_eq!(to_integer(&a.half()), &y >> 1u32);
            prop_assert_eq!(long.equals(&a) != 0, x == y);
            let (gcd, inverse) = a.gcd_and_inverse(&n);
            prop_assert_eq!(to_integer(&gcd), y.gcd(&m));
            let is_coprime = y.gcd(&m) == BigUint::from(1u32);
            prop_assert_eq!(is_coprime.then(|| to_integer(&inverse)), y.modinv(&m));
        }
    }
}
