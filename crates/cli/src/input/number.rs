//! One number, from an argument, a line or a cell.

use num_bigint::{BigInt, BigUint};

use super::lines::trim;
use super::{expression, literal, quote};

/// The size of the largest number that is read.
pub(crate) const MAX_BITS: u64 = 65_536;

/// What the surroundings say about a spelling.
#[derive(Clone, Copy, Default)]
pub(crate) struct Context {
    /// Bare digits are hexadecimal.
    pub(crate) hex: bool,
    /// The text is a cell or is quoted, so a space in it groups digits.
    pub(crate) alone: bool,
    /// A comma may be a decimal mark, as it is where semicolons separate the cells.
    pub(crate) decimal_comma: bool,
}

/// The number that `text` spells, or why it spells none.
pub(crate) fn parse(text: &str, mut context: Context) -> Result<BigInt, String> {
    if !context.hex
        && let Ok(word) = text.parse::<u64>()
    {
        return Ok(word.into());
    }
    let bare = unquoted(trim(text));
    context.alone |= bare.len() < trim(text).len();
    let value = match bare {
        "" => Err("is empty".into()),
        _ if context.hex || bare.contains(':') => literal::hexadecimal(bare, context),
        _ => literal::whole(bare, context).unwrap_or_else(|| expression::evaluate(bare)),
    };
    let value =
        value.and_then(|value| if value.bits() > MAX_BITS { Err(too_large()) } else { Ok(value) });
    value.map_err(|cause| format!("{} {cause}", quote(trim(text))))
}

/// A number given as the value of a flag.
pub(crate) fn natural(text: &str) -> Result<BigUint, String> {
    let value = parse(text, Context::default())?;
    value.try_into().map_err(|_| format!("{} is negative; give 0 or more", quote(text)))
}

pub(super) fn too_large() -> String {
    format!("is past the limit of {MAX_BITS} bits")
}

/// Strips quotes, and the marks that make a spreadsheet keep a number as text: ="7" and '7.
fn unquoted(text: &str) -> &str {
    let pairs = [("\"", "\""), ("'", "'"), ("=\"", "\""), ("“", "”"), ("‘", "’"), ("'", "")];
    pairs
        .iter()
        .find_map(|(open, close)| text.strip_prefix(open)?.strip_suffix(close))
        .map_or(text, trim)
}
