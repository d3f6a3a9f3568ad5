//! The orders of the curves modulo n that have complex multiplication by a small discriminant.

use std::collections::HashMap;

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::Zero;
use primelab_arith::{Backend, Modulus, first_remainder_within, jacobi};

use super::discriminants::{self, Discriminant};
use super::square_root::SquareRoots;
use crate::prover::workers::Workers;

/// Two curves, with n + 1 − `trace` and n + 1 + `trace` points, and what it takes to build them.
pub(crate) struct Twins {
    pub(crate) trace: BigUint,
    pub(super) discriminant: &'static Discriminant,
    /// The square root modulo n of each of the discriminant's factors.
    pub(super) roots: Vec<BigUint>,
    pub(super) square_roots: SquareRoots,
    /// For D = −3 the trace of y² = x³ + 1, and for D = −4 that of y² = x³ + x.
    pub(super) plainest: Option<BigInt>,
}

impl Twins {
    /// −D.
    pub(crate) fn size(&self) -> u32 {
        self.discriminant.size
    }

    /// As [`Discriminant::cost`].
    pub(crate) fn cost(&self, bits: u64) -> u64 {
        self.discriminant.cost(bits)
    }
}

pub(crate) struct Orders {
    modulus: Modulus,
    square_roots: SquareRoots,
    /// The round of the next discriminant, and its place there.
    next: (usize, usize),
    is_residue: HashMap<i32, bool>,
    roots: HashMap<i32, BigUint>,
}

impl Orders {
    /// `None` only if `n` is composite.
    pub(crate) fn new(n: &BigUint, first_round: usize, backend: Backend) -> Option<Self> {
        let modulus = backend.modulus(n)?;
        let square_roots = SquareRoots::new(&modulus)?;
        Some(Self {
            modulus,
            square_roots,
            next: (first_round, 0),
            is_residue: HashMap::new(),
            roots: HashMap::new(),
        })
    }

    /// The curves of the next discriminants, which are taken until `count` orders are to be
    /// expected of them. `None` once the first `rounds` rounds are used up.
    pub(crate) fn gather(
        &mut self,
        count: u64,
        rounds: usize,
        workers: &Workers,
    ) -> Option<Vec<Twins>> {
        // One in `degree` gives two orders. The sum is kept in 1024ths, to be the same on any CPU.
        let (mut chosen, mut expected) = (Vec::new(), 0);
        while expected < 1024 * count
            && let Some(discriminant) = self.next_eligible(rounds)
        {
            expected += 2048 / u64::from(discriminant.degree);
            chosen.push(discriminant);
        }
        let mut missing = Vec::new();
        chosen.iter().for_each(|discriminant| self.note_missing(discriminant, &mut missing));
        // Spare lanes take the roots that will be wanted next. That changes no result.
        let (full, resume) = (missing.len().next_multiple_of(workers.width()), self.next);
        while missing.len() < full
            && let Some(discriminant) = self.next_eligible(rounds.min(resume.0 + 2))
        {
            self.note_missing(discriminant, &mut missing);
        }
        missing.truncate(full);
        self.next = resume;
        (!chosen.is_empty()).then(|| self.solve(&chosen, &missing, workers))
    }

    /// The curves of the discriminant −`size` alone.
    pub(crate) fn of(&mut self, size: u32, workers: &Workers) -> Vec<Twins> {
        let chosen = discriminants::find(size);
        chosen.map_or(Vec::new(), |discriminant| {
            self.solve(&[discriminant], &discriminant.factors, workers)
        })
    }

    /// n must lie in the principal genus: every factor of D must be a square modulo n.
    fn next_eligible(&mut self, rounds: usize) -> Option<&'static Discriminant> {
        let n = self.modulus.value();
        let mut is_residue =
            |&p: &i32| *self.is_residue.entry(p).or_insert_with(|| jacobi(&p.into(), n) == Some(1));
        while self.next.0 < rounds {
            let rest = &discriminants::round(self.next.0)[self.next.1..];
            match rest.iter().position(|d| d.factors.iter().all(&mut is_residue)) {
                Some(place) => {
                    self.next.1 += place + 1;
                    return Some(&rest[place]);
                }
                None => self.next = (self.next.0 + 1, 0),
            }
        }
        None
    }

    fn note_missing(&self, discriminant: &Discriminant, missing: &mut Vec<i32>) {
        for p in &discriminant.factors {
            if !self.roots.contains_key(p) && !missing.contains(p) {
                missing.push(*p);
            }
        }
    }

    /// Takes the roots of the `missing` factors, and then solves for each discriminant.
    fn solve(
        &mut self,
        chosen: &[&'static Discriminant],
        missing: &[i32],
        workers: &Workers,
    ) -> Vec<Twins> {
        let (modulus, square_roots) = (&self.modulus, &self.square_roots);
        let roots = workers.map_batches(missing, |batch| {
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
        let limit = (self.modulus.value() * 4u32).sqrt();
        workers.map_batches(chosen, |batch| {
            batch.iter().filter_map(|d| self.twins_of(d, &limit)).flatten().collect()
        })
    }

    /// `limit` is ⌊2√n⌋.
    fn twins_of(&self, discriminant: &'static Discriminant, limit: &BigUint) -> Option<Vec<Twins>> {
        let n = self.modulus.value();
        let roots: Vec<BigUint> = discriminant
            .factors
            .iter()
            .map(|p| self.roots.get(p).cloned())
            .collect::<Option<_>>()?;
        let root = roots[1..].iter().fold(roots[0].clone(), |product, root| product * root % n);
        let [t, v] = cornacchia(n, discriminant.size, root, limit)?.map(BigInt::from);
        // Two fields have more units than ±1, and so more twists. By theorems of Gauss, the
        // plainest curve's trace is the one that is 2 mod 6, or 2 mod 8.
        let (traces, period) = match discriminant.size {
            3 => (vec![(&t + &v * 3) / 2, (&t - &v * 3) / 2, t], Some(6)),
            4 => (vec![v * 2, t], Some(8)),
            _ => (vec![t], None),
        };
        let mut signed = traces.iter().flat_map(|trace| [trace.clone(), -trace]);
        let plainest = period.and_then(|period: u32| {
            signed.find(|trace| trace.mod_floor(&period.into()) == 2.into())
        });
        let twins = |trace: BigInt| Twins {
            trace: trace.into_parts().1,
            discriminant,
            roots: roots.clone(),
            square_roots: self.square_roots.clone(),
            plainest: plainest.clone(),
        };
        Some(traces.into_iter().map(twins).collect())
    }
}

/// Solves 4n = t² + size·v² from a square root of −size: Algorithm 1.5.3 in Cohen, "A Course in
/// Computational Algebraic Number Theory".
fn cornacchia(n: &BigUint, size: u32, root: BigUint, limit: &BigUint) -> Option<[BigUint; 2]> {
    let root = if root.is_odd() == (size % 2 == 1) { root } else { n - root };
    let t = first_remainder_within(&(n * 2u32), &root, limit);
    let (square, remainder) = (n * 4u32 - &t * &t).div_rem(&size.into());
    let v = remainder.is_zero().then(|| square.sqrt())?;
    (&v * &v == square).then_some([t, v])
}
