//! The checkout that the benchmark runs in: its files, and its commits.

use std::path::{Path, PathBuf};
use std::process::Command;

/// The code that is measured.
const CODE: [&str; 5] = ["arith", "primality", "certificate", "generate", "secret"];

pub(crate) fn path(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(name)
}

pub(crate) fn output(program: &str, arguments: &[&str]) -> Option<String> {
    let output = Command::new(program).args(arguments).current_dir(path("")).output().ok()?;
    output.status.success().then(|| String::from_utf8_lossy(&output.stdout).trim().to_owned())
}

/// Whether the measured code is as it was at `commit`.
pub(crate) fn is_current(commit: &str) -> bool {
    let folders = CODE.map(|name| format!("crates/{name}/src"));
    let arguments =
        ["diff", "--quiet", commit, "--"].into_iter().chain(folders.iter().map(String::as_str));
    output("git", &arguments.collect::<Vec<_>>()).is_some()
}

pub(crate) fn commit() -> String {
    let head = output("git", &["rev-parse", "--short=7", "HEAD"]);
    head.map_or("unknown".into(), |head| if is_current(&head) { head } else { head + "+" })
}
