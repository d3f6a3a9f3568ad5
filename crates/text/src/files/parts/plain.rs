//! Plain lines: small numbers, comments and text.

use super::{Kind, MAX_LINE, Recognised, Window, moduli, pem};
use crate::files::lexer::{self, Token};

/// A line that is one number below 2^64.
pub(super) fn small_number(window: &Window) -> Option<Recognised> {
    let bytes = window.text.as_bytes();
    let length = bytes.iter().take(21).position(|byte| !byte.is_ascii_digit())?;
    let word = (bytes[length] == b'\n').then(|| window.text[..length].parse().ok())??;
    Some((length + 1, Kind::SmallNumber(word)))
}

/// A line without the signs that any block opens with. This only saves asking the others.
pub(super) fn row(window: &Window) -> Option<Recognised> {
    let line = window.line();
    let is_plain = |b: u8| b.is_ascii_alphanumeric() || b" \t\n,;|.\"_-".contains(&b);
    let has_dashes = line.as_bytes().windows(2).any(|pair| pair == b"--");
    let is_row = line.len() < 1000 && line.bytes().all(is_plain) && !has_dashes;
    (is_row && !pem::holds_base64(line) && !moduli::is_line(line))
        .then_some((line.len(), Kind::Text))
}

/// A line that is all comment, or a comment of C.
pub(super) fn comment(window: &Window) -> Option<Recognised> {
    let line = window.line();
    let is_of_c =
        |token: &Token| token.kind == lexer::Kind::Comment && token.text.starts_with("/*");
    if lexer::tokens(line).next().is_some_and(|first| is_of_c(&first)) {
        let is_closed = window.lines().take(1000).any(|line| line.contains("*/"));
        return Some(match is_closed.then(|| window.text.find("*/")).flatten() {
            Some(end) => (end + 2, Kind::Comment),
            None => (line.len(), Kind::Damaged("this comment is not closed; add */".into())),
        });
    }
    if lexer::is_comment(line) {
        return Some((window.lines().next()?.len(), Kind::Comment));
    }
    // What comes before a comment of several lines is a part of its own.
    let last = line.contains("/*").then(|| lexer::tokens(line).last())??;
    let start = last.text.as_ptr().addr() - line.as_ptr().addr();
    (is_of_c(&last) && !last.text.ends_with("*/")).then_some((start, Kind::Text))
}

/// Whether a line is drawn under a header.
pub(crate) fn is_rule(line: &str) -> bool {
    line.bytes().all(|byte| b"-+|=: \t".contains(&byte)) && line.contains("--")
}

/// A line. One that is too long comes in pieces, if it is nothing but a list of numbers.
pub(super) fn text(window: &Window) -> Recognised {
    let line = window.line();
    let Some(start) = line.as_bytes().get(..MAX_LINE) else { return (line.len(), Kind::Text) };
    let is_separator = |byte: &u8| b" \t,;".contains(byte);
    let is_in_list = |b: &u8| b.is_ascii_hexdigit() || is_separator(b) || b"x[]{}()".contains(b);
    // A name may stand before its bracket.
    let bracket = start.iter().take(200).rposition(|byte| b"[{(".contains(byte));
    let is_list = start[bracket.unwrap_or(0)..].iter().all(is_in_list);
    match start.iter().rposition(is_separator).filter(|&cut| is_list && cut > MAX_LINE / 2) {
        Some(cut) => (cut + 1, Kind::Text),
        None => {
            let problem =
                format!("the line is longer than the limit of {MAX_LINE} bytes; break it up");
            (window.lines().next().map_or(0, str::len), Kind::Damaged(problem))
        }
    }
}
