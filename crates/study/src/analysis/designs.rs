//! The ways to choose the size of q that the paper compares.

use primelab_measure::recursion::Recursion;

use super::reach;
use crate::data::timing::{BEST, factor_share};

/// What identifies a contender in the data: its method and its variant.
pub(crate) type ContenderId = [&'static str; 2];

pub(crate) const FIVE_ROUNDS: ContenderId = ["miller-rabin-trial", BEST];
pub(crate) const ONE_ROUND: ContenderId = ["miller-rabin-trial", "best-one-round"];

/// A construction that builds each prime on a single q.
#[derive(Clone, Copy)]
pub(crate) struct Design {
    /// Its name in the data of the experiment `reach`.
    pub(crate) key: &'static str,
    /// q's share of the bits, in words.
    pub(crate) label: &'static str,
    /// The contender that runs it at the best cutoffs.
    pub(crate) id: ContenderId,
}

pub(crate) const FAST: Design =
    Design { key: "fast", label: "A half or more (2007 study)", id: ["maurer", BEST] };
/// The range that Maurer suggests.
pub(crate) const SMALLER_Q: Design = Design {
    key: "third-to-half",
    label: "A third to a half (Maurer)",
    id: ["maurer", "best:q=1/3-1/2"],
};
pub(crate) const CUBE_ROOT: Design =
    Design { key: "cube-root", label: "A third to two thirds", id: ["maurer-cube-root", BEST] };
pub(crate) const THIRD: Design =
    Design { key: "third", label: "A third", id: ["maurer", "best:q=1/3"] };
pub(crate) const HALF: Design =
    Design { key: "half", label: "A half", id: ["maurer", "best:q=0.5"] };
pub(crate) const SHAWE_TAYLOR: Design =
    Design { key: "shawe-taylor", label: "Shawe-Taylor (a half)", id: ["shawe-taylor", BEST] };

/// Those that someone has proposed or uses.
pub(crate) const NAMED: [Design; 5] = [FAST, SMALLER_Q, CUBE_ROOT, THIRD, SHAWE_TAYLOR];

const fn fixed(label: &'static str, variant: &'static str) -> Design {
    Design { key: label, label, id: ["maurer", variant] }
}

/// Fixed shares, in rising order.
pub(crate) const FIXED: [Design; 7] = [
    THIRD,
    fixed("0.4", "best:q=0.4"),
    HALF,
    fixed("0.6", "best:q=0.6"),
    fixed("0.7", "best:q=0.7"),
    fixed("0.8", "best:q=0.8"),
    fixed("0.9", "best:q=0.9"),
];

impl Design {
    pub(crate) fn recursion(self) -> Recursion {
        let [method, variant] = self.id;
        let method = method.parse().expect("a design names a method");
        Recursion::of(method, factor_share(variant)).expect("a design builds on one q")
    }

    /// The estimated share of the primes that it can reach, for each size up to `last`.
    pub(crate) fn shares(self, last: u32) -> Vec<f64> {
        let recursion = self.recursion();
        reach::shares(last, recursion.base_case(), |bits| recursion.range(bits))
    }

    /// −log₂ of that share.
    pub(crate) fn bits_lost(self, bits: u32) -> f64 {
        -self.shares(bits)[bits as usize].log2()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A single size of b bits keeps ln(b/(b − 1)) of the primes, so these are sums of a few
    /// logarithms. A third has 343, 116, 40 and 15 bits; Shawe-Taylor 513, 258, 130, 66, 34 and 18.
    /// A third leaves room for two factors, so each of its shares g becomes g − g²/2.
    #[test]
    fn a_fixed_share_loses_the_logarithm_of_each_size() {
        assert!((THIRD.bits_lost(1024) - 24.48).abs() < 0.02);
        assert!((SHAWE_TAYLOR.bits_lost(1024) - 39.25).abs() < 0.02);
    }
}
