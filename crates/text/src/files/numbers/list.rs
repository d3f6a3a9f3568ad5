//! The grammar of a list: numbers side by side, with no names or brackets among them. It settles
//! commas and spaces by the policy of `number::grouping`.

use num_bigint::BigInt;

use super::ledger::{Ledger, Parsed};
use super::options::{Layout, Options};
use super::selector::{Choice, Path};
use crate::files::continuation::BROKEN_NUMBER;
use crate::files::lexer::{self, Kind, Token};
use crate::number::grouping::{self, Marks};
use crate::number::{self, Context, Place};
use crate::quote;

const SIGNS: [char; 7] = ['+', '-', '−', '*', '/', '^', '<'];

/// What a list stands in.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Within {
    Line,
    /// The value of a name, or a string.
    Value,
    Brackets,
}

/// What the file has shown so far of the marks that may group digits.
pub(super) struct List {
    pub(super) hex: bool,
    is_split: bool,
    pub(super) commas_separate: bool,
    pub(super) spaces_separate: bool,
    /// The first line whose commas were taken to group digits, though they need not.
    grouped_on: Option<u64>,
}

impl List {
    pub(super) fn new(options: &Options) -> Self {
        let (hex, is_split) = (options.hex, matches!(options.layout, Layout::Split));
        Self {
            hex,
            is_split,
            commas_separate: is_split,
            spaces_separate: is_split,
            grouped_on: None,
        }
    }

