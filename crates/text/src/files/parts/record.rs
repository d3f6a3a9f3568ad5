//! A set of named numbers, such as a group or a key.

use num_bigint::BigUint;

use super::Kind;
use crate::number::MAX_BITS;
use crate::quote;

/// How a record was written down.
#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) enum Form {
    /// DER or PEM, which is what most programs load.
    #[default]
    Block,
    /// A PEM block within a comment.
    Commented,
    /// Text for people, which often comes before a block of the same numbers.
    Listing,
    Moduli,
    Json,
}

#[derive(Default)]
pub(crate) struct Record {
    /// What it is, such as "DSA parameters".
    pub(crate) kind: String,
    pub(crate) form: Form,
    /// Whether any of it is secret.
    pub(crate) private: bool,
    pub(crate) values: Vec<(String, BigUint)>,
    /// The standard group that it names in place of numbers.
    pub(crate) standard: Option<String>,
    /// Another reading that it has.
    pub(crate) remark: Option<&'static str>,
    /// Why the program that it is meant for would refuse it, with advice.
    pub(crate) refusal: Option<String>,
}

impl From<Record> for Kind {
    fn from(record: Record) -> Self {
        match record.values.iter().find(|field| field.1.bits() > MAX_BITS) {
            Some((name, _)) => {
                Self::Damaged(format!("{} is past the limit of {MAX_BITS} bits", quote(name)))
            }
            None => Self::Record(record.into()),
        }
    }
}

/// The word of a name that makes its number a possible part of a private key.
pub(crate) fn secret_word(name: &str) -> Option<&str> {
    /// After these, "private" is a keyword of Java or its kin.
    const DECLARES: [&str; 9] =
        ["static", "final", "const", "readonly", "val", "var", "int", "long", "BigInteger"];
    let has = |text: &str, part: &str| {
        text.as_bytes().windows(part.len()).any(|found| found.eq_ignore_ascii_case(part.as_bytes()))
    };
    // Nearly every name ends here: each of the words below has one of these pairs of letters.
    let mut pairs = name.as_bytes().windows(2).map(|pair| [pair[0] | 0x20, pair[1] | 0x20]);
    pairs.find(|pair| matches!(pair, b"pr" | b"cr" | b"xp" | b"ff" | b"ss"))?;
    let mut words = name.split(|c: char| !c.is_alphanumeric() && c != '_' && c != '-').peekable();
    while let Some(word) = words.next() {
        let is_keyword =
            word == "private" && words.peek().is_some_and(|next| DECLARES.contains(next));
        let is_private =
            (has(word, "priv") && !is_keyword || has(word, "secret") || has(word, "passw"))
                && !has(name, "length");
        // OpenSSL's names for the parts of an RSA key.
        let stem = word.trim_end_matches(|c: char| c.is_ascii_digit());
        let is = |name: &str| stem.eq_ignore_ascii_case(name);
        let is_numbered = stem.len() + 1 == word.len() && (is("prime") || is("exponent"));
        if is_private || is_numbered || is("coefficient") {
            // Digits may be the secret itself.
            return word
                .split(char::is_numeric)
                .find(|piece| is_private && piece.len() > 3)
                .or(Some(word));
        }
    }
    None
}

/// The first few names, quoted.
pub(crate) fn names<'a>(names: impl IntoIterator<Item = &'a String>) -> String {
    let mut names: Vec<String> = names.into_iter().take(13).map(|name| quote(name)).collect();
    names.iter_mut().skip(12).for_each(|more| *more = "and more".into());
    names.dedup();
    names.join(", ")
}
