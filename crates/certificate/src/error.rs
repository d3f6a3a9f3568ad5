//! Why a certificate was not accepted.

use num_bigint::BigUint;

/// Why a certificate was not accepted.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum VerifyError {
    /// The text is no certificate, or is past a limit.
    #[error("line {line}: {cause}")]
    #[non_exhaustive]
    Malformed {
        /// Where reading stopped, from 1.
        line: usize,
        /// What is wrong there.
        cause: String,
    },
    /// The certificate does not prove its number prime. The number may still be prime.
    #[error("{step}: {condition}")]
    #[non_exhaustive]
    Invalid {
        /// The step that fails, in words.
        step: String,
        /// What fails in it.
        condition: String,
    },
    /// The check was stopped by its [`Cancel`](primelab_arith::Cancel), and so says nothing.
    #[error("the check was cancelled")]
    Cancelled,
}

impl VerifyError {
    pub(crate) fn malformed(line: usize, cause: impl Into<String>) -> Self {
        Self::Malformed { line, cause: cause.into() }
    }

    /// Step `index`, from 0, is of type `kind` and about `n`, and does not meet `condition`.
    pub(crate) fn unmet(index: usize, kind: &str, n: &BigUint, condition: &str) -> Self {
        Self::Invalid {
            step: format!("step {} ({kind}, N = {})", index + 1, abridged(n)),
            condition: format!("the condition \"{condition}\" fails"),
        }
    }
}

/// A number short enough for a message.
#[doc(hidden)]
pub fn abridged(n: &BigUint) -> String {
    let digits = n.to_string();
    match digits.len() {
        ..=80 => digits,
        length => format!("{}…{} ({length} digits)", &digits[..20], &digits[length - 20..]),
    }
}
