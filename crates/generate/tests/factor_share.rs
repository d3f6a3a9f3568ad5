//! Maurer's algorithm with the size of q as a variable.

use num_bigint::BigUint;
use primelab_certificate::verify;
use primelab_generate::{FactorShare, Generated, Generator, GeneratorBuilder, Method, Seed};

fn with_share(request: GeneratorBuilder, share: &str) -> GeneratorBuilder {
    request.method(Method::Maurer).factor_share(share.parse().unwrap()).trace(true)
}

fn sizes(found: &Generated) -> Vec<u64> {
    found.levels.iter().rev().map(|level| level.prime.bits()).collect()
}

#[test]
fn a_fixed_share_gives_the_sizes_that_were_worked_out_by_hand() {
    for (share, expected) in [
        ("1/3", &[300, 101, 35, 13][..]),
        ("0.5", &[300, 151, 76, 39, 20, 11]),
        // From 170 bits the margin of 20 takes over, and from 40 bits the half.
        ("0.9", &[300, 271, 244, 220, 199, 179, 159, 139, 119, 99, 79, 59, 39, 20, 11]),
    ] {
        let generator = with_share(Generator::bits(300), share).build().unwrap();
        assert_eq!(sizes(&generator.generate(&Seed::from(1), 0).unwrap()), expected, "{share}");
    }
}

#[test]
fn a_range_is_drawn_from_evenly() {
    let generator = with_share(Generator::bits(120), "1/3-1/2").build().unwrap();
    let mut counts = [0; 20];
    for index in 0..4000 {
        counts[sizes(&generator.generate(&Seed::from(1), index).unwrap())[1] as usize - 41] += 1;
    }
    // Each of the sizes 41 to 60 expects 200, give or take 14.
    assert!(counts.iter().all(|count| (145..255).contains(count)), "{counts:?}");
}

/// At these sizes composites do meet Pocklington's conditions, so the cube-root test is needed.
#[test]
fn every_small_size_ends_and_gives_primes() {
    let is_prime = |n: u64| (2..=n.isqrt()).all(|d| !n.is_multiple_of(d));
    for share in ["1/3", "0.4", "1/3-1/2", "0.5", "0.99"] {
        for bits in 2..=26 {
            let generator = with_share(Generator::bits(bits), share).base_case(5).build().unwrap();
            for index in 0..400 {
                let n = generator.generate(&Seed::from(2), index).unwrap().prime;
                assert!(
                    n.bits() == u64::from(bits) && is_prime(n.clone().try_into().unwrap()),
                    "{n}"
                );
            }
        }
    }
}

#[test]
fn each_prime_has_a_certificate_in_a_size_or_a_range() {
    let min = BigUint::from(3u32) << 198u32;
    let narrow = Generator::range(min.clone(), &min + (BigUint::from(1u32) << 130));
    for request in [Generator::bits(65), Generator::bits(200), Generator::bits(201), narrow] {
        for share in ["1/3", "1/3-1/2", "0.5", "0.4-0.95"] {
            let generator = with_share(request.clone(), share).certificate(true).build().unwrap();
            for index in 0..20 {
                let found = generator.generate(&Seed::from(3), index).unwrap();
                assert_eq!(
                    *verify(found.proof.unwrap().certificate()).unwrap().number(),
                    found.prime
                );
            }
        }
    }
}

#[test]
fn a_share_that_cannot_be_used_names_the_cause() {
    for (share, advice) in [
        ("0.33", "write a third as 1/3"),
        ("1", "below 1"),
        ("1/0", "below 1"),
        ("NaN", "below 1"),
        ("1/2-1/3", "smaller end first"),
        ("", "such as 0.5"),
        ("50%", "such as 0.5"),
        ("-0.5", "such as 0.5"),
    ] {
        let error = share.parse::<FactorShare>().unwrap_err().to_string();
        assert!(error.contains(advice), "{share}: {error}");
    }
    let request = || with_share(Generator::bits(100), "0.5");
    let error = |request: GeneratorBuilder| request.build().unwrap_err().to_string();
    assert!(error(request().method(Method::Proven)).ends_with("use maurer"));
    assert!(error(request().least_factor(true)).contains("not both"));
}
