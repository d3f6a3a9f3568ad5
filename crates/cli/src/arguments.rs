//! Argument types that several commands share.

use std::num::NonZero;
use std::ops::Range;
use std::str::FromStr;

use anyhow::{Context, Result, ensure};
use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use primelab_arith::{Backend, BackendError, threads};
use primelab_generate::Seed;
use primelab_text::number;
use rand::rngs::{ChaCha20Rng, SysRng};
use rand::{SeedableRng, TryRng};

/// A parser for one of a library's named choices, which lists them in the help and in completions.
pub(crate) fn one_of<T>(
    all: impl IntoIterator<Item = T>,
    name: fn(T) -> &'static str,
) -> impl TypedValueParser<Value = T>
where
    T: Copy + Send + Sync + 'static,
{
    let all = Vec::from_iter(all);
    let names = PossibleValuesParser::new(all.iter().map(|&choice| name(choice)));
    names.try_map(move |text: String| {
        all.iter().copied().find(|&choice| name(choice) == text).ok_or("no such choice")
    })
}

/// The residue class that the primes must lie in.
#[derive(Args)]
pub(crate) struct Class {
    /// Take only primes that are congruent to R, modulo the --modulus
    #[arg(long, value_name = "R", requires = "modulus", allow_hyphen_values = true)]
    #[arg(value_parser = integer)]
    residue: Option<BigInt>,
    /// The modulus for --residue
    #[arg(long, value_name = "M", requires = "residue", allow_negative_numbers = true)]
    #[arg(value_parser = number::natural)]
    modulus: Option<BigUint>,
}

impl Class {
    /// The least residue and the modulus, if they were given.
    pub(crate) fn get(&self) -> Result<Option<(BigUint, BigUint)>> {
        let Some((residue, modulus)) = self.residue.as_ref().zip(self.modulus.clone()) else {
            return Ok(None);
        };
        ensure!(modulus.bits() > 0, "the modulus must not be 0");
        Ok(Some((residue.mod_floor(&modulus.clone().into()).into_parts().1, modulus)))
    }
}

/// A backend that was asked for by name, or `None` for `auto`.
#[derive(Clone, Copy)]
pub(crate) struct NamedBackend(pub(crate) Option<Backend>);

impl FromStr for NamedBackend {
    type Err = BackendError;

    fn from_str(name: &str) -> Result<Self, BackendError> {
        (name != "auto").then(|| name.parse()).transpose().map(Self)
    }
}

/// The threads to use: as given, or one for each core.
pub(crate) fn threads(given: Option<usize>) -> usize {
    given.unwrap_or_else(|| {
        std::thread::available_parallelism().map_or(1, NonZero::get).min(threads::MOST)
    })
}

pub(crate) const NO_ENTROPY: &str = "the operating system gave no random bytes";

/// 32 random bytes from the operating system.
fn entropy() -> Result<[u8; 32]> {
    let mut key = [0; 32];
    SysRng.try_fill_bytes(&mut key).context(NO_ENTROPY)?;
    Ok(key)
}

/// The seed to use: as given, or from the operating system.
pub(crate) fn seed(given: Option<u64>) -> Result<Seed> {
    given.map_or_else(|| entropy().map(Seed::from), |seed| Ok(seed.into()))
}

/// A generator of random bases, seeded by the operating system.
pub(crate) fn rng() -> Result<ChaCha20Rng> {
    entropy().map(ChaCha20Rng::from_seed)
}

/// The indices of `count` results of a seed, after the first `skip`.
pub(crate) fn indices(skip: u64, count: u64) -> Result<Range<u64>> {
    // A count that nobody could wait for means "go on", and is cut down without harm.
    let end = skip.saturating_add(count);
    ensure!(
        skip < 1 << 63 && (end <= 1 << 63 || skip < 1 << 62),
        "a seed has 2^63 results, and --skip and --count go past them; lower one"
    );
    Ok(skip..end.min(1 << 63))
}

/// A count or an index, in any spelling of a number, such as 10^6.
pub(crate) fn word(text: &str) -> Result<u64, String> {
    number::natural(text)?.try_into().map_err(|_| "it must be below 2^64".into())
}

/// Any whole number, since −1 is a natural way to write a residue.
pub(crate) fn integer(text: &str) -> Result<BigInt, String> {
    number::parse(text, number::Context::default())
}

/// The bytes of a FIPS seed.
pub(crate) fn seed_bytes(text: &str) -> Result<Box<[u8]>, String> {
    let bytes = base16ct::mixed::decode_vec(text.strip_prefix("0x").unwrap_or(text));
    bytes
        .map(Into::into)
        .map_err(|_| "give two hexadecimal digits for each byte, leading zeros included".into())
}
