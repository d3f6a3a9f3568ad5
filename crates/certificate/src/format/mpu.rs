//! Math::Prime::Util's text format, version 1.0, as its manual defines it under `verify_prime`.

use std::fmt::{Display, Write};

use num_bigint::BigUint;
use primelab_text::{is_certificate_header, quote};

use super::fields::{Fields, integer};
use super::lines::{Line, second_certificate};
use crate::VerifyError;
use crate::step::{Certificate, Curve, Rule, Step};

pub(super) const HEADER: &str = "[MPU - Primality Certificate]";

/// Reads the `lines` that follow the header.
pub(super) fn read<'a>(
    header: usize,
    lines: impl Iterator<Item = Line<'a>>,
) -> Result<Certificate, VerifyError> {
    let (mut radix, mut steps) = (10, Vec::new());
    let mut claim: Option<Fields> = None;
    let mut block: Option<(&str, Fields)> = None;
    for (line, text) in lines {
        let refuse = |cause: String| Err(VerifyError::malformed(line, cause));
        let (key, value) = text
            .split_once(char::is_whitespace)
            .map_or((text, ""), |(key, value)| (key, value.trim()));
        match (key, value) {
            _ if is_certificate_header(text) || key == "Proof" && claim.is_some() => {
                return Err(second_certificate(line));
            }
            ("Version", "1.0" | "1") => {}
            ("Version", _) => {
                return refuse(format!("version {} is not known; only 1.0 is", quote(value)));
            }
            ("Base", "10" | "16" | "62") => radix = value.parse().unwrap_or(10),
            ("Base", _) => return refuse("the base must be 10, 16 or 62".into()),
            ("Proof", "for:") => claim = Some(Fields::new(line)),
            ("Type", _) if claim.is_some() => {
                steps.extend(block.replace((value, Fields::new(line))).map(step).transpose()?)
            }
            // A line of dashes ends a BLS5 block.
            _ if text.starts_with('-') && block.is_some() => {
                steps.extend(block.take().map(step).transpose()?)
            }
            _ => match (&mut block, &mut claim) {
                (Some((_, fields)), _) | (None, Some(fields)) if !value.is_empty() => {
                    fields.insert(line, key, integer(line, value, radix)?)?
                }
                (_, Some(_)) => {
                    return refuse(format!(
                        "expected a name and a number, or 'Type', but found {}",
                        quote(text)
                    ));
                }
                (_, None) => {
                    return refuse(format!("expected 'Proof for:', but found {}", quote(text)));
                }
            },
        }
    }
    steps.extend(block.map(step).transpose()?);
    let mut claim = claim
        .ok_or_else(|| VerifyError::malformed(header, "no 'Proof for:' follows this header"))?;
    let number = claim.natural("N")?;
    claim.finish().map(|()| Certificate { number, steps })
}

fn step((kind, mut f): (&str, Fields)) -> Result<Step, VerifyError> {
    let rule = match kind.to_ascii_uppercase().as_str() {
        "SMALL" => Rule::Small,
        "LUCAS" => Rule::Lucas { q: numbered_primes(&mut f)?, a: f.natural("A")? },
        "POCKLINGTON" => Rule::Pocklington { q: f.natural("Q")?, a: f.natural("A")? },
        "BLS3" => Rule::Bls3 { q: f.natural("Q")?, a: f.natural("A")? },
        "BLS5" => {
            // Q[0] is 2, and so is any witness that is left out.
            let primes = [2u32.into()].into_iter().chain(numbered_primes(&mut f)?);
            let pair = |(i, q): (usize, BigUint)| {
                let name = format!("A[{i}]");
                Ok((q, if f.has(&name) { f.natural(&name)? } else { 2u32.into() }))
            };
            Rule::Bls5 { pairs: primes.enumerate().map(pair).collect::<Result<_, _>>()? }
        }
        "BLS15" => Rule::Bls15 { q: f.natural("Q")?, lp: f.integer("LP")?, lq: f.integer("LQ")? },
        "ECPP" => Rule::Ecpp(Curve {
            a: f.integer("A")?,
            b: f.integer("B")?,
            m: f.natural("M")?,
            q: f.natural("Q")?,
            x: f.integer("X")?,
            y: f.integer("Y")?,
        }),
        "ECPP3" => Rule::Ecpp3 {
            s: f.natural("S")?,
            r: f.natural("R")?,
            a: f.integer("A")?,
            b: f.integer("B")?,
            t: f.integer("T")?,
        },
        "ECPP4" => Rule::Ecpp4 {
            s: f.natural("S")?,
            r: f.natural("R")?,
            j: f.integer("J")?,
            t: f.integer("T")?,
        },
        _ => {
            return Err(VerifyError::malformed(
                f.line,
                format!("the block type {} is not known", quote(kind)),
            ));
        }
    };
    let n = f.natural("N")?;
    f.finish().map(|()| Step { n, rule })
}

/// `Q[1]`, `Q[2]` and so on, as far as they go.
fn numbered_primes(fields: &mut Fields) -> Result<Vec<BigUint>, VerifyError> {
    let names = (1..).map(|i| format!("Q[{i}]"));
    names.map_while(|name| fields.has(&name).then(|| fields.natural(&name))).collect()
}

pub(crate) fn write(certificate: &Certificate) -> String {
    let mut text = format!("{HEADER}\nVersion 1.0\n\nProof for:\nN {}\n", certificate.number);
    // That is room for the whole of a short proof.
    text.reserve(4 * text.len());
    for Step { n, rule } in &certificate.steps {
        text.extend(["\nType ", rule.name(), "\n"]);
        let mut put = |values: &[(&str, &dyn Display)]| {
            for (name, value) in values {
                // Writing to a string cannot fail.
                let _ = writeln!(text, "{name} {value}");
            }
        };
        put(&[("N", n)]);
        match rule {
            Rule::Small => {}
            Rule::Lucas { q, a } => {
                (1..).zip(q).for_each(|(i, q)| put(&[(&format!("Q[{i}]"), q)]));
                put(&[("A", a)]);
            }
            Rule::Pocklington { q, a } | Rule::Bls3 { q, a } => put(&[("Q", q), ("A", a)]),
            Rule::Bls5 { pairs } => {
                pairs
                    .iter()
                    .enumerate()
                    .skip(1)
                    .for_each(|(i, pair)| put(&[(&format!("Q[{i}]"), &pair.0)]));
                pairs
                    .iter()
                    .enumerate()
                    .for_each(|(i, pair)| put(&[(&format!("A[{i}]"), &pair.1)]));
                text += "----\n";
            }
            Rule::Bls15 { q, lp, lq } => put(&[("Q", q), ("LP", lp), ("LQ", lq)]),
            Rule::Ecpp(Curve { a, b, m, q, x, y }) => {
                put(&[("A", a), ("B", b), ("M", m), ("Q", q), ("X", x), ("Y", y)])
            }
            Rule::Ecpp3 { s, r, a, b, t } => {
                put(&[("S", s), ("R", r), ("A", a), ("B", b), ("T", t)])
            }
            Rule::Ecpp4 { s, r, j, t } => put(&[("S", s), ("R", r), ("J", j), ("T", t)]),
        }
    }
    text
}
