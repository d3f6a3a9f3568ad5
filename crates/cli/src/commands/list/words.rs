//! Listing or counting a range of machine words, where the printing takes longer than the sieve.

use anyhow::Result;
use num_bigint::BigUint;
use primelab_generate::counting::{MAX_COUNTED, prime_count};
use primelab_generate::{Cancel, WordPrimes};

use crate::output::Output;
use crate::{pipeline, progress};

/// The numbers of one job: a segment of the sieve. Its text takes up to 12 MB.
const JOB: u64 = 30 << 18;

#[derive(Clone, Copy)]
pub(super) struct Words {
    min: u64,
    max: u64,
    /// A residue and its modulus.
    class: Option<(u64, u64)>,
}

impl Words {
    /// `None` unless the sieve for words can do it.
    pub(super) fn of(
        min: &BigUint,
        max: &BigUint,
        class: Option<(BigUint, BigUint)>,
    ) -> Option<Self> {
        let word = |n: &BigUint| u64::try_from(n).ok();
        let class = match class {
            Some((residue, modulus)) => Some((word(&residue)?, word(&modulus)?)),
            None => None,
        };
        let words = Self { min: word(min)?, max: word(max)?, class };
        words.primes().map(|_| words)
    }

    fn primes(self) -> Option<WordPrimes> {
        let all = WordPrimes::new(self.min..=self.max);
        match self.class {
            Some((residue, modulus)) => all.in_class(residue, modulus),
            None => Some(all),
        }
    }

    /// Runs `work` on each piece of the range, and hands the results to `take` in order.
    fn in_pieces<T: Send + Default>(
        self,
        threads: usize,
        work: fn(WordPrimes) -> T,
        mut take: impl FnMut(T) -> Result<()>,
    ) -> Result<()> {
        let (Self { min, max, .. }, report) = (self, progress::share("sieving"));
        let (jobs, mut done) = (min / JOB..=max / JOB, 0.0);
        let take = |result: T| {
            done += 1.0;
            report(done / (max / JOB - min / JOB + 1) as f64);
            take(result)
        };
        pipeline::run(threads, take, |pipeline| {
            jobs.map(|job| job * JOB).try_for_each(|start| {
                let end = start.saturating_add(JOB - 1);
                let piece = Self { min: start.max(min), max: end.min(max), ..self };
                pipeline.push(move || piece.primes().map(work).unwrap_or_default())
            })
        })
    }

    pub(super) fn count(self, threads: usize) -> Result<u64> {
        // On a Zen 5, counting up to x takes about as long as sieving x^¾ numbers.
        let is_wide = (self.max - self.min) as f64 > 2.0 * (self.max as f64).powf(0.75);
        if is_wide && self.class.is_none() && self.max <= MAX_COUNTED {
            let _clock = progress::share("counting");
            let up_to = |max: u64| prime_count(max, &Cancel::new());
            return Ok(up_to(self.max)? - up_to(self.min.saturating_sub(1))?);
        }
        let mut total = 0;
        self.in_pieces(threads, WordPrimes::count, |count| {
            total += count as u64;
            Ok(())
        })?;
        Ok(total)
    }

    pub(super) fn print(
        self,
        lines: fn(WordPrimes) -> Vec<u8>,
        threads: usize,
        output: &mut Output,
    ) -> Result<()> {
        // More threads would only wait for the one that writes, each with its text.
        self.in_pieces(threads.min(8), lines, |text| output.bytes(&text))
    }
}

/// A line for each prime. Neighbours share all but their last four digits, which come from a table.
pub(super) fn lines<const RADIX: u64>(primes: WordPrimes, before: &str, after: &str) -> Vec<u8> {
    let digit = |n: u64| b"0123456789abcdef"[(n % RADIX) as usize];
    let pairs: Vec<[u8; 2]> = (0..RADIX * RADIX).map(|n| [digit(n / RADIX), digit(n)]).collect();
    let block = RADIX.pow(4);
    let (mut text, mut line, mut length, mut base) = (Vec::with_capacity(6 << 20), [0; 40], 0, 0);
    for p in primes {
        if p - base >= block || base == 0 {
            let whole = match RADIX {
                16 => format!("{before}{p:x}{after}"),
                _ => format!("{before}{p}{after}"),
            };
            (length, base) = (whole.len(), p / block * block);
            line[..length].copy_from_slice(whole.as_bytes());
            text.extend_from_slice(whole.as_bytes());
        } else {
            // The line is copied whole and cut back, since a copy of a fixed size needs no call.
            let end = text.len() + length;
            text.extend_from_slice(&line);
            text.truncate(end);
            let (last, square) = ((p - base) as usize, (RADIX * RADIX) as usize);
            let four = [pairs[last / square], pairs[last % square]];
            text[end - after.len() - 4..][..4].copy_from_slice(four.as_flattened());
        }
    }
    text
}
