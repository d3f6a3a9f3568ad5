//! Primality tests, one to a file. A [`Verdict`] says how sure it is, and a composite comes with
//! its [`Evidence`].
//!
//! ```
//! use primelab_primality::{Method, Tester, Verdict};
//! use rand::SeedableRng;
//!
//! let mut rng = rand::rngs::ChaCha20Rng::seed_from_u64(1);
//! let fermat = Tester::builder(Method::Fermat).bases([2u32.into()]).build()?;
//! // 341 = 11·31 fools Fermat's test to base 2, but not the default test.
//! assert!(matches!(fermat.test(&341u32.into(), &mut rng)?, Verdict::ProbablePrime(_)));
//! assert!(matches!(Tester::default().test(&341u32.into(), &mut rng)?, Verdict::Composite(_)));
//! # Ok::<(), primelab_primality::TestError>(())
//! ```
#![forbid(unsafe_code)]

mod agrawal_biswas;
mod aks;
mod auto;
mod baillie_psw;
pub mod bounds;
mod fermat;
mod gcd;
mod lucas_lehmer;
mod method;
mod miller;
mod miller_rabin;
mod perfect_power;
mod proth;
mod recipe;
mod run;
mod solovay_strassen;
mod special_form;
mod strong_lucas;
mod tester;
mod trial_division;
mod verdict;
mod word;

#[doc(hidden)]
pub use auto::each_passes;
pub use auto::verdict;
pub use baillie_psw::is_baillie_psw_probable_prime;
pub use method::Method;
pub use miller_rabin::miller_rabin_rounds_passed;
pub use perfect_power::perfect_power;
pub use primelab_arith::jacobi;
pub use run::random_base;
pub use strong_lucas::is_strong_lucas_probable_prime;
#[doc(hidden)]
pub use strong_lucas::passes_strong_lucas;
pub use tester::{TestError, Tester, TesterBuilder};
pub use trial_division::trial_division_bound;
pub use verdict::{Assurance, Evidence, Verdict};
pub use word::is_prime_u64;
