//! The workloads that both of the benchmark's programs run: `suite`, which is criterion's, and
//! `compare`, which times the peers and keeps the records.
//!
//! A *workload* is a job, such as generating a prime, with its sizes. At one size it is a
//! *contest*, whose *contenders* each do that job in *turns*. A turn makes its inputs from its
//! sample's number, times the job, and checks the answer.
#![forbid(unsafe_code)]

pub mod batch;
pub mod contest;
mod inputs;
pub mod rows;
mod safe_search;
pub mod turn;
pub mod workloads;

use std::path::{Path, PathBuf};

#[cfg(feature = "gmp")]
pub use inputs::to_gmp;
pub use inputs::{our_backends, scalar_backends};
pub use safe_search::SafeSearch;

/// The folder of the GMP that was built for this CPU, if that is the one linked.
pub const NATIVE_GMP: Option<&str> = option_env!("LINKED_GMP");

/// Whether the program is to measure. Cargo passes this flag from `cargo bench`, and not from
/// `cargo test`.
pub fn is_measuring() -> bool {
    std::env::args().any(|argument| argument == "--bench")
}

/// A file of the checkout.
pub fn path(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(name)
}

/// Runs the README's example as a test. A published crate cannot reach that file.
#[cfg(doctest)]
#[doc = include_str!("../../README.md")]
struct Readme;
