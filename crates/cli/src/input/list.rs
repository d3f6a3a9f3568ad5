//! A file with one number on each line.

use std::io;

use super::lines::{Lines, uncommented};
use super::number::{self, Context};
use super::{Item, Sink, is_heading, literal, quote};

pub(super) fn read(lines: &mut Lines, hex: bool, sink: Sink) -> io::Result<()> {
    let mut started = false;
    // After a line such as "p,q" or "7,11", a line such as "101,103" is not 101103.
    let mut commas_separate = false;
    while let Some((line, text)) = lines.next(sink)? {
        // A spreadsheet pads a row with empty cells.
        let text = uncommented(&text).trim_end_matches([',', ';', '\t', ' ']);
        if text.is_empty() || text == "\"\"" {
            continue;
        }
        let bare_comma = text.contains(',') && !text.starts_with('"');
        let item = match number::parse(text, Context { hex, ..Context::default() }) {
            Ok(_) if bare_comma && commas_separate => {
                Item::Problem(line, format!("{} {}", quote(text), literal::several()))
            }
            Ok(value) => Item::Number(line, value),
            Err(_) if !started && is_heading(text) => {
                commas_separate = text.contains(',')
                    && text.split(',').all(|name| name.split_whitespace().count() <= 2);
                Item::Heading(line, quote(text))
            }
            Err(problem) => {
                commas_separate |= bare_comma
                    && text
                        .split(',')
                        .all(|cell| cell.trim().parse::<u128>().is_ok() && !cell.starts_with('0'));
                Item::Problem(line, problem)
            }
        };
        started |= !matches!(item, Item::Heading(..));
        if !sink(item) {
            break;
        }
    }
    Ok(())
}
