//! A file that gets its name only when it is complete.
//!
//! On Linux it has no name at all until then, so nothing is left however the process ends. Where
//! that cannot be had, it has a hidden name, and a signal waits until that is gone.

use std::fs::File;
use std::io;
use std::path::Path;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::SeqCst};
use std::sync::{Arc, LazyLock};

use signal_hook::consts::signal;
use signal_hook::{flag, low_level};
use tempfile::NamedTempFile;

/// Who may read a file on Unix, before the umask takes its share.
#[derive(Clone, Copy)]
pub(crate) enum Readers {
    Owner = 0o600,
    Anyone = 0o666,
}

pub(crate) enum Staged {
    #[cfg(target_os = "linux")]
    Nameless(File),
    /// The file is dropped, and so deleted, before any signal is let through.
    Hidden(NamedTempFile, HeldSignals),
}

impl Staged {
    pub(crate) fn new(folder: &Path, readers: Readers) -> io::Result<Self> {
        #[cfg(target_os = "linux")]
        if let Some(file) = nameless::open(folder, readers as u32) {
            return Ok(Self::Nameless(file));
        }
        let held = HeldSignals::new();
        #[cfg_attr(not(unix), allow(unused_mut))]
        let mut builder = tempfile::Builder::new();
        #[cfg(unix)]
        builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(readers as u32));
        #[cfg(not(unix))]
        let _ = readers;
        Ok(Self::Hidden(builder.tempfile_in(folder)?, held))
    }

    pub(crate) fn file(&self) -> &File {
        match self {
            #[cfg(target_os = "linux")]
            Self::Nameless(file) => file,
            Self::Hidden(file, _) => file.as_file(),
        }
    }

    /// Puts it on the disk as `path`, which is in its `folder`. A file of that name is an error,
    /// unless it is to be `replaced`.
    pub(crate) fn name(self, folder: &Path, path: &Path, replaces: bool) -> io::Result<()> {
        self.file().sync_all()?;
        match self {
            #[cfg(target_os = "linux")]
            Self::Nameless(file) => match nameless::link(&file, path) {
                // A link cannot replace, so the file has a hidden name for one rename.
                Err(error) if replaces && error.kind() == io::ErrorKind::AlreadyExists => {
                    let _held = HeldSignals::new();
                    let link = |hidden: &Path| nameless::link(&file, hidden);
                    tempfile::Builder::new()
                        .make_in(folder, link)?
                        .persist(path)
                        .map_err(|e| e.error)?;
                }
                linked => linked?,
            },
            Self::Hidden(file, _held) => {
                let named =
                    if replaces { file.persist(path) } else { file.persist_noclobber(path) };
                named.map_err(|failed| failed.error)?;
            }
        }
        // The name must reach the disk too. Not every system can be asked for that.
        let _ = File::open(folder).and_then(|folder| folder.sync_all());
        Ok(())
    }
}

#[cfg(target_os = "linux")]
mod nameless {
    use std::os::fd::AsRawFd;

    use rustix::fs::{Access, AtFlags, CWD, Mode, OFlags};

    use super::*;

    /// `None` if the file system has no such files, or there is no /proc to name one through.
    pub(super) fn open(folder: &Path, mode: u32) -> Option<File> {
        let flags = OFlags::TMPFILE | OFlags::WRONLY | OFlags::CLOEXEC;
        let file = File::from(rustix::fs::open(folder, flags, Mode::from_raw_mode(mode)).ok()?);
        rustix::fs::access(in_proc(&file), Access::EXISTS).is_ok().then_some(file)
    }

    pub(super) fn link(file: &File, path: &Path) -> io::Result<()> {
        Ok(rustix::fs::linkat(CWD, in_proc(file), CWD, path, AtFlags::SYMLINK_FOLLOW)?)
    }

    fn in_proc(file: &File) -> String {
        format!("/proc/self/fd/{}", file.as_raw_fd())
    }
}

/// While this lives, a signal that would end the process waits. There is one at a time.
pub(crate) struct HeldSignals(());

struct Handlers {
    /// Whether a signal has its usual effect at once.
    are_open: Arc<AtomicBool>,
    /// The last signal that came, or 0.
    waiting: Arc<AtomicUsize>,
}

/// A handler cannot be taken away again, and would undo `nohup`. So SIGHUP has none.
static HANDLERS: LazyLock<Handlers> = LazyLock::new(|| {
    let handlers = Handlers { are_open: Arc::new(true.into()), waiting: Arc::default() };
    for number in [
        signal::SIGINT,
        signal::SIGTERM,
        #[cfg(unix)]
        signal::SIGXFSZ,
    ] {
        // Without a handler the file is written all the same.
        let _ = flag::register_conditional_default(number, Arc::clone(&handlers.are_open))
            .and_then(|_| {
                flag::register_usize(number, Arc::clone(&handlers.waiting), number as usize)
            });
    }
    handlers
});

impl HeldSignals {
    fn new() -> Self {
        HANDLERS.are_open.store(false, SeqCst);
        Self(())
    }
}

impl Drop for HeldSignals {
    fn drop(&mut self) {
        HANDLERS.are_open.store(true, SeqCst);
        if let number @ 1.. = HANDLERS.waiting.load(SeqCst) {
            let _ = low_level::emulate_default_handler(number as i32);
        }
    }
}
