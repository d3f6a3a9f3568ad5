//! The paper's sentences. They are Markdown files under `prose/`, whose `README.md` gives the
//! syntax. The code supplies the facts, and the file chooses the words.

use std::collections::BTreeMap;
use std::fmt::Write;

use primelab_measure::figure::Figure;
use upon::Value;

use super::numbering::cite;
use super::section::Section;
use crate::error::{Result, StudyError};

/// A file under `prose/`.
#[derive(Clone, Copy)]
pub(crate) struct Prose {
    pub(crate) name: &'static str,
    pub(crate) text: &'static str,
}

/// The file of this name, built into the program.
macro_rules! prose {
    ($name:literal) => {
        $crate::report::Prose {
            name: $name,
            text: include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/prose/", $name, ".md")),
        }
    };
}
pub(crate) use prose;

/// Goes before each value, so that a label from the data never starts a heading or a list.
const VALUE: char = '\u{2}';

/// What a file can name: values, figures and tables.
#[derive(Default)]
pub(crate) struct Facts {
    values: BTreeMap<String, Value>,
    figures: Vec<Figure>,
    tables: Vec<Table>,
}

struct Table {
    name: &'static str,
    header: Vec<String>,
    rows: Vec<Vec<String>>,
}

impl Facts {
    pub(crate) fn new() -> Self {
        Self::default()
    }

    pub(crate) fn text(self, name: &str, value: impl ToString) -> Self {
        self.maybe(name, Some(value))
    }

    /// A value that the data may not give. The file must then ask for it with `if` first.
    pub(crate) fn maybe(self, name: &str, value: Option<impl ToString>) -> Self {
        self.with(name, value.map_or(Value::None, |value| Value::String(value.to_string())))
    }

    pub(crate) fn flag(self, name: &str, holds: bool) -> Self {
        self.with(name, Value::Bool(holds))
    }

    pub(crate) fn list(self, name: &str, items: impl IntoIterator<Item = String>) -> Self {
        self.with(name, Value::List(items.into_iter().map(Value::String).collect()))
    }

    fn with(mut self, name: &str, value: Value) -> Self {
        self.values.insert(name.into(), value);
        self
    }

    /// Whether this flag is set.
    pub(crate) fn holds(&self, name: &str) -> bool {
        self.values.get(name) == Some(&Value::Bool(true))
    }

    pub(crate) fn figure(mut self, figure: Figure) -> Self {
        self.figures.push(figure);
        self
    }

    pub(crate) fn table<H: ToString>(
        mut self,
        name: &'static str,
        header: &[H],
        rows: impl IntoIterator<Item = Vec<String>>,
    ) -> Self {
        let header = header.iter().map(H::to_string).collect();
        self.tables.push(Table { name, header, rows: rows.into_iter().collect() });
        self
    }

    /// Puts the figure or table that `target` names into `section`, if the data gave one.
    fn show(&mut self, target: &str, caption: &str, section: &mut Section) {
        let is_figure = |figure: &Figure| target.strip_prefix("figure:") == Some(figure.name);
        if let Some(index) = self.figures.iter().position(is_figure) {
            section.figure(self.figures.remove(index), caption);
        }
        let name = target.strip_prefix("table:");
        // Several tables of one name share the caption.
        while let Some(index) = self.tables.iter().position(|table| name == Some(table.name)) {
            let Table { name, header, rows } = self.tables.remove(index);
            section.table(name, caption, &header, rows);
        }
    }
}

impl Section {
    /// A section from a file that starts with its heading.
    pub(crate) fn written(prose: Prose, facts: Facts) -> Result<Self> {
        let mut section = Self::new(0, "").named(prose.name);
        section.write(prose, facts)?;
        Ok(section)
    }

