//! The rows that contests give, and the estimates from them.

use std::collections::BTreeSet;

use primelab_measure::stats::{self, Estimate, Observation};
use serde::{Deserialize, Serialize};

/// So many operations average out their own variation. That is better than adjusting for it, since
/// the expected work of a search along a progression is known only to a percent or two.
const ENOUGH_FOR_A_PLAIN_MEAN: u64 = 500;

/// One timed turn, as it is recorded.
#[derive(Serialize, Deserialize)]
pub struct Row {
    /// The name of its workload.
    #[serde(rename = "task")]
    pub workload: String,
    /// The size of the numbers.
    pub bits: u32,
    /// Whose turn it was.
    pub contender: String,
    /// What its inputs were made from.
    pub sample: u64,
    /// How many primes, tests or keys it timed.
    pub operations: u64,
    /// Their total time.
    pub nanoseconds: u64,
    /// The [work](crate::turn::Work) of them all, where that can be known.
    #[serde(rename = "candidates")]
    pub work: Option<u64>,
    /// The mean work of one.
    pub expected: Option<u64>,
    /// The pass over the contests that it was measured in.
    pub block: u32,
    /// The code that ran.
    pub commit: String,
}

impl Row {
    fn milliseconds(&self) -> f64 {
        self.nanoseconds as f64 / 1e6 / self.operations as f64
    }

    /// By what share its work exceeded the mean.
    fn excess(&self) -> Option<f64> {
        Some(self.work? as f64 / (self.expected? * self.operations) as f64 - 1.0)
    }
}

/// The rows of one workload on one machine.
pub struct Rows<'a>(pub Vec<&'a Row>);

impl<'a> Rows<'a> {
    /// Those of `all` that belong to `workload`.
    pub fn of(all: &'a [Row], workload: &str) -> Self {
        Self(all.iter().filter(|row| row.workload == workload).collect())
    }

    /// The sizes that were measured.
    pub fn sizes(&self) -> BTreeSet<u32> {
        self.0.iter().map(|row| row.bits).collect()
    }

    /// Whether `contender` had a turn.
    pub fn has(&self, contender: &str) -> bool {
        self.0.iter().any(|row| row.contender == contender)
    }

    fn turns(&self, contender: &str, bits: u32) -> impl Iterator<Item = &'a Row> {
        self.0.iter().copied().filter(move |row| row.contender == contender && row.bits == bits)
    }

    /// The milliseconds for one operation in each turn, as they stand.
    pub fn times(&self, contender: &str, bits: u32) -> Vec<f64> {
        self.turns(contender, bits).map(Row::milliseconds).collect()
    }

    fn observations(&self, contender: &str, bits: u32) -> Vec<Observation> {
        let operations: u64 = self.turns(contender, bits).map(|row| row.operations).sum();
        let observe = |row: &Row| Observation {
            block: row.block,
            value: row.milliseconds(),
            excesses: Vec::from_iter(row.excess().filter(|_| operations < ENOUGH_FOR_A_PLAIN_MEAN)),
        };
        self.turns(contender, bits).map(observe).collect()
    }

    /// The mean milliseconds for one operation.
    pub fn mean_time(&self, contender: &str, bits: u32) -> Option<Estimate> {
        stats::adjusted_mean(&self.observations(contender, bits))
    }

    /// The mean time of `slow` over that of `fast`.
    pub fn ratio(&self, slow: &str, fast: &str, bits: u32) -> Option<Estimate> {
        stats::adjusted_ratio(&self.observations(slow, bits), &self.observations(fast, bits))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// An operation takes 1 ms and a further 0.01 ms for each candidate, and expects 100 of them.
    /// These turns met 150 on average.
    fn unlucky(operations: u64) -> Vec<Row> {
        let row = |sample: u64| {
            let work = operations * (60 + 20 * ((7 * sample + sample / 10) % 10));
            Row {
                workload: "job".into(),
                bits: 1,
                contender: "ours".into(),
                sample,
                operations,
                nanoseconds: operations * 1_000_000 + work * 10_000,
                work: Some(work),
                expected: Some(100),
                block: sample as u32 / 2,
                commit: String::new(),
            }
        };
        (0..20).map(row).collect()
    }

    #[test]
    fn few_operations_are_adjusted_and_many_are_not() {
        for (operations, expected) in [(1, 2.0), (25, 2.5)] {
            let mean = Rows::of(&unlucky(operations), "job").mean_time("ours", 1).unwrap();
            assert!((mean.value - expected).abs() < 1e-9, "{mean:?}");
        }
    }

    #[test]
    fn a_contender_without_turns_has_no_estimate() {
        let all = unlucky(1);
        let rows = Rows::of(&all, "job");
        assert!(rows.ratio("ours", "peer", 1).is_none() && rows.ratio("peer", "ours", 1).is_none());
    }
}
