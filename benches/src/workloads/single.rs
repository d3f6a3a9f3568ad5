//! One exponentiation at a time: against GMP, and against a full batch.

use std::cell::RefCell;
use std::rc::Rc;

use num_bigint::BigUint;

use crate::contest::Contest;
use crate::inputs::{odd_numbers, our_backends, vector_backends};
use crate::turn::{Turn, timed};

/// The two kinds of base, as they end a contender's name. Powers of 2 need no table.
pub const BASES: [&str; 2] = ["base 2", "any base"];

/// A power to compute, with num-bigint's answer.
struct Case {
    sample: u64,
    job: [BigUint; 3],
    expected: BigUint,
}

/// The latest case, which all the contenders for one kind of base share.
#[derive(Clone)]
struct Cases {
    bits: u32,
    kind: &'static str,
    latest: Rc<RefCell<Option<Case>>>,
}

impl Cases {
    fn new(bits: u32, kind: &'static str) -> Self {
        Self { bits, kind, latest: Rc::default() }
    }

    /// Up to 4096 bits the exponent is as long as the modulus. Above, it shrinks to save time.
    fn case(&self, sample: u64) -> Case {
        let exponent = odd_numbers(self.bits.min((1 << 24) / self.bits), 1, sample).remove(0);
        let [base, n] = <[_; 2]>::try_from(odd_numbers(self.bits, 2, !sample)).unwrap();
        let base = if self.kind == BASES[0] { 2u32.into() } else { base % &n };
        Case { sample, expected: base.modpow(&exponent, &n), job: [base, exponent, n] }
    }

    /// Enters a way to compute `[base, exponent, modulus]`, once or more.
    fn enter(
        &self,
        contest: &mut Contest,
        name: impl std::fmt::Display,
        power: impl Fn([&BigUint; 3]) -> (Vec<BigUint>, Turn) + 'static,
    ) {
        let cases = self.clone();
        contest.enter(format!("{name}, {}", self.kind), move |sample| {
            let mut latest = cases.latest.borrow_mut();
            latest.take_if(|case| case.sample != sample);
            let case = latest.get_or_insert_with(|| cases.case(sample));
            let (powers, turn) = power(case.job.each_ref());
            assert!(!powers.is_empty() && powers.iter().all(|power| *power == case.expected));
            turn
        });
    }
}

/// Our time includes preparing the modulus, as that of `mpz_powm` does.
pub(super) fn powers(contest: &mut Contest) {
    for kind in BASES {
        let cases = Cases::new(contest.bits, kind);
        // The other vector backends leave one number to `portable`.
        for backend in our_backends().filter(|backend| backend.spreads() || backend.lanes() == 1) {
            cases.enter(contest, backend, move |[base, exponent, n]| {
                timed(1, || Vec::from_iter(backend.pow_mod(base, exponent, n)))
            });
        }
        #[cfg(feature = "gmp")]
        cases.enter(contest, "GMP", |job| {
            let [base, exponent, n] = job.map(crate::inputs::to_gmp);
            let (power, turn) = timed(1, || base.pow_mod(&exponent, &n).unwrap());
            (vec![crate::inputs::from_gmp(&power)], turn)
        });
    }
}

/// The ratio of the two times is the number of jobs from which the lanes are the faster way.
pub(super) fn break_even(contest: &mut Contest) {
    for kind in BASES {
        let cases = Cases::new(contest.bits, kind);
        for backend in vector_backends() {
            for (name, jobs) in [("one job", 1), ("a full batch", backend.lanes())] {
                cases.enter(contest, format!("{backend}: {name}"), move |job| {
                    timed(1, || backend.pow_mod_batch(&vec![job; jobs]).unwrap())
                });
            }
        }
    }
}
