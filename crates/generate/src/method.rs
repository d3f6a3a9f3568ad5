//! The names of the generators.

use std::fmt;
use std::str::FromStr;

use crate::GenerateError;

/// A way to generate primes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Method {
    /// Tuned. Every prime of the range is equally likely.
    #[default]
    Uniform,
    /// Tuned. Sieves upward from a random start, so a prime after a long gap is more likely.
    Incremental,
    /// Random odd numbers, each divided by the primes up to its square root. At most 64 bits.
    TrialDivision,
    /// Random odd numbers, each given the Miller-Rabin test.
    MillerRabin,
    /// The same after trial division, by default up to √(2^19).
    MillerRabinTrial,
    /// Maurer's fast algorithm, which builds n = 2Rq + 1 on a prime q of at least half the size.
    Maurer,
}

impl Method {
    /// Every method.
    pub const ALL: &[Self] = &[
        Self::Uniform,
        Self::Incremental,
        Self::TrialDivision,
        Self::MillerRabin,
        Self::MillerRabinTrial,
        Self::Maurer,
    ];

    /// The name that parses to this method.
    pub fn name(self) -> &'static str {
        match self {
            Self::Uniform => "uniform",
            Self::Incremental => "incremental",
            Self::TrialDivision => "trial-division",
            Self::MillerRabin => "miller-rabin",
            Self::MillerRabinTrial => "miller-rabin-trial",
            Self::Maurer => "maurer",
        }
    }
}

/// The names of some methods, for a message.
pub(crate) fn names(methods: &[Method]) -> String {
    methods.iter().map(|method| method.name()).collect::<Vec<_>>().join(", ")
}

impl fmt::Display for Method {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Method {
    type Err = GenerateError;

    fn from_str(name: &str) -> Result<Self, GenerateError> {
        let found = Self::ALL.iter().copied().find(|method| method.name() == name);
        found.ok_or_else(|| GenerateError::UnknownMethod(name.to_owned()))
    }
}
