//! Cutting a file into parts, and saying what each one is.
//!
//! A recogniser looks at the text that comes next, and may claim the start of it. It cannot consume
//! anything: only the loop of [`read`] does, and that hands every claim to the reader.

mod der;
pub(super) mod json;
mod listing;
pub(super) mod moduli;
pub(super) mod pem;
pub(super) mod plain;
mod proofs;
pub(super) mod record;
mod source;

use std::collections::BTreeSet;
use std::io::{self, Read};

use super::account::{Account, Item, Part, Sink};
use record::Record;
pub(super) use source::MAX_LINE;
use source::{Source, Window};

/// Shows that a part is a comment, or has no letter and no digit.
pub(super) struct Inert(());

/// What a part is.
pub(super) enum Kind {
    Comment(Inert),
    /// White space, or the brackets and commas of a list.
    Punctuation(Inert),
    /// A line with only the digits of a number below 2^64.
    Word(u64),
    /// Any other line, or what is left of one.
    Text,
    Json(json::Json),
    /// Named numbers, such as a group or a key.
    Record(Box<Record>),
    Certificate,
    /// Something whole that holds no number for us: what it is, and how to get at its numbers.
    Foreign(&'static str, &'static str),
    /// Something that is broken, with the cause and advice.
    Damaged(String),
}

/// A length in bytes, and what those bytes are.
type Recognised = (usize, Kind);
type Recogniser = fn(&Window) -> Option<Recognised>;

/// When a recogniser is asked.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(super) enum Ask {
    /// Even if the user has said how the file is laid out. This includes whatever may be secret.
    Always,
    /// Only if the layout is to be found from the content.
    ByContent,
}

/// The recognisers, in order of precedence. The first claim wins, and what none claims is a line of
/// text.
const TABLE: [(Recogniser, Ask); 14] = [
    // Within an array everything is an element.
    (json::element, Ask::ByContent),
    // Nearly every line of a long file is one of these.
    (plain::digits, Ask::Always),
    // PARI's certificate would pass for JSON, and JSON may hold any of the others in a string.
    (proofs::vector, Ask::ByContent),
    (json::opening, Ask::ByContent),
    // These come before comments, because sshd and GnuTLS do not know ours.
    (moduli::line, Ask::ByContent),
    (pem::block, Ask::Always),
    (plain::comment, Ask::Always),
    (pem::putty_key, Ask::Always),
    (listing::of_private_key, Ask::Always),
    (proofs::headed, Ask::Always),
    (proofs::primo_input, Ask::ByContent),
    (listing::listing, Ask::ByContent),
    (pem::bare_base64, Ask::ByContent),
    (plain::punctuation, Ask::Always),
];

/// Gives up to so many of the lines that come next and are not blank, without consuming them.
pub(super) type Ahead<'a> = &'a mut dyn FnMut(usize) -> Vec<(u64, String)>;

/// Acts on the parts of a file.
pub(super) trait Reader {
    type Data;

    fn take(&mut self, part: Part, kind: Kind, ahead: Ahead) -> Account<Self::Data>;

    /// What is left to say at the end of the file.
    fn finish(&mut self) -> Option<Account<Self::Data>>;
}

/// Gives `reader` every part of `source`, and `sink` their accounts, until it has had enough.
pub(super) fn read<R: Reader>(
    source: impl Read,
    ask: Ask,
    reader: &mut R,
    sink: Sink<R::Data>,
) -> io::Result<()> {
    let (mut source, mut said, mut text) = (Source::new(source)?, BTreeSet::new(), String::new());
    let mut give = |item: Item<R::Data>| {
        matches!(&item, Item::Note(0, note) if said.contains(note) || !said.insert(note.clone()))
            || sink(item)
    };
    if let Some(bytes) = source.whole_if(der::is_der)? {
        let (part, kind) = (Part { line: 0, text: "" }, der::read(None, &bytes));
        reader.take(part, kind, &mut |_| Vec::new()).items().for_each(|item| _ = give(item));
    }
    let recognise = |window: &Window| {
        let mut asked = TABLE.iter().filter(|entry| entry.1 <= ask);
        let found = asked.find_map(|entry| entry.0(window));
        found.unwrap_or_else(|| plain::text(window))
    };
    while let Some((line, kind)) = source.next(recognise, &mut text, &mut || give(Item::Waiting))? {
        let ahead = &mut |count: usize| source.ahead(count, &mut || give(Item::Waiting));
        if !reader.take(Part { line, text: &text }, kind, ahead).items().all(&mut give) {
            return Ok(());
        }
    }
    reader.finish().into_iter().flat_map(Account::items).all(give);
    Ok(())
}
