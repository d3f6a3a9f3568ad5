//! The report as Markdown.

use super::section::{Block, Section};

pub(super) fn render(sections: &[Section]) -> String {
    let mut parts = Vec::new();
    for (index, section) in sections.iter().enumerate() {
        parts.push(format!("{} {}", if index == 0 { "#" } else { "##" }, escape(&section.title)));
        parts.extend(section.blocks.iter().map(block));
    }
    parts.join("\n\n") + "\n"
}

fn block(block: &Block) -> String {
    match block {
        Block::Text(text) => escape(text),
        Block::List(items) => {
            items.iter().map(|item| format!("- {}", escape(item))).collect::<Vec<_>>().join("\n")
        }
        Block::Figure(figure) => {
            format!("![{}](figures/{}.png)", escape(&figure.title), figure.name)
        }
        Block::Table(rows) => {
            let line = |cells: Vec<String>| format!("| {} |", cells.join(" | "));
            let mut lines: Vec<String> = rows
                .iter()
                .map(|row| line(row.iter().map(|cell| escape(cell)).collect()))
                .collect();
            lines.insert(1, line(vec!["---".into(); rows[0].len()]));
            lines.join("\n")
        }
    }
}

/// Labels come from files that anyone may have edited, so none of their text may act as markup.
fn escape(text: &str) -> String {
    let mut escaped = String::new();
    for c in text.chars() {
        match c {
            '<' => escaped.push_str("&lt;"),
            '&' => escaped.push_str("&amp;"),
            '\\' | '`' | '*' | '_' | '[' | ']' | '|' | '~' | '$' | '#' => escaped.extend(['\\', c]),
            _ => escaped.push(if c.is_control() { ' ' } else { c }),
        }
    }
    escaped
}
