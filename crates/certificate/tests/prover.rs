//! The prover on the primes that people bring.

use num_bigint::BigUint;
use primelab_arith::random_up_to;
use primelab_certificate::{ProveError, Prover, prove_from_factors, verify};
use primelab_primality::is_baillie_psw_probable_prime;
use rand::SeedableRng;
use rand::rngs::ChaCha8Rng;

fn power(bits: u32) -> BigUint {
    BigUint::from(1u32) << bits
}

fn random_prime(bits: u32, seed: u64) -> BigUint {
    let mut rng = ChaCha8Rng::seed_from_u64(seed);
    std::iter::repeat_with(|| random_up_to(&(power(bits) - 1u32), &mut rng) | power(bits - 1))
        .find(is_baillie_psw_probable_prime)
        .unwrap()
}

/// The certificate, after it has been written out and verified afresh.
#[track_caller]
fn certificate(n: &BigUint) -> String {
    let text = Prover::new().prove(n).unwrap_or_else(|error| panic!("{n}: {error}")).certificate();
    assert_eq!(verify(&text).unwrap().number(), n);
    text
}

#[test]
fn two_hundred_random_primes_of_65_to_512_bits() {
    for i in 0..200 {
        certificate(&random_prime(65 + i * 447 / 199, i.into()));
    }
}

#[test]
#[ignore = "takes a quarter of a minute"]
fn twenty_random_primes_of_1024_bits() {
    for seed in 0..20 {
        certificate(&random_prime(1024, seed));
    }
}

#[test]
fn cheap_routes_are_taken_first() {
    let first_step = |n: BigUint| {
        certificate(&n)
            .lines()
            .find_map(|line| line.strip_prefix("Type ").map(String::from))
            .unwrap()
    };
    assert_eq!(first_step(2u32.into()), "Small");
    // A Proth prime, a Pierpont prime, and then 2q + 1 and 2q − 1 for a prime q.
    assert!(matches!(&*first_step(power(534) * 3u32 + 1u32), "BLS5" | "Lucas"));
    assert!(matches!(&*first_step(BigUint::from(3u32).pow(132) * 2u32 + 1u32), "BLS5" | "Lucas"));
    let q = (0..)
        .map(|seed| random_prime(200, seed))
        .find(|q| is_baillie_psw_probable_prime(&(q * 2u32 + 1u32)))
        .unwrap();
    assert_eq!(first_step(q * 2u32 + 1u32), "Pocklington");
    let q = (0..)
        .map(|seed| random_prime(200, seed))
        .find(|q| is_baillie_psw_probable_prime(&(q * 2u32 - 1u32)))
        .unwrap();
    assert_eq!(first_step(q * 2u32 - 1u32), "BLS15");
}

#[test]
fn a_prime_modulo_which_all_small_numbers_are_cubes() {
    let a: BigUint =
        primelab_arith::primes().take_while(|&p| p <= 547).map(BigUint::from).product::<BigUint>()
            * 15u32;
    certificate(&(&a * &a + a + 1u32));
}

#[test]
fn primo_certificates_verify() {
    let special =
        [7u32.into(), power(127) - 1u32, power(189) * 3u32 + 1u32, power(224) - power(96) + 1u32];
    for n in (0..30).map(|seed| random_prime(70 + 6 * seed, seed.into())).chain(special) {
        let text = Prover::new().for_primo(true).prove(&n).unwrap().primo().unwrap();
        assert_eq!(verify(&text).unwrap().number(), &n, "{text}");
    }
}

#[test]
fn threads_do_not_change_the_certificate() {
    let n = random_prime(500, 1);
    assert_eq!(Prover::new().threads(3).prove(&n).unwrap().certificate(), certificate(&n));
    assert!(matches!(Prover::new().threads(0).prove(&n), Err(ProveError::Threads(_))));
}

#[test]
fn what_is_not_prime_gets_no_proof() {
    let prove = |n: BigUint| Prover::new().prove(&n).unwrap_err();
    assert_eq!(
        [prove(0u32.into()), prove(1u32.into())],
        [ProveError::NotPrime, ProveError::NotPrime]
    );
    assert_eq!(prove(power(8192)), ProveError::TooManyBits(8193));
    for n in [
        power(128) + 1u32,
        (power(127) - 1u32).pow(2),
        power(200),
        3_317_044_064_679_887_385_961_981u128.into(),
    ] {
        assert!(matches!(prove(n.clone()), ProveError::Composite(_)));
        assert!(prove_from_factors(&n, &[]).is_none());
    }
}

/// Math::Prime::Util's `vcert` has no place for a Q[100]. PARI/GP finds this number prime.
#[test]
fn a_block_keeps_within_a_hundred_factors() {
    let odd: Vec<u32> = primelab_arith::primes().skip(1).take(99).collect();
    let n = odd.iter().fold(BigUint::from(7u32 << 8), |product, &p| product * p) + 1u32;
    let prove = primelab_certificate::prove_from_factors;
    let proofs: Vec<_> = odd.iter().map(|&p| prove(&p.into(), &[]).unwrap()).collect();
    let from_factors = prove(&n, &Vec::from_iter(&proofs)).unwrap();
    for proved in [from_factors, Prover::new().prove(&n).unwrap()] {
        assert!(proved.certificate().contains("Q[1] ") && !proved.certificate().contains("Q[100]"));
    }
}

fn factorial(n: u32) -> BigUint {
    (1..=n).map(BigUint::from).product()
}

/// 5·2^13165 + 1 is prime by OEIS A002254, and 1477! + 1 by A002981.
#[test]
fn a_large_prime_is_proved_if_n_minus_1_factors_easily() {
    for n in [power(13_165) * 5u32 + 1u32, factorial(1477) + 1u32] {
        assert_eq!(certificate(&n).matches("Type ").count(), 1);
        let too_large = Err(ProveError::TooManyBits(n.bits()));
        assert_eq!(Prover::new().for_primo(true).prove(&n), too_large);
        assert_eq!(Prover::new().for_pari(true).prove(&n), too_large);
    }
    for n in [power(9689) - 1u32, power(65_536) * 3u32 + 1u32] {
        assert_eq!(Prover::new().prove(&n), Err(ProveError::TooManyBits(n.bits())));
    }
}

/// One has a small factor, one is a square, and the Fermat number passes the strong test to base 2.
#[test]
fn a_large_composite_of_that_kind_is_exposed() {
    for n in [power(9000) * 3u32 + 1u32, (power(4253) - 1u32).pow(2), power(16_384) + 1u32] {
        let prover = Prover::new().on_checkpoint(|_| panic!("a composite got a checkpoint"));
        assert!(matches!(prover.prove(&n), Err(ProveError::Composite(_))));
    }
}

#[test]
fn a_large_proof_resumes_from_its_checkpoint() {
    let (n, (sender, saved)) = (factorial(1477) + 1u32, std::sync::mpsc::channel());
    let save = move |text: &str| sender.send(text.to_owned()).map_err(std::io::Error::other);
    let proved = Prover::new().on_checkpoint(save).prove(&n).unwrap();
    assert_eq!(Prover::new().resume(&saved.iter().last().unwrap()).prove(&n), Ok(proved));
}
