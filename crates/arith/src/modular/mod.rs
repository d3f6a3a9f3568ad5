//! Arithmetic modulo one odd number, written once for both kernels that can do it: `scalar` and
//! `spread`.

mod kernel;
mod modulus;
mod polynomial;
mod power;
mod residue;

pub(crate) use kernel::Kernel;
pub use modulus::Modulus;
pub use residue::Residue;
