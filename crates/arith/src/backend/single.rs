//! How a vector backend works on one number at a time: on the spread kernel where the CPU has it
//! and the number is long enough, and otherwise as `portable` does.

use num_bigint::BigUint;
use once_cell::race::OnceBool;

use super::Trial;
use super::arithmetic::Arithmetic;
use super::portable::Portable;
use crate::Modulus;
use crate::spread::{self, Isa, MAX_BITS, Spread};
use crate::vector::modexp::public_modulus;

/// The size from which the spread kernel beats the scalar one, on a Zen 5. Powers draw level at 480
/// bits, and the Lucas test, which subtracts too, at 560.
const LEAST_BITS: u64 = 577;
/// The same for a lone square, which pays for a conversion each way.
const LEAST_SQUARED_BITS: u64 = 2048;

pub(super) struct Single<I> {
    isa: I,
    /// Whether the kernel gave its known answers, for each octave of sizes.
    is_sound: [OnceBool; MAX_BITS.ilog2() as usize + 1],
}

impl<I: Isa> Single<I> {
    pub(super) fn new(isa: I) -> Self {
        Self { isa, is_sound: Default::default() }
    }

    /// Whether the spread kernel takes a job that it wins from the size `least`. Nothing confirms a
    /// "composite", so the kernel must pass a check before its first use.
    fn takes(&self, bits: u64, least: u64) -> bool {
        let check = || {
            let is_sound = gives_known_answers(self.isa, bits);
            if !is_sound {
                super::warn_of_fault(bits as usize);
            }
            is_sound
        };
        (least..=MAX_BITS).contains(&bits)
            && self.is_sound[bits.ilog2() as usize].get_or_init(check)
    }

    fn spread(&self, n: &BigUint) -> Option<Modulus> {
        (n.bit(0) && self.takes(n.bits(), LEAST_BITS))
            .then(|| Modulus::on(Spread::new(self.isa, n)))
    }
}

/// Each operation, against the scalar kernel.
fn gives_known_answers<I: Isa>(isa: I, bits: u64) -> bool {
    let n = public_modulus(bits as usize, 0);
    let answer = |modulus: Modulus| {
        let x = modulus.residue(&(&n / 1_000_033u32 * 271_828u32));
        // A small base has a routine of its own.
        let sum = x.pow(&0xbu32.into()).double() + &modulus.signed(3).pow(&0xeb5u32.into());
        (&sum + &x - &x == sum, (sum - &x).value())
    };
    Some(answer(Modulus::on(Spread::new(isa, &n)))) == Modulus::new(&n).map(answer)
}

impl<I: Isa> Arithmetic for Single<I> {
    fn name(&self) -> &'static str {
        "spread"
    }

    fn modulus(&self, n: &BigUint) -> Option<Modulus> {
        self.spread(n).or_else(|| Portable.modulus(n))
    }

    fn spreads(&self) -> bool {
        true
    }

    fn square(&self, x: &BigUint) -> BigUint {
        if self.takes(x.bits(), LEAST_SQUARED_BITS) {
            spread::square(self.isa, x)
        } else {
            Portable.square(x)
        }
    }

    fn pow_mod(&self, base: &BigUint, exponent: &BigUint, modulus: &BigUint) -> BigUint {
        match self.spread(modulus) {
            Some(n) => n.residue(base).pow(exponent).value(),
            None => Portable.pow_mod(base, exponent, modulus),
        }
    }

    fn strong_test(&self, n: &BigUint, base: &BigUint) -> bool {
        match self.spread(n) {
            Some(n) => n.strong_test(base),
            None => Portable.strong_test(n, base),
        }
    }

    fn trial_divide(&self, n: &BigUint, bound: u32, least: u32) -> Trial {
        Portable.trial_divide(n, bound, least)
    }

    fn gcd(&self, a: &BigUint, b: &BigUint) -> BigUint {
        Portable.gcd(a, b)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::spread::plain::Plain;

    #[test]
    fn a_kernel_with_one_stuck_bit_is_not_used() {
        for bits in [LEAST_BITS, 2048, 5000] {
            assert!(Single::new(Plain::default()).takes(bits, 1));
            assert!(!Single::new(Plain { stuck: 1 << 20 }).takes(bits, 1));
        }
    }
}
