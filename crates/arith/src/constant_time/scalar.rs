//! The scalar kernels as a multiplier with one lane.

use super::words::{Words, double_mod, mask, reduce_once};
use crate::limbs::word_inverse;
use crate::scalar::{Unreduced, unreduced};
use crate::vector::modexp::Multiplier;

/// Values stay below n. Only the schoolbook methods are used, since Karatsuba's compares its
/// halves.
pub(super) struct Scalar {
    kernel: Unreduced,
    modulus: Words,
    /// Room for a product, and for a doubled value.
    spare: Words,
}

impl Scalar {
    pub(super) fn new(modulus: &[u64]) -> Self {
        let (len, bits) = (modulus.len(), 64 * modulus.len());
        Self {
            kernel: unreduced(len),
            modulus: Words::new(modulus, bits),
            spare: Words::zero(2 * bits),
        }
    }

    fn product(&self, x: &mut [u64], y: Option<&[u64]>, spare: &mut [u64]) {
        let n = &self.modulus[..x.len()];
        let overflow =
            (self.kernel)(x, y, &mut spare[..2 * n.len()], n, word_inverse(n[0]).wrapping_neg());
        reduce_once(x, overflow, n);
    }
}

impl Multiplier<u64> for Scalar {
    fn square(&mut self, x: &mut [u64], doublings: &u64, count: usize) {
        debug_assert!(count <= 64, "the doublings are the bits of one word");
        let mut spare = std::mem::replace(&mut self.spare, Words::zero(0));
        for index in (0..count).rev() {
            self.product(x, None, &mut spare);
            let (doubled, is_set) = (&mut spare[..x.len()], mask(doublings >> index & 1));
            doubled.copy_from_slice(x);
            double_mod(doubled, 0, &self.modulus[..x.len()]);
            x.iter_mut().zip(doubled).for_each(|(x, doubled)| *x ^= (*x ^ *doubled) & is_set);
        }
        self.spare = spare;
    }

    fn multiply(&mut self, x: &mut [u64], y: &[u64]) {
        let mut spare = std::mem::replace(&mut self.spare, Words::zero(0));
        self.product(x, Some(y), &mut spare);
        self.spare = spare;
    }

    fn to_plain(&self, x: &[u64], out: &mut Vec<u64>) {
        out.clear();
        out.extend(x);
        self.product(
            out,
            Some(&Words::new(&[1], 64 * x.len())[..x.len()]),
            &mut self.spare.clone(),
        );
    }
}
