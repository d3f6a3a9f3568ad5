//! From an order to a curve that has it, and a point on that curve.

use num_bigint::{BigInt, BigUint};
use primelab_arith::{Backend, Residue, jacobi};
use rand::rngs::ChaCha20Rng;
use rand::{Rng, SeedableRng};

use super::class_polynomial::invariant;
use super::orders::Twins;
use crate::step::{Curve, Rule, Step};
use crate::verifier::{self, Checked};

/// A point fails on the right curve once in q times, so this many tries are plenty.
const MOST_TRIES: usize = 6;

/// The step that rests `n` on the prime factor `q` of `points`, the order of one of `twins`.
///
/// For any T, with L = T³ + aT + b, the point (TL, L²) lies on the twist y² = x³ + aL²x + bL³, so
/// no square root is needed. Exactly one of the twists has the order.
pub(crate) fn step(
    n: &BigUint,
    q: &BigUint,
    points: &BigUint,
    twins: &Twins,
    backend: Backend,
) -> Option<Checked> {
    let modulus = backend.modulus(n)?;
    let coefficients = match twins.plainest {
        Some(_) => None,
        None => {
            let roots: Vec<Residue> =
                twins.roots.iter().map(|root| modulus.residue(root)).collect();
            let j = invariant(twins.discriminant, &roots, &twins.square_roots)?;
            let k = modulus.signed(1728) - &j;
            Some([modulus.signed(3) * &j * &k, j.double() * &k * &k])
        }
    };
    let trace = modulus.signed(BigInt::from(n + 1u32) - BigInt::from(points.clone()));
    let (mut rng, mut last_tried) = (ChaCha20Rng::from_seed([0; 32]), None);
    let curves = (0..1000).filter_map(|_| {
        // Small numbers will not do here: modulo some primes they are all squares, or all cubes.
        let [c, t] = [(); 2].map(|()| modulus.signed(rng.next_u64()));
        let [a, b] = coefficients.clone().unwrap_or_else(|| {
            if twins.size() == 3 { [modulus.zero(), c] } else { [c, modulus.zero()] }
        });
        let l = (&t * &t + &a) * &t + &b;
        let (x, y) = (t * &l, l.clone().square());
        let (a, b) = (a * &y, b * &y * &l);
        let is_worth_a_try = match &twins.plainest {
            // Modulo n, twisting multiplies the trace by a character of the one coefficient.
            Some(plainest) => {
                let character =
                    if twins.size() == 3 { b.pow(&(n / 6u32)) } else { a.pow(&(n / 4u32)) };
                character * &modulus.signed(plainest.clone()) == trace
            }
            // There are two twists, by whether L is a square. The verifier finds out which is
            // right.
            None => {
                let twist = jacobi(&l.value().into(), n);
                std::mem::replace(&mut last_tried, twist) != twist
            }
        };
        let [a, b, x, y] =
            is_worth_a_try.then(|| [a, b, x, y].map(|value| value.value().into()))?;
        Some(Curve { a, b, m: points.clone(), q: q.clone(), x, y })
    });
    curves
        .take(MOST_TRIES)
        .find_map(|curve| verifier::check(Step { n: n.clone(), rule: Rule::Ecpp(curve) }, backend))
}

#[cfg(test)]
mod tests {
    use primelab_primality::is_baillie_psw_probable_prime as is_prime;

    use super::super::orders::Orders;
    use super::*;
    use crate::prover::workers::Workers;

    /// The verifier confirms that a curve has its order. The primes are 1 mod 12, so the first
    /// round has all the twists of −3 and −4.
    #[test]
    fn discriminants_of_many_degrees_give_curves() {
        let workers = Workers::new(1, 0, Default::default()).unwrap();
        let primes = (1u128 << 90..).map(|k| BigUint::from(12 * k + 1)).filter(is_prime);
        let mut built = Vec::new();
        for (n, round) in primes.zip([0; 30].into_iter().chain(1..9)) {
            for twins in Orders::new(&n, round, workers.backend)
                .unwrap()
                .gather(30, round + 1, &workers)
                .unwrap()
            {
                for points in [&n + 1u32 - &twins.trace, &n + 1u32 + &twins.trace] {
                    let mut factors =
                        (2..200u32).filter(|&s| &points % s == BigUint::ZERO).map(|s| &points / s);
                    if let Some(q) = factors.find(is_prime) {
                        assert!(
                            step(&n, &q, &points, &twins, workers.backend).is_some(),
                            "{:?}",
                            twins.discriminant
                        );
                        built.push((twins.size(), twins.discriminant.degree));
                    }
                }
            }
        }
        let count =
            |wanted: fn(&(u32, u32)) -> bool| built.iter().filter(|entry| wanted(entry)).count();
        assert!(count(|entry| entry.0 == 3) > 12 && count(|entry| entry.0 == 4) > 8, "{built:?}");
        assert!(
            count(|entry| entry.1 > 16) > 0 && count(|entry| entry.1 % 6 == 0) > 0,
            "{built:?}"
        );
    }
}
