//! JSON. An array at the top is streamed, with each element as a part. An object is held whole.

use std::fmt;

use serde::Deserializer;
use serde::de::{MapAccess, Visitor};
use serde_json::value::RawValue;

use super::plain::uncommented;
use super::{Inert, Kind, MAX_LINE, Recognised, Window};
use crate::number::grouping;

const MAX_DEPTH: usize = 16;

pub(crate) enum Json {
    /// A number as its text, since floating point would round a long one; or a word such as null.
    Bare(String),
    Text(String),
    List(Vec<Json>),
    /// In order, and with any key that comes twice.
    Object(Vec<(String, Json)>),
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
        [b',', ..] => !grouping::has_zero_group(after.get(..100).unwrap_or(after)),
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
    let gap = |text: &str| text.bytes().take_while(|byte| b", \t\n".contains(byte)).count();
    let punctuation = |length: usize| Some((length, Kind::Punctuation(Inert(()))));
    match text.as_bytes()[0] {
        b',' | b' ' | b'\t' | b'\n' => return punctuation(gap(text)),
        bracket @ (b'[' | b']') => {
            arrays.set(if bracket == b'[' { arrays.get() + 1 } else { arrays.get() - 1 });
            return punctuation(1);
        }
        b'{' | b'"' => return Some(value(window)),
        b'#' | b'/' if uncommented(window.line()).is_empty() => return None,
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
    let end = text[..end].find(" #").unwrap_or(end);
    Some((end, Kind::Json(Json::Bare(text[..end].trim_end().into()))))
}

/// An object or a string.
fn value(window: &Window) -> Recognised {
    let mut stream = serde_json::Deserializer::from_str(window.text).into_iter::<&RawValue>();
    match stream.next() {
        Some(Ok(raw)) => {
            (raw.get().len(), tree(raw.get(), 0).map_or_else(Kind::Damaged, Kind::Json))
        }
        failure => {
            let (lines, cause) = match failure {
                Some(Err(error)) if !error.is_eof() => (error.line(), describe(&error)),
                _ => (usize::MAX, "it is cut short".into()),
            };
            let problem = format!("this is not valid JSON ({cause}); mend it");
            (window.lines().take(lines.max(1)).map(str::len).sum(), Kind::Damaged(problem))
        }
    }
}

/// The parser counts its lines from the start of the value only.
fn describe(error: &serde_json::Error) -> String {
    error.to_string().split(" at line ").next().unwrap_or_default().into()
}

fn tree(text: &str, depth: usize) -> Result<Json, String> {
    let invalid = |error| format!("this is not valid JSON ({}); mend it", describe(&error));
    let inner = |raw: &RawValue| tree(raw.get(), depth + 1);
    Ok(match text.as_bytes().first() {
        _ if depth > MAX_DEPTH => {
            return Err(format!("the JSON is nested deeper than the limit of {MAX_DEPTH}"));
        }
        Some(b'[') => {
            let elements: Vec<&RawValue> = serde_json::from_str(text).map_err(invalid)?;
            Json::List(elements.into_iter().map(inner).collect::<Result<_, _>>()?)
        }
        Some(b'{') => {
            let pairs = serde_json::Deserializer::from_str(text).deserialize_map(Pairs);
            let pairs =
                pairs.map_err(invalid)?.into_iter().map(|(key, raw)| Ok((key, inner(raw)?)));
            Json::Object(pairs.collect::<Result<_, String>>()?)
        }
        Some(b'"') => Json::Text(serde_json::from_str(text).map_err(invalid)?),
        _ => Json::Bare(text.into()),
    })
}

/// A map would keep only the last value of a key that comes twice.
struct Pairs;

impl<'de> Visitor<'de> for Pairs {
    type Value = Vec<(String, &'de RawValue)>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Self::Value, A::Error> {
        std::iter::from_fn(|| map.next_entry().transpose()).collect()
    }
}
