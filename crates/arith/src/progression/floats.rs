//! Arithmetic modulo a block of small primes at once, in floating point.
//!
//! Every value is a whole number below 2^53, so every sum and product is exact. Only a quotient is
//! rounded, and a quotient that is off by one just leaves another member of the same class.
//!
//! The loops run over arrays of a fixed length and have no branches, so the optimiser turns them
//! into the vector instructions of whichever function they are inlined in. `FUSED` says whether
//! those include a multiply-add. It changes the speed, and no result.

use num_bigint::BigUint;

use crate::limbs::field;

/// How many primes are worked side by side: enough to keep the divider and the multipliers busy.
pub(super) const BLOCK: usize = 64;
/// How many digits of a long number are summed before the sum is reduced.
const RUN: usize = 8;
/// Adding and then subtracting 1.5·2^52 rounds to a whole number.
const ROUNDER: f64 = (3u64 << 51) as f64;
/// From here on, the product of two residues is too long to be exact.
pub(super) const LEAST_WIDE: u32 = 1 << 26;

/// A value for each prime of a block. No vector that is loaded from it straddles two cache lines.
#[derive(Clone, Copy)]
#[repr(align(64))]
pub(super) struct Row<T = f64>(pub(super) [T; BLOCK]);

impl Row {
    pub(super) const ZERO: Self = Self([0.0; BLOCK]);

    /// The places whose value is `wanted`, in order.
    #[inline(always)]
    pub(super) fn places(&self, wanted: impl Fn(f64) -> bool) -> impl Iterator<Item = usize> {
        let mut mask: u64 = 0;
        for (i, &value) in self.0.iter().enumerate() {
            mask |= u64::from(wanted(value)) << i;
        }
        set_bits(mask)
    }
}

/// The places of the set bits of a word, in order.
#[inline(always)]
pub(super) fn set_bits(mut mask: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let place = (mask != 0).then(|| mask.trailing_zeros() as usize);
        mask &= mask.wrapping_sub(1);
        place
    })
}

#[inline(always)]
fn mul_add<const FUSED: bool>(a: f64, b: f64, c: f64) -> f64 {
    if FUSED { a.mul_add(b, c) } else { a * b + c }
}

/// A long number in runs of digits, the least significant first.
pub(super) struct Digits {
    runs: Vec<[f64; RUN]>,
    /// How many digits there are before the padding.
    len: usize,
    radix: f64,
}

impl Digits {
    /// Digits that suit the primes up to `bound`. A residue is at most about p/2, so with 50 bits
    /// between a digit and a prime, a run of their products stays below 2^52.
    pub(super) fn new(n: &BigUint, bound: u32) -> Self {
        let width = 49 - (bound.max(256) - 1).ilog2() as usize;
        let (limbs, len) = (n.to_u64_digits(), (n.bits().max(1) as usize).div_ceil(width));
        let digit = |index: usize| field(&limbs, index * width, width) as i64 as f64;
        let run = |first: usize| std::array::from_fn(|k| digit(first + k));
        Self { runs: (0..len).step_by(RUN).map(run).collect(), len, radix: (1u64 << width) as f64 }
    }
}

/// Up to `BLOCK` odd primes below 2^32. A residue is within 2 of the range from −p/2 to p/2, and
/// that of a multiple of p is exactly zero. Primes from [`LEAST_WIDE`] on need `WIDE`.
pub(super) struct Moduli<const FUSED: bool, const WIDE: bool> {
    primes: Row,
    reciprocals: Row,
    /// The residues of the radix of the digits, its square, and so on.
    powers: [Row; RUN],
    largest: u32,
}

impl<const FUSED: bool, const WIDE: bool> Moduli<FUSED, WIDE> {
    #[inline(always)]
    pub(super) fn new() -> Self {
        Self { primes: Row::ZERO, reciprocals: Row::ZERO, powers: [Row::ZERO; RUN], largest: 0 }
    }

    /// Takes up `primes`, which are in rising order, for use on `numbers`. The last prime fills
    /// the spare places.
    #[inline(always)]
    pub(super) fn load(&mut self, primes: &[u32], numbers: &[Digits]) {
        self.largest = primes[primes.len() - 1];
        debug_assert!(WIDE || self.largest < LEAST_WIDE, "a product of residues would be rounded");
        debug_assert!(
            numbers[0].radix * f64::from(self.largest) <= (1u64 << 50) as f64,
            "the digits were cut for smaller primes"
        );
        for (out, &p) in self.primes.0.iter_mut().zip(primes) {
            *out = p.into();
        }
        self.primes.0[primes.len()..].fill(self.largest.into());
        let radix = numbers[0].radix;
        for i in 0..BLOCK {
            self.reciprocals.0[i] = 1.0 / self.primes.0[i];
            self.powers[0].0[i] = self.reduce(i, radix);
        }
        let longest = numbers.iter().fold(0, |longest, number| number.len.max(longest));
        // Each power is made from two of about half its exponent, so few wait for each other.
        for k in 1..longest.min(RUN) {
            for i in 0..BLOCK {
                let (a, b) = (self.powers[(k - 1) / 2].0[i], self.powers[k / 2].0[i]);
                self.powers[k].0[i] = self.reduce(i, self.product(i, a, b, 0.0));
            }
        }
    }

