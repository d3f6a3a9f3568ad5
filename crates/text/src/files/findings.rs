//! What a reader finds in a file.

use std::collections::BTreeSet;

/// One finding, with its line from 1. Line 0 stands for the whole file.
#[derive(Debug, PartialEq)]
pub enum Item<T> {
    /// Something to answer for.
    Data(u64, T),
    /// Something that could not be read, with its cause and advice.
    Problem(u64, String),
    /// What was passed over, or which of two readings was taken.
    Note(u64, String),
    /// The next read may have to wait, so now is the time to flush.
    Waiting,
}

/// Takes each item, and says whether to go on.
pub type Sink<'a, T> = &'a mut dyn FnMut(Item<T>) -> bool;

/// Hands items to a sink, until it has had enough.
pub(super) struct Findings<'a, T> {
    sink: Sink<'a, T>,
    remarks: BTreeSet<String>,
    pub(super) has_stopped: bool,
    /// Whether there has been any data or any problem.
    pub(super) has_answer: bool,
}

impl<'a, T> Findings<'a, T> {
    pub(super) fn new(sink: Sink<'a, T>) -> Self {
        Self { sink, remarks: BTreeSet::new(), has_stopped: false, has_answer: false }
    }

    pub(super) fn give(&mut self, item: Item<T>) {
        self.has_answer |= matches!(item, Item::Data(..) | Item::Problem(..));
        self.has_stopped = self.has_stopped || !(self.sink)(item);
    }

    pub(super) fn result(&mut self, line: u64, result: Result<T, String>) {
        match result {
            Ok(data) => self.give(Item::Data(line, data)),
            Err(problem) => self.problem(line, problem),
        }
    }

    pub(super) fn problem(&mut self, line: u64, problem: impl Into<String>) {
        self.give(Item::Problem(line, problem.into()));
    }

    pub(super) fn note(&mut self, line: u64, note: impl Into<String>) {
        self.give(Item::Note(line, note.into()));
    }

    /// Says, once, how the file is read.
    pub(super) fn remark(&mut self, remark: &str) {
        self.note_once(0, remark);
    }

    /// Gives a note at the first line that it applies to, and at no later one.
    pub(super) fn note_once(&mut self, line: u64, note: &str) {
        if !self.has_noted(note) {
            self.remarks.insert(note.into());
            self.note(line, note);
        }
    }

    pub(super) fn has_noted(&self, note: &str) -> bool {
        self.remarks.contains(note)
    }
}