    /// Adds a file's blocks. Those after a rule go to the supplement.
    pub(crate) fn write(&mut self, prose: Prose, mut facts: Facts) -> Result<()> {
        let text = fill(prose, std::mem::take(&mut facts.values))?;
        let lines: Vec<&str> = text.lines().map(str::trim).collect();
        let mut section = self;
        for block in lines.split(|line| line.is_empty()).filter(|block| !block.is_empty()) {
            let whole = paragraph(block);
            let depth = block[0].len() - block[0].trim_start_matches('#').len();
            if block == ["---"] {
                section = section.details();
            } else if depth > 0 {
                section.depth = depth;
                section.title = whole[depth..].trim().into();
            } else if block[0].starts_with("- ") {
                let items = block.chunk_by(|_, next| !next.starts_with("- "));
                section.list(items.map(|item| paragraph(item)[2..].to_owned()));
            } else if block[0].starts_with("![")
                && let Some((caption, target)) = whole[2..].rsplit_once("](")
            {
                facts.show(target.trim_end_matches(')'), caption.trim(), section);
            } else {
                section.text(whole);
            }
        }
        Ok(())
    }
}

/// The lines as one, with single spaces.
fn paragraph(lines: &[&str]) -> String {
    let text = lines.join(" ").replace(VALUE, "");
    text.split(' ').filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" ")
}

/// The file with its conditions decided, and its values and references in place.
fn fill(prose: Prose, values: BTreeMap<String, Value>) -> Result<String> {
    // References are marked first, so that only the file's own count.
    let mut parts = prose.text.split("[@");
    let mut source = parts.next().unwrap_or_default().to_owned();
    for part in parts {
        let (name, rest) = part.split_once(']').unwrap_or((part, ""));
        source += &(cite(name) + rest);
    }
    // A line that holds only a tag must not end its paragraph.
    let is_tag = |line: &str| {
        line.starts_with("{%") && line.ends_with("%}") && line.matches("{%").count() == 1
    };
    let end = |line: &str| if is_tag(line) { "" } else { "\n" };
    let source: String = source.lines().flat_map(|line| [line, end(line)]).collect();

    let mut engine = upon::Engine::new();
    engine.set_default_formatter(&|out, value| match value {
        Value::String(text) => Ok(write!(out, "{VALUE}{}", text.replace(char::is_control, " "))?),
        _ => Err("this run has no such value; ask for it with `if` first".into()),
    });
    let values = Value::Map(values);
    let text =
        engine.compile(&source).and_then(|file| file.render_from(&engine, &values).to_string());
    text.map_err(|error| StudyError::Drawing(format!("prose/{}.md: {error:#}", prose.name)))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::report::Block;

    fn written(text: &'static str, facts: Facts) -> Result<Section> {
        Section::written(Prose { name: "made-up", text }, facts)
    }

    #[test]
    fn a_file_gives_its_blocks_and_a_value_stays_text() {
        let file = "## Title\n\n{{ label }} is\n{% if yes %}\nso\n{% endif %}\nhere.\n\n\
            - one\n  more\n- two\n\n---\n\n![Rows of\n{{ label }}.](table:t)\n";
        let label = "# [@t]\n\n- {{ x }}";
        let facts = Facts::new().text("label", label).flag("yes", true);
        let section = written(file, facts.table("t", &["x"], [vec!["1".into()]])).unwrap();
        let [Block::Text(text), Block::List(items)] = &section.blocks[..] else { panic!() };
        assert_eq!((section.depth, &*section.title), (2, "Title"));
        assert_eq!(text, "# [@t] - {{ x }} is so here.");
        assert_eq!(items, &["one more", "two"]);
        let [Block::Table { caption, .. }] = &section.details.unwrap().blocks[..] else { panic!() };
        assert_eq!(caption, "Rows of # [@t] - {{ x }}.");
    }

    #[test]
    fn a_value_that_is_not_there_is_an_error_that_names_the_file() {
        for file in ["{{ absent }}", "{{ misspelt }}", "{% if misspelt %}{% endif %}"] {
            let error = written(file, Facts::new().maybe("absent", None::<u32>)).err().unwrap();
            assert!(error.to_string().contains("prose/made-up.md"), "{error}");
        }
    }
}
