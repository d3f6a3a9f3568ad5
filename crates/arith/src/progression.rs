//! Sieving an arithmetic progression by small primes.

use std::ops::ControlFlow;

use num_bigint::BigUint;
use num_traits::ToPrimitive;

use crate::remainders::{self, Dividend, Divisor, Target};

/// Modular inverses are computed this many at a time.
const BLOCK: usize = 16;

/// The indices i < `len` for which no odd prime up to `bound` rules out `start + i·step`.
///
/// The bound is capped at [`MAX_TRIAL_BOUND`](crate::MAX_TRIAL_BOUND) and kept below
/// (`start` − 1)/2, so that a prime is never struck out as a multiple of itself.
///
/// ```
/// use primelab_arith::{Target, sieve_progression};
///
/// // Of 101, 103, …, 115, the primes are 101, 103, 107, 109 and 113.
/// let left = sieve_progression(&101u32.into(), &2u32.into(), 8, 10, Target::Prime);
/// assert_eq!(left, [0, 1, 3, 4, 6]);
/// ```
pub fn sieve_progression(
    start: &BigUint,
    step: &BigUint,
    len: u32,
    bound: u32,
    target: Target,
) -> Vec<u32> {
    let bound = start.to_u32().map_or(bound, |start| bound.min(start.saturating_sub(2) / 2));
    let mut window = Window { alive: vec![true; len as usize], target };
    let start = Dividend::new(start);
    if let Some(step @ (2 | 4)) = step.to_u32() {
        remainders::for_each([&start], bound, |divisor, [r]| {
            // The inverses of 2 and 4 have closed forms.
            let p = divisor.prime;
            let inverse = (if step == 4 && p % 4 == 1 { 3 * p } else { p } + 1) >> (step / 2);
            window.strike(divisor, r, inverse);
            ControlFlow::Continue(())
        });
    } else {
        let mut pending = Vec::with_capacity(BLOCK);
        remainders::for_each([&start, &Dividend::new(step)], bound, |divisor, remainders| {
            pending.push((divisor, remainders));
            if pending.len() == BLOCK {
                window.strike_block(&pending);
                pending.clear();
            }
            ControlFlow::Continue(())
        });
        window.strike_block(&pending);
    }
    (0..len).filter(|&i| window.alive[i as usize]).collect()
}

struct Window {
    alive: Vec<bool>,
    target: Target,
}

impl Window {
    /// Strikes out the terms that one prime rules out, given the start and 1/step modulo it.
    #[inline]
    fn strike(&mut self, divisor: Divisor, start: u32, inverse: u32) {
        for bad in 0..self.target.least_remainder() {
            let distance = u64::from(divisor.prime + bad - start);
            let mut i = divisor.reduce(distance * u64::from(inverse)) as usize;
            while i < self.alive.len() {
                self.alive[i] = false;
                i += divisor.prime as usize;
            }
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
