//! A part of the report, independent of its format. All text is plain: each format escapes it.

use crate::figure::Figure;

pub(super) enum Block {
    Text(String),
    /// The first row is the header.
    Table(Vec<Vec<String>>),
    Figure(Figure),
}

pub(crate) struct Section {
    pub(super) title: String,
    pub(super) blocks: Vec<Block>,
}

impl Section {
    pub(super) fn new(title: &str) -> Self {
        Self { title: title.into(), blocks: Vec::new() }
    }

    pub(crate) fn text(&mut self, text: impl Into<String>) {
        self.blocks.push(Block::Text(text.into()));
    }

    /// Adds a table, unless it has no rows.
    pub(crate) fn table<H: ToString>(
        &mut self,
        header: &[H],
        rows: impl IntoIterator<Item = Vec<String>>,
    ) {
        let header = header.iter().map(H::to_string).collect();
        let table: Vec<Vec<String>> = [header].into_iter().chain(rows).collect();
        if table.len() > 1 {
            self.blocks.push(Block::Table(table));
        }
    }

    pub(crate) fn figure(&mut self, figure: Figure) {
        if figure.panels.is_empty() {
            self.text(format!("Missing: too little data for the figure \"{}\".", figure.title));
        } else {
            self.blocks.push(Block::Figure(figure));
        }
    }

    pub(super) fn figures(&self) -> impl Iterator<Item = &Figure> {
        self.blocks
            .iter()
            .filter_map(|block| if let Block::Figure(figure) = block { Some(figure) } else { None })
    }
}
