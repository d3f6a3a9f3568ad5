//! Running a program that must not outlive us.

use std::io;
use std::path::Path;
use std::process::{Command, Output, Stdio};

/// Runs `command` in a temporary `folder` to its end. If we are killed first, on Unix, so is it,
/// and the folder is removed.
pub(super) fn output(mut command: Command, folder: &Path) -> io::Result<Output> {
    command.current_dir(folder).stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::piped());
    #[cfg(unix)]
    let watch = unix::Watch::over(&mut command, folder);
    let output = command.output();
    #[cfg(unix)]
    drop(watch);
    output
}

#[cfg(unix)]
mod unix {
    use std::os::unix::process::CommandExt;
    use std::process::Child;

    use super::*;

    /// A shell that reads from a pipe of ours. The system closes the pipe however we end, even by
    /// SIGKILL, which no handler could catch. The shell then kills its whole process group.
    pub(super) struct Watch(Child);

    const SCRIPT: &str = r#"read -r line; command -p rm -rf -- "$0"; kill -s KILL 0"#;

    impl Watch {
        /// Puts `command` into the group of a new watch. Where there is no shell, it runs
        /// unwatched.
        pub(super) fn over(command: &mut Command, folder: &Path) -> Option<Self> {
            let mut shell = Command::new("/bin/sh");
            shell.args(["-c", SCRIPT]).arg(folder).process_group(0);
            shell.stdin(Stdio::piped()).stdout(Stdio::null()).stderr(Stdio::null());
            let shell = shell.spawn().ok()?;
            command.process_group(shell.id() as i32);
            Some(Self(shell))
        }
    }

    impl Drop for Watch {
        fn drop(&mut self) {
            // It must go before the pipe closes. If it has gone already, all is well.
            let _ = self.0.kill();
            let _ = self.0.wait();
        }
    }
}
