//! From timed searches to estimates.

pub(crate) mod best;
pub(crate) mod crossing;
pub(crate) mod expected;
mod luck;
pub(crate) mod platform;
pub(crate) mod prices;
pub(crate) mod sweep;
pub(crate) mod timings;
pub(crate) mod words;
