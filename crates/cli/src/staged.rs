//! Writing a file that gets its name only when it is complete.
//!
//! On Linux it has no name at all until then, so nothing is left however the process ends. Where
//! that cannot be had, it has a hidden name, and a signal waits until that is gone.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::Path;

use tempfile::NamedTempFile;

use crate::signals::HeldSignals;

/// Who may read a file on Unix, before the umask takes its share.
#[derive(Clone, Copy)]
pub(crate) enum Readers {
    Owner = 0o600,
    Anyone = 0o666,
}

/// A file that is to be written.
pub(crate) struct Staged<'a> {
    pub(crate) folder: &'a Path,
    /// Its name, which is in that folder.
    pub(crate) path: &'a Path,
    pub(crate) readers: Readers,
    /// Whether a file of that name is replaced. If not, it is an error.
    pub(crate) replaces: bool,
}

impl Staged<'_> {
    /// Checks that a file can be made in the folder, and leaves none.
    pub(crate) fn rehearse(&self) -> io::Result<()> {
        // A missing folder is named as such, and not by way of a file in it.
        fs::metadata(self.folder)?;
        #[cfg(target_os = "linux")]
        if nameless::open(self).is_some() {
            return Ok(());
        }
        let _held = HeldSignals::new();
        self.hidden().map(drop)
    }

    /// The pieces pass through no buffer, since they may be secret.
    pub(crate) fn write(&self, pieces: &[&[u8]]) -> io::Result<()> {
        let fill = |mut file: &File| {
            pieces.iter().try_for_each(|piece| file.write_all(piece))?;
            file.sync_all()
        };
        fs::metadata(self.folder)?;
        #[cfg(target_os = "linux")]
        if let Some(file) = nameless::open(self) {
            fill(&file)?;
            // Some sandboxes and file systems refuse links, which shows only now.
            if nameless::name(&file, self).is_ok() {
                self.sync_name();
                return Ok(());
            }
        }
        // The file is dropped, and so deleted, before any signal is let through.
        let _held = HeldSignals::new();
        let file = self.hidden()?;
        fill(file.as_file())?;
        let named =
            if self.replaces { file.persist(self.path) } else { file.persist_noclobber(self.path) };
        named.map_err(|failed| failed.error)?;
        self.sync_name();
        Ok(())
    }

    fn hidden(&self) -> io::Result<NamedTempFile> {
        #[cfg_attr(not(unix), allow(unused_mut))]
        let mut builder = tempfile::Builder::new();
        #[cfg(unix)]
        builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(self.readers as u32));
        #[cfg(not(unix))]
        let _ = self.readers;
        builder.tempfile_in(self.folder)
    }

    /// The name must reach the disk too. Not every system can be asked for that.
    fn sync_name(&self) {
        let _ = File::open(self.folder).and_then(|folder| folder.sync_all());
    }
}

#[cfg(target_os = "linux")]
mod nameless {
    use std::os::fd::AsRawFd;

    use rustix::fs::{Access, AtFlags, CWD, Mode, OFlags};

    use super::*;

    /// `None` if the file system has no such files, or there is no /proc to name one through.
    pub(super) fn open(staged: &Staged) -> Option<File> {
        let flags = OFlags::TMPFILE | OFlags::WRONLY | OFlags::CLOEXEC;
        let mode = Mode::from_raw_mode(staged.readers as u32);
        let file = File::from(rustix::fs::open(staged.folder, flags, mode).ok()?);
        rustix::fs::access(in_proc(&file), Access::EXISTS).is_ok().then_some(file)
    }

    pub(super) fn name(file: &File, staged: &Staged) -> io::Result<()> {
        let link = |path: &Path| -> io::Result<()> {
            Ok(rustix::fs::linkat(CWD, in_proc(file), CWD, path, AtFlags::SYMLINK_FOLLOW)?)
        };
        match link(staged.path) {
            // A link cannot replace, so the file has a hidden name for one rename.
            Err(error) if staged.replaces && error.kind() == io::ErrorKind::AlreadyExists => {
                let _held = HeldSignals::new();
                let hidden = tempfile::Builder::new().make_in(staged.folder, link)?;
                hidden.persist(staged.path).map_err(|failed| failed.error)
            }
            linked => linked,
        }
    }

    fn in_proc(file: &File) -> String {
        format!("/proc/self/fd/{}", file.as_raw_fd())
    }
}
