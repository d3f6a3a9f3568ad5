//! The paths of the search that ordinary proofs hardly ever take.

use std::sync::Arc;

use num_bigint::BigUint;
use primelab_primality::is_baillie_psw_probable_prime as is_prime;

use super::attempt::Attempt;
use super::descent::{Choice, descend};
use super::ecpp::discriminants::ROUNDS;
use super::level::Search;
use super::link::Routes;
use super::workers::Workers;
use super::{Prover, checkpoint};

fn primes_from(bits: u32) -> impl Iterator<Item = BigUint> {
    (0u32..).map(move |k| (BigUint::from(1u32) << bits) + k).filter(is_prime)
}

/// A search that starts at one of these rounds has nothing else to build its curves from.
#[test]
fn the_last_two_rounds_give_whole_proofs() {
    let (workers, prover) = (Workers::new(1, 0, Default::default()).unwrap(), Prover::new());
    for (round, n) in [ROUNDS - 2, ROUNDS - 1].into_iter().zip(primes_from(70)) {
        let mut search = Search::new(n.bits(), Routes::Curves, &workers);
        search.first_round = round;
        let text = Attempt::new(&prover, &n, search).run(Vec::new()).unwrap().certificate();
        assert!(text.contains("Type ECPP"));
        assert_eq!(crate::verify(text).unwrap().number(), &n);
    }
}

/// Each chain is stopped at every point of its way, also where it is about to go back.
#[test]
fn a_descent_that_goes_back_resumes_to_the_same_chain() {
    let workers = Workers::new(1, 0, Default::default()).unwrap();
    let went_back = |n: &BigUint| {
        let search = Search::new(n.bits(), Routes::Curves, &workers);
        let text = |chain: &[Arc<Choice>]| checkpoint::write(n, search.routes, chain);
        let mut stops = Vec::new();
        let whole = descend(n, Vec::new(), &search, |chain| stops.push(text(chain)));
        let whole = whole.unwrap();
        for stop in stops.iter().filter(|_| stops.len() > whole.len()) {
            let chain = checkpoint::read(stop, n, search.routes, &workers).unwrap();
            assert_eq!(text(&descend(n, chain, &search, |_| ()).unwrap()), text(&whole));
        }
        stops.len() > whole.len()
    };
    assert_eq!(primes_from(400).take(100).filter(went_back).take(2).count(), 2);
}
