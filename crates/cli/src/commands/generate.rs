//! `primelab generate`.

use std::ops::ControlFlow;
use std::path::PathBuf;
use std::time::{Duration, Instant};

use anyhow::{Result, bail, ensure};
use clap::{ArgGroup, Args};
use num_bigint::BigUint;
use primelab_generate::{FipsHash, Generated, Generator, GeneratorBuilder, Method};
use primelab_secret::{Request, Zeroizing, scrubbed};
use primelab_text::number;
use serde_json::json;

use crate::arguments::NamedBackend;
use crate::files::PrivateFile;
use crate::output::{self, Answer, Output};
use crate::staged::Readers;
use crate::{arguments, explain, progress, secrets};

#[derive(Args)]
#[command(group = ArgGroup::new("size").required(true).args(["bits", "min"]), after_help = "\
Examples:
  primelab generate --bits 2048
  primelab generate --min 10^9 --max 2*10^9 --count 5 --seed 1
  primelab generate --bits 1024 --top-bits 2 --count 2 --hex
  primelab generate --bits 512 --safe
  primelab generate --bits 1024 --secret --method proven --top-bits 2
  primelab generate --bits 62 --residue 1 --modulus 2^32
  primelab generate --bits 30 --method maurer --explain
  primelab generate --bits 2048 --method proven --certificate prime.cert")]
pub(crate) struct Arguments {
    /// The exact size of each prime, from 2 to 16384
    #[arg(long, value_name = "K", conflicts_with = "max", allow_negative_numbers = true)]
    bits: Option<u32>,
    /// The least value allowed
    #[arg(long, value_name = "A", requires = "max", allow_negative_numbers = true)]
    #[arg(value_parser = number::natural)]
    min: Option<BigUint>,
    /// The greatest value allowed
    #[arg(long, value_name = "B", requires = "min", allow_negative_numbers = true)]
    #[arg(value_parser = number::natural)]
    max: Option<BigUint>,
    /// How many primes to print. They are independent, so one may come twice
    #[arg(long, value_name = "N", default_value_t = 1)]
    #[arg(value_parser = arguments::word)]
    count: u64,
    /// Start after the first I primes of --seed, without computing them
    #[arg(long, value_name = "I", default_value_t = 0, requires = "seed")]
    #[arg(value_parser = arguments::word)]
    skip: u64,
    /// The generator. The first three are the fast ones, and proven also makes a proof
    #[arg(long, value_name = "M", default_value = "uniform")]
    #[arg(value_parser = arguments::one_of(Method::ALL.iter().copied(), Method::name))]
    method: Method,
    /// Make (p − 1)/2 prime too
    #[arg(long)]
    safe: bool,
    /// Work in constant time and wipe the memory, for primes of 256 to 8192 bits that must stay
    /// secret. They are printed in hexadecimal
    #[arg(long, conflicts_with_all = [
        "min", "seed", "skip", "residue", "modulus", "trial_bound", "certificate",
        "fips_seed", "hash", "explain",
    ])]
    secret: bool,
    /// Write the secret primes to this new file; on Unix only you may read it
    #[arg(long, value_name = "FILE", requires = "secret")]
    out: Option<PathBuf>,
    #[command(flatten)]
    class: arguments::Class,
    /// How many leading bits are set; with 2, a product of two primes has exactly 2K bits
    #[arg(long, value_name = "1|2", conflicts_with = "min")]
    top_bits: Option<u32>,
    /// A number below 2^64 that fixes the output. For repeatable runs; for secrets use --secret
    #[arg(long, value_name = "S")]
    #[arg(value_parser = arguments::word)]
    seed: Option<u64>,
    /// How many threads to use [default: one for each core]
    #[arg(long, value_name = "T")]
    threads: Option<usize>,
    /// The arithmetic to use: auto, or a name from `primelab backends`
    #[arg(long, value_name = "B", default_value = "auto")]
    backend: NamedBackend,
    /// The largest trial divisor, up to 16777216, or 2^32 − 1 in a sieve for safe primes. It
    /// changes the time, never the result
    #[arg(long, value_name = "B")]
    trial_bound: Option<u32>,
    /// Write the prime's proof to this file; on Unix only you may read it. --method proven is the
    /// fastest way
    #[arg(long, value_name = "FILE")]
    certificate: Option<PathBuf>,
    /// The input seed of shawe-taylor, in hexadecimal [default: random]
    #[arg(long, value_name = "HEX", conflicts_with = "seed", value_parser = arguments::seed_bytes)]
    fips_seed: Option<Box<[u8]>>,
    /// The hash function of shawe-taylor [default: sha256]
    #[arg(long, value_parser = arguments::one_of(FipsHash::ALL.iter().copied(), FipsHash::name))]
    hash: Option<FipsHash>,
    /// Show on standard error how each prime was found, and why it is prime
    #[arg(long)]
    explain: bool,
    /// Print in hexadecimal, after 0x
    #[arg(long, conflicts_with = "json")]
    hex: bool,
    /// Print JSON Lines
    #[arg(long)]
    json: bool,
}

