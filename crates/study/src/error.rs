//! What can go wrong in a study.

use std::io;
use std::path::{Path, PathBuf};

use primelab_generate::GenerateError;

/// Why a study could not be run or reported.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum StudyError {
    /// The settings cannot be met. The text says why.
    #[error("{0}")]
    Settings(String),
    /// A file could not be read or written.
    #[error("cannot use {}: {cause}; fix that, then run the same command again", path.display())]
    #[non_exhaustive]
    File {
        /// The file or folder.
        path: PathBuf,
        /// What the operating system said.
        cause: io::Error,
    },
    /// The recorded data is absent or unreadable. The text says where and why.
    #[error("{0}")]
    Data(String),
    /// A figure or an export could not be made.
    #[error("cannot draw the report: {0}")]
    Drawing(String),
    /// An algorithm under study gave a wrong answer.
    #[error("{0}; this is a bug in primelab, please report it")]
    WrongResult(String),
    /// A generator refused its request.
    #[error(transparent)]
    Generate(#[from] GenerateError),
}

pub(crate) type Result<T> = std::result::Result<T, StudyError>;

/// Names the path in an I/O error.
pub(crate) trait AtPath<T> {
    fn at(self, path: &Path) -> Result<T>;
}

impl<T> AtPath<T> for io::Result<T> {
    fn at(self, path: &Path) -> Result<T> {
        self.map_err(|cause| StudyError::File { path: path.to_owned(), cause })
    }
}
