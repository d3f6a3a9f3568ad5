//! `primelab group`.

mod check;
mod generate;
mod proofs;
mod report;

use anyhow::Result;
use clap::Subcommand;

use crate::output::{Answer, Output};

#[derive(Subcommand)]
pub(crate) enum Command {
    /// Make a group from proven primes, for OpenSSL or OpenSSH
    Generate(generate::Arguments),
    /// Say whether Diffie-Hellman or DSA parameters are sound
    Check(check::Arguments),
}

pub(super) fn run(command: &Command, output: &mut Output) -> Result<Answer> {
    match command {
        Command::Generate(arguments) => generate::run(arguments, output),
        Command::Check(arguments) => check::run(arguments, output),
    }
}
