//! `primelab verify`.

use std::io::Read;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow, ensure};
use clap::Args;
use primelab_certificate::{VerifyError, verify};
use serde_json::json;

use crate::files;
use crate::output::{self, Answer, Output};

/// Room for an elliptic-curve proof of the largest number that is read.
const MAX_BYTES: u64 = 64 << 20;

#[derive(Args)]
#[command(after_help = "\
Examples:
  primelab verify prime.cert
  primelab prove 2^255-19 | primelab verify -

Check that the number it prints is the one that you wanted proved.")]
pub(crate) struct Arguments {
    /// Certificates, or - for standard input. The format is recognised from the content
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    /// Print JSON Lines
    #[arg(long)]
    json: bool,
}

pub(super) fn run(arguments: &Arguments, output: &mut Output) -> Result<Answer> {
    let mut worst = Answer::Yes;
    for path in &arguments.files {
        let file = files::name(path);
        let answer = match read(path).map(verify) {
            Ok(Ok(proved)) => {
                let number = proved.number().to_string();
                match arguments.json {
                    true => {
                        output.line(json!({ "file": file, "valid": true, "number": number }))?
                    }
                    false => output.line(format_args!("{number}: prime (proved by {file})"))?,
                }
                Answer::Yes
            }
            Ok(Err(VerifyError::Invalid { step, condition, .. })) => {
                match arguments.json {
                    true => output.line(json!({ "file": file, "valid": false, "step": step, "condition": condition }))?,
                    false => output.line(format_args!("{file}: invalid at {step}: {condition}"))?,
                }
                Answer::No
            }
            Ok(Err(malformed)) => output::complain(&anyhow!("{file}, {malformed}")),
            Err(unreadable) => output::complain(&unreadable),
        };
        worst = worst.max(answer);
        output.flush()?;
    }
    Ok(worst)
}

fn read(path: &Path) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    files::open(path)?
        .take(MAX_BYTES + 1)
        .read_to_end(&mut bytes)
        .with_context(|| files::cannot_read(path))?;
    ensure!(
        bytes.len() as u64 <= MAX_BYTES,
        "{} is past the limit of {} MiB for a certificate",
        files::name(path),
        MAX_BYTES >> 20
    );
    Ok(bytes)
}