    /// The residue of x modulo prime `i`.
    #[inline(always)]
    fn reduce(&self, i: usize, x: f64) -> f64 {
        let quotient = mul_add::<FUSED>(x, self.reciprocals.0[i], ROUNDER) - ROUNDER;
        if FUSED {
            (-quotient).mul_add(self.primes.0[i], x)
        } else {
            x - quotient * self.primes.0[i]
        }
    }

    /// A number of about 2^50 at most that is congruent to a·b + c, for residues a and b.
    #[inline(always)]
    fn product(&self, i: usize, a: f64, b: f64, c: f64) -> f64 {
        if !WIDE {
            return mul_add::<FUSED>(a, b, c);
        }
        // The whole product would be too long, so b is cut in two.
        const HALF: f64 = 65_536.0;
        let high = mul_add::<FUSED>(b, 1.0 / HALF, ROUNDER) - ROUNDER;
        mul_add::<FUSED>(a, b - high * HALF, mul_add::<FUSED>(self.reduce(i, a * high), HALF, c))
    }

    /// The residues of a number, by Horner's rule on its runs of digits.
    #[inline(always)]
    pub(super) fn residues(&self, number: &Digits, out: &mut Row) {
        if number.len == 1 {
            for i in 0..BLOCK {
                out.0[i] = self.reduce(i, number.runs[0][0]);
            }
            return;
        }
        *out = Row::ZERO;
        for [units, digits @ ..] in number.runs.iter().rev() {
            // Left to itself, the optimiser copies all the powers elsewhere before this loop.
            let [lower @ .., highest] = std::hint::black_box(&self.powers);
            for i in 0..BLOCK {
                let mut sum = self.product(i, out.0[i], highest.0[i], *units);
                for k in 0..RUN - 1 {
                    sum = mul_add::<FUSED>(digits[k], lower[k].0[i], sum);
                }
                out.0[i] = self.reduce(i, sum);
            }
        }
    }

    /// The residues of a² − b².
    #[inline(always)]
    pub(super) fn difference_of_squares(&self, a: &Row, b: &Row, out: &mut Row) {
        for i in 0..BLOCK {
            let lower = self.product(i, -b.0[i], b.0[i], 0.0);
            out.0[i] = self.reduce(i, self.product(i, a.0[i], a.0[i], lower));
        }
    }

    /// (`minuend` − a)·b, from 0 to p − 1.
    #[inline(always)]
    pub(super) fn difference_times(&self, minuend: f64, a: &Row, b: &Row, out: &mut Row) {
        for i in 0..BLOCK {
            let x = self.reduce(i, self.product(i, minuend - a.0[i], b.0[i], 0.0));
            out.0[i] = if x < 0.0 { x + self.primes.0[i] } else { x };
        }
    }

    /// The inverses of residues. Zero gives a value that means nothing.
    ///
    /// This is Euclid's extended algorithm with nearest quotients, which takes as many steps as the
    /// slowest prime of the block needs. Single precision is exact for primes below 2^22, and
    /// divides about three times as fast.
    #[inline(always)]
    pub(super) fn invert(&self, x: &Row, out: &mut Row) {
        macro_rules! euclid {
            ($float:ty) => {{
                type Pair = [Row<$float>; 2];
                const ROUNDER: $float = (3u64 << (<$float>::MANTISSA_DIGITS - 2)) as $float;
                /// A remainder a with its cofactor u, less a multiple of the next such pair.
                #[inline(always)]
                fn step<const FUSED: bool>([Row(a), Row(u)]: &mut Pair, [Row(b), Row(v)]: &Pair) {
                    let less = |x: $float, q: $float, y: $float| match FUSED {
                        true => y.mul_add(-q, x),
                        false => x - q * y,
                    };
                    for i in 0..BLOCK {
                        let rounded = (a[i] / b[i] + ROUNDER) - ROUNDER;
                        let quotient = if b[i] == 0.0 { 0.0 } else { rounded };
                        (a[i], u[i]) = (less(a[i], quotient, b[i]), less(u[i], quotient, v[i]));
                    }
                }
                let (mut first, mut second): (Pair, Pair) =
                    ([Row([0.0; BLOCK]); 2], [Row([1.0; BLOCK]); 2]);
                for i in 0..BLOCK {
                    (first[0].0[i], second[0].0[i]) =
                        (self.primes.0[i] as $float, x.0[i] as $float);
                }
                // It is done when, for every prime, one remainder is 0. The other is then ±1.
                loop {
                    step::<FUSED>(&mut first, &second);
                    step::<FUSED>(&mut second, &first);
                    let mut busy = 0;
                    for i in 0..BLOCK {
                        busy |= (first[0].0[i] * second[0].0[i]).to_bits();
                    }
                    // Shifting out the sign leaves no bits just when every product is zero.
                    if busy << 1 == 0 {
                        break;
                    }
                }
                let ([Row(a), Row(u)], [Row(b), Row(v)]) = (&first, &second);
                for i in 0..BLOCK {
                    out.0[i] = f64::from(a[i] * u[i] + b[i] * v[i]);
                }
            }};
        }
        if !WIDE && self.largest < 1 << 22 { euclid!(f32) } else { euclid!(f64) }
    }
}
