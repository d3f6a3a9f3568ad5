//! The transforms against num-bigint, and their check against rounding that is made to fail.

use num_bigint::BigUint;
use rand::SeedableRng;
use rand::rngs::ChaCha8Rng;

use super::*;
use crate::vector::isa;
use crate::{Backend, Target, random_up_to};

fn ones(bits: usize) -> BigUint {
    (BigUint::one() << bits) - 1u32
}

/// Each layout that is used, at its longest modulus.
fn fullest() -> impl Iterator<Item = (usize, Layout)> {
    let edges = (1000..20_000).filter(|&bits| Layout::of(bits) != Layout::of(bits + 1));
    edges.filter_map(|bits| Some((bits, Layout::of(bits)?)))
}

fn random_numbers(bits: usize, count: usize, layout: Layout) -> Vec<BigUint> {
    let (mut rng, r) = (ChaCha8Rng::seed_from_u64(1), ones(layout.count * layout.width) + 3u32);
    let draw = || random_up_to(&ones(bits - 2), &mut rng) * 2u32 + ones(bits - 1) + 2u32;
    std::iter::repeat_with(draw).filter(|n| inverse_mod(n, &r).is_some()).take(count).collect()
}

/// Squares and doubles a hundred times. Gives how many lanes passed their checks, which must be
/// right.
fn answered<L: Lanes>(lanes: L, layout: Layout, numbers: &[BigUint]) -> usize {
    let mut batch = Batch::new(Field(lanes), layout, &Vec::from_iter(numbers));
    (0..100).for_each(|_| batch.square(vector(lanes, std::iter::repeat(2.0))));
    let is_answered = |&(lane, n): &(usize, &BigUint)| {
        let Some(value) = batch.value(lane) else { return false };
        let expected = BigUint::from(2u32).modpow(&ones(100), n) * &batch.r;
        assert!((&value - BigInt::from(expected)).is_multiple_of(&n.clone().into()), "{layout:?}");
        assert!(*value.magnitude() < n * 2u32, "{layout:?}");
        true
    };
    numbers.iter().enumerate().filter(is_answered).count()
}

fn check<L: Lanes>(lanes: L) {
    for (bits, layout) in fullest().filter(|(_, layout)| layout.width > 20) {
        assert_eq!(
            answered(lanes, layout, &random_numbers(bits, L::LANES, layout)),
            L::LANES,
            "{bits}"
        );
    }

    // Digits that are too wide spoil some lanes, and then all of them.
    let wide = [23, 24, 25, 26, 28].map(|width| {
        let layout = Layout { count: 192, width, leaf: 3 };
        answered(lanes, layout, &random_numbers(192 * width - 4, L::LANES, layout))
    });
    assert!(wide[0] == L::LANES && wide[2..] == [0; 3], "{wide:?}");

    // In a repeating pattern the products pile up, where those of random digits cancel.
    for (bits, layout) in fullest().filter(|(bits, layout)| layout.width == 22 && *bits > 4000) {
        let repeated =
            |period: usize, digit: u32| (ones(bits + 44) / ones(period) * digit) & ones(bits);
        let near = [1u32, 3, 189].map(|c| [ones(bits) - (c - 1), ones(bits - 1) + (c + 1)]);
        let patterns = [(22, (1 << 21) - 1), (22, 1 << 21), (44, 1 << 21), (2, 1), (11, 1023)];
        let all = patterns.map(|(period, digit)| repeated(period, digit) | ones(2));
        for numbers in [near.as_flattened(), &all].concat().chunks(L::LANES) {
            answered(lanes, layout, numbers);
        }
    }

    // Mersenne numbers of prime index pass to base 2. So does 2^1024 + 1, but only the exact test
    // can tell. 2^1200 − 1 shares the factor 3 with R.
    let layout = Layout { count: 64, width: 22, leaf: 2 };
    let numbers = [ones(1279), ones(1277), ones(1279) - 4u32 * 3, ones(1024) + 2u32, ones(1200)];
    let numbers = Vec::from_iter(&numbers);
    let found = numbers.chunks(L::LANES).flat_map(|chunk| strong_tests(lanes, layout, chunk));
    assert_eq!(found.collect::<Vec<_>>(), [Some(true), Some(true), Some(false), None, Some(false)]);
}

#[test]
fn the_check_sees_every_layout_and_is_exact() {
    for (_, Layout { count, width, .. }) in fullest() {
        assert!((ones(count * width) + 3u32) % PRIME != BigUint::ZERO);
        let largest_digit = (1u64 << (width - 1)) + (1 << 13);
        assert!(count as u64 * largest_digit * u64::from(PRIME / 2 + 1) < 1 << 53);
    }
    assert!(crate::primes().any(|p| p == PRIME));
}

#[test]
#[cfg(x86)]
fn on_plain_arrays() {
    check(isa::plain::Plain::<false> { rounds: true, stuck: 0 });
}

#[test]
fn on_this_cpu() {
    #[cfg(x86)]
    {
        if let Some(avx2) = isa::or_say_so("avx2", isa::avx2::Avx2::new()) {
            check(avx2);
        }
        if let Some(ifma) = isa::or_say_so("ifma", isa::ifma::Ifma::new()) {
            check(ifma);
        }
    }
    #[cfg(arm)]
    check(isa::neon::Neon::new().unwrap());
}

/// 2^4253 − 1 is prime. So is 3·2^3912 + 1 (OEIS A002253), which is left to the exact multipliers.
#[test]
fn a_search_gets_the_answers_of_the_exact_test() {
    let start = ones(4253) - 200u32;
    let mut numbers = vec![(ones(3912) + 1u32) * 3u32 + 1u32, ones(4253), ones(4200)];
    let left = Backend::portable().sieve(&start, &2u32.into(), 100, 1000, Target::Prime);
    numbers.extend(left.into_iter().take(5).map(|i| &start + 2 * i));
    let expected = Backend::portable().strong_base2(&numbers);
    assert_eq!(expected[..3], [true, true, false]);
    for backend in Backend::available().iter().filter_map(|all| all.with_multiplier("fourier")) {
        assert_eq!(backend.screen(&numbers), expected, "{backend}");
    }
}
