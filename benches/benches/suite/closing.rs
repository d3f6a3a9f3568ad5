//! The lines that end a run: what a proof costs in the study, and `proven` against its peers.
//!
//! Criterion times one benchmark after another, so a change in the machine's speed would go
//! straight into a ratio of its figures. The contenders are therefore timed again here, taking
//! turns and on many seeds, which also gives each ratio an interval.

use primelab_arith::Backend;
use primelab_benches::contest::{self, Peers};
use primelab_benches::rows::Rows;
use primelab_benches::workloads::{Workload, study};
use primelab_benches::{NATIVE_GMP, scalar_backends};
use primelab_measure::numbers::estimate;

/// The size that the study's conclusion is about.
const BITS: u32 = 1024;
/// For each contender.
const SAMPLES: u64 = 20;

/// A benchmark that criterion has timed in this run.
pub(crate) struct Measured {
    pub(crate) workload: &'static Workload,
    pub(crate) contender: String,
    pub(crate) bits: u32,
}

/// One line: the time of the first of two contenders over that of the second.
struct Ratio {
    label: String,
    workload: &'static str,
    contenders: [String; 2],
}

fn gmp_label() -> &'static str {
    if NATIVE_GMP.is_some() { "GMP built for this CPU" } else { "stock GMP" }
}

fn price_of_a_proof() -> Vec<Ratio> {
    let mut ratios = Vec::new();
    for (workload, cutoffs) in [("study/best", "best cutoffs"), ("study/2007", "cutoffs of 2007")] {
        for backend in scalar_backends() {
            let name = if backend.name() == "gmp" { gmp_label() } else { backend.name() };
            let [probable, proven] = study::METHODS.map(|method| study::contender(method, backend));
            let label = format!("{cutoffs}, on {name}");
            ratios.push(Ratio { label, workload, contenders: [proven, probable] });
        }
    }
    ratios
}

fn lead_over_peers() -> Vec<Ratio> {
    let ratio = |(peer, label): (&str, &str)| Ratio {
        label: label.into(),
        workload: "generate",
        contenders: [peer.into(), format!("proven on {}", Backend::auto())],
    };
    [("crypto-primes", "crypto-primes"), ("GMP", gmp_label())].map(ratio).into()
}

/// Prints each ratio whose two benchmarks were both `measured`.
pub(crate) fn print(measured: &[Measured]) {
    let (rounds, backend) = (study::ROUNDS, Backend::auto());
    let study = format!("Maurer's time ÷ Miller-Rabin's with {rounds} rounds");
    let peers = format!("A peer's probable prime: its time ÷ that of `proven` on {backend}");
    for (title, mut ratios) in [(study, price_of_a_proof()), (peers, lead_over_peers())] {
        ratios.retain(|ratio| ratio.was_measured(measured));
        if !ratios.is_empty() {
            println!("{title}, at {BITS} bits (timed again in turns; 95% intervals):");
            print_ratios(&ratios);
        }
    }
}

fn print_ratios(ratios: &[Ratio]) {
    let contest = |ratio: &Ratio| {
        let mut contest = Workload::named(ratio.workload).unwrap().contest(BITS, Peers::Few);
        contest.contenders.retain(|contender| ratio.contenders.contains(&contender.name));
        (contest, SAMPLES)
    };
    let width = ratios.iter().map(|ratio| ratio.label.len()).max().unwrap_or(0);
    for ratio @ Ratio { label, workload, contenders: [slow, fast] } in ratios {
        let rows = contest::measure(vec![contest(ratio)], "", |_| {});
        let value = estimate(Rows::of(&rows, workload).ratio(slow, fast, BITS), "");
        println!("  {label:width$}  {value}");
    }
}

impl Ratio {
    fn was_measured(&self, measured: &[Measured]) -> bool {
        self.contenders.iter().all(|contender| {
            let is_it = |one: &Measured| {
                (one.workload.name, &one.contender, one.bits) == (self.workload, contender, BITS)
            };
            measured.iter().any(is_it)
        })
    }
}
