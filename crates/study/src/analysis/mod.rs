//! From timed searches to estimates.

pub(crate) mod best;
mod controls;
pub(crate) mod crossing;
pub(crate) mod designs;
mod means;
pub(crate) mod platform;
pub(crate) mod plots;
pub(crate) mod prices;
pub(crate) mod reach;
pub(crate) mod study_cutoffs;
pub(crate) mod sweep;
pub(crate) mod timings;
pub(crate) mod words;
