//! The study on its own platform: both searches, their prices and the two crossings on Java's
//! BigInteger.

use std::collections::BTreeSet;

use primelab_measure::numbers::{count, estimate, rounded};

use super::fig2;
use super::head_to_head::STUDY_BITS;
use super::parts::jvm::{self, JVMS, Job, RUNTIME, Session};
use crate::analysis::best::STUDY_METHODS;
use crate::analysis::study_cutoffs::study_cutoff;
use crate::analysis::timings::{MILLISECONDS, Timings};
use crate::analysis::words::some_list;
use crate::data::block::BLOCKS;
use crate::data::table::Table;
use crate::data::timing::{NO_EXIT, Timing};
use crate::error::Result;
use crate::experiment::Experiment;
use crate::harness::searches::{BATCHED_BITS, without_exit};
use crate::harness::{Measured, Task};
use crate::report::{Facts, Section, prose};
use crate::settings::{Profile, Settings};

pub(crate) const EXPERIMENT: Experiment = Experiment {
    name: "java",
    title: "Java",
    asks: "What does it cost on Java, which the study used?",
    figures: &[],
    claims: &[],
    plan,
    report,
};

/// The pairs of searches on each JVM in a full run.
const PAIRS: [u32; 3] = [60, 50, 40];

/// What one JVM measures.
struct Work {
    session: Session,
    /// The size of the searches, and their samples.
    bits: u32,
    samples: Vec<u32>,
    /// The sizes for the crossings, and the primes at each.
    small_sizes: Vec<u32>,
    batch: u32,
}

fn plan(settings: &Settings, seed: u64) -> Vec<Task> {
    let bits = settings.one_size(STUDY_BITS);
    let mut small_sizes = settings.sizes(10..=32, 32);
    small_sizes.retain(|&size| size >= 10 && settings.profile != Profile::Quick);
    let mut tasks = Vec::new();
    for ((jvm, seconds), full) in JVMS.into_iter().zip(PAIRS).take(settings.pick(1, JVMS.len())) {
        let pairs = settings.samples(bits, 10, full);
        // A quick run has time for five JVMs, the fewest that give an interval.
        let sessions = Session::spread(jvm, seed, pairs, settings.pick(5, BLOCKS));
        let batch = settings.samples.map_or(100, |primes| primes.div_ceil(sessions.len() as u32));
        for (session, mut samples) in sessions {
            samples.retain(|_| bits > BATCHED_BITS);
            if samples.is_empty() && small_sizes.is_empty() {
                continue;
            }
            let searches = 2.0 * samples.len() as f64 * (f64::from(bits) / 1024.0).powf(3.4);
            let work = Work { session, bits, samples, small_sizes: small_sizes.clone(), batch };
            let task = Task::informed(jvm::START + seconds * searches, move |_| work.measure());
            tasks.push(task.in_block(session.block));
        }
    }
    tasks
}

impl Work {
    fn crossings(&self, sample: u32, batch: u32) -> Vec<Job> {
        let late_maurer = without_exit(fig2::VARIANT);
        let early =
            [["trial-division", "plain"], ["miller-rabin", "plain"], ["maurer", fig2::VARIANT]];
        let late = [["trial-division", NO_EXIT], ["maurer", &late_maurer]];
        let jobs = |&bits: &u32| {
            // With no early exit, trial division has lost by this size.
            let contenders = early.into_iter().chain(late.into_iter().filter(move |_| bits <= 26));
            contenders.map(move |contender| self.session.job(contender, bits, sample, batch))
        };
        self.small_sizes.iter().flat_map(jobs).collect()
    }

