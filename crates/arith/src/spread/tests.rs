//! The spread kernel against num-bigint: on plain arrays, which panic on overflow, and on the
//! instructions if this CPU has them.

use num_bigint::BigUint;
use rand::SeedableRng;
use rand::rngs::ChaCha8Rng;

use super::conversions::integer;
use super::plain::Plain;
use super::shape::Shape;
use super::{Isa, MAX_BITS, Spread, WIDTH, square};
use crate::modular::Kernel;
use crate::{Modulus, random_up_to};

/// Runs a generic function on plain arrays, and on IFMA.
macro_rules! on_each {
    ($test:ident) => {
        $test(Plain::default());
        #[cfg(x86)]
        if let Some(isa) = crate::vector::isa::or_say_so("ifma", super::ifma::Ifma::new()) {
            $test(isa);
        }
    };
}

fn two_to(bits: usize) -> BigUint {
    BigUint::from(1u32) << bits
}

fn residue_len(bits: usize) -> usize {
    Shape::of(bits).len
}

/// The longest modulus whose residues have `len` limbs. One bit more takes another limb.
fn longest(len: usize) -> usize {
    (1..=MAX_BITS as usize).rfind(|&bits| residue_len(bits) == len).unwrap()
}

/// Moduli of exactly so many bits: full ones, nearly empty ones, and a random one.
fn moduli(bits: usize, rng: &mut ChaCha8Rng) -> Vec<BigUint> {
    let (top, half) = (two_to(bits), two_to(bits - 1));
    let random = random_up_to(&(&half - 1u32), rng) + &half;
    [&top - 1u32, &top - 189u32, half.clone(), &half + 12_344u32, random]
        .map(|n| n | two_to(0))
        .into()
}

/// The largest limbs that a residue may have: each as far above B as a carry can take it, and the
/// top one just low enough to keep the whole below B^len.
fn fullest(len: usize, words: usize) -> Vec<u64> {
    let mut limbs = vec![0; words];
    limbs[..len].fill((1 << WIDTH) + (1 << 13) - 2);
    limbs[len - 1] = (1 << WIDTH) - 2;
    limbs
}

/// Every operation on each pair of operands, whose results must keep the bounds of a residue.
fn check_operations<I: Isa>(isa: I, n: &BigUint, rng: &mut ChaCha8Rng) {
    let (kernel, len) = (Spread::new(isa, n), residue_len(n.bits() as usize));
    let operands = [
        fullest(len, kernel.len()),
        kernel.residue(&random_up_to(n, rng)),
        kernel.residue(&(n - 1u32)),
        vec![0; kernel.len()],
    ];
    let factor = kernel.largest_factor();
    for (a, b) in [(0, 0), (0, 1), (1, 2), (3, 0)].map(|(i, j)| (&operands[i], &operands[j])) {
        let (x, y) = (integer(a), integer(b));
        let check = |name: &str, operation: &dyn Fn(&mut [u64]), expected: BigUint| {
            let (mut result, expected) = (a.clone(), expected % n);
            operation(&mut result);
            assert!(kernel.value(&result) == expected, "{name} at {} bits", n.bits());
            assert_eq!(kernel.is_zero(&result), expected == BigUint::ZERO);
            assert!(result.iter().all(|&limb| limb < (1 << WIDTH) + (1 << 13)));
            assert!(integer(&result).bits() as usize <= WIDTH * len);
        };
        check("a product", &|a| kernel.multiply(a, b), &x * &y);
        check("a square", &|a| kernel.square(a, 1), &x * &x);
        check("a scaled square", &|a| kernel.square_and_scale(a, 1, factor), &x * &x * factor);
        check("a sum", &|a| kernel.add(a, b), &x + &y);
        check("a difference", &|a| kernel.subtract(a, b), &x + n - &y % n);
        check("a double", &|a| kernel.double(a), &x + &x);
    }
}

/// Up to 200 limbs there is every number of passes with every stride, and every remainder of the
/// length by 8.
#[test]
fn every_operation_at_every_length() {
    fn test<I: Isa>(isa: I) {
        let mut rng = ChaCha8Rng::seed_from_u64(1);
        for len in 2..=210 {
            for bits in [longest(len), longest(len) + 1] {
                for n in moduli(bits, &mut rng) {
                    check_operations(isa, &n, &mut rng);
                }
            }
        }
    }
    on_each!(test);
}

/// The kinds of modulus take turns.
#[test]
#[ignore = "takes a minute"]
fn every_operation_at_every_greater_length() {
    fn test<I: Isa>(isa: I) {
        let mut rng = ChaCha8Rng::seed_from_u64(2);
        for len in 211..=residue_len(MAX_BITS as usize) {
            let n = moduli(longest(len), &mut rng).swap_remove(len % 5);
            check_operations(isa, &n, &mut rng);
        }
    }
    on_each!(test);
}

#[test]
fn no_column_overflows_at_the_longest_modulus() {
    fn test<I: Isa>(isa: I) {
        let mut rng = ChaCha8Rng::seed_from_u64(3);
        for n in moduli(MAX_BITS as usize, &mut rng) {
            check_operations(isa, &n, &mut rng);
        }
    }
    on_each!(test);
}

#[test]
fn powers_of_small_and_long_bases() {
    fn test<I: Isa>(isa: I) {
        let mut rng = ChaCha8Rng::seed_from_u64(4);
        for bits in [16, 64, 577, 1024, 2048, 3400, 6000] {
            for n in moduli(bits, &mut rng) {
                let modulus = Modulus::on(Spread::new(isa, &n));
                let small = [0u32, 1, 2, 3, 4, 10, 11, 156, 157, 65_535, 65_536].map(BigUint::from);
                for base in small.into_iter().chain([&n - 1u32, random_up_to(&n, &mut rng)]) {
                    // Runs of ones give the largest factors, and runs of zeros the longest squares.
                    let exponent = (random_up_to(&two_to(70), &mut rng) * 4096u32 + 4095u32) << 9;
                    let power = modulus.residue(&base).pow(&exponent).value();
                    assert!(power == base.modpow(&exponent, &n), "{base} at {bits} bits");
                }
            }
        }
    }
    on_each!(test);
}

/// The quick filter of `is_zero` must let through the largest quotient that a residue can have.
#[test]
fn the_largest_multiple_of_the_modulus_is_zero() {
    for bits in (1..=160).chain(1000..1060) {
        let n = two_to(bits - 1) | two_to(0);
        let kernel = Spread::new(Plain::default(), &n);
        let multiple = (two_to(WIDTH * residue_len(bits)) - 1u32) / &n * &n;
        assert!(kernel.is_zero(&super::conversions::limbs_of(&multiple, kernel.len() / 8)));
    }
}

#[test]
fn whole_squares() {
    fn test<I: Isa>(isa: I) {
        let mut rng = ChaCha8Rng::seed_from_u64(5);
        for bits in (0..1000).chain([21_701, MAX_BITS as usize]) {
            let full = two_to(bits) - 1u32;
            for x in [random_up_to(&full, &mut rng), full] {
                assert!(square(isa, &x) == &x * &x, "{bits} bits");
            }
        }
    }
    on_each!(test);
}
