//! RSA keys, by the steps of C2SP's "Deterministic Key Generation". That is a form of FIPS 186-5,
//! appendix A.1.3. A proven key has other primes, and the same conditions.

mod drbg;
mod encoding;

use std::fmt;

use chacha20::ChaCha20Rng;
use primelab_arith::constant_time::{Words, is_zero, mask};
use rand::SeedableRng;
use zeroize::Zeroizing;

use crate::bytes::{from_bytes, to_bytes};
use crate::error::{Result, SecretError};
use crate::public::{Public, holds, reveal};
use crate::search::{Resources, Search, Wanted};
use crate::{SecretPrime, proven, uniform};
use drbg::Drbg;

const E: u64 = 65_537;

/// An RSA private key. It is wiped when it is dropped, and so is each secret that it gives out. Its
/// `Debug` shows nothing.
pub struct RsaKey {
    primes: [SecretPrime; 2],
    /// It is public.
    n: Words,
    d: Words,
    /// The least common multiple of p − 1 and q − 1.
    lambda: Words,
    /// d modulo p − 1, and modulo q − 1.
    exponents: [Words; 2],
    /// 1/q mod p.
    coefficient: Words,
}

pub(crate) fn generate(
    resources: &Resources,
    bits: usize,
    is_proven: bool,
    seed: &[u8],
) -> Result<RsaKey> {
    let wanted = Wanted { bits: bits / 2, top_bits: 2, safe: false };
    let size = (bits as u16).to_be_bytes();
    // The bases, and the proven primes, have streams of their own.
    let mut key = Zeroizing::new([0; 32]);
    let purpose: &[u8] = if is_proven { b"primelab proven RSA key" } else { b"primelab RSA bases" };
    Drbg::new(&[seed, purpose, &size]).fill(&mut *key);
    let rng = &mut ChaCha20Rng::from_seed(*key);
    if is_proven {
        return first_key(|| proven::prime(resources, wanted, rng));
    }
    let mut drbg = Drbg::new(&[seed, b"det RSA key gen", &size]);
    let mut bytes = Zeroizing::new(vec![0; bits / 16]);
    let mut search = Search::new(resources, wanted, |n: &mut [u64]| {
        drbg.fill(&mut bytes);
        from_bytes(n, &bytes);
        // The two top bits, and 3 mod 4.
        uniform::shape(n, wanted);
        // C2SP sets a third low bit, which makes every candidate 7 mod 8. Our tests do not need
        // it, but a seed must give the same key here as there.
        n[0] |= 0b100;
    });
    first_key(|| {
        let value = search.next(|n| uniform::confirm(resources, wanted, n, rng))?;
        Ok(SecretPrime { bits: wanted.bits, value, chain: Vec::new() })
    })
}

fn first_key(mut next: impl FnMut() -> Result<SecretPrime>) -> Result<RsaKey> {
    loop {
        if let Some(key) = RsaKey::of([next()?, next()?]) {
            return if holds(key.is_valid(), Public::KeyCheck) {
                Ok(key)
            } else {
                Err(SecretError::Fault)
            };
        }
    }
}

/// p − 1, for an odd p.
fn order(p: &SecretPrime) -> Words {
    let mut order = p.value.clone();
    order[0] &= !1;
    order
}

impl RsaKey {
    /// `None` if p − 1 and q − 1 share a factor of 2^32 or more, or e divides either.
    fn of(primes: [SecretPrime; 2]) -> Option<Self> {
        let [p, q] = primes.each_ref().map(|prime| &prime.value);
        // The primes are 3 mod 4, so their halves are odd, and the common factor is twice theirs.
        let shared = p.half().gcd(&q.half());
        let is_small = is_zero(shared[1..].iter().copied().chain([shared[0] >> 31]));
        let lambda = order(&primes[0]).times(&q.half().divide(&shared[..1], 1).0);
        // With k·λ = −1 modulo e, d is (k·λ + 1)/e.
        let e = Words::new(&[E], 64);
        let (gcd, inverse) = lambda.divide(&[E], 17).1.gcd_and_inverse(&e);
        if !holds(is_small & gcd.equals(&[1]), Public::Pair) {
            return None;
        }
        let d = lambda.times(&e.distance(&inverse)[..1]).plus(&[1]).divide(&[E], 17).0;
        let exponents = primes.each_ref().map(|prime| d.divide(&order(prime), prime.bits).1);
        let coefficient = q.gcd_and_inverse(p).1;
        let mut n = p.times(q);
        n.iter_mut().for_each(|word| *word = reveal(*word, Public::Modulus));
        Some(Self { primes, n, d, lambda, exponents, coefficient })
    }

    /// The conditions of FIPS 186-5, appendix A.1.1, and the equations of RFC 8017, as a mask.
    fn is_valid(&self) -> u64 {
        let [p, q] = self.primes.each_ref().map(|prime| &prime.value);
        let half = self.primes[0].bits;
        let bit = |x: &Words, place: usize| mask(x[place / 64] >> (place % 64) & 1);
        let reaches = |x: &Words, place: usize| {
            let words = x.iter().skip(place / 64).enumerate();
            !is_zero(words.map(|(i, word)| if i == 0 { word >> (place % 64) } else { *word }))
        };
        let is_inverse =
            |a: &Words, b: &[u64], modulus: &Words| a.times(b).divide(modulus, half).1.equals(&[1]);
        let (quotient, rest) = self.n.divide(p, half);
        let each = self.primes.iter().zip(&self.exponents).map(|(prime, exponent)| {
            // Two top bits put it above √2 times the least number of its size.
            bit(&prime.value, half - 1)
                & bit(&prime.value, half - 2)
                & is_inverse(&self.d, &[E], &order(prime))
                & is_inverse(exponent, &[E], &order(prime))
                & exponent.is_below(&prime.value)
                & !reaches(&prime.value, half)
        });
        each.fold(u64::MAX, |all, one| all & one)
            & quotient.equals(q)
            & rest.equals(&[])
            & bit(&self.n, 2 * half - 1)
            & is_inverse(&self.coefficient, q, p)
            & reaches(&p.distance(q).distance(&[1]), half - 100)
            & reaches(&self.d, half)
            & self.d.is_below(&self.lambda)
            & self.coefficient.is_below(p)
    }

    /// The size of its modulus.
    pub fn bits(&self) -> u32 {
        2 * self.primes[0].bits()
    }

    /// Its p and q.
    pub fn primes(&self) -> [&SecretPrime; 2] {
        self.primes.each_ref()
    }

    /// Its modulus, which is public, with the most significant byte first.
    pub fn modulus(&self) -> Vec<u8> {
        to_bytes(&self.n, self.bits() as usize / 8).to_vec()
    }
}

impl fmt::Debug for RsaKey {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("RsaKey").finish_non_exhaustive()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_check_catches_a_fault_in_any_number() {
        let key = || crate::Request::bits(2048).rsa_key_from_seed(&[7; 16]).unwrap();
        let faults: [fn(&mut RsaKey) -> &mut Words; 7] = [
            |key| &mut key.n,
            |key| &mut key.d,
            |key| &mut key.coefficient,
            |key| &mut key.exponents[0],
            |key| &mut key.exponents[1],
            |key| &mut key.primes[0].value,
            |key| &mut key.primes[1].value,
        ];
        for fault in faults {
            let mut key = key();
            assert_eq!(key.is_valid(), u64::MAX);
            fault(&mut key)[3] ^= 16;
            assert_eq!(key.is_valid(), 0);
        }
        let mut key = key();
        key.d = key.d.clone().plus(&key.lambda);
        assert_eq!(key.is_valid(), 0);
    }
}
