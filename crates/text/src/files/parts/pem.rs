//! Base64: PEM blocks in whatever wraps them, and the kinds that are not read. Any of it may be
//! secret, so each is claimed whole, and no message quotes it.

use super::record::Form;
use super::{Kind, MAX_LINE, Recognised, Window, der, moduli};
use crate::files::lexer;
use crate::trim;

pub(crate) const BEGIN: &str = "-----BEGIN";
pub(crate) const END: &str = "-----END";

pub(super) fn block(window: &Window) -> Option<Recognised> {
    let (text, line) = (window.text, window.line());
    let is_comment = || lexer::is_comment(line);
    let Some(start) = line.find(BEGIN) else {
        let problem = "this PEM block has no BEGIN line; get all of it, or delete its rest";
        return (line.contains(END) && !is_comment())
            .then(|| (line.len(), Kind::Damaged(problem.into())));
    };
    // Words before the block, such as KEY=", are a part of their own.
    let margin = trim(&line[..start]);
    if margin.contains(char::is_alphanumeric) && !is_comment() {
        return Some((start, Kind::Text));
    }
    // Whatever another program could load ends the search, so that no block hides it.
    let inside = start + BEGIN.len();
    let (mut reach, mut is_over) = (0, false);
    for line in window.lines() {
        let new = &line[if reach == 0 { inside } else { 0 }..];
        if is_over || reach > MAX_LINE || moduli::is_line(line) {
            break;
        }
        reach += line.len();
        if new.contains(END) {
            break;
        }
        is_over = new.contains(BEGIN);
    }
    let rest = &text[inside.min(reach)..reach];
    let Some((inner, after)) = rest.split_once(END).filter(|parts| !parts.0.contains(BEGIN)) else {
        let length = match line[inside..].find(BEGIN) {
            Some(next) => inside + next,
            None => window.lines_while(|line| trim(line).len() >= 16 && is_base64(trim(line))),
        };
        let problem = "this PEM block has no END line; get all of it, or delete its start";
        return (!is_comment()).then(|| (length, Kind::Damaged(problem.into())));
    };
    let (label, body) = inner.split_once("-----").unwrap_or(("", inner));
    let mut kind = read(label.trim(), body, margin);
    if let Kind::Record(record) = &mut kind
        && is_comment()
    {
        record.form = Form::Commented;
    }
    // The END line's label, and whatever closes the string that the block stands in.
    let after = after.split_once("-----").filter(|parts| parts.0.len() < 64).map_or(after, |p| p.1);
    let after = after.trim_start_matches("\\r").trim_start_matches("\\n");
    Some((reach - after.trim_start_matches(['"', '\'', '`', ';', '+', ' ', '\n']).len(), kind))
}

fn read(label: &str, body: &str, margin: &str) -> Kind {
    if body.contains("Proc-Type:") {
        return der::ENCRYPTED;
    }
    if label == "OPENSSH PRIVATE KEY" {
        let advice = "turn a copy into PEM with `ssh-keygen -p -m PEM -f COPY`, and give --field";
        return Kind::Foreign("an OpenSSH private key", advice);
    }
    if label.starts_with("PGP ") {
        return Kind::Foreign("a block of PGP, which is not read", "give its numbers");
    }
    if label.starts_with("OpenVPN ") {
        return Kind::Foreign("a static key of OpenVPN, which holds no prime", "delete it");
    }
    let damaged = "the PEM block is damaged: it is not whole Base64; get a fresh copy";
    decode(body, margin)
        .map_or(Kind::Damaged(damaged.into()), |bytes| der::read(Some(label), &bytes))
}

/// Pasting, quoting and escaping change a block in ways that the strict grammar of RFC 7468 does
/// not allow. So it is set afresh first.
fn decode(body: &str, margin: &str) -> Option<Vec<u8>> {
    // In source code each line is a string, and what lies between two strings only joins them.
    let pieces = || body.split(['"', '\'']);
    if pieces().skip(1).step_by(2).any(|glue| glue.contains(char::is_numeric)) {
        return None;
    }
    let body = pieces().step_by(2).collect::<String>().replace("\\r", "").replace("\\n", "\n");
    let lines = body.trim_start().lines().map(trim);
    let lines: Vec<&str> = lines.map(|line| line.strip_prefix(margin).unwrap_or(line)).collect();
    // OpenSSL takes a short line before a blank one for a header, and would load only the rest.
    let head = lines.iter().skip_while(|line| line.is_empty()).take_while(|line| !line.is_empty());
    let head: usize = head.map(|line| line.len()).sum();
    let digits: Vec<u8> = lines.concat().bytes().filter(|b| !b" \t\\".contains(b)).collect();
    let mut text = b"-----BEGIN A-----\n".to_vec();
    digits.chunks(64).for_each(|line| text.extend([line, b"\n"].concat()));
    text.extend(b"-----END A-----\n");
    let (_, bytes) = pem_rfc7468::decode_vec(&text).ok()?;
    (head > 10 || head >= digits.len()).then_some(bytes)
}

fn is_base64(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|b| b.is_ascii_alphanumeric() || b"+/=".contains(&b))
}

/// Whether a text has a long run of Base64, as against a word, a path or a number.
pub(crate) fn holds_base64(text: &str) -> bool {
    text.len() >= 48
        && text.split(|c: char| !c.is_ascii_alphanumeric() && c != '+' && c != '/').any(|run| {
            let count = |letters: std::ops::RangeInclusive<u8>| {
                run.bytes().filter(|b| letters.contains(b)).count()
            };
            run.len() >= 48 && 4 * count(b'A'..=b'Z') > run.len() && count(b'g'..=b'w') > 0
        })
}

pub(crate) const BARE_BASE64: &str = "this is Base64 outside a PEM block, which may be a private \
    key or a group; decode it with `base64 -d`, or delete it";

pub(super) fn bare_base64(window: &Window) -> Option<Recognised> {
    let line = window.line();
    (holds_base64(line) && holds_base64(lexer::uncommented(line))).then(|| {
        // Its last line may be short, and each may have the marks of a string or a quotation.
        let is_mark = |c: char| c.is_whitespace() || "\"',;+>".contains(c);
        let goes_on = |line: &str| is_base64(line.trim_matches(is_mark).trim_end_matches("\\n"));
        (window.lines_while(goes_on), Kind::Damaged(BARE_BASE64.into()))
    })
}

/// The same, unless the Base64 may be a cell of a table.
pub(super) fn base64_alone(window: &Window) -> Option<Recognised> {
    let line = trim(window.line()).trim_end_matches([',', ';']);
    let is_alone = holds_base64(line)
        && !line.contains([',', ';', '\t', '|'])
        && line.split(' ').all(|word| holds_base64(word) || !word.contains(char::is_numeric));
    is_alone.then(|| bare_base64(window))?
}

pub(super) fn putty_key(window: &Window) -> Option<Recognised> {
    let advice = "export it as an OpenSSH key in PEM, and give --field";
    let is_last = |line: &str| line.contains("Private-MAC") || line.contains("Private-Hash");
    let mut is_over = is_last(window.line());
    window.line().contains("PuTTY-User-Key-File").then(|| {
        let length = window.lines_while(|line| !std::mem::replace(&mut is_over, is_last(line)));
        (length, Kind::Foreign("a PuTTY private key", advice))
    })
}
