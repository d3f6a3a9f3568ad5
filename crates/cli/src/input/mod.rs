//! Reading numbers as people write them. What is ambiguous is refused, never guessed.

mod cells;
mod columns;
mod expression;
mod heading;
mod join;
mod lines;
mod list;
mod literal;
pub(crate) mod number;
mod shape;

use std::io;

use num_bigint::BigInt;

use lines::Lines;
pub(crate) use shape::Column;

/// How the numbers are arranged in a file.
pub(crate) enum Layout {
    /// One to a line.
    List,
    Column(Column),
    /// One number, wrapped over lines.
    Joined,
}

/// What reading a file turns up. Line numbers start at 1, and 0 stands for the whole file.
#[derive(Debug, PartialEq)]
pub(crate) enum Item {
    Number(u64, BigInt),
    Problem(u64, String),
    /// A title, a header or a doubtful comment that was passed over.
    Skipped(u64, String),
    /// The next read may have to wait, so now is the time to flush.
    Waiting,
}

/// Takes each item, and says whether to go on.
pub(crate) type Sink<'a> = &'a mut dyn FnMut(Item) -> bool;

/// Reads `source` to its end in constant memory, or until `sink` has had enough.
pub(crate) fn read(
    source: impl io::Read,
    layout: &Layout,
    hex: bool,
    sink: Sink,
) -> io::Result<()> {
    let mut lines = Lines::new(source)?;
    let mut any = false;
    let mut counting = |item: Item| {
        any |= matches!(item, Item::Number(..) | Item::Problem(..));
        sink(item)
    };
    match layout {
        Layout::List => list::read(&mut lines, hex, &mut counting),
        Layout::Column(column) => columns::read(&mut lines, column, hex, &mut counting),
        Layout::Joined => join::read(&mut lines, hex, &mut counting),
    }?;
    if !any {
        sink(Item::Problem(0, "it holds no number; put one on each line".into()));
    }
    Ok(())
}

/// Text short and tame enough to quote in a message.
pub(crate) fn quote(text: &str) -> String {
    let shown: String =
        text.chars().take(40).map(|c| if c.is_control() { ' ' } else { c }).collect();
    format!("'{shown}{}'", if text.chars().nth(40).is_some() { "…" } else { "" })
}

#[cfg(test)]
mod tests;
