//! A part of a report, independent of its format. All text is plain: each format escapes it.

use primelab_measure::figure::Figure;
use primelab_measure::stats::Estimate;

use super::claim::{Claim, Finding};
use super::estimates::Estimates;

pub(crate) enum Block {
    Text(String),
    List(Vec<String>),
    /// The first row is the header.
    Table {
        name: &'static str,
        caption: String,
        rows: Vec<Vec<String>>,
    },
    Figure {
        figure: Figure,
        caption: String,
    },
    /// The table of contents, in a format that has links.
    Contents,
    /// A link to another document of the report.
    Link(&'static str, Names),
}

/// The two files of a document.
#[derive(Clone, Copy)]
pub(crate) struct Names {
    pub(crate) html: &'static str,
    pub(crate) markdown: &'static str,
}

pub(crate) struct Section {
    /// 1 for the title, 2 for a part, and 3 for a section within one.
    pub(super) depth: usize,
    /// What a text cites it by, after `section:`. It is that of its experiment or its prose.
    pub(super) name: &'static str,
    pub(crate) title: String,
    pub(crate) blocks: Vec<Block>,
    pub(crate) findings: Vec<Finding>,
    pub(crate) estimates: Estimates,
    /// What the paper leaves to the supplement.
    pub(crate) details: Option<Box<Section>>,
}

impl Section {
    pub(crate) fn new(depth: usize, title: &str) -> Self {
        Self {
            depth,
            name: "",
            title: title.into(),
            blocks: Vec::new(),
            findings: Vec::new(),
            estimates: Estimates::default(),
            details: None,
        }
    }

    pub(crate) fn named(self, name: &'static str) -> Self {
        Self { name, ..self }
    }

    /// A section of the same title in the supplement.
    pub(crate) fn details(&mut self) -> &mut Self {
        self.details.get_or_insert_with(|| Box::new(Self::new(3, &self.title)))
    }

    /// Names the claims that it will judge. One that it does not judge had no data.
    pub(crate) fn judging(mut self, claims: &'static [Claim]) -> Self {
        let unjudged = |claim| Finding { claim, cases: Vec::new(), recorded: Vec::new() };
        self.findings = claims.iter().map(unjudged).collect();
        self
    }

    pub(crate) fn text(&mut self, text: impl Into<String>) {
        self.blocks.push(Block::Text(text.into()));
    }

    pub(super) fn list<T: ToString>(&mut self, items: impl IntoIterator<Item = T>) {
        self.blocks.push(Block::List(items.into_iter().map(|item| item.to_string()).collect()));
    }

    pub(crate) fn link(&mut self, text: &'static str, to: Names) {
        self.blocks.push(Block::Link(text, to));
    }

    /// Adds a table, unless it has no rows. A text can cite it by its `name`.
    pub(super) fn table<H: ToString>(
        &mut self,
        name: &'static str,
        caption: impl Into<String>,
        header: &[H],
        rows: impl IntoIterator<Item = Vec<String>>,
    ) {
        let header = header.iter().map(H::to_string).collect();
        let table: Vec<Vec<String>> = [header].into_iter().chain(rows).collect();
        if table.len() > 1 {
            self.blocks.push(Block::Table { name, caption: caption.into(), rows: table });
        }
    }

    pub(crate) fn contents(&mut self) {
        self.blocks.push(Block::Contents);
    }

    pub(super) fn figure(&mut self, figure: Figure, caption: impl Into<String>) {
        if figure.panels.is_empty() {
            self.text(format!("Missing: too little data for the figure \"{}\".", figure.title));
        } else {
            self.blocks.push(Block::Figure { figure, caption: caption.into() });
        }
    }

    /// Sets a measurement beside a claim. `case` says where it was made, if that matters.
    pub(crate) fn judge(&mut self, claim: &Claim, case: &str, ours: Option<Estimate>) {
        self.finding(claim).cases.push((case.into(), ours));
    }

    /// The same for a measurement from a recorded run.
    pub(crate) fn judge_recorded(&mut self, claim: &Claim, case: &str, ours: Option<Estimate>) {
        self.finding(claim).recorded.push((case.into(), ours));
    }

    fn finding(&mut self, claim: &Claim) -> &mut Finding {
        let finding = self.findings.iter_mut().find(|finding| finding.claim.text == claim.text);
        finding.expect("an experiment lists its claims")
    }

    pub(crate) fn figures(&self) -> impl Iterator<Item = &Figure> {
        self.blocks.iter().filter_map(|block| match block {
            Block::Figure { figure, .. } => Some(figure),
            _ => None,
        })
    }
}
