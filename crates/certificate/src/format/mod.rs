//! Certificates as text. Reading one checks its syntax; the verifier checks the rest.

mod fields;
pub(crate) mod mpu;
mod pari;
pub(crate) mod primo;

use std::borrow::Cow;

use crate::VerifyError;
use crate::step::Certificate;

/// A line that is neither blank nor a comment, trimmed, with its number from 1.
type Line<'a> = (usize, &'a str);

/// Reads a certificate in whichever format it is in.
pub(crate) fn parse(bytes: &[u8]) -> Result<Certificate, VerifyError> {
    let text = decode(bytes);
    let text = if text.contains('\r') {
        text.replace("\r\n", "\n").replace('\r', "\n").into()
    } else {
        text
    };
    let lines = (1..)
        .zip(text.lines().map(trim))
        .filter(|line| !line.1.is_empty() && !line.1.starts_with('#'));
    let mut rest =
        lines.clone().map(|(number, line)| (number, line.split('#').next().map_or(line, trim)));
    // Any text may come before a header.
    match rest.find(|line| is_header(line.1)) {
        Some((line, mpu::HEADER)) => mpu::read(line, rest),
        Some((line, primo::HEADER)) => primo::read(line, rest),
        Some((line, _)) => Err(VerifyError::malformed(
            line,
            "this kind of certificate is not known; MPU, Primo and PARI/GP are",
        )),
        None => pari::read(lines),
    }
}

fn trim(line: &str) -> &str {
    line.trim_matches(|c: char| c.is_whitespace() || c == '\u{feff}')
}

fn is_header(line: &str) -> bool {
    line.starts_with('[') && line.ends_with(" - Primality Certificate]")
}

fn second_certificate(line: usize) -> VerifyError {
    VerifyError::malformed(line, "a second certificate starts here; put each in a file of its own")
}

/// UTF-16 is known by its byte-order mark, or by the zero byte of its first character.
fn decode(bytes: &[u8]) -> Cow<'_, str> {
    let unit = match bytes {
        [0xff, 0xfe, ..] | [1..=255, 0, ..] => u16::from_le_bytes,
        [0xfe, 0xff, ..] | [0, 1..=255, ..] => u16::from_be_bytes,
        _ => return String::from_utf8_lossy(bytes),
    };
    String::from_utf16_lossy(
        &bytes.as_chunks().0.iter().map(|&pair| unit(pair)).collect::<Vec<_>>(),
    )
    .into()
}
