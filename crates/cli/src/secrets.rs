//! What the commands for secrets share. A secret passes through no buffer of the standard
//! library's, since those are searched for line breaks and are never wiped.

use std::fs::File;
use std::io::{self, Write};
use std::path::Path;

use anyhow::{Context, Result};
use primelab_secret::Request;
use rand::TryRng;
use rand::rand_core::UnwrapErr;
use rand::rngs::SysRng;
use same_file::Handle;

use crate::arguments::{self, NamedBackend};
use crate::progress;

/// With `auto`, the library chooses the backend.
pub(crate) fn with_means(
    mut request: Request,
    threads: Option<usize>,
    backend: NamedBackend,
) -> Request {
    if let Some(backend) = backend.0 {
        request = request.backend(backend);
    }
    request.threads(arguments::threads(threads)).on_progress(progress::search().1)
}

/// Opens a file, or standard input for `-`.
pub(crate) fn open(path: &Path) -> io::Result<File> {
    if path == Path::new("-") { Handle::stdin()?.as_file().try_clone() } else { File::open(path) }
}

/// The operating system's random bytes. A generator of our own would be one more copy of a seed.
pub(crate) fn rng() -> Result<UnwrapErr<SysRng>> {
    // A system that answers once goes on answering.
    SysRng.try_next_u32().context(arguments::NO_ENTROPY)?;
    Ok(UnwrapErr(SysRng))
}

/// Whether standard output is the null device. Rust makes it so if it was closed.
pub(crate) fn output_goes_nowhere() -> bool {
    let handles = (Handle::stdout(), Handle::from_path("/dev/null"));
    matches!(handles, (Ok(output), Ok(null)) if output == null)
}

/// A closed pipe is an error here. Other output can be made again, but a secret is lost for good.
pub(crate) fn print(secret: &[u8]) -> Result<()> {
    progress::beside(|| Handle::stdout()?.as_file().write_all(secret))
        .context("the secret could not be written, and is lost; send it to a file with --out FILE")
}
