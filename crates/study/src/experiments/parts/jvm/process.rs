//! Running `Study.java`, and reading what it prints.

use std::fmt::Write;
use std::fs;
use std::io::ErrorKind;
use std::path::Path;
use std::process::{Command, Output};
use std::sync::OnceLock;

use num_bigint::BigUint;

use super::watched;
use crate::analysis::prices::PRICE;
use crate::data::timing::{Levels, Timing};
use crate::error::{AtPath, Result};
use crate::harness::searches::check;

const SOURCE: &str = include_str!("Study.java");

/// The status that `Study.java` ends with if a flag was taken but had no effect.
const FLAG_IGNORED: i32 = 3;

/// Each division allocates, and the first use of a page costs the system far more than a division
/// does. A growing heap would thus make divisions several times as expensive for a session's first
/// seconds. So the heap has a fixed size, and is touched beforehand. It holds the longest table of
/// primes with room to spare.
const STEADY_HEAP: [&str; 4] = ["-Xms192m", "-Xmx192m", "-Xmn64m", "-XX:+AlwaysPreTouch"];

/// HotSpot replaces these methods of BigInteger by its own machine code.
const INTRINSICS: [&str; 5] =
    ["MontgomeryMultiply", "MontgomerySquare", "MultiplyToLen", "SquareToLen", "MulAdd"];

/// A way to start Java.
#[derive(Clone, Copy)]
pub(crate) struct Jvm {
    /// Its name in the data, in the place of a backend's.
    pub(crate) name: &'static str,
    pub(crate) intrinsics: bool,
    /// Whether only the quick, simple compiler runs.
    pub(crate) client: bool,
}

/// One timing for Java to make.
pub(crate) struct Job {
    /// The row to fill in. Its `primes` is 0 for a price.
    pub(crate) row: Timing,
    /// How many primes or operations to time.
    pub(crate) count: u32,
    pub(crate) seed: u64,
}

pub(crate) enum Outcome {
    /// The JVM's name and version, and a row for each job.
    Done(String, Vec<Timing>),
    /// Why nothing was measured.
    LeftOut(String),
}

impl Jvm {
    fn flags(self) -> Vec<String> {
        let mut flags = Vec::new();
        if !self.intrinsics {
            flags.push("-XX:+UnlockDiagnosticVMOptions".into());
            flags.extend(INTRINSICS.map(|name| format!("-XX:-Use{name}Intrinsic")));
        }
        flags.extend(self.client.then(|| "-XX:TieredStopAtLevel=1".into()));
        flags
    }

    /// Does the `jobs` in order, in a new JVM, and checks each of their primes.
    pub(crate) fn run(self, jobs: &[Job]) -> Result<Outcome> {
        let folder = tempfile::tempdir().at(&std::env::temp_dir())?;
        let mut list = String::new();
        for Job { row: Timing { method, variant, bits, cutoff, .. }, count, seed } in jobs {
            let _ = writeln!(list, "{method} {variant} {bits} {count} {seed} {cutoff}");
        }
        let files = [("Study.java", SOURCE), ("jobs", &list)];
        for (name, text) in files {
            fs::write(folder.path().join(name), text).at(folder.path())?;
        }
        let java = |flags: &[String], arguments: &[&str]| {
            let mut command = Command::new("java");
            command.args(flags).args(arguments);
            watched::output(command, folder.path())
        };
        static CLASS: OnceLock<Option<Vec<u8>>> = OnceLock::new();
        let class = folder.path().join("Study.class");
        let compile = || java(&[], &["Study.java"]).and_then(|_| fs::read(&class)).ok();
        // Where that fails, running the source either works or says why not.
        let arguments: &[&str] = match CLASS.get_or_init(compile) {
            Some(bytes) => {
                fs::write(&class, bytes).at(&class).map(|()| &["-cp", ".", "Study", "jobs"])?
            }
            None => &["Study.java", "jobs"],
        };
        let output = match java(&self.flags(), &[&STEADY_HEAP, arguments].concat()) {
            Ok(output) if output.status.success() => {
                return read(&String::from_utf8_lossy(&output.stdout), jobs);
            }
            Ok(output) => output,
            Err(error) if error.kind() == ErrorKind::NotFound => {
                return Ok(Outcome::LeftOut("there is no java on the PATH".into()));
            }
            Err(error) => return Ok(Outcome::LeftOut(format!("java could not start ({error})"))),
        };
        let starts =
            |flags: &[String]| java(flags, &["-version"]).is_ok_and(|o| o.status.success());
        let stage = if !starts(&[]) {
            "java could not start"
        } else if output.status.code() == Some(FLAG_IGNORED) || !starts(&self.flags()) {
            "this JVM refuses the flags"
        } else {
            "java could not run a source file"
        };
        Ok(Outcome::LeftOut(format!("{stage} ({})", complaint(&output, folder.path()))))
    }
}

