//! Text as people bring it: encodings, the spellings of a number, and the files that hold numbers.
//! What is ambiguous is refused or remarked on, and never guessed in silence.
//!
//! **This crate is internal to primelab, and promises nothing.** Any release may change any of it.
//! The supported way in is `primelab::parse_number`.
#![forbid(unsafe_code)]

pub mod decode;
#[cfg(feature = "files")]
pub mod files;
pub mod number;
mod snippet;
#[cfg(feature = "files")]
pub mod token;

pub use snippet::{escape, is_certificate_header, quote, trim};
