//! One column of a table, which the user has picked by its name or its number.

use num_bigint::BigInt;

use super::ledger::{Ledger, Parsed};
use super::options::Column;
use super::prose::{is_number, is_prose};
use super::selector::Path;
use super::shape::{Separator, Shape, unquoted};
use super::table::{HIDDEN_ROW, Table};
use crate::files::findings::Findings;
use crate::files::lexer::{self, Token, starts_with_digit};
use crate::files::parts::{Ahead, Part, plain};
use crate::number::{Context, Place};
use crate::trim;

/// How many lines are looked at to learn a table's shape, and how many a quoted cell may span.
const SAMPLE: usize = 40;
const UNCLOSED: &str = "a quote opens here and is not closed, so the lines after it were not read";

pub(super) struct ColumnReader<'a> {
    column: &'a Column,
    table: Table<'a>,
    /// `Some(None)` if the rows have no such column.
    pub(super) shape: Option<Option<Shape>>,
    /// The last comment before the rows, which may be the header.
    comment: Option<(u64, String)>,
    /// A row whose quoted cell goes on in the next line, with its first line.
    open_row: Option<(u64, String)>,
    /// Rows may be headings until one has filled the header's place, or has had a number.
    has_header: bool,
    has_rows: bool,
    total: Total,
}

/// Watches for a last row that is the sum of the others.
#[derive(Default)]
struct Total {
    count: u64,
    sum_before_last: BigInt,
    last: BigInt,
    last_line: u64,
}

impl Total {
    fn add(&mut self, number: &BigInt, line: u64) {
        self.count += 1;
        self.sum_before_last += &self.last;
        self.last.clone_from(number);
        self.last_line = line;
    }

    fn line(&self) -> Option<u64> {
        (self.count > 2 && self.sum_before_last == self.last).then_some(self.last_line)
    }
}

impl<'a> ColumnReader<'a> {
    pub(super) fn new(column: &'a Column, hex: bool) -> Self {
        let table = Table {
            separator: Separator::Nothing,
            paths: Vec::new(),
            context: Context::new(Place::Cell, hex),
        };
        Self {
            column,
            table,
            shape: None,
            comment: None,
            open_row: None,
            has_header: false,
            has_rows: false,
            total: Total::default(),
        }
    }

    pub(super) fn line(&mut self, part: Part, ahead: Ahead, findings: &mut Findings<BigInt>) {
        let is_row = self.open_row.is_some() || starts_with_digit(part.text);
        if !is_row && (!part.text.contains(char::is_alphanumeric) || lexer::is_comment(part.text)) {
            return self.aside(part, findings);
        }
        if self.shape.is_none() {
            self.shape = Some(self.open(part, ahead, findings));
        }
        let Some(Some(shape)) = self.shape else { return };
        let joined = self.open_row.take().map(|(line, start)| (line, start + part.text));
        let part = joined.as_ref().map_or(part, |(line, text)| Part { line: *line, text });
        match shape.separator.split(part.text) {
            Some(cells) => {
                Ledger::track(part, findings, |ledger| self.row(part, &cells, shape, ledger))
            }
            None if part.text.lines().count() > SAMPLE => findings.problem(part.line, UNCLOSED),
            None => self.open_row = Some((part.line, part.text.into())),
        }
    }

