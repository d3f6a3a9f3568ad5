//! Files of Diffie-Hellman and DSA groups. This is a safety check, so whatever looks like a group
//! is read as one, or is an error.

use std::io::{self, Read};

use num_bigint::BigUint;

use super::findings::{Findings, Item};
use super::lexer::{self, Token};
use super::parts::json::{Json, Member};
use super::parts::record::{Form, Record, names};
use super::parts::{self, Ahead, Ask, Kind, Part, Reader, moduli, pem};
use crate::{number, quote};

/// A file is read whole. This is over a hundred times OpenSSH's `moduli`.
const MAX_BYTES: usize = 64 << 20;
/// They are all held at once.
const MAX_ITEMS: usize = 1 << 20;
/// More digits together than a checksum of 256 bits has.
const LONG_NUMBER: usize = 72;
const NO_GROUP: &str = "no group in PEM, DER, JSON, OpenSSL's text or OpenSSH's moduli";
const P: [&str; 2] = ["p", "prime"];
const G: [&str; 2] = ["g", "generator"];

/// A group as a file gives it.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Parameters {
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
pub type Standards = fn(&str) -> Option<Parameters>;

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
) -> io::Result<Vec<Item<Parameters>>> {
    let mut bytes = Vec::new();
    if source.take(MAX_BYTES as u64 + 1).read_to_end(&mut bytes)? > MAX_BYTES {
        let limit = MAX_BYTES >> 20;
        return Err(io::Error::other(format!("it is past the limit of {limit} MiB; split it")));
    }
    let mut groups = Groups { standards, advice, digits: 0, blocks: 0, lines: 0, other: None };
    let mut items = without_repeats(groups.all(&bytes)?);
    // OpenSSL and sshd look at bytes, whatever the file's encoding, and whatever else it holds.
    // Without its zeros UTF-16 reads as ASCII, so a file that mixes the two shows both.
    bytes.retain(|&byte| byte != 0);
    let raw = String::from_utf8_lossy(&bytes);
    let blocks = raw.matches(pem::BEGIN).count().min(raw.matches(pem::END).count());
    let lines = raw.split('\n').filter(|line| moduli::is_line(line)).count();
    let has = |wanted: fn(&Item<Parameters>) -> bool| items.iter().any(wanted);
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
fn without_repeats(items: Vec<Item<(Form, Parameters)>>) -> Vec<Item<Parameters>> {
    let numbers = |entry: &Parameters| (entry.p.clone(), entry.g.clone());
    let block = |item: &Item<(Form, Parameters)>| match item {
        Item::Data(_, (Form::Block, entry)) => Some((numbers(entry), entry.q.clone())),
        _ => None,
    };
    // `certtool` writes one group twice, with its q and without.
    let mut blocks = std::collections::HashMap::new();
    for (numbers, q) in items.iter().filter_map(block) {
        let known: &mut Option<BigUint> = blocks.entry(numbers).or_default();
        *known = known.take().or(q);
    }
    let twice = "the file gives this group twice, with q and without; this block has none, so it \
        is checked with the other's, which a program that loads it will not know";
    let settle = |item: Item<(Form, Parameters)>| match item {
        Item::Data(line, (form, entry)) => match (form, blocks.get(&numbers(&entry))) {
            (Form::Listing, Some(q)) if q.is_none() || *q == entry.q || entry.q.is_none() => {
                let rest = entry.unchecked.map(|names| format!("; not checked: {names}"));
                let note = "this text has the p and g of a PEM block, which is checked instead";
                Item::Note(line, format!("{note}{}", rest.unwrap_or_default()))
            }
            (Form::Listing, _) => {
                Item::Data(line, Parameters { is_aside: !blocks.is_empty(), ..entry })
            }
            (Form::Block, Some(Some(q))) if entry.q.is_none() && q * 2u32 + 1u32 != entry.p => {
                Item::Data(line, Parameters { q: Some(q.clone()), warning: Some(twice), ..entry })
            }
            _ => Item::Data(line, entry),
        },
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

type Found<'a, 'b> = &'a mut Findings<'b, (Form, Parameters)>;

impl Reader for Groups {
    type Data = (Form, Parameters);

    fn take(&mut self, part: Part, kind: Kind, _: Ahead, found: Found) {
        let Part { line, text } = part;
        if matches!(kind, Kind::Record(_) | Kind::Foreign(..)) {
            self.blocks += usize::from(text.contains(pem::BEGIN));
            self.lines += usize::from(moduli::is_line(text));
        }
        match kind {
            // To sshd, nothing else starts a comment.
            Kind::Comment if text.trim_ascii_start().starts_with('#') => {}
            Kind::Comment | Kind::SmallNumber(_) | Kind::Text | Kind::ArrayMarks => {
                self.stray(line, text, found)
            }
            Kind::Json => self.json(line, text, found),
            Kind::Record(record) => self.record(line, *record, None, Vec::new(), found),
            Kind::Certificate => {
                self.pass(line, &format!("a certificate; {}", self.advice.certificate), found);
            }
            Kind::Foreign(what, _) => self.pass(line, what, found),
            Kind::Damaged(problem) | Kind::NearlyJson(problem) => found.problem(line, problem),
        }
    }
}

impl Groups {
    fn all(&mut self, bytes: &[u8]) -> io::Result<Vec<Item<(Form, Parameters)>>> {
        let mut items = Vec::new();
        let mut keep = |item| {
            items.extend((item != Item::Waiting).then_some(item));
            items.len() <= MAX_ITEMS
        };
        parts::read(bytes, Ask::ByContent, self, &mut Findings::new(&mut keep))?;
        match items.len() > MAX_ITEMS {
            true => Err(io::Error::other(format!(
                "it is past the limit of {MAX_ITEMS} parts; split it"
            ))),
            false => Ok(items),
        }
    }

    /// A server's file may hold its key and its certificates too.
    fn pass(&mut self, line: u64, what: &str, found: Found) {
        self.other.get_or_insert((line, format!("it holds no group: it is {what}")));
        found.note(line, format!("skipping {what}"));
    }

    /// Text around the groups, unless it has the look of one.
    fn stray(&mut self, line: u64, text: &str, found: Found) {
        let mut is_long = false;
        for word in text.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()) {
            let (digits, before) = (number::literal::strip_0x(word).unwrap_or(word), self.digits);
            let count = digits.bytes().take_while(u8::is_ascii_hexdigit).count();
            self.digits = if count == digits.len() { before + count } else { 0 };
            is_long |= before < LONG_NUMBER && before + count >= LONG_NUMBER;
        }
        let gives_p = |three: &[Token]| {
            is_one_of(three[0].text.trim_matches(['"', '\'']), &P)
                && three[1].kind == lexer::Kind::Assign
                && three[2].is_numeric()
        };
        let tokens: Vec<Token> = lexer::code(text).take(1000).collect();
        if pem::holds_base64(text) {
            found.problem(line, pem::BARE_BASE64);
        } else if is_long || tokens.windows(3).any(gives_p) {
            let advice = format!("delete it, or for a bare p, {}", self.advice.bare_prime);
            found.problem(
                line,
                format!("this may be a group's number, but it is {NO_GROUP}; {advice}"),
            );
        } else if text.contains(char::is_alphanumeric) {
            found.remark("skipping the text around the groups");
        }
    }

    fn json(&mut self, line: u64, json: &str, found: Found) {
        found.remark("read as JSON");
        let is_of_group = |member: &Member| is_one_of(&member.key, &["p", "prime", "g"]);
        match Json::of(json) {
            Json::Text(text) if wraps(&text) => {
                for item in self.all(text.as_bytes()).unwrap_or_default() {
                    match item {
                        Item::Data(_, group) => found.result(line, Ok(group)),
                        Item::Problem(_, problem) => found.problem(line, problem),
                        Item::Note(0, remark) => found.remark(&remark),
                        item => found.give(item),
                    }
                }
            }
            Json::Text(text) => self.stray(line, &text, found),
            Json::Bare(text) => self.stray(line, text, found),
            Json::List(all) => all.iter().for_each(|element| self.json(line, element, found)),
            Json::Object(all) if all.iter().any(is_of_group) => self.object(line, all, found),
            Json::Object(all) => all.iter().for_each(|member| self.json(line, member.value, found)),
        }
    }

    fn object(&mut self, line: u64, members: Vec<Member>, found: Found) {
        let mut record = Record { kind: "JSON".into(), form: Form::Json, ..Record::default() };
        let (mut certificate, mut others, mut inner) = (None, Vec::new(), Vec::new());
        for Member { key, value, .. } in members {
            let is_ours = is_one_of(&key, &[&P[..], &G, &["q", "j"]].concat());
            let text = match Json::of(value) {
                Json::Bare("null") => continue,
                Json::Bare(text) => Some(text.into()),
                Json::Text(text) => Some(text),
                _ => None,
            };
            match text {
                Some(text) if is_ours => match number::natural(&text) {
                    Ok(number) => record.values.push((key, number)),
                    Err(problem) => {
                        return found.problem(line, format!("{}: {problem}", quote(&key)));
                    }
                },
                Some(text) if key == "certificate" && certificate.is_none() && !wraps(&text) => {
                    certificate = Some(text);
                }
                Some(text) if !wraps(&text) && !pem::holds_base64(&text) => others.push(key),
                // Another field may hold groups of its own.
                _ => {
                    others.push(key);
                    inner.push(value);
                }
            }
        }
        self.record(line, record, certificate, others, found);
        inner.into_iter().for_each(|value| self.json(line, value, found));
    }

    /// `others` are the names of its fields that are no numbers.
    fn record(
        &mut self,
        line: u64,
        record: Record,
        certificate: Option<String>,
        mut others: Vec<String>,
        found: Found,
    ) {
        let Record { kind, form, mut values, standard, remark, refusal, .. } = record;
        let mut twice = None;
        let mut take = |names: &[&str]| {
            let is_named = |field: &mut (String, BigUint)| is_one_of(&field.0, names);
            let mut found = values.extract_if(.., is_named).collect::<Vec<_>>().into_iter();
            let first = found.next();
            twice = twice.take().or(found.next());
            first.map(|field| field.1)
        };
        let (p, g, q, cofactor) =
            (take(&P), take(&G), take(&["q", "subgroup order"]), take(&["j"]));
        let private_bits = take(&["private-length", "recommended-private-length"]);
        let entry = match (p, g, standard) {
            _ if refusal.is_some() => Err(refusal.unwrap_or_default()),
            _ if twice.is_some() => {
                Err("it gives a number twice, and programs differ on which counts; keep one".into())
            }
            (Some(p), Some(g), None) => Ok(Parameters { p, q, g, ..Parameters::default() }),
            (None, None, Some(name)) => (self.standards)(&name)
                .ok_or_else(|| format!("the group {} is not known; give it as PEM", quote(&name))),
            // An elliptic curve has a prime and an order, and a key of RSA has neither p nor g.
            (p, None, None)
                if form != Form::Json
                    && (p.is_none() || values.iter().any(|field| field.0 == "Order")) =>
            {
                return self.pass(line, &format!("{kind}, without the p and g of a group"), found);
            }
            _ => Err(format!("it is {kind}, without both the p and the g of a group; give both")),
        };
        others.extend(values.into_iter().map(|field| field.0));
        let unchecked = (!others.is_empty()).then(|| names(&others));
        let complete = |entry: Parameters| Parameters {
            private_bits,
            cofactor,
            unchecked,
            certificate,
            warning: remark,
            ..entry
        };
        found.result(line, entry.map(|entry| (form, complete(entry))));
    }
}

fn is_one_of(name: &str, names: &[&str]) -> bool {
    names.iter().any(|other| name.eq_ignore_ascii_case(other))
}

/// Whether a string of JSON holds a file of its own.
fn wraps(text: &str) -> bool {
    text.contains(pem::BEGIN) || text.starts_with('{')
}
