//! What several experiments share.

pub(super) mod crossover;
pub(super) mod sweep;
pub(super) mod timings;
