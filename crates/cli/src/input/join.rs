//! One number wrapped over lines, as in an RFC, in OpenSSL's text output or from `bc`.
//!
//! Labels before and after it are passed over. Anything that might be a damaged or a second number
//! is refused, since dropping a line would give a different number.

use std::io;

use super::lines::{Lines, MAX_LINE, uncommented};
use super::number::{self, Context, too_large};
use super::{Item, Sink, literal, quote};

#[derive(Default)]
struct Joined {
    digits: String,
    first_line: u64,
    hex: bool,
    /// A label has followed the digits.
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
    if intact && !joined.digits.is_empty() {
        let Joined { digits, first_line, hex, .. } = joined;
        sink(match hex || digits.bytes().all(|b| b.is_ascii_digit()) {
            true => number::parse(&digits, Context { hex, ..Context::default() }).map_or_else(
                |problem| Item::Problem(first_line, problem),
                |value| Item::Number(first_line, value),
            ),
            false => Item::Problem(
                first_line,
                format!("{} is not decimal; if it is hexadecimal, add --hex", quote(&digits)),
            ),
        });
    }
    Ok(())
}

impl Joined {
    fn take(&mut self, line: u64, text: &str) -> Result<(), String> {
        let text = text.trim_end_matches(['\\', ',', ';']).trim_matches('"');
        if text.is_empty() {
            return Ok(());
        }
        if is_digits(text) {
            return self.append(line, text);
        }
        let mut words = text.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
        let is_data =
            |word: &str| 4 * word.bytes().filter(u8::is_ascii_hexdigit).count() >= 3 * word.len();
        let labelled =
            words.next().is_none_or(|word| word.starts_with(char::is_alphabetic) && !is_data(word));
        self.ended = !self.digits.is_empty();
        match text.split_once(['=', ':']).map(|(_, value)| value.trim()) {
            Some(value) if labelled && is_digits(value) => self.append(line, value),
            _ if labelled
                && !words.any(|word| word.len() >= 8 && is_data(word))
                && !literal::is_colon_hex(text.get(3..).unwrap_or("")) =>
            {
                Ok(())
            }
            _ => Err(format!(
                "{} is neither digits nor a label; correct it, or delete it",
                quote(text)
            )),
        }
    }

    fn append(&mut self, line: u64, text: &str) -> Result<(), String> {
        let prefixed = literal::strip_0x(text);
        if self.ended || prefixed.is_some() && !self.digits.is_empty() {
            return Err(format!(
                "a second number starts here, after the one from line {}; keep only one",
                self.first_line
            ));
        }
        if self.digits.is_empty() {
            self.first_line = line;
        }
        self.hex |= prefixed.is_some() || literal::is_colon_hex(text);
        self.digits.extend(prefixed.unwrap_or(text).chars().filter(char::is_ascii_hexdigit));
        if self.digits.len() > MAX_LINE {
            Err(format!("the number {}", too_large()))
        } else {
            Ok(())
        }
    }
}

fn is_digits(text: &str) -> bool {
    let body = literal::strip_0x(text).unwrap_or(text);
    literal::is_colon_hex(body)
        || !body.is_empty()
            && body.chars().all(|c| c.is_ascii_hexdigit() || c.is_whitespace() || c == '_')
}