    pub(super) fn path(&self) -> Path<'a> {
        Path { secret: self.table.secret(), ..Path::default() }
    }

    fn aside(&mut self, part: Part, findings: &mut Findings<BigInt>) {
        match self.shape {
            None if part.text.contains(char::is_alphanumeric) => {
                self.comment = Some((part.line, part.text.into()));
            }
            Some(Some(_)) if self.table.may_be_row(part.text) => {
                findings.note(part.line, HIDDEN_ROW);
            }
            _ => {}
        }
    }

    fn open(&mut self, part: Part, ahead: Ahead, findings: &mut Findings<BigInt>) -> Option<Shape> {
        let first = (part.line, part.text.to_owned());
        let lines = self.comment.clone().into_iter().chain([first]).chain(ahead(SAMPLE));
        let sample: Vec<_> = lines.filter(|line| !plain::is_rule(trim(&line.1))).collect();
        let shape = Shape::of(&sample, self.column, self.table.context.hex);
        let shape = shape.map_err(|problem| findings.problem(0, problem)).ok()?;
        if shape.width > 1 || shape.header > 0 {
            findings.remark(&format!("reading column {} of {}", shape.index + 1, shape.width));
        }
        self.table.separator = shape.separator;
        self.table.context.decimal_comma = shape.separator == Separator::Byte(b';');
        self.table.paths = vec![Path::default(); shape.width];
        if let Some((line, comment)) =
            self.comment.take().filter(|comment| comment.0 != shape.header)
        {
            let text = trim(&comment).trim_start_matches(['#', '/']);
            let cells = shape.separator.split(text).unwrap_or_default();
            // Only a comment that fits is a header.
            if cells.len() == shape.width && line > shape.header {
                self.add_label(text, &cells, shape);
            }
        }
        Some(shape)
    }

    /// Lets words make the column secret: its own cell of a whole row, or else any of the line.
    fn add_label(&mut self, row: &str, cells: &[&str], shape: Shape) {
        let is_header = cells.len() == shape.width && !row.contains(['=', ':']);
        self.table.paths[shape.index].add_label(if is_header { cells[shape.index] } else { row });
    }

    fn row(&mut self, part: Part, cells: &[&str], shape: Shape, ledger: &mut Ledger) {
        let (row, Shape { index, width, header, .. }) = (trim(part.text), shape);
        if part.line == header {
            // The user has named the column, and so has asked for it.
            self.table.paths[index] = Path::default();
            return ledger.pass(row);
        }
        let path = self.table.paths_from(index, cells).next().unwrap_or_default();
        let value = self.value(cells, shape);
        if value.is_err() {
            self.add_label(row, cells, shape);
        }
        let may_be_heading = header == 0 && !self.has_rows && value.is_err();
        let is_bare = |cell: &&str| is_number(cell.trim_matches(['[', ']', '{', '}']), false);
        let is_title = part.line < header
            && (value.is_err() && !cells.iter().any(is_bare)
                || is_prose(&lexer::code(row).collect::<Vec<_>>()));
        if is_title || may_be_heading && self.is_heading(row, cells, shape) {
            return ledger.title(row, &self.table.paths[index]);
        }
        self.has_rows = true;
        if let Ok(value) = &value {
            self.total.add(value, part.line);
        }
        let fits = cells.len() <= width && index < cells.len();
        cells.iter().take(if fits { index } else { 0 }).for_each(|cell| ledger.pass(cell));
        ledger.value(if fits { cells[index] } else { row }, &path, || value);
        cells
            .iter()
            .skip(if fits { index + 1 } else { cells.len() })
            .for_each(|cell| ledger.pass(cell));
    }

    /// Titles may come before the header, and lines without numbers after a row that may be either.
    fn is_heading(&mut self, row: &str, cells: &[&str], shape: Shape) -> bool {
        let hex = self.table.context.hex;
        let names: Vec<&str> = cells.iter().map(|cell| unquoted(cell)).collect();
        let is_full = names.iter().filter(|name| !name.is_empty()).count() == shape.width;
        // In a whole row of names, even "a,b" is a header.
        let is_name = |name: &&str| {
            name.starts_with(|c: char| c.is_alphabetic() || c == '#') && !is_number(name, hex)
        };
        let own = names.get(shape.index).filter(|_| is_full).unwrap_or(&row);
        let words: Vec<Token> = lexer::code(own).collect();
        let is_heading =
            is_full && shape.width > 1 && names.iter().all(is_name) || is_prose(&words);
        let has_room = !self.has_header || !names.iter().any(|name| is_number(name, hex));
        if is_full && shape.width > 1 {
            self.has_header = true;
            self.has_rows = shape.separator != Separator::Spaces && !row.contains(", ");
        }
        is_heading && has_room
    }

    fn value(&self, cells: &[&str], Shape { separator, index, width, .. }: Shape) -> Parsed {
        // With too many cells, or with too few where nothing marks an empty one, the columns have
        // shifted.
        let filled = cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1);
        if filled > width || separator == Separator::Spaces && filled < width {
            let advice = "give every column a name, and quote any cell that holds the separator";
            return Err(format!("the row has {filled} cells, not {width}; {advice}"));
        }
        let short = || format!("the row ends before column {}; mend it, or delete it", index + 1);
        self.table.number(cells.get(index).ok_or_else(short)?, index)
    }

    pub(super) fn finish(&mut self, findings: &mut Findings<BigInt>) {
        if let Some((line, _)) = self.open_row {
            findings.problem(line, UNCLOSED);
        } else if let Some(line) = self.total.line() {
            findings.note(line, "the last row is the sum of the others, so it may be a total");
        }
    }
}
