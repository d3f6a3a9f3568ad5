//! Races primelab against its peers, and records the rows in this CPU's folder.
//!
//! `compare` runs the usual tasks, and `compare TASK...` only those. `compare quick` prints the
//! headline, and records nothing. Only `compare redraw` changes the pages and the figure.
#![forbid(unsafe_code)]

mod contest;
mod digest;
mod generating;
mod gp;
mod groups;
mod listing;
mod pages;
mod profile;
mod proving;
mod python;
mod record;
mod repository;
mod secrets;
mod summary;
mod task;
mod testing;

use contest::{BLOCKS, Contest, Row};
use record::Record;

/// The folder of the GMP that was built for this CPU, if that is the one linked.
const NATIVE_GMP: Option<&str> = option_env!("LINKED_GMP");

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;
type Plan = fn() -> Vec<Contest>;

const TASKS: &[(&str, Plan)] = &[
    ("kernel", testing::kernel),
    ("multipliers", testing::multipliers),
    ("generate", generating::primes),
    ("profile", profile::searches),
    ("safe", generating::safe_primes),
    ("keys", secrets::keys),
    ("secret-safe", secrets::safe_primes),
    ("timing", secrets::timing),
    ("python", python::races),
    ("python-calls", python::calls),
    ("threads", generating::threads),
    ("test", testing::given_primes),
    ("word", testing::words),
    ("list", listing::ranges),
    ("group", groups::generating),
    ("group-times", groups::expected_times),
    ("group-check", groups::checking),
    ("prove", proving::given_primes),
    ("prove-large", proving::large_primes),
    ("verify", proving::certificates),
];
/// These take about twenty minutes, and run only when they are named.
const ON_REQUEST: [&str; 2] = ["prove-large", "verify"];

fn main() -> Result<()> {
    let wanted: Vec<String> = std::env::args().skip(1).collect();
    let (mut records, here) = Record::all()?;
    if wanted == ["redraw"] {
        return pages::redraw(&records);
    }
    if wanted == ["quick"] {
        records.push(Record::passing(measure(&[("generate", generating::headline)])));
        pages::print(&records, &["generate"]);
        return Ok(());
    }
    let names: Vec<&str> = TASKS.iter().map(|task| task.0).collect();
    if let Some(unknown) = wanted.iter().find(|name| !names.contains(&name.as_str())) {
        let advice = format!("choose from {}; or give quick or redraw alone", names.join(", "));
        return Err(format!("there is no task '{unknown}'; {advice}").into());
    }
    let is_wanted = |task: &&(&str, Plan)| match wanted.is_empty() {
        true => !ON_REQUEST.contains(&task.0),
        false => wanted.iter().any(|name| name == task.0),
    };
    let tasks: Vec<(&str, Plan)> = TASKS.iter().filter(is_wanted).copied().collect();
    records[here].replace(measure(&tasks))?;
    pages::print(&records, &tasks.iter().map(|task| task.0).collect::<Vec<_>>());
    eprintln!("The rows are in benches/results. `make bench ARGS=redraw` puts them on the pages.");
    Ok(())
}

/// Each pass takes a share of every contest, so that a contest's blocks are spread over the run.
fn measure(tasks: &[(&str, Plan)]) -> Vec<Row> {
    let plans =
        tasks.iter().flat_map(|(task, plan)| plan().into_iter().map(|contest| (*task, contest)));
    let (mut contests, commit, mut rows): (Vec<_>, _, _) =
        (plans.collect(), repository::commit(), Vec::new());
    for block in 0..BLOCKS {
        eprintln!("block {} of {BLOCKS}", block + 1);
        for (task, contest) in &mut contests {
            rows.extend(contest.run(task, block, &commit));
        }
    }
    rows
}
