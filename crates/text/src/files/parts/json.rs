//! JSON. An array at the top is streamed, with each element as a part. An object is held whole, as
//! text, and is taken apart one level at a time.

use std::fmt;

use serde::Deserializer;
use serde::de::{IgnoredAny, MapAccess, Visitor};
use serde_json::value::RawValue;

use super::{Kind, MAX_LINE, Recognised, Window, plain};
use crate::files::continuation::{self, Surroundings};
use crate::files::lexer;
use crate::number::grouping;

const MAX_DEPTH: usize = 16;
const MAX_OBJECT: usize = 128 << 20;

/// One level of a value. What lies within it is still text.
pub(crate) enum Json<'a> {
    /// A number as its text, since floating point would round a long one; or a word such as null.
    Bare(&'a str),
    Text(String),
    List(Vec<&'a str>),
    /// In order, and with any key that comes twice.
    Object(Vec<Member<'a>>),
}

pub(crate) struct Member<'a> {
    pub(crate) key: String,
    pub(crate) raw_key: &'a str,
    pub(crate) value: &'a str,
}

impl<'a> Json<'a> {
    /// `text` is a part of the kind `Json`, or a value within one.
    pub(crate) fn of(text: &'a str) -> Self {
        let parsed = match text.as_bytes().first() {
            Some(b'[') => serde_json::from_str::<Vec<&RawValue>>(text)
                .map(|all| Self::List(all.into_iter().map(RawValue::get).collect())),
            Some(b'{') => {
                serde_json::Deserializer::from_str(text).deserialize_map(Members).map(Self::Object)
            }
            Some(b'"') => serde_json::from_str(text).map(Self::Text),
            _ => return Self::Bare(text),
        };
        parsed.unwrap_or(Self::Bare(text))
    }
}

/// A map would keep only the last value of a key that comes twice.
struct Members;

impl<'de> Visitor<'de> for Members {
    type Value = Vec<Member<'de>>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Self::Value, A::Error> {
        let mut members = Vec::new();
        while let Some((key, value)) = map.next_entry::<&RawValue, &RawValue>()? {
            let (raw_key, value) = (key.get(), value.get());
            let key = serde_json::from_str(raw_key).unwrap_or_else(|_| raw_key.into());
            members.push(Member { key, raw_key, value });
        }
        Ok(members)
    }
}

/// An object or an array, as against "[Candidate]", "[2 3 5]", "{2, 3}" or R's "[1] 2 3 5".
pub(super) fn opening(window: &Window) -> Option<Recognised> {
    let text = window.text.trim_start_matches([' ', '\t']);
    let rest = text.strip_prefix(['[', '{'])?.trim_ascii_start();
    let after =
        rest.trim_start_matches(|c: char| c.is_ascii_digit() || c == '-').trim_ascii_start();
    if after.is_empty() || after == "]" {
        window.ask_for_more();
    }
    let is_json = match after.as_bytes() {
        _ if text.starts_with('{') => rest.starts_with('"'),
        [b']', b' ', next, ..] => *next == b'\n',
        [b',', ..] => {
            // As in [1,000,003]. The answer must not depend on how much of the file has arrived.
            let end = after.char_indices().find(|&(at, c)| at >= 100 || c == '\n');
            if end.is_none() {
                window.ask_for_more();
            }
            !grouping::has_zero_group(&after[..end.map_or(after.len(), |end| end.0)])
        }
        [b']' | b'"' | b'[' | b'{', ..] => true,
        _ => false,
    };
    is_json.then(|| next(window))?
}

pub(super) fn element(window: &Window) -> Option<Recognised> {
    (window.arrays.get() > 0).then(|| next(window))?
}

