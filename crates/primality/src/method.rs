//! The list of the tests. To add one, write its file and give it an entry at the end of the list.

use std::fmt;
use std::str::FromStr;

use num_bigint::BigUint;

use crate::recipe::{Recipe, Rounds, Routine};
use crate::special_form::SpecialForm;
use crate::{
    TestError, agrawal_biswas, aks, auto, baillie_psw, fermat, gcd, lucas_lehmer, miller,
    miller_rabin, proth, solovay_strassen, strong_lucas, trial_division,
};

/// Makes the enum, the list of its values and the way to each one's recipe from a single list.
macro_rules! methods {
    ($($(#[$about:meta])* $method:ident => $recipe:path,)*) => {
        /// A primality test. Each named one runs alone, so that its pseudoprimes show.
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Method {
            $($(#[$about])* $method,)*
        }

        const NAMED: &[Method] = &[$(Method::$method,)*];

        impl Method {
            pub(crate) const fn recipe(self) -> &'static Recipe {
                match self {
                    $(Self::$method => &$recipe,)*
                }
            }
        }
    };
}

methods! {
    /// Certain below 2^64. Above: trial division, Baillie-PSW and random bases.
    #[default]
    Auto => auto::RECIPE,
    /// Division by the primes up to √n. Certain.
    TrialDivision => trial_division::RECIPE,
    /// Looks for a base that shares a factor with n. Nearly every large composite passes.
    Gcd => gcd::RECIPE,
    /// Checks a^(n−1) ≡ 1. Carmichael numbers pass.
    Fermat => fermat::RECIPE,
    /// Checks Euler's criterion. At most half of all bases lie.
    SolovayStrassen => solovay_strassen::RECIPE,
    /// The strong test. At most a quarter of all bases lie.
    MillerRabin => miller_rabin::RECIPE,
    /// The strong test to every prime base up to 2·ln² n.
    Miller => miller::RECIPE,
    /// The strong Lucas test with Selfridge's parameters.
    StrongLucas => strong_lucas::RECIPE,
    /// The strong test to base 2, and then the strong Lucas test.
    BailliePsw => baillie_psw::RECIPE,
    /// Checks (x + 1)^n ≡ x^n + 1 modulo a random polynomial.
    AgrawalBiswas => agrawal_biswas::RECIPE,
    /// The test of Agrawal, Kayal and Saxena. Certain, in polynomial time, and very slow.
    Aks => aks::RECIPE,
    /// Proth's test. Certain, but only for k·2^n + 1 with an odd k below 2^n.
    Proth => proth::RECIPE,
    /// The test of Lucas, Lehmer and Riesel. Certain, but only for k·2^n − 1 with an odd k below
    /// 2^n, such as a Mersenne number.
    LucasLehmer => lucas_lehmer::RECIPE,
}

/// The general methods at the start of an array, and their number. A constant cannot be made by an
/// iterator.
const GENERAL: ([Method; NAMED.len()], usize) = {
    let mut general = [Method::Auto; NAMED.len()];
    let (mut count, mut index) = (0, 0);
    while index < NAMED.len() {
        if let Routine::General(_) = NAMED[index].recipe().routine {
            general[count] = NAMED[index];
            count += 1;
        }
        index += 1;
    }
    (general, count)
};

impl Method {
    /// Every method that takes a number of any form.
    pub const ALL: &[Self] = GENERAL.0.split_at(GENERAL.1).0;

    /// Every method, those for special forms included.
    #[doc(hidden)]
    pub fn named() -> impl Iterator<Item = Self> + Clone {
        NAMED.iter().copied()
    }

    /// The name that parses to this method.
    pub fn name(self) -> &'static str {
        self.recipe().name
    }

    /// The largest size that a slow method takes. A prime of that size needs seconds, not minutes.
    pub fn max_bits(self) -> Option<u32> {
        self.recipe().max_bits
    }

    /// Whether it takes `n`'s form. Only the methods that are not in [`ALL`](Self::ALL) refuse any.
    #[doc(hidden)]
    pub fn suits(self, n: &BigUint) -> bool {
        match self.recipe().routine {
            Routine::General(_) => true,
            Routine::Special(sign, _) => SpecialForm::of(n, sign).is_some(),
        }
    }

    /// The default number of random rounds, for a method that has them.
    pub(crate) fn default_rounds(self) -> Option<u32> {
        match self.recipe().rounds {
            Rounds::None => None,
            Rounds::Random(rounds) | Rounds::Bases(rounds) => Some(rounds),
        }
    }

    pub(crate) fn takes_bases(self) -> bool {
        matches!(self.recipe().rounds, Rounds::Bases(_))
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
