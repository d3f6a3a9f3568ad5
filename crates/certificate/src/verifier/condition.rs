//! How a step states its conditions.

use primelab_arith::Backend;

/// An error is the condition that does not hold.
pub(crate) type Check<T = ()> = Result<T, &'static str>;

/// The conditions of a step that need exponentiations, left for later. They take the arithmetic
/// to run on.
pub(super) type Powers<'a> = Box<dyn Fn(Backend) -> Check + Sync + 'a>;

pub(super) fn require(holds: bool, condition: &'static str) -> Check {
    if holds { Ok(()) } else { Err(condition) }
}
