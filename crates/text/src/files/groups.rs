//! Files of Diffie-Hellman and DSA groups. This is a safety check, so whatever looks like a group
//! is read as one, or is an error.

use std::io::{self, Read};

use num_bigint::BigUint;

use super::account::{Account, Item, Part};
use super::numbers::name_and_value;
use super::parts::json::Json;
use super::parts::record::{Form, Record, names};
use super::parts::{self, Ahead, Ask, Kind, Reader, moduli, pem};
use crate::{number, quote};

/// A file is read whole. This is over a hundred times OpenSSH's `moduli`.
const MAX_BYTES: usize = 64 << 20;
/// More digits together than a checksum of 256 bits has.
const LONG_NUMBER: usize = 72;
const NO_GROUP: &str = "no group in PEM, DER, JSON, OpenSSL's text or OpenSSH's moduli";
const P: [&str; 2] = ["p", "prime"];
const G: [&str; 2] = ["g", "generator"];

/// A group as a file gives it.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Entry {
    /// The modulus.
    pub p: BigUint,
    /// The order of g, in a format that has it.
    pub q: Option<BigUint>,
    /// The generator.
    pub g: BigUint,
    /// The size of the private keys, from PKCS #3.
    pub private_bits: Option<BigUint>,
    /// What X9.42 gives for (p − 1)/q.
    pub cofactor: Option<BigUint>,
    /// The names of its other fields, quoted.
    pub unchecked: Option<String>,
    /// Another reading that it has.
    pub warning: Option<&'static str>,
    /// It is a listing beside PEM blocks with other numbers, which programs would load instead.
    pub is_aside: bool,
    /// The proof that came with it in JSON.
    pub certificate: Option<String>,
}

/// The numbers of a standard group, by OpenSSL's name for it.
pub type Standards = fn(&str) -> Option<Entry>;

/// What can be done with a thing that is no group. The command and the library say it differently.
#[derive(Clone, Copy, Debug)]
pub struct Advice {
    /// For a p that stands alone.
    pub bare_prime: &'static str,
    /// For a certificate.
    pub certificate: &'static str,
}

/// Every group of `source`, with the problems and the notes. There is a group or a problem.
pub fn read(
    source: impl Read,
    standards: Standards,
    advice: Advice,
) -> io::Result<Vec<Item<Entry>>> {
    let mut bytes = Vec::new();
    if source.take(MAX_BYTES as u64 + 1).read_to_end(&mut bytes)? > MAX_BYTES {
        let limit = MAX_BYTES >> 20;
        return Err(io::Error::other(format!("it is past the limit of {limit} MiB; split it")));
    }
    let mut groups = Groups { standards, advice, digits: 0, blocks: 0, lines: 0, other: None };
    let mut items = without_repeats(groups.all(&bytes)?);
    // OpenSSL and sshd look at bytes, whatever the file's encoding, and whatever else it holds.
    let raw = String::from_utf8_lossy(&bytes);
    let blocks = raw.matches(pem::BEGIN).count().min(raw.matches(pem::END).count());
    let lines = raw.split('\n').filter(|line| moduli::is_line(line)).count();
    let has = |wanted: fn(&Item<Entry>) -> bool| items.iter().any(wanted);
    let problem = if groups.lines > 0 && groups.blocks > 0 {
        let problem = "sshd would read only its moduli lines, and OpenSSL only its PEM; put them \
            in two files";
        (0, problem.into())
    } else if has(|item| matches!(item, Item::Problem(..))) {
        return Ok(items);
    } else if blocks > groups.blocks || lines > groups.lines {
        let problem = "other programs would find a group in it that is hidden in another format or \
            encoding; save each group as a plain file";
        (0, problem.into())
    } else if has(|item| matches!(item, Item::Data(..))) {
        return Ok(items);
    } else {
        items.clear();
        groups
            .other
            .unwrap_or((0, format!("it holds {NO_GROUP}; for a bare p, {}", advice.bare_prime)))
    };
    items.push(Item::Problem(problem.0, problem.1));
    Ok(items)
}

