//! What the experiment `cutoff` measures. Its pilot sweeps the cutoffs, and the rest races the best
//! of them on other seeds.

use primelab_arith::{Backend, MAX_TRIAL_BOUND};
use primelab_generate::{MAX_BITS, Method};

use crate::analysis::best::{FULL, STUDY_METHODS};
use crate::analysis::designs::{ContenderId, FAST, FIVE_ROUNDS, ONE_ROUND, SMALLER_Q};
use crate::analysis::study_cutoffs::study_cutoff;
use crate::analysis::sweep::Sweep;
use crate::data::block::BLOCKS;
use crate::data::timing::{BEST, SWEEP};
use crate::experiments::head_to_head::STUDY_BITS;
use crate::experiments::parts::jvm::{self, JVMS, Job, Jvm, LEFT_OUT, Session};
use crate::experiments::parts::{pricing, tuned};
use crate::harness::searches::{BATCHED_BITS, Contender, race_on, uneven_race};
use crate::harness::{Pilot, Task};
use crate::settings::Settings;

/// The sweeps' first sample. No race has so many, so none meets a seed that chose its cutoff.
const FIRST_SWEPT: u32 = 1_000_000;

/// For each JVM in a full run: the seeds of its sweeps, and the pairs of its race.
const ON_JVMS: [(u32, u32); 3] = [(20, 120), (10, 70), (10, 60)];

pub(super) fn plan(settings: &Settings, seed: u64) -> Vec<Task> {
    let bits = settings.one_size(STUDY_BITS);
    if bits <= BATCHED_BITS {
        return Vec::new();
    }
    let mut sizes = settings.sizes(settings.pick(vec![1024], vec![128, 256, 512, 1024]), MAX_BITS);
    sizes.retain(|&size| size > BATCHED_BITS);
    let mut tasks: Vec<Task> =
        sizes.iter().flat_map(|&size| sweeps(settings, seed, size)).collect();
    tasks.extend(race(settings, seed, bits));
    tasks.extend(pricing::tasks(settings, seed, &sizes));
    let jvms = JVMS.into_iter().zip(ON_JVMS).take(settings.pick(1, JVMS.len()));
    for ((jvm, seconds), (seeds, pairs)) in jvms {
        let seconds = seconds * (f64::from(bits) / 1024.0).powf(3.4);
        tasks.extend(sweep_on_jvm(settings, seed, bits, (jvm, seconds), seeds));
        tasks.extend(race_on_jvm(settings, seed, bits, (jvm, seconds), pairs));
    }
    tasks
}

/// Powers of two from about k²/4096 up to k²/`top`, and the study's own cutoff in place of one
/// that is near it. A quick run takes every other power.
fn cutoffs(settings: &Settings, method: &str, bits: u32, top: u32) -> Vec<u32> {
    let study = study_cutoff(method, bits);
    let [first, last] =
        [4096, top].map(|share| (bits * bits / share).clamp(16, MAX_TRIAL_BOUND).ilog2());
    let powers = (first..=last).step_by(settings.pick(2, 1)).map(|power| 1 << power);
    let is_apart = |cutoff: &u32| (f64::from(*cutoff) / f64::from(study)).log2().abs() > 0.4;
    let mut cutoffs: Vec<u32> = powers.filter(is_apart).chain([study]).collect();
    cutoffs.sort_unstable();
    cutoffs
}

fn method(name: &str) -> Method {
    name.parse().expect("the contenders are methods")
}

/// Each method and backend has tasks of its own, so the times that are compared lie close together.
fn sweeps(settings: &Settings, seed: u64, bits: u32) -> Vec<Task> {
    // The small sizes are cheap, and need more primes to outlast the machine's jitter.
    let primes = settings.samples(bits, 3, (12 * 1024 / bits).max(10) / 10 * 10);
    let indices = FIRST_SWEPT..FIRST_SWEPT + primes;
    let mut tasks = Vec::new();
    for backend in settings.scalar_backends() {
        for name in STUDY_METHODS {
            let contender = |cutoff| {
                Contender::new(method(name), backend).cutoff(SWEEP, move |_, _| Some(cutoff))
            };
            let contenders: Vec<Contender> = cutoffs(settings, name, bits, settings.pick(8, 4))
                .into_iter()
                .map(contender)
                .collect();
            tasks.extend(race_on(
                &contenders,
                seed,
                bits,
                indices.clone(),
                primes.div_ceil(BLOCKS),
            ));
        }
    }
    tasks.into_iter().map(Task::in_pilot).collect()
}

