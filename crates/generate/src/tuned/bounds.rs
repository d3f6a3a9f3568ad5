//! The default trial bounds of the tuned searches.

use primelab_arith::Target;

use crate::Method;
use crate::search::Options;

pub(super) fn trial_bound(options: &Options, method: Method, bits: u32, _target: Target) -> u32 {
    let rule = if method == Method::Uniform { bits * bits / 16 } else { bits * bits / 2 };
    options.trial_bound.unwrap_or(rule.min(1 << 23))
}
