//! PARI/GP's ECPP certificates, as `primecert` returns them: `[[N, t, s, a, [x, y]], …]`.
//!
//! The curve has N + 1 − t = s·q points, and its b follows from the point. A prime below 2^64 is
//! its own certificate.

use num_bigint::BigInt;
use primelab_primality::is_prime_u64;

use super::Line;
use super::fields::{integer, natural, quoted};
use super::primo::divide_order;
use crate::VerifyError;
use crate::step::{Certificate, Curve, Rule, Step};

const NO_CERTIFICATE: &str = "this is no certificate; one starts with [MPU - Primality Certificate], [PRIMO - Primality Certificate] or the [[ of a PARI/GP ECPP vector";

pub(super) fn read<'a>(lines: impl Iterator<Item = Line<'a>>) -> Result<Certificate, VerifyError> {
    let mut tokens = Tokens { lines, line: 1, rest: "", in_comment: false };
    let mut first = tokens.next();
    // gp prints "%1 = " before a result, and a script may assign it to a name.
    if first.is_some_and(|token| token.starts_with(|c: char| c == '%' || c.is_ascii_alphabetic())) {
        first = tokens.next().filter(|&token| token == "=").and_then(|_| tokens.next());
    }
    let line = tokens.line;
    let no_certificate = || VerifyError::malformed(line, NO_CERTIFICATE);
    let mut steps = Vec::new();
    match first.ok_or_else(no_certificate)? {
        "[" => loop {
            tokens
                .expect("[")
                .map_err(|error| if steps.is_empty() { no_certificate() } else { error })?;
            steps.push(step(steps.len(), &mut tokens)?);
            match tokens.next() {
                Some(",") => {}
                Some("]") => break,
                other => return Err(tokens.unexpected("',' or ']'", other)),
            }
        },
        word => {
            let prime =
                word.parse().ok().filter(|&n| is_prime_u64(n)).ok_or_else(no_certificate)?;
            steps.push(Step { n: prime.into(), rule: Rule::Small });
        }
    }
    match tokens.find(|&token| token != ";") {
        None => Ok(Certificate { number: steps[0].n.clone(), steps }),
        Some(_) if steps[0].rule == Rule::Small => Err(no_certificate()),
        stray => Err(tokens.unexpected("the end of the file", stray)),
    }
}

/// The rest of `[N, t, s, a, [x, y]]`, after its first bracket.
fn step<'a>(
    index: usize,
    tokens: &mut Tokens<'a, impl Iterator<Item = Line<'a>>>,
) -> Result<Step, VerifyError> {
    let n = tokens.number(",").and_then(|n| natural(tokens.line, "N", n))?;
    let trace = tokens.number(",")?;
    let s = tokens.number(",").and_then(|s| natural(tokens.line, "s", s))?;
    let a = tokens.number(",")?;
    tokens.expect("[")?;
    let (x, y) = (tokens.number(",")?, tokens.number("]")?);
    tokens.expect("]")?;
    let (m, q) = divide_order(&n, &trace, &s)
        .filter(|_| n.bits() > 0)
        .ok_or_else(|| VerifyError::unmet(index, "ECPP", &n, "s > 1 divides N+1-t"))?;
    let b = (&y * &y - &x * &x * &x - &a * &x) % BigInt::from(n.clone());
    Ok(Step { n, rule: Rule::Ecpp(Curve { a, b, m, q, x, y }) })
}

/// Words and punctuation, without GP's `\\` and `/* */` comments.
struct Tokens<'a, I> {
    lines: I,
    line: usize,
    rest: &'a str,
    in_comment: bool,
}

impl<'a, I: Iterator<Item = Line<'a>>> Iterator for Tokens<'a, I> {
    type Item = &'a str;

    fn next(&mut self) -> Option<&'a str> {
        loop {
            self.rest = self.rest.trim_start();
            if self.rest.is_empty()
                || !self.in_comment && (self.rest.starts_with("\\\\") || self.rest.starts_with('#'))
            {
                (self.line, self.rest) = self.lines.next()?;
            } else if self.in_comment {
                (self.in_comment, self.rest) =
                    self.rest.split_once("*/").map_or((true, ""), |parts| (false, parts.1));
            } else if let Some(comment) = self.rest.strip_prefix("/*") {
                (self.in_comment, self.rest) = (true, comment);
            } else {
                let end = self.rest.find(|c: char| c.is_whitespace() || "[],;=\\/".contains(c));
                let token;
                (token, self.rest) = self.rest.split_at(end.unwrap_or(self.rest.len()).max(1));
                return Some(token);
            }
        }
    }
}

impl<'a, I: Iterator<Item = Line<'a>>> Tokens<'a, I> {
    fn unexpected(&self, wanted: &str, found: Option<&str>) -> VerifyError {
        let found = found.map_or("the end of the file".into(), quoted);
        VerifyError::malformed(
            self.line,
            format!("expected {wanted} in a PARI/GP ECPP vector, but found {found}"),
        )
    }

    fn expect(&mut self, mark: &str) -> Result<(), VerifyError> {
        let token = self.next();
        if token == Some(mark) { Ok(()) } else { Err(self.unexpected(&format!("'{mark}'"), token)) }
    }

    /// A number, and the mark that must follow it.
    fn number(&mut self, mark: &str) -> Result<BigInt, VerifyError> {
        let token = self.next().ok_or_else(|| self.unexpected("a number", None))?;
        let value = integer(self.line, token, 10)?;
        self.expect(mark).map(|()| value)
    }
}
