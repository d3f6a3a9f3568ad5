//! `primelab prove`.

use anyhow::Result;
use clap::Args;
use primelab_certificate::{ProveError, Prover};

use crate::input::number::{self, Context};
use crate::output::{Answer, Output};

#[derive(Args)]
#[command(after_help = "\
Examples:
  primelab prove 2^255-19 > curve25519.cert")]
pub(crate) struct Arguments {
    /// A number or an expression, of up to 4096 bits
    #[arg(value_name = "N", allow_negative_numbers = true)]
    number: String,
    /// Read bare digits as hexadecimal
    #[arg(long)]
    hex: bool,
}

pub(super) fn run(arguments: &Arguments, output: &mut Output) -> Result<Answer> {
    let context = Context { hex: arguments.hex, alone: true, ..Context::default() };
    let n = number::parse(&arguments.number, context).map_err(anyhow::Error::msg)?;
    match Prover::default().prove(&n.to_biguint().unwrap_or_default()) {
        Ok(proved) => output.line(proved.certificate().trim_end()).map(|()| Answer::Yes),
        Err(no @ (ProveError::Composite(_) | ProveError::NotPrime)) => {
            output.line(format_args!("{n}: {no}")).map(|()| Answer::No)
        }
        Err(error) => Err(error.into()),
    }
}
