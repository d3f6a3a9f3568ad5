//! The kernels against num-bigint, called directly so that no size takes a scalar path.
#![cfg_attr(not(x86), allow(dead_code))]

use num_bigint::BigUint;
use rand::SeedableRng;
use rand::rngs::ChaCha8Rng;

use super::batch::Boxed;
use super::bit_fields::in_lanes;
use super::layout::layout;
use super::{Kind, MAX_BITS, floating, on_integers, powers, strong_tests};
use crate::random_up_to;
#[cfg(x86)]
use crate::vector::isa::plain::Plain;
use crate::vector::isa::{self, Lanes};

fn ones(bits: usize) -> BigUint {
    (BigUint::from(1u32) << bits) - 1u32
}

/// Both sides of each change of layout: all of them up to 1400 bits, and the last size of each
/// limb width, where the columns are fullest.
fn sizes<L: Lanes>() -> Vec<usize> {
    let edges = (2..MAX_BITS as usize).filter(|&bits| {
        let (here, next) = (layout::<L>(bits), layout::<L>(bits + 1));
        here != next && (bits < 1400 || here.0 != next.0)
    });
    let mut sizes: Vec<usize> = edges.flat_map(|bits| [bits, bits + 1]).collect();
    sizes.extend([2, 3, 2048, 3072, 4096, 8192, 16_384, MAX_BITS as usize]);
    sizes
}

/// Every length of the floating multiplier up to 1600 bits, and both sides of each change of width.
fn floating_sizes() -> Vec<usize> {
    let edges = floating::BITS.filter(|&bits| {
        let (here, next) = (floating::layout(bits), floating::layout(bits + 1));
        here != next && (bits < 1600 || here.0 != next.0)
    });
    edges
        .flat_map(|bits| [bits, bits + 1])
        .chain([*floating::BITS.start(), MAX_BITS as usize])
        .collect()
}

fn check<L: Lanes>(lanes: L, kind: Kind) {
    let sizes = match kind {
        Kind::Strips => sizes::<L>(),
        Kind::Floating => floating_sizes(),
    };
    check_powers(lanes, kind, sizes);
    check_strong_tests(lanes, kind);
    if kind == Kind::Strips {
        check_full_limbs(lanes);
    }
}

fn check_powers<L: Lanes>(lanes: L, kind: Kind, sizes: Vec<usize>) {
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    let mut random = |bits: usize| random_up_to(&ones(bits), &mut rng);
    for bits in sizes {
        let exponent_bits = if bits < 700 { bits } else { 20 };
        let top = BigUint::from(1u32) << (bits - 1);
        let kinds = [ones(bits), random(bits) | &top, top, random(bits / 2 + 1) | ones(2)];
        let moduli = kinds.map(|n| n | ones(1));
        for (turn, base_two) in [0, 2, 3].into_iter().flat_map(|turn| [(turn, true), (turn, false)])
        {
            let jobs: Vec<[BigUint; 3]> = (0..L::LANES - usize::from(turn == 2))
                .map(|lane| {
                    let n = moduli[(lane + turn) % 4].clone();
                    let base = if lane == 0 { &n - 2u32 } else { random(bits + 3) };
                    let exponent =
                        if lane == 0 { ones(exponent_bits) } else { random(exponent_bits) };
                    [if base_two { 2u32.into() } else { base }, exponent, n]
                })
                .collect();
            let expected: Vec<BigUint> = jobs.iter().map(|[a, e, n]| a.modpow(e, n)).collect();
            let jobs: Vec<[&BigUint; 3]> = jobs.iter().map(|job| job.each_ref()).collect();
            assert!(powers(lanes, kind, &jobs) == expected, "{bits} bits, base two: {base_two}");
        }
    }
}

