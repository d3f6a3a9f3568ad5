//! Prime generators: the textbook searches of Schwarz and Andersen's study, and tuned ones.
//!
//! ```
//! use primelab_generate::{Generator, Method, Seed};
//!
//! let generator = Generator::bits(256).method(Method::Incremental).build()?;
//! let found = generator.generate(&Seed::from(7), 0)?;
//! assert_eq!(found.prime.bits(), 256);
//! # Ok::<(), primelab_generate::GenerateError>(())
//! ```
#![forbid(unsafe_code)]

mod builder;
mod candidates;
mod class;
#[doc(hidden)]
pub mod counting;
mod error;
mod factor_share;
mod fips;
mod generator;
pub mod group;
mod interval;
mod level;
mod method;
mod next;
mod range;
mod recipe;
mod search;
mod seed;
mod textbook;
mod threads;
mod tuned;
mod words;

pub use builder::GeneratorBuilder;
pub use error::GenerateError;
#[doc(hidden)]
pub use factor_share::FactorShare;
pub use fips::{FipsHash, FipsTrace};
pub use generator::{Generated, Generator};
pub use level::{Level, Work};
pub use method::Method;
pub use next::{next_prime, previous_prime};
pub use primelab_arith::Cancel;
pub use range::{Primes, PrimesBuilder};
pub use recipe::MAX_BITS;
#[doc(hidden)]
pub use recipe::{Acceptance, DefaultBound, Draws};
pub use seed::Seed;
#[doc(hidden)]
pub use tuned::window::{prime_window, safe_prime_window};
pub use words::WordPrimes;
