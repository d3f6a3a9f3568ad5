//! The links that one number offers, cheapest and longest first.
//!
//! A group of order m gives a link when m is a smooth cofactor times a probable prime q above √n.
//! The orders n − 1 and n + 1 come free; those of elliptic curves are gathered as they are needed.

use std::collections::VecDeque;
use std::sync::Arc;

use num_bigint::BigUint;
use num_traits::Zero;
use primelab_arith::primes;
use primelab_primality::passes_strong_lucas;

use super::Prover;
use super::ecpp::orders::Orders;
use super::link::{Link, Route, Routes};
use super::n_minus_one::{is_enough, strongest_factors};
use super::workers::Workers;

/// What one bit more in q costs the rest of the proof, in exponentiations.
const COST_OF_A_BIT: u64 = 2;

/// What all the levels of one proof share.
pub(super) struct Search<'a> {
    pub(super) routes: Routes,
    pub(super) workers: &'a Workers,
    /// The round of discriminants to start from. Only tests skip any.
    pub(super) first_round: usize,
    /// The odd primes that a cofactor may have, at the largest size.
    primes: Vec<u32>,
}

impl<'a> Search<'a> {
    pub(super) fn new(bits: u64, routes: Routes, workers: &'a Workers) -> Self {
        // A larger number has no levels.
        let bound = if bits > u64::from(Prover::MAX_BITS) { 0 } else { smoothness(bits) };
        let primes = primes().skip(1).take_while(|&p| p <= bound).collect();
        Self { routes, workers, first_round: 0, primes }
    }

    /// For each offset, n + 1 minus it and plus it: the small primes in each, and what is left
    /// without them.
    fn split(&self, n: &BigUint, offsets: &[&BigUint]) -> Vec<[(Vec<u32>, BigUint); 2]> {
        let (centre, workers) = (n + 1u32, self.workers);
        let primes = &self.primes[..self.primes.partition_point(|&p| p <= smoothness(n.bits()))];
        let shares: Vec<&[u32]> = primes.chunks(1 << 13).collect();
        let found = workers
            .map(&shares, |primes| workers.backend.divisors_around(&centre, offsets, primes));
        let split = |index: usize, side: usize, m: BigUint| {
            let twos = m.trailing_zeros().unwrap_or(0);
            let (mut rest, odd) = (m >> twos, found.iter().flat_map(|share| &share[index][side]));
            for &p in odd.clone() {
                while (&rest % p).is_zero() {
                    rest /= p;
                }
            }
            ((twos > 0).then_some(2).into_iter().chain(odd.copied()).collect(), rest)
        };
        let both = |(index, &offset): (usize, &&BigUint)| {
            [split(index, 0, &centre - offset), split(index, 1, &centre + offset)]
        };
        offsets.iter().enumerate().map(both).collect()
    }
}

/// The largest prime of a cofactor. A higher bound makes links longer and more likely, and this one
/// takes about a tenth of the time.
fn smoothness(bits: u64) -> u32 {
    (bits * bits / 2).max(1 << 14) as u32
}

pub(super) struct Level {
    n: BigUint,
    /// Whether n − 1 and n + 1 have been offered.
    begun: bool,
    /// Left until it is needed, since n ± 1 may make it needless.
    orders: Option<Orders>,
    /// Candidates for q that have not been tested, and then those that passed to base 2.
    untested: VecDeque<(BigUint, Route)>,
    promising: VecDeque<(BigUint, Route)>,
}

impl Level {
    pub(super) fn new(n: BigUint) -> Self {
        Self {
            n,
            begun: false,
            orders: None,
            untested: VecDeque::new(),
            promising: VecDeque::new(),
        }
    }

    /// The next link, from among the first `rounds` rounds of discriminants.
    pub(super) fn next_link(&mut self, rounds: usize, search: &Search) -> Option<Link> {
        let workers = search.workers;
        if !std::mem::replace(&mut self.begun, true)
            && let Some(route) = self.offer_neighbours(search)
        {
            return Some(Link { n: self.n.clone(), q: None, route });
        }
        while !workers.cancel.is_cancelled() {
            while let Some((q, route)) = self.promising.pop_front() {
                // Beside a special number there may be a pseudoprime, such as 2^p − 1. Nobody can
                // choose a curve's order, and a composite there would only find no link of its own.
                if matches!(route, Route::Curve(..)) && q.bits() > 128
                    || passes_strong_lucas(&q, workers.backend)
                {
                    return Some(Link { n: self.n.clone(), q: Some(q), route });
                }
            }
            if self.untested.is_empty() {
                self.offer_curves(rounds, search)?;
            }
            let (numbers, routes): (Vec<_>, Vec<_>) =
                self.untested.drain(..workers.width().min(self.untested.len())).unzip();
            let passed = workers.map_batches(&numbers, |batch| workers.backend.screen(batch));
            self.promising.extend(
                numbers
                    .into_iter()
                    .zip(routes)
                    .zip(passed)
                    .filter(|entry| entry.1)
                    .map(|entry| entry.0),
            );
        }
        None
    }

    /// Queues n − 1 and then n + 1. If the smooth part of n − 1 is a proof by itself, returns that
    /// route.
    fn offer_neighbours(&mut self, search: &Search) -> Option<Route> {
        if search.routes == Routes::Curves {
            return None;
        }
        let mut sides = search.split(&self.n, &[&2u32.into(), &BigUint::ZERO]).into_iter();
        let ([(primes, below), _], [(_, above), _]) = (sides.next()?, sides.next()?);
        let (primes, f) =
            strongest_factors(&self.n, primes.into_iter().map(BigUint::from).collect());
        let smooth_enough = is_enough(&f, &self.n);
        self.untested.extend(
            [(below, Route::Below), (above, Route::Above)]
                .into_iter()
                .filter(|(q, _)| q * q > self.n),
        );
        (smooth_enough && search.routes == Routes::All).then_some(Route::Smooth(primes))
    }

    /// Queues the orders of further discriminants. `None` once there are no more.
    fn offer_curves(&mut self, rounds: usize, search: &Search) -> Option<()> {
        let (n, bits) = (&self.n, self.n.bits());
        if self.orders.is_none() {
            self.orders = Orders::new(n, search.first_round, search.workers.backend);
        }
        // About one order in bits/36 gives a prime. Gathering more lets the longest link go first.
        let found = self.orders.as_mut()?.gather((bits / 28).max(6), rounds, search.workers)?;
        let split = search.split(n, &found.iter().map(|twins| &twins.trace).collect::<Vec<_>>());
        let mut offers = Vec::new();
        for (twins, [(_, fewer), (_, more)]) in found.into_iter().map(Arc::new).zip(split) {
            let orders = [(fewer, n + 1u32 - &twins.trace), (more, n + 1u32 + &twins.trace)];
            for (q, points) in orders.into_iter().filter(|(q, _)| suits_a_curve(n, q)) {
                let cost = COST_OF_A_BIT * q.bits() + twins.cost(bits);
                offers.push((cost, q, Route::Curve(points, Arc::clone(&twins))));
            }
        }
        offers.sort_by_key(|offer| offer.0);
        self.untested.extend(offers.into_iter().map(|(_, q, route)| (q, route)));
        Some(())
    }
}

/// q must exceed (n^¼ + 1)², and a link that gains almost nothing is not worth its curve.
pub(super) fn suits_a_curve(n: &BigUint, q: &BigUint) -> bool {
    (n.bits() / 2 + 3..=n.bits().saturating_sub(4)).contains(&q.bits())
}
