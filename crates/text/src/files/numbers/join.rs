//! The grammar of one number wrapped over lines: as in an RFC, in OpenSSL's text output, from `bc`,
//! or as an array of bytes in source code.
//!
//! Labels before and after it are passed over. Anything that might be a damaged or a second number
//! is refused, since dropping or adding a line would give a different number.

use num_bigint::BigInt;

use super::ledger::Ledger;
use super::selector::Path;
use crate::files::findings::Findings;
use crate::files::lexer;
use crate::files::parts::{MAX_LINE, Part};
use crate::number::context::Fault;
use crate::number::{self, Context, Place, literal};
use crate::quote;

#[derive(Default)]
pub(super) struct JoinReader {
    /// The labels so far, and those that came before the number.
    path: Path<'static>,
    number_path: Path<'static>,
    digits: String,
    /// The length of each run of digits.
    runs: Vec<usize>,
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
    /// An error has left the digits in doubt.
    spoiled: bool,
    /// A group or a key has come, and has had its own answer.
    has_block: bool,
}

impl JoinReader {
    pub(super) fn new(hex: bool) -> Self {
        Self { hex, ..Self::default() }
    }

    pub(super) fn line(&mut self, part: Part, findings: &mut Findings<BigInt>) {
        let text = lexer::uncommented(part.text);
        // A comment of a word or two may be a header.
        self.path.add_label(if part.text.split(' ').count() <= 3 { part.text } else { text });
        if !text.contains(char::is_alphanumeric) {
            // A blank line may interrupt a number, but only after a full line of it.
            self.ended |= match text.trim_matches(['"', ',', ';']).is_empty() {
                true => self.only_labelled || self.last_width < self.full_width,
                false => !self.digits.is_empty(),
            };
            self.label_tail = 0;
        } else if !self.spoiled {
            Ledger::track(part, findings, |ledger| match self.take(text, ledger) {
                Ok(()) => {}
                Err(problem) => ledger.value(text, &self.interrupt(), || Err(problem)),
            });
        }
    }

