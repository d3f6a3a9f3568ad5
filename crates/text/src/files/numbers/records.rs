//! Which numbers of a group or a key to answer for.

use num_bigint::{BigInt, BigUint};

use super::ledger::refusal;
use super::selector::{Choice, Path};
use crate::files::findings::Findings;
use crate::files::parts::record::{Form, Record, names};
use crate::quote;

/// The names of the numbers that are meant to be prime, and are no secret.
const PUBLIC_PRIMES: [&str; 5] = ["p", "q", "prime", "order", "subgroup order"];

#[derive(Default)]
pub(super) struct Records {
    /// What was taken from the last record, if that was a listing.
    listed: Vec<BigUint>,
}

impl Records {
    /// `above` is the path of the text that the record stands in.
    pub(super) fn read(
        &mut self,
        line: u64,
        record: Record,
        above: &Path,
        wanted: Option<&str>,
        findings: &mut Findings<BigInt>,
    ) {
        let Record { kind, form, private, values, standard, remark, .. } = record;
        let listed = std::mem::take(&mut self.listed);
        if form == Form::Commented {
            return findings.note(line, format!("skipping {kind} in a comment"));
        }
        if let Some(name) = standard {
            let note = format!("{} is only a name; group check knows it", quote(&name));
            return findings.note(line, note);
        }
        // A block says for itself what it is, but rows of bytes may be anything.
        if let (Form::Listing, Choice::Secret(name)) = (form, above.choice()) {
            return findings.problem(line, refusal(name));
        }
        let is_only = values.iter().all(|field| field.0 == values[0].0) && !private;
        let is_chosen = |name: &str| match wanted {
            Some(wanted) => name.eq_ignore_ascii_case(wanted),
            None => is_only || PUBLIC_PRIMES.contains(&&*name.to_ascii_lowercase()),
        };
        let (chosen, others): (Vec<_>, Vec<_>) =
            values.into_iter().partition(|field| is_chosen(&field.0));
        let [taken, left] = [&chosen, &others].map(|all| names(all.iter().map(|field| &field.0)));
        if chosen.is_empty() {
            let why = match wanted {
                Some(wanted) => &format!("with no number named {}", quote(wanted)),
                None if private => "whose numbers are secret, and a verdict prints its number",
                None => "with no number that is meant to be prime",
            };
            let advice =
                if others.is_empty() { "" } else { "; to test one, give --field with one of " };
            return findings.problem(line, format!("it is {kind}, {why}{advice}{left}"));
        }
        let numbers: Vec<BigUint> = chosen.into_iter().map(|field| field.1).collect();
        if form == Form::Block && numbers == listed {
            return findings.note(line, "this block has the same numbers as the text above it");
        }
        if form == Form::Listing {
            self.listed.clone_from(&numbers);
        }
        let but = if others.is_empty() { "" } else { ", and not " };
        findings.remark(&format!("read as {kind}; taking {taken}{but}{left}"));
        if let Some(remark) = remark {
            findings.remark(remark);
        }
        numbers.into_iter().for_each(|number| findings.result(line, Ok(number.into())));
    }
}
