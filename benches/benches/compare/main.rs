//! Compares primelab with its peers, and records the rows in this CPU's folder.
//!
//! `compare` runs the usual workloads, and `compare WORKLOAD...` only those. `compare quick` prints
//! the headline, and records nothing. Only `compare redraw` changes the pages and the figure. Under
//! `cargo test` it measures nothing: it tries each contender once, and checks the pages.
#![forbid(unsafe_code)]

mod digest;
mod figure;
mod lines;
mod pages;
mod record;
mod repository;
mod summary;
mod tables;

use std::process::ExitCode;

use primelab_benches::contest::{self, BLOCKS, Contest, Peers};
use primelab_benches::is_measuring;
use primelab_benches::rows::Row;
use primelab_benches::workloads::{self, Workload};

use record::Record;

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

/// The sizes and samples of `quick`.
const HEADLINE: [(u32, u64); 4] = [(256, 100), (512, 100), (1024, 150), (2048, 80)];

fn main() -> ExitCode {
    let outcome = if is_measuring() { compare() } else { check() };
    outcome.map(|()| ExitCode::SUCCESS).unwrap_or_else(|error| {
        eprintln!("compare: {error}");
        ExitCode::FAILURE
    })
}

fn compare() -> Result<()> {
    let names: Vec<String> = std::env::args().skip(1).filter(|name| name != "--bench").collect();
    let mut records = Record::all()?;
    if names == ["redraw"] {
        return pages::redraw(&records);
    }
    if names == ["quick"] {
        records.push(Record::passing(measure(headline())));
        pages::print(&records, &["generate"]);
        return Ok(());
    }
    let wanted = wanted(&names)?;
    let contests = wanted.iter().flat_map(|workload| {
        let contest = |&(bits, samples): &(u32, u64)| (workload.contest(bits, Peers::All), samples);
        workload.compared.iter().map(contest)
    });
    let rows = measure(contests.collect());
    for workload in &wanted {
        if rows.iter().all(|row| row.workload != workload.name) {
            eprintln!("{} is left out, since this machine cannot run it.", workload.name);
        }
    }
    Record::of_this_machine(&mut records).replace(rows)?;
    pages::print(&records, &wanted.iter().map(|workload| workload.name).collect::<Vec<_>>());
    eprintln!("The rows are in benches/results. `make bench ARGS=redraw` puts them on the pages.");
    Ok(())
}

/// The workloads that have these `names`, or the usual ones.
fn wanted(names: &[String]) -> Result<Vec<&'static Workload>> {
    let all = || workloads::ALL.iter().filter(|workload| !workload.compared.is_empty());
    let known: Vec<&str> = all().map(|workload| workload.name).collect();
    if let Some(unknown) = names.iter().find(|name| !known.contains(&name.as_str())) {
        let advice = format!("choose from {}; or give quick or redraw alone", known.join(", "));
        return Err(format!("'{unknown}' is no workload to compare; {advice}").into());
    }
    let is_wanted = |workload: &&Workload| match names {
        [] => !workload.on_request,
        _ => names.iter().any(|name| name == workload.name),
    };
    Ok(all().filter(is_wanted).collect())
}

/// `proven` on each backend against GMP, in about a minute.
fn headline() -> Vec<(Contest, u64)> {
    let contest = |(bits, samples): (u32, u64)| {
        let mut contest = Workload::named("generate").unwrap().contest(bits, Peers::Few);
        contest.contenders.retain(|one| one.name == "GMP" || one.name.starts_with("proven"));
        (contest, samples)
    };
    HEADLINE.map(contest).into()
}

fn measure(contests: Vec<(Contest, u64)>) -> Vec<Row> {
    let announce = |block: u32| eprintln!("block {} of {BLOCKS}", block + 1);
    contest::measure(contests, &repository::commit(), announce)
}

/// Gives each contender one turn at its workload's smallest size, in which it checks its answer.
/// Arguments that name workloads leave the others out.
fn check() -> Result<()> {
    pages::check(&Record::all()?)?;
    let named: Vec<_> = std::env::args().filter_map(|name| Workload::named(&name)).collect();
    for workload in if named.is_empty() { workloads::ALL.iter().collect() } else { named } {
        let Some(&(bits, _)) = workload.compared.first() else { continue };
        let mut contenders = workload.contest(bits, Peers::All).contenders;
        for contender in &mut contenders {
            (contender.turn)(0);
        }
        match contenders.len() {
            0 => println!("{}: SKIPPED, since this machine cannot run it", workload.name),
            count => println!("{}: {count} contenders passed at {bits} bits", workload.name),
        }
    }
    Ok(())
}
