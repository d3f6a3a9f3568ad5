//! The grammar of names and their values, nested by brackets and by indentation: notes, settings,
//! and arrays of literals in source code. What lies between the names and brackets is a list.

use std::rc::Rc;

use super::ledger::Ledger;
use super::list::{List, Within};
use super::selector::Path;
use crate::files::lexer::{self, Kind, Token};
use crate::files::parts::record::secret_word;

/// The most tokens that a name may have, with its type.
const LONGEST_NAME: usize = 24;
const MAX_DEPTH: usize = 64;

enum Opener {
    /// A name in this column. Once it has a value, it holds only lines that go on with that value.
    Name { column: usize, has_value: bool },
    /// A bracket on this line. Line 0 marks a quote, which needs no partner.
    Bracket { line: u64, holds: Contents },
    /// `[name]`, alone on its line.
    Section,
}

/// What stands between a pair of brackets.
#[derive(Clone, Copy, PartialEq)]
enum Contents {
    /// The arguments of a call, which hold no literals but in inner brackets or by name.
    Arguments,
    /// Values with commas between them. Strings with no comma between them are one string.
    Values,
    /// Values that spaces may separate, as in a shell's array or NumPy's output.
    Words,
}

pub(super) struct Assignments<'a> {
    /// What a value has above it, outside every scope.
    pub(super) root: Path<'a>,
    scopes: Vec<(Opener, Path<'a>)>,
    /// The last line ended in a comma, a backslash or a plus.
    goes_on: bool,
    /// A secret word on this line that is no name, as in `("private_key", 7)`.
    nearby: Option<Rc<str>>,
    /// A secret word in the value above. It labels a mere "value", as after "name: PASSWORD".
    pub(super) above: Option<Rc<str>>,
}

impl<'a> Assignments<'a> {
    pub(super) fn new(root: Path<'a>) -> Self {
        Self { root, scopes: Vec::new(), goes_on: false, nearby: None, above: None }
    }

