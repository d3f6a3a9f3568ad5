//! Notes for text that has a usual reading, and another under which a number is lost or changed.

use num_bigint::{BigInt, Sign};

use crate::files::lexer::{self, Kind, starts_with_digit};

/// For long lines that follow each other.
pub(super) const WRAPPED: &str =
    "each line is read as a number; if they are the parts of one, add --join";

/// A note on the comment of a line, if it may be no comment. `follows_json` says that an element of
/// an array has come before it on the same line.
pub(super) fn of_comment(line: &str, follows_json: bool) -> Option<&'static str> {
    if !line.contains('#') {
        return None;
    }
    let after_hash = lexer::tokens(line).last().filter(|last| last.kind == Kind::Comment)?;
    let comment = after_hash.text.strip_prefix('#')?.trim_start();
    let has_number = || lexer::code(comment).any(|token| token.is_numeric());
    let follows_number =
        lexer::code(line).last().is_some_and(|last| last.kind == Kind::Number || last.text == ")");
    let operand = comment.strip_prefix(['+', '-', '−', '*', '/']).map(str::trim_start);
    if (follows_number || follows_json)
        && (comment.is_empty() || operand.is_some_and(starts_with_digit))
    {
        Some("a # after a space starts a comment; for a primorial, take out the space, as in 31#+1")
    } else if comment.trim_start_matches('!').starts_with('[') && has_number() {
        Some(
            "skipping this attribute, since # starts a comment, so its numbers are not tested; \
             put them on lines of their own",
        )
    } else if comment.starts_with("define ") && has_number() {
        Some("skipping this line, since # and a space start a comment; write #define to read it")
    } else {
        None
    }
}

/// A note on `text`, if it may be an index, a dash and a number. A prime exceeds its index, so the
/// difference is negative, unless the dash is typed as two hyphens.
pub(super) fn of_dash(text: &str, number: &BigInt) -> Option<&'static str> {
    const NOTE: &str = "the dash is read as a minus sign; if it follows the index of a list, \
        write a full stop in its place, as in 1. 101";
    let after_index = text.trim_start_matches(|c: char| c.is_ascii_digit());
    let has_index = after_index.len() < text.len();
    let after_dash =
        after_index.trim_start().strip_prefix(['-', '–', '−']).filter(|_| has_index)?;
    (number.sign() == Sign::Minus || after_dash.starts_with('-')).then_some(NOTE)
}

/// A note on `text`, if it has the 15 digits that a spreadsheet keeps, and then only zeros.
pub(super) fn of_rounding(text: &str, number: &BigInt) -> Option<&'static str> {
    const KEPT: usize = 15;
    const NOTE: &str = "this number has only zeros after its 15th digit, so a spreadsheet may \
        have rounded it, and others like it; save the column as text";
    // 10^15 has 50 bits.
    if number.bits() < 50 || !text.trim_end_matches(['"', '\'']).ends_with('0') {
        return None;
    }
    let is_in_digits = !text.contains(|c: char| c.is_alphabetic() || "^*+<!".contains(c));
    let digits = number.magnitude().to_string();
    let is_padded = digits.len() > KEPT && digits.trim_end_matches('0').len() <= KEPT;
    (is_in_digits && is_padded).then_some(NOTE)
}
