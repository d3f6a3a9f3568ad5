//! Montgomery arithmetic on one number at a time.

#[cfg(all(target_arch = "x86_64", not(primelab_no_vector)))]
#[allow(unsafe_code)]
mod adx;
mod columns;
mod modulus;
mod polynomial;
mod residue;
mod sum;
mod word;

pub use modulus::Modulus;
pub use residue::Residue;
pub use word::WordModulus;
