//! One number wrapped over lines, as in an RFC, in OpenSSL's text output or from `bc`.
//!
//! Labels before and after it are passed over. Anything that might be a damaged or a second number
//! is refused, since dropping or adding a line would give a different number.

use std::io;

use super::lines::{Lines, MAX_LINE, uncommented};
use super::number::{self, Context, too_large};
use super::{Item, Sink, literal, quote};

#[derive(Default)]
struct Joined {
    digits: String,
    first_line: u64,
    hex: bool,
    /// The digits on the last line that had any, and the most on any line.
    last_width: usize,
    full_width: usize,
    /// So far there is only a value after a label, such as "Size: 2048".
    only_labelled: bool,
    /// The length of a number that ended the previous line, if that was a label.
    label_tail: usize,
    ended: bool,
}

pub(super) fn read(lines: &mut Lines, hex: bool, sink: Sink) -> io::Result<()> {
    let mut joined = Joined { hex, ..Joined::default() };
    let mut intact = true;
    loop {
        let mut watching = |item: Item| {
            intact &= !matches!(item, Item::Problem(..));
            sink(item) && intact
        };
        let Some((line, text)) = lines.next(&mut watching)? else { break };
        if let Err(problem) = joined.take(line, uncommented(&text)) {
            sink(Item::Problem(line, problem));
            return Ok(());
        }
    }
    let Joined { digits, first_line, hex, .. } = joined;
    if intact && !digits.is_empty() {
        let value = match hex || digits.bytes().all(|b| b.is_ascii_digit()) {
            true => number::parse(&digits, Context { hex, ..Context::default() }),
            false => Err(format!("{} {}", quote(&digits), literal::NEEDS_HEX)),
        };
        sink(value.map_or_else(
            |problem| Item::Problem(first_line, problem),
            |value| Item::Number(first_line, value),
        ));
    }
    Ok(())
}

impl Joined {
    fn take(&mut self, line: u64, text: &str) -> Result<(), String> {
        let text = text.trim_end_matches(['\\', ',', ';']).trim_matches('"');
        if text.is_empty() {
            // A blank line may interrupt a number, but only after a full line of it.
            self.ended |= self.only_labelled || self.last_width < self.full_width;
            self.label_tail = 0;
            return Ok(());
        }
        if is_digits(text) {
            return self.append(line, text);
        }
        self.ended = !self.digits.is_empty();
        let (label, value) =
            text.split_once(['=', ':']).map_or((text, ""), |(label, value)| (label, value.trim()));
        if is_digits(value) && is_label(&format!("{label}:")) {
            self.label_tail = 0;
            self.append(line, value)?;
            self.only_labelled = true;
        } else if is_label(text) {
            self.label_tail = text
                .rsplit(' ')
                .next()
                .filter(|word| is_digits(word) && word.contains(char::is_numeric))
                .map_or(0, str::len);
        } else {
            return Err(format!(
                "{} is neither digits nor a label; correct it, or delete it",
                quote(text)
            ));
        }
        Ok(())
    }

    fn append(&mut self, line: u64, text: &str) -> Result<(), String> {
        let prefixed = literal::strip_0x(text);
        let digits: String =
            prefixed.unwrap_or(text).chars().filter(char::is_ascii_hexdigit).collect();
        // A wrapped number's first line is about as long as its second.
        let starts_afresh =
            prefixed.is_some() || self.only_labelled && digits.len() > 2 * self.last_width;
        if self.ended || starts_afresh && !self.digits.is_empty() {
            return Err(format!(
                "a second number seems to start here, after the one from line {}; keep only one, with no text between its lines",
                self.first_line
            ));
        }
        if 2 * self.label_tail >= digits.len() {
            return Err("the line above ends in digits that may belong to the number; delete its words, or all of it".into());
        }
        if self.digits.is_empty() {
            self.first_line = line;
        }
        self.hex |= prefixed.is_some() || literal::is_colon_hex(text);
        (self.last_width, self.full_width) = (digits.len(), self.full_width.max(digits.len()));
        (self.only_labelled, self.label_tail) = (false, 0);
        self.digits += &digits;
        if self.digits.len() > MAX_LINE {
            Err(format!("the number {}", too_large()))
        } else {
            Ok(())
        }
    }
}

fn is_digits(text: &str) -> bool {
    let body = literal::strip_0x(text).unwrap_or(text);
    let is_spaced = body.chars().all(|c| c.is_ascii_hexdigit() || c.is_whitespace() || c == '_');
    literal::is_colon_hex(body) || is_spaced && body.contains(|c: char| c.is_ascii_hexdigit())
}

/// Whether a line is words, with no run of digits that is long enough to be part of the number.
fn is_label(text: &str) -> bool {
    let words = || text.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
    let is_data =
        |word: &str| 4 * word.bytes().filter(u8::is_ascii_hexdigit).count() >= 3 * word.len();
    let is_plain = |word: &str| word.chars().all(char::is_alphabetic) && !is_data(word);
    let is_name =
        |name: &str| name.starts_with(char::is_alphabetic) && (name.len() == 1 || !is_data(name));
    let named = text.split_once([':', '=']).is_some_and(|(name, _)| is_name(name.trim()))
        && text.matches(':').count() < 3;
    let worded = words().next().is_none_or(is_plain) && text.matches(':').count() < 3
        || words().any(|word| word.len() > 3 && is_plain(word));
    (named || worded)
        && !words().any(|word| word.len() >= 8 && word.bytes().all(|b| b.is_ascii_hexdigit()))
}
