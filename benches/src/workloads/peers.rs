//! Other libraries' searches for a prime. Each prime is one call, made as the library's
//! documentation advises.

use std::f64::consts::LN_2;
use std::num::NonZeroU32;

use crypto_bigint::{Uint, nlimbs};
use crypto_primes::Flavor;
use crypto_primes::hazmat::{SetBits, random_odd_integer};
use num_bigint::BigUint;

use crate::inputs::rng;
use crate::safe_search::TWIN_PRIME_CONSTANT;
use crate::turn::{Turn, check_prime, check_safe_prime, timed};

/// A turn of `count` calls, whose results are converted and checked afterwards.
pub(super) fn calls<T>(
    (bits, is_safe): (u32, bool),
    count: u64,
    mut call: impl FnMut() -> T,
    convert: impl Fn(&T) -> BigUint,
) -> (Vec<T>, Turn) {
    let (primes, turn) = timed(count, || (0..count).map(|_| call()).collect::<Vec<T>>());
    let check = if is_safe { check_safe_prime } else { check_prime };
    primes.iter().for_each(|prime| check(&convert(prime), bits));
    (primes, turn)
}

/// The mean of ln n over the numbers of `bits` bits.
pub(super) fn mean_log(bits: u32) -> f64 {
    f64::from(bits + 1) * LN_2 - 1.0
}

/// How many odd numbers there are for each prime, or for each safe prime.
pub(super) fn odd_numbers_per_prime(bits: u32, is_safe: bool) -> f64 {
    match is_safe {
        true => mean_log(bits) * mean_log(bits - 1) / (2.0 * TWIN_PRIME_CONSTANT),
        false => mean_log(bits) / 2.0,
    }
}

/// It searches upward from an odd number that is the first thing it draws. Drawing those again
/// tells us how far each search went.
pub(super) fn crypto_primes(bits: u32, count: u64, is_safe: bool) -> impl FnMut(u64) -> Turn {
    fn turn<const LIMBS: usize>(count: u64, is_safe: bool, sample: u64) -> Turn {
        let (bits, mut stream, mut again) = (Uint::<LIMBS>::BITS, rng(sample), rng(sample));
        let flavor = if is_safe { Flavor::Safe } else { Flavor::Any };
        let convert =
            |n: &Uint<LIMBS>| BigUint::parse_bytes(format!("{n:x}").as_bytes(), 16).unwrap();
        let call = || crypto_primes::random_prime(&mut stream, flavor, bits);
        let (primes, turn) = calls((bits, is_safe), count, call, convert);
        let odd_numbers_passed = |prime: &Uint<LIMBS>| {
            let size = NonZeroU32::new(bits).unwrap();
            let start =
                random_odd_integer::<Uint<LIMBS>, _>(&mut again, size, SetBits::Msb).unwrap().get();
            u64::try_from(convert(prime) - convert(&start)).expect("it began there") / 2 + 1
        };
        let passed = primes.iter().map(odd_numbers_passed).sum();
        turn.with_work(passed, odd_numbers_per_prime(bits, is_safe))
    }
    let turn = match bits {
        128 => turn::<{ nlimbs(128) }>,
        256 => turn::<{ nlimbs(256) }>,
        512 => turn::<{ nlimbs(512) }>,
        1024 => turn::<{ nlimbs(1024) }>,
        1536 => turn::<{ nlimbs(1536) }>,
        2048 => turn::<{ nlimbs(2048) }>,
        _ => panic!("crypto-primes has a type for each size; add one for {bits} bits"),
    };
    move |sample| turn(count, is_safe, sample)
}

#[cfg(feature = "gmp")]
pub(super) fn gmp(bits: u32, count: u64) -> impl FnMut(u64) -> Turn {
    use crate::inputs::{from_gmp, odd_numbers, to_gmp};
    move |sample| {
        let starts: Vec<_> = odd_numbers(bits, count as usize, sample).iter().map(to_gmp).collect();
        let mut next = starts.clone().into_iter();
        let call = || next.next().unwrap().next_prime();
        let (primes, turn) = calls((bits, false), count, call, from_gmp);
        let gaps = primes.into_iter().zip(starts).map(|(prime, start)| prime - start);
        let passed = gaps.map(|gap| gap.to_u64().unwrap() / 2).sum();
        turn.with_work(passed, odd_numbers_per_prime(bits, false))
    }
}

#[cfg(feature = "openssl")]
pub(super) fn openssl(bits: u32, count: u64, is_safe: bool) -> impl FnMut(u64) -> Turn {
    let call = move || {
        let mut prime = openssl::bn::BigNum::new().unwrap();
        prime.generate_prime(bits as i32, is_safe, None, None).unwrap();
        prime
    };
    move |_| calls((bits, is_safe), count, call, |p| BigUint::from_bytes_be(&p.to_vec())).1
}

#[cfg(feature = "peers")]
pub(super) fn num_prime(bits: u32, count: u64) -> impl FnMut(u64) -> Turn {
    use num_prime::RandPrime;
    use rand_08::SeedableRng;
    move |sample| {
        let mut rng = rand_08::rngs::StdRng::seed_from_u64(sample);
        let call = || -> num_bigint_04::BigUint { rng.gen_prime_exact(bits as usize, None) };
        calls((bits, false), count, call, |p| BigUint::new(p.to_u32_digits())).1
    }
}

#[cfg(feature = "peers")]
pub(super) fn glass_pumpkin(bits: u32, count: u64) -> impl FnMut(u64) -> Turn {
    move |sample| {
        let mut rng = rng(sample);
        let call = || glass_pumpkin::prime::from_rng(bits as usize, &mut rng).unwrap();
        calls((bits, false), count, call, BigUint::clone).1
    }
}
