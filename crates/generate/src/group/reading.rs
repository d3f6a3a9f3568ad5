//! Groups from the files that other tools write.

use std::io;

use primelab_text::files::Item;
use primelab_text::files::groups::{self, Advice, Parameters};

use super::Group;
use super::known::Known;

/// Why a file gave no groups. It prints as the cause, with advice.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct ReadGroupError(String);

impl Group {
    /// Reads the groups of a file: Diffie-Hellman or DSA parameters in PEM, DER or OpenSSL's text,
    /// OpenSSH's `moduli`, or the command's JSON. If OpenSSL's text stands beside PEM blocks, the
    /// blocks come first, since they are what programs load.
    ///
    /// # Errors
    ///
    /// If the file holds no group, or any part of it is damaged, or looks like a group and is not.
    pub fn read(file: impl AsRef<[u8]>) -> Result<Vec<Self>, ReadGroupError> {
        let mut entries = Vec::new();
        let advice = Advice {
            bare_prime: "use is_safe_prime",
            certificate: "verify it, and check its group with the proof",
        };
        let items = Self::items(file.as_ref(), advice);
        for item in items.map_err(|error| ReadGroupError(error.to_string()))? {
            match item {
                Item::Data(_, entry) => entries.push(entry),
                Item::Problem(0, problem) => return Err(ReadGroupError(problem)),
                Item::Problem(line, problem) => {
                    return Err(ReadGroupError(format!("line {line}: {problem}")));
                }
                Item::Note(..) | Item::Waiting => {}
            }
        }
        entries.sort_by_key(|entry| entry.is_aside);
        Ok(entries.iter().map(Self::of_parameters).collect())
    }

    /// For the command, which answers for each part of a file. It promises nothing.
    #[doc(hidden)]
    pub fn items(source: impl io::Read, advice: Advice) -> io::Result<Vec<Item<Parameters>>> {
        let standard = |name: &str| {
            let [p, g, q] = Known::with_short_name(name)?.numbers();
            Some(Parameters { p: p?, g: g?, q, ..Parameters::default() })
        };
        groups::read(source, standard, advice)
    }

    #[doc(hidden)]
    pub fn of_parameters(entry: &Parameters) -> Self {
        let Parameters { p, q, g, private_bits, cofactor, .. } = entry.clone();
        let private_bits = private_bits.map(|bits| bits.try_into().unwrap_or(u64::MAX));
        // OpenSSL and Java take a length of 0 for none.
        Self { p, q, g, private_bits: private_bits.filter(|&bits| bits > 0), cofactor }
    }
}
