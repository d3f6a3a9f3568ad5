//! A trace accounts for all the work, and its chain is a proof.

use num_bigint::BigUint;
use num_integer::Integer;
use primelab_generate::{Generator, Method, Seed, Work};

#[test]
fn the_levels_add_up_and_their_witnesses_hold() {
    let one = BigUint::from(1u32);
    for &method in Method::ALL {
        let sizes: &[u32] =
            if method == Method::TrialDivision { &[30] } else { &[12, 30, 70, 300] };
        for (&bits, safe) in sizes.iter().flat_map(|bits| [(bits, false), (bits, true)]) {
            let request = Generator::bits(bits).method(method).safe(safe);
            let Ok(plain) = request.clone().build() else { continue };
            let plain = plain.generate(&Seed::from(5), 0).unwrap();
            let traced = request.trace(true).build().unwrap().generate(&Seed::from(5), 0).unwrap();
            assert!(plain.levels.is_empty() && traced.prime == plain.prime);
            assert_eq!(traced.levels.last().unwrap().prime, plain.prime);
            let builds = Method::PROVING.contains(&method);
            assert!(bits < 70 || builds != traced.levels.last().unwrap().witnesses.is_empty());

            let mut total = Work::default();
            for (index, level) in traced.levels.iter().enumerate() {
                total += level.work;
                assert!(level.survivors <= level.work.candidates);
                let n = &level.prime;
                for (q, a) in &level.witnesses {
                    assert!(traced.levels[..index].iter().any(|earlier| earlier.prime == *q));
                    assert_eq!(n % q, one);
                    assert_eq!(a.modpow(&(n - 1u32), n), one);
                    assert_eq!((a.modpow(&((n - 1u32) / q), n) - 1u32).gcd(n), one);
                }
            }
            assert_eq!(total, plain.work, "{method} at {bits} bits");
        }
    }
}

#[test]
fn the_least_factor_has_half_or_a_third_of_the_bits() {
    let chains: [(Method, &[u64]); 2] =
        [(Method::Maurer, &[19, 37, 73, 145, 288]), (Method::MaurerCubeRoot, &[13, 34, 98, 288])];
    for (method, sizes) in chains {
        let request = Generator::bits(288).method(method).least_factor(true).trace(true);
        let levels = request.build().unwrap().generate(&Seed::from(1), 0).unwrap().levels;
        let found: Vec<u64> = levels.iter().map(|level| level.prime.bits()).collect();
        assert_eq!(found, sizes);
    }
}

#[test]
fn only_a_scaled_trial_bound_follows_the_square_of_a_level() {
    let request = Generator::bits(288).method(Method::Maurer).least_factor(true).trace(true);
    let requests =
        [request.clone(), request.clone().scaled_trial_bound(4096), request.trial_bound(4096)];
    let bounds = requests.map(|request| {
        let levels = request.build().unwrap().generate(&Seed::from(1), 0).unwrap().levels;
        [levels[3].trial_bound, levels[4].trial_bound]
    });
    // The last two levels have 145 and 288 bits, and 4096·(145/288)² is 1038.3.
    assert_eq!(bounds, [[2102, 8294], [1038, 4096], [4096, 4096]]);
}

/// There are 127 odd primes up to 724.
#[test]
fn without_the_early_exit_every_candidate_gets_every_division() {
    for &backend in primelab_arith::Backend::available() {
        for bits in [40, 200] {
            let request = Generator::bits(bits).method(Method::MillerRabinTrial).backend(backend);
            let [early, late] = [true, false].map(|early| {
                let generator = request.clone().early_exit(early).build().unwrap();
                generator.generate(&Seed::from(5), 0).unwrap()
            });
            assert_eq!(late.prime, early.prime);
            assert_eq!(late.work.exponentiations, early.work.exponentiations);
            assert_eq!(late.work.divisions, 127 * early.work.candidates);
        }
    }
}
