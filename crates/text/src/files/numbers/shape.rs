//! The shape of a table, from its first lines: what separates the cells, and which one is wanted.

use std::cell::RefCell;
use std::collections::BTreeMap;

use csv_core::{ReadFieldResult, Reader, ReaderBuilder};

use super::list;
use super::options::Column;
use super::prose::{is_number, is_word};
use crate::files::lexer::{is_comment, uncommented};
use crate::number::grouping::{self, Marks};
use crate::{quote, trim};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Separator {
    Byte(u8),
    Spaces,
    /// A table of one column.
    Nothing,
}

thread_local! {
    /// A reader for each separator. Building one takes as long as splitting a thousand rows.
    static READERS: RefCell<BTreeMap<u8, Reader>> = RefCell::default();
}

impl Separator {
    pub(super) const ALL: [Self; 5] =
        [Self::Byte(b'\t'), Self::Byte(b';'), Self::Byte(b','), Self::Byte(b'|'), Self::Spaces];

    /// The cells, trimmed but with their quotes. `None` if the row ends inside quotes.
    pub(super) fn split(self, row: &str) -> Option<Vec<&str>> {
        let row = row.trim_end_matches('\n');
        let (byte, row) = match self {
            Self::Nothing => return Some(vec![uncommented(row)]),
            Self::Spaces => return Some(list::words(uncommented(row))),
            // Markdown's outer bars make no columns.
            Self::Byte(b'|') => {
                let inside = trim(row).strip_prefix('|').and_then(|rest| rest.strip_suffix('|'));
                (b'|', inside.unwrap_or(row))
            }
            Self::Byte(byte) => (byte, row),
        };
        if !row.contains('"') {
            return Some(row.split([char::from(byte)]).map(trim).collect());
        }
        READERS.with_borrow_mut(|readers| {
            let build = || ReaderBuilder::new().delimiter(byte).build();
            split_quoted(readers.entry(byte).or_insert_with(build), row)
        })
    }
}

fn split_quoted<'a>(reader: &mut Reader, row: &'a str) -> Option<Vec<&'a str>> {
    reader.reset();
    let (mut rest, mut unused, mut cells) = (row, vec![0; row.len() + 1], Vec::new());
    while !rest.is_empty() {
        let (result, read, _) = reader.read_field(rest.as_bytes(), &mut unused);
        let ReadFieldResult::Field { .. } = result else { break };
        cells.push(trim(&rest[..read - 1]));
        rest = &rest[read..];
    }
    cells.push(trim(rest));
    matches!(reader.read_field(b"\n", &mut unused).0, ReadFieldResult::Field { .. })
        .then_some(cells)
}

/// A cell without its quotes. Within them, a quote is written twice, as in "=""7""".
pub(super) fn unquoted(cell: &str) -> &str {
    match cell.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')) {
        Some(inside) => trim(inside.strip_prefix("=\"\"").unwrap_or(inside).trim_matches('"')),
        None => cell,
    }
}

#[derive(Clone, Copy)]
pub(super) struct Shape {
    pub(super) separator: Separator,
    pub(super) index: usize,
    /// Cells in a row.
    pub(super) width: usize,
    /// The line of the header, or 0 if the column was not found by name.
    pub(super) header: u64,
}

impl Shape {
    pub(super) fn of(sample: &[(u64, String)], column: &Column, hex: bool) -> Result<Self, String> {
        let rows = sample.iter().map(|row| row.1.trim_end_matches('\n'));
        // A spreadsheet's first column is often named "#".
        let rows: Vec<&str> =
            rows.filter(|row| !is_comment(row) || row.starts_with("#,")).collect();
        let (separator, width) = separator(&rows, column)?;
        match column {
            Column::Position(0) => Err("columns are numbered from 1".into()),
            Column::Position(position) if *position > width => {
                Err(format!("there is no column {position}: the rows have {width}"))
            }
            Column::Position(position) => {
                Ok(Self { separator, index: position - 1, width, header: 0 })
            }
            Column::Name(name) => Self::by_name(sample, separator, width, name, hex),
        }
    }

