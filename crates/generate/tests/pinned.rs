//! A seed's output is part of the public interface: these values must never change.
//!
//! Those of `uniform`, `proven` and the three plain searches, and the larger one of `incremental`,
//! were also computed by a separate program from the description of seeds in docs/algorithms.md.

use num_bigint::BigUint;
use primelab_arith::Backend;
use primelab_generate::{Generator, Method, Seed};

/// The vector backend, where there is one. On ARM `auto` might pass it over.
fn widest() -> Backend {
    *Backend::available().last().unwrap()
}

#[test]
fn the_second_prime_of_seed_2007_at_40_and_100_bits() {
    // A method, whether the prime is safe, and the prime at each size that the method takes.
    let pinned: &[(&str, bool, &[u128])] = &[
        ("uniform", false, &[1043908870969, 1212855466181129406013997639347]),
        ("incremental", false, &[557964901099, 843330132864410881742917647161]),
        ("proven", false, &[1043908870969, 742814252428318609128725392339]),
        ("trial-division", false, &[1043908870969]),
        ("miller-rabin", false, &[1043908870969, 1212855466181129406013997639347]),
        ("miller-rabin-trial", false, &[1043908870969, 1212855466181129406013997639347]),
        ("maurer", false, &[559904591551, 726594110109689743180733783867]),
        ("maurer-cube-root", false, &[646169822131, 1226422888977596843930037401011]),
        ("maurer-full", false, &[664584074377, 1238055024428987463077511765533]),
        ("shawe-taylor", false, &[1042829993629, 832303137872236168800591865933]),
        ("uniform", true, &[927007986119, 660926560934181423667358848139]),
        ("incremental", true, &[566173988987, 1052834965614707062737483700919]),
        ("proven", true, &[927007986119, 851803204742522529853948909547]),
    ];
    for method in Method::ALL {
        assert!(pinned.iter().any(|row| row.0 == method.name()), "give {method} a row above");
    }
    for &(method, safe, primes) in pinned {
        for (bits, &prime) in [40, 100].into_iter().zip(primes) {
            let generator =
                Generator::bits(bits).method(method.parse().unwrap()).safe(safe).build().unwrap();
            assert_eq!(
                generator.generate(&Seed::from(2007), 1).unwrap().prime,
                prime.into(),
                "{method} at {bits} bits"
            );
        }
    }
}

/// `pinned.txt` has what release 887a3cc gave: a method, a kind of request, a size and the prime.
#[test]
fn the_second_prime_of_seed_2007_at_real_sizes() {
    for line in include_str!("pinned.txt").lines() {
        let [method, kind, bits, prime] = line.split(' ').collect::<Vec<_>>()[..] else {
            panic!("{line}")
        };
        let bits: u32 = bits.parse().unwrap();
        let range = |width: u32| {
            let min = BigUint::from(3u32) << (bits - 2);
            Generator::range(min.clone(), min + (BigUint::from(1u32) << width))
        };
        let request = match kind {
            "plain" => Generator::bits(bits),
            "safe" => Generator::bits(bits).safe(true),
            "top-bits" => Generator::bits(bits).top_bits(2),
            "range" => range(800),
            "safe-range" => range(400).safe(true),
            _ => panic!("{line}"),
        };
        let generator = request.method(method.parse().unwrap()).backend(widest()).build().unwrap();
        let found = generator.generate(&Seed::from(2007), 1).unwrap().prime;
        assert_eq!(format!("{found:x}"), prime, "{method}, {kind}, {bits} bits");
    }
}
