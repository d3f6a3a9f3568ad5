//! Where the time of a proven prime goes. Each part of a search is run again on its own, on the
//! same numbers, in turn with the whole.

use std::cell::RefCell;
use std::rc::Rc;

use primelab_arith::{Backend, Target};
use primelab_benches::{odd_numbers, our_backends};
use primelab_certificate::{Proved, prove_from_factors};
use primelab_generate::{Generated, Generator, Level, Method, Seed, prime_window};

use crate::contest::{Contest, Turn, timed};

pub(crate) const WHOLE: &str = "whole";
type Part = fn(&Case) -> Turn;
pub(crate) const PARTS: [(&str, Part); 5] = [
    ("Base-2 tests", |case| case.tests(case.top.survivors)),
    ("Spare lanes", |case| case.tests(case.top.survivors.wrapping_neg() % case.lanes())),
    ("Sieve", Case::sieve),
    ("Confirming", |case| timed(1, || prove_from_factors(&case.top.prime, &[&case.factor])).1),
    ("Smaller primes", |case| {
        timed(1, || search(case.backend, case.bits / 3 + 1, case.seed, false)).1
    }),
];

/// What one search met at its full size.
pub(crate) struct Case {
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
        let turn = timed(1, || self.backend.screen(&numbers)).1;
        Turn { nanoseconds: turn.nanoseconds * count / 8, ..turn }
    }

    fn sieve(&self) -> Turn {
        let (step, Level { prime, trial_bound, .. }) = (self.factor.number() * 2u32, &self.top);
        let len = prime_window(self.bits);
        timed(1, || self.backend.sieve(prime, &step, len, *trial_bound, Target::Prime)).1
    }
}

pub(crate) fn searches() -> Vec<Contest> {
    let contest = |(bits, samples): (u32, u64)| {
        let mut contest = Contest::new(bits, samples);
        for backend in our_backends() {
            contest.enter(format!("{backend}: {WHOLE}"), 1, move |seed| {
                timed(1, || search(backend, bits, seed, false).proof.unwrap().certificate()).1
            });
            let latest: Rc<RefCell<Option<Case>>> = Rc::default();
            for (name, part) in PARTS {
                let latest = Rc::clone(&latest);
                contest.enter(format!("{backend}: {name}"), 1, move |seed| {
                    let mut latest = latest.borrow_mut();
                    latest.take_if(|case| case.seed != seed);
                    part(latest.get_or_insert_with(|| Case::new(backend, bits, seed)))
                });
            }
        }
        contest
    };
    [(256, 100), (1024, 100), (4096, 12)].map(contest).into()
}
