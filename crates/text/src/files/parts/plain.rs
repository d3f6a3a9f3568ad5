//! Plain lines: words, comments, punctuation and text.

use super::{Inert, Kind, MAX_LINE, Recognised, Window};
use crate::trim;

/// A short line of digits and separators, such as a word. No other recogniser could want it.
pub(super) fn digits(window: &Window) -> Option<Recognised> {
    let bytes = window.text.as_bytes();
    let length =
        bytes.iter().take(21).position(|byte| !byte.is_ascii_digit()).filter(|&n| n > 0)?;
    if bytes[length] == b'\n' {
        return Some((length + 1, Kind::Word(window.text[..length].parse().ok()?)));
    }
    // A line of `moduli` starts with 14 digits.
    let end = bytes
        .iter()
        .take(40)
        .position(|byte| !matches!(byte, b'0'..=b'9' | b' ' | b'\t' | b','))?;
    (bytes[end] == b'\n' && length != 14).then_some((end + 1, Kind::Text))
}

/// A line that is all comment, or the comments of C and GP.
pub(super) fn comment(window: &Window) -> Option<Recognised> {
    let line = trim(window.line());
    let length = if line.starts_with("/*") {
        let lines = window.lines().take(1000).position(|line| line.contains("*/"));
        lines.and_then(|_| window.text.find("*/"))? + 2
    } else if !line.is_empty() && (uncommented(line).is_empty() || line.starts_with("\\\\")) {
        window.lines().next()?.len()
    } else {
        return None;
    };
    Some((length, Kind::Comment(Inert(()))))
}

/// A line that is blank, that opens or closes a list, or that is drawn under a header.
pub(super) fn punctuation(window: &Window) -> Option<Recognised> {
    let line = uncommented(window.line().strip_suffix('\n')?);
    let is_bare = is_rule(line) || line.chars().all(|c| "[]{}(),;|.…\" \t".contains(c));
    is_bare.then(|| (window.line().len(), Kind::Punctuation(Inert(()))))
}

pub(crate) fn is_rule(line: &str) -> bool {
    line.contains("--") && line.chars().all(|c| "-+|=: \t".contains(c))
}

/// A line. One that is too long comes in pieces, if it is nothing but digits and separators.
pub(super) fn text(window: &Window) -> Recognised {
    let line = window.line();
    let Some(start) = line.as_bytes().get(..MAX_LINE) else { return (line.len(), Kind::Text) };
    let is_separator = |byte: &u8| b" \t,;".contains(byte);
    let is_list = start.iter().all(|byte| byte.is_ascii_digit() || is_separator(byte));
    match start.iter().rposition(is_separator).filter(|&cut| is_list && cut > MAX_LINE / 2) {
        Some(cut) => (cut + 1, Kind::Text),
        None => {
            let problem =
                format!("the line is longer than the limit of {MAX_LINE} bytes; break it up");
            (window.lines().next().map_or(0, str::len), Kind::Damaged(problem))
        }
    }
}

/// A line without its comment: all of it after `//` at its start, or after `#` at its start or
/// after a space. Further along, `//` may be a division.
pub(crate) fn uncommented(line: &str) -> &str {
    let line = trim(line);
    // Text that was copied from Markdown may bring its fences along.
    if line.starts_with("//") || line.starts_with("```") && !line[3..].contains(char::is_numeric) {
        return "";
    }
    // A spreadsheet's error values are bad data, not comments.
    let errors = ["#N/A", "#DIV/0!", "#VALUE!", "#NUM!", "#REF!", "#NAME?", "#NULL!", "#SPILL!"];
    let opens = |&i: &usize| match i {
        0 => !errors.iter().any(|error| line.starts_with(error)),
        _ => line[..i].ends_with([' ', '\t']),
    };
    let start = line.match_indices('#').map(|found| found.0).find(opens);
    start.map_or(line, |start| line[..start].trim_end())
}
