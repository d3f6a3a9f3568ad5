//! Powers of a linear polynomial, modulo a monic polynomial and a number.

use num_bigint::BigUint;

use super::Residue;

impl Residue<'_> {
    /// (x + `self`)^`exponent` modulo the monic polynomial whose other coefficients are `lower`.
    /// Coefficients run from the constant term up, and the result has as many as `lower`.
    ///
    /// ```
    /// let n = primelab_arith::Modulus::new(&7u32.into()).unwrap();
    /// // (x + 1)² = 2x modulo x² + 1.
    /// let square = n.signed(1).linear_power(&2u32.into(), &[n.signed(1), n.zero()]);
    /// assert_eq!(square, [n.zero(), n.signed(2)]);
    /// ```
    pub fn linear_power(&self, exponent: &BigUint, lower: &[Self]) -> Vec<Self> {
        let (degree, zero) = (lower.len(), self.modulus.zero());
        let mut power = vec![zero.clone(); degree];
        let Some(constant) = power.first_mut() else { return power };
        *constant = self.modulus.signed(1);

        // The loop makes no new residues: each product is made in `scratch`.
        let (mut wide, mut scratch) = (vec![zero.clone(); 2 * degree], zero);
        for bit in (0..exponent.bits()).rev().map(|i| exponent.bit(i)) {
            for (k, sum) in wide.iter_mut().enumerate() {
                sum.limbs.fill(0);
                for i in (k + 1).saturating_sub(degree)..k.div_ceil(2) {
                    *sum += scratch.set_product(&power[i], &power[k - i]);
                }
                scratch.limbs.copy_from_slice(&sum.limbs);
                *sum += &scratch;
                if k % 2 == 0 {
                    scratch.limbs.copy_from_slice(&power[k / 2].limbs);
                    scratch = scratch.square();
                    *sum += &scratch;
                }
            }
            if bit {
                // The top coefficient is zero, so a rotation multiplies by x.
                wide.rotate_right(1);
                for k in (1..2 * degree).filter(|_| !self.is_zero()) {
                    scratch.set_product(&wide[k], self);
                    wide[k - 1] += &scratch;
                }
            }
            for top in (degree..wide.len() - usize::from(!bit)).rev() {
                for (i, coefficient) in lower.iter().enumerate() {
                    scratch.set_product(&wide[top], coefficient);
                    wide[top - degree + i] -= &scratch;
                }
            }
            power.swap_with_slice(&mut wide[..degree]);
        }
        power
    }

    /// Overwrites `self` with a·b. `a` must have our modulus.
    fn set_product(&mut self, a: &Self, b: &Self) -> &Self {
        self.limbs.copy_from_slice(&a.limbs);
        *self *= b;
        self
    }
}
