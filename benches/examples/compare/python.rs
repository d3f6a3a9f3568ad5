//! The Python package against gmpy2, SymPy and PyCryptodome, in the interpreter that
//! `PRIMELAB_PYTHON` names. `benches/race.py` does the timing there.

use std::cell::RefCell;
use std::io::{BufRead, BufReader, Lines, Write};
use std::process::{ChildStdin, ChildStdout, Command, Stdio};
use std::rc::Rc;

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

/// The interpreter. Each line that it is given is a turn, and it answers with the operations and
/// their time.
#[derive(Clone)]
struct Python(Rc<RefCell<(ChildStdin, Lines<BufReader<ChildStdout>>)>>);

impl Python {
    fn start() -> Option<Self> {
        let Some(mut command) = command("turns") else {
            eprintln!("There is no Python with the packages, so its tasks are left out.");
            return None;
        };
        let child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().ok()?;
        Some(Self(Rc::new(RefCell::new((child.stdin?, BufReader::new(child.stdout?).lines())))))
    }

    fn enter(&self, contest: &mut Contest, name: &str, stride: u64) {
        let (python, bits, contender) = (self.clone(), contest.bits, name.to_owned());
        contest.enter(name, stride, move |sample| {
            let (requests, answers) = &mut *python.0.borrow_mut();
            writeln!(requests, "{bits} {sample} {contender}").unwrap();
            let answer = answers.next().unwrap().unwrap();
            let (operations, nanoseconds) = answer.split_once(' ').unwrap();
            let turn = timed(operations.parse().unwrap(), || ()).1;
            Turn { nanoseconds: nanoseconds.parse().unwrap(), ..turn }
        });
    }
}

pub(crate) fn races() -> Vec<Contest> {
    let Some(python) = Python::start() else { return Vec::new() };
    let (mut words, mut primes) = (Contest::new(64, 40), Contest::new(1024, 300));
    for name in ["primelab", "gmpy2", "SymPy"] {
        for kind in ["odd", "primes"] {
            python.enter(&mut words, &format!("{name} on {kind}"), 1);
        }
    }
    for (name, stride) in [("primelab", 1), ("gmpy2", 1), ("SymPy", 7), ("PyCryptodome", 7)] {
        python.enter(&mut primes, name, stride);
    }
    primes.enter("Rust", 1, |sample| {
        timed(1, || Generator::bits(1024).build().unwrap().generate(&sample.into(), 0)).1
    });
    vec![words, primes]
}

/// The inputs of the everyday calls, and their labels.
pub(crate) const CALLS: [(&str, &str); 4] = [
    ("consecutive", "`is_prime`, consecutive numbers"),
    ("even", "`is_prime`, even numbers"),
    ("primes", "`is_prime`, primes"),
    ("next", "`next_prime`"),
];

/// One call at a time, on the same numbers.
pub(crate) fn calls() -> Vec<Contest> {
    let Some(python) = Python::start() else { return Vec::new() };
    let contest = |bits: u32| {
        let mut contest = Contest::new(bits, if bits < 4096 { 20 } else { 10 });
        for (name, (kind, _)) in
            ["primelab", "gmpy2"].iter().flat_map(|name| CALLS.map(|call| (name, call)))
        {
            python.enter(&mut contest, &format!("{name} on {kind}"), 1);
        }
        contest
    };
    [8, 32, 64, 65, 128, 256, 1024, 2100, 4096].map(contest).into()
}