/// The start of what a failed JVM printed, on one line. It goes into the data, which others may
/// read, so it leaves out our folder's path, and the options that Java echoes from the environment.
fn complaint(output: &Output, folder: &Path) -> String {
    // A JVM that cannot start says so on standard output.
    let text =
        [&output.stderr, &output.stdout].map(|bytes| String::from_utf8_lossy(bytes)).join("\n");
    let text = text.replace(&*folder.to_string_lossy(), ".");
    let lines = text.lines().map(|line| line.trim_matches(['#', ' ', '\t']));
    let lines: Vec<&str> =
        lines.filter(|line| !line.is_empty() && !line.contains("Picked up ")).take(3).collect();
    let words: String =
        lines.join(" / ").replace(char::is_control, " ").chars().take(300).collect();
    let lacks_compiler = text.contains("jdk.compiler") || text.contains("main class Study.java");
    match (words.is_empty(), lacks_compiler) {
        (true, _) => format!("it said nothing, and ended with {}", output.status),
        (false, true) => format!("that takes a JDK of version 11 or later; it said: {words}"),
        (false, false) => format!("it said: {words}"),
    }
}

fn read(output: &str, jobs: &[Job]) -> Result<Outcome> {
    let unreadable = Outcome::LeftOut("the output of java could not be read".into());
    // The JVM may print lines of its own, such as warnings, around ours.
    let mut lines = output.lines().filter_map(|line| line.strip_prefix("> "));
    let Some(runtime) = lines.next() else { return Ok(unreadable) };
    let mut rows = Vec::new();
    for job in jobs {
        let Some((mut row, primes)) = lines.next().and_then(|line| read_row(line, job)) else {
            return Ok(unreadable);
        };
        if row.method != PRICE {
            row.composites = check(row.method.parse()?, row.bits, &primes)?;
        }
        rows.push(row);
    }
    Ok(Outcome::Done(runtime.into(), rows))
}

fn read_row(line: &str, job: &Job) -> Option<(Timing, Vec<BigUint>)> {
    let words: Vec<&str> = line.split(' ').collect();
    let [nanoseconds, candidates, divisions, exponentiations, levels, primes] = words[..] else {
        return None;
    };
    let primes = primes.split(',').filter(|&word| word != "none");
    let primes: Vec<BigUint> =
        primes.map(|hex| BigUint::parse_bytes(hex.as_bytes(), 16)).collect::<Option<_>>()?;
    let row = Timing {
        nanoseconds: nanoseconds.parse().ok()?,
        candidates: candidates.parse().ok()?,
        divisions: divisions.parse().ok()?,
        exponentiations: exponentiations.parse().ok()?,
        levels: Levels::try_from(levels.replace(',', " ")).ok()?,
        ..job.row.clone()
    };
    (primes.len() == row.primes as usize).then_some((row, primes))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::error::StudyError;
    use crate::experiments::parts::made_up::timed;

    fn answer(line: &str) -> Result<Outcome> {
        let job = Job { row: timed(["maurer", "plain", "java"], 8, 0, 0.0), count: 1, seed: 0 };
        read(&format!("[warning] a line of the JVM's\n> Some VM 17\n> {line}\n"), &[job])
    }

    /// 0xfb is the prime 251, and 0xfd is 11·23.
    #[test]
    fn every_prime_is_checked() {
        let Ok(Outcome::Done(runtime, rows)) = answer("900 3 12 0 k8/15/3/1/12/0 fb") else {
            panic!()
        };
        assert_eq!(
            (&*runtime, rows[0].nanoseconds, rows[0].levels.0[0].divisions),
            ("Some VM 17", 900, 12)
        );
        assert!(matches!(answer("900 3 12 0 none fd"), Err(StudyError::WrongResult(_))));
        for garbled in ["900 3 12 0 none none", "900 3 12", "x 3 12 0 none fb"] {
            assert!(matches!(answer(garbled), Ok(Outcome::LeftOut(_))), "{garbled}");
        }
    }
}