    /// Learns of a block that is read by itself, and gives the path above it.
    pub(super) fn block(&mut self) -> Path<'static> {
        self.has_block = true;
        self.path.clone()
    }

    /// Learns of an error, and gives the path above it.
    pub(super) fn interrupt(&mut self) -> Path<'static> {
        self.spoiled = true;
        self.path.clone()
    }

    pub(super) fn finish(&mut self, findings: &mut Findings<BigInt>) {
        if self.spoiled {
            return findings.remark("the lines were not joined");
        }
        if self.has_block && !self.digits.is_empty() {
            let problem = "these digits were not joined, since the file also has a group or a \
                key; put them in a file of their own";
            return findings.problem(self.first_line, problem);
        }
        let number = || match self.is_ragged() {
            true => Err("these are several numbers; leave out --join, or if they are one, write \
                its digits together"
                .into()),
            false if self.hex || self.digits.bytes().all(|b| b.is_ascii_digit()) => {
                number::parse(&self.digits, Context::new(Place::Cell, self.hex))
            }
            false => {
                Err(format!("{} {}", quote(&self.digits), Fault::NeedsHex.explain(Place::Cell)))
            }
        };
        if !self.digits.is_empty() {
            let whole = Part { line: self.first_line, text: &self.digits };
            Ledger::track(whole, findings, |ledger| {
                ledger.value(whole.text, &self.number_path, number)
            });
        }
    }

    /// One number is cut into equal runs, though its first and its last may be shorter.
    fn is_ragged(&self) -> bool {
        let [_, inner @ .., _] = &self.runs[..] else { return false };
        let are_short = !self.hex && self.runs.iter().all(|&run| run <= 20);
        let differ = |&width: &usize| {
            self.runs.iter().any(|&run| run > width) || inner.iter().any(|&run| run < width)
        };
        are_short && inner.first().is_some_and(differ)
    }

    fn take(&mut self, line: &str, ledger: &mut Ledger) -> Result<(), String> {
        let text = unquoted(line.trim_end_matches(['\\', ',', ';']));
        let (label, value) = text.split_once(['=', ':']).unwrap_or((text, ""));
        let value = unquoted(value);
        let is_labelled = is_label(&format!("{label}:"));
        if let Some(bytes) = bytes(if is_labelled { value } else { line }) {
            ledger.remark("read as an array of bytes, with the most significant first");
            (self.hex, self.label_tail) = (true, 0);
            self.append(&bytes, ledger.line())?;
            // Rows of bytes need not be alike.
            self.full_width = 0;
        } else if is_digits(text) {
            self.append(text, ledger.line())?;
        } else if is_labelled && is_digits(value.trim()) {
            (self.ended, self.label_tail) = (!self.digits.is_empty(), 0);
            self.append(value.trim(), ledger.line())?;
            self.only_labelled = true;
        } else if is_label(text) {
            let tail =
                text.rsplit([' ', '"', '\'']).next().filter(|word| word.contains(char::is_numeric));
            self.label_tail = tail.filter(|word| is_digits(word)).map_or(0, str::len);
            self.ended = !self.digits.is_empty();
            ledger.title(line, &self.path);
            return Ok(());
        } else {
            let advice = "correct it, or delete it";
            return Err(format!("{} is neither digits nor a label; {advice}", quote(text)));
        }
        ledger.pass(line);
        Ok(())
    }

    fn append(&mut self, text: &str, line: u64) -> Result<(), String> {
        let prefixed = literal::strip_0x(text);
        let body = prefixed.unwrap_or(text);
        let count = |text: &str| text.bytes().filter(u8::is_ascii_hexdigit).count();
        let width = count(body);
        // A wrapped number's first line is about as long as its second.
        let starts_afresh = prefixed.is_some() || self.only_labelled && width > 2 * self.last_width;
        if self.ended || starts_afresh && !self.digits.is_empty() {
            return Err(format!(
                "a second number seems to start here, after the one from line {}; leave out \
                 --join, or keep only one, with no text between its lines",
                self.first_line
            ));
        }
        if 2 * self.label_tail >= width {
            let advice = "delete its words, or all of it";
            return Err(format!(
                "the line above ends in digits that may belong to the number; {advice}"
            ));
        }
        if self.digits.len() + width > MAX_LINE {
            return Err(format!("the number {}", Fault::TooLarge.explain(Place::Cell)));
        }
        if self.digits.is_empty() {
            (self.first_line, self.number_path) = (line, self.path.clone());
        }
        self.hex |= prefixed.is_some() || literal::is_colon_hex(text);
        (self.last_width, self.full_width) = (width, self.full_width.max(width));
        (self.only_labelled, self.label_tail) = (false, 0);
        self.runs.extend(body.split_whitespace().map(count));
        self.digits.extend(body.chars().filter(char::is_ascii_hexdigit));
        Ok(())
    }
}

/// A piece of a number in source code, without its quotes and the signs that join it to the others.
fn unquoted(text: &str) -> &str {
    match text.contains(['"', '\'']) {
        true => text.trim_matches(['"', '\'', '(', ')', '+', ' ']),
        false => text,
    }
}

/// The digits of a row such as "{0xF3, 0x9B, 0x4,".
fn bytes(row: &str) -> Option<String> {
    let tokens = lexer::code(row).filter(|token| token.text.contains(char::is_alphanumeric));
    let byte = |token: lexer::Token| {
        let byte = u8::from_str_radix(literal::strip_0x(token.text)?, 16).ok()?;
        Some(format!("{byte:02x}"))
    };
    let digits: String = tokens.map(byte).collect::<Option<_>>()?;
    (digits.len() > 2 || digits.len() == 2 && !row.contains(':')).then_some(digits)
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