/// Without `-noout`, OpenSSL prints a group as text and again as PEM.
fn without_repeats(items: Vec<Item<(Form, Entry)>>) -> Vec<Item<Entry>> {
    let numbers = |entry: &Entry| (entry.p.clone(), entry.g.clone());
    let block = |item: &Item<(Form, Entry)>| match item {
        Item::Data(_, (Form::Block, entry)) => Some((numbers(entry), entry.q.clone())),
        _ => None,
    };
    let blocks: std::collections::HashMap<_, _> = items.iter().filter_map(block).collect();
    let settle = |item: Item<(Form, Entry)>| match item {
        Item::Data(line, (Form::Listing, entry)) if !blocks.is_empty() => {
            match blocks.get(&numbers(&entry)) {
                Some(q) if q.is_none() || *q == entry.q || entry.q.is_none() => Item::Note(
                    line,
                    "this text has the p and g of a PEM block, which is checked instead".into(),
                ),
                _ => Item::Data(line, Entry { is_aside: true, ..entry }),
            }
        }
        Item::Data(line, (_, entry)) => Item::Data(line, entry),
        Item::Problem(line, problem) => Item::Problem(line, problem),
        Item::Note(line, note) => Item::Note(line, note),
        Item::Waiting => Item::Waiting,
    };
    items.into_iter().map(settle).collect()
}

struct Groups {
    standards: Standards,
    advice: Advice,
    /// The digits in a row, up to here, in text that is no group.
    digits: usize,
    /// How many PEM blocks and lines of `moduli` have come.
    blocks: usize,
    lines: usize,
    /// The first thing that is known to be no group. It is the error if there is none.
    other: Option<(u64, String)>,
}

type Found = Account<(Form, Entry)>;

impl Reader for Groups {
    type Data = (Form, Entry);

    fn take(&mut self, part: Part, kind: Kind, _: Ahead) -> Found {
        if matches!(kind, Kind::Record(_) | Kind::Foreign(..)) {
            self.blocks += usize::from(part.text.contains(pem::BEGIN));
            self.lines += usize::from(moduli::is_line(part.text));
        }
        match kind {
            Kind::Punctuation(inert) => Account::of_inert(inert),
            // To sshd, nothing else starts a comment.
            Kind::Comment(inert) if part.text.trim_ascii_start().starts_with('#') => {
                Account::of_inert(inert)
            }
            Kind::Comment(_) | Kind::Word(_) | Kind::Text => self.stray(part, part.text),
            Kind::Json(json) => self.json(part, &json),
            Kind::Record(record) => self.record(part, *record, None, Vec::new()),
            Kind::Certificate => {
                self.pass(part, &format!("a certificate; {}", self.advice.certificate))
            }
            Kind::Foreign(what, _) => self.pass(part, what),
            Kind::Damaged(problem) => part.problem(problem),
        }
    }

    fn finish(&mut self) -> Option<Found> {
        None
    }
}

impl Groups {
    fn all(&mut self, bytes: &[u8]) -> io::Result<Vec<Item<(Form, Entry)>>> {
        let mut items = Vec::new();
        parts::read(bytes, Ask::ByContent, self, &mut |item| {
            items.extend((item != Item::Waiting).then_some(item));
            true
        })?;
        Ok(items)
    }

    /// A server's file may hold its key and its certificates too.
    fn pass(&mut self, part: Part, what: &str) -> Found {
        self.other.get_or_insert((part.line, format!("it holds no group: it is {what}")));
        part.note(format!("skipping {what}"))
    }

