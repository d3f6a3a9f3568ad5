//! The primes below 2^64, as machine words.
//!
//! It is the sieve of Eratosthenes on scalar arithmetic. A byte stands for 30 numbers, with a bit
//! for each of the eight that 2, 3 and 5 do not divide. Where the sieve reaches the square root it
//! is trusted. Elsewhere its survivors get the test that is certain below 2^64.

use std::iter::FusedIterator;
use std::ops::{Bound, RangeBounds};

use once_cell::race::OnceBox;
use primelab_arith::primes;
use primelab_primality::is_prime_u64;

const SPOKES: [u64; 8] = [1, 7, 11, 13, 17, 19, 23, 29];
/// The most bytes that are sieved at once, which fit the second-level cache.
const SEGMENT: usize = 1 << 18;
/// Primes below this many bytes strike a part of that size at a time, in the first-level cache.
const BLOCK: usize = 1 << 15;
/// The primes up to here are kept in memory, so the sieve is complete up to 2^48.
const DEEPEST: u64 = 1 << 24;

/// The multiples of the smallest primes repeat soon, so their patterns are copied in.
const PATTERNED: [&[u64]; 4] = [&[7, 11, 13, 17], &[19, 23, 29], &[31, 37], &[41, 43]];

fn patterns() -> &'static [Vec<u8>; 4] {
    static PATTERNS: OnceBox<[Vec<u8>; 4]> = OnceBox::new();
    let pattern = |group: &[u64]| {
        // The second period is taken, where the primes themselves are not spared.
        let period: u64 = group.iter().product();
        let mut pattern = vec![0xff; period as usize + 1];
        group.iter().for_each(|&p| strike(&mut pattern, period, p));
        pattern.truncate(period as usize);
        pattern
    };
    PATTERNS.get_or_init(|| Box::new(PATTERNED.map(pattern)))
}

/// Keeps only the bits of a repeating pattern in `bytes`, which start at 30·`first`.
fn overlay(bytes: &mut [u8], first: u64, pattern: &[u8]) {
    let from = (first % pattern.len() as u64) as usize;
    let (early, late) = bytes.split_at_mut(bytes.len().min(pattern.len() - from));
    let whole_turns = late.chunks_mut(pattern.len()).map(|part| (part, pattern));
    for (part, pattern) in [(early, &pattern[from..])].into_iter().chain(whole_turns) {
        part.iter_mut().zip(pattern).for_each(|(byte, pattern)| *byte &= pattern);
    }
}

/// For p mod 30 and each spoke s, all the bits but that of p·s.
const MASKS: [[u8; 8]; 30] = {
    let (mut masks, mut i) = ([[0xff; 8]; 30], 0);
    while i < 30 * 8 * 8 {
        let (p, s, bit) = (i / 64, i / 8 % 8, i % 8);
        if p as u64 * SPOKES[s] % 30 == SPOKES[bit] {
            masks[p][s] = !(1 << bit);
        }
        i += 1;
    }
    masks
};

/// Strikes the multiples of p, but not p, from `bytes`, which start at 30·`first`. Their last is no
/// part of the sieve: it takes the writes that fall outside, which is quicker than a branch on
/// each.
#[inline]
fn strike(bytes: &mut [u8], first: u64, p: u64) {
    // Each turn of the wheel takes p bytes, and has eight multiples at the same offsets.
    let (offsets, masks) = (SPOKES.map(|s| (p * s / 30) as usize), &MASKS[(p % 30) as usize]);
    let (spare, step) = (bytes.len() - 1, p as usize);
    let partly = |bytes: &mut [u8], turn: usize, from: usize| {
        (from..8).for_each(|s| bytes[turn.wrapping_add(offsets[s]).min(spare)] &= masks[s]);
    };
    let mut turn = ((first % p) as usize).wrapping_neg();
    partly(bytes, turn, usize::from(first < p));
    turn = turn.wrapping_add(step);
    while let Some(whole) = bytes.get_mut(turn..=turn + offsets[7]) {
        (0..8).for_each(|s| whole[offsets[s]] &= masks[s]);
        turn += step;
    }
    partly(bytes, turn, 0);
}

/// An iterator over the primes of a range of `u64`, upward, in constant memory. Each is certain.
///
/// ```
/// use primelab_generate::WordPrimes;
///
/// assert!(WordPrimes::new(90..).take(3).eq([97, 101, 103]));
/// assert_eq!(WordPrimes::new(..1_000_000).count(), 78_498);
/// ```
#[derive(Clone, Debug)]
pub struct WordPrimes {
    /// The numbers that are still to be sieved, if any.
    left: Option<(u64, u64)>,
    /// How many bytes to sieve next. It starts small, so that the first prime comes at once.
    size: usize,
    bytes: Vec<u8>,
    /// The first byte's place, the next eight bytes' index, and what is left of the last eight.
    first: u64,
    index: usize,
    bits: u64,
    /// Which of 2, 3 and 5 are still to come, as bits.
    smallest: u8,
    /// The bits of a residue class, over some of its periods.
    class: Option<Vec<u8>>,
}

