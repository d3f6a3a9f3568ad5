//! The policy for commas and spaces, which may group digits or separate numbers.
//!
//! 1. A mark can group digits only in thousands. Anywhere else it separates.
//! 2. Numbers side by side do not begin with 0, so a group that does shows that the marks group.
//! 3. Otherwise there are two readings. Brackets round the text settle it for several numbers, and
//!    so may the other lines of a file.
//! 4. Failing that, commas group, with a note, and spaces are refused.

/// What the commas, or the spaces, of a text are for. The earlier is the stronger evidence.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Marks {
    Separate,
    Group,
    Either,
}

/// Whether these are the groups of a number written in thousands.
pub(crate) fn is_grouped(groups: &[&str]) -> bool {
    let all_digits = groups.iter().all(|group| group.bytes().all(|b| b.is_ascii_digit()));
    let leads = |first: &&str| (1..=3).contains(&first.len()) && !first.starts_with('0');
    all_digits
        && groups.len() > 1
        && groups.first().is_some_and(leads)
        && groups[1..].iter().all(|group| group.len() == 3)
}

/// Rules 1 and 2, for the pieces between the marks.
pub(crate) fn judge(groups: &[&str]) -> Marks {
    match is_grouped(groups) {
        false => Marks::Separate,
        true if groups.iter().any(|group| group.starts_with('0')) => Marks::Group,
        true => Marks::Either,
    }
}

/// The same for all the commas of a text that have no space after them. `None` if there are none.
pub(crate) fn commas(text: &str) -> Option<Marks> {
    let words = text.split(|c: char| c.is_whitespace() || ";|+-*/^()[]{}".contains(c));
    let words = words.map(|word| word.trim_matches(',')).filter(|word| word.contains(','));
    // One word that shows which it is speaks for the others.
    words.map(|word| judge(&word.split(',').collect::<Vec<_>>())).min()
}

/// Whether a comma comes before digits that are no number of their own.
pub(crate) fn has_zero_group(text: &str) -> bool {
    text.as_bytes().windows(3).any(|three| matches!(three, [b',', b'0', b'0'..=b'9']))
}

/// Whether a text could be one number with its digits grouped as in India: 12,99,709.
pub(crate) fn is_in_lakhs(text: &str) -> bool {
    let groups: Vec<&str> = text.split(',').collect();
    let lengths: Vec<usize> = groups.iter().map(|group| group.len()).collect();
    matches!(&lengths[..], [1 | 2, pairs @ .., 2, 3] if pairs.iter().all(|&length| length == 2))
        && text.bytes().all(|b| b == b',' || b.is_ascii_digit())
}

/// Whether groups with two readings are all primes, and so are likely to be a list.
pub(super) fn are_small_primes(groups: &[&str]) -> bool {
    let is_prime = |n: u32| n > 1 && (2..=n.isqrt()).all(|d| !n.is_multiple_of(d));
    judge(groups) == Marks::Either && groups.iter().all(|group| group.parse().is_ok_and(is_prime))
}
