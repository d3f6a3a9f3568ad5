//! Walking along a progression one sieved window at a time.

use num_bigint::BigUint;
use num_traits::{ToPrimitive, Zero};
use primelab_arith::Target;

use super::screen::Survivor;
use crate::Work;
use crate::candidates::Candidates;
use crate::search::Options;

/// How many terms a search for a prime of `bits` bits sieves at once. A prime is due every
/// 0.35·bits terms, so one search in 75 needs more.
#[doc(hidden)]
pub fn prime_window(bits: u32) -> u32 {
    3 * bits / 2
}

/// The same for a safe prime along a progression with this `step`. One is due every 0.18·bits²
/// terms.
#[doc(hidden)]
pub fn safe_prime_window(bits: u32, step: &BigUint) -> u32 {
    // Where 3 divides the step it rules out no term, and otherwise two in three.
    bits.pow(2) / if (step % 3u32).is_zero() { 6 } else { 2 }
}

/// How a progression is sieved.
#[derive(Clone, Copy)]
pub(crate) struct Sieve<'a> {
    pub(crate) options: &'a Options,
    pub(crate) bits: u32,
    pub(crate) bound: u32,
    pub(crate) target: Target,
}

impl<'a> Sieve<'a> {
    /// How many terms to sieve at once. A longer window costs little, but a second window costs all
    /// the remainders again.
    pub(crate) fn window(&self, step: &BigUint) -> u32 {
        match self.target {
            Target::SafePrime => safe_prime_window(self.bits, step),
            _ => prime_window(self.bits),
        }
    }

    /// The offsets of the survivors among `len` terms from `first`, and the number of primes that
    /// were tried. `None` if the search has been cancelled.
    pub(crate) fn offsets(
        &self,
        first: &BigUint,
        step: &BigUint,
        len: u32,
    ) -> Option<(Vec<u32>, u64)> {
        let Options { backend, cancel, .. } = self.options;
        backend.sieve_deeply(first, step, len, self.bound, self.target, cancel.as_ref())
    }

    /// The survivors among all `candidates`: from index `start` to the last, and then from the
    /// first.
    pub(super) fn around(
        self,
        candidates: &'a Candidates,
        start: BigUint,
    ) -> impl Iterator<Item = Survivor> + Send + use<'a> {
        let full = self.window(&candidates.step);
        let (mut index, mut left) = (start, &candidates.last + 1u32);
        let mut work = Work::default();
        let windows = std::iter::from_fn(move || {
            let room = (&candidates.last + 1u32 - &index).min(left.clone());
            let first = candidates.term(index.clone());
            // Words go one at a time and unsieved: their own test is quicker, and an exception is
            // not part of the progression.
            let (len, bound) = if first.bits() <= 64 { (1, 0) } else { (full, self.bound) };
            let len = room.to_u32().map_or(len, |room| room.min(len));
            if len == 0 {
                return None;
            }
            let (offsets, divisions) =
                Self { bound, ..self }.offsets(&first, &candidates.step, len)?;
            work.divisions += divisions;
            let before = work;
            work.candidates += u64::from(len);
            left -= len;
            index = (&index + len) % (&candidates.last + 1u32);
            Some(offsets.into_iter().map(move |offset| Survivor {
                n: &candidates.step * offset + &first,
                work: Work { candidates: before.candidates + u64::from(offset) + 1, ..before },
            }))
        });
        windows.flatten()
    }
}
