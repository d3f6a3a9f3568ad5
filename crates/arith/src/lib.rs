//! The arithmetic under primelab: backends, their kernels, small primes and sieves.
//!
//! Most programs want the `primelab` crate instead. Nothing that is documented here runs in
//! constant time.
//!
//! ```
//! use num_bigint::BigUint;
//! use primelab_arith::Backend;
//!
//! // 2047 = 23·89 is the least composite that passes the strong test to base 2.
//! let candidates = [2047u32, 2049, 2053].map(BigUint::from);
//! assert_eq!(Backend::auto().strong_base2(&candidates), [true, false, true]);
//! ```
#![deny(unsafe_code)]

/// Repeats a block for each `$i` below a constant of at most 32, as straight-line code.
///
/// The optimiser will not unroll the outer loop of a multiplication by itself, and only with
/// constant indices does it keep the limbs in registers.
#[cfg(not(unoptimised))]
macro_rules! unrolled {
    ($i:ident < $end:expr => $body:block) => {
        unrolled!(@each $i, $end, $body,
            0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20 21 22 23 24 25 26 27 28 29 30 31)
    };
    (@each $i:ident, $end:expr, $body:block, $($k:literal)*) => {{
        const { assert!($end <= 32) };
        $(if const { usize::saturating_sub($end, $k) > 0 } { let $i: usize = $k; $body })*
    }};
}

/// Without the optimiser each repetition has its own stack slots, over a megabyte in all. A `for`
/// loop would make three calls in each round there.
#[cfg(unoptimised)]
macro_rules! unrolled {
    ($i:ident < $end:expr => $body:block) => {{
        let (mut next, end): (usize, usize) = (0, $end);
        while next < end {
            let $i = next;
            next += 1;
            $body
        }
    }};
}

/// Runs `$body` for consecutive strips of up to `$height` rows that cover `$total`, with `$i` the
/// first row of the strip and the constant `$k` its height. No strip is higher than ten.
macro_rules! in_strips {
    ($total:expr, $height:expr, |$i:ident, $k:ident| $body:expr) => {
        in_strips!(@each $total, $height, $i, $k, $body, 1 2 3 4 5 6 7 8 9 10)
    };
    (@each $total:expr, $height:expr, $i:ident, $k:ident, $body:expr, $($rows:literal)*) => {{
        let (total, mut $i): (usize, usize) = ($total, 0);
        while $i + $height <= total {
            // A constant item cannot name a generic height, so each is spelled out.
            $(if const { $height == $rows } { const $k: usize = $rows; $body; })*
            $i += $height;
        }
        match total - $i {
            $($rows if const { $height > $rows } => { const $k: usize = $rows; $body; })*
            _ => {}
        }
    }};
}

mod backend;
#[cfg_attr(not(lanes), allow(dead_code))]
mod calibration;
mod cancel;
#[cfg(feature = "secret")]
#[doc(hidden)]
pub mod constant_time;
mod euclid;
mod jacobi;
mod limbs;
mod modular;
mod progression;
mod random;
mod remainders;
mod scalar;
mod small_primes;
#[cfg_attr(not(x86), allow(dead_code, unused_imports))]
mod spread;
#[doc(hidden)]
pub mod threads;
#[cfg_attr(not(lanes), allow(dead_code, unused_imports))]
mod vector;

pub use backend::{Backend, BackendError, Trial};
pub use cancel::Cancel;
pub use euclid::{first_remainder_within, inverse_mod};
pub use jacobi::{jacobi, jacobi_u64};
pub use modular::{Modulus, Residue};
pub use random::random_up_to;
pub use remainders::{MAX_TRIAL_BOUND, Target};
pub use scalar::WordModulus;
pub use small_primes::{count_primes, primes};
