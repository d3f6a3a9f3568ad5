//! Montgomery arithmetic on one number at a time.

mod columns;
mod modulus;
mod polynomial;
mod residue;
mod sum;
mod word;

pub use modulus::Modulus;
pub use residue::Residue;
pub use word::WordModulus;
