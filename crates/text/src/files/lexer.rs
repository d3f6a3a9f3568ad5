//! A line of plain text or source code as tokens: numbers, words, strings, signs and comments.
//!
//! Formats with rules of their own for quotes and comments, such as CSV, JSON, PEM and `moduli`,
//! apply those in their own files.

use crate::number::literal::is_colon_hex;
use crate::trim;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    /// It starts with a digit, or it is bytes with colons between them.
    Number,
    Word,
    /// A string, with its quotes.
    Quoted,
    /// What stands between a name and its value.
    Assign,
    Open,
    Close,
    /// A comma with a digit on each side, which may group them.
    Comma,
    /// Any other comma, a semicolon or a bar.
    Separator,
    Sign,
    Comment,
}

#[derive(Clone, Copy)]
pub(super) struct Token<'a> {
    pub(super) kind: Kind,
    pub(super) text: &'a str,
    /// The line, and where the token starts in it.
    line: &'a str,
    pub(super) start: usize,
}

impl Token<'_> {
    /// Whether it is a number, or a string with one in it.
    pub(super) fn is_numeric(&self) -> bool {
        match self.kind {
            Kind::Quoted => self.text.split(|c: char| !is_in_word(c)).any(starts_with_digit),
            kind => kind == Kind::Number,
        }
    }

    pub(super) fn follows_space(&self) -> bool {
        self.line[..self.start].ends_with([' ', '\t'])
    }
}

/// The text from the first token to the last. There must be one.
pub(super) fn span<'a>(tokens: &[Token<'a>]) -> &'a str {
    let (first, last) = (tokens[0], tokens[tokens.len() - 1]);
    &first.line[first.start..last.start + last.text.len()]
}

/// The tokens of a line, but for its comments.
pub(super) fn code(line: &str) -> impl Iterator<Item = Token<'_>> {
    tokens(line).filter(|token| token.kind != Kind::Comment)
}

/// The length of the white space that a line starts with.
pub(super) fn indent(line: &str) -> usize {
    line.len() - line.trim_start().len()
}

/// Whether a line is a comment and nothing else.
pub(super) fn is_comment(line: &str) -> bool {
    trim(line).starts_with(['#', '/', '\\', '`']) && code(line).next().is_none()
}

/// A line from its first token to its last.
pub(super) fn uncommented(line: &str) -> &str {
    let mut all = code(line);
    all.next().map_or("", |first| span(&[first, all.last().unwrap_or(first)]))
}

pub(super) fn tokens(line: &str) -> impl Iterator<Item = Token<'_>> {
    let line = trim(line);
    let (mut end, mut previous) = (0, Kind::Separator);
    std::iter::from_fn(move || {
        let start = line.len() - line[end..].trim_start().len();
        let (kind, length) = next(&line[..start], &line[start..], previous)?;
        (end, previous) = (start + length, kind);
        Some(Token { kind, text: &line[start..end], line, start })
    })
}

/// The kind and the length of the token that opens `rest`.
fn next(before: &str, rest: &str, previous: Kind) -> Option<(Kind, usize)> {
    let first = rest.chars().next()?;
    let starts = |signs: &[&str]| signs.iter().any(|sign| rest.starts_with(sign));
    Some(match first {
        _ if is_in_word(first) => word(rest),
        ',' if before.ends_with(char::is_numeric) && starts_with_digit(&rest[1..]) => {
            (Kind::Comma, 1)
        }
        ',' | ';' | '|' => (Kind::Separator, 1),
        '(' | '[' | '{' => (Kind::Open, 1),
        ')' | ']' | '}' => (Kind::Close, 1),
        _ if opens_comment(before, rest, previous) => (Kind::Comment, rest.len()),
        // One that is not closed on its line runs to the end of it.
        '/' if opens_block_comment(before, rest, previous) => {
            (Kind::Comment, rest[2..].find("*/").map_or(rest.len(), |end| end + 4))
        }
        '"' | '\'' | '`' if !before.ends_with(is_in_word) || first == '"' => {
            match (string_length(rest, first), first) {
                (Some(length), _) => (Kind::Quoted, length),
                // A string that runs over several lines holds its numbers as brackets do.
                (None, '"') if previous == Kind::Assign => (Kind::Open, 1),
                (None, '"') => (Kind::Close, 1),
                (None, _) => (Kind::Sign, 1),
            }
        }
        _ if starts(&[":=", "=>", "<-"]) => (Kind::Assign, 2),
        _ if starts(&["==", "<=", ">=", "!=", "+=", "-=", "*=", "/=", "::", ":/", "//"]) => {
            (Kind::Sign, 2)
        }
        '=' | ':' => (Kind::Assign, 1),
        _ => (Kind::Sign, first.len_utf8()),
    })
}

