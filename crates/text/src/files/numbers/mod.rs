//! Files of numbers, streamed.
//!
//! 1. The `lexer` cuts a line into tokens. Lines that hold one value are first joined, by
//!    `statements`.
//! 2. A grammar makes values of them, each with its span and its path of names: `list`,
//!    `assignments`, `table`, `column`, `json`, `join` or `strict`. Without a flag, `text` chooses.
//! 3. The `selector` says from the path whether a value is wanted, and whether it is secret.
//! 4. The `ledger` reports each value, and any number that no grammar has entered.

mod assignments;
mod column;
mod doubts;
mod join;
mod json;
mod ledger;
mod list;
mod numbering;
mod options;
mod prose;
mod records;
mod selector;
mod shape;
mod statements;
mod strict;
mod table;
mod text;

use std::io::{self, Read};

use num_bigint::BigInt;

use super::findings::{Findings, Sink};
use super::parts::{self, Ahead, Ask, Kind, Part, Reader};
use crate::quote;
use column::ColumnReader;
use join::JoinReader;
use ledger::Ledger;
pub use ledger::UNACCOUNTED;
pub use options::{Column, Layout, Options};
use statements::Statements;
use strict::Strict;
pub use strict::strict_number;

/// Reads `source` to its end, or until `sink` has had enough.
///
/// It may return a note that is worth giving only if one of the numbers was not prime.
pub fn read(
    source: impl Read,
    options: &Options,
    sink: Sink<BigInt>,
) -> io::Result<Option<&'static str>> {
    let findings = &mut Findings::new(sink);
    let mut doubt = None;
    match Numbers::new(options) {
        Some((mut numbers, ask)) => {
            parts::read(source, ask, &mut numbers, findings)?;
            doubt = numbers.finish(findings);
        }
        None => parts::read(source, Ask::Always, &mut Strict::new(options.hex), findings)?,
    }
    match (findings.has_answer, options.field.as_deref().map(quote)) {
        (true, None) => {}
        (true, Some(name)) => findings.note(0, format!("reading only what is named {name}")),
        (false, None) => findings.problem(0, "it holds no number; put one on each line"),
        (false, Some(name)) => {
            findings.problem(0, format!("it has no number named {name}; leave out --field"));
        }
    }
    Ok(doubt)
}

enum Lines<'a> {
    Text(Statements<'a>),
    Column(ColumnReader<'a>),
    Joined(JoinReader),
}

impl Lines<'_> {
    fn are_in_table(&self) -> bool {
        match self {
            Self::Text(lines) => lines.text.table.is_some(),
            Self::Column(column) => column.shape.is_some(),
            Self::Joined(_) => false,
        }
    }
}

struct Numbers<'a> {
    options: &'a Options,
    lines: Lines<'a>,
    records: records::Records,
    /// The line of the last piece of JSON.
    json_line: u64,
}

impl<'a> Numbers<'a> {
    /// `None` for the strict layout, which reads no JSON and no record, and so has its own reader.
    fn new(options: &'a Options) -> Option<(Self, Ask)> {
        let (lines, ask) = match &options.layout {
            Layout::Recognised => (Lines::Text(Statements::new(options)), Ask::ByContent),
            Layout::Split => (Lines::Text(Statements::new(options)), Ask::Always),
            Layout::Column(column) => {
                (Lines::Column(ColumnReader::new(column, options.hex)), Ask::Always)
            }
            Layout::Joined => (Lines::Joined(JoinReader::new(options.hex)), Ask::Always),
            Layout::Strict => return None,
        };
        Some((Self { options, lines, records: records::Records::default(), json_line: 0 }, ask))
    }

    /// Reports what the end of the file has left open. Returns the note that [`read`] does.
    fn finish(&mut self, findings: &mut Findings<BigInt>) -> Option<&'static str> {
        match &mut self.lines {
            Lines::Text(lines) => {
                lines.close(&mut |_| Vec::new(), findings);
                if let Some(line) = lines.text.assignments.open_bracket() {
                    let problem = "a bracket opens here and is not closed; get all of the file";
                    findings.problem(line, problem);
                }
                if lines.text.has_equal_long_lines && !findings.has_noted(doubts::WRAPPED) {
                    return Some(doubts::WRAPPED);
                }
            }
            Lines::Column(column) => column.finish(findings),
            Lines::Joined(joined) => joined.finish(findings),
        }
        None
    }
}

impl Reader for Numbers<'_> {
    type Data = BigInt;

    fn take(&mut self, part: Part, kind: Kind, ahead: Ahead, findings: &mut Findings<BigInt>) {
        let above = match (&kind, &mut self.lines) {
            (Kind::ArrayMarks, _) => return,
            (&Kind::SmallNumber(word), Lines::Text(lines)) if lines.takes_small_numbers() => {
                return ledger::answer(part.line, part.text.trim_end(), word.into(), findings);
            }
            (Kind::Comment, lines) if part.text.trim_start().starts_with("/*") => {
                if lines.are_in_table() && part.text.contains('\n') {
                    let problem = "/* opens a comment here, which hides the rows after it; \
                        if it is a cell, put it in quotes";
                    findings.problem(part.line, problem);
                }
                return;
            }
            (Kind::SmallNumber(_) | Kind::Text | Kind::Comment, lines) => {
                if let Some(note) = doubts::of_comment(part.text, part.line == self.json_line) {
                    findings.note(part.line, note);
                }
                return match lines {
                    Lines::Text(lines) => lines.line(part, ahead, findings),
                    Lines::Column(column) => column.line(part, ahead, findings),
                    Lines::Joined(joined) => joined.line(part, findings),
                };
            }
            // Python writes NaN into JSON, and people write comments and expressions.
            (Kind::NearlyJson(_), Lines::Text(lines)) => {
                lines.close(&mut |_| Vec::new(), findings);
                lines.text.interrupt(true);
                for (line, text) in (part.line..).zip(part.text.split_inclusive('\n')) {
                    lines.line(Part { line, text }, &mut |_| Vec::new(), findings);
                }
                return;
            }
            (kind, Lines::Text(lines)) => {
                lines.close(&mut |_| Vec::new(), findings);
                lines.text.interrupt(matches!(kind, Kind::Json))
            }
            (Kind::Record(_), Lines::Joined(joined)) => joined.block(),
            (_, Lines::Joined(joined)) => joined.interrupt(),
            (_, Lines::Column(column)) => column.path(),
        };
        let problem = match kind {
            Kind::Json => {
                self.json_line = part.line;
                findings.remark("read as JSON");
                let grammar =
                    |ledger: &mut Ledger| json::read(part.text, &above, self.options, ledger);
                return Ledger::track(part, findings, grammar);
            }
            Kind::Record(record) => {
                let wanted = self.options.field.as_deref();
                return self.records.read(part.line, *record, &above, wanted, findings);
            }
            Kind::Foreign(what, advice) => format!("it is {what}; {advice}"),
            Kind::Damaged(problem) | Kind::NearlyJson(problem) => problem,
            _ => "it is a certificate; check it with primelab verify".into(),
        };
        findings.problem(part.line, problem);
    }
}
