//! The grammar that guesses nothing: each line is one number, or is blank.

use num_bigint::BigInt;

use super::doubts;
use super::ledger::{Ledger, Parsed};
use super::selector::Path;
use crate::files::findings::Findings;
use crate::files::parts::{Ahead, Kind, Part, Reader};
use crate::number::{self, Context, Place};
use crate::trim;

const REFUSAL: &str = "--strict takes one number on each line, with no name, comment, quotes or \
    marks between its digits; write it so, or leave out --strict";

/// The number that `text` spells, if it has only one reading.
pub fn strict_number(text: &str, hex: bool) -> Parsed {
    let is_in_literal = |c: char| c.is_ascii_alphanumeric() || c == '_';
    let is_allowed = |c: char| is_in_literal(c) || "+-*/^()!#< ".contains(c);
    let words: Vec<&str> = text.split_whitespace().collect();
    let are_apart =
        |pair: &[&str]| pair[0].ends_with(is_in_literal) && pair[1].starts_with(is_in_literal);
    // A sign that stands alone at the start is a bullet, and two slashes may open a comment.
    let has_mark = words.first().is_some_and(|word| "+-*".contains(word)) || text.contains("//");
    if !trim(text).chars().all(is_allowed) || words.windows(2).any(are_apart) || has_mark {
        return Err(REFUSAL.into());
    }
    let number = number::parse(text, Context::new(Place::Cell, hex))?;
    match doubts::of_dash(trim(text), &number) {
        Some(_) => {
            Err("the dash may be a minus sign or follow an index; write the number alone".into())
        }
        None => Ok(number),
    }
}

pub(super) struct Strict {
    hex: bool,
    /// A refused line may still label the numbers below it as secret.
    path: Path<'static>,
    /// Whether the next part is the rest of a line that has been refused.
    is_in_refused_line: bool,
}

impl Strict {
    pub(super) fn new(hex: bool) -> Self {
        Self { hex, path: Path::default(), is_in_refused_line: false }
    }
}

impl Reader for Strict {
    type Data = BigInt;

    fn take(&mut self, part: Part, kind: Kind, _: Ahead, findings: &mut Findings<BigInt>) {
        let text = trim(part.text);
        let ends_line = part.text.ends_with('\n') && !text.ends_with('\\');
        if std::mem::replace(&mut self.is_in_refused_line, !ends_line) {
            return;
        }
        let is_line = matches!(kind, Kind::SmallNumber(_) | Kind::Text) && ends_line;
        if is_line && text.is_empty() {
            return;
        }
        let number = if is_line { strict_number(text, self.hex) } else { Err(REFUSAL.into()) };
        if number.is_err() {
            self.path.add_label(text);
        }
        Ledger::track(part, findings, |ledger| ledger.value(text, &self.path, || number));
    }
}