    fn measure(&self) -> Result<Measured> {
        let Self { session, bits, batch, .. } = *self;
        let mut warm_up = self.crossings(session.spare_sample(), batch.min(100));
        if !self.samples.is_empty() {
            warm_up.extend(session.warm_up(bits));
        }
        let cutoffs = STUDY_METHODS.map(|method| study_cutoff(method, bits));
        let mut jobs: Vec<Job> = session.prices(bits, session.block).collect();
        jobs.extend(self.samples.iter().flat_map(|&i| session.pair("plain", cutoffs, bits, i)));
        jobs.extend(self.crossings(session.block, batch));
        session.measure(warm_up, jobs)
    }
}

fn report(table: &Table, section: &mut Section) -> Result<()> {
    let rows: Vec<Timing> = table.read()?;
    let searches = Timings::all(&rows);
    let (bits, largest) = searches.filter(|row| row.bits > BATCHED_BITS).largest();
    let mut times = Vec::new();
    for (name, rows) in largest.by_backend() {
        let [probable, proved] = STUDY_METHODS.map(|method| rows.method(method));
        section.estimates.ratio(&proved, &probable, proved.time_over(&probable));
        let time = |rows: &Timings| rows.mean(MILLISECONDS).map_or("–".into(), rounded);
        let plain = estimate(proved.plain_time_over(&probable), "×");
        times.push(vec![
            name.into(),
            proved.0.len().to_string(),
            time(&probable),
            time(&proved),
            plain,
        ]);
    }
    let runtimes = rows.iter().filter(|row| row.method == RUNTIME).map(|row| row.variant.clone());
    let names = JVMS.iter().map(|(jvm, ..)| jvm.name.to_owned());
    let untried = names.filter(|name| rows.iter().all(|row| row.backend != *name));
    let facts = Facts::new()
        .maybe("runtimes", some_list(runtimes.collect::<BTreeSet<_>>()))
        .text("results", count(searches.0.iter().map(|row| u64::from(row.primes)).sum::<u64>()))
        .list("omissions", jvm::omissions(&rows))
        .maybe("untried", some_list(untried))
        .text("bits", bits)
        .table("java-times", &["JVM", "Pairs", "Miller-Rabin", "Maurer", "Plain ratio"], times);
    section.write(prose!("java"), facts)
}

#[cfg(test)]
mod tests {
    use primelab_measure::stats::average;

    use super::*;
    use primelab_measure::expected::Counts;

    /// If Java's searches met other numbers of candidates than theory says, adjusting their times
    /// would bias their times.
    #[test]
    #[ignore = "needs a JDK"]
    fn the_searches_on_java_do_the_expected_work() {
        let session = Session { jvm: JVMS[0].0, seed: 1, block: 0 };
        let samples = (0..3000).collect();
        let work = Work { session, bits: 128, samples, small_sizes: vec![20], batch: 50 };
        let rows = Table::of_our_own("java", &work.measure().unwrap().csv).unwrap().read().unwrap();
        let rows = Timings::all(&rows);
        for (method, bound) in STUDY_METHODS.into_iter().zip([724, 1638]) {
            let searches = rows.method(method).filter(|row| row.bits == 128);
            let mean = |count: fn(&crate::data::timing::Level) -> u64| {
                let top = searches.0.iter().map(|row| count(row.levels.0.last().unwrap()) as f64);
                average(&top.collect::<Vec<_>>())
            };
            let expected = Counts::new(128, bound);
            // Each mean has a standard error of under 2%.
            for ratio in [
                mean(|level| level.candidates) / expected.candidates,
                mean(|level| level.survivors) / expected.survivors,
                mean(|level| level.divisions) / expected.divisions,
            ] {
                assert!((ratio - 1.0).abs() < 0.06, "{method}: {ratio}");
            }
        }
        // Both readings meet the same candidates. There are 127 odd primes up to √(2^19).
        let [early, late] =
            ["plain", NO_EXIT].map(|name| rows.method("trial-division").variant(name).0[0]);
        assert!(early.candidates == late.candidates && late.divisions >= 127 * late.candidates);
        assert!(early.divisions < late.divisions / 2);
    }
}
