//! The names of the tests, and their limits.

use std::fmt;
use std::str::FromStr;

use num_bigint::BigUint;

use crate::TestError;
use crate::special_form::{Sign, SpecialForm};

/// A primality test. Each named one runs alone, so that its pseudoprimes show.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Method {
    /// Certain below 2^64. Above: trial division, Baillie-PSW and random bases.
    #[default]
    Auto,
    /// Division by the primes up to √n. Certain.
    TrialDivision,
    /// Looks for a base that shares a factor with n. Nearly every large composite passes.
    Gcd,
    /// Checks a^(n−1) ≡ 1. Carmichael numbers pass.
    Fermat,
    /// Checks Euler's criterion. At most half of all bases lie.
    SolovayStrassen,
    /// The strong test. At most a quarter of all bases lie.
    MillerRabin,
    /// The strong test to every prime base up to 2·ln² n.
    Miller,
    /// The strong Lucas test with Selfridge's parameters.
    StrongLucas,
    /// The strong test to base 2, and then the strong Lucas test.
    BailliePsw,
    /// Checks (x + 1)^n ≡ x^n + 1 modulo a random polynomial.
    AgrawalBiswas,
    /// The test of Agrawal, Kayal and Saxena. Certain, in polynomial time, and very slow.
    Aks,
    /// Proth's test. Certain, but only for k·2^n + 1 with an odd k below 2^n.
    Proth,
    /// The test of Lucas, Lehmer and Riesel. Certain, but only for k·2^n − 1 with an odd k below
    /// 2^n, such as a Mersenne number.
    LucasLehmer,
}

impl Method {
    /// Every method that takes a number of any form.
    pub const ALL: &[Self] = &[
        Self::Auto,
        Self::TrialDivision,
        Self::Gcd,
        Self::Fermat,
        Self::SolovayStrassen,
        Self::MillerRabin,
        Self::Miller,
        Self::StrongLucas,
        Self::BailliePsw,
        Self::AgrawalBiswas,
        Self::Aks,
    ];

    /// Those, and then the methods for special forms.
    #[doc(hidden)]
    pub fn named() -> impl Iterator<Item = Self> + Clone {
        Self::ALL.iter().copied().chain([Self::Proth, Self::LucasLehmer])
    }

    /// The name that parses to this method.
    pub fn name(self) -> &'static str {
        match self {
            Self::Auto => "auto",
            Self::TrialDivision => "trial-division",
            Self::Gcd => "gcd",
            Self::Fermat => "fermat",
            Self::SolovayStrassen => "solovay-strassen",
            Self::MillerRabin => "miller-rabin",
            Self::Miller => "miller",
            Self::StrongLucas => "strong-lucas",
            Self::BailliePsw => "baillie-psw",
            Self::AgrawalBiswas => "agrawal-biswas",
            Self::Aks => "aks",
            Self::Proth => "proth",
            Self::LucasLehmer => "lucas-lehmer",
        }
    }

    /// The largest size that a slow method takes. A prime of that size needs seconds, not minutes.
    pub fn max_bits(self) -> Option<u32> {
        match self {
            Self::Aks => Some(32),
            Self::TrialDivision => Some(64),
            Self::AgrawalBiswas => Some(128),
            Self::Miller => Some(1024),
            _ => None,
        }
    }

    /// Whether it takes `n`'s form. Only the methods that are not in [`ALL`](Self::ALL) refuse any.
    #[doc(hidden)]
    pub fn suits(self, n: &BigUint) -> bool {
        match self {
            Self::Proth => SpecialForm::of(n, Sign::Plus).is_some(),
            Self::LucasLehmer => SpecialForm::of(n, Sign::Minus).is_some(),
            _ => true,
        }
    }

    /// The default number of random rounds, for a method that has them.
    pub(crate) fn default_rounds(self) -> Option<u32> {
        match self {
            Self::Auto => Some(8),
            Self::AgrawalBiswas => Some(16),
            _ => self.takes_bases().then_some(64),
        }
    }

    pub(crate) fn takes_bases(self) -> bool {
        matches!(self, Self::Gcd | Self::Fermat | Self::SolovayStrassen | Self::MillerRabin)
    }
}

/// The names of the methods that pass `filter`, for a message.
pub(crate) fn names(filter: impl Fn(Method) -> bool) -> String {
    Method::named()
        .filter(|&method| filter(method))
        .map(Method::name)
        .collect::<Vec<_>>()
        .join(", ")
}

impl fmt::Display for Method {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Method {
    type Err = TestError;

    fn from_str(name: &str) -> Result<Self, TestError> {
        let found = Self::named().find(|method| method.name() == name);
        found.ok_or_else(|| TestError::UnknownMethod(name.to_owned()))
    }
}
