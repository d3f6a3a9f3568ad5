//! Which numbers to answer for, from the names above them. A verdict prints its number, so one with
//! a secret name is never chosen unasked. No grammar decides either of these things.

use std::rc::Rc;

use crate::files::parts::record::secret_word;

/// What the names above a value amount to.
#[derive(Clone, Default)]
pub(super) struct Path<'a> {
    /// The name that the user asks for, until the path has passed through it.
    pub(super) lacks: Option<&'a str>,
    pub(super) is_named: bool,
    /// The last secret name, unless the user has asked for it or for something under it.
    pub(super) secret: Option<Rc<str>>,
}

/// What becomes of a value.
pub(super) enum Choice<'a> {
    Answer,
    UnderAnotherName,
    /// A name is asked for, and it has none.
    Nameless,
    Secret(&'a str),
}

impl<'a> Path<'a> {
    pub(super) fn root(wanted: Option<&'a str>) -> Self {
        Self { lacks: wanted, ..Self::default() }
    }

    pub(super) fn child(&self, name: &str) -> Self {
        let secret = secret_word(name);
        match self.lacks.filter(|wanted| is_named(name, wanted)) {
            // "key" picks "private key" too, but it does not ask for a secret.
            Some(wanted) => {
                let secret = secret.filter(|_| secret_word(wanted).is_none());
                Self { lacks: None, is_named: true, secret: secret.map(Rc::from) }
            }
            None => {
                let secret = secret.map(Rc::from).or_else(|| self.secret.clone());
                Self { lacks: self.lacks, is_named: true, secret }
            }
        }
    }

    /// A mere "value" has its real name beside it, as in `name: PASSWORD, value: 7`. If that
    /// `label` is secret, so is the value, and asking for "value" does not ask for the secret.
    pub(super) fn labelled_child(&self, name: &str, label: Option<&Rc<str>>) -> Self {
        let mut path = self.child(name);
        if name.to_ascii_lowercase().ends_with("value") {
            path.secret = path.secret.or(label.cloned());
        }
        path
    }

    /// Learns of text that is no name but may label what follows, such as a title or a cell. It can
    /// make that secret, and no more. "Primes for secret sharing" is too long for a label.
    pub(super) fn add_label(&mut self, text: &str) {
        let Some(secret) = secret_word(text) else { return };
        let words = text.split('(').next().unwrap_or(text).split_whitespace().count();
        let is_identifier = secret.chars().skip(1).any(|c| !c.is_lowercase());
        if words <= 3
            || is_identifier
            || text.contains(['=', ':', '|', '\t'])
            || text.contains("  ")
        {
            self.secret = Some(secret.into());
        }
    }

    pub(super) fn choice(&self) -> Choice<'_> {
        match (self.lacks, &self.secret) {
            (Some(_), _) if self.is_named => Choice::UnderAnotherName,
            (Some(_), _) => Choice::Nameless,
            (None, Some(secret)) => Choice::Secret(secret),
            (None, None) => Choice::Answer,
        }
    }
}

/// Whether `name`, or a word of it, is the one that is wanted.
pub(super) fn is_named(name: &str, wanted: &str) -> bool {
    let mut words = name.split(|c: char| !c.is_alphanumeric() && !"_-+^'".contains(c));
    let is_phrase = || wanted.contains(' ') && name.to_lowercase().contains(&wanted.to_lowercase());
    name.eq_ignore_ascii_case(wanted)
        || is_phrase()
        || words.any(|word| word.trim_matches(['\'', '-']).eq_ignore_ascii_case(wanted))
}
