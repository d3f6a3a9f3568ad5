//! Files of numbers, of certificates and of groups.
//!
//! Reading has two steps. `parts` cuts a file into parts and says what each one is, from one table
//! that serves every command. A reader then acts on each part: [`numbers`], [`certificates`] or
//! [`groups`]. Both steps use `lexer` to find the comments, strings and numbers of plain text.

pub mod certificates;
mod continuation;
mod findings;
pub mod groups;
mod lexer;
pub mod numbers;
mod parts;
pub mod private_key;

pub use findings::{Item, Sink};