fn best_cutoff(pilot: &Pilot, platform: &str, method: &str, bits: u32) -> Option<u32> {
    Sweep::new(pilot, platform, method, bits).map(|sweep| sweep.best)
}

fn race(settings: &Settings, seed: u64, bits: u32) -> Vec<Task> {
    let primes = settings.samples(bits, 15, 280);
    let contenders = |backend: Backend| {
        let contender = |id: ContenderId| {
            // The best cutoff follows from the prices, so Maurer's algorithms share theirs.
            let swept = if id[0] == STUDY_METHODS[0] { STUDY_METHODS[0] } else { STUDY_METHODS[1] };
            let choose = move |pilot: &Pilot, bits| best_cutoff(pilot, backend.name(), swept, bits);
            tuned::contender(id, backend, choose)
        };
        // The full algorithm has no control variates, so it needs more samples than there is
        // time for on every backend.
        let full =
            if backend == settings.scalar_backend() { settings.samples(bits, 0, 1200) } else { 0 };
        let adjusted = [FIVE_ROUNDS, FAST.id, ONE_ROUND, SMALLER_Q.id];
        adjusted.map(|id| (contender(id), primes)).into_iter().chain([(contender(FULL), full)])
    };
    let contenders: Vec<_> = settings.scalar_backends().into_iter().flat_map(contenders).collect();
    uneven_race(&contenders, seed, bits)
}

/// `seconds` is a guess at the time for one search.
fn sweep_on_jvm(
    settings: &Settings,
    seed: u64,
    bits: u32,
    (jvm, seconds): (Jvm, f64),
    seeds: u32,
) -> Vec<Task> {
    // A division is expensive on Java, so its sweeps stop sooner.
    let grids = STUDY_METHODS.map(|name| (name, cutoffs(settings, name, bits, 8)));
    let task = |(session, samples): (Session, Vec<u32>)| {
        let grids = grids.clone();
        let searches = samples.len() * (grids[0].1.len() + grids[1].1.len());
        let task = Task::informed(jvm::START + seconds * searches as f64, move |_| {
            let mut jobs: Vec<Job> = Vec::new();
            for &sample in &samples {
                for (name, cutoffs) in &grids {
                    let turns =
                        cutoffs.iter().cycle().skip(3 * sample as usize).take(cutoffs.len());
                    let search =
                        |&cutoff| session.search([name, SWEEP], cutoff, bits, FIRST_SWEPT + sample);
                    jobs.extend(turns.map(search));
                }
            }
            session.measure(session.warm_up(bits), jobs)
        });
        task.in_block(session.block).in_pilot()
    };
    let seeds = settings.samples(bits, 3, seeds);
    Session::spread(jvm, seed, seeds, settings.pick(1, 5)).into_iter().map(task).collect()
}

fn race_on_jvm(
    settings: &Settings,
    seed: u64,
    bits: u32,
    (jvm, seconds): (Jvm, f64),
    pairs: u32,
) -> Vec<Task> {
    let task = |(session, samples): (Session, Vec<u32>)| {
        let task =
            Task::informed(jvm::START + seconds * 2.0 * samples.len() as f64, move |pilot| {
                let best = STUDY_METHODS.map(|name| best_cutoff(pilot, jvm.name, name, bits));
                let [Some(probable), Some(proved)] = best else {
                    let failed =
                        pilot.iter().find(|row| row.method == LEFT_OUT && row.backend == jvm.name);
                    return Ok(
                        session.left_out(failed.map_or("it has no sweep", |row| &row.variant))
                    );
                };
                let mut jobs: Vec<Job> = session.prices(bits, session.block).collect();
                jobs.extend(
                    samples.iter().flat_map(|&i| session.pair(BEST, [probable, proved], bits, i)),
                );
                session.measure(session.warm_up(bits), jobs)
            });
        task.in_block(session.block)
    };
    let pairs = settings.samples(bits, 15, pairs);
    Session::spread(jvm, seed, pairs, settings.pick(5, BLOCKS)).into_iter().map(task).collect()
}
