//! The files that users name.

use std::fs::{self, File};
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use primelab_text::files::private_key;
use same_file::Handle;

use crate::progress;
use crate::staged::{Readers, Staged};

/// Opens a file, or standard input for `-`.
pub(crate) fn open(path: &Path) -> Result<Box<dyn Read>> {
    if path == Path::new("-") {
        return Ok(Box::new(Awaited(io::stdin().lock())));
    }
    Ok(Box::new(File::open(path).with_context(|| cannot_read(path))?))
}

/// Input that may keep us waiting, while someone types or another command shows its progress.
struct Awaited<R>(R);

impl<R: Read> Read for Awaited<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        progress::waiting(|| self.0.read(buffer))
    }
}

/// Its name as it was given, for JSON.
pub(crate) fn raw_name(path: &Path) -> String {
    if path == Path::new("-") { "standard input".into() } else { path.display().to_string() }
}

/// What to call it in a message or a verdict.
pub(crate) fn name(path: &Path) -> String {
    primelab_text::escape(&raw_name(path))
}

/// A line of it, or all of it for line 0.
pub(crate) fn place(name: &str, line: u64) -> String {
    if line == 0 { name.into() } else { format!("{name}, line {line}") }
}

/// The regular file that a path leads to, by whatever links. Terminals and pipes may be shared.
fn identity(path: &Path) -> Option<Handle> {
    match path == Path::new("-") {
        true => regular(Handle::stdin()),
        // Opening a named pipe would wait for its other end.
        false => path.is_file().then(|| regular(Handle::from_path(path)))?,
    }
}

fn regular(handle: io::Result<Handle>) -> Option<Handle> {
    handle.ok().filter(|handle| handle.as_file().metadata().is_ok_and(|found| found.is_file()))
}

/// Refuses to read a file that our own output or messages go to.
pub(crate) fn check_inputs(inputs: impl IntoIterator<Item = impl AsRef<Path>>) -> Result<()> {
    let streams = [regular(Handle::stdout()), regular(Handle::stderr())];
    for input in inputs {
        if identity(input.as_ref()).is_some_and(|file| streams.contains(&Some(file))) {
            bail!(
                "the output goes to {}, which is in use already; send it to another file",
                name(input.as_ref())
            );
        }
    }
    Ok(())
}

pub(crate) fn cannot_read(path: &Path) -> String {
    format!("cannot read {}", name(path))
}

/// Refuses to write over a private key.
pub(crate) fn spare_key(path: &Path) -> Result<()> {
    match private_key::objection(path) {
        Some(objection) => bail!("cannot write {}: {objection}; name another file", name(path)),
        None => Ok(()),
    }
}

/// A file that is written whole or not at all. On Unix only its owner may read it; elsewhere it has
/// the permissions that its folder gives.
pub(crate) struct PrivateFile(PathBuf);

/// Two names of one file are equal, even before it exists.
impl PartialEq for PrivateFile {
    fn eq(&self, other: &Self) -> bool {
        let folder = |file: &Self| fs::canonicalize(file.folder()).ok();
        self.0.file_name() == other.0.file_name() && folder(self) == folder(other)
    }
}

impl PrivateFile {
    /// Checks that the file can be written, before a long search and not after it. It must be
    /// none of the `inputs`, and not the file that the output goes to.
    pub(crate) fn reserve(path: &Path, inputs: &[PathBuf]) -> Result<Self> {
        check_inputs([path])?;
        let file = identity(path);
        ensure!(
            file.is_none() || inputs.iter().all(|input| identity(input) != file),
            "cannot write {}: it is an input too; name another file",
            name(path)
        );
        // Renaming over a link or a device would replace it, rather than write to it.
        let target = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
        let is_special = fs::symlink_metadata(&target).is_ok_and(|found| !found.is_file());
        let names_a_file =
            path != Path::new("-") && !path.to_string_lossy().ends_with(std::path::is_separator);
        ensure!(
            !is_special && names_a_file,
            "cannot write {}: it is not a regular file; name one",
            path.display()
        );
        spare_key(path)?;
        let file = Self(target);
        file.stage(Readers::Owner, true).rehearse().with_context(|| file.cannot_write())?;
        Ok(file)
    }

    /// The same for a file that must not exist.
    pub(crate) fn reserve_new(path: &Path) -> Result<Self> {
        ensure!(
            fs::symlink_metadata(path).is_err(),
            "{} exists, and is never replaced; name another file",
            name(path)
        );
        Self::reserve(path, &[])
    }

    /// Makes the file from these pieces, unless someone else has made it meanwhile.
    pub(crate) fn create(&self, readers: Readers, pieces: &[&[u8]]) -> Result<()> {
        self.stage(readers, false).write(pieces).with_context(|| self.cannot_write())
    }

    /// Makes the file, or replaces it.
    pub(crate) fn write(&self, text: &str) -> Result<()> {
        // A key may have been put there during a long search.
        spare_key(&self.0)?;
        let written = self.stage(Readers::Owner, true).write(&[text.as_bytes()]);
        written.with_context(|| self.cannot_write())
    }

    /// Adds to the end of a file that has been written: all of `bytes`, or none.
    pub(crate) fn append(&self, bytes: &[u8]) -> Result<()> {
        // Windows cannot shorten a file that was opened for appending.
        let written = File::options().write(true).open(&self.0).and_then(|mut file| {
            let length = file.seek(SeekFrom::End(0))?;
            // A write to a file falls short only for want of room. A second one could bring the
            // signal for a limit on its size, which would leave no time to take the first back.
            let outcome = file.write(bytes).and_then(|count| match count == bytes.len() {
                true => Ok(()),
                false => Err(io::Error::other(
                    "there is no room for more; free some, and go on with another file",
                )),
            });
            outcome.or_else(|error| file.set_len(length).and(Err(error)))
        });
        written.with_context(|| self.cannot_write())
    }

    fn stage(&self, readers: Readers, replaces: bool) -> Staged<'_> {
        Staged { folder: self.folder(), path: &self.0, readers, replaces }
    }

    fn folder(&self) -> &Path {
        self.0.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
    }

    fn cannot_write(&self) -> String {
        format!("cannot write {}", self.0.display())
    }
}