    /// The path of a value with no name of its own, on a line that is indented to `column`.
    pub(super) fn path_at(&mut self, column: usize) -> &Path<'a> {
        while let Some(&(Opener::Name { column: own, has_value }, _)) = self.scopes.last()
            && !self.goes_on
            && (column < own || column == own && has_value)
        {
            self.scopes.pop();
        }
        self.path()
    }

    /// The path of a block, such as JSON, that comes between the lines.
    pub(super) fn path_of_block(&mut self) -> Path<'a> {
        let path = self.outer_path().clone();
        // A PEM block takes along the quote that closes its string.
        if matches!(self.scopes.last(), Some((Opener::Bracket { line: 0, .. }, _))) {
            self.close();
        }
        path
    }

    pub(super) fn path(&self) -> &Path<'a> {
        self.scopes.last().map_or(&self.root, |scope| &scope.1)
    }

    /// The path without the names that have had their values.
    pub(super) fn outer_path(&self) -> &Path<'a> {
        let is_open =
            |scope: &&(Opener, Path)| !matches!(scope.0, Opener::Name { has_value: true, .. });
        self.scopes.iter().rfind(is_open).map_or(&self.root, |scope| &scope.1)
    }

    /// Ends the names that a new one in `column` does not lie under.
    fn close_names(&mut self, column: usize) {
        while let Some(&(Opener::Name { column: own, has_value }, _)) = self.scopes.last()
            && (has_value || column <= own)
        {
            self.scopes.pop();
        }
    }

    /// The line of the first bracket that is still open.
    pub(super) fn open_bracket(&self) -> Option<u64> {
        self.bracket_lines().next()
    }

    pub(super) fn open_brackets(&self) -> usize {
        self.bracket_lines().count()
    }

    fn bracket_lines(&self) -> impl Iterator<Item = u64> {
        self.scopes.iter().filter_map(|scope| match scope.0 {
            Opener::Bracket { line, .. } => Some(line).filter(|&line| line > 0),
            _ => None,
        })
    }

    /// Lets a title label the lines below it, or a section's name all those up to the next.
    pub(super) fn head(&mut self, text: &str, column: usize) {
        if text.starts_with('[') && text.ends_with(']') && self.open_bracket().is_none() {
            self.scopes = vec![(Opener::Section, self.root.child(text))];
            return;
        }
        let mut path = self.outer_path().clone();
        let was_open = path.secret.is_none();
        path.add_label(text);
        if was_open && path.secret.is_some() {
            self.close_names(column);
            self.scopes.push((Opener::Name { column, has_value: false }, path));
        }
    }

    /// Reads a line. Returns whether it is just one number, with no name and in no brackets.
    pub(super) fn read(
        &mut self,
        line: &[Token],
        column: usize,
        list: &mut List,
        ledger: &mut Ledger,
    ) -> bool {
        let (mut rest, mut has_name, mut is_single) = (line, false, false);
        self.nearby = None;
        if name_length(line, false).is_none() {
            self.path_at(column);
        }
        while let [first, ..] = rest {
            let at = line.len() - rest.len();
            let follows_name = at > 0 && line[at - 1].kind == Kind::Assign;
            let length = if self.scopes.len() > MAX_DEPTH {
                let problem = format!("it is nested deeper than the limit of {MAX_DEPTH}");
                ledger.value(lexer::span(rest), &self.root, || Err(problem));
                self.root.secret = self.path().secret.clone();
                self.scopes.clear();
                rest.len()
            } else if let Some(length) = name_length(rest, follows_name) {
                has_name = true;
                self.name(&rest[..length], column + first.start - line[0].start, ledger);
                if length == rest.len() && has_bare_number(rest) {
                    ledger.note(lexer::span(rest), self.path(), taken_for_a_name);
                }
                length
            } else if let Some((length, is_call)) = opening(rest) {
                let is_shell_array = follows_name && first.text == "(" && !first.follows_space();
                let is_printed_array = first.text == "[" && !self.path().is_named;
                let holds = match is_call {
                    true => Contents::Arguments,
                    false if is_shell_array || is_printed_array => Contents::Words,
                    false => Contents::Values,
                };
                self.open(&rest[..length], holds, ledger);
                length
            } else if first.kind == Kind::Close {
                self.close();
                1
            } else {
                let length = list_length(rest);
                // In LaTeX, a dollar sign closes the whole equation.
                let is_closed = line[0].text == "$" && has_name && rest[length - 1].text == "$";
                let values = &rest[..(length - usize::from(is_closed)).max(1)];
                // Words before a name or after a bracket, such as "as const", are no value.
                let is_beside = !follows_name && length < line.len() && !self.is_in_brackets();
                let text = lexer::span(values);
                self.nearby = self.nearby.take().or(secret_word(text).map(Rc::from));
                let has_value = match is_beside && !list.hex {
                    true => text.contains(char::is_numeric),
                    false => text.contains(char::is_alphanumeric),
                };
                let count = if has_value { self.values(values, has_name, list, ledger) } else { 0 };
                is_single = count == 1 && length == line.len() && self.open_bracket().is_none();
                length
            };
            rest = &rest[length..];
        }
        self.goes_on = line.last().is_some_and(|last| matches!(last.text, "," | "\\" | "+"));
        is_single
    }

    fn name(&mut self, tokens: &[Token], column: usize, ledger: &mut Ledger) {
        let has_sign = tokens[tokens.len() - 1].kind == Kind::Assign;
        let words = &tokens[..tokens.len() - usize::from(has_sign)];
        let name = lexer::span(words).trim_matches(['"', '\'']);
        self.close_names(column);
        let path = self.path().labelled_child(name, self.above.as_ref());
        ledger.pass(lexer::span(tokens));
        // A number at the end of a name counts the names. One elsewhere may have been meant.
        if has_bare_number(&words[..words.len() - 1]) {
            ledger.note(name, &path, taken_for_a_name);
        }
        self.scopes.push((Opener::Name { column, has_value: false }, path));
    }

    fn open(&mut self, tokens: &[Token], holds: Contents, ledger: &mut Ledger) {
        let (head, bracket) = (lexer::span(tokens), tokens[tokens.len() - 1]);
        ledger.pass(head);
        let mut path = self.path().clone();
        path.add_label(head);
        let line = if bracket.text == "\"" { 0 } else { ledger.line() };
        self.scopes.push((Opener::Bracket { line, holds }, path));
    }

    fn close(&mut self) {
        let is_bracket = |scope: &(Opener, Path)| matches!(scope.0, Opener::Bracket { .. });
        if let Some(depth) = self.scopes.iter().rposition(is_bracket) {
            self.scopes.truncate(depth);
            self.give_value();
        }
    }

    fn give_value(&mut self) {
        if let Some((Opener::Name { has_value, .. }, _)) = self.scopes.last_mut() {
            *has_value = true;
        }
    }

    fn is_in_brackets(&self) -> bool {
        matches!(self.scopes.last(), Some((Opener::Bracket { .. }, _)))
    }

    fn values(
        &mut self,
        tokens: &[Token],
        has_name: bool,
        list: &mut List,
        ledger: &mut Ledger,
    ) -> usize {
        let text = lexer::span(tokens);
        let joins_strings = match self.scopes.last() {
            Some((Opener::Bracket { holds, .. }, _)) => *holds == Contents::Values,
            Some((Opener::Name { .. }, _)) => true,
            _ => false,
        };
        let within = match self.scopes.last() {
            Some((Opener::Bracket { holds: Contents::Arguments, .. }, path)) => {
                let problem = "this is code that computes; write the number itself";
                ledger.value(text, path, || Err(problem.into()));
                return 1;
            }
            Some((Opener::Bracket { .. }, _)) => Within::Brackets,
            _ if has_name => Within::Value,
            _ => Within::Line,
        };
        if has_name && self.root.lacks.is_none() {
            ledger.remark("read as named numbers (--field picks one)");
        }
        let mut path = self.path().clone();
        path.secret = path.secret.or(self.nearby.clone());
        let count = match list.pieces(tokens, joins_strings) {
            Some(problem) => {
                ledger.value(text, &path, || Err(problem.into()));
                1
            }
            None => list.read(tokens, within, &path, ledger),
        };
        if has_name {
            self.give_value();
        }
        count
    }
}

