//! The spellings of a single number. An error is the end of a sentence that begins with the text.

use num_bigint::{BigInt, BigUint};

use super::number::{Context, MAX_BITS, too_large};

pub(super) const NEEDS_HEX: &str = "is not decimal; if it is hexadecimal, add --hex";

type Parsed = Result<BigInt, String>;

/// Digits in a radix, with single underscores between them. `None` if they are anything else.
pub(super) fn digits(text: &str, radix: u32) -> Option<Parsed> {
    if !text.split('_').all(|group| !group.is_empty() && group.chars().all(|c| c.is_digit(radix))) {
        return None;
    }
    let digits = text.replace('_', "");
    let significant = digits.trim_start_matches('0');
    if (significant.len() as u64).saturating_sub(1) * u64::from(radix.ilog2()) > MAX_BITS {
        return Some(Err(too_large()));
    }
    Some(Ok(BigUint::parse_bytes(significant.as_bytes(), radix).unwrap_or_default().into()))
}

fn split_sign(text: &str) -> (i32, &str) {
    text.strip_prefix(['-', '−'])
        .map_or((1, text.strip_prefix('+').unwrap_or(text)), |rest| (-1, rest))
}

pub(super) fn strip_0x(text: &str) -> Option<&str> {
    text.strip_prefix("0x").or_else(|| text.strip_prefix("0X"))
}

/// Whether `text` is bytes in hexadecimal with colons between them, as OpenSSL prints them.
pub(super) fn is_colon_hex(text: &str) -> bool {
    let is_byte = |byte: &str| byte.len() == 2 && byte.bytes().all(|b| b.is_ascii_hexdigit());
    text.contains(':') && text.strip_suffix(':').unwrap_or(text).split(':').all(is_byte)
}

/// Bare or colon-separated hexadecimal.
pub(super) fn hexadecimal(text: &str, context: Context) -> Parsed {
    let (sign, body) = split_sign(text);
    let body = strip_0x(body).unwrap_or(body);
    let joined = if is_colon_hex(body) {
        body.replace(':', "")
    } else if context.alone {
        body.replace(' ', "")
    } else {
        body.into()
    };
    match digits(&joined, 16) {
        Some(_) if !context.hex => Err(NEEDS_HEX.into()),
        Some(value) => value.map(|value| value * sign),
        None if context.hex => Err("is not one hexadecimal number; use --column to pick a column, or leave out --hex and write 0x in an expression".into()),
        None => Err("is not a number; if it is wrapped over lines, add --join".into()),
    }
}

/// The spellings that make sense only as the whole text: grouped digits, and a decimal mark.
/// `None` if it is none of them.
pub(super) fn whole(text: &str, context: Context) -> Option<Parsed> {
    if is_date(text) {
        return Some(Err("looks like a date; if it is a sum, put spaces around the signs".into()));
    }
    let (sign, body) = split_sign(text);
    let is_mark =
        |c: char| matches!(c, ',' | '.' | ' ' | '\'' | '’' | '\u{a0}' | '\u{2009}' | '\u{202f}');
    let mut marks: Vec<char> = body.chars().filter(|&c| is_mark(c)).collect();
    let mut groups: Vec<&str> = body.split(is_mark).collect();
    if marks.is_empty()
        || !groups
            .iter()
            .all(|group| !group.is_empty() && group.bytes().all(|b| b.is_ascii_digit()))
    {
        return None;
    }

    // A last mark is a decimal one if it cannot be grouping digits.
    let (last, tail) = (marks[marks.len() - 1], groups[groups.len() - 1]);
    let may_be_decimal = (last == '.' || last == ',' && context.decimal_comma)
        && !marks[..marks.len() - 1].contains(&last);
    if may_be_decimal {
        if marks.len() == 1 && is_grouped(&groups) {
            return Some(Err(format!(
                "is ambiguous: '{last}' may group the digits or start decimals; write it without"
            )));
        }
        if tail.bytes().any(|b| b != b'0') {
            return Some(Err("is not a whole number".into()));
        }
        marks.pop();
        groups.pop();
    }
    // Numbers side by side do not begin with 0, and groups of digits often do.
    let spaced_apart = marks.first() == Some(&' ')
        && !context.alone
        && groups[1..].iter().all(|group| !group.starts_with('0'));
    if !marks.is_empty()
        && (spaced_apart || !is_grouped(&groups) || marks.iter().any(|&mark| mark != marks[0]))
    {
        return Some(Err(several()));
    }
    digits(&groups.concat(), 10).map(|value| value.map(|value| value * sign))
}

