//! Where the time of a proven prime goes. Each part of a search is run again on its own, on the
//! same numbers, in turn with the whole.

use std::cell::RefCell;
use std::rc::Rc;

use primelab_arith::{Backend, Target};
use primelab_certificate::{Proved, prove_from_factors_on};
use primelab_generate::{Generated, Generator, Level, Method, Seed, prime_window};

use crate::contest::Contest;
use crate::inputs::{odd_numbers, our_backends};
use crate::turn::{Turn, check_prime, timed};

/// The name of the contender that is the whole search.
pub const WHOLE: &str = "whole";
type Part = fn(&Case) -> Turn;
/// Each part's name, and the turn that times it.
pub const PARTS: [(&str, Part); 5] = [
    ("Base-2 tests", |case| case.tests(case.top.survivors)),
    ("Spare lanes", |case| case.tests(case.top.survivors.wrapping_neg() % case.lanes())),
    ("Sieve", Case::sieve),
    ("Confirming", |case| {
        let (proof, turn) =
            timed(1, || prove_from_factors_on(case.backend, &case.top.prime, &[&case.factor]));
        assert!(proof.is_some());
        turn
    }),
    ("Smaller primes", |case| {
        let (found, turn) = timed(1, || search(case.backend, case.bits / 3 + 1, case.seed, false));
        assert_eq!(found.prime, *case.factor.number());
        turn
    }),
];

/// What one search met at its full size.
pub struct Case {
    backend: Backend,
    bits: u32,
    seed: u64,
    top: Level,
    factor: Proved,
}

fn search(backend: Backend, bits: u32, seed: u64, trace: bool) -> Generated {
    let request = Generator::bits(bits).method(Method::Proven).backend(backend).trace(trace);
    request.build().unwrap().generate(&Seed::from(seed), 0).unwrap()
}

impl Case {
    /// A search begins with its factor, so the same seed at a third of the size gives just that.
    fn new(backend: Backend, bits: u32, seed: u64) -> Self {
        let top = search(backend, bits, seed, true).levels.pop().unwrap();
        let factor = search(backend, bits / 3 + 1, seed, false).proof.unwrap();
        assert_eq!(&top.witnesses[0].0, factor.number());
        Self { backend, bits, seed, top, factor }
    }

    fn lanes(&self) -> u64 {
        self.backend.lanes() as u64
    }

    /// The time of `count` lanes, from that of eight.
    fn tests(&self, count: u64) -> Turn {
        let numbers = odd_numbers(self.bits, 8, self.seed);
        let (passed, turn) = timed(1, || self.backend.screen(&numbers));
        assert_eq!(passed[0], Backend::portable().strong_test(&numbers[0], &2u32.into()));
        Turn { nanoseconds: turn.nanoseconds * count / 8, ..turn }
    }

    fn sieve(&self) -> Turn {
        let (step, Level { prime, trial_bound, .. }) = (self.factor.number() * 2u32, &self.top);
        let len = prime_window(self.bits);
        let (survivors, turn) =
            timed(1, || self.backend.sieve(prime, &step, len, *trial_bound, Target::Prime));
        assert_eq!(survivors.first(), Some(&0), "the window starts at a prime");
        turn
    }
}

pub(super) fn searches(contest: &mut Contest) {
    let bits = contest.bits;
    for backend in our_backends() {
        contest.enter(format!("{backend}: {WHOLE}"), move |seed| {
            let ((_, prime), turn) = timed(1, || {
                let found = search(backend, bits, seed, false);
                (found.proof.unwrap().certificate(), found.prime)
            });
            check_prime(&prime, bits);
            turn
        });
        let latest: Rc<RefCell<Option<Case>>> = Rc::default();
        for (name, part) in PARTS {
            let latest = Rc::clone(&latest);
            contest.enter(format!("{backend}: {name}"), move |seed| {
                let mut latest = latest.borrow_mut();
                latest.take_if(|case| case.seed != seed);
                part(latest.get_or_insert_with(|| Case::new(backend, bits, seed)))
            });
        }
    }
}
