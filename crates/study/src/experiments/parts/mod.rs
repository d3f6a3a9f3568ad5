//! What several experiments share.

pub(super) mod crossover;
pub(super) mod every_size;
pub(super) mod factor;
pub(super) mod jvm;
#[cfg(test)]
pub(crate) mod made_up;
pub(crate) mod pricing;
pub(super) mod sampling;
pub(crate) mod tuned;
