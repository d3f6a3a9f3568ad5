//! Counting the primes up to x without finding them, by the method of Legendre and Meissel.
//!
//! Sieve the odd numbers from 3 by one prime after another, and let S(v) be how many up to v are
//! left. A prime p strikes out p·m for each m that is left, from p to v/p. So for each v ≥ p²,
//!
//! ```text
//! S(v) −= S(v/p) − S(p − 1)
//! ```
//!
//! After the primes up to √x, S(x) is the count of the odd primes. The rule needs S only at x/d,
//! rounded down, which is either at most √x, or has a d of at most √x. And a d that a prime has
//! struck out is never asked for again. So it takes about x^¾/ln x steps, and memory for √x.

use primelab_arith::{Cancel, primes};

use crate::{GenerateError, WordPrimes};

/// The largest bound, at which a count takes about 250 MB.
pub const MAX_COUNTED: u64 = 10u64.pow(15);
/// The number of primes up to there, from OEIS A006880.
const MOST_PRIMES: u64 = 29_844_570_422_669;

/// How many primes there are up to `max`, inclusive.
pub fn prime_count(max: u64, cancel: &Cancel) -> Result<u64, GenerateError> {
    if max > MAX_COUNTED {
        return Err(GenerateError::InvalidOption("primes are counted only up to 10^15"));
    } else if max < 3 {
        return Ok(u64::from(max == 2));
    }
    let root = max.isqrt();
    let place = |v: u64| ((v - 1) / 2) as usize;
    let odd_numbers = || (1..=root as u32).step_by(2);
    // S(v) for each odd v up to the root, and S(x/d) for each such d.
    let mut small: Vec<u32> = collected(odd_numbers().map(|v| v / 2))?;
    let mut large: Vec<u64> = collected(odd_numbers().map(|d| (max / u64::from(d) - 1) / 2))?;
    // The d that are still asked for, but for 1.
    let mut live: Vec<u32> = collected(odd_numbers().skip(1))?;
    // The tables of primes cannot report a failure, so there must be room for them too.
    std::hint::black_box(reserved::<u8>(root as usize)?);

    let sievers = primes().skip(1).take_while(|&p| u64::from(p) <= root);
    for (earlier, p) in (0u32..).zip(sievers) {
        if cancel.is_cancelled() {
            return Err(GenerateError::Cancelled);
        }
        let (prime, cofactor) = (u64::from(p), max / u64::from(p));
        let strikes_below_root = prime * prime <= root;
        if strikes_below_root {
            live.retain(|d| d % p != 0);
        }

        // Each step reads a smaller v than it writes, so it must come before that one's own step.
        let above = live[live.partition_point(|&d| d <= p)..].iter().map(|&d| u64::from(d));
        let largest = cofactor / prime;
        for d in [1].into_iter().chain(above.take_while(|&d| d <= largest)) {
            let at_quotient = match d * prime <= root {
                true => large[place(d * prime)],
                false => small[place(cofactor / d)].into(),
            };
            large[place(d)] -= at_quotient - u64::from(earlier);
        }
        if strikes_below_root {
            // From one odd multiple of p to the next, S(v/p) is the same.
            for m in (place(prime)..=place(root / prime)).rev() {
                let struck = small[m] - earlier;
                let run = small[place((2 * m as u64 + 1) * prime)..].iter_mut().take(p as usize);
                run.for_each(|count| *count -= struck);
            }
        }
    }
    Ok(large[0] + 1)
}

fn reserved<T>(len: usize) -> Result<Vec<T>, GenerateError> {
    let mut room = Vec::new();
    room.try_reserve_exact(len).map_err(|_| GenerateError::OutOfMemory)?;
    Ok(room)
}

/// The items must know how many they are.
fn collected<T>(items: impl Iterator<Item = T>) -> Result<Vec<T>, GenerateError> {
    let mut all = reserved(items.size_hint().0)?;
    all.extend(items);
    Ok(all)
}

/// Prime number `n`, where 2 is the first. It counts up to an estimate, and sieves the rest.
pub fn nth_prime(n: u64, cancel: &Cancel) -> Result<u64, GenerateError> {
    if !(1..=MOST_PRIMES).contains(&n) {
        let rule = "n must be from 1 to 29,844,570,422,669, the number of primes up to 10^15";
        return Err(GenerateError::InvalidOption(rule));
    }
    // The logarithmic integral is above the count throughout this range, so this is too low.
    let below = if n < 10 { 0 } else { (inverse_of_li(n as f64) as u64).min(MAX_COUNTED) };
    let left = (n - prime_count(below, cancel)?) as usize;
    let mut rest = WordPrimes::new(below + 1..).expecting(left);
    rest.nth(left - 1).ok_or(GenerateError::NoPrime("prime"))
}

/// By Newton's method, which approaches it from below, since the function is concave.
fn inverse_of_li(n: f64) -> f64 {
    const EULERS_CONSTANT: f64 = 0.577_215_664_901_532_9;
    let li = |x: f64| {
        let (mut term, mut sum) = (1.0, EULERS_CONSTANT + x.ln().ln());
        for k in (1..150).map(f64::from) {
            term *= x.ln() / k;
            sum += term / k;
        }
        sum
    };
    (0..6).fold(n, |x, _| x + (n - li(x)) * x.ln())
}
