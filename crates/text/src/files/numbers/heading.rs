//! Telling a title or a header from a mistyped number.

use crate::number::{self, Context, Place};

/// How programs write a value that is missing.
const MISSING: [&str; 7] = ["na", "n/a", "#n/a", "nan", "inf", "null", "none"];

/// Whether text that comes before the first number can be passed over. It must be prose: it has a
/// real word, is no formula, and holds no value that skipping it would lose.
pub(super) fn is_heading(text: &str) -> bool {
    let is_word = |word: &str| {
        let letters = word.trim_end_matches(|c: char| c.is_ascii_digit());
        let beyond_hex = letters.chars().filter(|c| !c.is_ascii_hexdigit()).count();
        letters.chars().all(char::is_alphabetic)
            && 8 * beyond_hex > letters.len()
            && (letters.len() == word.len() || letters.len() > 2)
    };
    let assigns = text.split_once(['=', ':']).is_some_and(|(_, value)| is_number(value, false));
    let is_element = |cell: &str| is_number(cell.trim_end_matches([']', '}', ')']), false);
    let is_value = text.starts_with(|c: char| c.is_ascii_digit() || c == '#')
        // A list whose first element is missing, such as "[NaN, 3, 5]".
        || text.starts_with(['[', '{', '(']) && text.split(',').skip(1).any(is_element)
        || MISSING.iter().any(|word| text.eq_ignore_ascii_case(word));
    let has_word = text.split(|c: char| !c.is_alphanumeric()).any(is_word);
    has_word && !is_value && !assigns && !is_formula(text)
}

fn is_formula(text: &str) -> bool {
    let words = |text: &str| {
        let is_long_word =
            |word: &&str| word.chars().count() > 2 && word.chars().all(char::is_alphabetic);
        text.split(|c: char| c.is_whitespace() || ",;:.'\"".contains(c))
            .filter(is_long_word)
            .count()
    };
    // Such as Phi(11,10) or Prime[100].
    let calls = text.as_bytes().windows(3).any(|three| {
        (three[0].is_ascii_alphanumeric() || three[0] == b'_')
            && b"([{".contains(&three[1])
            && three[2].is_ascii_digit()
    });
    // A title may mention a formula, as in "Primes with p = 3 mod 4" or "Primes below 2^32".
    let assigns =
        text.split_once('=').is_some_and(|(name, value)| words(name) < 2 || words(value) == 0);
    let computes = text.contains(['^', '*', '+', '!', '#', '\\', '$', '<', '·', '×'])
        && text.contains(char::is_numeric)
        && words(text) < 2;
    calls || assigns || computes
}

pub(super) fn is_number(cell: &str, hex: bool) -> bool {
    number::parse(cell, Context::new(Place::Cell, hex)).is_ok()
}
