//! Every backend and the scalar ring against num-bigint.

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use primelab_arith::{Backend, Modulus, Target, inverse_mod, jacobi, primes};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

fn ones(bits: usize) -> BigUint {
    (BigUint::from(1u32) << bits) - 1u32
}

/// Numbers whose limbs are often all zeros or all ones, to provoke carries.
fn number(max_limbs: usize) -> impl Strategy<Value = BigUint> {
    let limb = prop_oneof![3 => any::<u64>(), 1 => Just(0), 2 => Just(u64::MAX)];
    (prop::collection::vec(limb, 1..=max_limbs), 0..64usize).prop_map(|(limbs, shift)| {
        limbs.into_iter().fold(BigUint::ZERO, |sum, limb| (sum << 64) + limb) >> shift
    })
}

fn odd(max_limbs: usize) -> impl Strategy<Value = BigUint> {
    number(max_limbs).prop_map(|n| n | ones(1))
}

fn reference() -> Backend {
    "num-bigint".parse().unwrap()
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Default::default()
    })]

    #[test]
    fn mixed_and_part_filled_batches(
        jobs in prop::collection::vec((number(24), number(2), odd(22)), 0..19),
    ) {
        let expected: Vec<_> = jobs.iter().map(|(a, e, n)| a.modpow(e, n)).collect();
        let jobs: Vec<_> = jobs.iter().map(|(a, e, n)| [a, e, n]).collect();
        for backend in Backend::available() {
            prop_assert_eq!(&backend.pow_mod_batch(&jobs).unwrap(), &expected, "{}", backend);
        }
    }

    #[test]
    fn single_operations(a in number(40), e in number(3), n in number(40), bound in 0..5000u32) {
        for backend in Backend::available() {
            let expected = (n != BigUint::ZERO).then(|| a.modpow(&e, &n));
            prop_assert_eq!(backend.pow_mod(&a, &e, &n), expected);
            prop_assert_eq!(backend.gcd(&(&a * &e), &(&n * &e)), a.gcd(&n) * &e);
            for target in [Target::Prime, Target::SafePrime] {
                let expected = reference().trial_divide(&n, bound, target);
                prop_assert_eq!(backend.trial_divide(&n, bound, target), expected);
            }
        }
    }

    #[test]
    fn ring_operations(a in number(66), b in number(66), n in odd(66)) {
        for ring in [Modulus::new(&n).unwrap(), Backend::auto().modulus(&n).unwrap()] {
            let (x, y) = (ring.residue(&a), ring.residue(&b));
            prop_assert_eq!((&x * &y).value(), &a * &b % &n);
            prop_assert_eq!((&x + &y).value(), (&a + &b) % &n);
            prop_assert_eq!((&x - &y).value(), (&a + &n * &b - &b) % &n);
            prop_assert_eq!(x.clone().square().double().value(), &a * &a * 2u32 % &n);
            prop_assert_eq!(&x * &y - &(&y * &x) + &x, x.clone());
            prop_assert_eq!(x == y, &a % &n == &b % &n);
        }
        prop_assert_eq!(inverse_mod(&a, &n), a.modinv(&n));
    }

    #[test]
    fn jacobi_is_a_product_of_euler_criteria(a in number(12), negative: bool) {
        let a = if negative { -BigInt::from(a) } else { a.into() };
        let euler = |p: &BigUint| {
            let p = BigInt::from(p.clone());
            let power = a.modpow(&(&p >> 1), &p);
            i8::try_from(&power).unwrap_or(-1)
        };
        let (p, q) = (ones(127), ones(255) - 18u32);
        prop_assert_eq!(jacobi(&a, &(&p * &q)), Some(euler(&p) * euler(&q)));
    }

    #[test]
    fn euclid_stops_in_time(a in number(12), b in number(12), limit in number(6)) {
        let (a, b) = (a.clone().max(b.clone()), a.min(b));
        let (mut x, mut y) = (a.clone(), b.clone());
        while y > limit {
            (y, x) = (x % &y, y);
        }
        prop_assert_eq!(primelab_arith::first_remainder_within(&a, &b, &limit), y);
    }

    #[test]
    fn divisors_around(centre in number(12), offsets in prop::collection::vec(number(6), 0..4)) {
        let (centre, offsets) = (centre + ones(400), Vec::from_iter(&offsets));
        let small: Vec<u32> = primes().skip(1).take(150).collect();
        let divisors = |n: BigUint| -> Vec<u32> {
            small.iter().copied().filter(|&p| &n % p == BigUint::ZERO).collect()
        };
        let expected: Vec<_> =
            offsets.iter().map(|&t| [divisors(&centre - t), divisors(&centre + t)]).collect();
        for backend in Backend::available() {
            prop_assert_eq!(&backend.divisors_around(&centre, &offsets, &small), &expected);
        }
    }

    #[test]
    fn progression_sieve(
        start in number(9),
        step in prop_oneof![number(4), (0..40u32).prop_map(BigUint::from)],
        safe: bool,
    ) {
        let start = start + 10_000u32;
        let (target, least) = if safe { (Target::SafePrime, 2u32) } else { (Target::Prime, 1) };
        let survives = |i: &u32| {
            let n = &start + &step * *i;
            primes().skip(1).take_while(|&p| p <= 1500).all(|p| &n % p >= least.into())
        };
        let expected: Vec<u32> = (0..200).filter(survives).collect();
        for backend in Backend::available() {
            let survivors = backend.sieve(&start, &step, 200, 1500, target);
            prop_assert_eq!(&survivors, &expected, "{}", backend);
        }
    }
}

