//! The account of one part of a file. A grammar enters each span that it has read, from left to
//! right. A number that lies between the spans, and not in a comment, is an error on its own line.
//!
//! Grammars report their values through here, so that text under a secret name is never quoted.

use num_bigint::BigInt;

use super::doubts;
use super::selector::{Choice, Path};
use crate::files::findings::Findings;
use crate::files::lexer;
use crate::files::parts::Part;
use crate::files::parts::record::secret_word;
use crate::quote;

pub(super) type Parsed = Result<BigInt, String>;

/// The error for a number that no grammar has entered.
pub const UNACCOUNTED: &str = "a number here was not read; put it on a line of its own";

pub(super) struct Ledger<'a, 'b> {
    findings: &'a mut Findings<'b, BigInt>,
    text: &'a str,
    /// The last span: where it starts and ends, and its first line.
    start: usize,
    end: usize,
    line: u64,
    /// A row of bytes under a secret name needs only one error.
    last_problem: (u64, String),
}

impl<'b> Ledger<'_, 'b> {
    /// Lets `grammar` read `part`, and then reports what it has left.
    pub(super) fn track(
        part: Part,
        findings: &mut Findings<'b, BigInt>,
        grammar: impl FnOnce(&mut Ledger<'_, 'b>),
    ) {
        let Part { line, text } = part;
        let last_problem = (0, String::new());
        let mut ledger = Ledger { findings, text, start: 0, end: 0, line, last_problem };
        grammar(&mut ledger);
        ledger.pass(&text[text.len()..]);
    }

    /// Enters a span that needs no answer: an index, a name, or a cell of another column.
    pub(super) fn pass(&mut self, span: &str) {
        let text = self.text;
        let start = span.as_ptr().addr() - text.as_ptr().addr();
        let breaks = |text: &str| text.bytes().filter(|&byte| byte == b'\n').count() as u64;
        let gap = &text[self.end..start];
        self.line += breaks(&text[self.start..self.end]);
        if gap.contains(char::is_numeric) {
            for line in gap.split_inclusive('\n') {
                if lexer::code(line).any(|token| token.is_numeric()) {
                    self.problem(UNACCOUNTED.into());
                }
                self.line += breaks(line);
            }
        } else {
            self.line += breaks(gap);
        }
        (self.start, self.end) = (start, start + span.len());
    }

    /// Enters a value. `number` is called only if its result may be shown.
    pub(super) fn value(&mut self, span: &str, path: &Path, number: impl FnOnce() -> Parsed) {
        self.pass(span);
        match path.choice() {
            Choice::Answer => match number() {
                Ok(number) => answer(self.line, span, number, self.findings),
                Err(problem) => self.problem(secret_word(span).map_or(problem, refusal)),
            },
            Choice::Secret(name) => self.problem(refusal(name)),
            Choice::Nameless if lexer::code(span).any(|token| token.is_numeric()) => {
                let advice = "name it, or delete it, or leave out --field";
                self.problem(format!("a number here has no name; {advice}"));
            }
            Choice::Nameless | Choice::UnderAnotherName => {}
        }
    }

    /// Enters text that is read as a comment, though nothing marks it as one.
    pub(super) fn title(&mut self, span: &str, path: &Path) {
        self.pass(span);
        let has_number = lexer::code(span).any(|token| token.is_numeric());
        if path.lacks.is_none() || span.contains(char::is_numeric) {
            // The quotation may be cut short before the numbers.
            let loss = if has_number { ", so its numbers are not tested" } else { "" };
            let note = |text: &str| format!("skipping {text} as a heading or a comment{loss}");
            self.note(span, path, note);
        }
    }

    /// A note on the line of the last span. `note` gets `text` in quotes, if that is safe.
    pub(super) fn note(&mut self, text: &str, path: &Path, note: impl FnOnce(&str) -> String) {
        let is_secret = path.secret.is_some() || secret_word(text).is_some();
        let shown = if is_secret { "this line".into() } else { quote(text) };
        self.findings.note(self.line, note(&shown));
    }

    /// Says, once, how the file is read.
    pub(super) fn remark(&mut self, remark: &'static str) {
        self.findings.remark(remark);
    }

    pub(super) fn line(&self) -> u64 {
        self.line
    }

    /// An error on an earlier line, which a later one has shown to be misread.
    pub(super) fn retract(&mut self, line: u64, cause: &'static str) {
        self.findings.problem(line, cause);
    }

    fn problem(&mut self, problem: String) {
        let problem = (self.line, problem);
        if problem != self.last_problem {
            self.findings.problem(self.line, &problem.1);
            self.last_problem = problem;
        }
    }
}

/// Reports the `number` that `text` spells, with a note if another may have been meant.
pub(super) fn answer(line: u64, text: &str, number: BigInt, findings: &mut Findings<BigInt>) {
    if let Some(note) =
        doubts::of_dash(text, &number).or_else(|| doubts::of_rounding(text, &number))
    {
        findings.note_once(line, note);
    }
    findings.result(line, Ok(number));
}

pub(super) fn refusal(name: &str) -> String {
    format!(
        "{} may be a private key, and a verdict prints its number; to test it, take that word \
         out of the file, or ask for the number by its own name with --field",
        quote(name)
    )
}
