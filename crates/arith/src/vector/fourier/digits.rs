//! From the columns of a product back to digits, and their remainder by the prime that checks them.

use super::complex::{Complex, Field};
use super::ring::{Points, Ring, parts};
use crate::vector::isa::Lanes;

/// The prime. A digit times a residue is at most 2^21·2^22, so a thousand of those sum exactly.
pub(super) const PRIME: u32 = (1 << 23) - 15;
/// Adding this to a double below 2^51 rounds it to a whole number.
const ROUNDER: f64 = (3u64 << 51) as f64;

/// A carry waits for the one before. So the points are cut into parts, and the real and the
/// imaginary digits of each have a chain of their own.
const PARTS: usize = 4;

pub(super) struct Digits {
    /// B.
    radix: f64,
    /// B^j modulo the prime, laid out as the digits are.
    weights: Vec<Complex<f64>>,
}

impl Digits {
    pub(super) fn new(width: usize, count: usize) -> Self {
        let (radix, prime) = ((1u64 << width) as f64, f64::from(PRIME));
        let next = |power: &f64| Some(power * radix - (power * radix / prime).round() * prime);
        let powers: Vec<f64> = std::iter::successors(Some(1.0), next).take(count).collect();
        let (low, high) = powers.split_at(count / 2);
        Self { radix, weights: low.iter().zip(high).map(|(&re, &im)| Complex { re, im }).collect() }
    }

    /// Turns what `Ring::backward` has left into the digits of `factor` times its value, each from
    /// about −B/2 to B/2. If `CHECKED`, it returns a number that is congruent to theirs.
    #[inline(never)]
    pub(super) fn carry<L: Lanes, const CHECKED: bool>(
        &self,
        f: Field<L>,
        ring: &Ring,
        points: &Points<L>,
        factor: L::Vector,
    ) -> L::Vector {
        with_instructions!(f.0, {
            let (l, cutter) = (f.0, Cutter::new(f, self.radix));
            let length = points.len() / PARTS;
            let x = parts::<_, PARTS>(points, length);
            let weights = parts::<_, PARTS>(&self.weights, length);
            let scale = f.splat(ring.scale);
            let scale =
                Complex { re: l.float_mul(scale.re, factor), im: l.float_mul(scale.im, factor) };
            let no_carry = f.splat(Complex { re: ROUNDER, im: ROUNDER });
            let mut carries = [no_carry; PARTS];
            let mut sums = [f.splat(Complex { re: 0.0, im: 0.0 }); 2];
            for j in 0..length {
                for part in 0..PARTS {
                    let (Complex { re, im }, carry) = (x[part][j].get(), &mut carries[part]);
                    let re =
                        cutter.digit(l, l.float_mul_add(re, scale.re, carry.re), &mut carry.re);
                    let im =
                        cutter.digit(l, l.float_mul_add(im, scale.im, carry.im), &mut carry.im);
                    x[part][j].set(Complex { re, im });
                    // The first two digits of a chain are not final yet.
                    if CHECKED && j >= 2 {
                        add_weighed(f, &mut sums[part % 2], Complex { re, im }, weights[part][j]);
                    }
                }
            }

            // Each chain carries into the next. The last comes round to the first, since B^L = −k.
            let last = carries[PARTS - 1];
            let around = l.float_mul_sub(last.im, f.real(ring.k), f.real(ROUNDER * (1.0 + ring.k)));
            let mut carry = Complex { re: around, im: last.re };
            for part in 0..PARTS {
                let first = f.add(x[part][0].get(), carry);
                let re = cutter.digit(l, first.re, &mut carry.re);
                let im = cutter.digit(l, first.im, &mut carry.im);
                // What is left is so small that the second digit can keep it.
                let second = f.add(x[part][1].get(), f.sub(carry, no_carry));
                x[part][0].set(Complex { re, im });
                x[part][1].set(second);
                add_weighed(f, &mut sums[0], Complex { re, im }, weights[part][0]);
                add_weighed(f, &mut sums[1], second, weights[part][1]);
                carry = carries[part];
            }
            let sum = f.add(sums[0], sums[1]);
            l.float_add(sum.re, sum.im)
        })
    }
}

/// The constants that cut a whole number into a digit and a carry.
struct Cutter<V> {
    down: [V; 2],
    up: [V; 2],
}

impl<V: Copy> Cutter<V> {
    #[inline(always)]
    fn new<L: Lanes<Vector = V>>(f: Field<L>, radix: f64) -> Self {
        let down = [f.real(1.0 / radix), f.real(ROUNDER - ROUNDER / radix)];
        Self { down, up: [f.real(radix), f.real(ROUNDER * (radix - 1.0))] }
    }

    /// The column and the carry both hold the rounder, and the digit does not.
    #[inline(always)]
    fn digit<L: Lanes<Vector = V>>(&self, l: L, column: V, carry: &mut V) -> V {
        *carry = l.float_mul_add(column, self.down[0], self.down[1]);
        let taken = l.float_mul_sub(*carry, self.up[0], self.up[1]);
        l.float_add(column, taken)
    }
}

#[inline(always)]
fn add_weighed<L: Lanes>(
    f: Field<L>,
    sum: &mut Complex<L::Vector>,
    digits: Complex<L::Vector>,
    weights: Complex<f64>,
) {
    sum.re = f.0.float_mul_add(digits.re, f.real(weights.re), sum.re);
    sum.im = f.0.float_mul_add(digits.im, f.real(weights.im), sum.im);
}

/// The residue of a whole number that lies nearest to zero, or next to that. It is exact.
#[inline(always)]
pub(super) fn residue<L: Lanes>(f: Field<L>, x: L::Vector) -> L::Vector {
    let (l, prime) = (f.0, f64::from(PRIME));
    let quotient =
        l.float_sub(l.float_mul_add(x, f.real(1.0 / prime), f.real(ROUNDER)), f.real(ROUNDER));
    l.float_mul_sub(quotient, f.real(prime), x)
}
