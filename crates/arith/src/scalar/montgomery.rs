//! The scalar kernel. A residue is its Montgomery form in 64-bit limbs, fully reduced.

use num_bigint::BigUint;

use super::long::{Multiply, Prepared};
use super::{carries, columns};
use crate::limbs;
use crate::modular::Kernel;

pub(crate) struct Montgomery {
    value: BigUint,
    n: Prepared,
    multiply: Multiply,
}

impl Montgomery {
    /// For an odd `n`.
    pub(crate) fn new(n: &BigUint) -> Self {
        Self::with_routine(n, fastest(n.iter_u64_digits().len()))
    }

    pub(super) fn with_routine(n: &BigUint, multiply: Multiply) -> Self {
        let limbs = n.to_u64_digits();
        let inverse = match Prepared::inverse_len(limbs.len()) {
            1 => vec![limbs::word_inverse(limbs[0]).wrapping_neg()],
            len => limbs::padded(&limbs::negated_inverse(n, 64 * len), len),
        };
        Self { value: n.clone(), n: Prepared { limbs, inverse }, multiply }
    }
}

/// The fastest routine for a modulus of `len` limbs.
fn fastest(len: usize) -> Multiply {
    #[cfg(x86)]
    if let Some(found) = super::adx::routine(len) {
        return found;
    }
    columns::routine(len)
}

impl Kernel for Montgomery {
    fn modulus(&self) -> &BigUint {
        &self.value
    }

    fn len(&self) -> usize {
        self.n.limbs.len()
    }

    fn residue(&self, x: &BigUint) -> Vec<u64> {
        let len = self.len();
        match u64::try_from(x) {
            // A word needs no long division.
            Ok(word) if len > 1 => {
                let mut limbs = vec![0; len];
                carries::power_of_two(&mut limbs, 64 * len, &self.n.limbs);
                carries::scale(&mut limbs, word, &self.n.limbs);
                limbs
            }
            _ => limbs::padded(&((x << (64 * len)) % &self.value), len),
        }
    }

    fn value(&self, a: &[u64]) -> BigUint {
        limbs::with_zeros::<_, 16, _>(a.len(), |plain| {
            plain[0] = 1;
            self.multiply(plain, a);
            limbs::to_integer(plain)
        })
    }

    fn is_zero(&self, a: &[u64]) -> bool {
        a.iter().all(|&limb| limb == 0)
    }

    fn add(&self, a: &mut [u64], b: &[u64]) {
        let overflow = carries::add(a, b);
        carries::reduce_once(a, overflow, &self.n.limbs);
    }

    fn subtract(&self, a: &mut [u64], b: &[u64]) {
        carries::subtract_mod(a, b, &self.n.limbs);
    }

    fn double(&self, a: &mut [u64]) {
        let overflow = a.iter_mut().fold(0, |carry, limb| {
            let top = *limb >> 63;
            *limb = *limb << 1 | carry;
            top
        });
        carries::reduce_once(a, overflow != 0, &self.n.limbs);
    }

    fn multiply(&self, a: &mut [u64], b: &[u64]) {
        (self.multiply)(a, Some(b), &self.n);
    }

    fn square(&self, a: &mut [u64], times: usize) {
        (0..times).for_each(|_| (self.multiply)(a, None, &self.n));
    }

    fn square_and_scale(&self, a: &mut [u64], times: usize, factor: u64) {
        self.square(a, times);
        carries::scale(a, factor, &self.n.limbs);
    }

    fn largest_factor(&self) -> u64 {
        u64::MAX
    }
}
