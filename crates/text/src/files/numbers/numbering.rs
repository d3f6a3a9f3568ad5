//! The index of a numbered list: the first of two columns, if it counts the rows.

use super::list;
use crate::files::lexer::{self, Kind, Token};
use crate::number::{self, Context, Place};

/// A line that opens with a whole number, and has something after it.
pub(super) struct Row {
    pub(super) index: i64,
    /// How many tokens the index has, with the marks round it.
    pub(super) length: usize,
    /// It is marked as in Markdown or by R: "1.", "1)" or "[1]". Anything may follow such an index.
    pub(super) is_marked: bool,
}

impl Row {
    /// `None` unless the index is marked, or just one number follows it.
    pub(super) fn of(tokens: &[Token], hex: bool) -> Option<Self> {
        let start = usize::from(matches!(tokens.first()?.text, "|" | "["));
        let sign = usize::from(tokens.get(start)?.text == "-");
        let digits = lexer::span(tokens.get(start..=start + sign)?);
        let index = digits.trim_matches('"').parse().ok()?;
        let (mark, end) = (tokens.get(start + sign + 1)?, start + sign + 2);
        let is_spaced = tokens.get(end).is_some_and(Token::follows_space);
        if is_spaced && matches!((tokens[0].text, mark.text), ("[", "]") | (_, "." | ")")) {
            return Some(Self { index, length: end, is_marked: true });
        }
        let is_cut = matches!(mark.kind, Kind::Separator | Kind::Comma) || mark.text == ":";
        let length = end - usize::from(!is_cut);
        let last = tokens.iter().rposition(|token| token.kind != Kind::Separator)?;
        let value = tokens.get(length..=last).filter(|value| !value.is_empty())?;
        let text = lexer::span(value);
        let is_one = !text.contains([' ', '\t', ',', ';', '|'])
            || !(mark.text == "," && list::commas(value).is_some())
                && number::parse(text, Context::new(Place::Line, hex)).is_ok();
        let is_apart = tokens[0].text != "[" && (is_cut || mark.follows_space());
        (is_apart && is_one).then_some(Self { index, length, is_marked: false })
    }

    /// Whether the lines after this one go on counting.
    pub(super) fn starts_count(&self, next: &[(u64, String)], hex: bool) -> bool {
        let lines = next.iter().map(|line| lexer::code(&line.1).collect::<Vec<_>>());
        let indices = lines.filter(|line| !line.is_empty()).map(|line| Self::of(&line, hex));
        let counts = |(row, step): &(Option<Self>, i64)| {
            row.as_ref().is_some_and(|row| Some(row.index) == self.index.checked_add(*step))
        };
        // Only 2 and 3 are primes that follow each other, so a count from 2 needs a third row.
        indices.zip(1..).take_while(counts).count() > usize::from(self.index == 2)
    }
}