    /// The error for `tokens`, if they may be the pieces of one number.
    pub(super) fn pieces(&self, tokens: &[Token], joins_strings: bool) -> Option<&'static str> {
        const STRINGS: &str = "these strings may be the pieces of one number; put its digits in \
            one string, or add --join if the file has only that number, or --split if each is one";
        let are_strings = |pair: &[Token]| pair.iter().all(|token| token.kind == Kind::Quoted);
        if lexer::span(tokens).contains('\n') {
            return Some(BROKEN_NUMBER);
        }
        (joins_strings && !self.is_split && tokens.windows(2).any(are_strings)).then_some(STRINGS)
    }

    /// Enters the numbers of `tokens`, and returns how many entries it made.
    pub(super) fn read(
        &mut self,
        tokens: &[Token],
        within: Within,
        path: &Path,
        ledger: &mut Ledger,
    ) -> usize {
        let whole = lexer::span(tokens);
        if tokens.len() == 1 && tokens[0].kind == Kind::Number && !is_padded(whole)
            || !matches!(path.choice(), Choice::Answer)
        {
            ledger.value(whole, path, || number::parse(whole, Context::new(Place::Line, self.hex)));
            return 1;
        }
        let commas = commas(tokens);
        let cuts = match commas {
            Some(_) if self.hex => true,
            Some(Marks::Either) => self.commas_separate || within == Within::Brackets,
            marks => marks == Some(Marks::Separate),
        };
        let items = items(tokens, cuts);
        let has_several = items.len() > 1;
        let mut values = Vec::new();
        for item in items {
            self.item(item, within, has_several, &mut values);
        }
        let has_zero_group = grouping::has_zero_group(whole) && (cuts || self.is_split);
        let is_known_list = self.is_split || within == Within::Brackets;
        if has_zero_group && !self.hex && commas.is_some() {
            let advice = if self.is_split { ", or leave out --split" } else { "" };
            let cause = format!("has commas that group digits; take those commas out{advice}");
            values = vec![(whole, Err(format!("{} {cause}", quote(whole))))];
        } else if has_several && !is_known_list && values.iter().any(|value| value.1.is_err()) {
            values = vec![(whole, Err(mixed(whole, within, values)))];
        }

        let count = values.len();
        let are_numbers = values.iter().all(|value| value.1.is_ok());
        if count > 1 && are_numbers && !self.is_split {
            ledger.remark("read as several numbers a line (--column picks one of a table)");
            if grouping::is_in_lakhs(whole) {
                ledger.remark("if the commas group the digits of one, as in India, take them out");
            }
        }
        if cuts && commas.is_some() && are_numbers && within != Within::Brackets {
            self.commas_separate = true;
            if let Some(line) = self.grouped_on.take() {
                ledger.retract(line, "commas separate on a later line, so here too; add --split");
            }
        }
        for (span, value) in values {
            let is_one = value.is_ok();
            ledger.value(span, path, || value);
            if is_one {
                self.name_the_choice(span, within, path, ledger);
            }
        }
        count
    }

    /// Says so if a number that was read as one could have been several.
    fn name_the_choice(&mut self, span: &str, within: Within, path: &Path, ledger: &mut Ledger) {
        let span = span.trim_matches(['"', '\'']);
        if span.contains(',') && grouping::commas(span) == Some(Marks::Either) {
            if self.grouped_on.is_none() && !self.commas_separate && within != Within::Brackets {
                self.grouped_on = Some(ledger.line());
                let advice = "if commas separate here, add --split, or pick a --column";
                ledger.note(span, path, |text| format!("{text} is read as one number; {advice}"));
            }
        } else if span.contains(" //") {
            let advice = "if it opens a comment, write # instead";
            ledger
                .note(span, path, |text| format!("the // in {text} is read as division; {advice}"));
        } else if within == Within::Brackets && !self.hex && is_padded(span) {
            ledger.remark("a leading zero is read as decimal, though in C it means octal");
        } else if spaces(span) == Marks::Either {
            ledger.remark("spaces are read as grouping digits; if they separate, add --split");
        }
    }

    /// The numbers between two separators.
    fn item<'a>(
        &mut self,
        tokens: &[Token<'a>],
        within: Within,
        has_several: bool,
        values: &mut Vec<(&'a str, Parsed)>,
    ) {
        let (text, hex) = (lexer::span(tokens), self.hex);
        let parse = |text: &str, place: Place| sides(text, Context::new(place, hex));
        if let [Token { kind: Kind::Quoted, .. }] = tokens {
            let inner: Vec<Token> = lexer::code(&text[1..text.len() - 1]).collect();
            let items = items(&inner, commas(&inner) == Some(Marks::Separate));
            let is_plain = |token: &Token| matches!(token.kind, Kind::Word | Kind::Quoted);
            if inner.len() > 1 && !inner.iter().any(is_plain) && !grouping::has_zero_group(text) {
                let mut found = Vec::new();
                items.into_iter().for_each(|item| self.item(item, Within::Value, true, &mut found));
                // The quotes of ="7" and the like, and any error, are for the whole string.
                if found.len() > 1 || found.iter().any(|value| value.1.is_err()) {
                    return values.extend(found);
                }
            }
        }

        if within == Within::Brackets && tokens.get(1).is_some_and(|token| token.text == "//") {
            let advice = "write / to divide, or # for a comment";
            return values.push((
                text,
                Err(format!("the // in {} has two readings; {advice}", quote(text))),
            ));
        }

        let words = words(text);
        let is_known_list = self.is_split || within == Within::Brackets;
        let has_two_readings = spaces(text) == Marks::Either && !hex;
        // Candidates for primes are odd, so an even group speaks for one number.
        let is_one = (within == Within::Value || has_several)
            && words.iter().any(|word| word.ends_with(['0', '2', '4', '6', '8']) && *word != "2");
        let one = parse(text, if is_one && has_two_readings { Place::Cell } else { Place::Line });
        let must_split =
            self.is_split || has_two_readings && (is_known_list || self.spaces_separate);
        if !must_split && (one.is_ok() || has_two_readings || may_be_formula(&words)) {
            return values.push((text, one));
        }
        if !is_known_list && is_wrapped(text, hex) {
            let is_decimal = hex || !text.contains(char::is_alphabetic);
            let flags = if is_decimal { "--join" } else { "--join --hex" };
            let advice = format!("add {flags}, or --split if each group is a number");
            let problem = format!("{} looks like a part of one number; {advice}", quote(text));
            return values.push((text, Err(problem)));
        }

        // A tab or a wide gap is tried first, since single spaces may group digits between those.
        let cells = text.split('\t').flat_map(|cell| cell.split("  ")).map(str::trim);
        let cells: Vec<&str> = cells.filter(|cell| !cell.is_empty()).collect();
        // A piece such as 003 or -3 is more likely a part of one number than one of its own.
        let is_part = |piece: &str| !hex && is_padded(piece) || piece.starts_with(['-', '+', '−']);
        for (pieces, are_words) in [(cells, false), (words, true)] {
            let each = pieces.iter().map(|&piece| (piece, parse(piece, Place::Line)));
            let each: Vec<_> = if pieces.len() > 1 { each.collect() } else { continue };
            let are_sound = each.iter().all(|(piece, value)| value.is_ok() && !is_part(piece));
            if are_sound && !self.is_split || are_words && is_known_list {
                self.spaces_separate |= are_words && within != Within::Brackets;
                return values.extend(each);
            }
        }
        values.push((text, one));
    }
}

fn is_padded(text: &str) -> bool {
    matches!(text.as_bytes(), [b'0', b'0'..=b'9', ..])
}

