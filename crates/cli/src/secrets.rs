//! What the commands for secrets share. A secret passes through no buffer of the standard
//! library's, since those are searched for line breaks and are never wiped.

use std::fs::File;
use std::io::{self, Write};
use std::path::Path;

use anyhow::Result;
use primelab_secret::Request;
use same_file::Handle;

use crate::arguments::{self, NamedBackend};
use crate::{output, progress};

/// With `auto`, the library chooses among the backends that are checked for secrets.
pub(crate) fn with_means(
    request: Request,
    threads: Option<usize>,
    backend: NamedBackend,
) -> Request {
    let request = backend.0.into_iter().fold(request, Request::backend);
    request.threads(arguments::threads(threads)).on_progress(progress::search().1)
}

/// Opens a file, or standard input for `-`.
pub(crate) fn open(path: &Path) -> io::Result<File> {
    if path == Path::new("-") { Handle::stdin()?.as_file().try_clone() } else { File::open(path) }
}

pub(crate) fn write(mut file: &File, secret: &[u8]) -> Result<()> {
    Ok(file.write_all(secret)?)
}

pub(crate) fn print(secret: &[u8]) -> Result<()> {
    progress::beside(|| Handle::stdout()?.as_file().write_all(secret)).map_err(output::explain)
}