/// `None` for a comment.
fn next(window: &Window) -> Option<Recognised> {
    let (text, arrays) = (window.text, &window.arrays);
    let gap = text.bytes().take_while(|byte| b", \t\n".contains(byte)).count();
    match text.as_bytes()[0] {
        _ if gap > 0 => return Some((gap, Kind::ArrayMarks)),
        bracket @ (b'[' | b']') => {
            arrays.set(if bracket == b'[' { arrays.get() + 1 } else { arrays.get() - 1 });
            return Some((1, Kind::ArrayMarks));
        }
        b'{' => return Some(value(window)),
        b'"' => return Some(whole(window, value(window))),
        b'/' if text.starts_with("/*") => return plain::comment(window),
        b'#' | b'/' if lexer::is_comment(window.line()) => return None,
        _ => {}
    }
    // A number is whole only once something has come after it.
    let end = text.find([',', ']', '\n']).filter(|&end| &text[end..] != "\n");
    let Some(end) = end.filter(|&end| end < MAX_LINE) else {
        window.ask_for_more();
        let problem = "the array is cut short here; get all of the file".into();
        return Some((text.len(), Kind::Damaged(problem)));
    };
    // A comment may have commas in it.
    let comment = lexer::tokens(&text[..end]).find(|token| token.kind == lexer::Kind::Comment);
    let end = comment.map(|token| token.start).filter(|&start| start > 0).unwrap_or(end);
    Some(whole(window, (text[..end].trim_ascii_end().len().max(1), Kind::Json)))
}

/// An element, unless the text after it goes on with the same number. Then it is all an error.
fn whole(window: &Window, (length, kind): Recognised) -> Recognised {
    let (element, rest) = window.text.split_at(length);
    if rest.trim_ascii_start().starts_with([',', ']']) {
        return (length, kind);
    }
    // The source limits how often one line is looked at, which keeps the time linear.
    window.line();
    let mut lines = window.lines_of(rest).take(1000);
    let next = lines.find(|line| lexer::code(line).next().is_some()).unwrap_or_default();
    let in_array = Surroundings { brackets: 1, name_indent: None };
    if continuation::joint(element, next, in_array).is_none() {
        return (length, kind);
    }
    let end = rest.find([',', ']']).unwrap_or_else(|| {
        window.ask_for_more();
        rest.len()
    });
    let problem = "this element of the array is in several pieces; write it as one, on one line, \
        or put commas between them";
    (length + end, Kind::Damaged(problem.into()))
}

/// An object or a string.
fn value(window: &Window) -> Recognised {
    let invalid = |cause: &str| format!("this is not valid JSON ({cause}); mend it");
    let (length, depth) = extent(window.text);
    if length.unwrap_or(window.text.len()) > MAX_OBJECT {
        window.past_limit.set(Some("128 MiB for a JSON object"));
    }
    let Some(length) = length else {
        window.ask_for_more();
        return (window.text.len(), Kind::Damaged(invalid("it is cut short")));
    };
    let text = &window.text[..length];
    let kind = match serde_json::from_str::<IgnoredAny>(text) {
        _ if depth > MAX_DEPTH => {
            Kind::Damaged(format!("the JSON is nested deeper than the limit of {MAX_DEPTH}"))
        }
        Ok(_) => Kind::Json,
        Err(error) => {
            // The parser counts its lines from the start of the value only.
            let problem = invalid(error.to_string().split(" at line ").next().unwrap_or_default());
            if text.ends_with('}') { Kind::NearlyJson(problem) } else { Kind::Damaged(problem) }
        }
    };
    (length, kind)
}

/// The length and the depth of the value that opens `text`, by its brackets and quotes alone, so
/// that one which is damaged still has an end. In JSON Lines, the next object ends it too.
fn extent(text: &str) -> (Option<usize>, usize) {
    let bytes = text.as_bytes();
    let (mut depth, mut deepest, mut in_string, mut at) = (0, 0, false, 0);
    while let Some(&byte) = bytes.get(at) {
        at += 1;
        match byte {
            b'\\' if in_string => at += 1,
            b'"' => in_string = !in_string,
            b'\n' if depth == 1 && bytes.get(at) == Some(&b'{') && !ends_open(&text[..at]) => {
                depth = 0
            }
            b'\n' => in_string = false,
            b'{' | b'[' if !in_string => depth += 1,
            b'}' | b']' if !in_string => depth -= 1,
            _ => continue,
        }
        deepest = deepest.max(depth);
        if depth == 0 && (!in_string || byte == b'\n') {
            return (Some(at), deepest);
        }
    }
    (None, deepest)
}

/// Whether a value must come next.
fn ends_open(text: &str) -> bool {
    text.trim_ascii_end().ends_with(':')
}
