//! The subcommands, one to a file.

mod fingerprint;
mod generate;
mod group;
mod key;
mod list;
mod prove;
mod study;
mod test;
mod verify;

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use clap::{CommandFactory, Subcommand};
use primelab_arith::Backend;

use crate::files;
use crate::output::{Answer, Output};

#[derive(Subcommand)]
pub(crate) enum Command {
    /// Print random primes of a size, or in a range
    Generate(generate::Arguments),
    /// Say whether numbers are prime
    Test(test::Arguments),
    /// Print the primes above a number
    #[command(
        after_help = "Examples:\n  primelab next 10^100\n  primelab next 2^255 --count 3 --safe"
    )]
    Next(list::Neighbours),
    /// Print the primes below a number, in falling order
    #[command(after_help = "\
Examples:
  primelab previous 2^64
  primelab previous 2^60 --residue 1 --modulus 2^15 --count 5")]
    Previous(list::Neighbours),
    /// Print every prime of a range, in order
    #[command(after_help = "\
Examples:
  primelab list --max 100
  primelab list --max 10^9 --count-only
  primelab list --min 2^128 --max 2^128+10^5 --safe")]
    List(list::Range),
    /// Make or check a Diffie-Hellman group
    #[command(
        subcommand,
        after_help = "Example:\n  primelab group generate --bits 2048 | primelab group check -"
    )]
    Group(group::Command),
    /// Make an RSA key
    #[command(
        subcommand,
        after_help = "Example:\n  primelab key generate --bits 3072 --out key.pem"
    )]
    Key(key::Command),
    /// Print a certificate that proves a number prime
    Prove(prove::Arguments),
    /// Check certificates from primelab, Math::Prime::Util, Primo or PARI/GP
    Verify(verify::Arguments),
    /// Print a short token that tells whether another copy of a file is the same
    Fingerprint(fingerprint::Arguments),
    /// List the arithmetic backends that run here. On x86-64 the fastest is last
    #[command(after_help = "Example:\n  primelab backends")]
    Backends,
    /// Rerun Schwarz and Andersen's study of Maurer's algorithm, and write a report
    #[command(
        subcommand,
        after_help = "Examples:\n  primelab study run --profile quick\n  primelab study report \
            --export xlsx"
    )]
    Study(study::Command),
    /// Print a script that completes primelab's commands and flags in a shell
    #[command(after_help = "Example:\n  source <(primelab completions bash)")]
    Completions {
        /// The shell to write it for
        shell: clap_complete::Shell,
    },
    /// Write a manual page for each command into a folder
    #[command(
        after_help = "Example:\n  primelab manual ~/.local/share/man/man1 && man primelab-generate"
    )]
    Manual {
        /// The folder, which is made if it is missing
        folder: PathBuf,
    },
}

impl Command {
    /// Whether its exit status is a yes or a no. The others only print, and may be cut off at will.
    pub(crate) fn answers_a_question(&self) -> bool {
        matches!(
            self,
            Self::Test(_)
                | Self::Prove(_)
                | Self::Verify(_)
                | Self::Fingerprint(_)
                | Self::Group(group::Command::Check(_))
        )
    }

    pub(crate) fn run(self, output: &mut Output) -> Result<Answer> {
        match self {
            Self::Generate(arguments) => generate::run(&arguments, output),
            Self::Test(arguments) => test::run(&arguments, output),
            Self::Next(arguments) => list::next(arguments, output),
            Self::Previous(arguments) => list::previous(arguments, output),
            Self::List(arguments) => list::range(arguments, output),
            Self::Group(command) => group::run(&command, output),
            Self::Key(command) => key::run(&command),
            Self::Prove(arguments) => prove::run(&arguments, output),
            Self::Verify(arguments) => verify::run(&arguments, output),
            Self::Fingerprint(arguments) => fingerprint::run(&arguments, output),
            Self::Backends => {
                Backend::available().iter().try_for_each(|backend| output.line(backend))?;
                Ok(Answer::Yes)
            }
            Self::Completions { shell } => {
                // clap_complete panics if it cannot write, so it writes to memory.
                let mut script = Vec::new();
                clap_complete::generate(shell, &mut crate::Cli::command(), "primelab", &mut script);
                output.line(String::from_utf8_lossy(&script).trim_end()).map(|()| Answer::Yes)
            }
            Self::Manual { folder } => write_manual(&folder).map(|()| Answer::Yes),
            Self::Study(command) => study::run(command, output),
        }
    }
}

fn write_manual(folder: &Path) -> Result<()> {
    for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
        let name = entry.file_name().to_string_lossy().into_owned();
        if name.starts_with("primelab") && name.ends_with(".1") {
            files::spare_key(&entry.path())?;
        }
    }
    fs::create_dir_all(folder)
        .and_then(|()| clap_mangen::generate_to(crate::Cli::command(), folder))
        .with_context(|| format!("cannot write pages into {}", files::name(folder)))
}
