//! Whether a construction can produce a given prime, from the factors of p − 1.

use std::ops::RangeInclusive;

use primelab_measure::recursion::BASE_CASE;

use crate::analysis::designs::{Design, FAST, NAMED, SHAWE_TAYLOR};
use crate::experiments::parts::factor::prime_factors;

/// Which primes a construction takes for its q.
pub(super) struct Rule {
    pub(super) key: &'static str,
    pub(super) label: &'static str,
    pub(super) base_case: u32,
    /// The sizes that q can have, for a prime of a size.
    pub(super) sizes_of_q: Box<dyn Fn(u32) -> RangeInclusive<u32>>,
    /// Whether R must lie from I + 1 to 2I, which leaves out the last few candidates of a size.
    limits_r: bool,
}

impl Rule {
    pub(super) fn of(design: Design) -> Self {
        let recursion = design.recursion();
        Self {
            key: design.key,
            label: design.label,
            base_case: recursion.base_case(),
            sizes_of_q: Box::new(move |bits| recursion.range(bits)),
            limits_r: design.key != SHAWE_TAYLOR.key,
        }
    }

    /// The fast algorithm if it kept no bits free for R, but one for the factor 2.
    fn without_margin() -> Self {
        Self {
            key: "no-margin",
            label: "A half or more, with no margin",
            base_case: BASE_CASE,
            sizes_of_q: Box::new(|bits| bits / 2 + 1..=bits - 1),
            limits_r: false,
        }
    }

    /// The fast algorithm comes first, and then the same with no margin.
    pub(super) fn all() -> Vec<Self> {
        let mut all = Vec::from(NAMED.map(Self::of));
        all.insert(1, Self::without_margin());
        all
    }

    pub(super) fn sampled_kind(&self) -> String {
        if self.key == FAST.key { "sampled".into() } else { format!("sampled-{}", self.key) }
    }

    /// How many of these primes of `bits` bits it reaches. Each comes with the factors of p − 1.
    pub(super) fn count(&self, bits: u32, primes: &[(u64, Vec<u64>)]) -> u64 {
        let sizes: Vec<_> = (self.base_case..=bits).map(&self.sizes_of_q).collect();
        primes.iter().filter(|(p, factors)| self.reaches(*p, factors, &sizes)).count() as u64
    }

    /// `sizes` has those of q for each size from the base case up.
    fn reaches(&self, p: u64, factors: &[u64], sizes: &[RangeInclusive<u32>]) -> bool {
        let bits = p.ilog2() + 1;
        let Some(above_base) = bits.checked_sub(self.base_case) else { return true };
        factors.iter().any(|&q| {
            sizes[above_base as usize].contains(&(q.ilog2() + 1))
                && (!self.limits_r || multipliers(bits, q).contains(&(p / 2 / q)))
                && self.reaches(q, &prime_factors(q - 1), sizes)
        })
    }
}

/// R runs from I + 1 to 2I.
pub(super) fn multipliers(bits: u32, q: u64) -> RangeInclusive<u64> {
    let i = (1 << (bits - 2)) / q;
    i + 1..=2 * i
}
