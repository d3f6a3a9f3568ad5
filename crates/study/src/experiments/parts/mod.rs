//! What several experiments share.

pub(super) mod crossover;
pub(super) mod factor;
pub(super) mod sampling;
pub(super) mod sweep;
pub(super) mod timings;
