//! Telling a title from a mistyped number.

use crate::files::lexer::{self, Kind, Token};
use crate::number::{self, Context, Place};

/// How programs write a value that is missing.
const MISSING: [&str; 7] = ["na", "n/a", "#n/a", "nan", "inf", "null", "none"];

/// Whether a line can be passed over, where a title may stand. It has a real word, and it is no
/// formula, no code, no row of a table and no name with a number.
pub(super) fn is_prose(tokens: &[Token]) -> bool {
    let [first, ..] = tokens else { return false };
    let text = lexer::span(tokens);
    let is_value = first.kind == Kind::Number
        || first.text == "#"
        || text.split([',', ';', '\t', ' ']).all(|cell| cell.is_empty() || is_missing(cell));
    let mut cells = text.split([',', ';', '\t', '|']).skip(1);
    let is_row = cells.any(|cell| is_number(cell.trim_end_matches([']', '}', ')']), false))
        && (!text.contains(", ") || first.kind == Kind::Open)
        && !text.split(' ').any(|word| word.contains(',') && is_number(word, false));
    text.split(|c: char| !c.is_alphanumeric()).any(is_word)
        && !is_value
        && !is_row
        && !is_formula(text)
        && !is_code(tokens)
        && !names_a_number(tokens)
}

pub(super) fn is_missing(cell: &str) -> bool {
    MISSING.iter().any(|word| cell.eq_ignore_ascii_case(word))
}

pub(super) fn is_number(cell: &str, hex: bool) -> bool {
    number::parse(cell, Context::new(Place::Cell, hex)).is_ok()
}

/// As against hexadecimal digits, or those with a slip among them.
pub(super) fn is_word(word: &str) -> bool {
    let letters = word.trim_end_matches(|c: char| c.is_ascii_digit());
    let beyond_hex = letters.chars().filter(|c| !c.is_ascii_hexdigit()).count();
    letters.chars().all(char::is_alphabetic)
        && 8 * beyond_hex > letters.len()
        && (letters.len() == word.len() || letters.len() > 2)
}

fn long_words(text: &str) -> usize {
    let words = text.split(|c: char| c.is_whitespace() || ",;:.'\"".contains(c));
    words.filter(|word| word.chars().count() > 2 && word.chars().all(char::is_alphabetic)).count()
}

/// "Made: 5 May 2024" and "Key: (32 bit)" name none, but "Modulus: FFFB" and "p: NaN" do.
fn names_a_number(tokens: &[Token]) -> bool {
    (1..tokens.len()).filter(|&i| tokens[i].kind == Kind::Assign).take(64).any(|i| {
        let mut value =
            tokens[i + 1..].iter().skip_while(|t| t.kind == Kind::Sign || t.text == "(");
        let Some(first) = value.next() else { return false };
        let goes_on = match [value.next(), value.next()] {
            [Some(Token { text: "(", .. }), Some(word)] => word.text == "mod",
            [next, _] => next.is_some_and(|next| next.kind == Kind::Word),
        };
        let is_sentence = goes_on && long_words(lexer::span(&tokens[..i])) > 0;
        let is_hex = first.text.bytes().all(|b| b.is_ascii_hexdigit());
        let is_meant = first.is_numeric() || is_hex || is_number(first.text, false);
        first.kind == Kind::Open || is_missing(first.text) || is_meant && !is_sentence
    })
}

/// Whether a line has a number, and a mark of source code. Declarations have so many words that
/// they read like sentences, as in `static final int[] PRIMES = new int[] {7, 9}`.
fn is_code(tokens: &[Token]) -> bool {
    let is_equals = |token: &&Token| token.kind == Kind::Assign && token.text != ":";
    // A sentence has a space before its bracket: "Primes with p = 3 (mod 4)".
    let marks_code = |token: &Token| {
        token.kind == Kind::Quoted
            || matches!(token.text, "[" | ";")
            || token.text == "(" && !token.follows_space()
    };
    let mut value = tokens.iter().skip_while(|token| !is_equals(token));
    tokens.iter().any(Token::is_numeric)
        && (tokens.iter().any(|token| token.text == "{") || value.any(marks_code))
}

fn is_formula(text: &str) -> bool {
    // Such as Phi(11,10) or Prime[100].
    let calls = text.as_bytes().windows(3).any(|three| {
        (three[0].is_ascii_alphanumeric() || b"_!]".contains(&three[0]))
            && b"([{".contains(&three[1])
            && three[2].is_ascii_digit()
    });
    // A title may mention a formula, as in "Primes with p = 3 mod 4" or "Primes below 2^32".
    let sides = text.split_once('=').filter(|_| !text.starts_with("=="));
    let assigns = sides.is_some_and(|(name, value)| long_words(name) < 2 || long_words(value) == 0);
    let computes = text.contains(['^', '*', '+', '!', '#', '\\', '$', '<', '·', '×'])
        && text.contains(char::is_numeric)
        && long_words(text) < 2;
    calls || assigns || computes
}
