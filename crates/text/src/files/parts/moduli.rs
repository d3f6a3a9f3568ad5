//! OpenSSH's `moduli` file. A line has a time, a type, the tests that were run, how many trials,
//! the size less one, the generator and the modulus. The last two are hexadecimal.

use num_bigint::BigUint;

use super::record::{Form, Record};
use super::{Kind, Recognised, Window};
use crate::number::{self, Context, Place};

/// Whether a line has the shape of one. sshd takes any word for the time, unless it starts with
/// `#`.
pub(crate) fn is_line(line: &str) -> bool {
    let mut fields = line.split_ascii_whitespace();
    let (Some(time), Some([b'0'..=b'9'])) = (fields.next(), fields.next().map(str::as_bytes))
    else {
        return false;
    };
    let is_decimal = |field: &str| field.bytes().all(|b| b.is_ascii_digit());
    let is_time = time.len() == 14 && is_decimal(time);
    match fields.take(6).collect::<Vec<_>>()[..] {
        [tests, trials, size, _, p] if [tests, trials, size].into_iter().all(is_decimal) => {
            let fits = size.parse().is_ok_and(|size: usize| size.abs_diff(4 * p.len()) <= 4);
            is_time || fits && p.len() >= 32 && !time.starts_with('#')
        }
        // It has lost a field, or gained one.
        [tests, _, ..] => is_time && time.starts_with("20") && tests.len() == 1,
        _ => false,
    }
}

pub(super) fn line(window: &Window) -> Option<Recognised> {
    let line = Some(window.line()).filter(|line| line.ends_with('\n') && is_line(line))?;
    Some((line.len(), read(line.trim_end_matches('\n')).map_or_else(Kind::Damaged, Kind::from)))
}

fn read(line: &str) -> Result<Record, String> {
    let fields: Vec<&str> = line.split_ascii_whitespace().collect();
    let [_, kind, _, _, size, g, p] = fields[..] else {
        return Err(
            "this is no group: a line of moduli has seven fields; mend it or delete it".into()
        );
    };
    let hex = |field: &str| -> Result<BigUint, String> {
        let value = number::parse(field, Context::new(Place::Value, true))?;
        value.try_into().map_err(|_| "a number is negative; mend the line or delete it".into())
    };
    let (g, p) = (hex(g)?, hex(p)?);
    // A line that was cut short still has seven fields, but not the size that it states.
    if size.parse::<u64>().is_ok_and(|size| p.bits().abs_diff(size) > 1) {
        return Err(format!(
            "the modulus has {} bits, but the line gives its size as {size}; get a fresh copy of \
             the file",
            p.bits()
        ));
    }
    let (refusal, holds_q) = (refusal(line, &fields, &p), kind == "4");
    let p = if holds_q { p * 2u32 + 1u32 } else { p };
    Ok(Record {
        kind: "OpenSSH's moduli".into(),
        form: Form::Moduli,
        values: vec![("p".into(), p), ("g".into(), g)],
        remark: holds_q.then_some("a line of type 4 holds q, so its p is 2q + 1"),
        refusal,
        ..Record::default()
    })
}

/// Why sshd would not use the line. The rules are those of `parse_prime` in its `dh.c`.
fn refusal(line: &str, fields: &[&str], p: &BigUint) -> Option<String> {
    const FOUND_COMPOSITE: u64 = 1;
    let [kind, tests, trials, size] = [1, 2, 3, 4].map(|i| fields[i].parse().unwrap_or(u64::MAX));
    let is_hex = |field: &&str| field.bytes().all(|b| b.is_ascii_hexdigit());
    let cause = if kind != 2 {
        format!(
            "its type is {kind}, and only type 2 is a group; if it came from `ssh-keygen -M \
             generate`, put it through `ssh-keygen -M screen`"
        )
    } else if tests & FOUND_COMPOSITE != 0 || !(2..32).contains(&tests) {
        "its third field must name a test that was passed, as 6 does, and no failure; screen it \
         again with `ssh-keygen -M screen`"
            .into()
    } else if !(1..=1 << 30).contains(&trials) {
        "its fourth field, the trials, must be from 1 to 2^30; mend it".into()
    } else if size != p.bits().saturating_sub(1) {
        format!("the modulus has {} bits, and the fifth field must be one less; mend it", p.bits())
    } else if !line.ends_with(&fields[1..].join(" ")) || !fields[5..].iter().all(is_hex) {
        "its fields must be bare digits, with one space between and none after; mend it".into()
    } else {
        return None;
    };
    Some(format!("sshd refuses this line: {cause}"))
}
