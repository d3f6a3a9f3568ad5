//! A running PARI/GP, on one thread and on the same GMP as the other peers.

use std::io::{BufRead, BufReader, Lines, Write};
use std::process::{ChildStdin, ChildStdout, Command, Stdio};

use crate::NATIVE_GMP;
use crate::contest::{Contest, Peers};

/// One serves a whole contest, so that its start is not timed and its caches stay warm. It ends
/// when its input closes.
pub(super) struct Gp {
    input: ChildStdin,
    answers: Lines<BufReader<ChildStdout>>,
}

impl Gp {
    /// `None` if `gp` is not installed, or the contest is not to have it.
    pub(super) fn for_contest(contest: &Contest) -> Option<Self> {
        if contest.peers != Peers::All {
            return None;
        }
        let mut command = Command::new("gp");
        command
            .args(["-q", "-f", "-D", "nbthreads=1", "-D", "parisize=800M"])
            .stdin(Stdio::piped())
            .stdout(Stdio::piped());
        command.envs(NATIVE_GMP.map(|folder| ("LD_LIBRARY_PATH", format!("{folder}/lib"))));
        let mut gp = command.spawn().ok()?;
        Some(Self { input: gp.stdin.take()?, answers: BufReader::new(gp.stdout.take()?).lines() })
    }

    /// The value of an expression.
    pub(super) fn ask(&mut self, expression: &str) -> String {
        writeln!(self.input, "print({expression})").unwrap();
        self.answers.next().unwrap().unwrap()
    }
}
