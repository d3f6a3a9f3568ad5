//! The short ways in: methods on integers, one-call builders, and proofs as text.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use primelab::certificate::Verifier;
use primelab::generate::{Generator, Method, Seed};
use primelab::rand::SeedableRng;
use primelab::rand::rngs::ChaCha20Rng;
use primelab::{BigInt, BigUint, Cancel, Group, IsPrime, Proved, VerifyError};

fn rng() -> ChaCha20Rng {
    ChaCha20Rng::seed_from_u64(1)
}

#[test]
fn every_integer_type_agrees_with_trial_division() {
    let divides_by_nothing = |n: i16| n > 1 && (2..n).all(|d| n % d != 0);
    for n in -128i16..=255 {
        let (prime, safe) = (divides_by_nothing(n), n % 2 == 1 && divides_by_nothing(n / 2));
        let expected = (prime, prime && safe);
        macro_rules! check {
            ($($integer:ty)*) => {$(
                if let Ok(n) = <$integer>::try_from(BigInt::from(n)) {
                    assert_eq!((n.is_prime(), n.is_safe_prime()), expected, "{n}");
                }
            )*};
        }
        check!(u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize BigUint);
        assert_eq!((BigInt::from(n).is_prime(), BigInt::from(n).is_safe_prime()), expected);
    }
}

#[test]
fn the_ends_of_the_wide_types_are_judged() {
    // 2^127 − 1, 2^64 − 59 and 2^128 − 159 are prime.
    assert!(i128::MAX.is_prime() && (u64::MAX - 58).is_prime() && (u128::MAX - 158).is_prime());
    assert!(!(-i128::MAX).is_prime() && !i128::MIN.is_prime() && !u128::MAX.is_prime());
    // The least strong pseudoprime to the first twelve primes.
    assert!(!318_665_857_834_031_151_167_461u128.is_prime());
}

#[test]
fn a_builder_generates_what_its_seed_would() {
    let seed = Seed::from_rng(&mut rng());
    let request = Generator::bits(200).method(Method::Proven);
    assert_eq!(request.clone().generate(&mut rng()), request.build().unwrap().generate(&seed, 0));
    let request = Group::bits(256).subgroup_bits(64);
    assert_eq!(request.clone().generate(&mut rng()), request.build().unwrap().generate(&seed, 0));
}

#[test]
fn a_proof_prints_and_parses_as_its_certificate() {
    let proved = primelab::proven_prime(300, &mut rng()).unwrap();
    assert_eq!(proved.to_string().parse::<Proved>().as_ref(), Ok(&proved));
    let (p, other) = (proved.number().clone(), proved.number() + 2u32);
    let forged = proved.to_string().replace(&p.to_string(), &other.to_string());
    assert!(matches!(forged.parse::<Proved>(), Err(VerifyError::Invalid { .. })));
    assert_eq!(proved.into_number(), p);
}

#[test]
fn a_verifier_stops_after_the_step_in_which_it_is_cancelled() {
    let text = primelab::proven_prime(1024, &mut rng()).unwrap().certificate();
    let (cancel, steps) = (Cancel::new(), Arc::new(AtomicUsize::new(0)));
    let (switch, counter) = (cancel.clone(), steps.clone());
    let verifier = Verifier::new().cancel_with(&cancel).on_progress(move |_| {
        counter.fetch_add(1, Ordering::Relaxed);
        switch.cancel();
    });
    assert_eq!(verifier.verify(&text), Err(VerifyError::Cancelled));
    assert_eq!(steps.load(Ordering::Relaxed), 1);
    assert!(text.matches("Type").count() > 1);
}

#[cfg(feature = "formats")]
#[test]
fn no_error_advises_a_flag_of_the_command() {
    let certificate = primelab::prove(&1_000_003u32.into()).unwrap().certificate();
    let long = "1234567890".repeat(30);
    let moduli = format!("20200101000000 2 6 100 1199 2 {long}+x");
    for text in
        ["23", "p = 23", &long, &certificate, "{\"p\": }", "{5, 2, {2}}", &moduli, "ff", "2 3"]
    {
        let errors = [
            Group::read(text).err().map(|error| error.to_string()),
            primelab::verify(text).err().map(|error| error.to_string()),
            primelab::parse_number(text).err().map(|error| error.to_string()),
        ];
        assert!(errors[0].is_some(), "{text}");
        for error in errors.into_iter().flatten() {
            assert!(!error.contains(" --") && !error.contains("primelab "), "{error}");
        }
    }
}

#[cfg(feature = "serde")]
mod stored {
    use primelab::ProvenGroup;
    use primelab::generate::FipsHash;
    use serde_json::{from_str, from_value, json, to_value};

    use super::*;

    #[test]
    fn version_1_of_a_group_is_read_and_a_later_one_is_refused() {
        let group: Group = from_str(r#"{"version":1,"p":"23","q":"11","g":"2"}"#).unwrap();
        assert_eq!(group, Group::new(23u32.into(), Some(11u32.into()), 2u32.into()));
        for bad in [r#"{"version":2,"p":"23","g":"2"}"#, r#"{"version":1,"p":"2_3","g":"2"}"#] {
            assert!(from_str::<Group>(bad).is_err(), "{bad}");
        }
    }

    #[test]
    fn a_proven_group_comes_back_whole_or_not_at_all() {
        let request = Group::bits(1024).subgroup_bits(160).fips_hash(FipsHash::default());
        let found = request.generate(&mut rng()).unwrap();
        let stored = to_value(&found).unwrap();
        assert_eq!(from_value::<ProvenGroup>(stored.clone()).unwrap(), found);
        let other = primelab::proven_prime(64, &mut rng()).unwrap();
        let (p, next) = (found.group.p.to_string(), (&found.group.p + 2u32).to_string());
        for (place, value) in [
            ("/group/g", json!("2")),
            ("/group/q", json!(null)),
            ("/group/p", json!(next)),
            ("/proof", json!(other)),
            ("/proof", json!(found.proof.certificate().replace(&p, &next))),
        ] {
            let mut changed = stored.clone();
            *changed.pointer_mut(place).unwrap() = value;
            assert!(from_value::<ProvenGroup>(changed).is_err(), "{place}");
        }
    }
}
