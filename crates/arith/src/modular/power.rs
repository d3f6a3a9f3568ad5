//! Powers of a residue.

use num_bigint::BigUint;

use super::Residue;
use crate::limbs::field;

impl Residue<'_> {
    /// The power. A base below 2^16 is quicker than any other.
    #[must_use]
    pub fn pow(&self, exponent: &BigUint) -> Self {
        let bits = exponent.bits() as usize;
        match u64::try_from(exponent) {
            Ok(0) => self.modulus.signed(1),
            Ok(1) => self.clone(),
            Ok(2) => self.clone().square(),
            _ => match u16::try_from(self.value()) {
                Ok(base) => self.power_of_small(base.into(), &exponent.to_u64_digits(), bits),
                Err(_) => self.power_by_windows(&exponent.to_u64_digits(), bits),
            },
        }
    }

    /// The first few powers of a small base fit a word, and a product with a word takes only one
    /// pass over the limbs. So nearly all the time goes to the squarings.
    fn power_of_small(&self, base: u64, exponent: &[u64], bits: usize) -> Self {
        let kernel = &*self.modulus.kernel;
        let fits = |&width: &usize| {
            base.checked_pow((1 << width) - 1).is_some_and(|most| most <= kernel.largest_factor())
        };
        let width = (3..=6).rev().find(fits).unwrap_or(2);
        let (mut power, mut left) = (self.clone(), bits - 1);
        while left > 0 {
            let count = left.min(width);
            left -= count;
            let factor = base.pow(field(exponent, left, count) as u32);
            kernel.square_and_scale(&mut power.limbs, count, factor);
        }
        power
    }

    /// Sliding windows: each starts and ends at a set bit, so only the odd powers are needed.
    fn power_by_windows(&self, exponent: &[u64], bits: usize) -> Self {
        let bit = |i: usize| exponent[i / 64] >> (i % 64) & 1 == 1;
        let width = 1 + [8, 24, 80, 240, 672].iter().filter(|&&size| bits > size).count();
        let (modulus, kernel, len) = (self.modulus, &*self.modulus.kernel, self.limbs.len());
        let square = self.clone().square();
        // The table is one allocation, since on a short number each takes as long as a product.
        let mut odd_powers = Vec::with_capacity(len << (width - 1));
        odd_powers.extend_from_slice(&self.limbs);
        for i in 1..1 << (width - 1) {
            odd_powers.extend_from_within((i - 1) * len..);
            kernel.multiply(&mut odd_powers[i * len..], &square.limbs);
        }
        // The window that ends below bit `left`: where it starts, and its power.
        let window = |left: usize| {
            let lowest = left.saturating_sub(width);
            let digit = field(exponent, lowest, left - lowest) as usize;
            let zeros = digit.trailing_zeros() as usize;
            (lowest + zeros, &odd_powers[(digit >> zeros) / 2 * len..][..len])
        };
        let (mut left, first) = window(bits);
        let mut power = Self { modulus, limbs: first.to_vec() };
        while let Some(top) = (0..left).rfind(|&i| bit(i)) {
            let (from, factor) = window(top + 1);
            kernel.square(&mut power.limbs, left - from);
            kernel.multiply(&mut power.limbs, factor);
            left = from;
        }
        kernel.square(&mut power.limbs, left);
        power
    }
}
