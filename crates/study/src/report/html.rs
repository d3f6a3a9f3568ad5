//! A report as one HTML file, with its style and its figures inside it.

use std::collections::BTreeMap;

use base64ct::{Base64, Encoding};

use super::section::{Block, Section};

const STYLE: &str = include_str!("page.css");

pub(super) fn render(sections: &[Section], images: &BTreeMap<&str, Vec<u8>>) -> String {
    let title = sections.first().map_or_else(String::new, |section| escape(&section.title));
    let mut page = format!(
        "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
         <title>{title}</title>\n<style>\n{STYLE}</style>\n</head>\n<body>\n"
    );
    for Section { depth, title, blocks, .. } in sections {
        page += &format!("<h{depth} id=\"{}\">{}</h{depth}>\n", anchor(title), escape(title));
        for block in blocks {
            page += &match block {
                Block::Text(text) => format!("<p>{}</p>\n", escape(text)),
                Block::List(items) => {
                    let item = |item: &String| format!("<li>{}</li>\n", escape(item));
                    format!("<ul>\n{}</ul>\n", items.iter().map(item).collect::<String>())
                }
                Block::Link(text, to) => format!("<p><a href=\"{}\">{text}</a></p>\n", to.html),
                Block::Figure { figure, caption } => format!(
                    "<figure{}><img alt=\"{}\" src=\"data:image/png;base64,{}\">\
                     <figcaption>{}</figcaption></figure>\n",
                    if figure.panels.len() > 1 { " class=\"wide\"" } else { "" },
                    escape(&format!("{}. {}", figure.title, figure.subtitle)),
                    Base64::encode_string(&images[figure.name]),
                    escape(caption),
                ),
                Block::Table { caption, rows, .. } => table(caption, &rows[0], &rows[1..]),
                Block::Contents => contents(sections),
            };
        }
    }
    page + "</body>\n</html>\n"
}

/// The same name that Markdown viewers give a heading.
fn anchor(title: &str) -> String {
    let kept = title.chars().filter(|&c| c.is_alphanumeric() || c == ' ' || c == '-');
    kept.collect::<String>().to_lowercase().replace(' ', "-")
}

fn contents(sections: &[Section]) -> String {
    let link = |section: &Section| {
        format!("<a href=\"#{}\">{}</a>", anchor(&section.title), escape(&section.title))
    };
    let parts = sections[1..].chunk_by(|_, next| next.depth > 2).map(|part| {
        let inner: String =
            part[1..].iter().map(|inner| format!("<li>{}</li>", link(inner))).collect();
        format!("<li>{}<ul>{inner}</ul></li>\n", link(&part[0]))
    });
    format!("<nav aria-label=\"Contents\"><ul>\n{}</ul></nav>\n", parts.collect::<String>())
}

fn table(caption: &str, header: &[String], rows: &[Vec<String>]) -> String {
    let titles: String = header.iter().map(|title| format!("<th>{}</th>", escape(title))).collect();
    let cell = |(title, text): (&String, &String)| {
        format!("<td data-label=\"{}\"{}>{}</td>", escape(title), class(text), escape(text))
    };
    let row = |cells: &Vec<String>| {
        format!("<tr>{}</tr>\n", header.iter().zip(cells).map(cell).collect::<String>())
    };
    format!(
        "<p class=\"caption\">{}</p>\n<div class=\"table{}\"><table>\n\
         <thead><tr>{titles}</tr></thead>\n<tbody>\n{}</tbody></table></div>\n",
        escape(caption),
        if header.len() > 3 { " cards" } else { "" },
        rows.iter().map(row).collect::<String>()
    )
}

/// Verdicts are tinted.
fn class(cell: &str) -> &'static str {
    match cell {
        "reproduced" => " class=\"yes\"",
        "not reproduced" => " class=\"no\"",
        "depends on the platform" => " class=\"mixed\"",
        "inconclusive" => " class=\"open\"",
        _ => "",
    }
}

fn escape(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}
