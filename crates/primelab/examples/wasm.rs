//! The library as a module for `wasm32-unknown-unknown`. `wasm.mjs` is its host.
#![cfg(target_family = "wasm")]

use primelab::BigUint;
use primelab::generate::{Generator, Method, Seed};
use primelab::rand::SeedableRng;
use primelab::rand::rngs::ChaCha20Rng;

#[link(wasm_import_module = "host")]
unsafe extern "C" {
    /// A byte from `crypto.getRandomValues`.
    safe fn random_byte() -> u8;
    /// Takes the next byte of the answer.
    safe fn put(byte: u8);
}

fn answer(text: &str) {
    text.bytes().for_each(|byte| put(byte));
}

/// Answers with a fresh safe prime, in hexadecimal.
#[unsafe(no_mangle)]
pub extern "C" fn safe_prime(bits: u32) {
    let mut rng = ChaCha20Rng::from_seed(std::array::from_fn(|_| random_byte()));
    let request = Generator::bits(bits).method(Method::Proven).safe(true);
    answer(&format!("{:x}", request.generate(&mut rng).expect("a valid size").prime));
}

/// Answers with the name of the backend, and then those of the methods.
#[unsafe(no_mangle)]
pub extern "C" fn names() {
    answer(primelab::Backend::auto().name());
    Method::ALL.iter().for_each(|method| answer(&format!(" {method}")));
}

/// Answers with the second prime of a seed. Unless `width` is 0, it is from a range of so many
/// bits.
#[unsafe(no_mangle)]
pub extern "C" fn seeded(
    method: usize,
    bits: u32,
    safe: bool,
    top_bits: u32,
    width: u32,
    seed: u32,
) {
    let min = BigUint::from(3u32) << (bits - 2);
    let request = match width {
        0 => Generator::bits(bits).top_bits(top_bits),
        _ => Generator::range(min.clone(), min + (BigUint::from(1u32) << width)),
    };
    let generator =
        request.method(Method::ALL[method]).safe(safe).build().expect("a valid request");
    let found =
        generator.generate(&Seed::from(u64::from(seed)), 1).expect("one thread cannot fail");
    answer(&format!("{:x}", found.prime));
}
