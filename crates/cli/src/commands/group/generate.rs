//! `primelab group generate`.

use std::io::IsTerminal;
use std::ops::ControlFlow;
use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use clap::{Args, ValueEnum};
use primelab_generate::FipsHash;
use primelab_generate::group::{Group, GroupBuilder, ProvenGroup};
use serde_json::json;

use super::report::size_warning;
use crate::files::PrivateFile;
use crate::output::{self, Answer, Output};
use crate::staged::Readers;
use crate::{arguments, progress};

#[derive(Args)]
#[command(after_help = "\
Examples:
  primelab group generate --bits 2048 --out dhparam.pem
  primelab group generate --bits 2048 --seed 1 --certificate group.cert
  primelab group generate --bits 2048 --subgroup-bits 256 --format json
  primelab group generate --bits 2048 --format moduli --seed 1 --skip 10 --count 2")]
pub(crate) struct Arguments {
    /// The exact size of p, from 128 to 16384
    #[arg(long, value_name = "K", allow_negative_numbers = true)]
    bits: u32,
    /// Make a prime q of this size that divides p − 1, in place of a safe prime
    #[arg(long, value_name = "N")]
    subgroup_bits: Option<u32>,
    /// The generator g to go with a safe prime, from 2 to 65535. It has order (p − 1)/2 [default:
    /// 2]
    #[arg(long, value_name = "G", conflicts_with = "subgroup_bits")]
    generator: Option<u16>,
    /// How many groups to print
    #[arg(long, value_name = "C", default_value_t = 1)]
    #[arg(value_parser = arguments::word)]
    count: u64,
    /// Start after the first I groups of --seed, without computing them
    #[arg(long, value_name = "I", default_value_t = 0, requires = "seed")]
    #[arg(value_parser = arguments::word)]
    skip: u64,
    /// A number below 2^64 that fixes the groups, so that anyone can make them again
    #[arg(long, value_name = "S")]
    #[arg(value_parser = arguments::word)]
    seed: Option<u64>,
    /// Follow FIPS 186-4 A.1.2 from this first seed, in hexadecimal
    #[arg(long, value_name = "HEX", conflicts_with = "seed", requires = "subgroup_bits")]
    #[arg(value_parser = arguments::seed_bytes)]
    fips_seed: Option<Box<[u8]>>,
    /// Follow FIPS 186-4 A.1.2 with this hash function [default with --fips-seed: sha256]
    #[arg(long, value_name = "H", requires = "subgroup_bits")]
    #[arg(value_parser = arguments::one_of(FipsHash::ALL.iter().copied(), FipsHash::name))]
    hash: Option<FipsHash>,
    /// The format of the groups
    #[arg(long, value_enum, default_value_t = Format::Pem)]
    format: Format,
    /// The same as --format json
    #[arg(long, conflicts_with = "format")]
    json: bool,
    /// Write the groups to this new file, in place of standard output
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,
    /// Write the proof of p and q to this file, one after another for several groups
    #[arg(long, value_name = "FILE")]
    certificate: Option<PathBuf>,
    /// How many threads to use [default: one for each core]
    #[arg(long, value_name = "T")]
    threads: Option<usize>,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Format {
    /// PKCS #3 for a safe prime, and X9.42 with a subgroup
    Pem,
    /// The same in binary
    Der,
    /// Lines for OpenSSH's moduli file
    Moduli,
    /// JSON Lines, with the certificate
    Json,
}

impl Arguments {
    fn request(&self) -> Result<GroupBuilder> {
        if self.format == Format::Der {
            ensure!(
                self.count <= 1,
                "a DER file holds one group; leave out --count, or use --format pem"
            );
            ensure!(
                self.out.is_some() || !std::io::stdout().is_terminal(),
                "DER is binary; send it to a file with --out FILE"
            );
        }
        if self.format == Format::Moduli {
            ensure!(
                self.subgroup_bits.is_none(),
                "OpenSSH takes only safe primes; leave out --subgroup-bits"
            );
        }
        ensure!(
            self.fips_seed.is_none() || self.count <= 1,
            "a FIPS seed gives one group; leave out --count or --fips-seed"
        );
        let mut request = Group::bits(self.bits).threads(arguments::threads(self.threads));
        if let Some(bits) = self.subgroup_bits {
            request = request.subgroup_bits(bits);
        }
        if let Some(generator) = self.generator {
            request = request.generator(generator);
        }
        if let Some(seed) = &self.fips_seed {
            request = request.fips_seed(seed);
        }
        if let Some(hash) = self.hash {
            request = request.fips_hash(hash);
        }
        Ok(request)
    }

