//! Montgomery arithmetic on one number at a time.

#[cfg(x86)]
#[allow(unsafe_code)]
mod adx;
mod carries;
mod columns;
mod long;
mod montgomery;
mod sum;
#[cfg(test)]
mod tests;
mod word;

use num_bigint::BigUint;

#[cfg(all(x86, feature = "secret"))]
pub use adx::assume_adx;
#[cfg_attr(not(lanes), allow(unused_imports))]
pub(crate) use carries::power_of_two;
#[cfg(feature = "secret")]
pub(crate) use long::Unreduced;
pub(crate) use montgomery::Montgomery;
pub use word::WordModulus;

/// x², with no reduction.
pub(crate) fn square(x: &BigUint) -> BigUint {
    #[cfg(x86)]
    if let Some(square) = adx::square(x) {
        return square;
    }
    long::square::<columns::Columns>(x)
}

/// The fastest routine for a secret modulus of `len` limbs.
#[cfg(feature = "secret")]
pub(crate) fn unreduced(_len: usize) -> Unreduced {
    #[cfg(x86)]
    if let Some(found) = adx::unreduced(_len) {
        return found;
    }
    long::unreduced::<columns::Columns>
}
