//! No certificate, however it was made, may prove a composite.

use num_bigint::{BigInt, BigUint};
use primelab_certificate::{Prover, verify};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

fn is_prime(n: u64) -> bool {
    n > 1 && (2..).take_while(|d| d * d <= n).all(|d| !n.is_multiple_of(d))
}

fn accepts(n: u64, block: &str) -> bool {
    verify(format!(
        "[MPU - Primality Certificate]\nProof for:\nN {n}\nType {}\nN {n}",
        block.replace("; ", "\n")
    ))
    .is_ok()
}

fn prime_factors(m: u64) -> Vec<u64> {
    (2..=m).filter(|&q| m.is_multiple_of(q) && is_prime(q)).collect()
}

/// An adversary who tries every Q and every witness can prove just the primes.
#[test]
fn every_small_block_on_n_minus_one_and_n_plus_one() {
    for n in (5..330).chain([561, 671, 703, 1105, 1729]) {
        let all: String =
            prime_factors(n - 1).iter().zip(1..).map(|(q, i)| format!("Q[{i}] {q}; ")).collect();
        let mut blocks = (0..n).flat_map(|a| {
            let below = prime_factors(n - 1).into_iter().flat_map(move |q| {
                [
                    format!("Pocklington; Q {q}; A {a}"),
                    format!("BLS3; Q {q}; A {a}"),
                    format!("BLS5; Q[1] {q}; A[0] {a}; A[1] {a}"),
                ]
            });
            let above = prime_factors(n + 1)
                .into_iter()
                .map(move |q| format!("BLS15; Q {q}; LP 1; LQ {a}"));
            below.chain(above).chain([format!("Lucas; {all}A {a}")])
        });
        assert_eq!(blocks.any(|block| accepts(n, &block)), is_prime(n), "{n}");
    }
}

/// The same for curves, where a composite's points degenerate modulo one factor at a time.
#[test]
fn every_small_curve() {
    for n in [25u64, 29, 35, 37, 49, 55, 65, 77, 79, 91, 121] {
        let orders = (n + 1 - (4 * n).isqrt()..=n + 1 + (4 * n).isqrt())
            .flat_map(|m| prime_factors(m).into_iter().map(move |q| (m, q)));
        let mut blocks = orders.filter(|&(m, q)| q > 10 && q < m).flat_map(|(m, q)| {
            (0..n * n.min(30)).map(move |i| {
                format!("ECPP; A {}; B {}; M {m}; Q {q}; X 0; Y {}", i % n, (i / n).pow(2), i / n)
            })
        });
        assert_eq!(blocks.any(|block| accepts(n, &block)), is_prime(n), "{n}");
    }
}

/// Valid certificates that between them use every block type.
fn samples() -> Vec<String> {
    let blocks = [
        "1009\nType Lucas\nN 1009\nQ[1] 2\nQ[2] 3\nQ[3] 7\nA 11",
        "1019\nType Pocklington\nN 1019\nQ 509\nA 2\nType Small\nN 509",
        "1019\nType BLS3\nN 1019\nQ 509\nA 2",
        "1009\nType BLS5\nN 1009\nQ[1] 7\nA[0] 11\nA[1] 11\n----",
        "1021\nType BLS15\nN 1021\nQ 73\nLP 1\nLQ 2",
        "1009\nType ECPP\nN 1009\nA 2\nB 3\nM 1068\nQ 89\nX 0\nY 149",
        "1009\nType ECPP3\nN 1009\nS 12\nR 89\nA 2\nB 3\nT 0",
        "1009\nType ECPP4\nN 1009\nS 11\nR 89\nJ 4\nT 0",
    ];
    let mut samples =
        blocks.map(|text| format!("[MPU - Primality Certificate]\nProof for:\nN {text}")).to_vec();
    samples.extend([89, 127].map(|bits| {
        Prover::new().prove(&((BigUint::from(1u32) << bits) - 1u32)).unwrap().certificate()
    }));
    samples
}

#[test]
fn changed_certificates_prove_no_composite() {
    let samples = samples();
    let config = ProptestConfig {
        cases: 20_000,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Default::default()
    };
    let edit = (any::<prop::sample::Index>(), -40i32..40, 0..5);
    proptest!(config, |(text in prop::sample::select(samples), edits in prop::collection::vec(edit, 1..4))| {
        let mut lines: Vec<String> = text.lines().map(String::from).collect();
        for (place, amount, kind) in edits {
            let at = place.index(lines.len());
            let Some((name, Ok(old))) = lines[at].split_once(' ').map(|(name, value)| (name.to_owned(), value.parse::<BigInt>())) else { continue };
            match kind {
                0 => drop(lines.remove(at)),
                1 => lines[at] = format!("{name} {}", &old + amount),
                2 => lines[at] = format!("{name} {}", &old * amount),
                // Change a value everywhere, so that the links still hold.
                _ => lines = lines.iter().map(|line| line.strip_suffix(&format!(" {old}")).map_or(line.clone(), |name| format!("{name} {}", &old + 2 * amount))).collect(),
            }
        }
        if let Ok(proved) = verify(lines.join("\n")) {
            let n = proved.number();
            let fermat = |a: u32| BigUint::from(a).modpow(n, n) == a.into();
            prop_assert!(u32::try_from(n).map_or_else(|_| (2..20).all(fermat), |n| is_prime(n.into())), "{}", n);
        }
    });
}
