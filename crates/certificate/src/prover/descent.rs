//! The search for a chain of links down to 2^64, depth first with backtracking.

use std::sync::{Arc, OnceLock};

use num_bigint::BigUint;

use super::ecpp::discriminants::ROUNDS;
use super::level::{Level, Search};
use super::link::{Link, Route};
use crate::verifier::Checked;

/// A link of the chain.
pub(super) struct Choice {
    pub(super) link: Link,
    /// How many links its number had offered before it.
    pub(super) rank: usize,
    /// Its step, once some thread has built it. That is `None` only for a composite.
    pub(super) step: OnceLock<Option<Checked>>,
}

impl Choice {
    pub(super) fn new(link: Link, rank: usize) -> Arc<Self> {
        Arc::new(Self { link, rank, step: OnceLock::new() })
    }

    pub(super) fn built(&self) -> Option<&Checked> {
        self.step.get()?.as_ref()
    }
}

/// Extends `chain`, whose largest link comes first, until it reaches from `n` to the end.
/// `extended` sees it each time.
pub(super) fn descend(
    n: &BigUint,
    mut chain: Vec<Arc<Choice>>,
    search: &Search,
    mut extended: impl FnMut(&[Arc<Choice>]),
) -> Option<Vec<Arc<Choice>>> {
    // The links of a checkpoint come without the levels that offered them. If the search has to go
    // back to one, that level is run again as far as it had got.
    let mut levels: Vec<Option<Level>> = chain.iter().map(|_| None).collect();
    let (mut level, mut rank): (Option<Level>, usize) = (None, 0);
    // Every level is finite, so the search is too. This bounds it by something that can be waited
    // for.
    for _ in 0..4 * n.bits() {
        let open = chain.last().map_or(Some(n), |last| last.link.q.as_ref());
        let Some(open) = open.filter(|open| open.bits() > 64) else { return Some(chain) };
        let rounds = rounds_allowed(open.bits(), &chain).max(search.first_round + 1);
        let offered = if level.is_none() { rank } else { 0 };
        let mut current = level.take().unwrap_or_else(|| Level::new(open.clone()));
        match std::iter::from_fn(|| current.next_link(rounds, search)).nth(offered) {
            _ if search.workers.cancel.is_cancelled() => return None,
            Some(link) => {
                chain.push(Choice::new(link, std::mem::take(&mut rank)));
                levels.push(Some(current));
                extended(&chain);
            }
            None => (level, rank) = (levels.pop()?, chain.pop()?.rank + 1),
        }
    }
    None
}

/// The late rounds are expensive, so an unlucky number is given up for its parent's next choice.
/// The first number has no parent and gets them all. So does the half of a safe prime, whose proof
/// is wanted too. The next two have few choices above them.
fn rounds_allowed(bits: u64, above: &[Arc<Choice>]) -> usize {
    let usual = (bits + bits / 4).ilog2().saturating_sub(4).max(4) as usize;
    match above {
        [] => ROUNDS,
        [only] if matches!(only.link.route, Route::Below) && only.link.n.bits() == bits + 1 => {
            ROUNDS
        }
        _ => usual + 3usize.saturating_sub(above.len()),
    }
}