    /// The programs that would not load such a group.
    fn refusals(&self) -> Vec<String> {
        let is_loaded = !self.json && matches!(self.format, Format::Pem | Format::Der);
        let all = [
            (self.bits > 10_000, "OpenSSL refuses a p of over 10,000 bits"),
            (
                is_loaded && (self.bits > 8192 || !self.bits.is_multiple_of(64)),
                "Java refuses a p unless its size is a multiple of 64, up to 8192",
            ),
            (
                is_loaded && self.subgroup_bits.is_some(),
                "GnuTLS and Java do not load X9.42, the format that has a q",
            ),
        ];
        all.into_iter().filter(|refusal| refusal.0).map(|refusal| refusal.1.into()).collect()
    }

    fn encode(&self, found: &ProvenGroup) -> Result<Vec<u8>> {
        let line = |text: String| (text + "\n").into_bytes();
        Ok(match if self.json { Format::Json } else { self.format } {
            Format::Pem => found.group.to_pem().into_bytes(),
            Format::Der => found.group.to_der(),
            Format::Moduli => line(found.to_moduli_line().context("p is no safe prime")?),
            Format::Json => line(to_json(found).to_string()),
        })
    }
}

/// The seeds and counters have their names in FIPS 186-4.
fn to_json(ProvenGroup { group, proof, fips, .. }: &ProvenGroup) -> serde_json::Value {
    let mut line = json!({
        "p": group.p.to_string(),
        "q": group.q.as_ref().map(ToString::to_string),
        "g": group.g.to_string(),
        "certificate": proof.certificate(),
    });
    if let Some([p, q]) = fips {
        line["firstseed"] = base16ct::lower::encode_string(&p.first_seed).into();
        line["pseed"] = base16ct::lower::encode_string(&p.prime_seed).into();
        line["qseed"] = base16ct::lower::encode_string(&q.prime_seed).into();
        line["pgen_counter"] = p.counter.into();
        line["qgen_counter"] = q.counter.into();
    }
    line
}

pub(super) fn run(arguments: &Arguments, output: &mut Output) -> Result<Answer> {
    let (expected, report) = progress::search();
    let generator = arguments.request()?.on_progress(report).build()?;
    let indices = arguments::indices(arguments.skip, arguments.count)?;
    let certificate =
        arguments.certificate.as_deref().map(|path| PrivateFile::reserve(path, &[])).transpose()?;
    let out = arguments.out.as_deref().map(PrivateFile::reserve_new).transpose()?;
    ensure!(
        out.is_none() || out != certificate,
        "--out and --certificate are one file; name another file"
    );
    let q_bits = arguments.subgroup_bits.unwrap_or(arguments.bits - 1);
    for warning in
        size_warning(arguments.bits.into(), q_bits.into()).into_iter().chain(arguments.refusals())
    {
        output::note(format_args!("warning: {warning}"));
    }
    progress::expect(&expected, generator.expected_tests(), arguments.count);

    let mut is_first = true;
    let mut print = |found: ProvenGroup| {
        let (is_first, proof) = (std::mem::take(&mut is_first), found.proof.certificate());
        // The proof is saved first, so that a job that is stopped has one for every group.
        match &certificate {
            Some(file) if is_first => file.write(&proof)?,
            Some(file) => file.append(format!("\n{proof}").as_bytes())?,
            None => {}
        }
        let bytes = arguments.encode(&found)?;
        match &out {
            Some(file) if is_first => file.create(Readers::Anyone, &[&bytes]),
            Some(file) => file.append(&bytes),
            None => output.bytes(&bytes).and_then(|()| output.flush()),
        }
    };
    let take =
        |found: ProvenGroup| print(found).map_or_else(ControlFlow::Break, ControlFlow::Continue);
    let outcome = generator.for_each_in(&arguments::seed(arguments.seed)?, indices, take)?;
    outcome.break_value().map_or(Ok(Answer::Yes), Err)
}
