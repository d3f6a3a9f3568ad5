//! The sieve of Eratosthenes, extended on demand.

use std::ops::Range;

use once_cell::race::OnceBox;

/// Band 0 holds the primes below 2^12, and each later band one more bit, up to 2^24.
pub(crate) const BANDS: usize = 13;
/// Numbers sieved at a time. Half as many bytes fit the second-level cache.
const SEGMENT: u64 = 1 << 18;

/// Every prime below 2^32, in order.
///
/// The sieve runs only as far as the iterator is read. Primes below 2^24 are kept for the life of
/// the process (4 MB at most); larger ones are sieved afresh.
///
/// ```
/// assert_eq!(primelab_arith::primes().take_while(|&p| p < 100).count(), 25);
/// ```
pub fn primes() -> impl Iterator<Item = u32> {
    let kept = (0..BANDS).flat_map(|index| band(index).iter().copied());
    kept.chain(beyond_bands(u32::MAX).flatten())
}

pub(crate) fn band_range(index: usize) -> Range<u64> {
    if index == 0 { 0..4096 } else { 2048 << index..4096 << index }
}

pub(crate) fn band(index: usize) -> &'static [u32] {
    static KEPT: [OnceBox<Vec<u32>>; BANDS] = [const { OnceBox::new() }; BANDS];
    KEPT[index].get_or_init(|| match index {
        0 => {
            let mut alive = [true; 4096];
            alive[..2].fill(false);
            for d in 2..64 {
                if alive[d] {
                    alive[d * d..].iter_mut().step_by(d).for_each(|flag| *flag = false);
                }
            }
            Box::new(true_indices(&alive))
        }
        _ => Box::new(segments(band_range(index)).flatten().collect()),
    })
}

/// The primes above `from` and up to `bound`, as far as they are kept, a band at a time.
pub(crate) fn bands(from: u32, bound: u32) -> impl Iterator<Item = &'static [u32]> {
    let wanted = move |&index: &usize| {
        band_range(index).end > u64::from(from) && band_range(index).start < u64::from(bound)
    };
    (0..BANDS).filter(wanted).map(band).map(move |primes| {
        &primes[primes.partition_point(|&p| p <= from)
            ..primes.partition_point(|&p| p <= bound.max(from))]
    })
}

/// The primes past the kept ones and up to `bound`, a segment at a time.
pub(crate) fn beyond_bands(bound: u32) -> impl Iterator<Item = Vec<u32>> {
    segments(band_range(BANDS - 1).end..(u64::from(bound) + 1) & !1)
}

fn segments(range: Range<u64>) -> impl Iterator<Item = Vec<u32>> {
    let end = range.end;
    range.step_by(SEGMENT as usize).map(move |low| sieve(low, end.min(low + SEGMENT)))
}

/// The primes in `low..high`, where both are even and `high` ≤ `low`².
fn sieve(low: u64, high: u64) -> Vec<u32> {
    debug_assert!((low | high) & 1 == 0, "the ends must be even");
    debug_assert!(
        high <= 1 << 32 && high.isqrt() < low,
        "a prime would overflow, or strike itself out"
    );
    // Slot i stands for low + 2i + 1.
    let mut alive = vec![true; ((high - low) / 2) as usize];
    let root = high.isqrt();
    for p in bands(2, root as u32).flatten().map(|&p| u64::from(p)) {
        let mut slot = (((low.div_ceil(p) | 1) * p - low) / 2) as usize;
        while slot < alive.len() {
            alive[slot] = false;
            slot += p as usize;
        }
    }
    let mut found = true_indices(&alive);
    found.iter_mut().for_each(|slot| *slot = low as u32 + 2 * *slot + 1);
    found
}

/// Writes every index and advances past the wanted ones only: a branch here would be unpredictable.
fn true_indices(flags: &[bool]) -> Vec<u32> {
    let (mut found, mut count) = (vec![0; flags.len() + 1], 0);
    for (&keep, index) in flags.iter().zip(0..) {
        found[count] = index;
        count += usize::from(keep);
    }
    found.truncate(count);
    found
}

/// How many primes there are up to `bound` inclusive: π(`bound`).
pub fn count_primes(bound: u32) -> u64 {
    let kept: usize = bands(0, bound).map(<[u32]>::len).sum();
    (kept + beyond_bands(bound).map(|primes| primes.len()).sum::<usize>()) as u64
}
