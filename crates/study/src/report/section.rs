//! A part of the report, independent of its format. All text is plain: each format escapes it.

use super::claim::{Claim, Finding};
use crate::figure::Figure;
use crate::stats::Estimate;

pub(super) enum Block {
    Text(String),
    /// The first row is the header.
    Table(Vec<Vec<String>>),
    List(Vec<String>),
    Figure(Figure),
}

pub(crate) struct Section {
    pub(super) title: String,
    pub(super) blocks: Vec<Block>,
    pub(super) findings: Vec<Finding>,
}

impl Section {
    pub(super) fn new(title: &str) -> Self {
        Self { title: title.into(), blocks: Vec::new(), findings: Vec::new() }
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

    /// Sets our measurement beside a claim. `case` says where it was made, if that matters.
    pub(crate) fn judge(&mut self, claim: &'static Claim, case: &str, ours: Option<Estimate>) {
        self.findings.push(Finding { claim, case: case.into(), ours });
    }

    /// Ends the section with its verdicts. A claim that was not judged had no data.
    pub(super) fn conclude(&mut self, claims: &'static [Claim]) {
        for claim in claims {
            if self.findings.iter().all(|finding| finding.claim.text != claim.text) {
                self.judge(claim, "", None);
            }
        }
        self.findings.sort_by_key(|finding| {
            claims.iter().position(|claim| claim.text == finding.claim.text)
        });
        if !self.findings.is_empty() {
            self.blocks.push(Block::List(self.findings.iter().map(Finding::sentence).collect()));
        }
    }

    pub(super) fn figures(&self) -> impl Iterator<Item = &Figure> {
        self.blocks
            .iter()
            .filter_map(|block| if let Block::Figure(figure) = block { Some(figure) } else { None })
    }
}
