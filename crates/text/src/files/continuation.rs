//! When a statement continues on the next line, as source code and `bc` write a long number.
//!
//! The lines of such a statement are joined before any grammar reads them, so that a piece of a
//! number is never taken for a number. Where it is not certain that two lines belong together, the
//! line break is kept, and a value that has a line break in it is an error.

use super::lexer::{self, Kind, Token, indent, starts_with_digit};

pub(super) const BROKEN_NUMBER: &str = "a number seems to go on in the next line; put it on one \
    line, or add --join if the file is nothing but its digits";

/// How far into a line we look for the sign that ends a name.
const NAME_TOKENS: usize = 24;

/// What the lines before a statement have left open.
#[derive(Clone, Copy, Default)]
pub(super) struct Surroundings {
    pub(super) brackets: usize,
    /// The indentation of a name whose `=` still lacks its value.
    pub(super) name_indent: Option<usize>,
}

/// How a line is attached to the one before it.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Joint {
    /// A backslash stands between two digits.
    Splice,
    Space,
    /// The lines may be one number or two.
    Doubtful,
}

/// A statement whose end has not been seen yet.
pub(super) struct Statement {
    /// Its first line.
    pub(super) line: u64,
    pub(super) text: String,
    pub(super) has_several_lines: bool,
    last_line: String,
    surroundings: Surroundings,
}

impl Statement {
    pub(super) fn new(line: u64, text: &str, before: Surroundings) -> Self {
        Self {
            line,
            text: text.into(),
            has_several_lines: false,
            last_line: text.into(),
            surroundings: before.after(text),
        }
    }

    /// Whether a later line could belong to it.
    pub(super) fn may_go_on(&self) -> bool {
        let tokens: Vec<Token> = lexer::code(&self.last_line).collect();
        let ends_in_operand =
            tokens.last().is_some_and(|last| self.surroundings.ends_operand(last));
        self.surroundings.is_unfinished(&tokens) || self.surroundings.are_code() && ends_in_operand
    }

    /// Whether its last line shows that more must come.
    pub(super) fn is_unfinished(&self) -> bool {
        let tokens: Vec<Token> = lexer::code(&self.last_line).collect();
        self.surroundings.brackets > 0 || self.surroundings.is_unfinished(&tokens)
    }

    /// Adds `next` to the statement if it belongs there, and says whether it did.
    pub(super) fn extend(&mut self, next: &str) -> bool {
        let Some(joint) = joint(&self.last_line, next, self.surroundings) else { return false };
        // The comment of the last line would hide all that is added.
        let code = lexer::uncommented(&self.last_line).trim_end_matches('\\');
        let code_end = code.as_ptr().addr() - self.last_line.as_ptr().addr() + code.len();
        self.text.truncate(self.text.len() - (self.last_line.len() - code_end));
        self.text += match joint {
            Joint::Splice => "",
            Joint::Space => " ",
            Joint::Doubtful => "\n",
        };
        self.text += next;
        self.surroundings = self.surroundings.after(next);
        self.last_line = next.into();
        self.has_several_lines = true;
        true
    }
}

impl Surroundings {
    /// Whether `line` has what a statement of several lines needs. Most lines of a long file do
    /// not.
    pub(super) fn may_open_statement(self, line: &str) -> bool {
        let is_plain = |byte: u8| byte.is_ascii_alphanumeric() || b" \t\n,;\"".contains(&byte);
        self.are_code() || !line.bytes().all(is_plain)
    }

    fn are_code(self) -> bool {
        self.brackets > 0 || self.name_indent.is_some()
    }

    /// In code, a word may be a variable.
    fn ends_operand(self, token: &Token) -> bool {
        ends_number(token) || self.are_code() && token.kind == Kind::Word
    }

    /// Whether a line ends in the middle of a value: in an operator, in a backslash after an
    /// operand, or in a round bracket that may be a formula's.
    fn is_unfinished(self, tokens: &[Token]) -> bool {
        let Some(last) = tokens.last() else { return false };
        // The lexer makes two signs of ** and of <<, and a backslash may follow those.
        let signs = tokens.iter().rev().take(3).take_while(|token| is_sign(token)).count();
        let (value, signs) = tokens.split_at(tokens.len() - signs);
        let (Some(operand), [sign, ..]) = (value.last(), signs) else { return last.text == "(" };
        // A path such as data/ is no division, and Markdown's **7** is no power.
        let is_path = !ends_number(operand) && !sign.follows_space();
        let opens_emphasis = |word: &str| word.len() > 2 && word.starts_with('*');
        let is_emphasis = last.text == "*" && lexer::span(tokens).split(' ').any(opens_emphasis);
        let links = sign.text == "\\" && signs.len() == 1 || is_operator(sign, operand);
        self.ends_operand(operand) && links && !is_path && !is_emphasis
    }

