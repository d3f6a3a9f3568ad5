//! Collects lines of text into whole statements, and hands each to `text`.

use num_bigint::BigInt;

use super::options::Options;
use super::table::Table;
use super::text::Text;
use crate::files::continuation::Statement;
use crate::files::findings::Findings;
use crate::files::lexer;
use crate::files::parts::{Ahead, MAX_LINE, Part};

pub(super) struct Statements<'a> {
    pub(super) text: Text<'a>,
    is_interactive: bool,
    open: Option<Statement>,
    /// The comments since that began. They are read after it, since one may label what follows.
    comments: Vec<(u64, String)>,
}

impl<'a> Statements<'a> {
    pub(super) fn new(options: &'a Options) -> Self {
        let is_interactive = options.interactive;
        Self { text: Text::new(options), is_interactive, open: None, comments: Vec::new() }
    }

    /// Whether a line that is one small number can be answered without any grammar.
    pub(super) fn takes_small_numbers(&self) -> bool {
        self.open.is_none() && self.text.takes_small_numbers()
    }

    pub(super) fn line(&mut self, part: Part, ahead: Ahead, findings: &mut Findings<BigInt>) {
        if !self.continues(part) {
            let mut with_this_line = |count: usize| {
                let this = (part.line, part.text.trim_end_matches('\n').to_owned());
                [this].into_iter().chain(ahead(count)).take(count).collect()
            };
            self.close(&mut with_this_line, findings);

            let surroundings = self.text.surroundings();
            let is_row = |table: &Table| table.cells(part.text).is_some();
            if !surroundings.may_open_statement(part.text)
                || self.text.table.as_ref().is_some_and(is_row)
            {
                return self.text.read(part, false, ahead, findings);
            }
            self.open = Some(Statement::new(part.line, part.text, surroundings));
        }
        // Someone who has typed "p = 7" is waiting for the answer.
        let must_wait =
            |open: &Statement| open.may_go_on() && (!self.is_interactive || open.is_unfinished());
        if !self.open.as_ref().is_some_and(must_wait) {
            self.close(ahead, findings);
        }
    }

    /// Adds a line to the open statement if it belongs there, and says whether it did.
    fn continues(&mut self, part: Part) -> bool {
        /// This bounds the memory. No number has so many comments within it.
        const MOST_COMMENTS: usize = 1000;
        let Some(open) = &mut self.open else { return false };
        if lexer::code(part.text).next().is_some() {
            // What is cut off here is far past the largest number, and is refused as such.
            return open.text.len() < MAX_LINE && open.extend(part.text);
        }
        let has_room = self.comments.len() < MOST_COMMENTS;
        if has_room && !part.text.trim().is_empty() {
            self.comments.push((part.line, part.text.into()));
        }
        has_room
    }

    /// Reads the open statement, now that it has ended.
    pub(super) fn close(&mut self, ahead: Ahead, findings: &mut Findings<BigInt>) {
        let Some(Statement { line, text, has_several_lines, .. }) = self.open.take() else {
            return;
        };
        self.text.read(Part { line, text: &text }, has_several_lines, ahead, findings);
        for (line, text) in self.comments.drain(..) {
            self.text.read(Part { line, text: &text }, false, ahead, findings);
        }
    }
}
