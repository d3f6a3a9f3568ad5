//! `primelab next`, `previous` and `list`.

mod words;

use anyhow::Result;
use clap::Args;
use num_bigint::BigUint;
use primelab_generate::{Primes, PrimesBuilder};
use primelab_text::number;

use crate::output::{self, Answer, Output};
use crate::{arguments, progress};
use words::Words;

#[derive(Args)]
pub(crate) struct Neighbours {
    /// A number or an expression, of up to 16384 bits. N itself is not included
    #[arg(value_name = "N", allow_negative_numbers = true, value_parser = bound)]
    number: Bound,
    /// How many primes to print
    #[arg(long, value_name = "C", default_value_t = 1)]
    #[arg(value_parser = arguments::word)]
    count: u64,
    #[command(flatten)]
    listing: Listing,
}

#[derive(Args)]
pub(crate) struct Range {
    /// The least value allowed
    #[arg(long, value_name = "A", default_value = "0", allow_hyphen_values = true)]
    #[arg(value_parser = bound)]
    min: Bound,
    /// The greatest value allowed, of up to 16384 bits
    #[arg(long, value_name = "B", allow_negative_numbers = true, value_parser = bound)]
    max: Bound,
    /// Print only how many there are
    #[arg(long, conflicts_with = "hex")]
    count_only: bool,
    #[command(flatten)]
    listing: Listing,
}

#[derive(Args)]
struct Listing {
    /// Only primes p for which (p − 1)/2 is prime too
    #[arg(long)]
    safe: bool,
    #[command(flatten)]
    class: arguments::Class,
    /// How many threads to use [default: one for each core]
    #[arg(long, value_name = "T")]
    threads: Option<usize>,
    /// Print in hexadecimal, after 0x
    #[arg(long, conflicts_with = "json")]
    hex: bool,
    /// Print JSON Lines
    #[arg(long)]
    json: bool,
}

#[derive(Clone)]
struct Bound {
    value: BigUint,
    doubt: Option<String>,
}

/// No prime is negative, so a negative bound means the same as 0.
fn bound(text: &str) -> Result<Bound, String> {
    let value = arguments::integer(text)?.try_into().unwrap_or_default();
    Ok(Bound { value, doubt: number::doubt(text) })
}

impl Bound {
    fn take(self) -> BigUint {
        if let Some(doubt) = self.doubt {
            output::note(doubt);
        }
        self.value
    }
}

pub(super) fn next(arguments: Neighbours, output: &mut Output) -> Result<Answer> {
    arguments.print(Primes::above, "above", output)
}

pub(super) fn previous(arguments: Neighbours, output: &mut Output) -> Result<Answer> {
    arguments.print(Primes::below, "below", output)
}

impl Neighbours {
    fn print(
        self,
        from: fn(BigUint) -> PrimesBuilder,
        side: &str,
        output: &mut Output,
    ) -> Result<Answer> {
        let Self { number, count, listing } = self;
        let number = number.take();
        let printed = listing.print(listing.primes(from(number.clone()))?, count, output)?;
        if printed < count {
            let kind = if listing.safe { "safe prime" } else { "prime" };
            let class = if listing.class.get()?.is_some() { " of that class" } else { "" };
            let other = if printed > 0 { "other " } else { "" };
            output.note(format_args!("there is no {other}{kind}{class} {side} {number}"))?;
        }
        Ok((printed == count).into())
    }
}

pub(super) fn range(
    Range { min, max, count_only, listing }: Range,
    output: &mut Output,
) -> Result<Answer> {
    let (min, max, threads) = (min.take(), max.take(), arguments::threads(listing.threads));
    let words = Words::of(&min, &max, listing.class.get()?).filter(|_| !listing.safe);
    // This also refuses a class that can hold no prime.
    let general = listing.primes(Primes::between(min, max))?;
    if count_only {
        let count =
            words.map_or_else(|| Ok(general.count() as u64), |words| words.count(threads))?;
        output.line(if listing.json {
            format!("{{\"count\":{count}}}")
        } else {
            count.to_string()
        })?;
    } else if let Some(words) = words {
        let lines = match (listing.json, listing.hex) {
            (true, _) => |primes: &mut _| words::lines::<10>(primes, "{\"prime\":\"", "\"}\n"),
            (_, true) => |primes: &mut _| words::lines::<16>(primes, "0x", "\n"),
            _ => |primes: &mut _| words::lines::<10>(primes, "", "\n"),
        };
        words.print(lines, threads, output)?;
    } else {
        listing.print(general, u64::MAX, output)?;
    }
    Ok(Answer::Yes)
}

impl Listing {
    fn primes(&self, mut request: PrimesBuilder) -> Result<Primes> {
        if let Some((residue, modulus)) = self.class.get()? {
            request = request.residue(residue, modulus);
        }
        let request = request.safe(self.safe).threads(arguments::threads(self.threads));
        Ok(request.on_progress(progress::search().1).build(&mut arguments::rng()?)?)
    }

    /// Prints up to `count` primes, and says how many there were.
    fn print(&self, mut primes: Primes, count: u64, output: &mut Output) -> Result<u64> {
        let mut printed = 0;
        while printed < count
            && let Some(first) = primes.next()
        {
            // All that is known goes out together, before the search goes on.
            let ready = std::iter::from_fn(|| primes.is_ready().then(|| primes.next())?);
            for (_, prime) in (printed..count).zip([first].into_iter().chain(ready)) {
                self.line(&prime, output)?;
                printed += 1;
            }
            output.flush()?;
        }
        Ok(printed)
    }

    fn line(&self, prime: &BigUint, output: &mut Output) -> Result<()> {
        match u64::try_from(prime) {
            _ if self.json => output.line(format_args!("{{\"prime\":\"{prime}\"}}")),
            _ if self.hex => output.line(format_args!("{prime:#x}")),
            Ok(word) => output.line(word),
            Err(_) => output.line(prime),
        }
    }
}
