//! A generator with its settings, as a race is asked for it: `maurer:cutoff=4096:pretest`.

use std::fmt;
use std::str::FromStr;

use primelab_arith::Backend;
use primelab_generate::{Cutoff, Method};

use crate::error::{Result, StudyError};
use crate::experiments::parts::pricing;
use crate::harness::searches::Entry;

/// A method's name, and then any of `:cutoff=study|best|N`, `:rounds=T` and `:pretest`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Racer {
    pub(crate) method: Method,
    /// The settings as they were typed.
    settings: Vec<String>,
    cutoff: Choice,
    rounds: Option<u32>,
    pretest: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Choice {
    /// The study's for its methods, and the best for our tuned ones.
    Own,
    ByRule,
    At(u32),
}

impl Racer {
    /// What sets its rows apart from those of the same method.
    pub(crate) fn variant(&self) -> String {
        if self.settings.is_empty() { "plain".into() } else { self.settings.join(":") }
    }

    /// Whether its cutoff comes from prices that must be measured first.
    pub(crate) fn needs_prices(&self) -> bool {
        self.cutoff == Choice::ByRule
    }

    pub(crate) fn entry(&self, backend: Backend) -> Entry {
        let Self { rounds, pretest, .. } = *self;
        let variant = self.variant();
        let entry = Entry::new(self.method, backend).variant(&variant, move |request| {
            rounds
                .into_iter()
                .fold(request.pretest(pretest), |request, count| request.rounds(count))
        });
        match self.cutoff {
            Choice::Own => entry,
            Choice::ByRule => entry.cutoff(&variant, pricing::by_rule(backend)),
            Choice::At(cutoff) => entry.cutoff(&variant, move |_, _| Some(cutoff)),
        }
    }

    fn set(&mut self, setting: &str) -> std::result::Result<(), String> {
        let name = |setting: &str| setting.split('=').next().map(str::to_owned);
        if self.settings.iter().any(|earlier| name(earlier) == name(setting)) {
            return Err(format!("'{setting}' repeats a setting; give each once"));
        }
        match setting.split_once('=') {
            Some(("cutoff", value)) => self.cutoff = self.choice(value)?,
            Some(("rounds", value)) => {
                let problem = |_| format!("the rounds must be a whole number, and not '{value}'");
                self.rounds = Some(value.parse().map_err(problem)?);
            }
            None if setting == "pretest" => self.pretest = true,
            _ => {
                let known = "cutoff=study, cutoff=best, cutoff=N, rounds=T or pretest";
                return Err(format!("'{setting}' is no setting; use {known}"));
            }
        }
        self.settings.push(setting.into());
        Ok(())
    }

    fn choice(&self, value: &str) -> std::result::Result<Choice, String> {
        match (self.method.cutoff(), value) {
            (Cutoff::None, _) => {
                Err(format!("{} has no cutoff to choose; leave that out", self.method))
            }
            (Cutoff::Tuned, "study") => {
                Err(format!("the study has no cutoff for {}; use best, or a number", self.method))
            }
            (Cutoff::Tuned, "best") | (_, "study") => Ok(Choice::Own),
            (_, "best") => Ok(Choice::ByRule),
            _ => value.parse().map(Choice::At).map_err(|_| {
                format!(
                    "the cutoff must be study, best or a number such as 4096, and not '{value}'"
                )
            }),
        }
    }
}

impl From<Method> for Racer {
    fn from(method: Method) -> Self {
        Self { method, settings: Vec::new(), cutoff: Choice::Own, rounds: None, pretest: false }
    }
}

impl FromStr for Racer {
    type Err = StudyError;

    fn from_str(text: &str) -> Result<Self> {
        let mut parts = text.split(':');
        let mut racer = Self::from(parts.next().unwrap_or_default().parse::<Method>()?);
        parts.try_for_each(|setting| racer.set(setting)).map_err(StudyError::Settings)?;
        Ok(racer)
    }
}

/// As it was typed.
impl fmt::Display for Racer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.method.name())?;
        self.settings.iter().try_for_each(|setting| write!(f, ":{setting}"))
    }
}
