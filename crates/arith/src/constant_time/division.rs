//! Trial division of a secret number, with other primes in each lane.
//!
//! A few primes are multiplied into a *group*. Stored powers of the radix reduce the number modulo
//! each group, a run of digits at a time. Two more products then say whether a prime divides it.

use once_cell::race::OnceBox;

use super::words::Words;
use crate::limbs::{field, word_inverse};
use crate::remainders::has_small_factor;
use crate::small_primes::bands;
use crate::vector::isa::Lanes;

/// The lanes take the primes from 2^8 to 2^21. Most numbers fall to a smaller one, and the tables
/// reach 27 MB at the end.
const OCTAVES: std::ops::Range<usize> = 8..21;
/// The digits of a run. Three more terms stand for the runs above it.
const RUN: usize = 16;
const TERMS: usize = RUN + 3;

/// The bits of a digit, of a group, and of a factor that the instructions take. The sum of `TERMS`
/// products is then below 2^63 if it is whole, and its upper part below 2^52 if it is split.
const fn widths<L: Lanes>() -> [u32; 3] {
    if L::SPLIT { [52, 47, 52] } else { [26, 32, 32] }
}

/// One group in each lane.
struct Groups<V> {
    /// The powers of the radix, modulo the group.
    powers: [V; TERMS],
    members: Vec<Member<V>>,
}

#[derive(Clone, Copy)]
struct Member<V> {
    prime: V,
    /// −1/prime modulo F, the range of a factor.
    inverse: V,
    /// ⌊F/prime⌋.
    limit: V,
}

/// The tables of each octave of primes, which are public.
pub(crate) struct Divisors<L: Lanes>([OnceBox<Vec<Groups<L::Vector>>>; OCTAVES.end]);

impl<L: Lanes> Divisors<L> {
    pub(crate) fn new() -> Self {
        Self([const { OnceBox::new() }; OCTAVES.end])
    }

    /// As [`has_small_factor`], which it leaves the first few primes to. From there on, `reveal`
    /// gets one word for each octave.
    pub(crate) fn rule_out(
        &self,
        lanes: L,
        n: &[u64],
        bound: u32,
        least: u32,
        reveal: &dyn Fn(u64) -> bool,
    ) -> bool {
        if has_small_factor(n, bound.min(1 << OCTAVES.start), least, reveal) {
            return true;
        }
        let width = widths::<L>()[0] as usize;
        let count = (64 * n.len()).div_ceil(width).next_multiple_of(4);
        let mut digits = Words::zero(64 * count);
        for (i, digit) in digits[..count].iter_mut().enumerate() {
            *digit = field(n, i * width, width);
        }
        let mut hits = vec![lanes.splat(0)];
        OCTAVES.take_while(|octave| 3 << octave < 2 * bound).any(|octave| {
            let primes = || bands(1 << octave, 2 << octave).flatten().copied().collect::<Vec<_>>();
            let table = self.0[octave].get_or_init(|| Box::new(table(lanes, &primes())));
            find_hits(lanes, table, &digits[..count], least, &mut hits[0]);
            reveal(L::words(&hits).iter().fold(0, |any, hit| any | hit))
        })
    }
}

fn table<L: Lanes>(lanes: L, primes: &[u32]) -> Vec<Groups<L::Vector>> {
    let [width, group_bits, factor_bits] = widths::<L>();
    let vector = |word: &dyn Fn(usize) -> u64| {
        let mut vector = [lanes.splat(0)];
        L::words_mut(&mut vector).iter_mut().enumerate().for_each(|(i, lane)| *lane = word(i));
        vector[0]
    };
    let groups = |primes: &[u32]| {
        // A lane with no prime left takes the last one again.
        let prime = |row: &[u32], lane: usize| u64::from(row[lane.min(row.len() - 1)]);
        let rows = || primes.chunks(L::LANES);
        let mut powers = [lanes.splat(0); TERMS];
        for lane in 0..L::LANES {
            let (group, mut power) = (rows().map(|row| prime(row, lane)).product::<u64>(), 1);
            for word in L::words_mut(&mut powers)[lane..].iter_mut().step_by(L::LANES) {
                *word = power;
                power = ((u128::from(power) << width) % u128::from(group)) as u64;
            }
        }
        let member = |row: &[u32]| Member {
            prime: vector(&|lane| prime(row, lane)),
            inverse: vector(&|lane| {
                word_inverse(prime(row, lane)).wrapping_neg() % (1 << factor_bits)
            }),
            limit: vector(&|lane| (1 << factor_bits) / prime(row, lane)),
        };
        Groups { powers, members: rows().map(member).collect() }
    };
    let members = group_bits / primes.last().map_or(1, |p| p.ilog2() + 1);
    primes.chunks(members as usize * L::LANES).map(groups).collect()
}

/// Sets `hits` to 1 in each lane that has a prime which leaves a remainder below `least`.
#[inline(never)]
fn find_hits<L: Lanes>(
    l: L,
    table: &[Groups<L::Vector>],
    digits: &[u64],
    least: u32,
    hits: &mut L::Vector,
) {
    l.with_instructions(
        #[inline(always)]
        || {
            let mut signs = l.splat(0);
            for groups in table {
                let (low, high) = reduce(l, &groups.powers, digits);
                for member in &groups.members {
                    signs = l.or(signs, sign_if_it_divides(l, member, low, high));
                }
                if least == 2 {
                    for member in &groups.members {
                        // Adding prime − 1 takes 1 off, and cannot go below zero.
                        let less_one = l.add(low, l.sub(member.prime, l.splat(1)));
                        signs = l.or(signs, sign_if_it_divides(l, member, less_one, high));
                    }
                }
            }
            *hits = l.shift_right(signs, l.splat(63));
        },
    );
}

