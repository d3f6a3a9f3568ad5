//! Makes the modulus of a Paillier key: the product of two safe primes, with exactly 2048 bits.

use primelab_secret::Request;
use primelab_secret::crypto_bigint::ConcatenatingMul;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    // With only one top bit set, more than a third of the products would be a bit short.
    let request = Request::bits(1024).top_bits(2).safe(true).proven(true);
    let p = request.prime(&mut rand::rng())?;
    let q = request.prime(&mut rand::rng())?;

    // From here on, secrecy is the business of `crypto-bigint` and of your Paillier library.
    let n = p.to_uint().concatenating_mul(&*q.to_uint());
    assert_eq!(n.bit_width(), 2048);
    // Two primes of one size give gcd(n, (p − 1)(q − 1)) = 1, which Paillier's scheme needs.
    println!("n = 0x{n:x}");
    Ok(())
}
