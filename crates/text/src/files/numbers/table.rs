//! The grammar of a table.

use std::rc::Rc;

use super::ledger::{Ledger, Parsed};
use super::prose::{is_missing, is_number};
use super::selector::Path;
use super::shape::{Separator, unquoted};
use crate::files::lexer::{self, starts_with_digit};
use crate::files::parts::{Ahead, Part};
use crate::number::grouping::has_zero_group;
use crate::number::{self, Context, Place};
use crate::trim;

pub(super) const HIDDEN_ROW: &str =
    "skipping this line as a comment; if it is a row, put its first cell in quotes";

/// Columns with names.
pub(super) struct Table<'a> {
    pub(super) separator: Separator,
    pub(super) paths: Vec<Path<'a>>,
    pub(super) context: Context,
}

impl<'a> Table<'a> {
    /// The table that `header` opens, if it is all names, and the next row has a cell for each.
    pub(super) fn under(header: Part, root: &Path<'a>, hex: bool, ahead: Ahead) -> Option<Self> {
        let text = trim(header.text);
        let text = text.strip_prefix("# ").unwrap_or(text);
        let is_hex = |name: &&str| name.len() > 1 && name.bytes().all(|b| b.is_ascii_hexdigit());
        let is_name = |name: &&str| {
            let is_value = starts_with_digit(name) || is_missing(name) || is_number(name, hex);
            !is_value && !name.contains(['=', ':', '{', '}'])
        };
        let mut row = None;
        Separator::ALL.into_iter().find_map(|separator| {
            let names: Vec<&str> = separator.split(text)?.into_iter().map(unquoted).collect();
            let has_second = names.iter().skip(1).any(|name| name.contains(char::is_alphabetic));
            if !has_second || !names.iter().all(is_name) || names.iter().all(is_hex) {
                return None;
            }
            let has_number = |line: &String| lexer::code(line).any(|token| token.is_numeric());
            let row = row
                .get_or_insert_with(|| ahead(10).into_iter().map(|line| line.1).find(has_number));
            let row = row.as_deref()?;
            // "Primes, checked twice" and "Small primes" are titles if one number comes next.
            let is_one = number::parse(row, Context::new(Place::Argument, hex)).is_ok();
            let is_title = match separator {
                Separator::Spaces => {
                    is_one || row.contains([',', ';', '|', '=', ':', '[', '{', '('])
                }
                _ => is_one && text.contains(", ") && names.iter().any(|name| name.contains(' ')),
            };
            let paths = names.iter().map(|name| root.child(name)).collect();
            Some(Self { separator, paths, context: Context::new(Place::Cell, hex) })
                .filter(|table| !is_title && table.cells(row).is_some())
        })
    }

    pub(super) fn has_commas(&self) -> bool {
        self.separator == Separator::Byte(b',')
    }

    pub(super) fn secret(&self) -> Option<Rc<str>> {
        self.paths.iter().find_map(|path| path.secret.clone())
    }

    /// The cells of a row, if it fits.
    pub(super) fn cells<'r>(&self, row: &'r str) -> Option<Vec<&'r str>> {
        let groups_digits = self.has_commas() && has_zero_group(row) && !row.contains('"');
        let row = if row.contains(['#', '/']) { lexer::uncommented(row) } else { row };
        let cells = self.separator.split(row)?;
        let assigns =
            |cell: &&str| cell.contains('=') && !cell.contains('"') || cell.ends_with(':');
        let fits = cells.len() == self.paths.len()
            && (self.context.hex || !groups_digits)
            && !cells.iter().take(2).any(assigns);
        fits.then_some(cells)
    }

    /// Whether a comment would fit as a row with a number in it, as "#1,561" does.
    pub(super) fn may_be_row(&self, comment: &str) -> bool {
        let cells = self.separator.split(comment).unwrap_or_default();
        cells.len() == self.paths.len()
            && cells.iter().any(|cell| is_number(cell, self.context.hex))
    }

    /// Enters a row that fits. So many of its cells are an index.
    pub(super) fn every_cell(&self, cells: &[&str], indices: usize, ledger: &mut Ledger) {
        cells[..indices].iter().for_each(|index| ledger.pass(index));
        // An empty cell is a fault only where the user has asked for a name.
        let is_name_asked = self.paths.iter().any(|path| path.lacks.is_some());
        let paths = self.paths_from(indices, cells);
        for ((column, cell), path) in cells.iter().enumerate().skip(indices).zip(paths) {
            if !cell.is_empty() || is_name_asked {
                ledger.value(cell, &path, || {
                    let is_word = unquoted(cell).starts_with(char::is_alphabetic);
                    let advice = if is_word { "; or pick a --column" } else { "" };
                    self.number(cell, column).map_err(|problem| problem + advice)
                });
            }
        }
    }

    /// The paths of a row's cells, from column `first` on. As in a table of settings, a cell is
    /// labelled by the text on its left, and by a single word on its right.
    pub(super) fn paths_from(
        &self,
        first: usize,
        cells: &[&str],
    ) -> impl Iterator<Item = Path<'a>> {
        let label = |column: usize| cells.get(column).filter(|cell| !starts_with_digit(cell));
        let last_secret = (first + 1..cells.len()).rev().find_map(|column| {
            let mut path = Path::default();
            path.add_label(label(column).filter(|label| !label.contains(' '))?);
            Some((column, path.secret?))
        });
        // A name that picks no column may pick a row.
        let picks_row = self.paths.iter().all(|path| path.lacks.is_some());
        let mut left = Path::root(self.paths[0].lacks.filter(|_| picks_row));
        let mut labelled = 0;
        (first..self.paths.len()).map(move |column| {
            for label in (labelled..column).filter_map(label) {
                match picks_row {
                    true => left = left.child(unquoted(label)),
                    false => left.add_label(label),
                }
            }
            labelled = column;
            let is_row_picked = picks_row && left.lacks.is_none();
            let mut path = if is_row_picked { &left } else { &self.paths[column] }.clone();
            let right = last_secret.clone().filter(|last| last.0 > column).map(|last| last.1);
            path.secret = right.or_else(|| left.secret.clone()).or(path.secret);
            path
        })
    }

    pub(super) fn number(&self, cell: &str, column: usize) -> Parsed {
        match unquoted(cell) {
            "" => Err(format!("column {} is empty", column + 1)),
            cell => number::parse(cell, self.context),
        }
    }
}
