//! `primelab test`.

use anyhow::{Context, Result, anyhow};
use clap::Args;
use num_bigint::{BigInt, BigUint, Sign};
use primelab_primality::{Evidence, Method, TestError, Tester, Verdict};
use primelab_text::number;
use rand::rngs::ChaCha20Rng;
use serde_json::json;

use crate::arguments;
use crate::inputs::Inputs;
use crate::output::{self, Answer, Output};

#[derive(Args)]
#[command(after_help = "\
Examples:
  primelab test 2^127-1 1,000,003 0xFFFFFFFB
  primelab test 1019 1021 --safe
  primelab test --strict --quiet 2^61-1 && echo prime
  primelab test 561 --method miller-rabin --base 7 --explain
  primelab test 2^21701-1 --method lucas-lehmer
  primelab generate --bits 64 --count 3 --json | primelab test
  echo 101,103,107 | primelab test --split
  openssl genpkey -genparam -algorithm DH -pkeyopt group:ffdhe2048 | primelab test
  openssl genrsa 1024 | primelab test --field prime1

Size limits in bits: aks 32, trial-division 64, agrawal-biswas 128, miller 1024, the rest 65536.
proth takes only k·2^n + 1, and lucas-lehmer only k·2^n − 1, with an odd k below 2^n.
Both are certain.")]
pub(crate) struct Arguments {
    #[command(flatten)]
    inputs: Inputs,
    /// Ask whether (N − 1)/2 is prime too
    #[arg(long)]
    safe: bool,
    /// The test to run. Any but auto runs with no other check, so you can see which composites pass
    /// it
    #[arg(long, value_name = "M", default_value = "auto")]
    #[arg(value_parser = arguments::one_of(Method::named(), Method::name))]
    method: Method,
    /// How many random rounds to run [default: 8 for auto, 16 for agrawal-biswas, otherwise 64]
    #[arg(long, value_name = "T")]
    rounds: Option<u32>,
    /// Use these bases instead of random ones. Put the numbers to test before this flag
    #[arg(long, value_name = "A", num_args = 1.., value_parser = number::natural)]
    base: Vec<BigUint>,
    /// Show each step of the test
    #[arg(long)]
    explain: bool,
    /// Print JSON Lines
    #[arg(long)]
    json: bool,
    /// Print no verdicts: the exit status is the answer. Errors and notes still go to standard
    /// error
    #[arg(long, short, conflicts_with_all = ["json", "explain"])]
    quiet: bool,
}

struct Session<'a> {
    arguments: &'a Arguments,
    tester: Tester,
    rng: ChaCha20Rng,
    /// The working for the current number.
    working: Vec<String>,
}

pub(super) fn run(arguments: &Arguments, output: &mut Output) -> Result<Answer> {
    let mut settings = Tester::builder(arguments.method).bases(arguments.base.iter().cloned());
    if let Some(rounds) = arguments.rounds {
        settings = settings.rounds(rounds);
    }
    let tester = settings.build()?;
    let mut session = Session { arguments, tester, rng: arguments::rng()?, working: Vec::new() };
    if arguments.inputs.is_empty() && arguments.base.len() > 1 {
        output::note(
            "every value after --base is a base, so the numbers are read from standard input",
        );
    }
    arguments.inputs.for_each(output, &mut |n, place, output| session.answer(n, place, output))?;
    Ok(output.answer())
}

impl Session<'_> {
    fn test(&mut self, n: &BigUint) -> Result<Verdict, TestError> {
        match self.arguments.explain {
            true => self.tester.explain(n, &mut self.rng, |line| self.working.push(line)),
            false => self.tester.test(n, &mut self.rng),
        }
    }

    /// The verdict on `n`, and if it must be safe and may be, that on its half.
    fn verdicts(&mut self, n: &BigUint) -> Result<(Verdict, Option<Verdict>)> {
        self.working.clear();
        let verdict = self.test(n)?;
        if !(self.arguments.safe && verdict.is_probably_prime() && n.bit(0)) {
            return Ok((verdict, None));
        }
        if self.arguments.explain {
            self.working.push(format!("Now the same for (N − 1)/2 = {}.", n >> 1));
        }
        Ok((verdict, Some(self.test(&(n >> 1)).context("for (N-1)/2")?)))
    }

    fn answer(
        &mut self,
        n: &BigInt,
        place: &dyn Fn() -> String,
        output: &mut Output,
    ) -> Result<()> {
        if n.bits() > 512 || self.arguments.method.max_bits().is_some() {
            output.flush()?;
        }
        let natural = if n.sign() == Sign::Minus { &BigUint::ZERO } else { n.magnitude() };
        let (verdict, half) = match self.verdicts(natural) {
            Ok(verdicts) => verdicts,
            Err(error) => return output.complain(&anyhow!("{}: {error:#}", place())),
        };
        let (safe, is_safe) =
            (self.arguments.safe, half.as_ref().is_some_and(Verdict::is_probably_prime));
        output.count(if safe { is_safe } else { verdict.is_probably_prime() });
        if self.arguments.quiet {
            return Ok(());
        }
        if self.arguments.json {
            let mut line = to_json(n, &verdict, &self.working);
            if safe {
                line["safe"] = is_safe.into();
                if let Some(half) = &half {
                    line["half"] = to_json(&(n >> 1), half, &[]);
                }
            }
            return output.line(line);
        }
        match safe && verdict.is_probably_prime() {
            true => output.line(format_args!("{n}: {}", safety(&verdict, half.as_ref())))?,
            // A word is printed several times as fast as a big integer.
            false => match u64::try_from(n) {
                Ok(word) => output.line(format_args!("{word}: {verdict}"))?,
                Err(_) => output.line(format_args!("{n}: {verdict}"))?,
            },
        }
        self.working.iter().try_for_each(|line| output.line(format_args!("  {line}")))
    }
}

/// What to say of a prime that should be safe. Only 2 has no half.
fn safety(verdict: &Verdict, half: Option<&Verdict>) -> String {
    match (verdict, half) {
        (_, None) => format!("{}, but not safe: (N-1)/2 is no whole number", verdict.name()),
        (_, Some(half)) if !half.is_probably_prime() => {
            format!("{}, but not safe: (N-1)/2 is {half}", verdict.name())
        }
        (Verdict::ProbablePrime(assurance), _) | (_, Some(Verdict::ProbablePrime(assurance))) => {
            format!("probable safe prime ({assurance})")
        }
        _ => "safe prime".into(),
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
