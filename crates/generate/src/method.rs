//! The list of the generators. To add one, write its file and give it an entry here.

use std::fmt;
use std::str::FromStr;

use crate::GenerateError;
use crate::recipe::{Acceptance, DefaultBound, Draws, Recipe, Routine, Setting};
use crate::{textbook, tuned};

/// Makes the enum, the list of its values and the way to each one's recipe from a single list.
macro_rules! methods {
    ($($(#[$about:meta])* $method:ident => $recipe:path,)*) => {
        /// A way to generate primes.
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Method {
            $($(#[$about])* $method,)*
        }

        impl Method {
            /// Every method.
            pub const ALL: &[Self] = &[$(Self::$method,)*];

            pub(crate) const fn recipe(self) -> &'static Recipe {
                match self {
                    $(Self::$method => &$recipe,)*
                }
            }
        }
    };
}

methods! {
    /// Tuned. Every prime of the range is equally likely.
    #[default]
    Uniform => tuned::uniform::RECIPE,
    /// Tuned. Sieves upward from a random start, so a prime after a long gap is more likely.
    Incremental => tuned::incremental::RECIPE,
    /// Tuned, with a proof. Builds n = 2Rq + 1 on a prime q of a third of the size.
    Proven => tuned::proven::RECIPE,
    /// Random odd numbers, each divided by the primes up to its square root. At most 64 bits.
    TrialDivision => textbook::trial_division::RECIPE,
    /// Random odd numbers, each given the Miller-Rabin test.
    MillerRabin => textbook::miller_rabin::RECIPE,
    /// The same after trial division, by default up to √(2^19).
    MillerRabinTrial => textbook::miller_rabin::RECIPE_WITH_TRIAL,
    /// Maurer's fast algorithm, which builds n = 2Rq + 1 on a prime q of at least half the size.
    Maurer => textbook::maurer::RECIPE,
    /// The same with a q of at least a third of the size.
    MaurerCubeRoot => textbook::maurer_cube_root::RECIPE,
    /// Maurer's full algorithm, with several factors. It is far less biased than the fast one, but
    /// it is not uniform.
    MaurerFull => textbook::maurer_full::RECIPE,
    /// The construction of FIPS 186, driven by a hash function.
    ShaweTaylor => textbook::shawe_taylor::RECIPE,
}

/// The proving methods at the start of an array, and their number. A constant cannot be made by
/// an iterator.
const PROVING: ([Method; Method::ALL.len()], usize) = {
    let mut proving = [Method::Uniform; Method::ALL.len()];
    let mut count = 0;
    let mut index = 0;
    while index < Method::ALL.len() {
        if Method::ALL[index].recipe().proves {
            proving[count] = Method::ALL[index];
            count += 1;
        }
        index += 1;
    }
    (proving, count)
};

impl Method {
    /// The methods whose construction is itself a proof.
    pub const PROVING: &[Self] = PROVING.0.split_at(PROVING.1).0;

    /// The name that parses to this method.
    pub fn name(self) -> &'static str {
        self.recipe().name
    }

    /// The test that a prime passes if it is not built on a smaller one.
    #[doc(hidden)]
    pub fn accepts_by(self) -> Acceptance {
        self.recipe().accepts_by
    }

    /// Its default trial bound.
    #[doc(hidden)]
    pub fn default_bound(self) -> DefaultBound {
        self.recipe().default_bound
    }

    /// How it comes by its candidates.
    #[doc(hidden)]
    pub fn draws(self) -> Draws {
        self.recipe().draws
    }

    /// Whether it tests by rounds of Miller-Rabin, too few of which may let a composite through.
    #[doc(hidden)]
    pub fn has_rounds(self) -> bool {
        self.takes(Setting::Rounds)
    }

    pub(crate) fn is_tuned(self) -> bool {
        matches!(self.recipe().routine, Routine::Tuned(_))
    }

    pub(crate) fn takes(self, setting: Setting) -> bool {
        self.recipe().takes.contains(&setting)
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
