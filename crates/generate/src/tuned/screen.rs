//! The search that the tuned generators share: test the sieve's survivors to base 2 in batches,
//! and confirm the first that passes on a second kernel.

use std::sync::{Mutex, MutexGuard, PoisonError};

use num_bigint::BigUint;
use num_traits::ToPrimitive;
use primelab_arith::Target;
use primelab_primality::{is_prime_u64, passes_strong_lucas};
use rayon::ThreadPool;

use crate::Work;
use crate::search::{Options, Search};

/// A candidate that the sieve let through.
pub(super) struct Survivor {
    pub(super) n: BigUint,
    /// The work done up to and including it.
    pub(super) work: Work,
}

impl Survivor {
    /// Adds a winner's work to its search, and ends the level with it.
    pub(super) fn conclude(
        &self,
        search: &mut Search,
        bound: u32,
        witnesses: impl FnOnce() -> Vec<(BigUint, BigUint)>,
    ) {
        search.work += self.work;
        search.survivors += self.rank();
        search.end_level(&self.n, bound, witnesses);
    }

    /// How many survivors a winner's search tested. Its other exponentiation was the confirmation.
    fn rank(&self) -> u64 {
        self.work.exponentiations - 1
    }
}

/// A search's first confirmed survivor, with what the confirmation made of it.
pub(super) type Winner<T> = Option<(Survivor, T)>;

/// For each of `sources`, the first survivor that passes the strong test to base 2 and that
/// `confirm` accepts. That also gets the index of the source.
pub(super) fn first_confirmed<T: Send>(
    options: &Options,
    pool: Option<&ThreadPool>,
    sources: Vec<impl Iterator<Item = Survivor> + Send>,
    confirm: impl Fn(usize, &BigUint) -> Option<T> + Sync,
) -> Vec<Winner<T>> {
    // The confirmation counts as one exponentiation more than the survivor's rank.
    let ranked = sources.into_iter().map(|source| {
        (2..).zip(source).map(|(exponentiations, Survivor { n, work })| Survivor {
            n,
            work: Work { exponentiations, ..work },
        })
    });
    match pool {
        Some(pool) => (0..)
            .zip(ranked)
            .map(|(index, source)| across_threads(options, pool, source, |n| confirm(index, n)))
            .collect(),
        None => across_lanes(options, ranked, confirm),
    }
}

/// One thread runs several searches at once, and deals the lanes of each batch out among them.
///
/// Whatever a search tests after its winner is wasted, and a search alone wastes half a batch. With
/// as many searches as lanes, each has one candidate in a batch, and nothing is.
fn across_lanes<T>(
    options: &Options,
    sources: impl ExactSizeIterator<Item = impl Iterator<Item = Survivor>>,
    confirm: impl Fn(usize, &BigUint) -> Option<T>,
) -> Vec<Winner<T>> {
    let mut winners: Vec<Winner<T>> = (0..sources.len()).map(|_| None).collect();
    let (mut waiting, mut open) = (sources.enumerate(), Vec::new());
    let lanes = options.backend.lanes();
    let (mut numbers, mut owners) = (Vec::with_capacity(lanes), Vec::with_capacity(lanes));
    loop {
        let mut turn = 0;
        while numbers.len() < lanes {
            open.extend(waiting.by_ref().take(lanes.saturating_sub(open.len())));
            let Some(place) = usize::checked_rem(turn, open.len()) else { break };
            let (index, source) = &mut open[place];
            match source.next() {
                Some(Survivor { n, work }) => {
                    numbers.push(n);
                    owners.push((*index, work));
                    turn += 1;
                }
                None => drop(open.remove(place)),
            }
        }
        if numbers.is_empty() || options.is_cancelled() {
            return winners;
        }
        let passed = screen(options, &numbers);
        for ((n, (index, work)), passed) in numbers.drain(..).zip(owners.drain(..)).zip(passed) {
            if passed && winners[index].is_none() {
                winners[index] = confirm(index, &n).map(|made| (Survivor { n, work }, made));
            }
        }
        open.retain(|(index, _)| winners[*index].is_none());
    }
}

