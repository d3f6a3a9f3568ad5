//! From the columns of a product back to digits, and their remainder by the prime that checks them.

use super::complex::{Complex, Field};
use super::ring::{Points, Ring, parts};
use crate::vector::isa::Lanes;

/// The prime. A digit times a residue is at most 2^21·2^22, so a thousand of those sum exactly.
pub(super) const PRIME: u32 = (1 << 23) - 15;
/// Adding this to a double below 2^51 rounds it to a whole number.
const ROUNDER: f64 = (3u64 << 51) as f64;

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
            let (l, length) = (f.0, points.len() / 2);
            let (x, weights) =
                (parts::<_, 2>(points, length), parts::<_, 2>(&self.weights, length));
            let scale = 1.0 / ring.leaves.len() as f64;
            let scales = [
                l.float_mul(factor, f.real(scale)),
                l.float_mul(factor, f.real(scale / ring.k.sqrt())),
            ];
            // A carry waits for the one before, so each quarter of the digits has a chain of its own.
            let mut carries = [Complex { re: f.real(ROUNDER), im: f.real(ROUNDER) }; 2];
            let mut sums = [f.splat(Complex { re: 0.0, im: 0.0 }); 2];
            for j in 0..length {
                for half in 0..2 {
                    let (Complex { re, im }, carry) = (x[half][j].get(), &mut carries[half]);
                    let re = self.digit(f, l.float_mul_add(re, scales[0], carry.re), &mut carry.re);
                    let im = self.digit(f, l.float_mul_add(im, scales[1], carry.im), &mut carry.im);
                    x[half][j].set(Complex { re, im });
                    // The first two digits of a chain are not final yet.
                    if CHECKED && j >= 2 {
                        add_weighed(f, &mut sums[half], Complex { re, im }, weights[half][j]);
                    }
                }
            }

            // Each chain carries into the next. The last comes round to the first, since B^L = −k.
            let around =
                l.float_mul_sub(carries[1].im, f.real(ring.k), f.real(ROUNDER * (1.0 + ring.k)));
            let incoming = [
                Complex { re: around, im: carries[1].re },
                Complex { re: carries[0].re, im: carries[0].im },
            ];
            for half in 0..2 {
                let (first, mut carry) = (f.add(x[half][0].get(), incoming[half]), incoming[half]);
                let re = self.digit(f, first.re, &mut carry.re);
                let im = self.digit(f, first.im, &mut carry.im);
                let carry = f.sub(carry, f.splat(Complex { re: ROUNDER, im: ROUNDER }));
                x[half][0].set(Complex { re, im });
                x[half][1].set(f.add(x[half][1].get(), carry));
                for j in 0..2 {
                    add_weighed(f, &mut sums[half], x[half][j].get(), weights[half][j]);
                }
            }
            let sum = f.add(sums[0], sums[1]);
            l.float_add(sum.re, sum.im)
        })
    }

    /// Cuts a whole number into its digit and its carry. The number and the carry hold the rounder.
    #[inline(always)]
    fn digit<L: Lanes>(&self, f: Field<L>, column: L::Vector, carry: &mut L::Vector) -> L::Vector {
        let (l, radix) = (f.0, self.radix);
        *carry = l.float_mul_add(column, f.real(1.0 / radix), f.real(ROUNDER - ROUNDER / radix));
        let taken = l.float_mul_sub(*carry, f.real(radix), f.real(ROUNDER * (radix - 1.0)));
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
