//! Greatest common divisors and modular inverses by Lehmer's method: section 4.5.2 of Knuth, "The
//! Art of Computer Programming".
//!
//! The leading words of two numbers decide about 30 bits' worth of Euclid's steps. Those are found
//! on the words alone, and then taken on the whole numbers in one pass.

use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::{ToPrimitive, Zero};

use crate::limbs::{field, to_integer, wide};

pub(crate) fn gcd(a: &BigUint, b: &BigUint) -> BigUint {
    let (larger, smaller) = (a.max(b), a.min(b));
    match smaller.to_u64() {
        Some(0) => larger.clone(),
        Some(word) => word.gcd(&(larger % word).to_u64().unwrap_or(0)).into(),
        None => to_integer(&Euclid::run(larger, smaller, 0, false).pair[0]),
    }
}

/// The x below `n` with a·x ≡ 1 (mod n), if there is one.
///
/// ```
/// assert_eq!(primelab_arith::inverse_mod(&3u32.into(), &7u32.into()), Some(5u32.into()));
/// ```
pub fn inverse_mod(a: &BigUint, n: &BigUint) -> Option<BigUint> {
    if n.is_zero() {
        return None;
    }
    let Euclid { pair, cofactors, odd } = Euclid::run(n, &(a % n), 0, true);
    let size = to_integer(&cofactors?[0]);
    (pair[0] == [1]).then(|| if odd || size.is_zero() { size } else { n - size })
}

/// The first remainder of Euclid's algorithm on `a` ≥ `b` that is at most `limit`.
#[doc(hidden)]
pub fn first_remainder_within(a: &BigUint, b: &BigUint, limit: &BigUint) -> BigUint {
    let [mut a, mut b] =
        Euclid::run(a, b, limit.bits() as usize, false).pair.map(|x| to_integer(&x));
    while b > *limit {
        (b, a) = (a % &b, b);
    }
    b
}

/// The state of Euclid's algorithm on a and b. No number has a zero limb on top.
struct Euclid {
    /// Two successive remainders.
    pair: [Vec<u64>; 2],
    /// Each remainder is a multiple of b, modulo a. These are the sizes of the two factors.
    cofactors: Option<[Vec<u64>; 2]>,
    /// The factors' signs alternate. After an odd number of steps the first is positive.
    odd: bool,
}

impl Euclid {
    /// Runs on `a` ≥ `b` until the second remainder has at most `bits` bits. The first has more.
    fn run(a: &BigUint, b: &BigUint, bits: usize, with_cofactors: bool) -> Self {
        debug_assert!(a >= b, "the leading words are cut at the length of the first number");
        let cofactors = with_cofactors.then(|| [Vec::new(), vec![1]]);
        let mut state = Self { pair: [a, b].map(BigUint::to_u64_digits), cofactors, odd: false };
        while length(&state.pair[1]) > bits {
            match leading_steps(&state.pair, bits) {
                (_, 0) => state.divide(),
                (matrix, steps) => state.apply(matrix, steps % 2 == 1),
            }
        }
        state
    }

    /// One step, for a quotient that is too long for the leading words.
    fn divide(&mut self) {
        let (quotient, remainder) = to_integer(&self.pair[0]).div_rem(&to_integer(&self.pair[1]));
        self.pair[0] = remainder.to_u64_digits();
        self.pair.swap(0, 1);
        if let Some([u, v]) = &mut self.cofactors {
            *u = (quotient * to_integer(v) + to_integer(u)).to_u64_digits();
            std::mem::swap(u, v);
        }
        self.odd ^= true;
    }

    /// An even number of steps takes (x, y) to (ax − by, dy − cx), and an odd number to the
    /// negatives of those.
    fn apply(&mut self, [a, b, c, d]: [u64; 4], odd: bool) {
        let difference =
            |p: u128, q: u128| (if odd { q.wrapping_sub(p) } else { p.wrapping_sub(q) }) as i128;
        combine(&mut self.pair, |x, y| {
            [difference(wide(a, x), wide(b, y)), difference(wide(d, y), wide(c, x))]
        });
        if let Some(cofactors) = &mut self.cofactors {
            combine(cofactors, |u, v| {
                [(wide(a, u) + wide(b, v)) as i128, (wide(c, u) + wide(d, v)) as i128]
            });
        }
        self.odd ^= odd;
    }
}

fn length(limbs: &[u64]) -> usize {
    limbs.last().map_or(0, |top| 64 * limbs.len() - top.leading_zeros() as usize)
}

/// Replaces two numbers by the linear combinations that `columns` gives limb by limb. Neither of
/// those is negative, or more than a limb longer.
#[inline(always)]
fn combine([x, y]: &mut [Vec<u64>; 2], columns: impl Fn(u64, u64) -> [i128; 2]) {
    let (len, mut carries) = (x.len().max(y.len()) + 1, [0i128; 2]);
    x.resize(len, 0);
    y.resize(len, 0);
    for (x, y) in x.iter_mut().zip(y.iter_mut()) {
        let [p, q] = columns(*x, *y);
        let (p, q) = (p + carries[0], q + carries[1]);
        (*x, *y, carries) = (p as u64, q as u64, [p >> 64, q >> 64]);
    }
    for number in [x, y] {
        while number.pop_if(|top| *top == 0).is_some() {}
    }
}

/// The matrix of the steps that the leading words decide, and how many they are. It takes no step
/// from a remainder that may have at most `bits` bits.
///
/// The test of a quotient is Collins's, from Jebelean, "Improving the Multiprecision Euclidean
/// Algorithm": what was cut off changes a remainder by less than its cofactor, and that must leave
/// it between zero and the remainder before it.
fn leading_steps([x, y]: &[Vec<u64>; 2], bits: usize) -> ([u64; 4], u32) {
    // With 62 bits, two products of an entry and a limb fit a signed double word.
    let shift = length(x).saturating_sub(62);
    let (mut x, mut y) = (field(x, shift, 62), field(y, shift, 62));
    let floor = bits.checked_sub(shift).map_or(0, |bits| 1 << bits);
    // Where nothing was cut off, every step is exact.
    let doubt = |cofactor: u64| if shift == 0 { 0 } else { cofactor };
    let ([mut a, mut b, mut c, mut d], mut steps) = ([1, 0, 0, 1], 0);
    while y > 0 && y >= floor + doubt(d) {
        let (quotient, remainder) = (x / y, x % y);
        let next = b + quotient * d;
        if remainder < doubt(next) || y - remainder < doubt(next + d) {
            break;
        }
        (a, b, c, d, x, y) = (c, d, a + quotient * c, next, y, remainder);
        steps += 1;
    }
    ([a, b, c, d], steps)
}
