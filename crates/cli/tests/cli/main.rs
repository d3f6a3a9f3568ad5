//! Black-box tests of the command.

mod advice;
mod certificates;
mod fingerprint;
mod generate;
mod groups;
mod inputs;
mod listing;
mod long_proofs;
mod outputs;
mod pipes;
mod proofs_from_elsewhere;
mod samples;
mod secrets;
mod study;
mod study_on_java;
mod study_races;
mod test;
mod whole_files;

use std::io::Write;
use std::process::{Command, Stdio};

#[derive(Debug)]
struct Ran {
    status: i32,
    out: String,
    err: String,
}

impl Ran {
    /// The output of a run that must have ended with `status`.
    #[track_caller]
    fn exits(self, status: i32) -> String {
        assert_eq!(self.status, status, "{self:?}");
        self.out
    }

    /// Requires an error that mentions `cause`.
    #[track_caller]
    fn fails(self, cause: &str) -> String {
        assert!(self.err.contains(cause), "no '{cause}' in {self:?}");
        self.exits(2)
    }
}

fn command(arguments: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_primelab"));
    command
        .args(arguments.split_whitespace())
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped());
    command
}

fn finish(command: &mut Command, input: &[u8]) -> Ran {
    let mut child = command.spawn().unwrap();
    let mut stdin = child.stdin.take().unwrap();
    let output = std::thread::scope(|scope| {
        // The command may rightly stop reading early.
        scope.spawn(move || stdin.write_all(input));
        child.wait_with_output().unwrap()
    });
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Ran {
        status: output.status.code().expect("killed by a signal"),
        out: text(output.stdout),
        err: text(output.stderr),
    }
}

fn run(arguments: &str) -> Ran {
    finish(&mut command(arguments), b"")
}

/// A file among the outside test data, whose folder `PRIMELAB_VECTORS` names.
fn vector(name: &str) -> std::path::PathBuf {
    std::path::Path::new(
        &std::env::var_os("PRIMELAB_VECTORS").expect("PRIMELAB_VECTORS is not set"),
    )
    .join(name)
}

/// Runs a line of the shell in `folder`, with our command on its path.
#[cfg(unix)]
fn shell(folder: &tempfile::TempDir, line: &str) -> Ran {
    let ours = std::path::Path::new(env!("CARGO_BIN_EXE_primelab")).parent().unwrap();
    let mut bash = Command::new("bash");
    bash.args(["-o", "pipefail", "-ec", line]).current_dir(folder);
    bash.env("PATH", format!("{}:{}", ours.display(), std::env::var("PATH").unwrap()));
    finish(bash.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()), b"")
}

fn run_in(folder: &tempfile::TempDir, arguments: &str) -> Ran {
    finish(command(arguments).current_dir(folder), b"")
}

#[test]
fn every_command_has_an_example_and_a_completion() {
    let script = run("completions bash").exits(0);
    let commands =
        ["generate", "test", "prove", "verify", "fingerprint", "backends", "completions", "study"];
    for name in commands.into_iter().chain([
        "next",
        "previous",
        "list",
        "group",
        "group generate",
        "group check",
        "key",
        "key generate",
        "study run",
        "study report",
        "study list",
        "study bounds",
        "study race",
        "study compare",
    ]) {
        let help = run(&format!("{name} --help")).exits(0);
        assert!(
            help.split_once("\nExample").unwrap().1.contains(&format!("primelab {name}")),
            "{name}"
        );
        assert!(script.contains(name.rsplit(' ').next().unwrap()));
    }
}
