//! Where a certificate starts and ends, and Primo's input. Reading a certificate is the verifier's
//! job, so a wrong cut can lose a proof but never make one.

use super::record::Record;
use super::{Kind, Recognised, Window, listing, moduli, pem};
use crate::number::{self, Context, Place};
use crate::{is_certificate_header, trim};

/// Several times what the longest proof that is verified needs.
const MAX_LINES: usize = 1_000_000;

/// Where a header starts in a line. A file that lacks its last line break leaves the next file's
/// header on the same line.
fn header_in(line: &str) -> Option<usize> {
    let line = line.split('#').next()?;
    line.rfind('[').filter(|&at| is_certificate_header(trim(&line[at..])))
}

/// Whether a line starts something else than the certificate that comes before it.
fn is_other(line: &str) -> bool {
    let verdict = line.trim_start_matches(|c: char| c == '-' || c.is_ascii_digit());
    let is_verdict = [": composite (", ": not prime"].iter().any(|word| verdict.starts_with(word));
    // `head` and `tail` put a name between files.
    ["==> ", "{\"", "{\n", "PuTTY-"].iter().any(|start| line.starts_with(start))
        || is_verdict && verdict.len() < line.len()
        || line.contains(pem::BEGIN)
        || moduli::is_line(line)
        || listing::is_title(trim(line))
}

/// A certificate of Math::Prime::Util or Primo.
pub(super) fn headed(window: &Window) -> Option<Recognised> {
    let start = header_in(window.line())?;
    if !trim(&window.line()[..start]).is_empty() {
        return Some((start, Kind::Text));
    }
    let (mut glued, mut in_comments, mut count) = (0, false, 0);
    let length = window.lines_while(|line| {
        count += 1;
        if count > MAX_LINES {
            window.past_limit.set(Some("a million lines for a certificate"));
            return false;
        }
        glued = header_in(line).unwrap_or(0);
        in_comments = if line.starts_with('[') { trim(line) == "[Comments]" } else { in_comments };
        let is_paris = is_vector(line, || {}) || !in_comments && trim(line).parse::<u64>().is_ok();
        header_in(line).is_none() && !is_other(line) && !is_paris
    });
    Some((length + glued, Kind::Certificate))
}

/// A certificate in a format that the verifier does not read.
pub(super) fn unread(window: &Window) -> Option<Recognised> {
    let is_primos = |line: &str| line.starts_with("PRIMO 1.") && line.contains("Certificate");
    let first = window.line();
    let problem = if first.starts_with("ecpp certificate, ") {
        "this is a certificate in FLINT's own layout, which is not read; have FLINT write it in \
         PARI's format"
    } else if is_primos(first)
        || first.starts_with("== ID:") && window.lines().take(4).any(is_primos)
    {
        "this is a certificate of Primo 1, whose format is not read; prove its number afresh with \
         primelab prove"
    } else {
        return None;
    };
    let length = window.lines_while(|line| header_in(line).is_none() && !is_other(line));
    Some((length, Kind::Damaged(problem.into())))
}

/// Whether a text starts as one of PARI/GP's two kinds of vector, for a number of over 64 bits.
fn is_vector(text: &str, ask_for_more: impl Fn()) -> bool {
    const SHAPES: [&str; 2] = ["[[N,N,N,N,[", "[N,["];
    // gp prints "%1 = " before a result, and a script may assign it to a name.
    let after_name =
        text.trim_start_matches(|c: char| c.is_ascii_alphanumeric() || "%_ \t".contains(c));
    let vector = after_name.strip_prefix('=').unwrap_or(text).trim_start_matches([' ', '\t']);
    if !vector.starts_with('[') {
        return false;
    }
    let (mut shape, mut digits) = (String::new(), 0);
    for c in vector.chars().take(1 << 17) {
        match c {
            '0'..='9' | '-' if shape.ends_with('N') => digits += usize::from(!shape.contains(',')),
            '0'..='9' | '-' => shape.push('N'),
            _ if c.is_whitespace() => {}
            _ => shape.push(c),
        }
        if SHAPES.contains(&&*shape) || !SHAPES.iter().any(|whole| whole.starts_with(&shape)) {
            return SHAPES.contains(&&*shape) && digits >= 19;
        }
    }
    if vector.len() < 1 << 17 {
        ask_for_more();
    }
    false
}

pub(super) fn vector(window: &Window) -> Option<Recognised> {
    if !is_vector(window.text, || window.ask_for_more()) {
        return None;
    }
    let (mut open, mut length) = (0, 0);
    for line in window.lines() {
        if length > 0 && (header_in(line).is_some() || is_other(line)) {
            break;
        }
        let code = line.split("\\\\").next().unwrap_or(line);
        for (at, bracket) in code.match_indices(['[', ']']) {
            open += if bracket == "[" { 1 } else { -1 };
            if open == 0 {
                return Some((length + at + 1, Kind::Certificate));
            }
        }
        length += line.len();
    }
    Some((length, Kind::Certificate))
}

/// `N=` is decimal or has its own prefix, and `N$=` is hexadecimal. The other keys describe the
/// file.
pub(super) fn primo_input(window: &Window) -> Option<Recognised> {
    let is = |line: &str, section: &str| trim(line).eq_ignore_ascii_case(section);
    if !is(window.line(), "[Candidate]") && !is(window.line(), "[PRIMO - Input]") {
        return None;
    }
    let (mut in_comments, mut values) = (false, Vec::new());
    let length = window.lines_while(|line| {
        let (key, value) = line.split_once('=').unwrap_or((line, ""));
        let (key, value) = (trim(key), trim(value));
        if line.starts_with('[') {
            in_comments = is(line, "[Comments]");
            return in_comments || is(line, "[Candidate]");
        }
        if !in_comments && matches!(key, "N" | "N$") {
            let context = Context::new(Place::Value, key == "N$" || value.starts_with('$'));
            let n = number::parse(value.trim_start_matches('$'), context);
            values.push(n.and_then(|n| n.try_into().map_err(|_| "N is negative; mend it".into())));
        }
        let keys = ["", "N", "N$", "ID", "Version", "Format", "WebSite", "Created", "Expression"];
        in_comments && !is_other(line) || keys.contains(&key)
    });
    let values: Result<_, String> = values.into_iter().map(|n| Ok(("N".into(), n?))).collect();
    let record =
        |values| Record { kind: "Primo's input".into(), values, ..Record::default() }.into();
    Some((length, values.map_or_else(Kind::Damaged, record)))
}