#[test]
fn all_ones_moduli_around_every_word_boundary() {
    let sizes = (1..=34)
        .chain([48, 64, 128, 256])
        .flat_map(|limbs| [64 * limbs - 1, 64 * limbs, 64 * limbs + 1]);
    for bits in sizes.chain([2, 3]) {
        let (n, e) = (ones(bits), BigUint::from(0xdead_beefu32));
        let bases = [2u32.into(), &n - 2u32, &n / 3u32];
        let expected: Vec<_> = bases.iter().map(|a| a.modpow(&e, &n)).collect();
        let jobs = bases.each_ref().map(|a| [a, &e, &n]);
        for backend in Backend::available() {
            assert!(backend.pow_mod_batch(&jobs).unwrap() == expected, "{backend}, {bits} bits");
        }
    }
}

#[test]
fn strong_tests_agree_on_known_numbers() {
    let power = |bits: usize| ones(bits) + 1u32;
    // Mersenne numbers of prime index and Fermat numbers all pass to base 2, but to base 3 only the
    // primes do.
    let primes =
        [ones(2), ones(61), ones(89), ones(521), ones(1279), power(224) - power(96) + 1u32];
    let liars = [ones(11), ones(67), ones(257), ones(1277), power(64) + 1u32, power(512) + 1u32];
    let failures = [0u32.into(), ones(1), power(200), ones(200), ones(127) * ones(89)];
    let mixed: Vec<_> =
        (0..5).flat_map(|i| [&primes[i], &failures[i], &liars[i]]).cloned().collect();
    for backend in Backend::available() {
        assert_eq!(backend.strong_base2(&mixed), [true, false, true].repeat(5), "{backend}");
        for (numbers, prime) in [(&primes, true), (&liars, false)] {
            for n in numbers {
                let bases = [2u32.into(), 3u32.into(), n * 5u32, n - 1u32, 0u32.into()];
                assert_eq!(
                    backend.strong_bases(n, &bases),
                    [true, prime, true, true, true],
                    "{backend} {n}"
                );
            }
        }
    }
}

