//! What the study and the benchmarks share: the expected work of a search, statistics, figures,
//! number formats and the machine's description.
//!
//! **This crate is internal to primelab, and promises nothing.** Any release may change any of it.
#![forbid(unsafe_code)]

pub mod expected;
pub mod figure;
pub mod machine;
pub mod numbers;
pub mod recursion;
pub mod stats;
