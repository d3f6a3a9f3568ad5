//! Remainders of a large number by many small primes, without dividing.
//!
//! Primes are multiplied into groups below 2^61. One pass over the limbs, with stored powers of
//! 2^64, reduces the number modulo a whole group; a stored reciprocal then gives each remainder.

use std::ops::ControlFlow;

use num_bigint::BigUint;
use once_cell::race::OnceBox;

use crate::limbs::{self, wide, with_zeros};
use crate::small_primes::{BANDS, band, band_range};

/// The largest divisor that is tried on a number of more than 64 bits, or used in a sieve. Only the
/// sieve of a search for a safe prime goes further.
/// On a scalar backend, trial division that deep takes about 50 MB of tables.
pub const MAX_TRIAL_BOUND: u32 = 1 << 24;

/// What a sieve looks for, and so which remainders rule a number out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Target {
    /// n is prime: a remainder of 0 rules it out.
    Prime,
    /// n and (n − 1)/2 are both prime: a remainder of 0 or 1 rules it out.
    SafePrime,
}

impl Target {
    /// Remainders below this rule a number out.
    pub(crate) fn least_remainder(self) -> u32 {
        match self {
            Self::Prime => 1,
            Self::SafePrime => 2,
        }
    }
}

/// An odd prime with ⌊2^64 / prime⌋.
#[derive(Clone, Copy)]
struct Divisor {
    prime: u32,
    reciprocal: u64,
}

impl Divisor {
    #[inline]
    fn reduce(self, x: u64) -> u32 {
        let quotient = (wide(x, self.reciprocal) >> 64) as u64;
        let r = (x - quotient * u64::from(self.prime)) as u32;
        r.min(r.wrapping_sub(self.prime))
    }
}

struct Group {
    product: u64,
    inverse: u64,
    /// 2^64, 2^128, …, 2^320 modulo the product.
    powers: [u64; 5],
    len: usize,
}

impl Group {
    fn new(product: u64, len: usize) -> Self {
        debug_assert!(
            product & 1 == 1 && product < 1 << 61,
            "a group must be odd, and its sums fit"
        );
        let mut power = 1;
        let powers = [(); 5].map(|()| {
            power = ((u128::from(power) << 64) % u128::from(product)) as u64;
            power
        });
        Self { product, inverse: limbs::word_inverse(product), powers, len }
    }

    /// A word congruent to a number modulo the product. Its limbs come in whole fours.
    #[inline(always)]
    fn reduce(&self, limbs: &[u64]) -> u64 {
        let [c1, c2, c3, c4, c5] = self.powers;
        let mut sum = 0u128;
        for &[a, b, c, d] in limbs.as_chunks().0.iter().rev() {
            let fresh = u128::from(a) + wide(b, c1) + wide(c, c2) + wide(d, c3);
            sum = fresh + wide(sum as u64, c4) + wide((sum >> 64) as u64, c5);
        }
        // Multiply by 2^64, so that one Montgomery step divides it out again.
        let scaled = wide(sum as u64, c1) + wide((sum >> 64) as u64, c2);
        let multiple = wide((scaled as u64).wrapping_mul(self.inverse), self.product);
        (scaled >> 64) as u64 + self.product - (multiple >> 64) as u64
    }
}

struct Table {
    groups: Vec<Group>,
    primes: &'static [u32],
    reciprocals: Vec<u64>,
}

fn table(index: usize) -> &'static Table {
    static TABLES: [OnceBox<Table>; BANDS] = [const { OnceBox::new() }; BANDS];
    TABLES[index].get_or_init(|| {
        let primes = &band(index)[usize::from(index == 0)..];
        let mut groups = Vec::new();
        let (mut product, mut len) = (1, 0);
        for p in primes.iter().map(|&p| u64::from(p)) {
            if wide(product, p) >> 61 != 0 {
                groups.push(Group::new(product, len));
                (product, len) = (1, 0);
            }
            (product, len) = (product * p, len + 1);
        }
        groups.push(Group::new(product, len));
        let reciprocals = primes.iter().map(|&p| u64::MAX / u64::from(p)).collect();
        Box::new(Table { groups, primes, reciprocals })
    })
}

/// Visits each odd prime up to `bound`, in order, with the remainder of `n` by it.
#[inline]
pub(crate) fn for_each(
    n: &BigUint,
    bound: u32,
    mut visit: impl FnMut(u32, u32) -> ControlFlow<()>,
) {
    with_zeros::<_, 16, _>(n.iter_u64_digits().len().next_multiple_of(4), |limbs| {
        limbs.iter_mut().zip(n.iter_u64_digits()).for_each(|(limb, digit)| *limb = digit);
        for index in (0..BANDS).take_while(|&index| band_range(index).start < u64::from(bound)) {
            let table = table(index);
            let mut divisors = table.primes.iter().zip(&table.reciprocals);
            for group in &table.groups {
                let by_group = group.reduce(limbs);
                for (&prime, &reciprocal) in divisors.by_ref().take(group.len) {
                    let remainder = Divisor { prime, reciprocal }.reduce(by_group);
                    if prime > bound || visit(prime, remainder).is_break() {
                        return;
                    }
                }
            }
        }
    });
}

/// Whether an odd prime up to about `bound` leaves a remainder below `least`, in constant time
/// until one does. The limbs come in whole fours. `reveal` gets a word for each group of primes,
/// which is 1 if the group has such a prime, and nothing else steers a branch.
#[cfg(feature = "secret")]
pub(crate) fn has_small_factor(
    limbs: &[u64],
    bound: u32,
    least: u32,
    reveal: impl Fn(u64) -> bool,
) -> bool {
    debug_assert!(limbs.len().is_multiple_of(4), "limbs past the last four would be ignored");
    for index in (0..BANDS).take_while(|&index| band_range(index).start < u64::from(bound)) {
        let (table, mut done) = (table(index), 0);
        for group in table.groups.iter() {
            let (x, members) = (group.reduce(limbs), done..done + group.len);
            let divisors = table.primes[members.clone()].iter().zip(&table.reciprocals[members]);
            let hit = divisors.fold(0, |hit, (&p, &reciprocal)| {
                // The quotient may be short by one, so this is the remainder or p more. The sign of
                // a difference stands in for a comparison.
                let (p, least) = (u64::from(p), u64::from(least));
                let r = x.wrapping_sub(((wide(x, reciprocal) >> 64) as u64).wrapping_mul(p));
                hit | r.wrapping_sub(least) | (r.wrapping_sub(p + least) & !r.wrapping_sub(p))
            });
            done += group.len;
            if reveal(hit >> 63) {
                return true;
            } else if table.primes[done - 1] >= bound {
                break;
            }
        }
    }
    false
}

/// The odd primes up to `bound` that divide `n`, in order.
pub(crate) fn odd_factors(n: &BigUint, bound: u32) -> Vec<u32> {
    let mut factors = Vec::new();
    for_each(n, bound, |prime, remainder| {
        if remainder == 0 {
            factors.push(prime);
        }
        ControlFlow::Continue(())
    });
    factors
}
