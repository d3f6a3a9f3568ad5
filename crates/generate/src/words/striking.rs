//! Striking the multiples of primes from a stretch of the wheel.
//!
//! A byte stands for 30 numbers, with a bit for each of the eight that 2, 3 and 5 do not divide. A
//! stretch of bytes starts at the number 30·`first`.

use once_cell::race::OnceBox;

pub(super) const SPOKES: [u64; 8] = [1, 7, 11, 13, 17, 19, 23, 29];

/// The multiples of the smallest primes repeat soon, so their patterns are copied in.
const PATTERNED: [&[u64]; 4] = [&[7, 11, 13, 17], &[19, 23, 29], &[31, 37], &[41, 43]];

pub(super) fn patterns() -> &'static [Vec<u8>; 4] {
    static PATTERNS: OnceBox<[Vec<u8>; 4]> = OnceBox::new();
    let pattern = |group: &[u64]| {
        // The second period is taken, where the primes themselves are not spared.
        let period: u64 = group.iter().product();
        let mut pattern = vec![0xff; period as usize + 1];
        group.iter().for_each(|&p| strike(&mut pattern, period, p));
        pattern.truncate(period as usize);
        pattern
    };
    PATTERNS.get_or_init(|| Box::new(PATTERNED.map(pattern)))
}

/// Keeps only the bits of a repeating pattern in `bytes`, which start at 30·`first`.
pub(super) fn overlay(bytes: &mut [u8], first: u64, pattern: &[u8]) {
    let from = (first % pattern.len() as u64) as usize;
    let (early, late) = bytes.split_at_mut(bytes.len().min(pattern.len() - from));
    let whole_turns = late.chunks_mut(pattern.len()).map(|part| (part, pattern));
    for (part, pattern) in [(early, &pattern[from..])].into_iter().chain(whole_turns) {
        part.iter_mut().zip(pattern).for_each(|(byte, pattern)| *byte &= pattern);
    }
}

/// For p mod 30 and each spoke s, all the bits but that of p·s.
const MASKS: [[u8; 8]; 30] = {
    let (mut masks, mut i) = ([[0xff; 8]; 30], 0);
    while i < 30 * 8 * 8 {
        let (p, s, bit) = (i / 64, i / 8 % 8, i % 8);
        if p as u64 * SPOKES[s] % 30 == SPOKES[bit] {
            masks[p][s] = !(1 << bit);
        }
        i += 1;
    }
    masks
};

/// Strikes the multiples of p, but not p, from `bytes`, which start at 30·`first`. Their last is no
/// part of the sieve: it takes the writes that fall outside, which is quicker than a branch on
/// each.
#[inline]
pub(super) fn strike(bytes: &mut [u8], first: u64, p: u64) {
    // Each turn of the wheel takes p bytes, and has eight multiples at the same offsets.
    let (offsets, masks) = (SPOKES.map(|s| (p * s / 30) as usize), &MASKS[(p % 30) as usize]);
    let (spare, step) = (bytes.len() - 1, p as usize);
    let partly = |bytes: &mut [u8], turn: usize, from: usize| {
        (from..8).for_each(|s| bytes[turn.wrapping_add(offsets[s]).min(spare)] &= masks[s]);
    };
    let mut turn = ((first % p) as usize).wrapping_neg();
    partly(bytes, turn, usize::from(first < p));
    turn = turn.wrapping_add(step);
    while let Some(whole) = bytes.get_mut(turn..=turn + offsets[7]) {
        (0..8).for_each(|s| whole[offsets[s]] &= masks[s]);
        turn += step;
    }
    partly(bytes, turn, 0);
}

/// For each remainder by 30, the index of the first spoke that is not below it.
const NEXT_SPOKE: [u8; 30] = {
    let (mut next, mut remainder) = ([0; 30], 1);
    while remainder < 30 {
        let last = next[remainder - 1];
        next[remainder] = last + (SPOKES[last as usize] < remainder as u64) as u8;
        remainder += 1;
    }
    next
};

/// Strikes the multiples of `primes` that are above the length of `bytes`, and below `first`.
///
/// Each has few multiples there, and usually none. Those miss the cache, and the branches between
/// them cannot be predicted. So they are gathered first, which lets their misses overlap.
pub(super) fn strike_sparsely(bytes: &mut [u8], first: u64, primes: impl Iterator<Item = u64>) {
    const GATHERED: usize = 1024;
    let len = bytes.len() as u64;
    // Less than one turn of the wheel fits, so a prime has eight multiples at most.
    let (mut multiples, mut count) = ([(0u32, 0u8); GATHERED + 9], 0);
    let mut write = |multiples: &[(u32, u8)]| {
        multiples.iter().for_each(|&(place, mask)| bytes[place as usize] &= mask);
    };
    for p in primes {
        let factor = (30 * first).div_ceil(p);
        let mut spoke = usize::from(NEXT_SPOKE[(factor % 30) as usize]);
        let mut turn = (factor / 30 * p).wrapping_sub(first);
        // A multiple is noted whether or not it is inside, and kept only if it is.
        let mut note = || {
            let place = turn.wrapping_add(p * SPOKES[spoke] / 30);
            multiples[count] = (place as u32, MASKS[(p % 30) as usize][spoke]);
            count += usize::from(place < len);
            turn = turn.wrapping_add(p * (spoke as u64 / 7));
            spoke = (spoke + 1) % 8;
            place < len
        };
        // The next multiple is at least 2p on.
        while note() & (p / 15 < len) {}
        if count >= GATHERED {
            write(&multiples[..std::mem::take(&mut count)]);
        }
    }
    write(&multiples[..count]);
}