/// The tokens between separators, without a full stop or an ellipsis after them.
fn items<'t, 'a>(tokens: &'t [Token<'a>], cuts_at_commas: bool) -> Vec<&'t [Token<'a>]> {
    let mut depth = 0;
    let items = tokens.split(|token| {
        depth += i32::from(token.kind == Kind::Open) - i32::from(token.kind == Kind::Close);
        depth <= 0 && (token.kind == Kind::Separator || token.kind == Kind::Comma && cuts_at_commas)
    });
    let without_stops = items.filter_map(|item| {
        let last = item.iter().rposition(|token| !matches!(token.text, "." | "…"))?;
        Some(&item[..=last])
    });
    without_stops.filter(|item| lexer::span(item).contains(char::is_alphanumeric)).collect()
}

/// What the commas between digits are for. One run that shows it speaks for the others.
pub(super) fn commas(tokens: &[Token]) -> Option<Marks> {
    let runs = tokens.split(|token| !matches!(token.kind, Kind::Number | Kind::Comma));
    let runs = runs.filter(|run| run.iter().any(|token| token.kind == Kind::Comma));
    // A type's suffix is no part of the last group.
    runs.filter_map(|run| grouping::commas(lexer::span(run).trim_end_matches(char::is_alphabetic)))
        .min()
}

pub(super) fn spaces(text: &str) -> Marks {
    match text.contains(' ') {
        true => grouping::judge(&text.split(' ').collect::<Vec<_>>()),
        false => Marks::Separate,
    }
}

/// A sign between two words makes them a formula, even one that has a mistake in it. But integers
/// of which two have no sign between them, as in NumPy's `[7 -3 11]`, can only be a list.
fn may_be_formula(words: &[&str]) -> bool {
    let is_integer = |word: &&str| word.parse::<BigInt>().is_ok();
    let mut later = words.iter().skip(1);
    match words.iter().all(is_integer) {
        true => words.len() > 1 && later.all(|word| word.starts_with(SIGNS)),
        false => later.any(|word| word.starts_with(SIGNS)),
    }
}

/// The pieces between spaces. The spaces round a sign between numbers are those of one expression.
pub(super) fn words(text: &str) -> Vec<&str> {
    let is_sign = |word: &str| ["+", "-", "−", "*", "/", "^", "×", "·", "<<"].contains(&word);
    let is_operand = |word: &str| word.contains(char::is_numeric);
    let offset = |word: &str| word.as_ptr().addr() - text.as_ptr().addr();
    let mut words = Vec::new();
    for word in text.split_ascii_whitespace() {
        words.push(word);
        if let [.., left, sign, right] = words[..]
            && is_sign(sign)
            && is_operand(right)
            && left.ends_with(|c: char| c.is_numeric() || ")}!#".contains(c))
        {
            words.truncate(words.len() - 3);
            words.push(&text[offset(left)..offset(right) + right.len()]);
        }
    }
    words
}

/// One number, or an equation such as "2^7 - 1 = 127", whose sides must all be the same.
fn sides(text: &str, context: Context) -> Parsed {
    let Some((first, others)) = text.split_once('=').filter(|sides| !sides.0.is_empty()) else {
        return number::parse(text, context);
    };
    let first = number::parse(first, context)?;
    for other in others.splitn(10, '=') {
        if number::parse(other, context)? != first {
            return Err(format!("the sides of {} differ; keep the one that is meant", quote(text)));
        }
    }
    Ok(first)
}

/// The error for a row in which only some cells are numbers.
fn mixed(row: &str, within: Within, values: Vec<(&str, Parsed)>) -> String {
    let has_number = values.iter().any(|value| value.1.is_ok());
    let failure = values.into_iter().find_map(|(cell, value)| Some((cell, value.err()?)));
    match failure.unwrap_or_default() {
        (cell, _)
            if has_number && cell.trim_start_matches('"').starts_with(char::is_alphabetic) =>
        {
            let advice = match within {
                Within::Line => "pick one with --column",
                _ => "delete them, or put # before a comment",
            };
            format!("{} has words among its numbers; {advice}", quote(row))
        }
        (_, problem) => problem,
    }
}

/// Whether a text looks like a row of one long number, as an RFC or `bc` prints it.
fn is_wrapped(text: &str, hex: bool) -> bool {
    let groups: Vec<&str> = text.trim_end_matches('\\').split_ascii_whitespace().collect();
    let are_digits = groups.iter().all(|group| group.bytes().all(|b| b.is_ascii_hexdigit()));
    let is_word =
        |group: &&str| matches!(group.len(), 2 | 4 | 8 | 16) && group.len() == groups[1].len();
    let are_words = groups.len() > 1 && groups[1..].iter().all(is_word);
    let is_hex = hex || text.contains(|c: char| c.is_ascii_alphabetic());
    are_digits && (text.ends_with('\\') || are_words && is_hex)
}
