//! Listing or counting a range of machine words, where the printing takes longer than the sieve.

use anyhow::Result;
use num_bigint::BigUint;
use primelab_generate::counting::{MAX_COUNTED, prime_count};
use primelab_generate::{Cancel, WordPrimes};

use crate::output::{self, Output};
use crate::{pipeline, progress};

/// How many primes are turned into text at once. No piece of a range below 2^38 has more.
const LINES: usize = 600_000;
/// The most bytes of a line, which is one of JSON.
const LONGEST_LINE: usize = 33;
/// The most memory that the pieces of a range may hold at once.
const MEMORY: usize = 512 << 20;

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

    /// The range in pieces, each of which is one segment of the sieve.
    fn pieces(self) -> impl Iterator<Item = Self> {
        let piece = move |min: u64| {
            let end = min.saturating_add(WordPrimes::span_from(min) - 1);
            Self { min, max: end.min(self.max), ..self }
        };
        let next = move |last: &Self| (last.max < self.max).then(|| piece(last.max + 1));
        std::iter::successors(Some(piece(self.min)), next)
    }

    /// How many pieces fit the memory, each with so many bytes of `text`. A byte of its sieve
    /// stands for 30 numbers.
    fn most_pieces(self, text: usize) -> usize {
        MEMORY / ((WordPrimes::span_from(self.max) / 30) as usize + text)
    }

    /// Runs `work` on each piece of the range, and hands the results to `take` in order.
    fn in_pieces<T: Send>(
        self,
        threads: usize,
        work: impl Fn(WordPrimes) -> T + Sync,
        mut take: impl FnMut(T) -> Result<()>,
    ) -> Result<()> {
        let (report, work) = (progress::share("sieving"), &work);
        let take = |(end, result): (u64, Option<T>)| {
            report((end - self.min) as f64 / (self.max - self.min).max(1) as f64);
            result.map_or(Ok(()), &mut take)
        };
        pipeline::run(threads, take, |pipeline| {
            self.pieces()
                .try_for_each(|piece| pipeline.push(move || (piece.max, piece.primes().map(work))))
        })
    }

    pub(super) fn count(self, threads: usize) -> Result<u64> {
        // On a Zen 5, counting up to x takes about as long as sieving x^¾ numbers.
        let is_wide = (self.max - self.min) as f64 > 2.0 * (self.max as f64).powf(0.75);
        if is_wide && self.class.is_none() && self.max > MAX_COUNTED {
            output::note(
                "primes are counted without finding them only up to 10^15; this range goes past \
                 that, so all of it must be sieved, which can take days",
            );
        } else if is_wide && self.class.is_none() {
            let _clock = progress::share("counting");
            let up_to = |max: u64| prime_count(max, &Cancel::new());
            return Ok(up_to(self.max)? - up_to(self.min.saturating_sub(1))?);
        }
        let mut total = 0;
        self.in_pieces(threads.min(self.most_pieces(0)), WordPrimes::count, |count| {
            total += count as u64;
            Ok(())
        })?;
        Ok(total)
    }

    pub(super) fn print(
        self,
        lines: fn(&mut WordPrimes) -> Vec<u8>,
        threads: usize,
        output: &mut Output,
    ) -> Result<()> {
        // Each thread may have several pieces waiting for the one that writes.
        let threads = threads.min(self.most_pieces(LINES * LONGEST_LINE) / pipeline::DEPTH);
        // All the text of a long piece would take far more memory than its sieve. So its thread
        // makes the first share, and the one that writes makes the rest.
        let begin = |mut primes: WordPrimes| (lines(&mut primes), primes);
        self.in_pieces(threads, begin, |(mut text, mut rest)| {
            while !text.is_empty() {
                output.bytes(&text)?;
                text = lines(&mut rest);
            }
            Ok(())
        })
    }
}

/// A line for each of the next [`LINES`] primes. Neighbours share all but their last four digits,
/// which come from a table.
pub(super) fn lines<const RADIX: u64>(
    primes: &mut WordPrimes,
    before: &str,
    after: &str,
) -> Vec<u8> {
    let digit = |n: u64| b"0123456789abcdef"[(n % RADIX) as usize];
    let pairs: Vec<[u8; 2]> = (0..RADIX * RADIX).map(|n| [digit(n / RADIX), digit(n)]).collect();
    let block = RADIX.pow(4);
    let (mut text, mut line, mut length, mut base) = (Vec::with_capacity(6 << 20), [0; 40], 0, 0);
    for p in primes.take(LINES) {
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