pub(super) fn several() -> String {
    "is not one number; put one on each line, or use --column to pick one or --join to read them as one".into()
}

/// Whether these are the groups of a number written in thousands.
pub(super) fn is_grouped(groups: &[&str]) -> bool {
    let all_digits = groups.iter().all(|group| group.bytes().all(|b| b.is_ascii_digit()));
    let leads = |first: &&str| (1..=3).contains(&first.len()) && !first.starts_with('0');
    all_digits
        && groups.len() > 1
        && groups.first().is_some_and(leads)
        && groups[1..].iter().all(|group| group.len() == 3)
}

fn is_date(text: &str) -> bool {
    ['-', '/'].into_iter().any(|mark| {
        let parts: Vec<&str> = text.split(mark).take(4).collect();
        let numeric = parts.iter().all(|part| part.bytes().all(|b| b.is_ascii_digit()));
        let lengths: Vec<usize> = parts.iter().map(|part| part.len()).collect();
        numeric && matches!(lengths[..], [4, 1 | 2, 1 | 2] | [1 | 2, 1 | 2, 4] | [2, 2, 2])
    })
}

/// A number inside an expression: decimal, with a radix prefix, or with an exponent.
pub(super) fn operand(token: &str) -> Parsed {
    let prefixed = [("0x", 16), ("0b", 2), ("0o", 8)].into_iter().find_map(|(prefix, radix)| {
        digits(token.get(2..).filter(|_| token[..2].eq_ignore_ascii_case(prefix))?, radix)
    });
    let grouped = || {
        is_grouped(&token.split(',').collect::<Vec<_>>())
            .then(|| digits(&token.replace(',', ""), 10))
            .flatten()
    };
    prefixed.or_else(|| digits(token, 10)).or_else(grouped).or_else(|| scientific(token)).unwrap_or_else(|| {
        Err(match digits(token, 16) {
            Some(_) => NEEDS_HEX.into(),
            None if token.contains(',') => several(),
            None => "is not a number; write digits, 0x and hexadecimal digits, or an expression such as 2^127-1".into(),
        })
    })
}

/// `1e9` is exact. A mantissa with decimals, or an exponent with a sign, is how programs print a
/// number that they have rounded; it is taken only if it shows every digit, and a double holds them.
fn scientific(token: &str) -> Option<Parsed> {
    let (mantissa, exponent) = token.split_once(['e', 'E'])?;
    let (whole, decimals) = mantissa.split_once(['.', ',']).unwrap_or((mantissa, ""));
    let (value, power) = (digits(&[whole, decimals].concat(), 10)?, exponent.parse::<i128>().ok()?);
    let padding = power.saturating_sub(decimals.len() as i128);
    let printed = !decimals.is_empty() || exponent.starts_with('+');
    Some(value.and_then(|value| match padding {
        _ if printed && (padding > 0 || power > 14) => {
            Err("looks rounded by a spreadsheet or a program, which drops digits; write every digit, and keep the column as text".into())
        }
        0.. if padding <= i128::from(MAX_BITS) / 3 => Ok(value * BigInt::from(10).pow(padding as u32)),
        0.. => Err(too_large()),
        _ if power >= 0 && decimals.get(power as usize..).is_some_and(|rest| rest.bytes().all(|b| b == b'0')) => {
            Ok(value / BigInt::from(10).pow(-padding as u32))
        }
        _ => Err("is not a whole number".into()),
    }))
}
