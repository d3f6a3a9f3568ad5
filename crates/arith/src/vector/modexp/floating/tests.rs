//! The floating multiplier at the limits of its bounds, which random powers never come near.

use num_bigint::{BigInt, BigUint};

use super::super::Multiplier;
use super::super::bit_fields::in_lanes;
use super::{BITS, Floating, ROWS, layout};
use crate::vector::isa::Lanes;
use crate::vector::isa::plain::Plain;

/// The longest modulus of each limb width, whose columns have the least room.
fn fullest_sizes() -> impl Iterator<Item = usize> {
    BITS.filter(|&bits| bits == *BITS.end() || layout(bits).0 != layout(bits + 1).0)
}

/// The largest size that a limb can have: half the radix, and a carry on top.
fn extreme(width: usize) -> i64 {
    (1 << (width - 1)) + (1 << (54 - width))
}

fn value(limbs: &[i64], width: usize) -> BigInt {
    limbs.iter().rev().fold(BigInt::ZERO, |sum, &limb| (sum << width) + limb)
}

/// Every limb of the factors and of the modulus is as large as it can be. With equal signs the
/// products pile up in one direction, and with alternating signs in both, column by column.
fn check<L: Lanes>(lanes: L) {
    for (bits, alternate) in fullest_sizes().flat_map(|bits| [(bits, 1), (bits, -1)]) {
        let (width, len) = layout(bits);
        let filled = |limb: i64, top: i64| -> Vec<i64> {
            let limbs = std::iter::successors(Some(limb), |limb| Some(limb * alternate));
            limbs.take(len - 1).chain([top]).collect()
        };
        let top = (1 << (width - 5)) - 1;
        let n = value(&filled((1 << (width - 1)) - 1, top), width);
        let modulus = BigUint::try_from(&n).unwrap();
        let plain = in_lanes(lanes, &vec![modulus.clone(); L::LANES], width, len);
        let moduli = vec![&modulus; L::LANES];
        let (mut multiplier, most) = (Floating::new(lanes, &moduli, width, &plain), 3u32);
        let x = filled(extreme(width), i64::from(most) * (top - 1));
        let y = filled(-extreme(width), i64::from(most) * (1 - top));
        let [x_lanes, y_lanes] = [&x, &y].map(|limbs| {
            limbs.iter().map(|&limb| lanes.splat((limb as f64).to_bits())).collect::<Vec<_>>()
        });
        let (x, y) = (value(&x, width), value(&y, width));

        let (mut square, mut product) = (x_lanes.clone(), x_lanes);
        multiplier.square(&mut square, &lanes.splat(1), 1);
        multiplier.multiply(&mut product, &y_lanes);
        for (result, expected) in [(square, &x * &x * 2), (product, &x * &y)] {
            let lane = L::words(&result).iter().step_by(L::LANES);
            let limbs: Vec<i64> = lane.map(|&word| f64::from_bits(word) as i64).collect();
            let result = value(&limbs, width);
            assert!(limbs.iter().all(|limb| limb.abs() <= extreme(width)), "{bits} bits");
            assert!(*result.magnitude() < &modulus * most, "{bits} bits");
            assert!(((result << (width * len)) - expected) % &n == BigInt::ZERO, "{bits} bits");
        }
    }
}

#[test]
fn extreme_limbs_on_plain_arrays() {
    check(Plain::<false>::default());
}

#[test]
fn extreme_limbs_on_avx2_if_this_cpu_has_it() {
    use crate::vector::isa;

    if let Some(avx2) = isa::or_say_so("avx2", isa::avx2::Avx2::new()) {
        check(avx2);
    }
}

/// No real reduction has every folded limb at its extreme. This fills one column as if it had.
#[test]
fn the_fullest_column_that_the_bounds_allow_is_exact() {
    let lanes = Plain::<false>::default();
    for (bits, sign) in fullest_sizes().flat_map(|bits| [(bits, 1), (bits, -1)]) {
        let (width, len) = layout(bits);
        assert!(len > ROWS);
        let f = super::Floats::new(lanes, width);
        let (a, b) = (extreme(width) - 1, sign * (extreme(width) - 3));
        let [x, y] = [a, b].map(|limb| f.constant(limb as f64));
        let full = (0..2 * len).fold(f.empty(), |column, _| f.add_product(column, x, y));
        let mut carry = f.no_carry();
        let limbs = [full, full, f.empty(), f.empty(), f.empty()]
            .map(|column| f64::from_bits(f.limb(&mut carry, column, f.constant(2.0))[0]) as i64);
        let column = BigInt::from(a) * b * (2 * len) * 2;
        assert_eq!(value(&limbs, width), (&column << width) + &column);
    }
}
