//! Any bytes, in any layout, give numbers within the limit or problems, and never a panic. The
//! ledger finds no number that a grammar has left, and it is all one how the bytes arrive.
#![no_main]

use std::io::{self, Read};

use primelab_text::files::numbers::{self, Column, Layout, Options};
use primelab_text::files::{Item, certificates, groups};
use primelab_text::number::MAX_BITS;

/// A pipe that gives a few bytes at a time.
struct Trickle<'a>(&'a [u8], usize);

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = buffer.len().min(self.1);
        self.0.read(&mut buffer[..count])
    }
}

/// `None` for an encoding that is refused.
fn items(file: &[u8], step: usize, options: &Options) -> Option<Vec<String>> {
    let mut items = Vec::new();
    let mut keep = |item: Item<_>| {
        match item {
            Item::Data(_, n) => {
                assert!(num_bigint::BigInt::bits(&n) <= MAX_BITS);
                items.push(n.to_string());
            }
            Item::Problem(_, problem) => {
                assert_ne!(problem, numbers::UNACCOUNTED);
                items.push(format!("problem {problem}"));
            }
            Item::Note(_, note) => items.push(format!("note {note}")),
            Item::Waiting => {}
        }
        true
    };
    numbers::read(Trickle(file, step), options, &mut keep).ok().map(|_| items)
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    // The first byte chooses the flags, and the second a line.
    let [choice, place, file @ ..] = bytes else { return };
    let layout = match choice % 8 {
        0 => Layout::Split,
        1 => Layout::Joined,
        2 => Layout::Column(Column::Position(2)),
        3 => Layout::Column(Column::Name("n".into())),
        5 => Layout::Strict,
        _ => Layout::Recognised,
    };
    let field = (choice % 8 == 4).then(|| "q".into());
    let options = Options { layout, hex: choice & 24 == 24, field, interactive: *choice > 240 };
    let Some(found) = items(file, usize::MAX, &options) else { return };
    assert!(found.iter().any(|item| !item.starts_with("note ")));
    assert_eq!(items(file, 1 + usize::from(*place % 7), &options).as_ref(), Some(&found));
    let is_answer = |item: &Item<_>| matches!(item, Item::Data(..) | Item::Problem(..));
    let advice = groups::Advice { bare_prime: "", certificate: "" };
    assert!(groups::read(file, |_| None, advice).is_ok_and(|items| items.iter().any(is_answer)));
    assert!(certificates::read(file, &mut |_| true).is_ok());

    // A number on a line of its own, anywhere in a file that was read without a problem, changes
    // what is found. Only a comment may take it in, or a cell of another column.
    let text = String::from_utf8_lossy(file).to_lowercase();
    let marks = ["/*", "[comments]", "\0", "\u{fffd}"];
    let is_column = matches!(options.layout, Layout::Column(_));
    let may_hide = marks.iter().any(|mark| text.contains(mark)) || is_column && text.contains('"');
    if !may_hide && !found.iter().any(|item| item.starts_with("problem ")) {
        let mut lines: Vec<&[u8]> = file.split(|&byte| byte == b'\n').collect();
        let added = if options.field.is_some() { "q = 982451655" } else { "982451655" };
        lines.insert(usize::from(*place) % (lines.len() + 1), added.as_bytes());
        assert_ne!(items(&lines.join(&b'\n'), usize::MAX, &options), Some(found));
    }
});
