//! Proth's test and the Lucas-Lehmer-Riesel test, against OEIS and a sieve.

mod evidence;

use num_bigint::BigUint;
use primelab_arith::Backend;
use primelab_primality::{Method, TestError, Tester, Verdict};
use rand::SeedableRng;
use rand::rngs::ChaCha8Rng;

fn test(method: Method, backend: Backend, n: &BigUint) -> Result<Verdict, TestError> {
    let tester = Tester::builder(method).backend(backend).build().unwrap();
    tester.test(n, &mut ChaCha8Rng::seed_from_u64(1))
}

/// The verdict must be certain.
fn is_prime(method: Method, backend: Backend, n: &BigUint) -> bool {
    let verdict = test(method, backend, n).unwrap();
    assert!(!matches!(verdict, Verdict::ProbablePrime(_)));
    verdict == Verdict::Prime
}

fn number(method: Method, k: u32, e: u32) -> BigUint {
    let even = BigUint::from(k) << e;
    if method == Method::Proth { even + 1u32 } else { even - 1u32 }
}

/// The exponents from 2 to 4500 that give a prime: OEIS A000043, A002253 and A002235.
const EXPONENTS: [(Method, u32, &[u32]); 3] = [
    (
        Method::LucasLehmer,
        1,
        &[
            2, 3, 5, 7, 13, 17, 19, 31, 61, 89, 107, 127, 521, 607, 1279, 2203, 2281, 3217, 4253,
            4423,
        ],
    ),
    (
        Method::Proth,
        3,
        &[
            2, 5, 6, 8, 12, 18, 30, 36, 41, 66, 189, 201, 209, 276, 353, 408, 438, 534, 2208, 2816,
            3168, 3189, 3912,
        ],
    ),
    (
        Method::LucasLehmer,
        3,
        &[
            2, 3, 4, 6, 7, 11, 18, 34, 38, 43, 55, 64, 76, 94, 103, 143, 206, 216, 306, 324, 391,
            458, 470, 827, 1274, 3276, 4204,
        ],
    ),
];

/// Every exponent up to 1300, and above that each one that is listed, with its neighbours.
#[test]
fn the_exponents_are_the_published_ones() {
    for backend in [Backend::portable(), Backend::auto()] {
        for (method, k, listed) in EXPONENTS {
            let is_near = |e: &u32| *e <= 1300 || listed.iter().any(|one| one.abs_diff(*e) <= 2);
            let gives_prime = |&e: &u32| is_prime(method, backend, &number(method, k, e));
            let found: Vec<u32> = (2..4500).filter(is_near).filter(gives_prime).collect();
            assert_eq!(found, listed, "{method} for k = {k} on {backend}");
        }
    }
}

/// From the same lists. These are long enough for the remainder by shifts on every backend.
#[test]
fn large_primes_and_the_composites_beside_them() {
    for (method, k, prime, composite) in [
        (Method::LucasLehmer, 1, 11_213, 11_197),
        (Method::LucasLehmer, 3, 12_676, 12_675),
        (Method::Proth, 3, 20_909, 10_002),
    ] {
        assert!(is_prime(method, Backend::auto(), &number(method, k, prime)));
        assert!(!is_prime(method, Backend::auto(), &number(method, k, composite)));
    }
}

#[test]
fn every_small_number_is_settled_or_refused() {
    const LIMIT: u32 = 300_000;
    let mut sieve: Vec<bool> = (0..LIMIT).map(|n| n > 1).collect();
    for d in 2..600 {
        (d * d..LIMIT as usize).step_by(d).for_each(|multiple| sieve[multiple] = false);
    }
    for method in [Method::Proth, Method::LucasLehmer] {
        let of_exponent =
            |e: u32| (1..1 << e.min(10)).step_by(2).map(move |k| number(method, k, e));
        let forms: std::collections::HashSet<BigUint> = (1..20).flat_map(of_exponent).collect();
        for (n, &expected) in (0..LIMIT).map(BigUint::from).zip(&sieve) {
            let outcome = test(method, Backend::auto(), &n);
            assert_eq!(outcome.is_ok(), forms.contains(&n), "{method} {n}");
            assert_eq!(method.suits(&n), forms.contains(&n), "{method} {n}");
            match outcome {
                Ok(Verdict::Composite(why)) => assert!(!expected && evidence::holds(&n, &why)),
                Ok(verdict) => assert_eq!(verdict == Verdict::Prime, expected, "{method} {n}"),
                Err(error) => assert!(matches!(error, TestError::WrongForm { .. })),
            }
        }
    }
}

/// 21 is 5·2^2 + 1 and 11·2 − 1, so k is too large for both forms.
#[test]
fn only_the_special_methods_refuse_a_form_and_each_names_its_own() {
    let n = BigUint::from(21u32);
    let special = [(Method::Proth, "k·2^n + 1"), (Method::LucasLehmer, "k·2^n − 1")];
    for (method, form) in special {
        let error = test(method, Backend::auto(), &n).unwrap_err().to_string();
        assert!(error.contains(form), "{error}");
    }
    let is_general = |method: &Method| special.iter().all(|(other, _)| other != method);
    assert_eq!(Method::ALL, Vec::from_iter(Method::named().filter(is_general)));
    assert!(Method::ALL.iter().all(|method| method.suits(&n)));
}

/// A square has no base with Jacobi symbol −1, and this one has no small factor either.
#[test]
fn the_square_of_a_prime_ends_the_search_for_a_base() {
    let square = ((BigUint::from(1u32) << 521u32) - 1u32).pow(2);
    assert!(!is_prime(Method::Proth, Backend::auto(), &square));
}

#[test]
fn they_are_chosen_by_name_and_not_looped_over() {
    for (name, method) in [("proth", Method::Proth), ("lucas-lehmer", Method::LucasLehmer)] {
        assert_eq!(name.parse(), Ok(method));
        assert!(!Method::ALL.contains(&method));
    }
}
