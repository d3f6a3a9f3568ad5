//! Montgomery multiplication as a whole product and then its reduction, for long numbers.
//!
//! Karatsuba's method makes a product from three of half the length. With x = x₁·H + x₀, and the
//! same for y, the middle term x₁·y₀ + x₀·y₁ is x₀·y₀ + x₁·y₁ − (x₀ − x₁)(y₀ − y₁).
//!
//! Karatsuba and Ofman, "Multiplication of Multidigit Numbers on Automata" (1962).

use num_bigint::BigUint;

use super::carries::{add, add_word, is_below, reduce_once, subtract};
use crate::limbs;

/// Sets a to a·b/R mod n, or to a²/R mod n without b.
pub(super) type Multiply = fn(&mut [u64], Option<&[u64]>, &Prepared);

/// The quadratic methods of one instruction set. Factors have one length, and `t` twice that.
pub(super) trait Schoolbook {
    /// t = a·b, or a² without b.
    fn product(t: &mut [u64], a: &[u64], b: Option<&[u64]>);

    /// out = t/R mod n, or n more, for a t below nR, which is overwritten. `inverse` is −1/n mod
    /// 2^64. Returns the bit above `out`.
    fn reduce(out: &mut [u64], t: &mut [u64], n: &[u64], inverse: u64) -> bool;
}

/// Sets a to a·b/R mod n, or n more, and returns the bit above it. Without b it squares. `t` is
/// room for the product. No branch and no address follows a value.
#[cfg(feature = "secret")]
pub(crate) type Unreduced = fn(&mut [u64], Option<&[u64]>, &mut [u64], &[u64], u64) -> u64;

#[cfg(feature = "secret")]
pub(super) fn unreduced<S: Schoolbook>(
    a: &mut [u64],
    b: Option<&[u64]>,
    t: &mut [u64],
    n: &[u64],
    inverse: u64,
) -> u64 {
    debug_assert!(
        a.len() == n.len() && b.is_none_or(|b| b.len() == n.len()) && t.len() == 2 * n.len(),
        "the factors must be as long as the modulus, and the room twice that"
    );
    S::product(t, a, b);
    S::reduce(a, t, n, inverse).into()
}

/// The lengths from which halving a product, and a square, saves more than its additions cost.
const LEAST_HALVED: [usize; 2] = [32, 48];
/// The length from which two more products are quicker than a reduction limb by limb.
const LEAST_REDUCED_BY_PRODUCTS: usize = 256;

/// A modulus in limbs, with what its reduction needs.
#[derive(Clone, Debug)]
pub(super) struct Prepared {
    pub(super) limbs: Vec<u64>,
    /// −1/n mod 2^64, or for a very long modulus −1/n mod R.
    pub(super) inverse: Vec<u64>,
}

impl Prepared {
    /// How many limbs of the inverse a modulus of `len` limbs needs.
    pub(super) fn inverse_len(len: usize) -> usize {
        if len >= LEAST_REDUCED_BY_PRODUCTS { len } else { 1 }
    }
}

/// Sets a to a·b/R mod n, or to a²/R mod n without b.
pub(super) fn multiply<S: Schoolbook>(a: &mut [u64], b: Option<&[u64]>, n: &Prepared) {
    debug_assert!(
        a.len() == n.limbs.len() && b.is_none_or(|b| b.len() == a.len()),
        "the factors must be as long as the modulus"
    );
    with_room(a.len(), |t, spare| {
        product::<S>(t, a, b, spare);
        reduce::<S>(a, t, n, spare);
    });
}

/// x², with no reduction.
pub(super) fn square<S: Schoolbook>(x: &BigUint) -> BigUint {
    let x = limbs::padded(x, x.iter_u64_digits().len().max(1));
    with_room(x.len(), |t, spare| {
        product::<S>(t, &x, None, spare);
        limbs::to_integer(t)
    })
}

/// Hands `work` room for a product of numbers of `len` limbs, and spare room for making it.
#[inline(always)]
fn with_room<T>(len: usize, work: impl FnOnce(&mut [u64], &mut [u64]) -> T) -> T {
    let (mut short, mut medium, mut long);
    let room: &mut [u64] = if len < LEAST_HALVED[0] {
        short = [0; 2 * LEAST_HALVED[0]];
        &mut short
    } else if len <= 64 {
        medium = [0; 6 * 64];
        &mut medium
    } else {
        // A level of halving takes twice its own length, so all of them take about 4·len. The
        // reduction by products takes 3·len more.
        long = vec![0; 10 * len];
        &mut long
    };
    let (t, spare) = room.split_at_mut(2 * len);
    work(t, spare)
}

