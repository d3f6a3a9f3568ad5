//! Lines of text whose layout the user has not given. This chooses the grammar of each.

use std::rc::Rc;

use num_bigint::BigInt;

use super::assignments::Assignments;
use super::doubts::WRAPPED;
use super::ledger::{self, Ledger};
use super::list::{self, List};
use super::numbering::Row;
use super::options::{Layout, Options};
use super::prose::{is_number, is_prose};
use super::selector::{Choice, Path};
use super::table::{HIDDEN_ROW, Table};
use crate::files::continuation::{self, Surroundings};
use crate::files::findings::Findings;
use crate::files::lexer::{self, Kind, Token};
use crate::files::parts::record::secret_word;
use crate::files::parts::{Ahead, Part, plain};
use crate::number::grouping::Marks;
use crate::number::{self, Context, Place};
use crate::{quote, trim};

const NUMBERED: &str = "read as a numbered list, such as a b-file; the index column is passed \
    over (--column 1 tests it instead, and --split tests it too)";
const MARKED: &str = "read as a numbered list; the indices are passed over";

/// Shorter lines are seldom the parts of a wrapped number.
const LONG_LINE: usize = 40;

/// What the lines so far have been, which decides what may be taken for a title.
#[derive(Clone, Copy, PartialEq)]
enum Stage {
    /// No number has come, so a title may have numbers in it.
    Opening,
    /// One number a line. Words among them are a slip.
    OnePerLine,
    /// Anything else. A line with no number and no name may be prose.
    Mixed,
}

pub(super) struct Text<'a> {
    options: &'a Options,
    stage: Stage,
    pub(super) assignments: Assignments<'a>,
    list: List,
    /// The table whose header has come.
    pub(super) table: Option<Table<'a>>,
    /// The last row, in a numbered list.
    last_row: Option<Row>,
    /// The length of the last line, if it was one number.
    last_width: usize,
    /// They are numbers of one size, or the parts of one number.
    pub(super) has_equal_long_lines: bool,
    /// The indentation of the last line, if it ended in a name and its `=`.
    name_indent: Option<usize>,
}

impl<'a> Text<'a> {
    pub(super) fn new(options: &'a Options) -> Self {
        Self {
            options,
            stage: Stage::Opening,
            assignments: Assignments::new(Path::root(options.field.as_deref())),
            list: List::new(options),
            table: None,
            last_row: None,
            last_width: 0,
            has_equal_long_lines: false,
            name_indent: None,
        }
    }

    pub(super) fn surroundings(&self) -> Surroundings {
        Surroundings { brackets: self.assignments.open_brackets(), name_indent: self.name_indent }
    }

    /// Whether a line of nothing but a few decimal digits is sure to be answered as it stands.
    pub(super) fn takes_small_numbers(&self) -> bool {
        self.table.is_none()
            && self.last_row.is_none()
            && self.name_indent.is_none()
            && self.assignments.open_bracket().is_none()
            && self.stage == Stage::OnePerLine
            && self.is_plain()
    }

    /// The same for the next row of a numbered list, which may have millions: its number, if it is
    /// nothing but its index, one mark and a few decimal digits.
    fn small_number_of_next_row(&mut self, line: &str) -> Option<u64> {
        let is_plain = self.last_row.is_some()
            && self.is_plain()
            && self.assignments.open_bracket().is_none()
            && self.table.as_ref().is_none_or(|table| table.secret().is_none());
        let last = self.last_row.as_mut().filter(|last| is_plain && !last.is_marked)?;
        let (index, digits) = line.strip_suffix('\n')?.split_once([' ', '\t', ',', ';'])?;
        let whole = |text: &str| text.parse().ok().filter(|_| !text.starts_with(['0', '+']));
        let (due, word) = (last.index.checked_add(1)?, whole(digits)?);
        (whole(index)? == u64::try_from(due).ok()?).then(|| {
            last.index = due;
            word
        })
    }

    /// Whether no flag, no secret and no long line above has a say in how a short number is read.
    fn is_plain(&self) -> bool {
        !self.options.hex
            && self.options.field.is_none()
            && self.last_width < LONG_LINE
            && matches!(self.assignments.path().choice(), Choice::Answer)
    }