fn taken_for_a_name(name: &str) -> String {
    format!("taking {name} for a name, so its digits are not tested")
}

/// Whether a number stands outside every bracket, and not after `#`.
fn has_bare_number(tokens: &[Token]) -> bool {
    let mut depth = 0;
    tokens.iter().enumerate().any(|(i, token)| {
        depth += i32::from(token.kind == Kind::Open || token.text == "<");
        depth -= i32::from(token.kind == Kind::Close || token.text == ">");
        token.kind == Kind::Number && depth == 0 && i > 0 && token.follows_space()
    })
}

/// The length of the brackets that open `tokens`, if they can be those of a type.
fn type_length(tokens: &[Token]) -> Option<usize> {
    let tokens = &tokens[..tokens.len().min(LONGEST_NAME)];
    let length = match tokens[0].text {
        "<" if !tokens[0].follows_space() => {
            1 + tokens.iter().position(|token| token.text == ">")?
        }
        _ => lexer::group_length(tokens).filter(|_| tokens[0].kind == Kind::Open)?,
    };
    tokens[..length].iter().all(|token| token.kind != Kind::Assign).then_some(length)
}

/// The length of the name that opens `tokens`, with its type and the sign after it.
fn name_length(tokens: &[Token], is_one_word: bool) -> Option<usize> {
    if let [Token { text: "#", .. }, Token { text: "define", .. }, _, ..] = tokens {
        return Some(3);
    }
    // GP calls its results %1, %2 and so on.
    let first =
        tokens.iter().take(3).find(|token| token.kind != Kind::Sign || token.text == "%")?;
    let is_word = first.text.trim_start_matches(['"', '\'', '`']).starts_with(char::is_alphabetic);
    if !is_word && !first.text.starts_with(['_', '%']) {
        return None;
    }
    let (mut length, mut colon) = (0, None);
    while let Some(token) = tokens.get(length).filter(|_| length < LONGEST_NAME) {
        length += type_length(&tokens[length..]).unwrap_or(1);
        match token.kind {
            Kind::Assign if token.text != ":" => return Some(length),
            // In "P: u64 = 7" the colon belongs to the name, but in "p: 7 q = 11" it ends it.
            Kind::Assign if colon.is_none() && !is_one_word => colon = Some(length),
            Kind::Assign => return colon.or(Some(length)),
            Kind::Number | Kind::Quoted if colon.is_some() => break,
            Kind::Separator | Kind::Comma | Kind::Close => break,
            Kind::Open if tokens[length - 1].kind != Kind::Close => break,
            _ if is_one_word && length > 1 && token.follows_space() => break,
            _ => {}
        }
    }
    colon
}

