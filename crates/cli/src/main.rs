//! The `primelab` command: arguments, input and output.
#![forbid(unsafe_code)]

mod arguments;
mod commands;
mod explain;
mod files;
mod fingerprint;
mod inputs;
mod output;
mod pipeline;
mod progress;
mod secrets;
mod signals;
mod staged;

use std::process::ExitCode;

use clap::Parser;

use commands::Command;
use output::{Answer, Closed, Output};

/// What a shell reports for a program that a closed pipe has killed: 128 plus SIGPIPE.
const CUT_SHORT: u8 = 141;

/// Generate, test and prove primes, make keys and groups, check groups and proofs, and rerun
/// Schwarz and Andersen's study.
#[derive(Parser)]
#[command(
    name = "primelab",
    version,
    max_term_width = 100,
    after_help = "\
Exit status: 0 for yes, 1 for no, 2 for an error, and 141 if the output was closed early.
Each command has examples: primelab COMMAND --help"
)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

fn main() -> ExitCode {
    // The parser would quote it in its complaint.
    if std::env::args_os().any(|argument| argument.to_string_lossy().contains("PRIVATE KEY-----")) {
        let problem = "an argument holds a private key; give the name of its file instead";
        return ExitCode::from(output::complain(&anyhow::anyhow!(problem)) as u8);
    }
    let command = Cli::parse().command;
    progress::start();
    let mut output = Output::new();
    let asks = command.answers_a_question();
    let outcome = command.run(&mut output);
    progress::stop();
    // If the reader has gone by now, the answer still stands.
    let flushed = output.flush().or_else(|error| error.downcast::<Closed>().map(drop));
    ExitCode::from(match flushed.and(outcome) {
        Ok(answer) => answer as u8,
        Err(error) if !error.is::<Closed>() => output::complain(&error) as u8,
        // A "no" holds whatever was still to come, but a "yes" does not.
        Err(_) if asks && output.answer() == Answer::Yes => CUT_SHORT,
        Err(_) => output.answer() as u8,
    })
}
