//! What the rest of the crate needs to know about a test. Each test's file states its own
//! [`Recipe`], and `method.rs` lists them. No field has a default, so none can be forgotten.

use num_bigint::BigUint;

use crate::run::{Outcome, Run};
use crate::special_form::{Sign, SpecialForm};

pub(crate) struct Recipe {
    /// Its name on the command line, and in the study's data.
    pub(crate) name: &'static str,
    pub(crate) routine: Routine,
    pub(crate) rounds: Rounds,
    /// For a slow test, the largest size at which a prime takes only seconds.
    pub(crate) max_bits: Option<u32>,
}

/// The test itself.
pub(crate) enum Routine {
    /// For a number of any form.
    General(fn(&BigUint, &mut Run) -> Outcome),
    /// Only for k·2^n ± 1, with this sign.
    Special(Sign, fn(&BigUint, &SpecialForm, &mut Run) -> Outcome),
}

/// Whether a test has random rounds, and how many by default.
pub(crate) enum Rounds {
    None,
    /// The test makes its own random choices.
    Random(u32),
    /// Each round has one base, and the caller may give the bases instead.
    Bases(u32),
}
