//! Numbering the sections, figures and tables, and the references to them in the text.

use std::collections::BTreeMap;

use super::Document;
use super::section::{Block, Section};

/// Stands on both sides of a name until the numbers are known.
const MARK: char = '\u{1}';

/// Ends a heading that has no number, as in Pandoc's Markdown.
const UNNUMBERED: &str = " {-}";

/// Stands for "Figure 2", "Table S1" or "Section 4.2", whichever the thing of this name turns out
/// to be.
pub(super) fn cite(name: &str) -> String {
    format!("{MARK}{name}{MARK}")
}

/// Starts each caption with its number, and fills in every [`cite`].
pub(super) fn number(documents: &mut [Document]) {
    let mut labels: BTreeMap<String, String> = BTreeMap::new();
    for Document { series, sections, has_numbered_sections, .. } in documents.iter_mut() {
        if *has_numbered_sections {
            labels.extend(number_sections(sections));
        }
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
            labels.insert(name.into(), label);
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

/// Starts each heading below the title with its number, unless it ends in [`UNNUMBERED`]. Gives the
/// label of each.
fn number_sections(sections: &mut [Section]) -> Vec<(String, String)> {
    let (mut part, mut within, mut labels) = (0, 0, Vec::new());
    for section in sections.iter_mut().filter(|section| section.depth > 1) {
        if let Some(title) = section.title.strip_suffix(UNNUMBERED) {
            section.title = title.into();
            continue;
        }
        (part, within) = if section.depth == 2 { (part + 1, 0) } else { (part, within + 1) };
        let number = if within == 0 { part.to_string() } else { format!("{part}.{within}") };
        section.title = format!("{number} {}", section.title);
        labels.push((format!("section:{}", section.name), format!("Section {number}")));
    }
    labels
}

/// A reference that has brackets to itself goes with them, if this run lacks what it names.
fn fill(text: &str, labels: &BTreeMap<String, String>) -> String {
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
    use super::super::Names;
    use super::*;

    #[test]
    fn a_text_can_cite_a_later_document() {
        let document = |series, names: [&'static str; 2]| {
            let mut section = Section::new(1, "");
            section.text(format!("{}, {} and more ({}).", cite("a"), cite("d"), cite("e")));
            names.iter().for_each(|name| section.table(name, "Rows.", &["x"], [vec!["1".into()]]));
            Document {
                names: Names { html: "", markdown: "" },
                series,
                has_numbered_sections: false,
                sections: vec![section],
            }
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

    #[test]
    fn sections_are_numbered_within_their_parts() {
        let headings = [(1, "Title"), (2, "Abstract {-}"), (2, "A"), (3, "B"), (2, "C"), (3, "D")];
        let mut sections = headings.map(|(depth, title)| Section::new(depth, title).named(title));
        let labels = number_sections(&mut sections);
        let titles = sections.map(|section| section.title);
        assert_eq!(titles, ["Title", "Abstract", "1 A", "1.1 B", "2 C", "2.1 D"]);
        assert_eq!(labels[3], ("section:D".into(), "Section 2.1".into()));
    }
}