/// A power hardly ever has full limbs, so this squares and doubles such a value directly. It does
/// so at the longest modulus of each limb width, where the columns have the least room.
fn check_full_limbs<L: Lanes>(lanes: L) {
    let mut rng = ChaCha8Rng::seed_from_u64(3);
    let (last, spare) = (MAX_BITS as usize, 2);
    let fullest = (2..=last).filter(|&k| k == last || layout::<L>(k).0 != layout::<L>(k + 1).0);
    // At these two, R has no bit to spare.
    let tightest =
        [4096, 8192].map(|bits| (bits..).find(|&k| layout::<L>(k) != layout::<L>(k + 1)).unwrap());
    for bits in fullest.chain(tightest) {
        let (width, len) = layout::<L>(bits);
        let n = ones(bits) - random_up_to(&ones(bits - 9), &mut rng) * 2u32;
        let limbs = |value: &BigUint| in_lanes(lanes, &vec![value.clone(); L::LANES], width, len);
        let mut multiplier = on_integers(lanes, width, &limbs(&n), Boxed);
        for x in [ones(bits + spare - 1), (&n << spare) - 1u32] {
            let mut value = limbs(&x);
            multiplier.square(&mut value, &lanes.splat(1), 1);
            let lane = L::words(&value).iter().step_by(L::LANES).rev();
            let result = lane.fold(BigUint::ZERO, |sum, &limb| (sum << width) + limb);
            assert!(result < &n << spare && (result << (width * len)) % &n == &x * &x * 2u32 % &n);
        }
    }
}

fn check_strong_tests<L: Lanes>(lanes: L, kind: Kind) {
    // Mersenne numbers of prime index pass to base 2, and to base 3 only if they are prime. The
    // prime 2^224 − 2^96 + 1 needs a long run of squarings, beside lanes that need none.
    let numbers = [
        ones(521),
        ones(224) - ones(96) + 1u32,
        ones(67),
        ones(1279),
        ones(1277),
        ones(600),
        ones(2203),
        ones(2207),
    ];
    for (base, expected) in [
        (2u32, [true, true, true, true, true, false, true, true]),
        (3, [true, true, false, true, false, false, true, false]),
    ] {
        let base = BigUint::from(base);
        let jobs = numbers.each_ref().map(|n| [&base, n]);
        assert_eq!(
            jobs.chunks(L::LANES)
                .flat_map(|chunk| strong_tests(lanes, kind, chunk))
                .collect::<Vec<_>>(),
            expected
        );
    }

    // OEIS A001262, the strong pseudoprimes to base 2.
    let two = BigUint::from(2u32);
    let odd: Vec<BigUint> = (3..10_000u32).step_by(2).map(BigUint::from).collect();
    let jobs: Vec<[&BigUint; 2]> = odd.iter().map(|n| [&two, n]).collect();
    let passed = jobs.chunks(L::LANES).flat_map(|chunk| strong_tests(lanes, kind, chunk));
    let passed: Vec<u32> = (3..).step_by(2).zip(passed).filter(|p| p.1).map(|p| p.0).collect();
    let mut expected: Vec<u32> = crate::primes().skip(1).take_while(|&p| p < 10_000).collect();
    expected.extend([2047, 3277, 4033, 4681, 8321]);
    expected.sort_unstable();
    assert_eq!(passed, expected);
}

#[test]
#[cfg(x86)]
fn ifma_logic_on_plain_arrays() {
    check(Plain::<true>::default(), Kind::Strips);
}

#[test]
#[cfg(x86)]
fn avx2_logic_on_plain_arrays() {
    check(Plain::<false>::default(), Kind::Strips);
}

#[test]
#[cfg(x86)]
fn floating_logic_on_plain_arrays() {
    // Checking each sum is slow, so the longer moduli are left to the tests of extreme limbs.
    let (lanes, sizes) = (Plain::<false>::default(), floating_sizes().into_iter());
    check_powers(lanes, Kind::Floating, sizes.filter(|&bits| bits < 4200).collect());
    check_strong_tests(lanes, Kind::Floating);
}

#[test]
#[cfg(x86)]
fn on_avx2() {
    if let Some(avx2) = isa::or_say_so("avx2", isa::avx2::Avx2::new()) {
        [Kind::Strips, Kind::Floating].into_iter().for_each(|kind| check(avx2, kind));
    }
}

#[test]
#[cfg(x86)]
fn on_ifma() {
    if let Some(ifma) = isa::or_say_so("ifma", isa::ifma::Ifma::new()) {
        check(ifma, Kind::Strips);
    }
}

#[test]
#[cfg(arm)]
fn on_neon() {
    check(isa::neon::Neon::new().unwrap(), Kind::Strips);
}
