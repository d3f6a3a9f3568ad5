//! The orders of the curves modulo n that have complex multiplication by a small discriminant.

use std::collections::{BTreeSet, HashMap};

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::Zero;
use primelab_arith::{Modulus, jacobi};

use super::discriminants::{self, Discriminant};
use super::square_root::SquareRoots;
use crate::prover::workers::Workers;

pub(crate) struct Order {
    pub(crate) points: BigUint,
    pub(super) discriminant: &'static Discriminant,
    /// The square root modulo n of each of the discriminant's factors.
    pub(super) roots: Vec<BigUint>,
}

impl Order {
    /// The degree of the polynomial whose root gives the curve.
    pub(crate) fn degree(&self) -> u32 {
        self.discriminant.degree
    }
}

pub(crate) struct Orders {
    modulus: Modulus,
    round: usize,
    /// Left until the first round, since n ± 1 may make it needless.
    square_roots: Option<SquareRoots>,
    is_residue: HashMap<i32, bool>,
    roots: HashMap<i32, BigUint>,
}

impl Orders {
    pub(crate) fn new(n: &BigUint) -> Option<Self> {
        Some(Self {
            modulus: Modulus::new(n)?,
            round: 0,
            square_roots: None,
            is_residue: HashMap::new(),
            roots: HashMap::new(),
        })
    }

    /// How many rounds have been taken.
    pub(crate) fn round(&self) -> usize {
        self.round
    }

    pub(crate) fn next_round(&mut self, workers: &Workers) -> Vec<Order> {
        let (n, round) = (self.modulus.value(), discriminants::round(self.round));
        self.round += 1;
        // n must lie in the principal genus: every factor of D must be a square modulo n.
        let mut is_residue =
            |&p: &i32| *self.is_residue.entry(p).or_insert_with(|| jacobi(&p.into(), n) == Some(1));
        let eligible: Vec<&Discriminant> =
            round.iter().filter(|d| d.factors.iter().all(&mut is_residue)).collect();
        self.take_roots(&eligible, workers);

        let limit = (self.modulus.value() * 4u32).sqrt();
        let orders = workers.map(&eligible, |&discriminant| self.orders_of(discriminant, &limit));
        orders.into_iter().flatten().flatten().collect()
    }

    fn take_roots(&mut self, discriminants: &[&Discriminant], workers: &Workers) {
        let modulus = &self.modulus;
        self.square_roots = self.square_roots.take().or_else(|| SquareRoots::new(modulus));
        let Some(square_roots) = &self.square_roots else { return };
        let missing: BTreeSet<i32> = discriminants
            .iter()
            .flat_map(|d| d.factors.iter().copied())
            .filter(|p| !self.roots.contains_key(p))
            .collect();
        let roots = workers.map_batches(&Vec::from_iter(missing), |batch| {
            let bases: Vec<BigUint> = batch.iter().map(|&p| modulus.signed(p).value()).collect();
            let jobs: Vec<_> =
                bases.iter().map(|base| [base, &square_roots.exponent, modulus.value()]).collect();
            let powers = workers.backend.pow_mod_batch(&jobs).unwrap_or_default();
            let root = |(&p, power): (&i32, BigUint)| {
                Some((p, square_roots.finish(&modulus.signed(p), modulus.residue(&power))?.value()))
            };
            batch.iter().zip(powers).filter_map(root).collect()
        });
        self.roots.extend(roots);
    }

    /// `limit` is ⌊2√n⌋.
    fn orders_of(
        &self,
        discriminant: &'static Discriminant,
        limit: &BigUint,
    ) -> Option<Vec<Order>> {
        let n = self.modulus.value();
        let roots: Vec<BigUint> = discriminant
            .factors
            .iter()
            .map(|p| self.roots.get(p).cloned())
            .collect::<Option<_>>()?;
        let root = roots.iter().fold(BigUint::from(1u32), |product, root| product * root % n);
        let [t, v] = cornacchia(n, discriminant.size, root, limit)?.map(BigInt::from);
        // Two fields have more units than ±1, and so more twists.
        let traces = match discriminant.size {
            3 => vec![(&t + &v * 3) / 2, (&t - &v * 3) / 2, t],
            4 => vec![v * 2, t],
            _ => vec![t],
        };
        let points = traces
            .iter()
            .flat_map(|trace| [n + 1u32 + trace.magnitude(), n + 1u32 - trace.magnitude()]);
        Some(points.map(|points| Order { points, discriminant, roots: roots.clone() }).collect())
    }
}

/// Solves 4n = t² + size·v² from a square root of −size: Algorithm 1.5.3 in Cohen, "A Course in
/// Computational Algebraic Number Theory".
fn cornacchia(n: &BigUint, size: u32, root: BigUint, limit: &BigUint) -> Option<[BigUint; 2]> {
    let (mut a, mut t) = (n * 2u32, if root.is_odd() == (size % 2 == 1) { root } else { n - root });
    while t > *limit {
        // Most quotients are tiny, and a subtraction allocates nothing.
        if a.bits() > t.bits() + 3 {
            a %= &t;
        }
        while a >= t {
            a -= &t;
        }
        std::mem::swap(&mut a, &mut t);
    }
    let (square, remainder) = (n * 4u32 - &t * &t).div_rem(&size.into());
    let v = remainder.is_zero().then(|| square.sqrt())?;
    (&v * &v == square).then_some([t, v])
}
