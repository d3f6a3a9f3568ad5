//! The numbers that `test` and `prove` are given: as arguments, in files, or on standard input.

use std::io::{IsTerminal, Read};
use std::path::{Path, PathBuf};

use anyhow::{Context as _, Result, anyhow};
use clap::Args;
use num_bigint::BigInt;
use primelab_text::files::Item;
use primelab_text::files::numbers::{self, Column, Layout, Options};
use primelab_text::number::{self, Context, Place};
use primelab_text::quote;

use crate::files;
use crate::output::{self, Output};

#[derive(Args)]
pub(crate) struct Inputs {
    /// Numbers or expressions. With none and no file, standard input is read
    #[arg(value_name = "N", allow_negative_numbers = true)]
    numbers: Vec<String>,
    /// A file of numbers, or - for standard input. Its format is recognised from its content
    #[arg(long, value_name = "F")]
    file: Vec<PathBuf>,
    /// Read bare digits as hexadecimal
    #[arg(long)]
    hex: bool,
    /// Read one column of a table, by its name or its number from 1
    #[arg(long, value_name = "C", conflicts_with_all = ["join", "numbers"])]
    column: Option<Column>,
    /// Read the whole file as one number that is wrapped over lines
    #[arg(long, conflicts_with = "numbers")]
    join: bool,
    /// Read 101,103 and 101 103 as two numbers, and not as one with grouped digits
    #[arg(long, conflicts_with_all = ["join", "column"])]
    split: bool,
    /// Read only the numbers with this name, such as Q or prime1. They are printed, even if secret
    #[arg(long, value_name = "NAME", conflicts_with_all = ["join", "column", "split", "numbers"])]
    field: Option<String>,
    /// Guess nothing: take one number on each line, and make anything else an error
    #[arg(long, conflicts_with_all = ["join", "column", "split", "field"])]
    strict: bool,
}

/// Answers for one number. It can ask where the number came from, for a message.
pub(crate) type Answerer<'a> =
    &'a mut dyn FnMut(&BigInt, &dyn Fn() -> String, &mut Output) -> Result<()>;

impl Inputs {
    /// Whether nothing was named, so that standard input is read.
    pub(crate) fn is_empty(&self) -> bool {
        self.numbers.is_empty() && self.file.is_empty()
    }

    /// The files that are read.
    pub(crate) fn files(&self) -> Vec<PathBuf> {
        if self.is_empty() { vec!["-".into()] } else { self.file.clone() }
    }

    /// Gives `answer` each number in turn, and reports what cannot be read. Only a failure of
    /// `answer` or of our output is an error.
    pub(crate) fn for_each(&self, output: &mut Output, answer: Answerer) -> Result<()> {
        files::check_inputs(self.files())?;
        let mut reader = Reader { inputs: self, output, answer };
        self.numbers.iter().try_for_each(|text| reader.argument(text))?;
        self.file.iter().try_for_each(|path| reader.read(path))?;
        if self.is_empty() {
            if std::io::stdin().is_terminal() {
                output::note("no number was given, so type one on each line; Ctrl-D ends");
            }
            reader.read(Path::new("-"))?;
        }
        Ok(())
    }
}

struct Reader<'a> {
    inputs: &'a Inputs,
    output: &'a mut Output,
    answer: Answerer<'a>,
}

impl Reader<'_> {
    fn argument(&mut self, text: &str) -> Result<()> {
        if self.inputs.split {
            return self
                .read_from(text.as_bytes(), "the argument", false)
                .and_then(|read| Ok(read?));
        }
        let Inputs { strict, hex, .. } = *self.inputs;
        let parsed = match strict {
            true => numbers::strict_number(text, hex),
            false => number::parse(text, Context::new(Place::Argument, hex)),
        };
        match parsed {
            Ok(n) => {
                if let Some(doubt) = number::doubt(text) {
                    output::note(doubt);
                }
                (self.answer)(&n, &|| quote(text), self.output)
            }
            Err(_) if text == "-" || Path::new(text).is_file() => self
                .output
                .complain(&anyhow!("{} is not a number; to read a file, use --file", quote(text))),
            Err(problem) => self.output.complain(&anyhow!(problem)),
        }
    }

    /// Answers every number of a file.
    fn read(&mut self, path: &Path) -> Result<()> {
        let interactive = path == Path::new("-") && std::io::stdin().is_terminal();
        let read = match files::open(path) {
            Ok(source) => self
                .read_from(source, &files::name(path), interactive)?
                .with_context(|| files::cannot_read(path)),
            Err(error) => Err(error),
        };
        read.or_else(|error| self.output.complain(&error))
    }

    /// The outer error is that of our output, and the inner one that of `source`.
    fn read_from(
        &mut self,
        source: impl Read,
        name: &str,
        interactive: bool,
    ) -> Result<std::io::Result<()>> {
        let Inputs { column, join, split, hex, field, strict, .. } = self.inputs;
        let layout = match column {
            Some(column) => Layout::Column(column.clone()),
            None if *join => Layout::Joined,
            None if *split => Layout::Split,
            None if *strict => Layout::Strict,
            None => Layout::Recognised,
        };
        let options = Options { layout, hex: *hex, field: field.clone(), interactive };
        let place = |line: u64| files::place(name, line);
        let (mut written, earlier_noes) = (Ok(()), self.output.noes());
        let read = numbers::read(source, &options, &mut |item: Item<BigInt>| {
            written = match item {
                Item::Data(line, n) => (self.answer)(&n, &|| place(line), self.output),
                Item::Problem(line, problem) => {
                    self.output.complain(&anyhow!("{}: {problem}", place(line)))
                }
                Item::Note(line, note) => self.output.note(format_args!("{}: {note}", place(line))),
                Item::Waiting => self.output.flush(),
            };
            written.is_ok()
        });
        written?;
        if let Ok(Some(note)) = read
            && self.output.noes() > earlier_noes
        {
            self.output.note(format_args!("{name}: {note}"))?;
        }
        Ok(read.map(drop))
    }
}
