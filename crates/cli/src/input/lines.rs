//! Bytes to lines of text: the one place that knows about encodings and line endings.

use std::borrow::Cow;
use std::collections::VecDeque;
use std::io::{self, BufRead, BufReader, Cursor, Read};

use encoding_rs::{UTF_16BE, UTF_16LE};
use encoding_rs_io::DecodeReaderBytesBuilder;

use super::{Item, Sink};

/// The longest line, in bytes.
pub(super) const MAX_LINE: usize = 1 << 20;

/// `source` as UTF-8 without a byte-order mark. UTF-16 is known by its mark, or by its zero bytes.
fn decoded<'a>(mut source: impl Read + 'a) -> io::Result<Box<dyn Read + 'a>> {
    // Two bytes at first: someone at a terminal may have typed no more than that.
    let mut start = Vec::new();
    source.by_ref().take(2).read_to_end(&mut start)?;
    if matches!(start[..], [0xef, 0xbb] | [0xff, 0xfe] | [0, 0] | [b'P', b'K']) {
        source.by_ref().take(2).read_to_end(&mut start)?;
    }
    let (encoding, mark) = match start[..] {
        [0xff, 0xfe, 0, 0] | [0, 0, 0xfe, 0xff] => {
            return Err(io::Error::other("it is UTF-32; save it as UTF-8"));
        }
        [b'P', b'K', 3, 4] | [0x1f, 0x8b] | [0xd0, 0xcf] => {
            return Err(io::Error::other(
                "it is compressed, or a workbook; unpack it, or save it as CSV",
            ));
        }
        [0xef, 0xbb, 0xbf, ..] => (None, 3),
        [0xff, 0xfe, ..] => (Some(UTF_16LE), 2),
        [0xfe, 0xff] => (Some(UTF_16BE), 2),
        [1..=255, 0] => (Some(UTF_16LE), 0),
        [0, 1..=255] => (Some(UTF_16BE), 0),
        _ => (None, 0),
    };
    let rest = Cursor::new(start.split_off(mark)).chain(source);
    Ok(match encoding {
        Some(_) => Box::new(DecodeReaderBytesBuilder::new().encoding(encoding).build(rest)),
        None => Box::new(rest),
    })
}

pub(super) struct Lines<'a> {
    reader: BufReader<Box<dyn Read + 'a>>,
    bytes: Vec<u8>,
    count: u64,
    after_carriage_return: bool,
    /// Lines that were looked at in advance, and are due again.
    pub(super) pushed_back: VecDeque<(u64, String)>,
}

impl<'a> Lines<'a> {
    pub(super) fn new(source: impl Read + 'a) -> io::Result<Self> {
        let reader = BufReader::with_capacity(1 << 16, decoded(source)?);
        Ok(Self {
            reader,
            bytes: Vec::new(),
            count: 0,
            after_carriage_return: false,
            pushed_back: VecDeque::new(),
        })
    }

    /// The next line and its number, or `None` at the end or when `sink` has had enough. A line that
    /// is too long goes to `sink` as a problem.
    pub(super) fn next(&mut self, sink: Sink) -> io::Result<Option<(u64, Cow<'_, str>)>> {
        if let Some((number, text)) = self.pushed_back.pop_front() {
            return Ok(Some((number, text.into())));
        }
        self.bytes.clear();
        let mut skipping = false;
        loop {
            if self.reader.buffer().is_empty() && !sink(Item::Waiting) {
                return Ok(None);
            }
            let buffer = match self.reader.fill_buf() {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
                other => other?,
            };
            if buffer.is_empty() {
                if self.bytes.is_empty() {
                    return Ok(None);
                }
                break;
            }
            if std::mem::take(&mut self.after_carriage_return) && buffer[0] == b'\n' {
                self.reader.consume(1);
                continue;
            }
            let end = buffer.iter().position(|&byte| byte == b'\n' || byte == b'\r');
            let taken = end.unwrap_or(buffer.len());
            if !skipping {
                self.bytes.extend_from_slice(&buffer[..taken]);
            }
            self.after_carriage_return = buffer.get(taken) == Some(&b'\r');
            self.reader.consume(taken + usize::from(end.is_some()));
            if self.bytes.len() > MAX_LINE {
                self.bytes.clear();
                skipping = true;
                let problem = format!(
                    "the line is longer than the limit of {MAX_LINE} bytes; numbers may have up to 65536 bits"
                );
                if !sink(Item::Problem(self.count + 1, problem)) {
                    return Ok(None);
                }
            }
            if end.is_some() {
                break;
            }
        }
        self.count += 1;
        Ok(Some((self.count, String::from_utf8_lossy(&self.bytes))))
    }
}

/// Trims white space, and the invisible marks that joining or copying files leaves behind.
pub(super) fn trim(text: &str) -> &str {
    text.trim_matches(|c: char| {
        c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}' | '\u{1a}')
    })
}

/// A line without its comment: all of it after `//` at its start, or after `#` at its start or
/// after a space. Further along, `//` may be a division.
pub(super) fn uncommented(line: &str) -> &str {
    let line = trim(line);
    if line.starts_with("//") {
        return "";
    }
    // A spreadsheet's error values are bad data, not comments.
    if ["#N/A", "#DIV/0!", "#VALUE!", "#NUM!", "#REF!", "#NAME?", "#NULL!", "#SPILL!"]
        .iter()
        .any(|error| line.starts_with(error))
    {
        return line;
    }
    let start = line
        .match_indices('#')
        .map(|found| found.0)
        .find(|&i| i == 0 || line[..i].ends_with([' ', '\t']));
    start.map_or(line, |start| line[..start].trim_end())
}