impl WordPrimes {
    /// The primes of `range`.
    pub fn new(range: impl RangeBounds<u64>) -> Self {
        let min = match range.start_bound() {
            Bound::Included(&min) => Some(min),
            Bound::Excluded(below) => below.checked_add(1),
            Bound::Unbounded => Some(0),
        };
        let max = match range.end_bound() {
            Bound::Included(&max) => Some(max),
            Bound::Excluded(above) => above.checked_sub(1),
            Bound::Unbounded => Some(u64::MAX),
        };
        let smallest = [2u64, 3, 5].iter().filter(|&p| range.contains(p)).map(|p| 1 << p).sum();
        let left = min.map(|min| min.max(7)).zip(max).filter(|(min, max)| min <= max);
        // Someone who names an end is likely to want it all.
        let size = if range.end_bound() == Bound::Unbounded { 64 } else { SEGMENT };
        Self { left, size, bytes: Vec::new(), first: 0, index: 0, bits: 0, smallest, class: None }
    }

    /// Sieves only about as far as `count` primes need, until more are asked for.
    #[doc(hidden)]
    pub fn expecting(self, count: usize) -> Self {
        // One number in ln n is prime, which is under 0.7 times its bits.
        let bits = self.left.map_or(0, |(min, _)| min.ilog2() as usize + 8);
        Self { size: (count.saturating_mul(bits) / 40).clamp(1, SEGMENT), ..self }
    }

    /// Keeps only the primes of a class. `None` if the modulus is so large that sieving along the
    /// class, as [`Primes`](crate::Primes) does, is quicker.
    #[doc(hidden)]
    pub fn in_class(self, residue: u64, modulus: u64) -> Option<Self> {
        if !(1..=256).contains(&modulus) {
            return None;
        }
        let is_member = |n: u64| n % modulus == residue % modulus;
        let byte =
            |place: u64| (0..8).map(|s| u8::from(is_member(30 * place + SPOKES[s])) << s).sum();
        // A pattern must be long enough to be laid on with vector instructions.
        let class = Some((0..256u64.next_multiple_of(modulus)).map(byte).collect());
        let members: u8 = [2, 3, 5].into_iter().filter(|&p| is_member(p)).map(|p| 1 << p).sum();
        Some(Self { smallest: self.smallest & members, class, ..self })
    }

    /// Sieves the next segment. `None` at the end of the range.
    fn sieve(&mut self) -> Option<()> {
        let (min, max) = self.left?;
        let first = min / 30;
        let len = (max / 30 - first + 1).min(self.size as u64) as usize;
        let last = max.min((30 * first).saturating_add(30 * len as u64 - 1));
        self.left = (last < max).then(|| (last + 1, max));
        (self.first, self.index, self.size) = (first, 0, SEGMENT.min(8 * self.size));

        // Beyond some multiple of the length, a prime costs more than the tests that it saves.
        let root = last.isqrt();
        let reach = 256 * len as u64;
        let bound = if root <= reach.min(DEEPEST) { root } else { reach / 64 };
        let sievers = |from: u64, to: u64| {
            primes()
                .map(u64::from)
                .skip_while(move |&p| p < from)
                .take_while(move |&p| p <= to.min(bound))
        };
        let (bytes, is_patterned) = (&mut self.bytes, len >= 4096 && first > 1);
        bytes.clear();
        bytes.resize(len + 1, 0xff);
        for start in (0..len).step_by(BLOCK) {
            let (block, first) = (&mut bytes[start..=len.min(start + BLOCK)], first + start as u64);
            if is_patterned {
                patterns().iter().for_each(|pattern| overlay(block, first, pattern));
            }
            sievers(if is_patterned { 47 } else { 7 }, BLOCK as u64 / 4)
                .for_each(|p| strike(block, first, p));
            // The spare byte is the first of the next block.
            block[block.len() - 1] = 0xff;
        }
        sievers(BLOCK as u64 / 4, u64::MAX).for_each(|p| strike(bytes, first, p));
        bytes.truncate(len);
        self.class.iter().for_each(|class| overlay(bytes, first, class));

        let mut keep = |index: usize, holds: &dyn Fn(u64) -> bool| {
            let byte = bytes[index];
            for bit in (0..8).filter(|bit| byte >> bit & 1 == 1) {
                let n = (30 * (first + index as u64)).checked_add(SPOKES[bit]);
                bytes[index] &= !(u8::from(!n.is_some_and(holds)) << bit);
            }
        };
        [0, len - 1].into_iter().for_each(|index| keep(index, &|n| (min..=last).contains(&n)));
        (0..len).filter(|_| bound < root).for_each(|index| keep(index, &is_prime_u64));
        bytes.resize(len.next_multiple_of(8), 0);
        Some(())
    }
}

impl Iterator for WordPrimes {
    type Item = u64;

    #[inline]
    fn next(&mut self) -> Option<u64> {
        while self.bits == 0 {
            if self.smallest != 0 {
                let p = self.smallest.trailing_zeros();
                self.smallest &= self.smallest - 1;
                return Some(p.into());
            }
            match self.bytes[self.index..].first_chunk() {
                Some(&eight) => {
                    (self.bits, self.index) = (u64::from_le_bytes(eight), self.index + 8)
                }
                None => self.sieve()?,
            }
        }
        let bit = self.bits.trailing_zeros() as usize;
        self.bits &= self.bits - 1;
        Some(30 * (self.first + (self.index - 8 + bit / 8) as u64) + SPOKES[bit % 8])
    }

    /// The bits are counted, and no prime is worked out.
    fn count(mut self) -> usize {
        let mut count = (self.smallest.count_ones() + self.bits.count_ones()) as usize;
        loop {
            let words = self.bytes[self.index..].as_chunks().0.iter();
            count +=
                words.map(|&eight| u64::from_le_bytes(eight).count_ones() as usize).sum::<usize>();
            if self.sieve().is_none() {
                return count;
            }
        }
    }
}

impl FusedIterator for WordPrimes {}
