//! Whether the steps join up into a proof.
//!
//! A step may rest on a number larger than its own, so nothing about one step rules out a cycle.
//! The walk here does: it finishes a number only after all that the number rests on. The order in
//! which they finish is the order of an induction.

use std::collections::BTreeMap;

use num_bigint::BigUint;

use super::small;
use crate::error::{VerifyError, abridged};
use crate::step::Certificate;

enum Visit<'a> {
    /// A number that is needed, and the index of the step that needs it.
    Enter(&'a BigUint, Option<usize>),
    /// All that the step with this index rests on has been visited.
    Leave(usize),
}

/// Every number that the claim rests on must have a step or be a prime below 2^64, and none may
/// rest on itself. Returns, for each step, whether the claim rests on it.
///
/// Each step is opened once, however many rest on it, and the walk keeps its own stack.
pub(super) fn check(Certificate { number, steps }: &Certificate) -> Result<Vec<bool>, VerifyError> {
    let mut by_number = BTreeMap::new();
    by_number.extend(steps.iter().enumerate().map(|(i, step)| (&step.n, i)));
    let refuse = |n: &BigUint, needed_by: Option<usize>, problem: &str| VerifyError::Invalid {
        step: needed_by
            .map_or("the claim".into(), |i| format!("step {} ({})", i + 1, steps[i].rule.name())),
        condition: format!("it needs {} to be prime, but {problem}", abridged(n)),
    };
    // A step that has been entered but not finished lies on the path from the claim to here.
    let (mut entered, mut finished) = (vec![false; steps.len()], vec![false; steps.len()]);
    let mut stack = vec![Visit::Enter(number, None)];
    while let Some(visit) = stack.pop() {
        let (n, needed_by) = match visit {
            Visit::Enter(n, needed_by) => (n, needed_by),
            Visit::Leave(index) => {
                finished[index] = true;
                continue;
            }
        };
        match by_number.get(n) {
            Some(&index) if finished[index] => {}
            Some(&index) if entered[index] => {
                let problem = "the proof of that leads back to this step, in a cycle";
                return Err(refuse(n, needed_by, problem));
            }
            Some(&index) => {
                entered[index] = true;
                stack.push(Visit::Leave(index));
                let premises = steps[index].rule.premises();
                stack.extend(premises.into_iter().map(|q| Visit::Enter(q, Some(index))));
            }
            None if small::is_prime(n) => {}
            None if n.bits() > 64 => return Err(refuse(n, needed_by, "no step proves it")),
            None => return Err(refuse(n, needed_by, "no step proves it, and it is not prime")),
        }
    }
    Ok(finished)
}
