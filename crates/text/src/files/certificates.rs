//! Files of certificates, streamed.

use std::io::{self, Read};

use num_bigint::BigUint;

use super::account::{Account, Item, Part, Sink};
use super::parts::json::Json;
use super::parts::record::names;
use super::parts::{self, Ahead, Ask, Kind, MAX_LINE, Reader};
use crate::{number, trim};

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
    parts::read(source, Ask::ByContent, &mut Certificates::default(), &mut |item| {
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
    })?;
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

    fn take(&mut self, part: Part, kind: Kind, _: Ahead) -> Account<Piece> {
        let (text, is_open) = (trim(part.text), !self.stray.is_empty());
        let whole = || part.data(Piece { text: part.text.into(), ..Piece::default() });
        let is_verdict = text.ends_with(": not prime") || text.contains(": composite (");
        let (account, is_headed) = match kind {
            Kind::Certificate => (whole(), !text.contains("[[") && text.contains("Certificate]")),
            // PARI's certificate for a prime below 2^64 is the bare number.
            Kind::Word(_) | Kind::Text if text.parse::<u64>().is_ok() => (whole(), false),
            Kind::Json(Json::Object(pairs)) => (object(part, &pairs), false),
            Kind::Text if is_verdict => {
                (part.note("skipping a verdict of no prime, which has no certificate"), false)
            }
            Kind::Text if text.starts_with("==> ") => {
                (part.note("skipping the name of a file"), false)
            }
            Kind::Comment(inert) | Kind::Punctuation(inert)
                if !is_open && !text.starts_with('[') =>
            {
                return Account::of_inert(inert);
            }
            other => {
                let known = match other {
                    Kind::Record(record) => {
                        Some(format!("it is {}, and no certificate", record.kind))
                    }
                    Kind::Foreign(what, _) => Some(format!("it is {what}, and no certificate")),
                    Kind::Damaged(problem) => Some(problem),
                    _ => {
                        (self.stray.len() > 64 * MAX_LINE).then(|| "this is no certificate".into())
                    }
                };
                self.line = if is_open { self.line } else { part.line };
                self.known = self.known.take().or(known.map(|known| (part.line, known)));
                let text = if self.known.is_some() && is_open { "" } else { part.text };
                return Part { text, ..part }.collected(&mut self.stray);
            }
        };
        // Any text may come before a header. Elsewhere, digits may be those of a damaged proof.
        let is_preamble =
            is_headed || self.known.is_none() && !self.stray.contains(char::is_numeric);
        match self.finish() {
            Some(_) if is_preamble => Account::from(Item::Note(
                self.line,
                "skipping the text before a certificate".into(),
            ))
            .and([account]),
            Some(stray) => stray.and([account]),
            None => account,
        }
    }

    fn finish(&mut self) -> Option<Account<Piece>> {
        let text = std::mem::take(&mut self.stray);
        match self.known.take() {
            Some((line, problem)) => Some(Item::Problem(line, problem).into()),
            None if !text.contains(char::is_alphanumeric) => None,
            None => Some(Item::Data(self.line, Piece { text, ..Piece::default() }).into()),
        }
    }
}

/// JSON as `generate`, `prove` and `group generate` print it.
fn object(part: Part, pairs: &[(String, Json)]) -> Account<Piece> {
    let (mut text, mut stated, mut others) = (None, None, Vec::new());
    for (key, value) in pairs {
        let is_sound = match (key.as_str(), value) {
            ("certificate", Json::Text(value)) => text.replace(value.clone()).is_none(),
            ("number" | "prime", Json::Text(value) | Json::Bare(value)) => {
                stated.replace(value).is_none()
            }
            ("certificate" | "number" | "prime", _) => false,
            ("verdict", _) => true,
            _ => {
                others.push(key);
                true
            }
        };
        if !is_sound {
            return part
                .problem("the JSON must have one number and one certificate, as strings; mend it");
        }
    }
    let Some(text) = text else {
        return part.problem(
            "this JSON has no certificate; make one with prove --json, or \
             generate --method proven --json",
        );
    };
    let stated = stated.map(|number| number::natural(number)).transpose();
    let unread =
        (!others.is_empty()).then(|| Account::once(format!("not checked: {}", names(others))));
    part.result(stated.map(|stated| Piece { text, alone: false, json: Some(stated) })).and(unread)
}
