//! One link of a chain, and the step that it becomes.

use std::sync::Arc;

use num_bigint::{BigInt, BigUint};
use primelab_arith::{Backend, jacobi};

use super::ecpp::curves;
use super::ecpp::orders::Twins;
use super::n_minus_one;
use crate::step::{Rule, Step};
use crate::verifier::{self, Checked};

/// The routes that a proof may take, which its format decides.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Routes {
    All,
    /// Every link rests on just one prime.
    OnePrimeEach,
    Curves,
}

pub(super) enum Route {
    /// These small primes make up enough of n − 1.
    Smooth(Vec<BigUint>),
    /// q divides n − 1.
    Below,
    /// q divides n + 1.
    Above,
    /// q divides this order of an elliptic curve, which is one of these two.
    Curve(BigUint, Arc<Twins>),
}

/// `n` is prime if `q` is.
pub(super) struct Link {
    pub(super) n: BigUint,
    pub(super) q: Option<BigUint>,
    pub(super) route: Route,
}

impl Link {
    /// Finds the witnesses. `None` only if `n` is composite after all.
    pub(super) fn build(&self, backend: Backend) -> Option<Checked> {
        let n = &self.n;
        match (&self.route, &self.q) {
            (Route::Smooth(primes), _) => n_minus_one::step(n, primes, backend),
            (Route::Below, Some(q)) => n_minus_one::step(n, std::slice::from_ref(q), backend),
            (Route::Above, Some(q)) => n_plus_one(n, q, backend),
            (Route::Curve(points, twins), Some(q)) => curves::step(n, q, points, twins, backend),
            (_, None) => None,
        }
    }
}

/// A Lucas sequence whose Q and discriminant are both non-residues, with P as Primo would choose
/// it.
fn n_plus_one(n: &BigUint, q: &BigUint, backend: Backend) -> Option<Checked> {
    let sequences = (2..1 << 20).map(|lq: i64| (lq % 2 + 1, lq));
    let suitable = sequences.filter(|&(lp, lq)| {
        [lq, lp * lp - 4 * lq].iter().all(|&x| jacobi(&BigInt::from(x), n) == Some(-1))
    });
    suitable.take(8).find_map(|(lp, lq)| {
        let rule = Rule::Bls15 { q: q.clone(), lp: lp.into(), lq: lq.into() };
        verifier::check(Step { n: n.clone(), rule }, backend)
    })
}
