//! Numbers of the form k·2^e ± 1 with an odd k below 2^e, and squaring modulo them.
//!
//! Modulo such a number k·2^e is ∓1, so a remainder takes only a shift and a division by k.

use num_bigint::BigUint;
use num_integer::Integer;
use primelab_arith::Backend;

/// On which side of k·2^e a number lies.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Sign {
    Plus,
    Minus,
}

/// n = k·2^e ± 1.
pub(crate) struct SpecialForm<'a> {
    n: &'a BigUint,
    pub(crate) k: BigUint,
    pub(crate) e: u64,
    sign: Sign,
    /// 2^e − 1.
    low_bits: BigUint,
}

impl<'a> SpecialForm<'a> {
    /// `None` unless `n` has the form.
    pub(crate) fn of(n: &'a BigUint, sign: Sign) -> Option<Self> {
        let even = match sign {
            Sign::Plus if n.bits() == 0 => return None,
            Sign::Plus => n - 1u32,
            Sign::Minus => n + 1u32,
        };
        let e = even.trailing_zeros()?;
        let k = even >> e;
        let low_bits = (BigUint::from(1u32) << e) - 1u32;
        (k <= low_bits).then_some(Self { n, k, e, sign, low_bits })
    }

    /// Replaces `x`, which is below n, by x² − c mod n, this many `times`.
    pub(crate) fn iterate(&self, mut x: BigUint, c: u8, times: u64, backend: Backend) -> BigUint {
        match (!self.shortcut_pays(backend)).then(|| backend.modulus(self.n)).flatten() {
            Some(modulus) => {
                let c = modulus.signed(c);
                (0..times).fold(modulus.residue(&x), |x, _| x.square() - &c).value()
            }
            None => {
                let negated = self.n - c;
                for _ in 0..times {
                    x = self.reduced(self.square(&x, backend) + &negated);
                }
                x
            }
        }
    }

    /// A general reduction is the faster way on a short number, since it allocates nothing, and
    /// for a long k. Measured on a Zen 5.
    fn shortcut_pays(&self, backend: Backend) -> bool {
        let least = if backend.spreads() { 10_000 } else { 2500 };
        self.e >= least && self.k.bits() <= self.e / 32
    }

    /// x² mod n, for an `x` below n.
    fn square(&self, x: &BigUint, backend: Backend) -> BigUint {
        // Write x² = quotient·k·2^e + rest. Then it is congruent to rest ∓ quotient.
        let square = backend.square(x);
        let (quotient, middle) = (&square >> self.e).div_rem(&self.k);
        let rest = (square & &self.low_bits) | (middle << self.e);
        // The rest is below k·2^e and the quotient is below n, so the sum is below 2n.
        self.reduced(match self.sign {
            Sign::Plus => rest + self.n - quotient,
            Sign::Minus => rest + quotient,
        })
    }

    /// For an `x` below 2n.
    fn reduced(&self, x: BigUint) -> BigUint {
        if x >= *self.n { x - self.n } else { x }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_square_modulo_every_small_number_of_either_form() {
        for (n, sign) in (3..600u32).flat_map(|n| [(n, Sign::Plus), (n, Sign::Minus)]) {
            let modulus = n.into();
            let Some(form) = SpecialForm::of(&modulus, sign) else { continue };
            for x in 0..n {
                assert_eq!(form.square(&x.into(), Backend::auto()), (x * x % n).into());
            }
        }
    }
}
