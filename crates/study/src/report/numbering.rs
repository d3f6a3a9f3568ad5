//! Numbering the figures and tables, and the references to them in the text.

use std::collections::BTreeMap;

use super::Document;
use super::section::Block;

/// Stands on both sides of a name until the numbers are known.
const MARK: char = '\u{1}';

/// Stands for "Figure R2" or "Table S1", whichever the figure or table of this name turns out to
/// be.
pub(crate) fn cite(name: &str) -> String {
    format!("{MARK}{name}{MARK}")
}

/// Starts each caption with its number, and fills in every [`cite`].
pub(super) fn number(documents: &mut [Document]) {
    let mut labels: BTreeMap<&str, String> = BTreeMap::new();
    for Document { series, sections, .. } in documents.iter_mut() {
        let mut counts: BTreeMap<&str, u32> = BTreeMap::new();
        for block in sections.iter_mut().flat_map(|section| &mut section.blocks) {
            let (kind, name, caption) = match block {
                Block::Figure { figure, caption } => ("Figure", figure.name, caption),
                Block::Table { name, caption, .. } => ("Table", *name, caption),
                _ => continue,
            };
            let count = counts.entry(kind).and_modify(|count| *count += 1).or_insert(1);
            let label = format!("{kind} {series}{count}");
            *caption = format!("{label}. {caption}");
            labels.insert(name, label);
        }
    }
    let sections = documents.iter_mut().flat_map(|document| &mut document.sections);
    for block in sections.flat_map(|section| &mut section.blocks) {
        let texts = match block {
            Block::Text(text)
            | Block::Figure { caption: text, .. }
            | Block::Table { caption: text, .. } => std::slice::from_mut(text),
            Block::List(items) => items,
            Block::Contents | Block::Link(..) => continue,
        };
        texts.iter_mut().for_each(|text| *text = fill(text, &labels));
    }
}

/// A reference that has brackets to itself goes with them, if this run lacks what it names.
fn fill(text: &str, labels: &BTreeMap<&str, String>) -> String {
    let mut text = text.to_owned();
    let names: Vec<String> = text.split(MARK).skip(1).step_by(2).map(String::from).collect();
    for name in names {
        let (mark, label) = (cite(&name), labels.get(name.as_str()));
        if label.is_none() {
            text = text.replace(&format!(" ({mark})"), "");
        }
        text = text.replace(&mark, label.map_or("[not in this run]", String::as_str));
    }
    text
}

#[cfg(test)]
mod tests {
    use super::super::{Names, Section};
    use super::*;

    #[test]
    fn a_text_can_cite_a_later_document() {
        let document = |series, names: [&'static str; 2]| {
            let mut section = Section::new(1, "");
            section.text(format!("{}, {} and more ({}).", cite("a"), cite("d"), cite("e")));
            names.iter().for_each(|name| section.table(name, "Rows.", &["x"], [vec!["1".into()]]));
            Document { names: Names { html: "", markdown: "" }, series, sections: vec![section] }
        };
        let mut documents = [document("R", ["a", "b"]), document("S", ["c", "d"])];
        number(&mut documents);
        let [Block::Text(text), _, Block::Table { caption, .. }] =
            &documents[0].sections[0].blocks[..]
        else {
            panic!()
        };
        assert_eq!([text, caption], ["Table R1, Table S2 and more.", "Table R2. Rows."]);
    }
}
