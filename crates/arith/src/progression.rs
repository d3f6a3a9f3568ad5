//! Sieving an arithmetic progression by small primes.

use std::ops::ControlFlow;

use num_bigint::BigUint;
use num_traits::ToPrimitive;

use crate::remainders::{self, Dividend, Divisor, Target};
use crate::small_primes::true_indices;

/// Modular inverses are computed this many at a time.
const BLOCK: usize = 16;

/// The first terms of a progression, and which of them no prime has ruled out.
pub(crate) struct Window {
    pub(crate) alive: Vec<bool>,
    pub(crate) target: Target,
}

impl Window {
    pub(crate) fn new(len: u32, target: Target) -> Self {
        Self { alive: vec![true; len as usize], target }
    }

    pub(crate) fn survivors(&self) -> Vec<u32> {
        true_indices(&self.alive)
    }

    /// Strikes out the terms start + i·step that the odd primes up to `bound` rule out.
    pub(crate) fn sieve(&mut self, start: &BigUint, step: &BigUint, bound: u32) {
        let start = Dividend::new(start);
        if let Some(step @ (2 | 4)) = step.to_u32() {
            return remainders::for_each([&start], bound, |divisor, [r]| {
                // The inverses of 2 and 4 have closed forms.
                let p = divisor.prime;
                let inverse = (if step == 4 && p % 4 == 1 { 3 * p } else { p } + 1) >> (step / 2);
                self.strike(divisor, r, inverse);
                ControlFlow::Continue(())
            });
        }
        let mut pending = Vec::with_capacity(BLOCK);
        remainders::for_each([&start, &Dividend::new(step)], bound, |divisor, remainders| {
            pending.push((divisor, remainders));
            if pending.len() == BLOCK {
                self.strike_block(&pending);
                pending.clear();
            }
            ControlFlow::Continue(())
        });
        self.strike_block(&pending);
    }

    #[inline]
    pub(crate) fn strike_every(&mut self, first: u32, stride: u32) {
        let mut i = first as usize;
        while i < self.alive.len() {
            self.alive[i] = false;
            i += stride as usize;
        }
    }

    /// Strikes out the terms that one prime rules out, given the start and 1/step modulo it.
    #[inline]
    fn strike(&mut self, divisor: Divisor, start: u32, inverse: u32) {
        for bad in 0..self.target.least_remainder() {
            let distance = u64::from(divisor.prime + bad - start);
            self.strike_every(divisor.reduce(distance * u64::from(inverse)), divisor.prime);
        }
    }

    /// The same for up to `BLOCK` primes, each with the start and the step modulo it.
    fn strike_block(&mut self, block: &[(Divisor, [u32; 2])]) {
        let (mut primes, mut steps) = ([0.0; BLOCK], [0.0; BLOCK]);
        for (i, &(divisor, [_, step])) in block.iter().enumerate() {
            (primes[i], steps[i]) = (f64::from(divisor.prime), f64::from(step));
        }
        for (&(divisor, [start, step]), inverse) in block.iter().zip(inverses(primes, steps)) {
            if step != 0 {
                self.strike(divisor, start, (inverse + f64::from(divisor.prime)) as u32);
            } else if start < self.target.least_remainder() {
                self.alive.fill(false);
            }
        }
    }
}

/// The inverse of each `b` modulo its `a`, between −a and a.
///
/// This is Euclid's extended algorithm with nearest quotients. Every value is an integer below
/// 2^25, so floating point is exact, and without branches the compiler runs the pairs side by side.
fn inverses(mut a: [f64; BLOCK], mut b: [f64; BLOCK]) -> [f64; BLOCK] {
    /// Adding and subtracting 1.5·2^52 rounds to an integer.
    const ROUNDER: f64 = (3u64 << 51) as f64;
    type Row = [f64; BLOCK];
    fn reduce(a: &mut Row, u: &mut Row, b: &Row, v: &Row) {
        for i in 0..BLOCK {
            let quotient = if b[i] == 0.0 { 0.0 } else { (a[i] / b[i] + ROUNDER) - ROUNDER };
            a[i] -= quotient * b[i];
            u[i] -= quotient * v[i];
        }
    }
    let (mut u, mut v) = ([0.0; BLOCK], [1.0; BLOCK]);
    while (0..BLOCK).fold(false, |busy, i| busy | (a[i] * b[i] != 0.0)) {
        reduce(&mut a, &mut u, &b, &v);
        reduce(&mut b, &mut v, &a, &u);
    }
    // One of a and b is now 0, and the other ±1.
    std::array::from_fn(|i| a[i] * u[i] + b[i] * v[i])
}
