//! `primelab fingerprint`.

use std::path::PathBuf;

use anyhow::{Context, Result};
use clap::Args;
use primelab_generate::Generator;
use primelab_text::token::Token;

use crate::output::{Answer, Output};
use crate::{arguments, files, fingerprint};

#[derive(Args)]
#[command(after_help = "\
Examples:
  token=$(primelab fingerprint backup.tar)
  primelab fingerprint copy.tar --check \"$token\"

A fingerprint detects accidents. Anyone who has seen the token can forge a file that matches it.")]
pub(crate) struct Arguments {
    /// The file, or - for standard input
    file: PathBuf,
    /// Compare the file with a token from another copy
    #[arg(long, value_name = "TOKEN", value_parser = fingerprint::read_token)]
    check: Option<Token>,
    /// A different file of up to a pebibyte matches with probability below 2^-E
    #[arg(long, value_name = "E", default_value_t = 64, conflicts_with = "check")]
    #[arg(value_parser = clap::value_parser!(u32).range(1..=256))]
    error_bits: u32,
}

pub(super) fn run(arguments: &Arguments, output: &mut Output) -> Result<Answer> {
    let prime = match &arguments.check {
        Some(token) => token.prime.clone(),
        None => {
            Generator::bits(fingerprint::prime_bits(arguments.error_bits))
                .build()?
                .generate(&arguments::seed(None)?, 0)?
                .prime
        }
    };
    let path = &arguments.file;
    files::check_inputs([path])?;
    let token =
        fingerprint::take(files::open(path)?, &prime).with_context(|| files::cannot_read(path))?;
    let Some(expected) = &arguments.check else {
        output.line(token)?;
        return Ok(Answer::Yes);
    };
    let same = token == *expected;
    output.line(format_args!(
        "{}: {}",
        files::name(path),
        if same { "same" } else { "different" }
    ))?;
    Ok(same.into())
}