/// Threads take batches of one search in turn, and the earliest find wins.
fn across_threads<T: Send>(
    options: &Options,
    pool: &ThreadPool,
    source: impl Iterator<Item = Survivor> + Send,
    confirm: impl Fn(&BigUint) -> Option<T> + Sync,
) -> Winner<T> {
    let (source, best) = (Mutex::new(source), Mutex::<Winner<T>>::new(None));
    pool.broadcast(|_| {
        while lock(&best).is_none() && !options.is_cancelled() {
            let (numbers, works): (Vec<BigUint>, Vec<Work>) = lock(&source)
                .by_ref()
                .take(options.backend.lanes())
                .map(|survivor| (survivor.n, survivor.work))
                .unzip();
            if numbers.is_empty() {
                return;
            }
            let passed = screen(options, &numbers);
            let batch = numbers.into_iter().zip(works).zip(passed).filter(|entry| entry.1);
            let mut confirmed =
                batch.filter_map(|((n, work), _)| confirm(&n).map(|t| (Survivor { n, work }, t)));
            if let Some(found) = confirmed.next() {
                let mut best = lock(&best);
                if best.as_ref().is_none_or(|old| old.0.rank() > found.0.rank()) {
                    *best = Some(found);
                }
            }
        }
    });
    lock(&best).take()
}

fn screen(options: &Options, numbers: &[BigUint]) -> Vec<bool> {
    let passed = options.backend.screen(numbers);
    options.progress.tested(numbers.len());
    passed
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// For each source, the first survivor that passes the Baillie-PSW test, along with its half if it
/// must be safe.
///
/// The Lucas half of the test runs on the kernel for one number, so the lanes are never the only
/// witness.
pub(super) fn first_probable_prime(
    options: &Options,
    pool: Option<&ThreadPool>,
    sources: Vec<impl Iterator<Item = Survivor> + Send>,
) -> Vec<Option<Survivor>> {
    let winners = first_confirmed(options, pool, sources, |_, n| {
        completes_baillie_psw(options, n).then_some(())
    });
    winners.into_iter().map(|winner| winner.map(|found| found.0)).collect()
}

/// The rest of the test, for an `n` that has passed to base 2.
pub(crate) fn completes_baillie_psw(options: &Options, n: &BigUint) -> bool {
    if let Some(certain) = word_verdict(n, options.target) {
        return certain;
    }
    let passes_lucas = |n: &BigUint| passes_strong_lucas(n, options.backend);
    let completes_half = |half: BigUint| half_passes(options, &half) && passes_lucas(&half);
    (!options.is_safe() || completes_half(n >> 1)) && passes_lucas(n)
}

/// The base-2 test for the half of a candidate that must be safe. Most fail, which the kernel for
/// one number finds out sooner. That kernel will also confirm a pass, so the lanes must agree.
pub(super) fn half_passes(options: &Options, half: &BigUint) -> bool {
    let backend = options.backend;
    // Only a full batch is sure to go to an exact multiplier in the lanes.
    let in_lanes = || backend.strong_base2(&vec![half.clone(); backend.lanes()])[0];
    backend.strong_test(half, &2u32.into()) && in_lanes()
}

/// Ends each search that has a winner, and gives the primes.
pub(super) fn primes_of(
    winners: Vec<Option<Survivor>>,
    searches: &mut [Search],
    bound: u32,
) -> Vec<Option<BigUint>> {
    let prime = |(winner, search): (Option<Survivor>, &mut Search)| {
        winner.inspect(|winner| winner.conclude(search, bound, Vec::new)).map(|winner| winner.n)
    };
    winners.into_iter().zip(searches).map(prime).collect()
}

/// Whether `n` is the kind of prime that is wanted, if it fits a word.
pub(crate) fn word_verdict(n: &BigUint, target: Target) -> Option<bool> {
    n.to_u64().map(|n| is_wanted(n, target))
}

pub(super) fn is_wanted(n: u64, target: Target) -> bool {
    is_prime_u64(n) && (target == Target::Prime || is_prime_u64(n / 2))
}
