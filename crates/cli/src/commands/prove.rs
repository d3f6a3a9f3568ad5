//! `primelab prove`.

use std::path::{Path, PathBuf};
use std::{fs, io};

use anyhow::{Context as _, Result, anyhow, bail};
use clap::{Args, ValueEnum};
use num_bigint::{BigInt, BigUint};
use primelab_certificate::{ProveError, Prover};
use primelab_primality::{Method, Verdict};

use crate::files::{self, PrivateFile};
use crate::inputs::Inputs;
use crate::output::{Answer, Output};
use crate::{arguments, progress};

#[derive(Args)]
#[command(after_help = "\
Examples:
  primelab prove 2^255-19 > curve25519.cert
  primelab prove 2^521-1 2^607-1 --format primo
  primelab generate --bits 256 --count 3 | primelab prove --json
  primelab prove 2^1279-1 --checkpoint m1279.checkpoint > m1279.cert

A number may have up to 8192 bits. In the format mpu it may have up to 65536, if small primes make
up a third of the bits of N − 1, as they do for k·2^n + 1 with k below 2^n.")]
pub(crate) struct Arguments {
    #[command(flatten)]
    inputs: Inputs,
    /// Save the proof of one number in this file as it goes, and continue from it if it is there
    #[arg(long, value_name = "FILE")]
    checkpoint: Option<PathBuf>,
    /// How many threads to use [default: one for each core]
    #[arg(long, value_name = "T")]
    threads: Option<usize>,
    /// The format of the certificate
    #[arg(long, value_enum, default_value_t = Format::Mpu)]
    format: Format,
    /// Print JSON Lines, with each certificate's text in its line
    #[arg(long)]
    json: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Format {
    /// Math::Prime::Util's text format
    Mpu,
    /// Primo's format 4
    Primo,
    /// PARI/GP's vector, which primecertisvalid checks
    Pari,
}

pub(super) fn run(arguments: &Arguments, output: &mut Output) -> Result<Answer> {
    let prover = Prover::new()
        .threads(arguments::threads(arguments.threads))
        .for_primo(arguments.format == Format::Primo)
        .for_pari(arguments.format == Format::Pari);
    let Some(path) = &arguments.checkpoint else {
        let mut session = Session { arguments, prover, count: 0 };
        arguments
            .inputs
            .for_each(output, &mut |n, place, output| session.answer(n, place, output))?;
        return Ok(output.answer());
    };
    let file = PrivateFile::reserve(path, &arguments.inputs.files())?;
    let mut only = None;
    arguments.inputs.for_each(
        output,
        &mut |n, place, _| match only.replace((n.clone(), place())) {
            None => Ok(()),
            Some(_) => bail!(
                "a checkpoint belongs to one number; give one, or pick one of a file with --field"
            ),
        },
    )?;
    if let Some((n, place)) = only {
        Session { arguments, prover: with_checkpoint(prover, file, path)?, count: 0 }.answer(
            &n,
            &|| place.clone(),
            output,
        )?;
    }
    Ok(output.answer())
}

/// Far more than the checkpoint of the largest proof.
const MAX_CHECKPOINT_BYTES: u64 = 64 << 20;

/// An empty file, such as `mktemp` makes, has nothing to lose, and counts as none.
fn with_checkpoint(prover: Prover, file: PrivateFile, path: &Path) -> Result<Prover> {
    let prover = prover.on_checkpoint(move |text| {
        file.write(text).map_err(|error| io::Error::other(format!("{error:#}")))
    });
    match fs::metadata(path).map_or(0, |found| found.len()) {
        0 => Ok(prover),
        1..=MAX_CHECKPOINT_BYTES => {
            let bytes = fs::read(path).with_context(|| files::cannot_read(path))?;
            // An editor may have saved it in another encoding, or with other ends to its lines.
            let text = primelab_text::decode::text(&bytes).unwrap_or_default();
            let text = text.replace("\r\n", "\n");
            let lines: Vec<&str> = text.split(['\n', '\r']).map(str::trim_end).collect();
            Ok(prover.resume(&lines.join("\n")))
        }
        _ => Err(refusal(path, "it is too long to be a checkpoint")),
    }
}

fn refusal(path: &Path, cause: &str) -> anyhow::Error {
    anyhow!(
        "cannot continue from {}: {cause}; name another file, or delete this one to start afresh",
        path.display()
    )
}

/// What settles a number of special form that got no proof.
fn advice(n: &BigUint, format: Format) -> Option<&'static str> {
    if Method::LucasLehmer.suits(n) {
        Some("it has the form k·2^n − 1, so `test --method lucas-lehmer` settles it at once")
    } else if Method::Proth.suits(n) && format != Format::Mpu {
        Some("it has the form k·2^n + 1, so --format mpu can settle it")
    } else {
        None
    }
}

struct Session<'a> {
    arguments: &'a Arguments,
    prover: Prover,
    /// How many numbers have been answered.
    count: u64,
}

impl Session<'_> {
    fn answer(
        &mut self,
        n: &BigInt,
        place: &dyn Fn() -> String,
        output: &mut Output,
    ) -> Result<()> {
        let arguments = self.arguments;
        let outcome = self
            .prover
            .clone()
            .on_progress(progress::share("proving"))
            .prove(&n.to_biguint().unwrap_or_default());
        let (verdict, certificate) = match outcome {
            Ok(proved) => {
                let text = match arguments.format {
                    Format::Mpu => Some(proved.certificate()),
                    Format::Primo => proved.primo(),
                    Format::Pari => proved.pari(),
                };
                (
                    Verdict::Prime,
                    Some(text.context("that format cannot hold this proof; use --format mpu")?),
                )
            }
            Err(ProveError::Composite(evidence)) => (Verdict::Composite(evidence), None),
            Err(ProveError::NotPrime) => (Verdict::NotPrime, None),
            Err(ProveError::Checkpoint(cause)) => {
                return Err(refusal(
                    arguments.checkpoint.as_deref().unwrap_or(Path::new("")),
                    &cause,
                ));
            }
            Err(error @ (ProveError::TooManyBits(_) | ProveError::EffortExhausted)) => {
                output.complain(&anyhow!("{}: {error}", place()))?;
                return match advice(n.magnitude(), arguments.format) {
                    Some(advice) => output.note(advice),
                    None => Ok(()),
                };
            }
            Err(error) => return Err(error.into()),
        };
        output.count(verdict.is_probably_prime());
        match (arguments.json, certificate) {
            (true, certificate) => {
                let mut line = super::test::to_json(n, &verdict, &[]);
                if let Some(text) = certificate {
                    line["certificate"] = text.into();
                }
                output.line(line)?;
            }
            (false, Some(certificate)) => {
                output.line(format_args!(
                    "{}{}",
                    if self.count > 0 { "\n" } else { "" },
                    certificate.trim_end()
                ))?;
            }
            (false, None) => output.line(format_args!("{n}: {verdict}"))?,
        }
        self.count += 1;
        // A certificate that nobody received is an unfinished job.
        output.flush()
    }
}
