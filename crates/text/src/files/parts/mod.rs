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

use std::io::{self, Read};

use super::findings::{Findings, Item};
use record::Record;
pub(super) use source::MAX_LINE;
use source::{Source, Window};

/// A piece of a file: some lines, or a part of one.
#[derive(Clone, Copy)]
pub(super) struct Part<'a> {
    /// The line that it starts on.
    pub(super) line: u64,
    pub(super) text: &'a str,
}

/// What a part is.
pub(super) enum Kind {
    Comment,
    /// The brackets, commas and spaces of a JSON array.
    ArrayMarks,
    /// A line with only the digits of a number below 2^64.
    SmallNumber(u64),
    /// Any other line, or what is left of one.
    Text,
    /// An element of an array, or an object.
    Json,
    /// Text in braces that is not valid JSON, with the cause and advice.
    NearlyJson(String),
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
const TABLE: [(Recogniser, Ask); 16] = [
    // Within an array everything is an element.
    (json::element, Ask::ByContent),
    (plain::small_number, Ask::Always),
    (proofs::unread, Ask::Always),
    (plain::row, Ask::Always),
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
    (pem::base64_alone, Ask::Always),
];

/// Gives up to so many of the lines that come next and are not blank, without consuming them.
pub(super) type Ahead<'a> = &'a mut dyn FnMut(usize) -> Vec<(u64, String)>;

/// Acts on the parts of a file.
pub(super) trait Reader {
    type Data;

    fn take(&mut self, part: Part, kind: Kind, ahead: Ahead, findings: &mut Findings<Self::Data>);
}

/// Gives `reader` every part of `source`, until `findings` has had enough.
pub(super) fn read<R: Reader>(
    source: impl Read,
    ask: Ask,
    reader: &mut R,
    findings: &mut Findings<R::Data>,
) -> io::Result<()> {
    // A chain does not read on after the end, where a terminal would wait for a second Ctrl-D.
    let mut file = source.chain(io::empty());
    let mut start = source::first_bytes(&mut file)?;
    if der::is_der(&start) {
        file.take(MAX_LINE as u64).read_to_end(&mut start)?;
        let whole = Part { line: 0, text: "" };
        reader.take(whole, der::read(None, &start), &mut |_| Vec::new(), findings);
        return Ok(());
    }
    let mut source = Source::new(start, file);
    let recognise = |window: &Window| {
        let mut asked = TABLE.iter().filter(|entry| entry.1 <= ask);
        let found = asked.find_map(|entry| entry.0(window));
        found.unwrap_or_else(|| plain::text(window))
    };
    let mut text = String::new();
    while !findings.has_stopped {
        let waiting = &mut || {
            findings.give(Item::Waiting);
            !findings.has_stopped
        };
        let Some((line, kind)) = source.next(recognise, &mut text, waiting)? else { break };
        reader.take(Part { line, text: &text }, kind, &mut |count| source.ahead(count), findings);
    }
    Ok(())
}
