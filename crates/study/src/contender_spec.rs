//! A contender as the user of `study race` writes it: `maurer:cutoff=4096:pretest`.

use std::fmt;
use std::str::FromStr;

use primelab_arith::Backend;
use primelab_generate::{DefaultBound, FactorShare, Method};

use crate::data::timing::factor_share;
use crate::error::{Result, StudyError};
use crate::experiments::parts::pricing;
use crate::harness::searches::Contender;

/// A method's name, and then any of `:cutoff=study|best|N`, `:rounds=T`, `:pretest`, `:q=SHARE`
/// and `:base-case=BITS`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ContenderSpec {
    pub(crate) method: Method,
    /// The settings as they were typed.
    settings: Vec<String>,
    cutoff: Choice,
    rounds: Option<u32>,
    pretest: bool,
    base_case: Option<u32>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Choice {
    /// The study's for its methods, and the best for our tuned ones.
    Own,
    ByRule,
    At(u32),
}

impl ContenderSpec {
    /// What sets its rows apart from those of the same method.
    pub(crate) fn variant(&self) -> String {
        if self.settings.is_empty() { "plain".into() } else { self.settings.join(":") }
    }

    /// Whether its cutoff comes from prices that must be measured first.
    pub(crate) fn needs_prices(&self) -> bool {
        self.cutoff == Choice::ByRule
    }

    pub(crate) fn contender(&self, backend: Backend) -> Contender {
        let Self { rounds, pretest, base_case, .. } = *self;
        let variant = self.variant();
        // The analysis reads the share from the variant too, so the two cannot differ.
        let share = factor_share(&variant);
        let contender =
            Contender::new(self.method, backend).variant(&variant, move |mut request| {
                if let Some(rounds) = rounds {
                    request = request.rounds(rounds);
                }
                if let Some(share) = share {
                    request = request.factor_share(share);
                }
                if let Some(bits) = base_case {
                    request = request.base_case(bits);
                }
                request.pretest(pretest)
            });
        match self.cutoff {
            Choice::Own => contender,
            Choice::ByRule => contender.cutoff(&variant, pricing::by_rule(backend)),
            Choice::At(cutoff) => contender.cutoff(&variant, move |_, _| Some(cutoff)),
        }
    }

    fn set(&mut self, setting: &str) -> std::result::Result<(), String> {
        let name = |setting: &str| setting.split('=').next().map(str::to_owned);
        if self.settings.iter().any(|earlier| name(earlier) == name(setting)) {
            return Err(format!("'{setting}' repeats a setting; give each once"));
        }
        match setting.split_once('=') {
            Some(("cutoff", value)) => self.cutoff = self.choice(value)?,
            Some(("rounds", value)) => self.rounds = Some(whole_number("the rounds", value)?),
            Some(("base-case", value)) => {
                self.base_case = Some(whole_number("the base case", value)?);
            }
            Some(("q", value)) => {
                value.parse::<FactorShare>().map_err(|error| error.to_string())?;
            }
            None if setting == "pretest" => self.pretest = true,
            _ => {
                let known = "cutoff=study, cutoff=best, cutoff=N, rounds=T, pretest, q=SHARE or \
                             base-case=BITS";
                return Err(format!("'{setting}' is no setting; use {known}"));
            }
        }
        self.settings.push(setting.into());
        Ok(())
    }

    fn choice(&self, value: &str) -> std::result::Result<Choice, String> {
        match (self.method.default_bound(), value) {
            (DefaultBound::None, _) => {
                Err(format!("{} has no cutoff to choose; leave that out", self.method))
            }
            (DefaultBound::Tuned, "study") => {
                Err(format!("the study has no cutoff for {}; use best, or a number", self.method))
            }
            (DefaultBound::Tuned, "best") | (_, "study") => Ok(Choice::Own),
            (_, "best") => Ok(Choice::ByRule),
            _ => value.parse().map(Choice::At).map_err(|_| {
                format!(
                    "the cutoff must be study, best or a number such as 4096, and not '{value}'"
                )
            }),
        }
    }
}

fn whole_number(what: &str, value: &str) -> std::result::Result<u32, String> {
    value.parse().map_err(|_| format!("{what} must be a whole number, and not '{value}'"))
}

impl From<Method> for ContenderSpec {
    fn from(method: Method) -> Self {
        Self {
            method,
            settings: Vec::new(),
            cutoff: Choice::Own,
            rounds: None,
            pretest: false,
            base_case: None,
        }
    }
}

impl FromStr for ContenderSpec {
    type Err = StudyError;

    fn from_str(text: &str) -> Result<Self> {
        let mut parts = text.split(':');
        let mut spec = Self::from(parts.next().unwrap_or_default().parse::<Method>()?);
        parts.try_for_each(|setting| spec.set(setting)).map_err(StudyError::Settings)?;
        Ok(spec)
    }
}

/// As it was typed.
impl fmt::Display for ContenderSpec {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.method.name())?;
        self.settings.iter().try_for_each(|setting| write!(f, ":{setting}"))
    }
}
