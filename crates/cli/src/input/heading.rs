//! Telling a title or a header from a mistyped number.

use super::number::{self, Context};

/// How programs write a value that is missing.
const MISSING: [&str; 7] = ["na", "n/a", "#n/a", "nan", "inf", "null", "none"];

/// Whether text that comes before the first number can be passed over. It must have a real word,
/// and no value that skipping it would lose.
pub(super) fn is_heading(text: &str) -> bool {
    let is_word = |word: &str| {
        let letters = word.trim_end_matches(|c: char| c.is_ascii_digit());
        let beyond_hex = letters.chars().filter(|c| !c.is_ascii_hexdigit()).count();
        letters.chars().all(char::is_alphabetic)
            && 8 * beyond_hex > letters.len()
            && (letters.len() == word.len() || letters.len() > 2)
    };
    let assigns = text.split_once(['=', ':']).is_some_and(|(_, value)| is_number(value, false));
    let is_value = text.starts_with(|c: char| c.is_ascii_digit() || c == '#')
        || MISSING.iter().any(|word| text.eq_ignore_ascii_case(word));
    !assigns && !is_value && text.split(|c: char| !c.is_alphanumeric()).any(is_word)
}

pub(super) fn is_number(cell: &str, hex: bool) -> bool {
    number::parse(cell, Context { hex, alone: true, ..Context::default() }).is_ok()
}