    /// Learns that a block has come between the lines, and gives the path above it.
    pub(super) fn interrupt(&mut self, is_json: bool) -> Path<'a> {
        if is_json && self.stage == Stage::Opening {
            self.stage = Stage::Mixed;
        }
        self.assignments.path_of_block()
    }

    /// Reads a statement. One that `is_joined` from several lines is never passed over as a header,
    /// a title or the detail of a verdict, which could take a number from the next line along.
    pub(super) fn read(
        &mut self,
        part: Part,
        is_joined: bool,
        ahead: Ahead,
        findings: &mut Findings<BigInt>,
    ) {
        if let Some(word) = self.small_number_of_next_row(part.text) {
            return ledger::answer(part.line, part.text.trim_end(), word.into(), findings);
        }
        if plain::is_rule(part.text.trim()) {
            return;
        }
        let tokens: Vec<Token> = lexer::code(part.text).collect();
        let indent = lexer::indent(part.text);
        Ledger::track(part, findings, |ledger| {
            if !is_joined && self.header(part, &tokens, ahead, ledger) {
                return;
            }
            match part.text.trim() {
                _ if !tokens.is_empty() => {
                    self.tokens(part.text, &tokens, is_joined, ahead, ledger)
                }
                comment if self.table.as_ref().is_some_and(|table| table.may_be_row(comment)) => {
                    ledger.note(comment, &self.assignments.root, |_| HIDDEN_ROW.into());
                }
                // A heading of Markdown is a comment, but it may label a secret.
                heading if heading.starts_with("##") || heading.split(' ').count() == 3 => {
                    self.assignments.head(heading.trim_start_matches(['#', '/']), indent);
                }
                _ => {}
            }
        });
        if !tokens.is_empty() {
            self.name_indent = continuation::awaits_value(part.text, &tokens);
            // A name labels only what lies under it, so this looks past the name.
            let sign = tokens.iter().find(|token| token.kind == Kind::Assign);
            let value = &trim(part.text)[sign.map_or(0, |sign| sign.start)..];
            self.assignments.above = secret_word(value).map(Rc::from);
        }
    }

    /// Starts a table, if the line is a header. That may stand in a comment: "# p,q".
    fn header(&mut self, part: Part, tokens: &[Token], ahead: Ahead, ledger: &mut Ledger) -> bool {
        let is_row = |table: &Table| {
            let lacks = |wanted: &String| !part.text.contains(wanted.as_str());
            table.cells(part.text).is_some() && self.options.field.as_ref().is_some_and(lacks)
        };
        let has_room = self.stage == Stage::Opening
            || !tokens.is_empty() && !tokens.iter().any(Token::is_numeric);
        let is_code = self.assignments.open_bracket().is_some();
        if !has_room
            || is_code
            || self.options.interactive
            || self.table.as_ref().is_some_and(is_row)
        {
            return false;
        }
        let root = self.assignments.outer_path().clone();
        let Some(table) = Table::under(part, &root, self.options.hex, ahead) else { return false };
        ledger.pass(part.text);
        let note = |text: &str| format!("taking {text} for the header of a table");
        ledger.note(part.text.trim(), &root, note);
        self.list.commas_separate |= table.has_commas();
        (self.table, self.last_row, self.stage) = (Some(table), None, Stage::Opening);
        true
    }

    fn tokens(
        &mut self,
        line: &str,
        all: &[Token],
        is_joined: bool,
        ahead: Ahead,
        ledger: &mut Ledger,
    ) {
        let Options { hex, field, .. } = self.options;
        let indent = lexer::indent(line);
        let is_numeric = all.iter().any(Token::is_numeric);
        let index = if is_numeric { self.index(all, ahead) } else { Ok(0) };
        if let Some(table) = &self.table
            && let Some(cells) = table.cells(line)
            && (is_numeric || field.is_some())
            && let Ok(length) = index
        {
            self.stage = Stage::Mixed;
            if length > 0 {
                ledger.remark(NUMBERED);
            }
            return table.every_cell(&cells, usize::from(length > 0), ledger);
        }
        // A row that does not fit its table may have any of its columns.
        if let Some(secret) = self.table.as_ref().and_then(Table::secret) {
            self.assignments.root.secret = Some(secret);
        }
        let mut tokens = match index {
            Ok(0) => all,
            Ok(length) => {
                let is_marked = matches!(all[length - 1].text, "." | ")" | "]");
                ledger.remark(if is_marked { MARKED } else { NUMBERED });
                ledger.pass(lexer::span(&all[..length]));
                &all[length..]
            }
            Err(due) => {
                let (text, advice) = (lexer::span(all), "mend it, or give --column 2");
                let problem =
                    || Err(format!("{} is not row {due} of the list; {advice}", quote(text)));
                return ledger.value(text, self.assignments.path_at(indent), problem);
            }
        };
        while let [Token { text: "-" | "*" | "+" | "•" | ">", .. }, next, ..] = tokens
            && next.follows_space()
        {
            ledger.remark("read as a list with bullets; to write a sign, put no space after it");
            tokens = &tokens[1..];
        }

        let (text, column) = (lexer::span(tokens), indent + tokens[0].start);
        let is_named =
            tokens.iter().any(|token| token.kind == Kind::Assign) || text.starts_with('#');
        if !is_joined && self.is_title(tokens, is_named) {
            self.assignments.head(text, column);
            return ledger.title(text, self.assignments.path_at(column));
        }
        if let Some(number) = in_verdict(text).filter(|_| !is_joined) {
            ledger.remark("read as a list of verdicts; taking their numbers");
            self.stage = Stage::OnePerLine;
            return ledger.value(text, self.assignments.path_at(column), || Ok(number));
        }
        if list::spaces(text) == Marks::Either && !self.options.interactive {
            let separates = |line: &(u64, String)| {
                let line = lexer::uncommented(&line.1);
                let words = list::words(line);
                let are_numbers = words.len() > 1 && words.iter().all(|word| is_number(word, *hex));
                are_numbers && list::spaces(line) == Marks::Separate
            };
            self.list.spaces_separate =
                self.list.spaces_separate || ahead(10).iter().any(separates);
        }
        // Braces round the whole of a formula are LaTeX's, and hold no list.
        let is_single = match text.starts_with("{\\") {
            true => {
                let number = || number::parse(text, Context::new(Place::Line, *hex));
                ledger.value(text, self.assignments.path_at(column), number);
                true
            }
            false => self.assignments.read(tokens, column, &mut self.list, ledger),
        };
        let is_split = matches!(self.options.layout, Layout::Split);
        let is_same = is_single && self.stage != Stage::Mixed && !is_split;
        if is_numeric || is_single {
            self.stage = if is_same { Stage::OnePerLine } else { Stage::Mixed };
        }
        self.watch_widths(tokens, is_single, ledger);
    }

    /// Long lines of digits that follow each other may be one number that was wrapped.
    fn watch_widths(&mut self, tokens: &[Token], is_single: bool, ledger: &mut Ledger) {
        let width = match tokens {
            _ if is_single => Some(lexer::span(tokens).len()),
            // The last piece of a number may have its bracket after it.
            [number] | [number, Token { kind: Kind::Close, .. }, ..] => {
                (number.kind == Kind::Number).then_some(number.text.len())
            }
            _ => None,
        };
        if let Some(width) = width.filter(|_| self.last_width >= LONG_LINE) {
            // Numbers of one size differ in length by a digit or two.
            match width + 2 < self.last_width {
                true => ledger.remark(WRAPPED),
                false => self.has_equal_long_lines = true,
            }
        }
        let last = tokens[tokens.len() - 1];
        self.last_width = if last.is_numeric() { last.text.len() } else { 0 };
    }

    fn is_title(&self, tokens: &[Token], is_named: bool) -> bool {
        let has_room = match self.stage {
            Stage::Opening => !is_named || self.options.field.is_none(),
            Stage::OnePerLine => false,
            Stage::Mixed => !is_named && !tokens.iter().any(Token::is_numeric),
        };
        // These open or close something, which the lines after them need to know.
        let count = |kind: Kind| tokens.iter().filter(|token| token.kind == kind).count();
        let last = tokens[tokens.len() - 1];
        let is_structure = last.kind == Kind::Assign
            || matches!(last.text, "|" | ">") && is_named
            || count(Kind::Open) != count(Kind::Close)
                && (last.kind != Kind::Word || tokens[0].kind == Kind::Close);
        has_room && !is_structure && is_prose(tokens)
    }

    /// How many tokens of the line are its index. The error is the index that it should have had.
    fn index(&mut self, tokens: &[Token], ahead: Ahead) -> Result<usize, i64> {
        let Options { hex, layout, field, interactive } = self.options;
        let is_picked = matches!(layout, Layout::Split) || field.is_some() && self.table.is_some();
        let due = self.last_row.as_ref().map(|last| (last.index.saturating_add(1), last.is_marked));
        let row = match (Row::of(tokens, *hex), due) {
            // R numbers its lines by their first elements.
            (Some(row), _) if row.is_marked && tokens[0].text == "[" => return Ok(row.length),
            (Some(row), _) if is_picked && !row.is_marked => return Ok(0),
            (Some(row), Some((due, _))) if row.index == due => row,
            (Some(row), _) if row.is_marked && matches!(row.index, 0 | 1) => row,
            (row, Some((due, false))) => {
                // Going on from this row keeps one gap from spoiling all that follow.
                self.last_row = row.or(Some(Row { index: due, length: 0, is_marked: false }));
                return Err(due);
            }
            (Some(row), _) if (self.stage == Stage::Opening || row.is_marked) && !interactive => {
                let may_be_one =
                    list::commas(tokens) != Some(Marks::Either) || !self.list.commas_separate;
                let whole = number::parse(lexer::span(tokens), Context::new(Place::Line, *hex));
                if may_be_one && whole.is_ok() || !row.starts_count(&ahead(10), *hex) {
                    return Ok(0);
                }
                row
            }
            _ => return Ok(0),
        };
        Ok(self.last_row.insert(row).length)
    }
}

/// The number in a verdict: ours, or that of `openssl prime`, which gives it in hexadecimal and
/// then in brackets as it was typed.
fn in_verdict(line: &str) -> Option<BigInt> {
    let parse = |text: &str, hex: bool| number::parse(text, Context::new(Place::Value, hex)).ok();
    if let Some((n, verdict)) = line.split_once(": ") {
        let verdict = verdict.split(" (").next()?.split(", but not safe").next()?;
        let verdict = verdict.trim_start_matches("probable ").trim_start_matches("safe ");
        return matches!(verdict, "prime" | "composite" | "not prime").then(|| parse(n, false))?;
    }
    let numbers =
        line.strip_suffix(") is prime").or_else(|| line.strip_suffix(") is not prime"))?;
    let (hex, typed) = numbers.split_once(" (")?;
    parse(hex, true)
        .filter(|n| [false, true].into_iter().any(|hex| parse(typed, hex).as_ref() == Some(n)))
}
