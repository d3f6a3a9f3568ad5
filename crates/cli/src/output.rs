//! Results to standard output, complaints to standard error, and the exit status.

use std::fmt::{self, Display};
use std::io::{self, BufWriter, ErrorKind, IsTerminal, StdoutLock, Write};
use std::time::{Duration, Instant};

use anyhow::{Result, anyhow};

use crate::progress;

/// The exit status. Over several inputs, the worst one counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Answer {
    Yes = 0,
    No = 1,
    Error = 2,
}

impl From<bool> for Answer {
    fn from(yes: bool) -> Self {
        if yes { Self::Yes } else { Self::No }
    }
}

/// The reader of our output has gone, which ends the program quietly.
#[derive(Debug)]
pub(crate) struct Closed;

impl Display for Closed {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the output is closed")
    }
}

impl std::error::Error for Closed {}

/// Standard output, which keeps clear of the line of progress.
struct Stream {
    out: StdoutLock<'static>,
    is_terminal: bool,
    written: Instant,
}

impl Write for Stream {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        // A result that was slow to come may reach the terminal through a pipe, too.
        let since = std::mem::replace(&mut self.written, Instant::now()).elapsed();
        match self.is_terminal || since > Duration::from_secs(2) {
            true => progress::beside(|| self.out.write(bytes)),
            false => self.out.write(bytes),
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}

/// Buffered standard output, and the answer so far. Flush it before anything slow.
pub(crate) struct Output {
    writer: BufWriter<Stream>,
    worst: Answer,
    noes: u64,
}

impl Output {
    pub(crate) fn new() -> Self {
        let stream = Stream {
            out: io::stdout().lock(),
            is_terminal: io::stdout().is_terminal(),
            written: Instant::now(),
        };
        Self { writer: BufWriter::with_capacity(1 << 16, stream), worst: Answer::Yes, noes: 0 }
    }

    /// Counts an answer. Do so before printing it, since the printing may be what fails.
    pub(crate) fn count(&mut self, answer: impl Into<Answer>) {
        let answer = answer.into();
        self.worst = self.worst.max(answer);
        self.noes += u64::from(answer == Answer::No);
    }

    /// How many of the answers so far were no.
    pub(crate) fn noes(&self) -> u64 {
        self.noes
    }

    pub(crate) fn answer(&self) -> Answer {
        self.worst
    }

    pub(crate) fn line(&mut self, line: impl Display) -> Result<()> {
        writeln!(self.writer, "{line}").map_err(explain)
    }

    pub(crate) fn bytes(&mut self, bytes: &[u8]) -> Result<()> {
        self.writer.write_all(bytes).map_err(explain)
    }

    pub(crate) fn flush(&mut self) -> Result<()> {
        self.writer.flush().map_err(explain)
    }

    /// The results so far come first, where both streams go to one terminal.
    pub(crate) fn note(&mut self, message: impl Display) -> Result<()> {
        self.flush().map(|()| note(message))
    }

    /// Reports an error with one input, after the results so far. The others are still answered.
    pub(crate) fn complain(&mut self, error: &anyhow::Error) -> Result<()> {
        let flushed = self.flush();
        self.count(complain(error));
        flushed
    }
}

pub(crate) fn explain(error: io::Error) -> anyhow::Error {
    match error.kind() {
        ErrorKind::BrokenPipe => Closed.into(),
        _ => anyhow!("cannot write the output: {error}"),
    }
}

/// Writes to standard error. If that fails there is nowhere left to say so.
pub(crate) fn aside(text: impl Display) {
    let _ = progress::beside(|| io::stderr().write_all(format!("{text}\n").as_bytes()));
}

/// A message may hold a path or other text of the user's, so all of it is escaped.
pub(crate) fn note(message: impl Display) {
    aside(format_args!("primelab: {}", primelab_text::escape(&message.to_string())));
}

pub(crate) fn complain(error: &anyhow::Error) -> Answer {
    note(format_args!("error: {error:#}"));
    Answer::Error
}
