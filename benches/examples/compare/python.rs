//! The Python package against gmpy2, SymPy and PyCryptodome, in the interpreter that
//! `PRIMELAB_PYTHON` names. `benches/race.py` does the timing there.

use std::io::{BufRead, BufReader, Write};
use std::process::{Command, Stdio};

use primelab_generate::Generator;

use crate::contest::{Contest, Turn, timed};
use crate::repository::path;

fn command(argument: &str) -> Option<Command> {
    let mut python =
        Command::new(std::env::var_os("PRIMELAB_PYTHON").filter(|name| !name.is_empty())?);
    python.arg(path("benches/race.py")).arg(argument);
    Some(python)
}

pub(crate) fn versions() -> Option<String> {
    Some(String::from_utf8(command("versions")?.output().ok()?.stdout).ok()?.trim().into())
}

/// Each line that it is given is a sample, and it answers with the operations and their time.
fn contender(name: &str) -> Option<impl FnMut(u64) -> Turn + use<>> {
    let mut child = command(name)?.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().ok()?;
    let mut answers = BufReader::new(child.stdout.take()?).lines();
    Some(move |sample: u64| {
        writeln!(child.stdin.as_ref().unwrap(), "{sample}").unwrap();
        let answer = answers.next().unwrap().unwrap();
        let (operations, nanoseconds) = answer.split_once(' ').unwrap();
        Turn {
            nanoseconds: nanoseconds.parse().unwrap(),
            ..timed(operations.parse().unwrap(), || ()).1
        }
    })
}

pub(crate) fn races() -> Vec<Contest> {
    if command("").is_none() {
        eprintln!("There is no Python with the packages, so the task python is left out.");
        return Vec::new();
    }
    let (mut words, mut primes) = (Contest::new(64, 40), Contest::new(1024, 300));
    for name in ["primelab", "gmpy2", "SymPy"]
        .into_iter()
        .flat_map(|name| ["odd", "primes"].map(|kind| format!("{name} on {kind}")))
    {
        contender(&name).into_iter().for_each(|turn| words.enter(&name, 1, turn));
    }
    for (name, stride) in [("primelab", 1), ("gmpy2", 1), ("SymPy", 7), ("PyCryptodome", 7)] {
        contender(name).into_iter().for_each(|turn| primes.enter(name, stride, turn));
    }
    primes.enter("Rust", 1, |sample| {
        timed(1, || Generator::bits(1024).build().unwrap().generate(&sample.into(), 0)).1
    });
    vec![words, primes]
}
