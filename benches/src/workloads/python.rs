//! The Python package against gmpy2, SymPy and PyCryptodome, in the interpreter that
//! `PRIMELAB_PYTHON` names. `benches/python_contenders.py` does the timing there.

use std::cell::RefCell;
use std::io::{BufRead, BufReader, Lines, Write};
use std::process::{ChildStdin, ChildStdout, Command, Stdio};
use std::rc::Rc;

use primelab_generate::Generator;

use crate::contest::Contest;
use crate::path;
use crate::turn::{Turn, check_prime, timed};

fn command(argument: &str) -> Option<Command> {
    let mut python =
        Command::new(std::env::var_os("PRIMELAB_PYTHON").filter(|name| !name.is_empty())?);
    python.arg(path("benches/python_contenders.py")).arg(argument);
    Some(python)
}

/// The versions of Python and of the peers, if there is one.
pub fn versions() -> Option<String> {
    Some(String::from_utf8(command("versions")?.output().ok()?.stdout).ok()?.trim().into())
}

/// The interpreter. Each line that it is given is a turn, and it answers with the operations and
/// their time.
#[derive(Clone)]
struct Python(Rc<RefCell<(ChildStdin, Lines<BufReader<ChildStdout>>)>>);

impl Python {
    fn start() -> Option<Self> {
        let mut command = command("turns")?;
        let child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().ok()?;
        Some(Self(Rc::new(RefCell::new((child.stdin?, BufReader::new(child.stdout?).lines())))))
    }

    fn enter(&self, contest: &mut Contest, name: &str, stride: u64) {
        let (python, bits, contender) = (self.clone(), contest.bits, name.to_owned());
        contest.enter_slow(name, stride, move |sample| {
            let (requests, answers) = &mut *python.0.borrow_mut();
            writeln!(requests, "{bits} {sample} {contender}").unwrap();
            let answer = answers.next().unwrap().unwrap();
            let (operations, nanoseconds) = answer.split_once(' ').unwrap();
            Turn::new(operations.parse().unwrap(), nanoseconds.parse().unwrap())
        });
    }
}

/// Testing numbers that fit a word, and generating larger primes.
pub(super) fn libraries(contest: &mut Contest) {
    let Some(python) = Python::start() else { return };
    let bits = contest.bits;
    if bits <= 64 {
        for name in ["primelab", "gmpy2", "SymPy"] {
            for kind in ["odd", "primes"] {
                python.enter(contest, &format!("{name} on {kind}"), 1);
            }
        }
        return;
    }
    for (name, stride) in [("primelab", 1), ("gmpy2", 1), ("SymPy", 7), ("PyCryptodome", 7)] {
        python.enter(contest, name, stride);
    }
    contest.enter("Rust", move |sample| {
        let generate = || Generator::bits(bits).build().unwrap().generate(&sample.into(), 0);
        let (found, turn) = timed(1, generate);
        check_prime(&found.unwrap().prime, bits);
        turn
    });
}

/// The inputs of the everyday calls, and their labels.
pub const CALLS: [(&str, &str); 4] = [
    ("consecutive", "`is_prime`, consecutive numbers"),
    ("even", "`is_prime`, even numbers"),
    ("primes", "`is_prime`, primes"),
    ("next", "`next_prime`"),
];

/// One call at a time, on the same numbers.
pub(super) fn calls(contest: &mut Contest) {
    let Some(python) = Python::start() else { return };
    for name in ["primelab", "gmpy2"] {
        for (kind, _) in CALLS {
            python.enter(contest, &format!("{name} on {kind}"), 1);
        }
    }
}
