//! Primo's format 4: an INI file whose numbered sections form a chain.
//!
//! Each section has the cofactor S of the next number R, and is told apart by its other keys:
//!
//! | Keys | Test | R |
//! | --- | --- | --- |
//! | B | Pocklington, to base B | (N − 1)/S |
//! | Q | Lucas sequence with P = Q mod 2 + 1 | (N + 1)/S |
//! | W, T, and A and B or J | elliptic curve | (N + 1 − W)/S |

use num_bigint::{BigInt, BigUint, Sign};
use num_integer::Integer;
use num_traits::Zero;

use super::fields::{Fields, integer, quoted};
use super::{Line, is_header, second_certificate};
use crate::VerifyError;
use crate::step::{Certificate, Curve, Rule, Step};

pub(super) const HEADER: &str = "[PRIMO - Primality Certificate]";

/// Each test takes at least a bit off the number.
const MAX_TESTS: usize = crate::MAX_VERIFY_BITS as usize;

/// Reads the `lines` that follow the header.
pub(super) fn read<'a>(
    header: usize,
    lines: impl Iterator<Item = Line<'a>>,
) -> Result<Certificate, VerifyError> {
    let mut candidate = Fields::new(header);
    let (mut tests, mut section, mut has_format) = (Vec::<Fields>::new(), "", false);
    for (line, text) in lines.filter(|line| !line.1.starts_with(';')) {
        let refuse = |cause: String| Err(VerifyError::malformed(line, cause));
        if is_header(text) {
            return Err(second_certificate(line));
        }
        if let Some(name) = text.strip_prefix('[').and_then(|text| text.strip_suffix(']')) {
            section = name;
            match name.parse::<usize>() {
                // A short section can stand for two long numbers, so the file's size is no limit on memory.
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
        match (section, pair, tests.last_mut().filter(|_| section.parse::<usize>().is_ok())) {
            ("", Some(("Format", "4")), _) => has_format = true,
            ("", Some(("Format", other)), _) => {
                return refuse(format!(
                    "Primo's format {} is not read; only format 4 is",
                    quoted(other)
                ));
            }
            ("Candidate", Some(("N", value)), _) => {
                candidate.insert(line, "N", integer(line, value, 10)?)?
            }
            (_, Some((key, value)), Some(test)) => {
                test.insert(line, key, integer(line, value, 10)?)?
            }
            (_, None, Some(_)) => {
                return refuse(format!("expected NAME=NUMBER, but found {}", quoted(text)));
            }
            // Comments, running times, the signature and the like.
            _ => {}
        }
    }
    if !has_format {
        return Err(VerifyError::malformed(header, "no 'Format=4' follows this header"));
    }

    let number = candidate.natural("N")?;
    let (mut n, mut steps) = (number.clone(), Vec::new());
    for (index, test) in tests.into_iter().enumerate() {
        let (rule, next) = rule(index, &n, test)?;
        steps.push(Step { n: std::mem::replace(&mut n, next), rule });
    }
    Ok(Certificate { number, steps })
}

/// The rule that a section stands for, and the next number in the chain.
fn rule(index: usize, n: &BigUint, mut f: Fields) -> Result<(Rule, BigUint), VerifyError> {
    let s = f.natural("S")?;
    let (trace, kind, condition) = match (f.has("W"), f.has("Q")) {
        (true, _) => (f.integer("W")?, "ECPP", "S > 1 divides N+1-W"),
        (false, true) => (0.into(), "BLS15", "S > 1 divides N+1"),
        (false, false) => (2.into(), "Pocklington", "S > 1 divides N-1"),
    };
    let (_, r) =
        divide_order(n, &trace, &s).ok_or_else(|| VerifyError::unmet(index, kind, n, condition))?;
    let rule = match kind {
        "Pocklington" => Rule::Pocklington { q: r.clone(), a: f.natural("B")? },
        "BLS15" => {
            let lq = f.integer("Q")?;
            Rule::Bls15 { q: r.clone(), lp: if lq.is_odd() { 2 } else { 1 }.into(), lq }
        }
        _ if f.has("J") => Rule::Ecpp4 { s, r: r.clone(), j: f.integer("J")?, t: f.integer("T")? },
        _ => Rule::Ecpp3 {
            s,
            r: r.clone(),
            a: f.integer("A")?,
            b: f.integer("B")?,
            t: f.integer("T")?,
        },
    };
    f.finish().map(|()| (rule, r))
}

/// The order N + 1 − `trace` and its quotient by `s`, if s > 1 divides it.
pub(super) fn divide_order(n: &BigUint, trace: &BigInt, s: &BigUint) -> Option<(BigUint, BigUint)> {
    let order = BigUint::try_from(BigInt::from(n + 1u32) - trace).ok().filter(|_| s.bits() > 1)?;
    let (quotient, remainder) = order.div_rem(s);
    remainder.is_zero().then_some((order, quotient))
}

/// `None` if the chain has a step that the format cannot hold.
pub(crate) fn write(certificate: &Certificate) -> Option<String> {
    let hex = |value: &BigInt| {
        format!("{}${:X}", if value.sign() == Sign::Minus { "-" } else { "" }, value.magnitude())
    };
    let (mut n, mut sections) = (&certificate.number, Vec::new());
    while n.bits() > 64 {
        let step = certificate.steps.iter().find(|step| step.n == *n)?;
        let values: String =
            section(step)?.iter().map(|(name, value)| format!("{name}={}\n", hex(value))).collect();
        sections.push(format!("\n[{}]\n{values}", sections.len() + 1));
        n = step.rule.premises().pop()?;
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
        Rule::Bls15 { q, lp, lq } if *lp == lq.mod_floor(&2.into()) + 1 => {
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