    /// Text around the groups, unless it has the look of one.
    fn stray(&mut self, part: Part, text: &str) -> Found {
        let mut is_long = false;
        for word in text.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()) {
            let (digits, before) = (number::literal::strip_0x(word).unwrap_or(word), self.digits);
            let count = digits.bytes().take_while(u8::is_ascii_hexdigit).count();
            self.digits = if count == digits.len() { before + count } else { 0 };
            is_long |= before < LONG_NUMBER && before + count >= LONG_NUMBER;
        }
        let named = name_and_value(text).filter(|named| number::natural(named.1).is_ok());
        if pem::holds_base64(text) {
            part.problem(pem::BARE_BASE64)
        } else if is_long
            || named.is_some_and(|named| P.iter().any(|p| named.0.eq_ignore_ascii_case(p)))
        {
            part.problem(format!(
                "this may be a group's number, but it is {NO_GROUP}; delete it, or for a bare p, \
                 {}",
                self.advice.bare_prime
            ))
        } else {
            Account::once("skipping the text around the groups")
        }
    }

    fn json(&mut self, part: Part, json: &Json) -> Found {
        let is =
            |key: &String, names: &[&str]| names.iter().any(|name| key.eq_ignore_ascii_case(name));
        let inner: Vec<Found> = match json {
            Json::Text(text) if text.contains(pem::BEGIN) || text.starts_with('{') => {
                let items = self.all(text.as_bytes()).unwrap_or_default().into_iter();
                let here = |item: Item<_>| match item {
                    Item::Data(_, group) => part.data(group),
                    Item::Problem(_, problem) => part.problem(problem),
                    item => item.into(),
                };
                items.map(here).collect()
            }
            Json::Text(text) | Json::Bare(text) => return self.stray(part, text),
            Json::List(all) => all.iter().map(|element| self.json(part, element)).collect(),
            Json::Object(pairs)
                if pairs.iter().any(|pair| is(&pair.0, &P) || is(&pair.0, &["g"])) =>
            {
                return self.object(part, pairs);
            }
            Json::Object(pairs) => pairs.iter().map(|pair| self.json(part, &pair.1)).collect(),
        };
        Account::once("read as JSON").and(inner)
    }

    fn object(&mut self, part: Part, pairs: &[(String, Json)]) -> Found {
        let mut record = Record { kind: "JSON".into(), form: Form::Json, ..Record::default() };
        let (mut certificate, mut others, mut inner) = (None, Vec::new(), Vec::new());
        for (key, value) in pairs {
            let is_ours = [&P[..], &G, &["q", "j"]].concat().contains(&&*key.to_ascii_lowercase());
            let wraps = |text: &str| text.contains(pem::BEGIN) || text.starts_with('{');
            match value {
                Json::Bare(text) if text == "null" => {}
                Json::Text(text) | Json::Bare(text) if is_ours => match number::natural(text) {
                    Ok(number) => record.values.push((key.clone(), number)),
                    Err(problem) => return part.problem(format!("{}: {problem}", quote(key))),
                },
                Json::Text(text)
                    if key == "certificate" && certificate.is_none() && !wraps(text) =>
                {
                    certificate = Some(text.clone());
                }
                Json::Text(text) | Json::Bare(text) if !wraps(text) && !pem::holds_base64(text) => {
                    others.push(key.clone())
                }
                // Another field may hold groups of its own.
                _ => {
                    others.push(key.clone());
                    inner.push(self.json(part, value));
                }
            }
        }
        self.record(part, record, certificate, others).and(inner)
    }

    /// `others` are the names of its fields that are no numbers.
    fn record(
        &mut self,
        part: Part,
        record: Record,
        certificate: Option<String>,
        mut others: Vec<String>,
    ) -> Found {
        let Record { kind, form, mut values, standard, remark, refusal, .. } = record;
        let mut twice = None;
        let mut take = |names: &[&str]| {
            let is_named = |field: &mut (String, BigUint)| {
                names.iter().any(|name| field.0.eq_ignore_ascii_case(name))
            };
            let mut found = values.extract_if(.., is_named).collect::<Vec<_>>().into_iter();
            let first = found.next();
            twice = twice.take().or(found.next());
            first.map(|field| field.1)
        };
        let (p, g, q, cofactor) =
            (take(&P), take(&G), take(&["q", "subgroup order"]), take(&["j"]));
        let private_bits = take(&["private-length", "recommended-private-length"]);
        let entry = match (p, g, standard) {
            _ if refusal.is_some() => return part.problem(refusal.unwrap_or_default()),
            _ if twice.is_some() => {
                Err("it gives a number twice, and programs differ on which counts; keep one".into())
            }
            (Some(p), Some(g), None) => Ok(Entry { p, q, g, ..Entry::default() }),
            (None, None, Some(name)) => (self.standards)(&name)
                .ok_or_else(|| format!("the group {} is not known; give it as PEM", quote(&name))),
            // An elliptic curve has a prime and an order, and a key of RSA has neither p nor g.
            (p, None, None)
                if form != Form::Json
                    && (p.is_none() || values.iter().any(|field| field.0 == "Order")) =>
            {
                return self.pass(part, &format!("{kind}, without the p and g of a group"));
            }
            _ => Err(format!("it is {kind}, without both the p and the g of a group; give both")),
        };
        others.extend(values.into_iter().map(|field| field.0));
        let unchecked = (!others.is_empty()).then(|| names(&others));
        part.result(entry.map(|entry| {
            (
                form,
                Entry { private_bits, cofactor, unchecked, certificate, warning: remark, ..entry },
            )
        }))
    }
}
