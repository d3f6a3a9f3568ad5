//! Modular exponentiation with one number, and one modulus, in each vector lane.
//!
//! It is Montgomery's method ("Modular Multiplication Without Trial Division", Mathematics of
//! Computation 44, 1985), changed in three ways. The second lets all lanes run the same
//! instructions, and the others are for speed. `docs/kernel.md` explains each, with a worked
//! example.
//!
//! - Limbs are narrower than a word, so that a whole column of products is summed before any carry
//!   moves.
//! - R is at least 16n, and values may be as large as 4n. No step then needs a conditional
//!   subtraction.
//! - The reduction *folds* most of the low limbs, where Montgomery's cancels them. With limbs of w
//!   bits and the folding factor M = 2^(−w·d) mod n, a limb t at position i is congruent to t·M at
//!   position i + d. So the limb is dropped, and t·M is added d places higher. That needs no
//!   quotient digit, which would have to be waited for. Only the last d limbs are cancelled.
//!
//! `batch` runs the exponentiation on one of three multipliers: `fixed`, `strips` or `floating`.
//! `choice` says which runs.

mod batch;
mod bit_fields;
mod choice;
mod fixed;
mod floating;
mod layout;
mod steps;
mod strips;
#[cfg(all(test, lanes))]
mod tests;
#[cfg(all(test, x86))]
mod worked_example;

pub(crate) use batch::{MAX_BITS, powers, strong_tests};
#[cfg(any(test, x86, feature = "secret"))]
pub(crate) use choice::public_modulus;
pub(crate) use choice::{Chooser, Kind};
#[cfg(feature = "secret")]
pub(crate) use layout::layout;

use crate::limbs::word_inverse;
use crate::vector::isa::Lanes;

/// Montgomery multiplication by one set of moduli. A number is a slice of vectors, one for each
/// limb, with the least significant first.
pub(crate) trait Multiplier<V> {
    /// Turns plain limbs into the multiplier's own, which the other methods take.
    fn enter(&self, _x: &mut [V]) {}

    /// Squares `x` once for each of the low `count` bits of `doublings`, highest first, and doubles
    /// it in the lanes where that bit is set.
    fn square(&mut self, x: &mut [V], doublings: &V, count: usize);

    /// Sets `x` to x·y/R.
    fn multiply(&mut self, x: &mut [V], y: &[V]);

    /// Takes `x` out of Montgomery form: sets `out` to x/R, in plain limbs, from 0 to n inclusive.
    fn to_plain(&self, x: &[V], out: &mut Vec<V>);
}

/// Takes a multiplier of any type. A closure cannot, and a box would put it on the heap, with
/// whatever the stack left in its padding.
pub(crate) trait Taker<V> {
    type Output;

    fn take(self, multiplier: impl Multiplier<V> + 'static) -> Self::Output;
}

/// A multiplier on integers, for moduli in the limbs of [`layout`]. Neither those nor this set-up
/// have a branch or an address that follows a value, so they serve secrets too.
pub(crate) fn on_integers<L: Lanes, T: Taker<L::Vector>>(
    lanes: L,
    width: usize,
    modulus: &[L::Vector],
    taker: T,
) -> T::Output {
    const { assert!(L::ROWS <= 10, "`in_strips` has no higher strip") };
    debug_assert!(
        if L::SPLIT {
            width == 52 && 6 * modulus.len() < 1 << 12
        } else {
            width <= 29 && 3 * modulus.len() < 1 << (64 - 2 * width)
        },
        "a factor or a column would overflow"
    );
    // Montgomery's constant −1/n modulo one limb depends on the lowest limb of n alone.
    let mut inverse = [modulus[0]];
    for word in L::words_mut(&mut inverse) {
        *word = word_inverse(*word).wrapping_neg() & ((1 << width) - 1);
    }
    let steps = steps::Steps { lanes, width: width as u64, inverse: inverse[0] };
    fixed::multiplier(steps, modulus, taker)
        .unwrap_or_else(|taker| taker.take(strips::Strips::new(steps, modulus)))
}

/// Clears limbs that may be secret, in a way that the optimiser cannot leave out. A build with no
/// secrets does nothing.
fn wipe<L: Lanes>(_limbs: &mut [L::Vector]) {
    #[cfg(feature = "secret")]
    zeroize::Zeroize::zeroize(L::words_mut(_limbs));
}

/// The first `K` limbs as an array, which the optimiser can keep in registers.
#[inline(always)]
fn first<V: Copy, const K: usize>(limbs: &[V]) -> [V; K] {
    *limbs.first_chunk().expect("a strip lies within its number")
}