    fn after(self, line: &str) -> Self {
        let tokens: Vec<Token> = lexer::code(line).collect();
        let count = |kind: Kind| {
            tokens.iter().filter(|token| token.kind == kind && token.text != "\"").count()
        };
        let brackets = (self.brackets + count(Kind::Open)).saturating_sub(count(Kind::Close));
        let assigns = tokens.iter().any(is_equals).then(|| indent(line));
        Self { brackets, name_indent: assigns.or(self.name_indent) }
    }
}

/// The indentation of `line`, if it ends in a name and its `=`.
pub(super) fn awaits_value(line: &str, tokens: &[Token]) -> Option<usize> {
    let last = tokens.iter().rfind(|token| token.text != "\\")?;
    is_equals(last).then(|| indent(line))
}

/// How `next` goes on with the value that `line` ends in, if it does.
pub(super) fn joint(line: &str, next: &str, surroundings: Surroundings) -> Option<Joint> {
    let before: Vec<Token> = lexer::code(line).collect();
    let after: Vec<Token> = lexer::code(next).take(NAME_TOKENS).collect();
    let (last, (first, others)) = (before.last()?, after.split_first()?);
    let has_name = after.iter().any(|token| token.kind == Kind::Assign);
    let is_operand = |token: &Token| match token.kind {
        Kind::Word => !has_name && (has_digits(token) || surroundings.are_code()),
        _ => token.text == "(" || has_digits(token),
    };
    let is_key = others.first().is_some_and(|second| second.kind == Kind::Assign);
    let opens_with_operand = is_operand(first) && !is_key;
    let opens_with_operator = is_operator(first, last) && others.iter().take(2).any(is_operand);
    let in_brackets = surroundings.brackets > 0;
    let by_brackets = if in_brackets { Joint::Space } else { Joint::Doubtful };

    if surroundings.is_unfinished(&before) {
        let joint = match &before[..] {
            [.., left, Token { text: "\\", .. }] if !is_sign(left) && opens_with_operand => {
                let cuts_digits = !last.follows_space() && next.starts_with(char::is_alphanumeric);
                if cuts_digits { Joint::Splice } else { Joint::Doubtful }
            }
            [.., Token { text: "\\", .. }] => Joint::Space,
            _ => by_brackets,
        };
        return (opens_with_operand || opens_with_operator).then_some(joint);
    }
    if !surroundings.ends_operand(last) {
        return None;
    }
    if last.kind == Kind::Quoted && first.kind == Kind::Quoted {
        // The list's grammar knows where strings that stand side by side are one.
        return (opens_with_operand && surroundings.are_code()).then_some(Joint::Space);
    }
    // Outside brackets, a dash that is not indented is a bullet.
    let is_indented = surroundings.name_indent.is_some_and(|name| indent(next) > name);
    let closes_operand = first.text == ")" && others.first().is_some_and(|t| is_operator(t, first));
    (opens_with_operator && (in_brackets || is_indented) || closes_operand && in_brackets)
        .then_some(by_brackets)
}

/// Factorials and primorials end in a sign, but are operands.
fn is_sign(token: &Token) -> bool {
    token.kind == Kind::Sign && !ends_number(token)
}

/// PHP and Visual Basic have signs of their own to join two strings.
fn is_operator(token: &Token, left: &Token) -> bool {
    ["+", "-", "−", "*", "/", "//", "^", "×", "·", "<"].contains(&token.text)
        || left.kind == Kind::Quoted && matches!(token.text, "." | "&")
}

fn ends_number(token: &Token) -> bool {
    matches!(token.text, ")" | "!" | "#") || has_digits(token)
}

/// Whether a token is a number or a part of one, in decimal or hexadecimal, with or without quotes.
fn has_digits(token: &Token) -> bool {
    let text =
        if token.kind == Kind::Quoted { &token.text[1..token.text.len() - 1] } else { token.text };
    let is_hex = text.bytes().all(|byte| byte.is_ascii_hexdigit() || b" :".contains(&byte));
    starts_with_digit(text) || is_hex && text.contains(char::is_alphanumeric)
}

/// A colon is left out, since the lines under a key of YAML are values of their own.
fn is_equals(token: &Token) -> bool {
    token.kind == Kind::Assign && token.text != ":"
}
