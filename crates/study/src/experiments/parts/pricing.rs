//! Timings of single operations. They go into the same blocks as the searches that they price, so
//! that both meet the machine in the same states.

use num_bigint::BigUint;
use primelab_arith::{Backend, MAX_TRIAL_BOUND};
use primelab_measure::stats::Kept;
use primelab_stopwatch as stopwatch;
use rand::rngs::ChaCha20Rng;

use super::sampling::{random_odd, stream};
use crate::analysis::prices::{Operation, PRICE, PriceRows};
use crate::analysis::study_cutoffs::{MILLER_RABIN_CUTOFF, maurer_cutoff};
use crate::data::block::{BLOCKS, block_of};
use crate::data::timing::Timing;
use crate::harness::searches::BATCHED_BITS;
use crate::harness::{Pilot, Task};
use crate::settings::Settings;

/// The two prices that weigh most.
pub(crate) const WEIGHTY: [Operation; 2] = [Operation::Exponentiation, Operation::DeepDivision];

/// The sizes to price for searches of up to `largest` bits. Maurer's recursion can stop at any
/// size, and a price jumps at each new word.
pub(crate) fn sizes(largest: u32) -> impl Iterator<Item = u32> {
    let all =
        (64..=largest.next_multiple_of(64)).step_by(64).filter(move |_| largest > BATCHED_BITS);
    all.filter(move |&bits| bits <= 2048 || bits % 512 == 0 || bits >= largest)
}

/// The prices that searches of these rising sizes need, on each scalar backend.
pub(crate) fn tasks(settings: &Settings, seed: u64, searched: &[u32]) -> Vec<Task> {
    tasks_on(&settings.scalar_backends(), settings, seed, searched)
}

/// The same on these `backends`.
pub(crate) fn tasks_on(
    backends: &[Backend],
    settings: &Settings,
    seed: u64,
    searched: &[u32],
) -> Vec<Task> {
    let few = settings.pick(5, BLOCKS);
    // At the searches' own sizes, the weighty prices must be known to a percent or two.
    let many = settings.pick(15, (160 / searched.len().max(1) as u32).max(60));
    let mut tasks = Vec::new();
    for bits in sizes(searched.last().copied().unwrap_or(0)) {
        let is_searched = searched.contains(&bits) && bits <= 2048;
        for sample in 0..if is_searched { many } else { few } {
            let operations: &[_] = if sample < few { &Operation::ALL } else { &WEIGHTY };
            tasks.push(task(backends.to_vec(), operations, seed, bits, sample));
        }
    }
    tasks
}

/// The pilot that [`by_rule`] needs, for searches of these rising sizes.
pub(crate) fn pilot(backends: &[Backend], seed: u64, searched: &[u32]) -> Vec<Task> {
    let mut sizes: Vec<u32> = searched.iter().map(|bits| bits.next_multiple_of(64)).collect();
    sizes.dedup();
    let samples = sizes.into_iter().flat_map(|bits| (0..BLOCKS).map(move |sample| (bits, sample)));
    samples
        .map(|(bits, sample)| task(backends.to_vec(), &WEIGHTY, seed, bits, sample).in_pilot())
        .collect()
}

/// The best cutoff by Maurer's rule, from the prices in a pilot. That is far quicker than a sweep,
/// and the experiment `cutoff` shows how near it comes.
pub(crate) fn by_rule(backend: Backend) -> impl Fn(&Pilot, u32) -> Option<u32> {
    move |pilot, bits| {
        let rule = PriceRows::new(pilot, backend.name()).prices(Kept::ALL).rule(bits);
        rule.is_finite().then(|| (rule as u32).min(MAX_TRIAL_BOUND))
    }
}

fn task(
    backends: Vec<Backend>,
    operations: &'static [Operation],
    seed: u64,
    bits: u32,
    sample: u32,
) -> Task {
    let task = Task::new(0.004 + 0.008 * (f64::from(bits) / 1024.0).powi(3), move || {
        let all = backends.iter().flat_map(|&backend| {
            let time = move |&operation: &Operation| {
                price(operation, backend, bits, sample, stream(seed, bits, sample))
            };
            operations.iter().map(time)
        });
        Ok(all.collect())
    });
    task.in_block(block_of(bits, sample))
}

fn price(
    operation: Operation,
    backend: Backend,
    bits: u32,
    sample: u32,
    mut rng: ChaCha20Rng,
) -> Timing {
    let (method, variant) = (PRICE.into(), operation.name().into());
    let (block, count) = (Some(block_of(bits, sample)), operation.batch(bits));
    let mut row = Timing {
        method,
        variant,
        backend: backend.to_string(),
        bits,
        sample,
        block,
        ..Timing::default()
    };
    let mut numbers =
        |count: u32| -> Vec<BigUint> { (0..count).map(|_| random_odd(bits, &mut rng)).collect() };
    match operation {
        Operation::Exponentiation => {
            let (moduli, bases) = (numbers(count), numbers(count));
            row.exponentiations = count.into();
            row.nanoseconds = stopwatch::exponentiations(backend, &moduli, &bases);
        }
        Operation::ShallowDivision | Operation::DeepDivision => {
            let deep = operation == Operation::DeepDivision;
            let bound =
                if deep { maurer_cutoff(bits).min(MAX_TRIAL_BOUND) } else { MILLER_RABIN_CUTOFF };
            let ((_, divisions), nanoseconds) =
                stopwatch::trial_divisions(backend, &numbers(count), bound);
            row.divisions = divisions;
            row.nanoseconds = nanoseconds;
        }
        Operation::Draw => {
            row.candidates = count.into();
            row.nanoseconds = stopwatch::draws(bits, count, &mut rng);
        }
    }
    row
}
