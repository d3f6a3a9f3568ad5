//! The verifier: scalar arithmetic only, and the only place where a [`Proved`] is made.
//!
//! Each step shows that its N is prime if its premises are, and its conditions force every premise
//! to be smaller than N. So by induction the number is prime once every step holds and every
//! premise that it rests on has a step or is a prime below 2^64. A cycle cannot meet the conditions.
//!
//! The work goes from cheap to dear, so that a broken certificate is refused quickly: first the
//! conditions on sizes and divisibility, then the links, and last the exponentiations.

mod elliptic;
mod n_minus_one;
mod n_plus_one;
mod small;

use std::collections::{HashMap, HashSet};
use std::fmt;

use num_bigint::BigUint;

use crate::error::{VerifyError, abridged};
use crate::format;
use crate::step::{Certificate, Rule, Step};
pub(crate) use n_minus_one::unfactored;

/// A number that the verifier has proved prime, with its certificate.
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

    /// The certificate, in Math::Prime::Util's text format.
    pub fn certificate(&self) -> String {
        format::mpu::write(&self.0)
    }

    /// The certificate in Primo's format 4, if that format has its kinds of step. It has those of a
    /// [`Prover`](crate::Prover) that was asked [`for_primo`](crate::Prover::for_primo).
    pub fn primo(&self) -> Option<String> {
        format::primo::write(&self.0)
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

/// An error is the condition that does not hold.
type Check<T = ()> = Result<T, &'static str>;

/// The conditions of a step that need exponentiations, left for later.
type Powers<'a> = Box<dyn FnOnce() -> Check + 'a>;

fn require(holds: bool, condition: &'static str) -> Check {
    if holds { Ok(()) } else { Err(condition) }
}

/// Checks a step's cheap conditions, and returns the rest.
fn begin(Step { n, rule }: &Step) -> Check<Powers<'_>> {
    require(n.bits() > 1, "N > 1")?;
    match rule {
        Rule::Small => small::check(n),
        Rule::Lucas { q, a } => n_minus_one::lucas(n, q, a),
        Rule::Pocklington { q, a } => n_minus_one::pocklington(n, q, a),
        Rule::Bls3 { q, a } => n_minus_one::bls3(n, q, a),
        Rule::Bls5 { pairs } => n_minus_one::bls5(n, pairs),
        Rule::Bls15 { q, lp, lq } => n_plus_one::bls15(n, q, lp, lq),
        Rule::Ecpp(curve) => elliptic::ecpp(n, curve.clone()),
        Rule::Ecpp3 { s, r, a, b, t } => elliptic::ecpp3(n, s, r, a, b, t),
        Rule::Ecpp4 { s, r, j, t } => elliptic::ecpp4(n, s, r, j, t),
    }
}

pub(crate) fn verify(certificate: Certificate) -> Result<Proved, VerifyError> {
    let steps = &certificate.steps;
    let unmet = |index: usize| {
        move |condition| {
            VerifyError::unmet(index, steps[index].rule.name(), &steps[index].n, condition)
        }
    };
    let mut seen = HashSet::new();
    let distinct = steps.iter().enumerate().filter(|(_, step)| seen.insert(*step));
    let mut pending = distinct
        .map(|(i, step)| Ok((i, begin(step).map_err(unmet(i))?)))
        .collect::<Result<Vec<_>, _>>()?;

    let used = check_links(&certificate)?;

    pending.sort_by_key(|(index, _)| steps[*index].n.bits());
    pending.into_iter().try_for_each(|(index, powers)| powers().map_err(unmet(index)))?;
    Ok(conclude(certificate, &used))
}

/// A step that meets all its conditions. The provers collect these as they go, so that nothing is
/// verified twice.
pub(crate) struct Checked(Step);

pub(crate) fn check(step: Step) -> Option<Checked> {
    let holds = begin(&step).and_then(|powers| powers()).is_ok();
    holds.then_some(Checked(step))
}

/// Proves `number` from steps that have been checked, if they link up.
pub(crate) fn link(number: &BigUint, steps: Vec<Checked>) -> Result<Proved, VerifyError> {
    let certificate = Certificate {
        number: number.clone(),
        steps: steps.into_iter().map(|checked| checked.0).collect(),
    };
    check_links(&certificate).map(|used| conclude(certificate, &used))
}

/// Keeps only the steps in use. The others may have unproved premises, and must not be passed on.
fn conclude(mut certificate: Certificate, used: &HashSet<usize>) -> Proved {
    let mut indices = 0..;
    certificate.steps.retain(|_| indices.next().is_some_and(|index| used.contains(&index)));
    Proved(certificate)
}

/// Every number that the claim rests on must have a step or be a prime below 2^64.
/// Returns the indices of the steps that it rests on.
fn check_links(certificate: &Certificate) -> Result<HashSet<usize>, VerifyError> {
    let mut used = HashSet::new();
    let steps: HashMap<&BigUint, usize> =
        certificate.steps.iter().enumerate().map(|(i, step)| (&step.n, i)).collect();
    let mut reached = HashSet::new();
    let mut open = vec![(&certificate.number, None)];
    while let Some((n, needed_by)) = open.pop() {
        if !reached.insert(n) {
            continue;
        }
        if let Some(&index) = steps.get(n) {
            used.insert(index);
            open.extend(
                certificate.steps[index].rule.premises().into_iter().map(|q| (q, Some(index))),
            );
        } else if !small::is_prime(n) {
            let problem = if n.bits() > 64 {
                "no step proves it"
            } else {
                "no step proves it, and it is not prime"
            };
            return Err(VerifyError::Invalid {
                step: needed_by.map_or("the claim".into(), |i| {
                    format!("step {} ({})", i + 1, certificate.steps[i].rule.name())
                }),
                condition: format!("it needs {} to be prime, but {problem}", abridged(n)),
            });
        }
    }
    Ok(used)
}