/// t = a·b, or a² without b.
fn product<S: Schoolbook>(t: &mut [u64], a: &[u64], b: Option<&[u64]>, spare: &mut [u64]) {
    if a.len() < LEAST_HALVED[usize::from(b.is_none())] {
        return S::product(t, a, b);
    }
    let half = a.len().div_ceil(2);
    let (middle, spare) = spare.split_at_mut(2 * half);
    let (gaps, spare) = spare.split_at_mut(2 * half);
    let (a_gap, b_gap) = gaps.split_at_mut(half);
    let a_rises = gap(a_gap, a);
    let signs_differ = b.is_some_and(|b| gap(b_gap, b) != a_rises);
    product::<S>(middle, a_gap, b.map(|_| &*b_gap), spare);
    let (low, high) = t.split_at_mut(2 * half);
    product::<S>(low, &a[..half], b.map(|b| &b[..half]), spare);
    product::<S>(high, &a[half..], b.map(|b| &b[half..]), spare);

    // The middle term is collected in `sum`, with `top` as one more limb.
    let sum = gaps;
    sum.copy_from_slice(low);
    let (shared, rest) = sum.split_at_mut(high.len());
    let mut top = u64::from(add_word(rest, add(shared, high).into()));
    if signs_differ {
        top += u64::from(add(sum, middle));
    } else {
        top -= u64::from(subtract(sum, middle));
    }
    let (within, above) = t[half..].split_at_mut(2 * half);
    add_word(above, top + u64::from(add(within, sum)));
}

/// Sets `out` to the distance between the two halves of x. Returns whether the upper is the larger.
fn gap(out: &mut [u64], x: &[u64]) -> bool {
    let (low, high) = x.split_at(out.len());
    // The upper half may be one limb shorter.
    let (shared, extra) = (high.len(), low.get(high.len()).copied().unwrap_or(0));
    let rises = extra == 0 && is_below(&low[..shared], high);
    let (larger, smaller) = if rises { (high, low) } else { (low, high) };
    out[..shared].copy_from_slice(&larger[..shared]);
    let borrow = subtract(&mut out[..shared], smaller);
    if let Some(top) = out.get_mut(shared) {
        *top = extra - u64::from(borrow);
    }
    rises
}

/// out = t/R mod n, for a t below nR, which is overwritten.
fn reduce<S: Schoolbook>(out: &mut [u64], t: &mut [u64], n: &Prepared, spare: &mut [u64]) {
    let len = n.limbs.len();
    if n.inverse.len() < len.max(2) {
        let overflow = S::reduce(out, t, &n.limbs, n.inverse[0]);
        return reduce_once(out, overflow, &n.limbs);
    }
    let (quotient, spare) = spare.split_at_mut(len);
    low_product::<S>(quotient, &t[..len], &n.inverse, spare);
    let (multiple, spare) = spare.split_at_mut(2 * len);
    product::<S>(multiple, quotient, Some(&n.limbs), spare);
    let overflow = add(t, multiple);
    out.copy_from_slice(&t[len..]);
    reduce_once(out, overflow, &n.limbs);
}

/// `out` = the lower half of a·b: the product of the lower parts, and two shorter lower halves.
/// Mulders, "On Short Multiplications and Divisions", shows why the cut is best at about 70%.
fn low_product<S: Schoolbook>(out: &mut [u64], a: &[u64], b: &[u64], spare: &mut [u64]) {
    let len = out.len();
    let cut = if len <= 16 { len } else { (len * 7 / 10).next_multiple_of(8) };
    let (whole, rest) = spare.split_at_mut(2 * cut);
    product::<S>(whole, &a[..cut], Some(&b[..cut]), rest);
    out.copy_from_slice(&whole[..len]);
    if cut < len {
        let (part, rest) = spare.split_at_mut(len - cut);
        for (x, y) in [(a, b), (b, a)] {
            low_product::<S>(part, &x[cut..len], y, rest);
            add(&mut out[cut..], part);
        }
    }
}
