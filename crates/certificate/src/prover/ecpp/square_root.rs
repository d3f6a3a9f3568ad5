//! Square roots modulo a probable prime, by the methods of Tonelli and Shanks, and of Cipolla.

use num_bigint::BigUint;
use primelab_arith::{Modulus, Residue, jacobi};

use crate::prover::n_minus_one::least_non_residue;

/// With n − 1 = 2^s·d: s, (d − 1)/2, and an element of order 2^s.
#[derive(Clone)]
pub(super) struct SquareRoots {
    twos: u64,
    pub(super) exponent: BigUint,
    generator: BigUint,
}

impl SquareRoots {
    pub(super) fn new(modulus: &Modulus) -> Option<Self> {
        let n = modulus.value();
        let twos = (n - 1u32).trailing_zeros()?;
        let generator = if twos == 1 {
            n - 1u32
        } else {
            modulus.signed(least_non_residue(n)?).pow(&(n >> twos)).value()
        };
        Some(Self { twos, exponent: n >> (twos + 1), generator })
    }

    pub(super) fn of<'m>(&self, a: &Residue<'m>) -> Option<Residue<'m>> {
        self.finish(a, a.pow(&self.exponent))
    }

    /// The root of `a`, given a^`exponent`, so that many such powers can share a vector. `None` if
    /// there is none, or if the modulus turns out to be composite.
    pub(super) fn finish<'m>(&self, a: &Residue<'m>, power: Residue<'m>) -> Option<Residue<'m>> {
        // The loop below takes about s²/4 squarings, and Cipolla's method about six for each bit.
        if self.twos * self.twos > 24 * a.modulus().value().bits() {
            return cipolla(a);
        }
        let (one, mut root) = (a.modulus().signed(1), a * &power);
        // Throughout, root² = a·error, and each pass lowers the order of the error.
        let (mut error, mut generator, mut order) =
            (power * &root, a.modulus().residue(&self.generator), self.twos);
        while error != one {
            let squares = std::iter::successors(Some(error.clone()), |x| Some(x.clone().square()));
            let lower = squares.take(order as usize).position(|x| x == one)? as u64;
            let correction = (lower + 1..order).fold(generator, |x, _| x.square());
            root *= &correction;
            (generator, order) = (correction.square(), lower);
            error *= &generator;
        }
        Some(root)
    }
}

/// If t² − a is no square, then (t + x)^((n+1)/2) is a root of a in the field where x² = t² − a.
fn cipolla<'m>(a: &Residue<'m>) -> Option<Residue<'m>> {
    let (modulus, n) = (a.modulus(), a.modulus().value());
    let mut shifts = (1..1 << 20).map(|t: u32| modulus.signed(t));
    let t = shifts.find(|t| jacobi(&(t * t - a).value().into(), n) == Some(-1))?;
    let root = t.linear_power(&((n + 1u32) >> 1), &[a - &(&t * &t), modulus.zero()]).swap_remove(0);
    (&root * &root == *a).then_some(root)
}
