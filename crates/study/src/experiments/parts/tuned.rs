//! The entries of a race at the best cutoffs.

use primelab_arith::Backend;

use crate::analysis::designs::{ONE_ROUND, Runner};
use crate::data::timing::factor_share;
use crate::harness::Pilot;
use crate::harness::searches::Entry;

/// The `runner` with the settings that its variant names, and the cutoff that `choose` gives.
pub(crate) fn entry(
    runner @ [method, variant]: Runner,
    backend: Backend,
    choose: impl Fn(&Pilot, u32) -> Option<u32> + 'static,
) -> Entry {
    let entry = Entry::new(method.parse().expect("a runner names a method"), backend);
    let entry = entry.variant(variant, move |request| match factor_share(variant) {
        Some(share) => request.factor_share(share),
        None if runner == ONE_ROUND => request.rounds(1),
        None => request,
    });
    entry.cutoff(variant, choose)
}
