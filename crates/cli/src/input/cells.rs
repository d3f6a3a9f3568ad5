//! Cutting a row into cells.

use csv_core::{ReadFieldResult, Reader, ReaderBuilder};

use super::lines::{trim, uncommented};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Separator {
    Byte(u8),
    Spaces,
    /// A table of one column.
    Nothing,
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
            Separator::Spaces => Some(
                uncommented(row)
                    .split_ascii_whitespace()
                    .map(|cell| cell.trim_matches('"').into())
                    .collect(),
            ),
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
