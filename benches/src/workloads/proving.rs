//! Proving a given prime and verifying the proof, against PARI/GP where `gp` is installed.

use std::cell::LazyCell;
use std::rc::Rc;

use primelab_certificate::{Prover, verify};

use super::interpreter::Interpreter;
use crate::contest::Contest;
use crate::inputs::prime;
use crate::turn::timed;

pub(super) fn given_primes(contest: &mut Contest) {
    let bits = contest.bits;
    contest.warms = bits < 2048;
    for (name, threads) in [("primelab", 1), ("two threads", 2)] {
        if threads == 1 || bits == 2048 {
            contest.enter(name, move |sample| {
                let n = prime(bits, sample);
                let prove = || Prover::new().threads(threads).prove(&n).unwrap().certificate();
                let (certificate, turn) = timed(1, prove);
                assert_eq!(*verify(certificate).unwrap().number(), n);
                turn
            });
        }
    }
    if let Some(mut gp) = Interpreter::gp(contest) {
        contest.enter("PARI/GP", move |sample| {
            // It gives 0 for a composite, and a list of curves for a prime.
            let request = format!("type(primecert({}))", prime(bits, sample));
            timed(1, || assert_eq!(gp.ask(&request), "t_VEC")).1
        });
    }
}

/// Both sides check the same chain of curves. Only our time includes reading it.
pub(super) fn certificates(contest: &mut Contest) {
    let bits = contest.bits;
    contest.warms = false;
    let case = Rc::new(LazyCell::new(move || {
        let threads = std::thread::available_parallelism().map_or(1, usize::from);
        let proved = Prover::new().for_pari(true).threads(threads).prove(&prime(bits, 0)).unwrap();
        (proved.pari().unwrap(), proved.into_number())
    }));
    if let Some(mut gp) = Interpreter::gp(contest) {
        gp.ask(&format!("#(c = {})", case.0.trim_end()));
        contest.enter("PARI/GP", move |_| {
            timed(1, || assert_eq!(gp.ask("primecertisvalid(c)"), "1")).1
        });
    }
    contest.enter("primelab", move |_| {
        let (certificate, n) = &**case;
        let (proved, turn) = timed(1, || verify(certificate).unwrap());
        assert_eq!(proved.number(), n);
        turn
    });
}
