//! A file with one number on each line.

use std::io;

use super::heading::is_heading;
use super::lines::{Lines, uncommented};
use super::number::{self, Context};
use super::{Item, Sink, literal, quote};

pub(super) fn read(lines: &mut Lines, hex: bool, sink: Sink) -> io::Result<()> {
    let mut started = false;
    // After a line such as "p,q" or "7,11", a line such as "101,103" is not 101103. Bit k is set
    // once k commas have been seen to separate columns.
    let mut separating = 0u64;
    while let Some((line, whole)) = lines.next(sink)? {
        // A spreadsheet pads a row with empty cells.
        let text = uncommented(&whole).trim_end_matches([',', ';', '\t', ' ']);
        if text.is_empty() || text == "\"\"" {
            // A comment may be the header.
            if !started && !whole.contains(", ") {
                separating |= comma_bit(&whole);
            }
            continue;
        }
        let commas =
            if text.starts_with('"') && !text.contains("\",") { 0 } else { comma_bit(text) };
        let item = match number::parse(text, Context { hex, ..Context::default() }) {
            Ok(_) if commas & separating != 0 => {
                Item::Problem(line, format!("{} {}", quote(text), literal::several()))
            }
            Ok(value) => Item::Number(line, value),
            Err(_) if !started && is_heading(text) => Item::Skipped(line, quote(text)),
            Err(problem) => Item::Problem(line, problem),
        };
        if !matches!(item, Item::Number(..)) {
            separating |= commas;
        }
        started |= !matches!(item, Item::Skipped(..));
        if !sink(item) {
            break;
        }
    }
    Ok(())
}

fn comma_bit(text: &str) -> u64 {
    1 << text.bytes().filter(|&byte| byte == b',').count().min(63) & !1
}