/// A number that is congruent to the digits', as the sums of the low and the high parts of
/// products.
#[inline(always)]
fn reduce<L: Lanes>(l: L, powers: &[L::Vector; TERMS], digits: &[u64]) -> (L::Vector, L::Vector) {
    let (width, zero) = (u64::from(widths::<L>()[0]), l.splat(0));
    let (mask, width) = (l.splat((1 << width) - 1), l.splat(width));
    let (mut low, mut high) = (zero, zero);
    debug_assert!(digits.len().is_multiple_of(4), "digits past the last four would be ignored");
    for run in digits.chunks(RUN).rev() {
        let middle = l.add(high, l.shift_right(low, width));
        let above = [l.and(low, mask), l.and(middle, mask), l.shift_right(middle, width)];
        // Four sums of each kind, so that a product need not wait for the one before.
        let mut sums = [(zero, zero); 4];
        for (digits, powers) in run.as_chunks::<4>().0.iter().zip(powers.as_chunks::<4>().0) {
            for i in 0..4 {
                add_term(l, &mut sums[i], l.splat(digits[i]), powers[i]);
            }
        }
        for i in 0..3 {
            add_term(l, &mut sums[i], above[i], powers[RUN + i]);
        }
        low = l.add(l.add(sums[0].0, sums[1].0), l.add(sums[2].0, sums[3].0));
        high = l.add(l.add(sums[0].1, sums[1].1), l.add(sums[2].1, sums[3].1));
    }
    (low, high)
}

#[inline(always)]
fn add_term<L: Lanes>(l: L, sum: &mut (L::Vector, L::Vector), digit: L::Vector, power: L::Vector) {
    *sum = (l.add_product(sum.0, digit, power), l.add_spill(sum.1, digit, power));
}

/// A word that is negative exactly where the prime divides the number.
#[inline(always)]
fn sign_if_it_divides<L: Lanes>(
    l: L,
    member: &Member<L::Vector>,
    low: L::Vector,
    high: L::Vector,
) -> L::Vector {
    let (bits, Member { prime, inverse, limit }) = (u64::from(widths::<L>()[2]), *member);
    // Montgomery's step divides by F, which leaves a number below F.
    let quotient = l.add_product(l.splat(0), low, inverse);
    let carry = l.shift_right(l.add_product(low, quotient, prime), l.splat(bits));
    let rest = l.add(l.add_spill(high, quotient, prime), carry);
    // The inverse takes the multiples of the prime, and nothing else, to 0, −1, …, −limit.
    let image = l.and(l.add_product(limit, rest, inverse), l.splat((1 << bits) - 1));
    l.sub(image, l.add(limit, l.splat(1)))
}

#[cfg(test)]
mod tests {
    use num_bigint::BigUint;

    use super::*;
    use crate::Backend;

    /// 2^2203 − 1 is prime, and so the only small factor of its multiples is the one put in.
    #[test]
    fn each_prime_is_found_on_each_backend_and_nothing_else() {
        let large: BigUint = (BigUint::from(1u32) << 2203) - 1u32;
        let by_hand = |n: &BigUint, least: u32| {
            crate::primes().skip(1).take_while(|&p| p < 1 << 17).any(|p| n % p < least.into())
        };
        let numbers: Vec<BigUint> = (0..300u32).map(|i| &large + 2 * i).collect();
        let sampled = || crate::primes().skip(1).take_while(|&p| p < 1 << 17).step_by(7);
        for backend in Backend::available().iter().filter(|backend| backend.is_constant_time()) {
            let is_out = |n: &BigUint, least| {
                let words = Words::new(&n.to_u64_digits(), n.bits() as usize);
                backend.secret_trial(&words, 131_071, least, &|hit| hit != 0)
            };
            assert!(sampled().all(|p| is_out(&(&large * p), 1)), "{backend}");
            for (n, least) in numbers.iter().flat_map(|n| [(n, 1), (n, 2)]) {
                assert_eq!(is_out(n, least), by_hand(n, least), "{backend}");
            }
        }
    }

    /// Plain arrays panic on overflow, and full words make the sums as large as they can be.
    #[test]
    #[cfg(x86)]
    fn the_sums_fit() {
        use crate::vector::isa::plain::Plain;
        fn check<L: Lanes>(lanes: L) {
            for p in [521u32, 32_749, 65_521, 131_071, 1_048_573] {
                let full: BigUint = (BigUint::from(1u32) << 4096) - 1u32;
                let table = table(lanes, &[p; 16]);
                for (offset, least, expected) in [(0u32, 1, 1), (1, 1, 0), (1, 2, 1), (2, 2, 0)] {
                    let words = (&full - &full % p - p + offset).to_u64_digits();
                    let width = widths::<L>()[0] as usize;
                    let digits = (0..4096usize.div_ceil(width).next_multiple_of(4))
                        .map(|i| field(&words, i * width, width));
                    let mut hits = lanes.splat(0);
                    find_hits(lanes, &table, &Vec::from_iter(digits), least, &mut hits);
                    assert_eq!(L::words(&[hits]), [expected; 2], "{p}");
                }
            }
        }
        check(Plain::<true>::default());
        check(Plain::<false>::default());
    }
}
