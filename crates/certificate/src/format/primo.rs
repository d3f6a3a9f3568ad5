//! Primo's formats 3 and 4: an INI file whose numbered sections form a chain. Each section rests
//! its number N on the next one, R, and has the cofactor S.
//!
//! | Type | Its other keys | Test | R |
//! | --- | --- | --- | --- |
//! | 1 | B | Pocklington, to base B | (N − 1)/S |
//! | 2 | Q | Lucas sequence with P = Q mod 2 + 1 | (N + 1)/S |
//! | 3 | A, B and T | elliptic curve | (N + 1 − W)/S |
//! | 4 | J and T | elliptic curve with the invariant J | (N + 1 − W)/S |
//!
//! Format 4 gives W for a curve, and leaves R and the type to be worked out. Format 3 gives those
//! two and no W, ends with a section of type 0, and marks a hexadecimal value by a $ after its key.

use num_bigint::{BigInt, BigUint, Sign};
use num_integer::Integer;
use num_traits::Signed;
use primelab_text::{is_certificate_header, quote};

use super::fields::{Fields, integer};
use super::lines::{Line, second_certificate};
use crate::error::VerifyError;
use crate::step::{Certificate, Curve, Rule, Step, divide_order};

pub(super) const HEADER: &str = "[PRIMO - Primality Certificate]";

/// A test takes several bits off the number on average, so no real chain comes near this.
const MAX_TESTS: usize = 16_384;

/// A short section can stand for two long numbers, so a small file could fill the memory. The
/// chain's numbers may take this many bytes, and `BYTES_FOR_EACH` more for each byte of the file. A
/// real chain is mostly curves, whose sections are about as long as their numbers.
const FREE_BYTES: u64 = 32 << 20;
const BYTES_FOR_EACH: u64 = 8;

/// Reads the `lines` that follow the header.
pub(super) fn read<'a>(
    header: usize,
    lines: impl Iterator<Item = Line<'a>>,
) -> Result<Certificate, VerifyError> {
    let mut candidate = Fields::new(header);
    let (mut tests, mut section, mut format) = (Vec::<Fields>::new(), "", None);
    let mut allowance = FREE_BYTES;
    for (line, text) in lines.filter(|line| !line.1.starts_with(';')) {
        allowance += BYTES_FOR_EACH * text.len() as u64;
        let refuse = |cause: String| Err(VerifyError::malformed(line, cause));
        if is_certificate_header(text) {
            return Err(second_certificate(line));
        }
        if let Some(name) = text.strip_prefix('[').and_then(|text| text.strip_suffix(']')) {
            section = name;
            match name.parse::<usize>() {
                Ok(_) if tests.len() == MAX_TESTS => {
                    return refuse(format!("this is past the limit of {MAX_TESTS} tests"));
                }
                Ok(number) if number == tests.len() + 1 => tests.push(Fields::new(line)),
                Ok(_) => return refuse(format!("expected the section [{}] here", tests.len() + 1)),
                Err(_) if name == "Candidate" => candidate.line = line,
                Err(_) => {}
            }
            continue;
        }
        let pair = text.split_once('=').map(|(key, value)| (key.trim(), value.trim()));
        let insert = |fields: &mut Fields, (key, value): (&str, &str)| {
            let (key, radix) = key.strip_suffix('$').map_or((key, 10), |key| (key, 16));
            fields.insert(line, key, integer(line, value, radix)?)
        };
        match (section, pair, tests.last_mut().filter(|_| section.parse::<usize>().is_ok())) {
            ("", Some(("Format", known @ ("3" | "4"))), _) => format = Some(known),
            ("", Some(("Format", other)), _) => {
                let format = quote(other);
                return refuse(format!(
                    "Primo's format {format} is not read, only 3 and 4 are; \
                     give its number to `prove`"
                ));
            }
            ("Candidate", Some(pair @ ("N" | "N$", _)), _) => insert(&mut candidate, pair)?,
            (_, Some(pair), Some(test)) => insert(test, pair)?,
            (_, None, Some(_)) => {
                return refuse(format!("expected NAME=NUMBER, but found {}", quote(text)));
            }
            // Comments, running times, the signature and the like.
            _ => {}
        }
    }
    let format =
        format.ok_or_else(|| VerifyError::malformed(header, "no 'Format=' follows this header"))?;

    let number = candidate.natural("N")?;
    let (mut n, mut steps) = (number.clone(), Vec::new());
    for (index, mut test) in tests.into_iter().enumerate() {
        allowance = allowance.checked_sub(n.bits() / 8).ok_or_else(|| {
            VerifyError::malformed(
                test.line,
                "so many short tests of such long numbers are past the limit on memory",
            )
        })?;
        let read = if format == "3" { format_3 } else { format_4 };
        let rule = read(index, &n, &mut test)?;
        test.finish()?;
        let next = rule.premises().pop().unwrap_or(&n).clone();
        steps.push(Step { n: std::mem::replace(&mut n, next), rule });
    }
    Ok(Certificate { number, steps })
}

