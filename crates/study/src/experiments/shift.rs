//! The three timings of section 6.3.1: a shift against two multiplications, on 2048-bit numbers.

use num_bigint::BigUint;
use serde::{Deserialize, Serialize};

use super::parts::sampling::{random_odd, stream};
use crate::data::block::{self, block_of};
use crate::data::table::{Table, group};
use crate::error::Result;
use crate::experiment::Experiment;
use crate::harness::Task;
use crate::report::claim::{Claim, MUCH, Topic, at_most};
use crate::report::{Facts, Section, prose};
use crate::settings::Settings;
use primelab_measure::numbers::{count, estimate};
use primelab_measure::stats::{block_mean, median_ratio};

pub(super) const EXPERIMENT: Experiment = Experiment {
    name: "shift",
    title: "A shift against a multiplication",
    asks: "Is a shift cheaper than a multiplication by 2?",
    figures: &[],
    claims: &[HARDLY],
    plan,
    report,
};

const HARDLY: Claim = Claim {
    topic: Topic::SmallGains,
    text: "A shift hardly beats a multiplication",
    source: "Section 6.3.1: \"slightly faster\"; 994 ms against 1,243 ms",
    quantity: "time to multiply by 2 ÷ time to shift",
    unit: "×",
    agrees: at_most(MUCH),
};

const BITS: u32 = 2048;
const BATCH: u32 = 2000;
/// Each operation, its factor (none for the shift), and the study's milliseconds for 100,000 of
/// them.
const OPERATIONS: [(&str, Option<u32>, u32); 3] = [
    ("times-two", Some(2), 1243),
    ("shift", None, 994),
    ("times-twenty-bits", Some(0xb_7e15), 1201),
];

#[derive(Serialize, Deserialize)]
struct Row {
    operation: String,
    /// "drawn" if the time includes drawing each number, and "ready" if not.
    operand: String,
    sample: u32,
    operations: u32,
    batch_nanoseconds: u64,
    /// Formats 1 and 2 have no such column.
    #[serde(default)]
    block: Option<u32>,
}

fn plan(settings: &Settings, seed: u64) -> Vec<Task> {
    (0..settings.pick(10, 50))
        .map(|sample| {
            Task::new(0.004, move || Ok(measure(seed, sample))).in_block(block_of(BITS, sample))
        })
        .collect()
}

fn measure(seed: u64, sample: u32) -> Vec<Row> {
    let rng = &mut stream(seed, BITS, sample);
    let ready = random_odd(BITS, rng);
    let mut rows = Vec::new();
    for (name, factor, _) in OPERATIONS.into_iter().cycle().skip(sample as usize % 3).take(3) {
        let factor = factor.map(BigUint::from);
        let [drawn, alone] = primelab_stopwatch::products(factor.as_ref(), &ready, BATCH, rng);
        rows.extend([("drawn", drawn), ("ready", alone)].map(|(operand, batch_nanoseconds)| Row {
            operation: name.into(),
            operand: operand.into(),
            sample,
            operations: BATCH,
            batch_nanoseconds,
            block: Some(block_of(BITS, sample)),
        }));
    }
    rows
}

fn report(table: &Table, section: &mut Section) -> Result<()> {
    let rows: Vec<Row> = table.read()?;
    let times = |operation: &str, operand: &str| {
        let chosen = group(
            rows.iter().filter(|row| row.operation == operation && row.operand == operand),
            |row| row.sample,
        );
        chosen
            .into_iter()
            .map(|(sample, rows)| {
                let time = rows[0].batch_nanoseconds as f64 / 10.0 / f64::from(rows[0].operations);
                (sample, (block::recorded(rows[0].block, sample), time))
            })
            .collect::<std::collections::BTreeMap<_, _>>()
    };

    let row = |(name, _, study): (&str, Option<u32>, u32)| {
        let ours = |operand: &str| estimate(block_mean(times(name, operand).into_values()), "");
        vec![name.replace('-', " "), count(study), ours("drawn"), ours("ready")]
    };
    let facts = Facts::new().table(
        "shift",
        &["Operation", "The study", "Ours, with drawing", "Ours, alone"],
        OPERATIONS.map(row),
    );
    let shifts = times("shift", "ready");
    let pairs: Vec<_> = times("times-two", "ready")
        .into_iter()
        .filter_map(|(sample, (block, time))| Some((block, time, shifts.get(&sample)?.1)))
        .collect();
    section.judge(&HARDLY, "on num-bigint", median_ratio(&pairs));
    section.write(prose!("shift"), facts)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::experiments::parts::made_up::Analysed;

    #[test]
    fn the_operation_alone_decides() {
        let times =
            [("shift", "ready", 100), ("times-two", "ready", 200), ("times-two", "drawn", 900)];
        let rows = (0..10).flat_map(|sample| {
            times.map(|(operation, operand, each)| Row {
                operation: operation.into(),
                operand: operand.into(),
                sample,
                operations: 50,
                batch_nanoseconds: 50 * each,
                block: Some(sample),
            })
        });
        Analysed::new(&EXPERIMENT, &rows.collect::<Vec<_>>())
            .finds(&HARDLY, 2.0, false)
            .says("1,243 | 90.0");
    }
}