impl Arguments {
    fn request(&self) -> Result<GeneratorBuilder> {
        let mut request = match (self.bits, &self.min, &self.max) {
            (Some(bits), ..) => Generator::bits(bits),
            (_, Some(min), Some(max)) => Generator::range(min.clone(), max.clone()),
            _ => bail!("give --bits, or --min and --max"),
        };
        if let Some(count) = self.top_bits {
            request = request.top_bits(count);
        }
        if let Some((residue, modulus)) = self.class.get()? {
            request = request.residue(residue, modulus);
        }
        if let Some(seed) = &self.fips_seed {
            ensure!(
                self.count == 1,
                "a FIPS seed gives one prime; leave out --count or --fips-seed"
            );
            request = request.fips_seed(seed);
        }
        if let Some(hash) = self.hash {
            request = request.fips_hash(hash);
        }
        if self.certificate.is_some() {
            ensure!(
                self.count == 1,
                "a certificate file holds one proof; leave out --count, or use --json with a \
                 proving method"
            );
        }
        request = request.certificate(
            self.certificate.is_some() || self.json && Method::PROVING.contains(&self.method),
        );
        if let Some(bound) = self.trial_bound {
            request = request.trial_bound(bound);
        }
        Ok(request
            .method(self.method)
            .safe(self.safe)
            .trace(self.explain)
            .backend(self.backend.0.unwrap_or_default())
            .threads(arguments::threads(self.threads)))
    }

    fn line(&self, found: &Generated) -> String {
        if self.json {
            let mut line = json!({ "prime": found.prime.to_string() });
            if let Some(proof) = &found.proof {
                line["certificate"] = proof.certificate().into();
            }
            if let Some(fips) = &found.fips {
                line["first_seed"] = base16ct::lower::encode_string(&fips.first_seed).into();
                line["prime_seed"] = base16ct::lower::encode_string(&fips.prime_seed).into();
                line["counter"] = fips.counter.into();
            }
            line.to_string()
        } else if self.hex {
            format!("{:#x}", found.prime)
        } else if let Ok(word) = u64::try_from(&found.prime) {
            word.to_string()
        } else {
            found.prime.to_string()
        }
    }
}

fn run_in_secret(arguments: &Arguments) -> Result<()> {
    let Arguments { bits, count, method, safe, threads, backend, json, out, .. } = arguments;
    ensure!(
        matches!(method, Method::Uniform | Method::Proven),
        "the method {method} is not constant time; with --secret, use uniform or proven"
    );
    let request = Request::bits(bits.unwrap_or(0))
        .top_bits(arguments.top_bits.unwrap_or(1))
        .safe(*safe)
        .proven(*method == Method::Proven);
    let request = secrets::with_means(request, *threads, *backend);
    let rng = &mut secrets::rng()?;
    let [before, after] = if *json { ["{\"prime\":\"", "\"}\n"] } else { ["", "\n"] };
    let mut lines = (0..*count).map(|_| -> Result<_> {
        Ok(Zeroizing::new([before, &request.prime(rng)?.to_hex(), after].concat()))
    });
    match out.as_deref().map(PrivateFile::reserve_new).transpose()? {
        // The file is begun only at the end, so that a job that is stopped leaves nothing behind.
        Some(out) => {
            let lines = lines.collect::<Result<Vec<_>>>()?;
            out.create(
                Readers::Owner,
                &lines.iter().map(|line| line.as_bytes()).collect::<Vec<_>>(),
            )
        }
        None => lines.try_for_each(|line| secrets::print(line?.as_bytes())),
    }
}

pub(super) fn run(arguments: &Arguments, output: &mut Output) -> Result<Answer> {
    if arguments.secret {
        return scrubbed(|| run_in_secret(arguments)).map(|()| Answer::Yes);
    }
    let (expected, report) = progress::search();
    let request = arguments.request()?;
    let generator =
        if progress::is_shown() { request.on_progress(report) } else { request }.build()?;
    progress::expect(&expected, generator.expected_tests(), arguments.count);
    let indices = arguments::indices(arguments.skip, arguments.count)?;
    let certificate =
        arguments.certificate.as_deref().map(|path| PrivateFile::reserve(path, &[])).transpose()?;

    let mut flushed = Instant::now();
    let mut print = |found: Generated| {
        if let Some((file, proof)) = certificate.as_ref().zip(found.proof.as_ref()) {
            file.write(&proof.certificate())?;
        }
        output.line(arguments.line(&found))?;
        if arguments.explain {
            output.flush()?;
            let working = explain::lines(&found, arguments.method, arguments.safe);
            output::aside(working.join("\n"));
        }
        // Large primes come slowly enough to show one by one. Small ones go out in blocks.
        if found.prime.bits() > 256 || flushed.elapsed() > Duration::from_millis(50) {
            flushed = Instant::now();
            output.flush()?;
        }
        Ok(())
    };
    let take =
        |found: Generated| print(found).map_or_else(ControlFlow::Break, ControlFlow::Continue);
    let outcome = generator.for_each_in(&arguments::seed(arguments.seed)?, indices, take)?;
    outcome.break_value().map_or(Ok(Answer::Yes), Err)
}