fn format_3(index: usize, n: &BigUint, f: &mut Fields) -> Result<Rule, VerifyError> {
    let kind = match u8::try_from(f.integer("TYPE")?) {
        Ok(0) => return Ok(Rule::Small),
        Ok(kind @ 1..=4) => kind,
        _ => {
            return Err(VerifyError::malformed(
                f.line,
                "the type of this test must be from 0 to 4",
            ));
        }
    };
    let (s, r) = (f.natural("S")?, f.natural("R")?);
    // The verifier needs only R here. But a wrong S is a damaged file, and Primo would refuse it.
    match kind {
        1 if &s * &r + 1u32 != *n => Err(VerifyError::unmet(index, "Pocklington", n, "S*R = N-1")),
        2 if &s * &r != n + 1u32 => Err(VerifyError::unmet(index, "BLS15", n, "S*R = N+1")),
        _ => rule(kind, s, r, f),
    }
}

fn format_4(index: usize, n: &BigUint, f: &mut Fields) -> Result<Rule, VerifyError> {
    let s = f.natural("S")?;
    let (kind, trace, name, condition) = match (f.has("W"), f.has("Q")) {
        (true, _) => (if f.has("J") { 4 } else { 3 }, f.integer("W")?, "ECPP", "S divides N+1-W"),
        (false, true) => (2, 0.into(), "BLS15", "S divides N+1"),
        (false, false) => (1, 2.into(), "Pocklington", "S divides N-1"),
    };
    let (_, r) =
        divide_order(n, &trace, &s).ok_or_else(|| VerifyError::unmet(index, name, n, condition))?;
    rule(kind, s, r, f)
}

/// The rule that a test of this type stands for.
fn rule(kind: u8, s: BigUint, r: BigUint, f: &mut Fields) -> Result<Rule, VerifyError> {
    Ok(match kind {
        1 => Rule::Pocklington { q: r, a: f.natural("B")? },
        2 => {
            let lq = f.integer("Q")?;
            Rule::Bls15 { q: r, lp: lucas_p(&lq), lq }
        }
        3 => Rule::Ecpp3 { s, r, a: f.integer("A")?, b: f.integer("B")?, t: f.integer("T")? },
        _ => Rule::Ecpp4 { s, r, j: f.integer("J")?, t: f.integer("T")? },
    })
}

/// The P that Primo takes with a Q.
fn lucas_p(lq: &BigInt) -> BigInt {
    if lq.is_odd() { 2 } else { 1 }.into()
}

/// The certificate in format 4. `None` if the chain has a step that breaks Primo's rules.
pub(crate) fn write(certificate: &Certificate) -> Option<String> {
    let hex = |value: &BigInt| {
        format!("{}${:X}", if value.sign() == Sign::Minus { "-" } else { "" }, value.magnitude())
    };
    let mut sections = Vec::new();
    for (step, number) in certificate.chain()?.into_iter().zip(1..) {
        let values: String =
            section(step)?.iter().map(|(name, value)| format!("{name}={}\n", hex(value))).collect();
        sections.push(format!("\n[{number}]\n{values}"));
    }
    let (count, candidate) = (sections.len(), hex(&certificate.number.clone().into()));
    Some(format!(
        "{HEADER}\nFormat=4\nTestCount={count}\n\n[Candidate]\nN={candidate}\n{}",
        sections.concat()
    ))
}

fn section(Step { n, rule }: &Step) -> Option<Vec<(&'static str, BigInt)>> {
    let signed = |value: &BigUint| BigInt::from(value.clone());
    let (successor, modulus) = (signed(n) + 1u32, signed(n));
    let centred =
        |value: &BigInt| (value + (&modulus >> 1u32)).mod_floor(&modulus) - (&modulus >> 1u32);
    let order = |s: BigInt, r: &BigUint| vec![("S", s.clone()), ("W", &successor - s * signed(r))];
    Some(match rule {
        Rule::Pocklington { q, a } | Rule::Bls3 { q, a } if q * q > *n => {
            vec![("S", signed(&(n / q))), ("B", signed(&(a % n)))]
        }
        // Primo wants 0 < Q < N, and takes its own P. It also wants Q to be no square modulo N, but
        // a step that holds for a prime always has such a Q.
        Rule::Bls15 { q, lp, lq } if *lp == lucas_p(lq) && lq.is_positive() && *lq < modulus => {
            vec![("S", &successor / signed(q)), ("Q", lq.clone())]
        }
        // With T = x, the twist by L = y² is the same curve in other coordinates.
        Rule::Ecpp(Curve { a, b, m, q, x, .. }) => [
            order(signed(&(m / q)), q),
            vec![("A", centred(a)), ("B", centred(b)), ("T", x.mod_floor(&modulus))],
        ]
        .concat(),
        Rule::Ecpp3 { s, r, a, b, t } => {
            [order(signed(s), r), vec![("A", a.clone()), ("B", b.clone()), ("T", t.clone())]]
                .concat()
        }
        Rule::Ecpp4 { s, r, j, t } => {
            [order(signed(s), r), vec![("J", j.clone()), ("T", t.clone())]].concat()
        }
        _ => return None,
    })
}