    /// A title may hold the name too, so the header is the last line that has it before a row has a
    /// number under it.
    fn by_name(
        sample: &[(u64, String)],
        separator: Separator,
        width: usize,
        name: &str,
        hex: bool,
    ) -> Result<Self, String> {
        let mut found: Option<(u64, Vec<&str>, usize)> = None;
        let mut first_row = None;
        for (line, text) in sample {
            let cells = separator.split(trim(text).strip_prefix('#').unwrap_or(text));
            let cells: Vec<&str> = cells.into_iter().flatten().map(unquoted).collect();
            let under = found.as_ref().and_then(|found| cells.get(found.2));
            if under.is_some_and(|cell| is_number(cell, hex)) {
                break;
            }
            if let Some(index) =
                cells.iter().position(|cell| cell.to_lowercase() == name.to_lowercase())
            {
                found = Some((*line, cells, index));
            } else if cells.len() == width {
                first_row.get_or_insert(cells);
            }
        }
        let Some((header, names, index)) = found else {
            // Without a header, the first row may hold secrets.
            let is_name = |cell: &&str| cell.split([' ', '_']).all(|w| w.len() < 2 || is_word(w));
            let names = first_row.into_iter().flatten().filter(is_name).take(12).map(quote);
            let (name, names) = (quote(name), names.collect::<Vec<_>>().join(", "));
            return Err(format!("no column is named {name}; give a number, or one of [{names}]"));
        };
        if names.iter().filter(|other| other.eq_ignore_ascii_case(names[index])).count() > 1 {
            return Err(format!("two columns are named {}; give a number instead", quote(name)));
        }
        Ok(Self { separator, index, width: names.len(), header })
    }
}

/// How many cells a separator most often gives, and in how many rows.
fn agreement(separator: Separator, rows: &[&str]) -> (usize, usize) {
    let mut counts = BTreeMap::new();
    for cells in rows.iter().filter_map(|row| separator.split(row)).filter(|cells| cells.len() > 1)
    {
        *counts.entry(cells.len()).or_insert(0) += 1;
    }
    // Among equally common widths take the narrower: the other is likely a title.
    counts.into_iter().rev().max_by_key(|entry| entry.1).unwrap_or((1, 0))
}

/// The separator that cuts the most rows alike, and the number of cells.
fn separator(rows: &[&str], column: &Column) -> Result<(Separator, usize), String> {
    let is_digits = |word: &str| word.trim_start_matches('"').starts_with(char::is_numeric);
    let is_long_word = |word: &&str| word.len() > 2 && word.chars().all(char::is_alphabetic);
    let first_data = rows.iter().position(|row| {
        let words = || row.split_whitespace();
        words().any(is_digits) && words().filter(is_long_word).count() < 2
    });
    let (headings, data) = rows.split_at(first_data.unwrap_or(0));
    let header_words = headings.last().map(|header| header.split_whitespace().count());

    let has_commas = commas_separate(rows, data, header_words, column)?;
    let candidates = Separator::ALL.into_iter().rev().filter(|separator| match separator {
        Separator::Byte(b',') => has_commas,
        // Under a header of one word, spaces belong to the cell: "2^61 - 1", or "1 000 003".
        Separator::Spaces => header_words != Some(1),
        _ => true,
    });
    // Spaces turn up in titles and names, so they count only when no real separator does nearly as
    // well.
    let weight = |separator: Separator| if separator == Separator::Spaces { 1 } else { 2 };
    let scored = candidates.map(|separator| (separator, agreement(separator, rows)));
    let best = scored.max_by_key(|&(separator, (_, agreeing))| weight(separator) * agreeing);
    let cuts_data = |&(separator, _): &(Separator, _)| {
        2 * agreement(separator, data).1 >= data.len().saturating_sub(1).max(1)
    };
    Ok(best
        .filter(cuts_data)
        .map_or((Separator::Nothing, 1), |(separator, (width, _))| (separator, width)))
}

/// Whether commas may separate cells. They may instead all be grouping digits, as in "104,729".
fn commas_separate(
    rows: &[&str],
    data: &[&str],
    header_words: Option<usize>,
    column: &Column,
) -> Result<bool, String> {
    // A comma before a space or at an end groups no digits.
    let is_loose = |row: &&str| row.contains(", ") || row.starts_with(',') || row.ends_with(',');
    let marks = if rows.iter().any(is_loose) {
        Some(Marks::Separate)
    } else {
        grouping::commas(&rows.join("\n"))
    };
    let (Some(Marks::Either), Column::Position(position)) = (marks, column) else {
        return Ok(marks == Some(Marks::Separate));
    };
    let (spaced_width, _) = agreement(Separator::Spaces, data);
    let other_separator = data.iter().any(|row| row.contains(['\t', ';', '|']));
    if other_separator || spaced_width > 1 && header_words == Some(spaced_width) {
        return Ok(false);
    }
    if spaced_width == 1 && (*position > 1 || header_words.is_none()) {
        return Ok(true);
    }
    let advice = "give the column by its name in a header, or leave out --column";
    Err(format!("its commas may separate columns or group digits; {advice}"))
}
