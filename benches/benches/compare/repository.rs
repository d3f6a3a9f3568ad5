//! The checkout that the benchmark runs in.

use std::process::Command;

use primelab_benches::path;

/// The crates that are measured.
const CODE: [&str; 5] = ["arith", "primality", "certificate", "generate", "secret"];

/// What a program prints there, if it succeeds.
pub(crate) fn output(program: &str, arguments: &[&str]) -> Option<String> {
    let output = Command::new(program).args(arguments).current_dir(path("")).output().ok()?;
    output.status.success().then(|| String::from_utf8_lossy(&output.stdout).trim().to_owned())
}

/// Its commit, with a plus if the measured code has changed since.
pub(crate) fn commit() -> String {
    let Some(head) = output("git", &["rev-parse", "--short=7", "HEAD"]) else {
        return "unknown".into();
    };
    let folders = CODE.map(|name| format!("crates/{name}/src"));
    let mut diff = vec!["diff", "--quiet", "HEAD", "--"];
    diff.extend(folders.iter().map(String::as_str));
    if output("git", &diff).is_some() { head } else { head + "+" }
}
