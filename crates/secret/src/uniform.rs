//! Probable primes that are drawn uniformly.

use chacha20::ChaCha20Rng;
use primelab_arith::Backend;
use primelab_arith::constant_time::{Tests, Words};
use rand::SeedableRng;

use crate::SecretPrime;
use crate::bytes::{below, fill, from_bytes};
use crate::confirmation;
use crate::error::{Result, SecretError};
use crate::public::{Public, holds};
use crate::search::{Resources, Search, Wanted};

pub(crate) fn prime(
    resources: &Resources,
    wanted: Wanted,
    rng: &mut ChaCha20Rng,
) -> Result<SecretPrime> {
    let candidates = &mut ChaCha20Rng::from_rng(rng);
    let draw = |n: &mut [u64]| {
        fill(n, wanted.bits, candidates);
        shape(n, wanted);
    };
    let value =
        Search::new(resources, wanted, draw).next(|n| confirm(resources, wanted, n, rng))?;
    Ok(SecretPrime { bits: wanted.bits, value, chain: Vec::new() })
}

/// Sets the bits of a candidate that are public.
pub(crate) fn shape(n: &mut [u64], Wanted { bits, top_bits, safe }: Wanted) {
    (bits - top_bits..bits).for_each(|place| n[place / 64] |= 1 << (place % 64));
    // The strong test is one power for a number that is 3 mod 4. A safe prime's half must be such
    // a number too, which makes the prime 7 mod 8.
    n[0] |= if safe { 7 } else { 3 };
}

/// The rounds of Miller-Rabin with random bases, for a candidate that has passed to base 2. One of
/// them runs on `crypto-bigint`.
pub(crate) fn confirm(
    resources: &Resources,
    wanted: Wanted,
    candidate: &Words,
    rng: &mut ChaCha20Rng,
) -> Result<bool> {
    // A safe prime's half takes the rounds, and then proves it.
    let (n, bits) =
        if wanted.safe { (&candidate.half(), wanted.bits - 1) } else { (candidate, wanted.bits) };
    let bases: Vec<Words> = (0..rounds(wanted)).map(|_| below((n, bits), rng)).collect();
    for bases in bases[1..].chunks(resources.backend.lanes()) {
        if resources.cancel.is_cancelled() {
            return Err(SecretError::Cancelled);
        }
        let moduli = vec![n; bases.len()];
        let passed = resources.backend.secret_tests(&Tests::new(bits, &moduli, Some(bases)));
        if !holds(
            passed[..bases.len()].iter().fold(u64::MAX, |all, one| all & one),
            Public::Verdict,
        ) {
            return Ok(false);
        }
    }
    let is_prime = holds(confirmation::passes((n, bits), &bases[0]), Public::Verdict);
    Ok(is_prime && (!wanted.safe || confirmation::follows((candidate, wanted.bits), (n, bits))))
}

/// From each size on: the rounds for a prime, and for the half of a safe one. A test derives them.
const ROUNDS: [(usize, [u32; 2]); 7] = [
    (2048, [4, 4]),
    (1536, [4, 5]),
    (1024, [5, 6]),
    (768, [6, 8]),
    (512, [9, 12]),
    (384, [13, 16]),
    (0, [21, 27]),
];

fn rounds(Wanted { bits, safe, .. }: Wanted) -> u32 {
    ROUNDS.iter().find(|row| bits >= row.0).map_or(64, |row| row.1[usize::from(safe)])
}

/// Takes the given prime, which is 3 mod 4, along the whole path of a winner.
pub fn examine(backend: Backend, prime: &[u8], seed: [u8; 32]) -> bool {
    let resources = Resources { backend, threads: 1, cancel: Default::default(), report: None };
    let wanted = Wanted { bits: 8 * prime.len(), top_bits: 1, safe: false };
    let rng = &mut ChaCha20Rng::from_seed(seed);
    // The same number is drawn until the lanes are full. One draw more means that it has failed.
    let mut left = backend.lanes();
    let mut search = Search::new(&resources, wanted, |n: &mut [u64]| {
        from_bytes(n, prime);
        left = left.checked_sub(1).unwrap_or_else(|| {
            resources.cancel.cancel();
            0
        });
    });
    search.next(|n| confirm(&resources, wanted, n, rng)).is_ok()
}

#[cfg(test)]
mod tests {
    use primelab_primality::bounds::Bound;

    use super::*;

    /// The strength that Table B.1 of FIPS 186-5 pairs with primes of this size.
    fn strength(bits: usize) -> u32 {
        match bits {
            ..1536 => 112,
            1536..2048 => 128,
            _ => 144,
        }
    }

    /// The bound of its appendix C.1 is for draws from all odd numbers. At worst, all the
    /// composites that pass lie among our candidates, while the primes are fewer. So each halving
    /// of the candidates costs a bit.
    fn needed(bits: usize, safe: bool) -> u32 {
        // One for 3 mod 4, one for a second top bit, and for a key's prime one for 7 mod 8.
        let halvings = if bits >= 1024 { 3 } else { 2 };
        // Of the primes, over one in 2^13 is the half of a safe one, up to 8192 bits.
        let (size, lost) = if safe { (bits - 1, 2 + 14) } else { (bits, halvings) };
        Bound::Fips186.rounds_needed(size as u32, strength(bits) + lost).unwrap()
    }

    #[test]
    fn the_rounds_reach_the_standards_strength_and_each_row_starts_with_no_more() {
        let rounds = |bits, safe| rounds(Wanted { bits, top_bits: 1, safe });
        assert_eq!([1024, 1536, 2048].map(|bits| rounds(bits, false)), [5, 4, 4]);
        let starts = ROUNDS.map(|row| row.0.max(256));
        assert_eq!(
            ROUNDS.map(|row| row.1),
            starts.map(|bits| [needed(bits, false), needed(bits, true)])
        );
        // The bound falls as the size grows, which is checked near each start and then in steps.
        let near = starts.into_iter().flat_map(|start| start..start + 4);
        for bits in near.chain((256..=8192).step_by(248)) {
            assert!(
                [false, true].iter().all(|&safe| rounds(bits, safe) >= needed(bits, safe)),
                "{bits}"
            );
        }
    }

    /// 2^67 − 1 and 2^257 − 1 are composite and 3 mod 4, and pass the strong test to base 2.
    #[test]
    fn a_pseudoprime_to_base_2_is_refused() {
        let rng = &mut ChaCha20Rng::from_seed([1; 32]);
        for &backend in Backend::available().iter().filter(|backend| backend.is_constant_time()) {
            let resources =
                Resources { backend, threads: 1, cancel: Default::default(), report: None };
            for (bits, is_prime) in
                [(67, false), (257, false), (127, true), (521, true), (1279, true)]
            {
                let mut n = Words::zero(bits);
                (0..bits).for_each(|place| n.set(place));
                assert_eq!(backend.secret_tests(&Tests::new(bits, &[&n], None))[0], u64::MAX);
                let wanted = Wanted { bits, top_bits: 1, safe: false };
                assert_eq!(confirm(&resources, wanted, &n, rng), Ok(is_prime));
                assert_eq!(confirmation::passes((&n, bits), &[3]) != 0, is_prime);
            }
        }
    }
}
