//! One number, from an argument, a line or a cell.

pub(crate) mod context;
mod expression;
#[cfg_attr(not(feature = "files"), allow(dead_code))]
pub(crate) mod grouping;
pub(crate) mod literal;
mod pasted;
mod products;

use num_bigint::{BigInt, BigUint};

use crate::{quote, trim};
use context::Fault;
pub use context::{Context, MAX_BITS, Place};

/// The number that `text` spells, or why it spells none.
pub fn parse(text: &str, context: Context) -> Result<BigInt, String> {
    if !context.hex
        && let Ok(word) = text.parse::<u64>()
    {
        return Ok(word.into());
    }
    let (text, bare) = (trim(text), unquoted(trim(text)));
    // Only on a bare line may a space stand between two numbers.
    let place = if bare.len() < text.len() && context.place == Place::Line {
        Place::Cell
    } else {
        context.place
    };
    let (bare, inner) = (pasted::plain(bare), Context { place, ..context });
    let value = match &*bare {
        "" => Err("is empty".into()),
        bare if context.hex || literal::is_colon_hex(bare) => literal::hexadecimal(bare, inner),
        bare => literal::whole(bare, inner).unwrap_or_else(|| expression::evaluate(bare)),
    };
    let value = value
        .and_then(|value| if value.bits() > MAX_BITS { Err(Fault::TooLarge) } else { Ok(value) });
    value.map_err(|fault| format!("{} {}", quote(text), fault.explain(context.place)))
}

/// A number that is not negative, given as the value of a flag or to the library.
pub fn natural(text: &str) -> Result<BigUint, String> {
    let value = parse(text, Context::default())?;
    value.try_into().map_err(|_| format!("{} is negative; give 0 or more", quote(text)))
}

/// A remark for an argument that was read as one number, though its groups of digits are all
/// primes.
pub fn doubt(text: &str) -> Option<String> {
    let groups: Vec<&str> = trim(text).trim_matches(['(', ')', '{', '}']).split(',').collect();
    let advice = "to take them apart, write them with spaces between and no commas";
    grouping::are_small_primes(&groups).then(|| {
        format!("{} is read as one number, but each group is a prime; {advice}", quote(text))
    })
}

/// A cell that was written as a whole number, in any form that a spreadsheet may have saved it in.
/// Since it has no fraction, 1.024 is 1024. The error is the end of a sentence that begins with it.
pub fn saved_whole_number(cell: &str) -> Result<u64, String> {
    let groups: Vec<&str> = cell.split(literal::is_mark).collect();
    let context = Context { decimal_comma: true, ..Context::new(Place::Cell, false) };
    let value = match grouping::is_grouped(&groups) {
        true => literal::digits(&groups.concat(), 10),
        false => literal::digits(cell, 10)
            .or_else(|| literal::whole(cell, context))
            .or_else(|| literal::scientific(cell)),
    };
    let refusal = "is not a whole number; restore the value or delete the row";
    match value {
        Some(Ok(value)) => value.try_into().map_err(|_| refusal.into()),
        Some(Err(fault @ Fault::Rounded)) => Err(fault.explain(context.place)),
        _ => Err(refusal.into()),
    }
}

/// Strips quotes, and the marks that make a spreadsheet keep a number as text: ="7" and '7.
fn unquoted(text: &str) -> &str {
    let pairs = [
        ("\"", "\""),
        ("'", "'"),
        ("=\"", "\""),
        ("“", "”"),
        ("‘", "’"),
        ("`", "`"),
        ("**", "**"),
        ("'", ""),
    ];
    pairs
        .iter()
        .find_map(|(open, close)| text.strip_prefix(open)?.strip_suffix(close))
        .map_or(text, trim)
}
