//! The report as one HTML file, with its style and its figures inside it.

use std::collections::BTreeMap;

use base64::Engine;
use base64::engine::general_purpose::STANDARD;

use super::section::{Block, Section};

const STYLE: &str = "\
body { font: 16px/1.55 system-ui, sans-serif; color: #222; background: #fff; max-width: 66rem; margin: 2rem auto; padding: 0 1rem; }
h2 { margin-top: 2.5rem; border-bottom: 1px solid #ddd; }
img { max-width: 100%; }
.table { overflow-x: auto; margin: 1rem 0; }
table { border-collapse: collapse; font-size: 0.9rem; }
th, td { border-bottom: 1px solid #ddd; padding: 0.35rem 0.7rem; text-align: left; vertical-align: top; }
th { border-bottom: 2px solid #888; }
.yes, .no, .open { font-weight: 600; white-space: nowrap; }
.yes { background: #dcecf7; } .no { background: #fbe3d0; } .open { background: #eee; }";

pub(super) fn render(sections: &[Section], images: &BTreeMap<&str, Vec<u8>>) -> String {
    let title = sections.first().map_or_else(String::new, |section| escape(&section.title));
    let mut page = format!(
        "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
         <title>{title}</title>\n<style>\n{STYLE}\n</style>\n</head>\n<body>\n"
    );
    for (index, section) in sections.iter().enumerate() {
        let tag = if index == 0 { "h1" } else { "h2" };
        page += &format!("<{tag}>{}</{tag}>\n", escape(&section.title));
        page.extend(section.blocks.iter().map(|part| block(part, images) + "\n"));
    }
    page + "</body>\n</html>\n"
}

fn block(block: &Block, images: &BTreeMap<&str, Vec<u8>>) -> String {
    match block {
        Block::Text(text) => format!("<p>{}</p>", escape(text)),
        Block::List(items) => format!(
            "<ul>\n{}</ul>",
            items.iter().map(|item| format!("<li>{}</li>\n", escape(item))).collect::<String>()
        ),
        Block::Figure(figure) => {
            let image = STANDARD.encode(&images[figure.name]);
            format!(
                "<p><img alt=\"{}\" src=\"data:image/png;base64,{image}\"></p>",
                escape(&figure.title)
            )
        }
        Block::Table(rows) => {
            let row = |(index, cells): (usize, &Vec<String>)| {
                let tag = if index == 0 { "th" } else { "td" };
                let cells: String = cells
                    .iter()
                    .map(|cell| format!("<{tag}{}>{}</{tag}>", class(cell), escape(cell)))
                    .collect();
                format!("<tr>{cells}</tr>\n")
            };
            format!(
                "<div class=\"table\"><table>\n{}</table></div>",
                rows.iter().enumerate().map(row).collect::<String>()
            )
        }
    }
}

/// Verdicts are tinted.
fn class(cell: &str) -> &'static str {
    match cell {
        "reproduced" => " class=\"yes\"",
        "not reproduced" => " class=\"no\"",
        "inconclusive" => " class=\"open\"",
        _ => "",
    }
}

fn escape(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}
