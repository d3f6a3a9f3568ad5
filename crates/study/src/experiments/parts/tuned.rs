//! The contenders of a race at the best cutoffs.

use primelab_arith::Backend;

use crate::analysis::designs::{ContenderId, ONE_ROUND};
use crate::data::timing::factor_share;
use crate::harness::Pilot;
use crate::harness::searches::Contender;

/// The contender `id` with the settings that its variant names, and the cutoff that `choose` gives.
pub(crate) fn contender(
    id @ [method, variant]: ContenderId,
    backend: Backend,
    choose: impl Fn(&Pilot, u32) -> Option<u32> + 'static,
) -> Contender {
    let contender = Contender::new(method.parse().expect("a contender names a method"), backend);
    let contender = contender.variant(variant, move |request| match factor_share(variant) {
        Some(share) => request.factor_share(share),
        None if id == ONE_ROUND => request.rounds(1),
        None => request,
    });
    contender.cutoff(variant, choose)
}
