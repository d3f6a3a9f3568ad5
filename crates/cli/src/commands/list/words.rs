//! Listing or counting a range of machine words, where the printing takes longer than the sieve.

use std::ops::RangeInclusive;

use anyhow::Result;
use primelab_generate::WordPrimes;

use crate::output::Output;
use crate::{pipeline, progress};

/// The numbers of one job: a segment of the sieve. Its text takes up to 6 MB.
const JOB: u64 = 30 << 18;

/// Runs `work` on each piece of the range, and hands the results to `take` in order.
fn in_pieces<T: Send>(
    range: RangeInclusive<u64>,
    threads: usize,
    work: fn(WordPrimes) -> T,
    mut take: impl FnMut(T) -> Result<()>,
) -> Result<()> {
    let ((min, max), report) = (range.into_inner(), progress::share("sieving"));
    let (jobs, mut done) = (min / JOB..=max / JOB, 0.0);
    let take = |result: T| {
        done += 1.0;
        report(done / (max / JOB - min / JOB + 1) as f64);
        take(result)
    };
    pipeline::run(threads, take, |pipeline| {
        jobs.map(|job| job * JOB).try_for_each(|start| {
            pipeline.push(move || {
                work(WordPrimes::new(start.max(min)..=start.saturating_add(JOB - 1).min(max)))
            })
        })
    })
}

pub(super) fn count(range: RangeInclusive<u64>, threads: usize) -> Result<u64> {
    let mut total = 0;
    in_pieces(range, threads, WordPrimes::count, |count| {
        total += count as u64;
        Ok(())
    })?;
    Ok(total)
}

pub(super) fn print(range: RangeInclusive<u64>, threads: usize, output: &mut Output) -> Result<()> {
    // More threads would only wait for the one that writes, each with its text.
    let threads = if primelab_arith::threads::allows(threads) { threads.min(8) } else { threads };
    in_pieces(range, threads, decimal, |text| output.bytes(&text))
}

/// A line for each prime. Neighbours share all but their last four digits, which come from a table.
fn decimal(primes: WordPrimes) -> Vec<u8> {
    static FOURS: [[u8; 4]; 10_000] = {
        let (mut fours, mut n) = ([[0; 4]; 10_000], 0);
        while n < 10_000 {
            fours[n] = [
                (n / 1000) as u8 + b'0',
                (n / 100 % 10) as u8 + b'0',
                (n / 10 % 10) as u8 + b'0',
                (n % 10) as u8 + b'0',
            ];
            n += 1;
        }
        fours
    };
    let (mut text, mut line, mut length, mut base) = (Vec::with_capacity(6 << 20), [0; 24], 0, 0);
    for p in primes {
        // The line is copied whole and cut back, since a copy of a fixed size needs no call.
        let end = text.len();
        if p - base >= 10_000 || base == 0 {
            let digits = format!("{p}\n");
            (length, base) = (digits.len(), p / 10_000 * 10_000);
            line[..length].copy_from_slice(digits.as_bytes());
            text.extend_from_slice(digits.as_bytes());
        } else {
            text.extend_from_slice(&line);
            text.truncate(end + length);
            text[end + length - 5..][..4].copy_from_slice(&FOURS[(p - base) as usize]);
        }
    }
    text
}
