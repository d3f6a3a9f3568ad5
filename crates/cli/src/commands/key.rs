//! `primelab key`.

use std::io::{IsTerminal, Read};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow, ensure};
use clap::{Args, Subcommand, ValueEnum};
use primelab_secret::{Request, Zeroizing, scrubbed};

use crate::arguments::NamedBackend;
use crate::files::{self, PrivateFile};
use crate::output::Answer;
use crate::secrets;
use crate::staged::Readers;

#[derive(Subcommand)]
pub(crate) enum Command {
    /// Print an RSA private key, made in constant time
    Generate(Arguments),
}

#[derive(Args)]
#[command(after_help = "\
Examples:
  primelab key generate --bits 3072 --out key.pem --public key.pub.pem
  primelab key generate --bits 2048 --method proven --format der --out key.der
  primelab key generate --bits 2048 --format pkcs1 --out id_rsa

The key is not encrypted. This command has had no outside audit, and no FIPS validation.")]
pub(crate) struct Arguments {
    /// The size of the modulus: a multiple of 16, from 2048 to 8192
    #[arg(long, value_name = "K", allow_negative_numbers = true)]
    bits: u32,
    /// How to find the two primes
    #[arg(long, value_name = "M", value_enum, default_value_t = Method::Uniform)]
    method: Method,
    /// Derive the key from the seed in this file: 16 bytes or more, in hexadecimal. It is as secret
    /// as the key
    #[arg(long, value_name = "FILE")]
    seed_file: Option<PathBuf>,
    /// The format of the private and the public key
    #[arg(long, value_enum, default_value_t = Format::Pem)]
    format: Format,
    /// Write the key to this new file; on Unix only you may read it
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,
    /// Write the public key to this new file
    #[arg(long, value_name = "FILE")]
    public: Option<PathBuf>,
    /// How many threads to use [default: one for each core]
    #[arg(long, value_name = "T")]
    threads: Option<usize>,
    /// The arithmetic to use: auto, portable, avx2, ifma or neon
    #[arg(long, value_name = "B", default_value = "auto")]
    backend: NamedBackend,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Method {
    /// Probable primes, as in C2SP's deterministic key generation
    Uniform,
    /// Proven primes
    Proven,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Format {
    /// PKCS #8 and SubjectPublicKeyInfo, as text
    Pem,
    /// The same in binary
    Der,
    /// PKCS #1 as text, for programs that want RSA PRIVATE KEY
    Pkcs1,
}

pub(super) fn run(Command::Generate(arguments): &Command) -> Result<Answer> {
    scrubbed(|| generate(arguments)).map(|()| Answer::Yes)
}

fn generate(arguments: &Arguments) -> Result<()> {
    let Arguments { bits, method, seed_file, format, out, public, threads, backend } = arguments;
    ensure!(
        *format != Format::Der || out.is_some() || !std::io::stdout().is_terminal(),
        "DER is binary; send it to a file with --out FILE"
    );
    // With a seed the key can be made again, and someone may want only its public half.
    let is_kept = out.is_some() || seed_file.is_some() || !secrets::output_goes_nowhere();
    ensure!(
        is_kept || public.is_none(),
        "standard output is closed or discarded, so the private key would be lost; send it to a \
         file with --out FILE"
    );
    files::check_inputs(seed_file)?;
    let [out, public] =
        [out, public].map(|path| path.as_deref().map(PrivateFile::reserve_new).transpose());
    let (out, public) = (out?, public?);
    ensure!(out.is_none() || out != public, "--out and --public are one file; name another file");
    let request = secrets::with_means(Request::bits(*bits), *threads, *backend)
        .proven(*method == Method::Proven);
    let key = match seed_file {
        Some(path) => request.rsa_key_from_seed(&read_seed(path)?),
        None => request.rsa_key(&mut secrets::rng()?),
    }?;
    let bytes = |text: Zeroizing<String>| Zeroizing::new(text.as_bytes().to_vec());
    let (private_key, public_key) = match format {
        Format::Pem => (bytes(key.to_pkcs8_pem()), key.public_key_pem().into_bytes()),
        Format::Der => (key.to_pkcs8_der(), key.public_key_der()),
        Format::Pkcs1 => (bytes(key.to_pkcs1_pem()), key.public_key_pkcs1_pem().into_bytes()),
    };
    match out {
        Some(file) => file.create(Readers::Owner, &[&private_key])?,
        None => secrets::print(&private_key)?,
    }
    let advice = "the private key was written, and `openssl pkey -pubout` gives its public key";
    if let Some(file) = public {
        file.create(Readers::Anyone, &[&public_key]).context(advice)?;
    }
    Ok(())
}

/// Only the places of white space steer a branch. No message quotes the file.
fn read_seed(path: &Path) -> Result<Zeroizing<Vec<u8>>> {
    const MOST_BYTES: usize = 4096;
    let (mut text, mut length) = (Zeroizing::new(vec![0; MOST_BYTES + 1]), 0);
    let mut source = secrets::open(path).with_context(|| files::cannot_read(path))?;
    while let count @ 1.. =
        source.read(&mut text[length..]).with_context(|| files::cannot_read(path))?
    {
        length += count;
    }
    let advice = "it must hold 16 bytes or more as hexadecimal digits, such as \
        `openssl rand -hex 32` prints";
    let refusal = || anyhow!("{} is no seed: {advice}", files::name(path));
    // An editor may have added a byte-order mark, or the zeros of UTF-16.
    text.truncate(length);
    text.retain(|&byte| byte > b' ');
    let marks: [&[u8]; 4] = [b"\xef\xbb\xbf", b"\xff\xfe", b"\xfe\xff", b""];
    let digits = marks.iter().find_map(|mark| text.strip_prefix(*mark)).unwrap_or_default();
    // The x is looked for first, since a digit is never one, and may be a 0.
    let digits =
        if digits.get(1) == Some(&b'x') && digits[0] == b'0' { &digits[2..] } else { digits };
    let mut seed = Zeroizing::new(vec![0; digits.len() / 2]);
    base16ct::mixed::decode(digits, &mut seed).map_err(|_| refusal())?;
    ensure!(length <= MOST_BYTES && seed.len() >= 16, refusal());
    Ok(seed)
}
