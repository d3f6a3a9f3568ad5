//! Cutting a row into cells, and telling what separates them.

use std::collections::BTreeMap;

use csv_core::{ReadFieldResult, Reader, ReaderBuilder};

use super::lines::{trim, uncommented};
use super::{is_heading, literal};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Separator {
    Byte(u8),
    Spaces,
    /// A table of one column.
    Nothing,
}

impl Separator {
    /// The separator that cuts the most of `rows` into the same number of cells, and that number.
    pub(super) fn detect(rows: &[&str]) -> Result<(Self, usize), String> {
        // A comma that only ever groups digits does not separate anything: "n" over "1,000,003".
        let groups_digits = |word: &str| {
            !word.contains(',') || literal::is_grouped(&word.split(',').collect::<Vec<_>>())
        };
        let commas_group =
            rows.iter().flat_map(|row| row.split([' ', '\t', ';', '|'])).all(groups_digits);
        let has_header = rows.first().is_some_and(|row| row.split_whitespace().all(is_heading));

        let candidates =
            [Self::Byte(b'\t'), Self::Byte(b';'), Self::Byte(b','), Self::Byte(b'|'), Self::Spaces];
        let scored = candidates.map(|separator| {
            let (mut splitter, mut counts) = (Splitter::new(separator), BTreeMap::new());
            for cells in
                rows.iter().filter_map(|row| splitter.split(row)).filter(|cells| cells.len() > 1)
            {
                *counts.entry(cells.len()).or_insert(0) += 1;
            }
            let ruled_out = separator == Self::Byte(b',') && commas_group && has_header;
            // Among equally common widths take the narrower: the other is likely a title.
            let best = counts.into_iter().rev().max_by_key(|entry| entry.1).filter(|_| !ruled_out);
            best.map_or((separator, 1, 0), |(width, rows)| (separator, width, rows))
        });
        // Spaces turn up in titles and names, so they count only when no real separator does nearly as well.
        let merit = |entry: &&(Self, usize, usize)| {
            if entry.0 == Self::Spaces { entry.2 } else { 2 * entry.2 }
        };
        match scored.iter().rev().max_by_key(merit).copied() {
            Some((_, _, agreeing)) if 2 * agreeing <= rows.len().saturating_sub(2) || agreeing == 0 => Ok((Self::Nothing, 1)),
            Some((Self::Spaces, ..)) if rows.last().is_some_and(|row| !trim(row).contains([' ', '\t'])) && scored[4].2 == 1 => Ok((Self::Nothing, 1)),
            Some((Self::Byte(b','), _, agreeing)) if commas_group && scored[4].2 >= agreeing => {
                Err("commas or spaces may separate its columns; add a header line, or remove the commas from the numbers".into())
            }
            other => Ok(other.map_or((Self::Nothing, 1), |best| (best.0, best.1))),
        }
    }
}

pub(super) struct Splitter {
    pub(super) separator: Separator,
    reader: Reader,
}

impl Splitter {
    pub(super) fn new(separator: Separator) -> Self {
        let byte = if let Separator::Byte(byte) = separator { byte } else { b',' };
        Self { separator, reader: ReaderBuilder::new().delimiter(byte).build() }
    }

    /// The cells, trimmed and unquoted. `None` if the row ends inside quotes.
    pub(super) fn split(&mut self, row: &str) -> Option<Vec<String>> {
        match self.separator {
            Separator::Nothing => Some(vec![uncommented(row).trim_matches('"').into()]),
            Separator::Spaces => {
                Some(uncommented(row).split_ascii_whitespace().map(Into::into).collect())
            }
            Separator::Byte(_) if trim(row).is_empty() => Some(Vec::new()),
            Separator::Byte(_) => self.split_csv(&format!("{row}\n")),
        }
    }

    fn split_csv(&mut self, row: &str) -> Option<Vec<String>> {
        self.reader.reset();
        let (mut input, mut cell, mut cells) = (row.as_bytes(), vec![0; row.len()], Vec::new());
        loop {
            let (ReadFieldResult::Field { record_end }, read, written) =
                self.reader.read_field(input, &mut cell)
            else {
                return None;
            };
            cells.push(trim(&String::from_utf8_lossy(&cell[..written])).to_owned());
            input = &input[read..];
            if record_end {
                return Some(cells);
            }
        }
    }
}
