//! Montgomery arithmetic with one number, and one modulus, in each vector lane.
//!
//! The kernel is written once over [`Lanes`]. Limbs have r bits, fewer than a word, so that a whole
//! column of products is summed before any carry moves. With R = 2^(r·limbs) ≥ 16n, values stay
//! below 4n and no step needs a conditional subtraction:
//!
//! - a squaring with its optional doubling gives less than 32n² ≤ 2nR;
//! - the reduction adds less than 2nR, and divides by R.
//!
//! The reduction *folds* most limbs instead of cancelling them. With M = 2^(−r·d) mod n, a limb t at
//! position i is congruent to t·M at position i + d. That costs the same products as Montgomery's
//! step, but does not wait for a quotient digit. Only the last d limbs are cancelled in the usual way.
//!
//! The `paired` multiplier has its own limbs and bounds.

#[cfg(all(target_arch = "x86_64", not(primelab_no_vector)))]
#[allow(unsafe_code)]
pub(crate) mod avx2;
mod batch;
mod digits;
mod fixed;
#[cfg(all(target_arch = "x86_64", not(primelab_no_vector)))]
#[allow(unsafe_code)]
pub(crate) mod ifma;
mod lanes;
mod moduli;
mod pack;
mod paired;
#[cfg(test)]
mod plain;
pub(crate) mod residues;
mod rows;
mod strips;
#[cfg(test)]
mod tests;

pub(crate) use batch::{MAX_BITS, powers, strong_tests};
pub(crate) use lanes::Lanes;

/// Montgomery multiplication by one set of moduli.
trait Multiplier<V> {
    /// Squares `x` once for each of the low `count` bits of `doublings`, highest first, and doubles
    /// it in the lanes where that bit is set.
    fn square(&mut self, x: &mut [V], doublings: &V, count: usize);

    /// Sets `x` to x·y/R.
    fn multiply(&mut self, x: &mut [V], y: &[V]);

    /// Sets `out` to the plain values x/R, each from 0 to n inclusive.
    fn leave(&self, x: &[V], out: &mut Vec<V>);
}

#[inline(always)]
fn first<V: Copy, const K: usize>(limbs: &[V]) -> [V; K] {
    *limbs.first_chunk().expect("a strip lies within its number")
}
