//! Files of numbers, of certificates and of groups.
//!
//! Reading has two steps. `parts` cuts a file into parts and says what each one is, from one table
//! that serves every command. A reader then acts on each part: [`numbers`], [`certificates`] or
//! [`groups`]. It must give an `account` of the part, and only a comment or mere punctuation has an
//! empty one. So nothing in a file can be passed over in silence.

mod account;
pub mod certificates;
pub mod groups;
pub mod numbers;
mod parts;
pub mod private_key;

pub use account::{Item, Sink};
