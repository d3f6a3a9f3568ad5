//! The primes below 2^64, as machine words.
//!
//! It is the sieve of Eratosthenes on scalar arithmetic, a segment at a time. Where the sieve
//! reaches the square root it is trusted. In a segment too short to repay that, its survivors get
//! the test that is certain below 2^64.

mod striking;

use std::iter::FusedIterator;
use std::ops::{Bound, RangeBounds};

use primelab_arith::primes;
use primelab_primality::is_prime_u64;

use striking::{SPOKES, overlay, patterns, strike, strike_sparsely};

/// The smallest primes strike this many bytes at a time, in the first-level cache.
const BLOCK: usize = 1 << 15;
/// The next ones, up to this, strike as many bytes at a time, in the second-level cache.
const PART: usize = 1 << 18;
/// The most bytes that are sieved at once, which bounds the memory. They stand for 10^9 numbers.
const LONGEST_SEGMENT: usize = 1 << 25;

/// How many bytes to sieve at once near `n`. Each segment must find the primes up to its square
/// root again, and their first multiples. At this length that is a small share of its time.
fn segment_len(n: u64) -> usize {
    (n.isqrt() / 2).clamp(PART as u64, LONGEST_SEGMENT as u64) as usize
}

/// Sets `bytes` to `len` bytes from 30·`first`, sieved by the primes up to `bound`.
fn strike_all(bytes: &mut Vec<u8>, first: u64, len: usize, bound: u64) {
    let sievers = |from: usize, to: usize| {
        let all = primes().skip_while(move |&p| (p as usize) < from).map(u64::from);
        all.take_while(move |&p| p <= bound.min(to as u64))
    };
    let is_patterned = len >= 4096 && first > 1;
    bytes.clear();
    bytes.resize(len + 1, 0xff);
    in_pieces(bytes, first, PART, |part, first| {
        in_pieces(part, first, BLOCK, |block, first| {
            if is_patterned {
                patterns().iter().for_each(|pattern| overlay(block, first, pattern));
            }
            let least = if is_patterned { 47 } else { 7 };
            sievers(least, BLOCK / 4).for_each(|p| strike(block, first, p));
        });
        sievers(BLOCK / 4, PART).for_each(|p| strike(part, first, p));
    });
    // A bound above this comes only with numbers above 2^36, and so is far below `first`.
    let sparse = len.max(PART) as u64;
    WordPrimes::new(PART as u64..=bound.min(sparse)).for_each(|p| strike(bytes, first, p));
    bytes.truncate(len);
    strike_sparsely(bytes, first, WordPrimes::new(sparse + 1..=bound));
}

/// Runs `work` on each piece of `size` bytes, with its place. Like `bytes`, a piece has one spare
/// byte at its end. That is the first of the next piece, so it is set again.
fn in_pieces(bytes: &mut [u8], first: u64, size: usize, mut work: impl FnMut(&mut [u8], u64)) {
    let len = bytes.len() - 1;
    for start in (0..len).step_by(size) {
        let end = len.min(start + size);
        work(&mut bytes[start..=end], first + start as u64);
        bytes[end] = 0xff;
    }
}

/// An iterator over the primes of a range of `u64`, upward. Each is certain.
///
/// It takes 256 kB up to 2^38, and more for a wide range above that, up to 32 MB.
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
        // Someone who names a near end is likely to want it all.
        let is_near = left.is_some_and(|(min, max)| max - min < Self::span_from(min));
        let size = if is_near && range.end_bound() != Bound::Unbounded { usize::MAX } else { 64 };
        Self { left, size, bytes: Vec::new(), first: 0, index: 0, bits: 0, smallest, class: None }
    }

    /// How many numbers from `min` are best sieved at once.
    #[doc(hidden)]
    pub fn span_from(min: u64) -> u64 {
        // They may start within a byte.
        30 * (segment_len(min) as u64 - 1)
    }

    /// Sieves only about as far as `count` primes need, until more are asked for.
    #[doc(hidden)]
    pub fn expecting(self, count: usize) -> Self {
        // One number in ln n is prime, which is under 0.7 times its bits.
        let bits = self.left.map_or(0, |(min, _)| min.ilog2() as usize + 8);
        Self { size: (count.saturating_mul(bits) / 40).max(1), ..self }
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
        let len = (max / 30 - first + 1).min(self.size.min(segment_len(min)) as u64) as usize;
        let last = max.min((30 * first).saturating_add(30 * len as u64 - 1));
        self.left = (last < max).then(|| (last + 1, max));
        (self.first, self.index, self.size) = (first, 0, self.size.saturating_mul(8));

        // Beyond some multiple of the length, the primes cost more than the tests that they save.
        let root = last.isqrt();
        let bound = if root <= 1536 * len as u64 { root } else { 4 * len as u64 };
        let bytes = &mut self.bytes;
        strike_all(bytes, first, len, bound);
        if let Some(class) = &self.class {
            overlay(bytes, first, class);
        }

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
