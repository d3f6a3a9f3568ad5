//! Exact integer expressions, by recursive descent:
//!
//! ```text
//! sum     = product { (+ | -) product }
//! product = signed { (* | /) signed }       a division must leave no remainder
//! signed  = (+ | -) signed | power
//! power   = atom [ ! ] [ (^ | **) signed ]
//! atom    = number | "(" sum ")"
//! ```

use num_bigint::BigInt;
use num_traits::{One, Signed, ToPrimitive, Zero};

use super::literal;
use super::number::{MAX_BITS, too_large};

const MAX_DEPTH: u32 = 64;
const MAX_OPERANDS: u32 = 256;
/// A step may exceed the limit on the result, as the power in 2^65536 − 1 does.
const MAX_STEP_BITS: u64 = 2 * MAX_BITS;

type Parsed = Result<BigInt, String>;

pub(super) fn evaluate(text: &str) -> Parsed {
    let mut parser = Parser { rest: text, depth: 0, operands: 0 };
    let value = parser.sum()?;
    match parser.rest.trim_start().chars().next() {
        None => Ok(value),
        Some(c) if c.is_alphanumeric() && c.is_ascii() || matches!(c, ',' | ';' | '|' | '"') => {
            Err(literal::several())
        }
        Some(c) => Err(unexpected(c)),
    }
}

fn unexpected(c: char) -> String {
    format!(
        "has an unexpected '{}'; an expression may use + - * / ^ ! and brackets",
        c.escape_debug()
    )
}

fn bounded(value: BigInt) -> Parsed {
    if value.bits() > MAX_STEP_BITS { Err(too_large()) } else { Ok(value) }
}

struct Parser<'a> {
    rest: &'a str,
    depth: u32,
    operands: u32,
}

impl Parser<'_> {
    /// Consumes one of `symbols`, if it is next.
    fn eat(&mut self, symbols: &[&str]) -> bool {
        let after = symbols.iter().find_map(|symbol| self.rest.trim_start().strip_prefix(symbol));
        after.map(|after| self.rest = after).is_some()
    }

    fn sum(&mut self) -> Parsed {
        let mut value = self.product()?;
        loop {
            // In "5 -3" the sign may belong to a second number.
            let mut ahead = self.rest.trim_start().chars();
            if self.rest.starts_with(char::is_whitespace)
                && matches!((ahead.next(), ahead.next()), (Some('+' | '-' | '−'), Some('0'..='9')))
            {
                return Err(
                    "may be two numbers; put a space on both sides of the sign, or on neither"
                        .into(),
                );
            }
            if self.eat(&["+"]) {
                value += self.product()?;
            } else if self.eat(&["-", "−", "–"]) {
                value -= self.product()?;
            } else {
                return Ok(value);
            }
        }
    }

    fn product(&mut self) -> Parsed {
        let mut value = self.signed()?;
        loop {
            if self.eat(&["*", "×"]) {
                value = bounded(value * self.signed()?)?;
            } else if self.eat(&["//", "/"]) {
                let divisor = self.signed()?;
                if divisor.is_zero() || !(&value % &divisor).is_zero() {
                    return Err("has a division that does not give a whole number".into());
                }
                value /= divisor;
            } else {
                return Ok(value);
            }
        }
    }

    /// Every cycle of the grammar passes through here, so this is where depth and length are bounded.
    fn signed(&mut self) -> Parsed {
        (self.depth, self.operands) = (self.depth + 1, self.operands + 1);
        if self.depth > MAX_DEPTH {
            return Err(format!("is nested deeper than the limit of {MAX_DEPTH}"));
        }
        if self.operands > MAX_OPERANDS {
            return Err(format!("has more operands than the limit of {MAX_OPERANDS}"));
        }
        let value = if self.eat(&["-", "−"]) {
            -self.signed()?
        } else if self.eat(&["+"]) {
            self.signed()?
        } else {
            self.power()?
        };
        self.depth -= 1;
        Ok(value)
    }

    fn power(&mut self) -> Parsed {
        let mut base = self.atom()?;
        if self.eat(&["!"]) {
            let n = base.to_u32().ok_or_else(|| {
                if base.is_negative() {
                    "has the factorial of a negative number".into()
                } else {
                    too_large()
                }
            })?;
            base = (1..=n).try_fold(BigInt::one(), |product, factor| bounded(product * factor))?;
        }
        if !self.eat(&["^", "**"]) {
            return Ok(base);
        }
        let exponent = self.signed()?;
        if exponent.is_negative() {
            return Err("has a negative exponent, so it is not a whole number".into());
        }
        match exponent.to_u32() {
            Some(small) if base.bits().saturating_sub(1) * u64::from(small) <= MAX_STEP_BITS => {
                bounded(base.pow(small))
            }
            _ if base.bits() <= 1 => Ok(if exponent.bit(0) { base } else { base.abs() }),
            _ => Err(too_large()),
        }
    }

    fn atom(&mut self) -> Parsed {
        if self.eat(&["("]) {
            let value = self.sum()?;
            return if self.eat(&[")"]) {
                Ok(value)
            } else {
                Err("has a bracket that is not closed".into())
            };
        }
        let text = self.rest.trim_start();
        let bytes = text.as_bytes();
        // A sign belongs to the token only in a decimal exponent: 1e+9, but not 0x1e+9.
        let in_token = |i: usize| match bytes[i] {
            b'+' | b'-' => {
                i > 1
                    && bytes[i - 1].eq_ignore_ascii_case(&b'e')
                    && literal::strip_0x(text).is_none()
            }
            byte => byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'.' | b','),
        };
        let (token, rest) =
            text.split_at((0..bytes.len()).find(|&i| !in_token(i)).unwrap_or(bytes.len()));
        if token.is_empty() {
            return Err(text
                .chars()
                .next()
                .map_or_else(|| "ends where a number should follow".into(), unexpected));
        }
        self.rest = rest;
        bounded(literal::operand(token)?)
    }
}
