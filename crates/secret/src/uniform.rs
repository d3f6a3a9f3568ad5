//! Probable primes that are drawn uniformly.

use chacha20::ChaCha20Rng;
use primelab_arith::Backend;
use primelab_arith::constant_time::{Tests, Words};
use rand::SeedableRng;

use crate::SecretPrime;
use crate::bytes::{below, fill, from_bytes};
use crate::error::{Result, SecretError};
use crate::public::{Public, holds};
use crate::search::{Means, Search, Wanted};
use crate::witness;

pub(crate) fn prime(means: &Means, wanted: Wanted, rng: &mut ChaCha20Rng) -> Result<SecretPrime> {
    let candidates = &mut ChaCha20Rng::from_rng(rng);
    let draw = |n: &mut [u64]| {
        fill(n, wanted.bits, candidates);
        shape(n, wanted);
    };
    let value = Search::new(means, wanted, draw).next(|n| confirm(means, wanted, n, rng))?;
    Ok(SecretPrime { bits: wanted.bits, value, chain: Vec::new() })
}

/// Sets the bits of a candidate that are public.
pub(crate) fn shape(n: &mut [u64], Wanted { bits, top_bits, safe }: Wanted) {
    (bits - top_bits..bits).for_each(|place| n[place / 64] |= 1 << (place % 64));
    n[0] |= if safe { 7 } else { 3 };
}

/// The rounds of Miller-Rabin with random bases, for a candidate that has passed to base 2. One of
/// them runs on `crypto-bigint`.
pub(crate) fn confirm(
    means: &Means,
    wanted: Wanted,
    candidate: &Words,
    rng: &mut ChaCha20Rng,
) -> Result<bool> {
    // A safe prime's half takes the rounds, and then proves it.
    let (n, bits) =
        if wanted.safe { (&candidate.half(), wanted.bits - 1) } else { (candidate, wanted.bits) };
    let bases: Vec<Words> = (0..rounds(wanted)).map(|_| below(n, rng)).collect();
    for bases in bases[1..].chunks(means.backend.lanes()) {
        if means.cancel.is_cancelled() {
            return Err(SecretError::Cancelled);
        }
        let tests = Tests { bits, moduli: &vec![n; bases.len()], bases: Some(bases) };
        let passed = means.backend.secret_tests(&tests);
        if !holds(
            passed[..bases.len()].iter().fold(u64::MAX, |all, one| all & one),
            Public::Verdict,
        ) {
            return Ok(false);
        }
    }
    let is_prime = holds(witness::passes((n, bits), &bases[0]), Public::Verdict);
    Ok(is_prime && (!wanted.safe || witness::follows((candidate, wanted.bits), (n, bits))))
}

/// From each size on: the rounds for a prime, and for the half of a safe one. A test derives them.
const ROUNDS: [(usize, [u32; 2]); 7] = [
    (2048, [4, 4]),
    (1536, [4, 5]),
    (1024, [5, 6]),
    (768, [6, 8]),
    (512, [9, 12]),
    (384, [12, 16]),
    (0, [20, 27]),
];

fn rounds(Wanted { bits, safe, .. }: Wanted) -> u32 {
    ROUNDS.iter().find(|row| bits >= row.0).map_or(64, |row| row.1[usize::from(safe)])
}

/// Takes the given prime, which is 3 mod 4, along the whole path of a winner.
pub fn examine(backend: Backend, prime: &[u8], seed: [u8; 32]) -> bool {
    let means = Means { backend, threads: 1, cancel: Default::default(), report: None };
    let wanted = Wanted { bits: 8 * prime.len(), top_bits: 1, safe: false };
    let rng = &mut ChaCha20Rng::from_seed(seed);
    // The same number is drawn until the lanes are full. One draw more means that it has failed.
    let mut left = backend.lanes();
    let mut search = Search::new(&means, wanted, |n: &mut [u64]| {
        from_bytes(n, prime);
        left = left.checked_sub(1).unwrap_or_else(|| {
            means.cancel.cancel();
            0
        });
    });
    search.next(|n| confirm(&means, wanted, n, rng)).is_ok()
}

#[cfg(test)]
mod tests {
    use primelab_primality::bounds::Bound;

    use super::*;

    /// They bring the bound of FIPS 186-5, appendix C.1, to the strength that its Table B.1 pairs
    /// with the size. Only one prime in some thousands is the half of a safe one, so that gets 16
    /// bits more.
    #[test]
    fn the_rounds_are_those_of_the_standard() {
        let rounds = |bits, safe| rounds(Wanted { bits, top_bits: 1, safe });
        assert_eq!([1024, 1536, 2048].map(|bits| rounds(bits, false)), [5, 4, 4]);
        let sizes =
            [(256, 112), (384, 112), (512, 112), (768, 112), (1024, 112), (1536, 128), (2048, 144)];
        let needed =
            |bits: usize, strength| Bound::Fips186.rounds_needed(bits as u32, strength).unwrap();
        assert_eq!(
            sizes.map(|(bits, _)| [rounds(bits, false), rounds(bits, true)]),
            sizes.map(|(bits, strength)| [needed(bits, strength), needed(bits - 1, strength + 16)])
        );
    }

    /// 2^67 − 1 and 2^257 − 1 are composite and 3 mod 4, and pass the strong test to base 2.
    #[test]
    fn a_pseudoprime_to_base_2_is_refused() {
        let rng = &mut ChaCha20Rng::from_seed([1; 32]);
        for &backend in Backend::available().iter().filter(|backend| backend.is_constant_time()) {
            let means = Means { backend, threads: 1, cancel: Default::default(), report: None };
            for (bits, is_prime) in
                [(67, false), (257, false), (127, true), (521, true), (1279, true)]
            {
                let mut n = Words::zero(bits);
                (0..bits).for_each(|place| n.set(place));
                assert_eq!(
                    backend.secret_tests(&Tests { bits, moduli: &[&n], bases: None })[0],
                    u64::MAX
                );
                let wanted = Wanted { bits, top_bits: 1, safe: false };
                assert_eq!(confirm(&means, wanted, &n, rng), Ok(is_prime));
                assert_eq!(witness::passes((&n, bits), &[3]) != 0, is_prime);
            }
        }
    }
}
