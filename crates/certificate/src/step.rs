//! A certificate as data, whatever format it came in. Nothing here has been checked.

use num_bigint::{BigInt, BigUint};

/// A claim that `number` is prime, and the steps offered for it, in any order.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Certificate {
    pub(crate) number: BigUint,
    pub(crate) steps: Vec<Step>,
}

/// "`n` is prime, if the premises are."
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Step {
    pub(crate) n: BigUint,
    pub(crate) rule: Rule,
}

/// The block types of Math::Prime::Util's format, with its names for the values.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Rule {
    Small,
    Lucas {
        q: Vec<BigUint>,
        a: BigUint,
    },
    Pocklington {
        q: BigUint,
        a: BigUint,
    },
    Bls3 {
        q: BigUint,
        a: BigUint,
    },
    /// Pairs of a prime and its witness. The first prime is 2.
    Bls5 {
        pairs: Vec<(BigUint, BigUint)>,
    },
    Bls15 {
        q: BigUint,
        lp: BigInt,
        lq: BigInt,
    },
    Ecpp(Curve),
    Ecpp3 {
        s: BigUint,
        r: BigUint,
        a: BigInt,
        b: BigInt,
        t: BigInt,
    },
    Ecpp4 {
        s: BigUint,
        r: BigUint,
        j: BigInt,
        t: BigInt,
    },
}

/// The point (x, y) on y² = x³ + ax + b, with the claimed order m of the curve and its factor q.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Curve {
    pub(crate) a: BigInt,
    pub(crate) b: BigInt,
    pub(crate) m: BigUint,
    pub(crate) q: BigUint,
    pub(crate) x: BigInt,
    pub(crate) y: BigInt,
}

impl Rule {
    pub(crate) fn name(&self) -> &'static str {
        match self {
            Self::Small => "Small",
            Self::Lucas { .. } => "Lucas",
            Self::Pocklington { .. } => "Pocklington",
            Self::Bls3 { .. } => "BLS3",
            Self::Bls5 { .. } => "BLS5",
            Self::Bls15 { .. } => "BLS15",
            Self::Ecpp(_) => "ECPP",
            Self::Ecpp3 { .. } => "ECPP3",
            Self::Ecpp4 { .. } => "ECPP4",
        }
    }

    /// The numbers that must be prime for the step to prove anything.
    pub(crate) fn premises(&self) -> Vec<&BigUint> {
        match self {
            Self::Small => Vec::new(),
            Self::Lucas { q, .. } => q.iter().collect(),
            Self::Bls5 { pairs } => pairs.iter().map(|pair| &pair.0).collect(),
            Self::Pocklington { q, .. }
            | Self::Bls3 { q, .. }
            | Self::Bls15 { q, .. }
            | Self::Ecpp(Curve { q, .. }) => vec![q],
            Self::Ecpp3 { r, .. } | Self::Ecpp4 { r, .. } => vec![r],
        }
    }
}
