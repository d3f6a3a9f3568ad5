//! Choosing a test and running it.

use num_bigint::BigUint;
use primelab_arith::Backend;
use rand::Rng;

use crate::method::names;
use crate::recipe::Routine;
use crate::run::Run;
use crate::special_form::{Sign, SpecialForm};
use crate::{Method, Verdict};

const MAX_ROUNDS: u32 = 10_000;

/// Why a test cannot be run.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum TestError {
    /// No [`Method`] has that name.
    #[error("there is no method '{0}'; choose one of {all}", all = names(|_| true))]
    UnknownMethod(String),
    /// The number of rounds is zero, or above 10,000.
    #[error(
        "the number of rounds must be from 1 to {MAX_ROUNDS}: zero rounds would pass every number"
    )]
    InvalidRounds,
    /// Rounds were given to a method that has none.
    #[error(
        "the method {0} has no rounds; leave them out, or use {with}",
        with = names(|m| m.default_rounds().is_some())
    )]
    TakesNoRounds(Method),
    /// Bases were given to a method that chooses its own, or has none.
    #[error(
        "the method {0} takes no bases; leave them out, or use {with}",
        with = names(Method::takes_bases)
    )]
    TakesNoBases(Method),
    /// Both rounds and bases were given.
    #[error("each base is one round; give bases or rounds, not both")]
    RoundsAndBases,
    /// The number is past [`Method::max_bits`].
    #[error(
        "{bits} bits is past the limit of {limit} bits for the method {method}; use the method auto"
    )]
    #[non_exhaustive]
    TooManyBits {
        /// The size of the number.
        bits: u64,
        /// The largest size allowed.
        limit: u32,
        /// The method whose limit it is.
        method: Method,
    },
    /// The number is not of the form that the method takes.
    #[error(
        "the method {method} takes only numbers k·2^n {sign} 1 with an odd k below 2^n, and this \
         is not one; use the method auto",
        sign = sign_of(*method)
    )]
    #[non_exhaustive]
    WrongForm {
        /// The method that was asked for.
        method: Method,
    },
}

fn sign_of(method: Method) -> char {
    if let Routine::Special(Sign::Plus, _) = method.recipe().routine { '+' } else { '−' }
}

/// A test with its settings. The default is [`Method::Auto`].
#[derive(Clone, Debug, Default)]
pub struct Tester {
    pub(crate) method: Method,
    pub(crate) rounds: Option<u32>,
    pub(crate) bases: Vec<BigUint>,
    pub(crate) backend: Backend,
}

/// The settings of a [`Tester`], not yet checked.
#[derive(Clone, Debug)]
#[must_use]
pub struct TesterBuilder(Tester);

impl TesterBuilder {
    /// How many random rounds to run. The default is 8 for `auto`, 16 for `agrawal-biswas` and 64
    /// for the other random tests.
    pub fn rounds(mut self, rounds: u32) -> Self {
        self.0.rounds = Some(rounds);
        self
    }

    /// Bases to use instead of random ones.
    ///
    /// A multiple of n says nothing about n, and is passed over. If all of them are, random bases
    /// are used after all.
    pub fn bases(mut self, bases: impl IntoIterator<Item = BigUint>) -> Self {
        self.0.bases.extend(bases);
        self
    }

    /// The arithmetic to use. The default is [`Backend::auto`].
    pub fn backend(mut self, backend: Backend) -> Self {
        self.0.backend = backend;
        self
    }

    /// Checks the settings.
    ///
    /// # Errors
    ///
    /// For zero rounds, and for rounds or bases that the method has no use for.
    pub fn build(self) -> Result<Tester, TestError> {
        let Tester { method, rounds, ref bases, .. } = self.0;
        match rounds {
            Some(rounds) if !(1..=MAX_ROUNDS).contains(&rounds) => Err(TestError::InvalidRounds),
            Some(_) if method.default_rounds().is_none() => Err(TestError::TakesNoRounds(method)),
            Some(_) if !bases.is_empty() => Err(TestError::RoundsAndBases),
            _ if !bases.is_empty() && !method.takes_bases() => Err(TestError::TakesNoBases(method)),
            _ => Ok(self.0),
        }
    }
}

impl Tester {
    /// Starts on the settings for `method`.
    pub fn builder(method: Method) -> TesterBuilder {
        TesterBuilder(Self { method, ..Self::default() })
    }

    /// Tests `n`. The error bounds hold only if whoever chose `n` cannot predict `rng`.
    ///
    /// # Errors
    ///
    /// If `n` is past the limit of a slow method, or lacks the special form that a method needs.
    pub fn test<R: Rng + ?Sized>(
        &self,
        n: &BigUint,
        mut rng: &mut R,
    ) -> Result<Verdict, TestError> {
        self.run(n, &mut Run::new(self, &mut rng))
    }

    /// Tests `n`, and hands each line of the working to `write`, as a teacher would show it.
    ///
    /// # Errors
    ///
    /// As for [`test`](Self::test).
    pub fn explain<R: Rng + ?Sized>(
        &self,
        n: &BigUint,
        mut rng: &mut R,
        mut write: impl FnMut(String),
    ) -> Result<Verdict, TestError> {
        self.run(n, &mut Run::new(self, &mut rng).explaining(&mut write))
    }

    fn run(&self, n: &BigUint, run: &mut Run) -> Result<Verdict, TestError> {
        let (method, bits) = (self.method, n.bits());
        if let Some(limit) = method.max_bits().filter(|&limit| bits > u64::from(limit)) {
            return Err(TestError::TooManyBits { bits, limit, method });
        }
        Ok(match method.recipe().routine {
            Routine::General(test) => run.decide(n, test),
            Routine::Special(sign, test) => {
                let form = SpecialForm::of(n, sign).ok_or(TestError::WrongForm { method })?;
                run.decide(n, |n, run| test(n, &form, run))
            }
        })
    }
}
