//! What the user has said about a file.

use std::convert::Infallible;
use std::str::FromStr;

/// A column of a table.
#[derive(Clone, Debug)]
pub enum Column {
    /// By the name in its header.
    Name(String),
    /// By its position, from 1.
    Position(usize),
}

impl FromStr for Column {
    type Err = Infallible;

    fn from_str(text: &str) -> Result<Self, Infallible> {
        Ok(text.parse().map_or_else(|_| Self::Name(text.trim().into()), Self::Position))
    }
}

/// How the numbers are arranged in a file.
#[derive(Clone, Debug, Default)]
pub enum Layout {
    /// Whatever its content shows.
    #[default]
    Recognised,
    /// Several to a line, even where they could be the groups of one.
    Split,
    /// In one column of a table.
    Column(Column),
    /// One number, wrapped over lines.
    Joined,
    /// One number on each line, and nothing else.
    Strict,
}

/// How to read a file.
#[derive(Clone, Debug, Default)]
pub struct Options {
    /// The arrangement.
    pub layout: Layout,
    /// Bare digits are hexadecimal, unless the file's own format says otherwise.
    pub hex: bool,
    /// Read only the numbers with this name.
    pub field: Option<String>,
    /// Someone is typing the lines, so none may wait for a later one.
    pub interactive: bool,
}