#[test]
fn the_deepest_tables_find_their_primes() {
    // 16,777,213 is the last prime below 2^24.
    let n = ones(521) * 16_777_213u32;
    let step = ones(89) * 2u32;
    for backend in Backend::available().iter().filter(|backend| **backend != reference()) {
        let trial = backend.trial_divide(&n, u32::MAX, Target::Prime);
        assert_eq!((trial.divisor, trial.divisions), (Some(16_777_213), 1_077_870));

        let factors = backend.small_factors(&(&n * (2u32 * 509 * 521 * 521)), u32::MAX);
        assert_eq!(factors, [2, 509, 521, 16_777_213]);
        assert!(
            !backend.sieve(&(&n - &step * 7u32), &step, 10, u32::MAX, Target::Prime).contains(&7)
        );
    }
}

/// Few random numbers get as far as the primes that are divided in lanes.
#[test]
fn deep_trial_division_agrees() {
    for (n, target) in (0..4000u32)
        .flat_map(|i| [(ones(200) + 2 * i, Target::Prime), (ones(130) + 4 * i, Target::SafePrime)])
    {
        let expected = reference().trial_divide(&n, 20_000, target);
        for backend in Backend::available().iter().filter(|backend| **backend != reference()) {
            assert_eq!(backend.trial_divide(&n, 20_000, target), expected, "{backend} {n}");
        }
    }
}

#[test]
fn prime_counts_match_oeis_a007053() {
    for (bits, count) in [(1, 1), (8, 54), (9, 97), (16, 6542), (20, 82_025), (25, 2_063_689)] {
        assert_eq!(primes().take_while(|&p| p <= 1 << bits).count(), count);
        assert_eq!(primelab_arith::count_primes(1 << bits), count as u64);
    }
}

#[test]
fn an_unknown_backend_lists_the_usable_ones() {
    let message = "abacus".parse::<Backend>().unwrap_err().to_string();
    assert!(message.contains("abacus") && message.contains("portable"), "{message}");
}

/// 67,108,879 is the first prime above 2^26, where the sieve's arithmetic changes.
#[test]
fn the_deep_sieve_goes_past_the_tables() {
    let (n, step) = (ones(521) * 67_108_879u32, ones(89) * 2u32);
    let survivors = |bound: u32| {
        let start = &n - &step * 7u32;
        Backend::auto().sieve_deeply(&start, &step, 10, bound, Target::Prime, None).unwrap()
    };
    let (short, deep) = (survivors(67_108_878), survivors(67_108_879));
    assert!(short.0.contains(&7) && !deep.0.contains(&7));
    // OEIS A007053, less the prime 2.
    assert_eq!((short.1, deep.1), (3_957_808, 3_957_809));
}

/// With so many twos in n − 1, the lanes skip ahead. Base 2 reaches −1 early modulo a Fermat
/// number, and a base with a short order starts at 1 or −1.
#[test]
fn strong_tests_agree_where_n_minus_1_is_mostly_twos() {
    let power = |bits: usize| ones(bits) + 1u32;
    // The first three are prime, by OEIS A002253.
    let proth = [66, 534, 2208, 535, 1000].map(|twos| power(twos) * 3u32 + 1u32);
    for n in proth.iter().chain(&[power(128) + 1u32, power(1024) + 1u32]) {
        let twos = (n - 1u32).trailing_zeros().unwrap();
        let squared = |times: u64| BigUint::from(5u32).modpow(&power(times as usize), n);
        let usual: Vec<BigUint> = (3..11u32).map(BigUint::from).collect();
        let mut batches = vec![usual.clone(), vec![2u32.into(); 8]];
        for times in [13, 14, 15, 16, 17, 18, twos - 1, twos] {
            batches.push([&usual[1..], &[squared(times)]].concat());
        }
        for bases in batches {
            let expected = reference().strong_bases(n, &bases);
            for backend in Backend::available() {
                assert_eq!(backend.strong_bases(n, &bases), expected, "{backend} {n}");
                assert_eq!(backend.strong_test(n, &bases[7]), expected[7], "{backend} {n}");
            }
        }
    }
}
