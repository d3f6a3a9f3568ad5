//! A running PARI/GP or Math::Prime::Util, on one thread and on the same GMP as the other peers.

use std::io::{BufRead, BufReader, Lines, Write};
use std::process::{ChildStdin, ChildStdout, Command, Stdio};

use crate::NATIVE_GMP;
use crate::contest::{Contest, Peers};

/// One serves a whole contest, so that its start is not timed and its caches stay warm. It ends
/// when its input closes.
pub(super) struct Interpreter {
    input: ChildStdin,
    answers: Lines<BufReader<ChildStdout>>,
}

impl Interpreter {
    pub(super) fn gp(contest: &Contest) -> Option<Self> {
        Self::start(contest, "gp", &["-q", "-f", "-D", "nbthreads=1", "-D", "parisize=800M"])
    }

    /// Perl, with the functions of Math::Prime::Util::GMP.
    pub(super) fn perl(contest: &Contest) -> Option<Self> {
        let script = r#"$| = 1; while (<STDIN>) { eval; print "\n" }"#;
        Self::start(contest, "perl", &["-MMath::Prime::Util::GMP=:all", "-e", script])
    }

    /// `None` if it is not installed, or the contest is not to have it.
    fn start(contest: &Contest, program: &str, arguments: &[&str]) -> Option<Self> {
        if contest.peers != Peers::All {
            return None;
        }
        let mut command = Command::new(program);
        command.args(arguments).stdin(Stdio::piped()).stdout(Stdio::piped());
        command.envs(NATIVE_GMP.map(|folder| ("LD_LIBRARY_PATH", format!("{folder}/lib"))));
        let mut child = command.spawn().ok()?;
        let answers = BufReader::new(child.stdout.take()?).lines();
        let mut started = Self { input: child.stdin.take()?, answers };
        // Perl starts even where the module is missing, and then ends at once.
        started.try_to_ask("1").map(|_| started)
    }

    /// The value of an expression.
    pub(super) fn ask(&mut self, expression: &str) -> String {
        self.try_to_ask(expression).expect("the interpreter has ended")
    }

    fn try_to_ask(&mut self, expression: &str) -> Option<String> {
        writeln!(self.input, "print({expression})").ok()?;
        self.answers.next()?.ok()
    }
}
