//! Files of certificates, streamed.

use std::io::{self, Read};

use num_bigint::BigUint;

use super::findings::{Findings, Item, Sink};
use super::parts::json::{Json, Member};
use super::parts::record::names;
use super::parts::{self, Ahead, Ask, Kind, MAX_LINE, Part, Reader};
use crate::{number, trim};

/// The most text that is kept in case it is a damaged certificate.
const MAX_STRAY: usize = 64 * MAX_LINE;

/// One certificate of a file.
#[derive(Debug, Default, PartialEq)]
pub struct Piece {
    /// Its text, from its first line on.
    pub text: String,
    /// Whether it is all that the file holds.
    pub alone: bool,
    /// For one that came in JSON: the number that its object gives beside it, if any.
    pub json: Option<Option<BigUint>>,
}

/// Gives `sink` each certificate of `source`, until it has had enough. Text that may be a damaged
/// one is given too, for the verifier to say what is wrong with it.
pub fn read(source: impl Read, sink: Sink<Piece>) -> io::Result<()> {
    // A piece waits for the next item, which shows that it is not alone.
    let (mut held, mut count, mut stopped) = (None, 0, false);
    let mut hold = |item: Item<Piece>| {
        count += usize::from(matches!(item, Item::Data(..) | Item::Problem(..)));
        stopped |= match item {
            Item::Data(line, piece) if count == 1 && piece.json.is_none() => {
                held.replace((line, piece)).is_some()
            }
            Item::Data(..) | Item::Problem(..) => !held
                .take()
                .map(|(line, piece)| Item::Data(line, piece))
                .into_iter()
                .chain([item])
                .all(&mut *sink),
            Item::Note(..) | Item::Waiting => !sink(item),
        };
        !stopped
    };
    let (mut certificates, mut findings) = (Certificates::default(), Findings::new(&mut hold));
    parts::read(source, Ask::ByContent, &mut certificates, &mut findings)?;
    if let Some(stray) = certificates.stray() {
        findings.give(stray);
    }
    match held {
        _ if stopped => false,
        Some((line, piece)) => sink(Item::Data(line, Piece { alone: true, ..piece })),
        None => count > 0 || sink(Item::Data(1, Piece::default())),
    };
    Ok(())
}

#[derive(Default)]
struct Certificates {
    /// The text since the last certificate, with its first line.
    stray: String,
    line: u64,
    /// What a part of that text is, if that is known. The verifier does not see it then.
    known: Option<(u64, String)>,
}

impl Reader for Certificates {
    type Data = Piece;

    fn take(&mut self, part: Part, kind: Kind, _: Ahead, findings: &mut Findings<Piece>) {
        let (Part { line, text: whole }, text) = (part, trim(part.text));
        let piece = || Item::Data(line, Piece { text: whole.into(), ..Piece::default() });
        let is_verdict = text.ends_with(": not prime") || text.contains(": composite (");
        let is_headed = !text.contains("[[") && text.contains("Certificate]");
        let is_blank = !text.contains(char::is_alphanumeric) && !text.starts_with('[');
        let item = match (kind, Json::of(if whole.starts_with('{') { whole } else { "" })) {
            (Kind::Certificate, _) => piece(),
            // PARI's certificate for a prime below 2^64 is the bare number.
            (Kind::SmallNumber(_) | Kind::Text, _) if text.parse::<u64>().is_ok() => piece(),
            (Kind::Json, Json::Object(members)) => match object(&members, findings) {
                Ok(piece) => Item::Data(line, piece),
                Err(problem) => Item::Problem(line, problem),
            },
            (Kind::Text, _) if is_verdict => {
                Item::Note(line, "skipping a verdict of no prime, which has no certificate".into())
            }
            (Kind::Text, _) if text.starts_with("==> ") => {
                Item::Note(line, "skipping the name of a file".into())
            }
            (Kind::Comment, _) if self.stray.is_empty() => return,
            (Kind::Text | Kind::ArrayMarks, _) if self.stray.is_empty() && is_blank => return,
            (other, _) => return self.collect(part, other, findings),
        };
        // Any text may come before a header. Elsewhere, digits may be those of a damaged proof.
        let is_preamble = is_headed && matches!(item, Item::Data(_, Piece { json: None, .. }))
            || self.known.is_none() && !self.stray.contains(char::is_numeric);
        match self.stray() {
            Some(_) if is_preamble => {
                findings.note(self.line, "skipping the text before a certificate")
            }
            Some(stray) => findings.give(stray),
            None => {}
        }
        findings.give(item);
    }
}

impl Certificates {
    fn collect(&mut self, part: Part, kind: Kind, findings: &mut Findings<Piece>) {
        let known = match kind {
            Kind::Record(record) => Some(format!("it is {}, and no certificate", record.kind)),
            Kind::Foreign(what, _) => Some(format!("it is {what}, and no certificate")),
            Kind::Damaged(problem) | Kind::NearlyJson(problem) => Some(problem),
            _ => None,
        };
        if self.stray.is_empty() {
            self.line = part.line;
        }
        self.known = self.known.take().or(known.map(|known| (part.line, known)));
        self.stray += part.text;
        if self.stray.len() > MAX_STRAY {
            let problem = format!(
                "this is no certificate, and runs past the limit of {} MiB",
                MAX_STRAY >> 20
            );
            findings.problem(self.line, problem);
            findings.has_stopped = true;
        }
    }

    /// What there is to say of the text since the last certificate.
    fn stray(&mut self) -> Option<Item<Piece>> {
        let text = std::mem::take(&mut self.stray);
        match self.known.take() {
            Some((line, problem)) => Some(Item::Problem(line, problem)),
            None if !text.contains(char::is_alphanumeric) => None,
            None => Some(Item::Data(self.line, Piece { text, ..Piece::default() })),
        }
    }
}

/// JSON as `generate`, `prove` and `group generate` print it.
fn object(members: &[Member], findings: &mut Findings<Piece>) -> Result<Piece, String> {
    let (mut text, mut stated, mut others) = (None, None, Vec::new());
    for Member { key, value, .. } in members {
        let is_sound = match (key.as_str(), Json::of(value)) {
            ("certificate", Json::Text(value)) => text.replace(value).is_none(),
            ("number" | "prime", Json::Text(_) | Json::Bare(_)) => stated.replace(value).is_none(),
            ("certificate" | "number" | "prime", _) => false,
            ("verdict", _) => true,
            _ => {
                others.push(key);
                true
            }
        };
        if !is_sound {
            return Err(
                "the JSON must have one number and one certificate, as strings; mend it".into()
            );
        }
    }
    let text = text.ok_or(
        "this JSON has no certificate; make one with prove --json, or generate --method proven \
         --json",
    )?;
    if !others.is_empty() {
        findings.remark(&format!("not checked: {}", names(others)));
    }
    let stated = stated.map(|number| number::natural(number)).transpose()?;
    Ok(Piece { text, alone: false, json: Some(stated) })
}
