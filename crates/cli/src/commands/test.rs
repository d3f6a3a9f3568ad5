//! `primelab test`.

use std::io::IsTerminal;
use std::path::{Path, PathBuf};

use anyhow::{Context as _, Result, anyhow};
use clap::Args;
use num_bigint::{BigInt, BigUint, Sign};
use primelab_primality::{Evidence, Method, Tester, Verdict};
use rand::SeedableRng;
use rand::rngs::ChaCha20Rng;
use serde_json::json;

use crate::input::number::{self, Context};
use crate::input::{self, Column, Item, Layout};
use crate::output::{self, Answer, Output};
use crate::{arguments, files};

#[derive(Args)]
#[command(after_help = "\
Examples:
  primelab test 2^127-1 1,000,003 0xFFFFFFFB
  primelab test 561 --method miller-rabin --base 7 --explain
  primelab test --file /etc/ssh/moduli --column 7 --hex
  openssl dhparam -in group.pem -text -noout | primelab test --join

Size limits in bits: aks 32, trial-division 64, agrawal-biswas 128, miller 1024, the rest 65536.")]
pub(crate) struct Arguments {
    /// Numbers or expressions. With none and no file, standard input is read
    #[arg(value_name = "N", allow_negative_numbers = true)]
    numbers: Vec<String>,
    /// A file with one number on each line, or - for standard input
    #[arg(long, value_name = "F")]
    file: Vec<PathBuf>,
    /// Read bare digits as hexadecimal
    #[arg(long)]
    hex: bool,
    /// Read one column of a table, by its name or its number from 1
    #[arg(long, value_name = "C", conflicts_with_all = ["join", "numbers"])]
    column: Option<Column>,
    /// Read the whole file as one number that is wrapped over lines
    #[arg(long, conflicts_with = "numbers")]
    join: bool,
    /// The test to run. A named one runs alone, so its pseudoprimes show
    #[arg(long, value_name = "M", default_value = "auto", value_parser = arguments::one_of(Method::ALL, Method::name))]
    method: Method,
    /// How many random rounds to run [default: 8 for auto, 16 for agrawal-biswas, otherwise 64]
    #[arg(long, value_name = "T")]
    rounds: Option<u32>,
    /// Use these bases instead of random ones. Put the numbers to test before this flag
    #[arg(long, value_name = "A", num_args = 1.., value_parser = number::natural)]
    base: Vec<BigUint>,
    /// Show the working
    #[arg(long)]
    explain: bool,
    /// Print JSON Lines
    #[arg(long)]
    json: bool,
}

struct Session<'a> {
    arguments: &'a Arguments,
    tester: Tester,
    rng: ChaCha20Rng,
    output: &'a mut Output,
    worst: Answer,
}

pub(super) fn run(arguments: &Arguments, output: &mut Output) -> Result<Answer> {
    let settings = Tester::builder(arguments.method).bases(arguments.base.iter().cloned());
    let tester = arguments
        .rounds
        .into_iter()
        .fold(settings, |settings, rounds| settings.rounds(rounds))
        .build()?;
    let rng = ChaCha20Rng::from_seed(arguments::entropy()?);
    let mut session = Session { arguments, tester, rng, output, worst: Answer::Yes };

    for text in &arguments.numbers {
        match number::parse(text, Context { hex: arguments.hex, ..Context::default() }) {
            Ok(n) => session.answer(&n, || input::quote(text))?,
            Err(_) if text == "-" || Path::new(text).is_file() => session.complain(&anyhow!(
                "{} is not a number; to read a file, use --file",
                input::quote(text)
            ))?,
            Err(problem) => session.complain(&anyhow!(problem))?,
        }
    }
    for path in &arguments.file {
        session.read(path)?;
    }
    if arguments.numbers.is_empty() && arguments.file.is_empty() {
        if arguments.base.len() > 1 {
            output::note(
                "every value after --base is a base, so the numbers are read from standard input",
            );
        } else if std::io::stdin().is_terminal() {
            output::note("no number was given, so type one on each line; Ctrl-D ends");
        }
        session.read(Path::new("-"))?;
    }
    Ok(session.worst)
}

impl Session<'_> {
    /// Answers every number of a file. Only a failure of our output is an error.
    fn read(&mut self, path: &Path) -> Result<()> {
        let Arguments { column, join, hex, .. } = self.arguments;
        let layout = column
            .clone()
            .map_or(if *join { Layout::Joined } else { Layout::List }, Layout::Column);
        let place = |line: u64| {
            if line == 0 {
                files::name(path)
            } else {
                format!("{}, line {line}", files::name(path))
            }
        };
        let mut written = Ok(());
        let mut take = |item: Item| {
            written = match item {
                Item::Number(line, n) => self.answer(&n, || place(line)),
                Item::Problem(line, problem) => {
                    self.complain(&anyhow!("{}: {problem}", place(line)))
                }
                Item::Skipped(line, text) => {
                    output::note(format_args!(
                        "{}: skipping {text} as a heading or a comment",
                        place(line)
                    ));
                    Ok(())
                }
                Item::Waiting => self.output.flush(),
            };
            written.is_ok()
        };
        let read = files::open(path).and_then(|source| {
            input::read(source, &layout, *hex, &mut take).with_context(|| files::cannot_read(path))
        });
        written?;
        read.or_else(|error| self.complain(&error))
    }

    fn answer(&mut self, n: &BigInt, place: impl Fn() -> String) -> Result<()> {
        if n.bits() > 512 || self.arguments.method.max_bits().is_some() {
            self.output.flush()?;
        }
        let natural = if n.sign() == Sign::Minus { &BigUint::ZERO } else { n.magnitude() };
        let mut working = Vec::new();
        let outcome = match self.arguments.explain {
            true => self.tester.explain(natural, &mut self.rng, |line| working.push(line)),
            false => self.tester.test(natural, &mut self.rng),
        };
        let verdict = match outcome {
            Ok(verdict) => verdict,
            Err(error) => return self.complain(&anyhow!("{}: {error}", place())),
        };
        self.worst = self.worst.max(verdict.is_probably_prime().into());
        if self.arguments.json {
            return self.output.line(to_json(n, &verdict, &working));
        }
        self.output.line(format_args!("{n}: {verdict}"))?;
        working.iter().try_for_each(|line| self.output.line(format_args!("  {line}")))
    }

    fn complain(&mut self, error: &anyhow::Error) -> Result<()> {
        // The results so far come first, where both streams go to one terminal.
        self.output.flush()?;
        self.worst = output::complain(error);
        Ok(())
    }
}

pub(super) fn to_json(n: &BigInt, verdict: &Verdict, working: &[String]) -> serde_json::Value {
    let mut line = json!({ "number": n.to_string(), "verdict": verdict.name() });
    match verdict {
        Verdict::ProbablePrime(assurance) => line["detail"] = assurance.to_string().into(),
        Verdict::Composite(evidence) => {
            line["detail"] = evidence.to_string().into();
            match evidence {
                Evidence::Factor(factor) => line["factor"] = factor.to_string().into(),
                Evidence::FermatWitness(base)
                | Evidence::EulerWitness(base)
                | Evidence::StrongWitness(base) => {
                    line["witness"] = base.to_string().into();
                }
                _ => {}
            }
        }
        _ => {}
    }
    if !working.is_empty() {
        line["working"] = working.into();
    }
    line
}
