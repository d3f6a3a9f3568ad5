//! The verifier: the only place where a [`Proved`] is made.
//!
//! Each step shows that its N is prime if its premises are. So by induction the number is prime
//! once every step holds, every premise that it rests on has a step or is a prime below 2^64, and
//! no number rests on itself.
//!
//! The work goes from cheap to expensive, so that a broken certificate is refused quickly: first
//! the conditions on sizes and divisibility, then the links, and last the exponentiations.
//!
//! The conditions take their arithmetic as a parameter. [`verify`] always gives them the scalar
//! kernel. Tuned searches and the prover [`check`] their own steps on their backend.

mod condition;
mod elliptic;
mod links;
mod n_minus_one;
mod n_plus_one;
mod small;

use std::collections::HashSet;
use std::fmt;
use std::sync::OnceLock;

use num_bigint::BigUint;
use primelab_arith::Backend;

use crate::error::VerifyError;
use crate::format;
use crate::step::{Certificate, Rule, Step};
use condition::{Check, Powers, require};
pub(crate) use n_minus_one::unfactored;

/// A number that the verifier has proved prime, with its certificate.
///
/// It prints as its certificate, and parses from one. With the feature `serde` it is stored as that
/// text. Reading it back verifies it again.
///
/// ```compile_fail
/// let forged = primelab_certificate::Proved(todo!());
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct Proved(Certificate);

impl Proved {
    /// The prime.
    pub fn number(&self) -> &BigUint {
        &self.0.number
    }

    /// The prime, without its proof.
    pub fn into_number(self) -> BigUint {
        self.0.number
    }

    /// Whether this proves `n` prime too: it is the number, or one that the proof rests on.
    pub fn covers(&self, n: &BigUint) -> bool {
        self.covered().any(|prime| prime == n)
    }

    /// All that it covers, for an index of many proofs. It promises nothing.
    #[doc(hidden)]
    pub fn covered(&self) -> impl Iterator<Item = &BigUint> {
        [self.number()].into_iter().chain(self.0.steps.iter().flat_map(|step| step.rule.premises()))
    }

    /// The certificate, in Math::Prime::Util's text format.
    ///
    /// A proof that was read from PARI/GP or Primo may have a curve whose Q is its whole order, or
    /// is larger than its N. That is sound, and we read it back, but Math::Prime::Util refuses it.
    pub fn certificate(&self) -> String {
        format::mpu::write(&self.0)
    }

    /// The certificate in Primo's format 4, if each step keeps to that format's rules. They do from
    /// a [`Prover`](crate::Prover) that was asked [`for_primo`](crate::Prover::for_primo).
    pub fn primo(&self) -> Option<String> {
        format::primo::write(&self.0)
    }

    /// The certificate as PARI/GP's `primecert` gives it, if each step is an elliptic curve. They
    /// are from a [`Prover`](crate::Prover) that was asked [`for_pari`](crate::Prover::for_pari).
    pub fn pari(&self) -> Option<String> {
        format::pari::write(&self.0)
    }

    /// The steps, for use in a larger proof. There a prime below 2^64 needs none.
    pub(crate) fn steps(&self) -> impl Iterator<Item = Checked> {
        self.0.steps.iter().filter(|step| step.rule != Rule::Small).cloned().map(Checked)
    }
}

impl fmt::Debug for Proved {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Proved({})", self.number())
    }
}

/// Checks a step's cheap conditions, and returns the rest.
fn begin(step @ Step { n, rule }: &Step) -> Check<Powers<'_>> {
    require(n.bits() > 1, "N > 1")?;
    match rule {
        Rule::Small => small::check(n),
        Rule::Lucas { q, a } => n_minus_one::lucas(n, q, a),
        Rule::Pocklington { q, a } => n_minus_one::pocklington(n, q, a),
        Rule::Bls3 { q, a } => n_minus_one::bls3(n, q, a),
        Rule::Bls5 { pairs } => n_minus_one::bls5(n, pairs),
        Rule::Bls15 { q, lp, lq } => n_plus_one::bls15(n, q, lp, lq),
        Rule::Ecpp(_) | Rule::Ecpp3 { .. } | Rule::Ecpp4 { .. } => elliptic::ecpp(step),
    }
}

