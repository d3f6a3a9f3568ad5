//! Primality tests, one to a file.
#![forbid(unsafe_code)]

pub mod bounds;
mod miller_rabin;
mod strong_lucas;
mod trial_division;
mod word;

pub use miller_rabin::{miller_rabin_rounds_passed, random_base};
pub use strong_lucas::is_strong_lucas_probable_prime;
pub use trial_division::trial_division_bound;
pub use word::is_prime_u64;
