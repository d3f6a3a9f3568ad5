//! Products of the short polynomials at which a transform stops.

use super::complex::{Field, Point};
use super::ring::{Points, Ring};
use crate::vector::isa::Lanes;

/// The lengths of a leaf. They give transforms of 4, 5 and 6 times a power of two.
pub(super) const LENGTHS: [usize; 3] = [2, 3, 5];

/// Sets `s` to s², or to a·b, or to their sum. `a` may be `s`.
#[inline(never)]
pub(super) fn multiply<L: Lanes, const SQUARE: bool, const PRODUCT: bool>(
    f: Field<L>,
    ring: &Ring,
    factors: [&Points<L>; 3],
) {
    with_instructions!(
        f.0,
        match factors[0].len() / ring.leaves.len() {
            2 => of_length::<L, 2, SQUARE, PRODUCT>(f, ring, factors),
            3 => of_length::<L, 3, SQUARE, PRODUCT>(f, ring, factors),
            _ => of_length::<L, 5, SQUARE, PRODUCT>(f, ring, factors),
        }
    )
}

#[inline(always)]
fn of_length<L: Lanes, const K: usize, const SQUARE: bool, const PRODUCT: bool>(
    f: Field<L>,
    ring: &Ring,
    [s, a, b]: [&Points<L>; 3],
) {
    let factors = a.as_chunks::<K>().0.iter().zip(b.as_chunks::<K>().0);
    for ((s, (a, b)), &w) in s.as_chunks::<K>().0.iter().zip(factors).zip(&ring.leaves) {
        let w = f.splat(w);
        let mut result = [w; K];
        for k in 0..K {
            // X^K = w, so column K + k comes round to place k.
            let low = column::<L, K, SQUARE, PRODUCT>(f, [s, a, b], k);
            result[k] = match column::<L, K, SQUARE, PRODUCT>(f, [s, a, b], K + k) {
                Some(high) => f.mul_add(high, w, low),
                None => low.unwrap_or(w),
            };
        }
        for k in 0..K {
            s[k].set(result[k]);
        }
    }
}

/// The sum of the terms of degree `k`, if there are any.
#[inline(always)]
fn column<L: Lanes, const K: usize, const SQUARE: bool, const PRODUCT: bool>(
    f: Field<L>,
    [s, a, b]: [&[std::cell::Cell<Point<L>>; K]; 3],
    k: usize,
) -> Option<Point<L>> {
    let mut sum = None;
    if SQUARE {
        for i in 0..K {
            if 2 * i < k && k - i < K {
                sum = Some(f.mul_add(s[i].get(), s[k - i].get(), sum));
            }
        }
        if let Some(cross_terms) = sum {
            sum = Some(f.add(cross_terms, cross_terms));
        }
        if k.is_multiple_of(2) {
            sum = Some(f.mul_add(s[k / 2].get(), s[k / 2].get(), sum));
        }
    }
    if PRODUCT {
        for i in 0..K {
            if i <= k && k - i < K {
                sum = Some(f.mul_add(a[i].get(), b[k - i].get(), sum));
            }
        }
    }
    sum
}
