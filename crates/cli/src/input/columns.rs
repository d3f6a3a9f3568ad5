//! One column of a table. The separator and the header are found from the first lines.

use std::convert::Infallible;
use std::io;
use std::str::FromStr;

use super::cells::{Separator, Splitter};
use super::lines::{Lines, MAX_LINE, trim, uncommented};
use super::number::{self, Context};
use super::{Item, Sink, is_heading, literal, quote};

/// How many lines are looked at to learn the table's shape, blank ones and later comments aside.
const SAMPLE: usize = 40;

#[derive(Clone, Debug)]
pub(crate) enum Column {
    Name(String),
    /// From 1.
    Position(usize),
}

impl FromStr for Column {
    type Err = Infallible;

    fn from_str(text: &str) -> Result<Self, Infallible> {
        Ok(text.parse().map_or_else(|_| Self::Name(text.trim().into()), Self::Position))
    }
}

struct Shape {
    splitter: Splitter,
    index: usize,
    /// Cells in a row.
    width: usize,
    /// The line of the header, or 0.
    header: u64,
}

pub(super) fn read(lines: &mut Lines, column: &Column, hex: bool, sink: Sink) -> io::Result<()> {
    let sample = take_sample(lines, sink)?;
    let shape = Shape::of(&sample, column, hex);
    lines.pushed_back = sample.into();
    let mut shape = match shape {
        Ok(shape) => shape,
        Err(problem) => {
            sink(Item::Problem(0, problem));
            return Ok(());
        }
    };
    let mut started = false;
    while let Some((line, text)) = lines.next(sink)? {
        if line <= shape.header || uncommented(&text).is_empty() {
            continue;
        }
        let mut row = text.into_owned();
        let mut cells = shape.splitter.split(&row);
        // A quoted cell may hold line breaks.
        for _ in 0..SAMPLE {
            if cells.is_some() || row.len() > MAX_LINE {
                break;
            }
            let Some((_, more)) = lines.next(sink)? else { break };
            row = row + "\n" + &more;
            cells = shape.splitter.split(&row);
        }
        let item = match cells {
            None => Item::Problem(
                line,
                "a quote opens here and is not closed, so these lines were not read".into(),
            ),
            Some(cells) if cells.iter().all(String::is_empty) => continue,
            Some(cells) => match shape.value(&cells, hex) {
                Ok(value) => Item::Number(line, value),
                Err(_)
                    if !started
                        && shape.header == 0
                        && is_heading(
                            cells
                                .get(shape.index)
                                .filter(|cell| !cell.is_empty() && cells.len() == shape.width)
                                .unwrap_or(&row),
                        ) =>
                {
                    Item::Heading(line, quote(trim(&row)))
                }
                Err(problem) => Item::Problem(line, problem),
            },
        };
        started |= !matches!(item, Item::Heading(..));
        if !sink(item) {
            break;
        }
    }
    Ok(())
}

/// The first lines. Of a run of comments only the last is kept: it may be the header.
fn take_sample(lines: &mut Lines, sink: Sink) -> io::Result<Vec<(u64, String)>> {
    let mut sample: Vec<(u64, String)> = Vec::new();
    while sample.len() < SAMPLE
        && let Some((line, text)) = lines.next(sink)?
    {
        if trim(&text).is_empty() {
            continue;
        }
        if uncommented(&text).is_empty() {
            sample.pop_if(|last| uncommented(&last.1).is_empty());
        }
        sample.push((line, text.into_owned()));
    }
    Ok(sample)
}

impl Shape {
    fn of(sample: &[(u64, String)], column: &Column, hex: bool) -> Result<Self, String> {
        let rows: Vec<&str> = sample
            .iter()
            .map(|row| row.1.as_str())
            .filter(|row| !uncommented(row).is_empty())
            .collect();
        if rows.is_empty() {
            return Err("it has no rows".into());
        }
        let (separator, width) = Separator::detect(&rows)?;
        let mut splitter = Splitter::new(separator);
        let name = match column {
            Column::Position(0) => return Err("columns are numbered from 1".into()),
            Column::Position(position) if *position > width => {
                return Err(format!("there is no column {position}: the rows have {width}"));
            }
            Column::Position(position) => {
                return Ok(Self { splitter, index: position - 1, width, header: 0 });
            }
            Column::Name(name) => name,
        };

        // The header is the last line that has the name before any row has a number under it.
        let mut found: Option<(u64, Vec<String>, usize)> = None;
        let mut likely_header = None;
        for (line, text) in sample {
            let cells =
                splitter.split(trim(text).strip_prefix('#').unwrap_or(text)).unwrap_or_default();
            let is_number = |index: usize| {
                cells.get(index).is_some_and(|cell| {
                    number::parse(cell, Context { hex, alone: true, ..Context::default() }).is_ok()
                })
            };
            if let Some(index) =
                cells.iter().position(|cell| cell.to_lowercase() == name.to_lowercase())
            {
                found = Some((*line, cells, index));
            } else if found.as_ref().is_some_and(|found| is_number(found.2)) {
                break;
            } else if cells.len() == width {
                likely_header.get_or_insert(cells);
            }
        }
        let Some((header, names, index)) = found else {
            let names: Vec<String> =
                likely_header.unwrap_or_default().iter().take(12).map(|name| quote(name)).collect();
            return Err(format!(
                "no column is named {}; the first row has {}; give one of those, or a number",
                quote(name),
                names.join(", ")
            ));
        };
        if names.iter().filter(|other| other.eq_ignore_ascii_case(&names[index])).count() > 1 {
            return Err(format!("two columns are named {}; give a number instead", quote(name)));
        }
        Ok(Self { splitter, index, width: names.len(), header })
    }

    fn value(&self, cells: &[String], hex: bool) -> Result<num_bigint::BigInt, String> {
        let separator = self.splitter.separator;
        // With too many cells, or with too few where nothing marks an empty one, the columns have shifted.
        let filled = cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1);
        if filled > self.width || separator == Separator::Spaces && filled < self.width {
            return Err(format!(
                "the row has {filled} cells, not {}; quote any cell that holds the separator",
                self.width
            ));
        }
        let cell = cells
            .get(self.index)
            .filter(|cell| !cell.is_empty())
            .ok_or(format!("column {} is empty", self.index + 1))?;
        let groups: Vec<&str> = cells.iter().map(String::as_str).collect();
        if self.header == 0
            && literal::is_grouped(&groups)
            && groups.iter().any(|group| group.starts_with('0'))
        {
            return Err(
                "the row may be one number with its digits grouped; if so, leave out --column"
                    .into(),
            );
        }
        number::parse(
            cell,
            Context { hex, alone: true, decimal_comma: separator == Separator::Byte(b';') },
        )
    }
}