fn is_in_word(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

pub(super) fn starts_with_digit(text: &str) -> bool {
    text.starts_with(char::is_numeric)
}

fn word(rest: &str) -> (Kind, usize) {
    let length = rest.find(|c| !is_in_word(c)).unwrap_or(rest.len());
    if length == 2 && rest[2..].starts_with(':') {
        // Two bytes are enough to tell, and looking no further keeps the time linear.
        let is_byte = |c: char| c.is_ascii_hexdigit() || c == ':';
        if rest.get(..5).is_some_and(is_colon_hex) {
            return (Kind::Number, rest.find(|c| !is_byte(c)).unwrap_or(rest.len()));
        }
    }
    (if starts_with_digit(rest) { Kind::Number } else { Kind::Word }, length)
}

fn string_length(rest: &str, quote: char) -> Option<usize> {
    let mut is_escaped = false;
    let closing = rest[1..].find(|c| {
        let closes = c == quote && !is_escaped;
        is_escaped = c == '\\' && !is_escaped;
        closes
    })?;
    // In '7 '11 the second mark opens a spreadsheet's text, and closes nothing.
    (quote == '"' || !rest[closing + 2..].starts_with(is_in_word)).then_some(closing + 2)
}

/// Whether all that is left of the line is a comment.
fn opens_comment(before: &str, rest: &str, previous: Kind) -> bool {
    const SPREADSHEET_ERRORS: [&str; 8] =
        ["N/A", "DIV/0!", "VALUE!", "NUM!", "REF!", "NAME?", "NULL!", "SPILL!"];
    if let Some(after) = rest.strip_prefix('#') {
        let is_bad_data = SPREADSHEET_ERRORS.iter().any(|error| after.starts_with(error));
        let defines =
            after.starts_with("define") && after.split_whitespace().any(starts_with_digit);
        // As in "Candidate #1". With no space before it, the sign is a primorial's.
        let counts = previous == Kind::Word && starts_with_digit(after);
        let is_apart = before.is_empty() || before.ends_with([' ', '\t']);
        return is_apart && !is_bad_data && !defines && !counts;
    }
    if let Some(after) = rest.strip_prefix("//") {
        let divides = || {
            let mut words = after.split(|c: char| !is_in_word(c) && c != '#');
            let first = words.find(|word| !word.is_empty());
            first.is_some_and(starts_with_digit)
                && !words
                    .take(8)
                    .take_while(|&word| word != "#")
                    .any(|word| word.len() > 2 && word.starts_with(char::is_alphabetic))
        };
        let follows_operand = matches!(previous, Kind::Number | Kind::Close);
        return !follows_operand || ends_in_whole_value(before) || !divides();
    }
    // GP's comments, and the fences that text from Markdown brings along.
    let is_fence = || rest.starts_with("```") && !rest.contains(char::is_numeric);
    before.is_empty() && (rest.starts_with("\\\\") || is_fence())
}

/// Whether a text ends in one literal that is a whole value, and a space: "p = 127 ".
fn ends_in_whole_value(text: &str) -> bool {
    let Some(text) = text.strip_suffix([' ', '\t']) else { return false };
    let before_literal = text.trim_end().trim_end_matches(|c| is_in_word(c) || c == '.').trim_end();
    before_literal.ends_with(['=', ':', ',', '[', '{'])
}

/// Whether `rest` opens a comment of C. The same two signs stand in patterns for files, such as
/// `src/*` and `/*.txt`, where they must not swallow the numbers that follow.
fn opens_block_comment(before: &str, rest: &str, previous: Kind) -> bool {
    // Looking no further for its end keeps the time linear.
    const LONGEST: usize = 1000;
    let Some(after) = rest.strip_prefix("/*") else { return false };
    let is_apart = before.is_empty() || before.ends_with([' ', '\t']);
    let follows_code =
        matches!(previous, Kind::Number | Kind::Separator | Kind::Open | Kind::Close);
    if after.starts_with(['.', '/', ',', ';', '|']) || !is_apart && !follows_code {
        return false;
    }
    // Only in source code may it run over several lines.
    let is_closed = || after.as_bytes().windows(2).take(LONGEST).any(|pair| pair == b"*/");
    is_apart && follows_code || is_closed()
}

/// How many tokens there are from the bracket that opens `tokens` to its partner.
pub(super) fn group_length(tokens: &[Token]) -> Option<usize> {
    // No expression is longer, and without a limit a line of brackets would take quadratic time.
    const LONGEST: usize = 1024;
    let mut depth = 0;
    let partner = tokens.iter().take(LONGEST).position(|token| {
        depth += i32::from(token.kind == Kind::Open) - i32::from(token.kind == Kind::Close);
        depth == 0
    });
    partner.map(|index| index + 1)
}