/// The length of what opens a list, such as `[`, `vec![` or `new int[]{`, and whether it is a call.
fn opening(tokens: &[Token]) -> Option<(usize, bool)> {
    let mut at = 0;
    loop {
        let token = tokens.get(at).filter(|_| at < LONGEST_NAME)?;
        let group = type_length(&tokens[at..]);
        let after = group.and_then(|length| tokens.get(at + length));
        let is_type = after.is_some_and(|next| {
            next.text == "{" && at > 0 || next.kind == Kind::Word && !next.follows_space()
        });
        match token.kind {
            _ if is_type || token.text == "<" && group.is_some() => at += group?,
            Kind::Open => break,
            Kind::Word => at += 1,
            Kind::Sign if ["&", "!", ".", "::", "@", "*"].contains(&token.text) => at += 1,
            _ => return None,
        }
    }
    let (head, group) = (&tokens[..at], lexer::group_length(&tokens[at..]));
    let after = group.and_then(|length| tokens.get(at + length));
    let is_operand = after.is_some_and(|next| next.kind == Kind::Sign && !".…".contains(next.text));
    let last = head.last().map_or("", |token| token.text);
    // M(127) is a Mersenne number, and R, Java, Kotlin and NumPy make lists with calls.
    let makes_list = ["", "!", "&", "@", "c", "of"].contains(&last)
        || ["Of", "list", "List", "array"].iter().any(|end| last.ends_with(end));
    // Rust's concat! makes one string of its pieces.
    let makes_list = makes_list && head.iter().all(|token| token.text != "concat");
    let is_call = !makes_list && (tokens[at].text != "{" || matches!(last, "M" | "M_"));
    let holds_more = |length: usize| {
        tokens[at + 1..at + length]
            .iter()
            .any(|token| matches!(token.kind, Kind::Assign | Kind::Open))
    };
    (!is_operand && (!is_call || group.is_none_or(holds_more))).then_some((at + 1, is_call))
}

/// The length of the list that opens `tokens`. It ends at a name, or at a bracket of no expression.
fn list_length(tokens: &[Token]) -> usize {
    let step = |at: usize| match tokens[at].kind {
        Kind::Open => lexer::group_length(&tokens[at..]).unwrap_or(tokens.len() - at),
        _ => 1,
    };
    let mut length = step(0);
    while let rest @ [next, ..] = &tokens[length..] {
        let starts_item = tokens[length - 1].kind == Kind::Separator;
        let ends = next.kind == Kind::Close
            || (starts_item || next.follows_space()) && name_length(rest, false).is_some()
            || starts_item && opening(rest).is_some();
        if ends {
            break;
        }
        length += step(length);
    }
    length
}