/// What is left to check once the cheap conditions and the links hold.
struct Remainder<'a> {
    /// The expensive conditions of each distinct step, with its index.
    powers: Vec<(usize, Powers<'a>)>,
    /// Whether the claim rests on each step.
    used: Vec<bool>,
}

fn unmet(steps: &[Step], index: usize, condition: &str) -> VerifyError {
    VerifyError::unmet(index, steps[index].rule.name(), &steps[index].n, condition)
}

fn check_cheaply(certificate: &Certificate) -> Result<Remainder<'_>, VerifyError> {
    let (steps, mut seen) = (&certificate.steps, HashSet::new());
    let distinct = steps.iter().enumerate().filter(|(_, step)| seen.insert(*step));
    let begun = distinct.map(|(i, step)| Ok((i, begin(step).map_err(|why| unmet(steps, i, why))?)));
    Ok(Remainder { powers: begun.collect::<Result<_, _>>()?, used: links::check(certificate)? })
}

/// Refuses a certificate that is not worth a search for its witnesses.
pub(crate) fn precheck(certificate: &Certificate) -> Result<(), VerifyError> {
    check_cheaply(certificate).map(drop)
}

/// `schedule` gets the sizes of the steps, from the smallest up, and a function that checks one. It
/// decides on which thread each runs, and nothing more: a step that it leaves out is checked here.
/// It may also give up, with an error.
pub(crate) fn verify(
    certificate: Certificate,
    schedule: impl FnOnce(&[u64], &(dyn Fn(usize) -> bool + Sync)) -> Result<(), VerifyError>,
) -> Result<Proved, VerifyError> {
    let steps = &certificate.steps;
    let Remainder { mut powers, used } = check_cheaply(&certificate)?;
    powers.sort_by_key(|(index, _)| steps[*index].n.bits());
    let outcomes: Vec<OnceLock<Check>> = powers.iter().map(|_| OnceLock::new()).collect();
    let outcome =
        |place: usize| *outcomes[place].get_or_init(|| powers[place].1(Backend::portable()));
    let sizes: Vec<u64> = powers.iter().map(|(index, _)| steps[*index].n.bits()).collect();
    schedule(&sizes, &|place| outcome(place).is_ok())?;
    for (place, (index, _)) in powers.iter().enumerate() {
        outcome(place).map_err(|why| unmet(steps, *index, why))?;
    }
    drop(powers);
    Ok(conclude(certificate, &used))
}

/// A step that meets all its conditions. The provers collect these as they go, so that nothing is
/// verified twice.
#[derive(Clone)]
pub(crate) struct Checked(Step);

impl Checked {
    pub(crate) fn step(&self) -> &Step {
        &self.0
    }
}

pub(crate) fn check(step: Step, backend: Backend) -> Option<Checked> {
    let holds = begin(&step).and_then(|powers| powers(backend)).is_ok();
    holds.then_some(Checked(step))
}

/// Proves `number` from steps that have been checked, if they link up.
pub(crate) fn link(number: &BigUint, steps: Vec<Checked>) -> Result<Proved, VerifyError> {
    let certificate = Certificate {
        number: number.clone(),
        steps: steps.into_iter().map(|checked| checked.0).collect(),
    };
    links::check(&certificate).map(|used| conclude(certificate, &used))
}

/// Keeps only the steps in use. The others may have unproved premises, and must not be passed on.
fn conclude(mut certificate: Certificate, used: &[bool]) -> Proved {
    let mut used = used.iter();
    certificate.steps.retain(|_| used.next() == Some(&true));
    Proved(certificate)
}
