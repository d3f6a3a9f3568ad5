//! Fingerprints: Algorithm 15 of Valiant and Wootters, "Primality Testing".
//!
//! A file is a big-endian number, and its fingerprint is that number modulo a random prime. Two
//! different files collide only if the prime divides their difference, which has few prime factors.

use std::io::{self, Read};

use num_bigint::BigUint;
use num_traits::One;
use primelab_primality::is_baillie_psw_probable_prime;
use primelab_text::token::{ADVICE, Token};

/// The prime is sized for files of up to 2^53 bits, a pebibyte, so that a pipe needs no known
/// length.
const LOG_FILE_BITS: u32 = 53;
const BLOCK: usize = 1 << 15;

/// A token that someone has brought.
pub(crate) fn read_token(text: &str) -> Result<Token, String> {
    let token: Token = text.parse()?;
    match is_baillie_psw_probable_prime(&token.prime) {
        true => Ok(token),
        false => Err(format!("the token is damaged: its modulus is not prime; {ADVICE}")),
    }
}

/// The size of prime that makes a collision less likely than 2^−`error_bits`.
///
/// An n-bit difference has fewer than n/(k − 1) prime factors of k bits, and there are more than
/// 2^(k−1)/k such primes, so the chance is below n/2^(k−2).
pub(crate) fn prime_bits(error_bits: u32) -> u32 {
    error_bits + LOG_FILE_BITS + 2
}

/// The fingerprint of `source` under `prime`.
pub(crate) fn take(mut source: impl Read, prime: &BigUint) -> io::Result<Token> {
    // Horner's rule by blocks. Multiplying by the short 2^(8·BLOCK) mod p is far cheaper than
    // dividing, and lengthens the sum by only the prime's length, so it is seldom reduced.
    let shift = |bytes: usize| (BigUint::one() << (8 * bytes)) % prime;
    let whole_block = shift(BLOCK);
    let (mut sum, mut length, mut block) = (BigUint::ZERO, 0, Vec::with_capacity(BLOCK));
    loop {
        block.clear();
        length += source.by_ref().take(BLOCK as u64).read_to_end(&mut block)? as u64;
        if block.len() < BLOCK {
            let residue = (sum * shift(block.len()) + BigUint::from_bytes_be(&block)) % prime;
            return Ok(Token { length, prime: prime.clone(), residue });
        }
        sum = sum * &whole_block + BigUint::from_bytes_be(&block);
        if sum.bits() > 10 * BLOCK as u64 {
            sum %= prime;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_residue_is_the_file_modulo_the_prime() {
        let prime = (BigUint::one() << 521) - 1u32 - (BigUint::one() << 200);
        for length in [0, 1, BLOCK - 1, BLOCK, BLOCK + 1, 150 * BLOCK + 7] {
            let bytes: Vec<u8> = (0..length).map(|i| (i * i / 7) as u8).collect();
            let token = take(&bytes[..], &prime).unwrap();
            assert_eq!(
                (token.length, token.residue),
                (length as u64, BigUint::from_bytes_be(&bytes) % &prime)
            );
        }
    }
}
