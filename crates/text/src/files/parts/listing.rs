//! What OpenSSL prints with `-text`, and GnuTLS's `certtool`. Each label has one number: beside it
//! if it is short, or else in rows of bytes below it. The numbers may be secret, so no message
//! quotes them.
//!
//! ```text
//! DH Parameters: (1024 bit)
//! P:
//!     00:bb:2b:5a:
//!     de:38
//! G:    2 (0x2)
//! ```

use num_bigint::BigUint;

use super::record::{Form, Record, secret_word};
use super::{Kind, Recognised, Window, pem};
use crate::files::lexer::indent;
use crate::number::literal::is_colon_hex;
use crate::number::natural;
use crate::{quote, trim};

/// Whether this is the first line of such output.
pub(super) fn is_title(line: &str) -> bool {
    let is_certtools = line == "Public Key Info:" || line.starts_with("Recommended key length: ");
    let Some((name, size)) = line.split_once(": (") else {
        return line == "Certificate:" || is_certtools;
    };
    (name.ends_with("Parameters") || name.ends_with("-Key")) && size.contains(" bit")
}

pub(super) fn of_private_key(window: &Window) -> Option<Recognised> {
    window.line().contains("Private-Key: (").then(|| listing(window))?
}

/// A listing starts with its title, or with a label over rows of bytes, or with those rows.
pub(super) fn listing(window: &Window) -> Option<Recognised> {
    let first = trim(window.line());
    let is_over_rows = || window.lines().nth(1).is_some_and(|row| is_colon_hex(trim(row)));
    let starts = first.ends_with(':') && (first.len() > 3 && is_colon_hex(first) || is_over_rows());
    if !starts && !is_title(first) {
        return None;
    }
    let length = window.lines_while(|line| {
        let (text, is_deeper) = (trim(line), indent(line) > indent(window.line()));
        // A line with a long number that is not in rows of bytes is something else.
        let is_words = text.starts_with(|c: char| c.is_alphabetic() || c == '<' || c == '.')
            && (text.split([' ', ':', '/']).all(|word| word.len() < 72)
                || text.starts_with("Seed: "))
            && !text.contains(pem::BEGIN);
        text.is_empty()
            || is_row(text)
            || is_deeper && (is_words || text.ends_with(':'))
            || is_words && text.contains(':') && !is_title(text)
    });
    Some((length, read(&window.text[..length]).map_or_else(Kind::Damaged, Kind::from)))
}

/// Whether a line is meant for a row of bytes. A damaged one must not pass for a label.
fn is_row(text: &str) -> bool {
    let is_byte = text.len() <= 3 && text.trim_end_matches(':').len() == 2;
    is_byte && text.bytes().all(|b| b.is_ascii_hexdigit() || b == b':')
        || text.split(':').take(3).filter(|byte| byte.len() == 2).count() > 1
}

fn read(text: &str) -> Result<Record, String> {
    let mut record = Record { form: Form::Listing, ..Record::default() };
    let mut lines = text.lines().filter(|line| !trim(line).is_empty()).peekable();
    while let Some(&line) = lines.peek() {
        let labelled = lines.next_if(|line| !is_row(trim(line))).map_or("", |_| trim(line));
        let (label, beside) = labelled.split_once(':').unwrap_or((labelled, ""));
        let (label, beside) = (label.trim(), beside.trim());
        let rows = std::iter::from_fn(|| lines.next_if(|line| is_row(trim(line))));
        let rows: Vec<&str> =
            is_colon_hex(beside).then_some(beside).into_iter().chain(rows).collect();
        record.private |= secret_word(label).is_some();
        if label == "GROUP" {
            record.standard = Some(beside.into());
        }
        // Such as "65537 (0x10001)" or "225 bits".
        let short = beside.split(" (0x").next().unwrap_or(beside).trim_end_matches(" bits");
        let is_prime = ["p", "q", "prime"].iter().any(|name| label.eq_ignore_ascii_case(name));
        match short.trim().parse() {
            _ if label == "Seed" && rows.is_empty() => {
                let seed = BigUint::parse_bytes(beside.as_bytes(), 16);
                record.values.extend(seed.map(|seed| ("seed".into(), seed)));
            }
            Ok(value) => record.values.push((label.into(), value)),
            Err(_) if is_prime && !beside.is_empty() && !is_colon_hex(beside) => {
                record.values.push((label.into(), natural(beside).map_err(|_| damaged(label))?));
            }
            Err(_) => {}
        }
        if !rows.is_empty() {
            let value = number(&rows).ok_or_else(|| damaged(label))?;
            record.values.push((label.into(), value));
        }
    }
    // A row that is lost from the middle shows only in the size.
    let stated = text.lines().next().and_then(|title| title.split_once(": (")?.1.split(' ').next());
    let p = record.values.iter().find(|field| matches!(&*field.0, "P" | "prime"));
    if let Some((stated, (label, p))) = stated.and_then(|bits| bits.parse().ok()).zip(p)
        && p.bits().abs_diff(stated) > 64
    {
        return Err(damaged(label));
    }
    let kind = if record.private { "OpenSSL's text of a private key" } else { "OpenSSL's text" };
    Ok(Record { kind: kind.into(), ..record })
}

/// OpenSSL ends each row but the last with a colon. `certtool` indents with a tab and fills its
/// rows with 16 bytes, and its colons say nothing.
fn number(rows: &[&str]) -> Option<BigUint> {
    let is_whole = |(i, row): (usize, &&str)| {
        let (text, is_last) = (trim(row), i + 1 == rows.len());
        let by_certtool = row.starts_with('\t') || text.len() == if is_last { 3 } else { 47 };
        (is_colon_hex(text) || text.len() == 2) && (by_certtool || text.ends_with(':') != is_last)
    };
    let digits = rows.iter().flat_map(|row| trim(row).bytes()).filter(|&b| b != b':');
    let is_whole = rows.iter().enumerate().all(is_whole);
    is_whole.then(|| BigUint::parse_bytes(&digits.collect::<Vec<u8>>(), 16))?
}

fn damaged(label: &str) -> String {
    let label = if label.is_empty() { "a label".into() } else { quote(label) };
    format!("the number under {label} is damaged or cut short; copy it again, whole")
}
