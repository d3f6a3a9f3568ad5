//! The generators as their papers state them: one candidate at a time, on scalar arithmetic.

pub(crate) mod maurer;
pub(crate) mod miller_rabin;
pub(crate) mod trial_division;
