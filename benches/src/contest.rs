//! Contenders that take turns at the same job, in rotating order.

use rand::seq::SliceRandom;

use crate::inputs::rng;
use crate::rows::Row;
use crate::turn::Turn;

/// How many passes a run makes. A busy host slows some kinds of work more than others, so the
/// intervals come from the differences between them.
pub const BLOCKS: u32 = 10;

/// Which peers a contest has.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Peers {
    /// crypto-primes, which needs only Rust, and GMP if it is built in.
    Few,
    /// All that are built in or installed.
    All,
}

/// One way to do a contest's job.
pub struct Contender {
    /// Its name in the records.
    pub name: String,
    /// A slow contender sits out all but every so many samples.
    pub stride: u64,
    /// Does the job for a sample's number. The same number gives the same inputs.
    pub turn: Box<dyn FnMut(u64) -> Turn>,
}

/// A workload at one size.
pub struct Contest {
    pub(crate) workload: &'static str,
    /// The size of the numbers.
    pub bits: u32,
    pub(crate) peers: Peers,
    /// Whether an unrecorded turn comes first, to build each contender's tables. Some turns are so
    /// long that this is lost in them.
    pub(crate) warms: bool,
    /// For a test that a fixed order could bias.
    pub(crate) shuffles: bool,
    /// In the order of their next turns.
    pub contenders: Vec<Contender>,
}

impl Contest {
    pub(crate) fn new(workload: &'static str, bits: u32, peers: Peers) -> Self {
        Self { workload, bits, peers, warms: true, shuffles: false, contenders: Vec::new() }
    }

    /// Adds a contender. Whatever is slow to prepare belongs in a `LazyCell`, so that a benchmark
    /// that is filtered out costs nothing.
    pub(crate) fn enter(&mut self, name: impl ToString, turn: impl FnMut(u64) -> Turn + 'static) {
        self.enter_slow(name, 1, turn);
    }

    /// Adds one that takes only every `stride`th sample.
    pub(crate) fn enter_slow(
        &mut self,
        name: impl ToString,
        stride: u64,
        turn: impl FnMut(u64) -> Turn + 'static,
    ) {
        self.contenders.push(Contender { name: name.to_string(), stride, turn: Box::new(turn) });
    }

    /// Runs one block's share of so many `samples`.
    fn run(&mut self, samples: u64, block: u32, commit: &str) -> Vec<Row> {
        if block == 0 && self.warms {
            // The very slow ones have no tables to speak of.
            let has_tables = |contender: &&mut Contender| contender.stride == 1 || self.bits < 2048;
            for contender in self.contenders.iter_mut().filter(has_tables) {
                (contender.turn)(samples);
            }
        }
        let mut rows = Vec::new();
        let is_due = |sample: &u64| sample * u64::from(BLOCKS) / samples == u64::from(block);
        for sample in (0..samples).filter(is_due) {
            if self.shuffles {
                self.contenders.shuffle(&mut rng(sample));
            }
            for contender in self.contenders.iter_mut().filter(|one| sample % one.stride == 0) {
                let turn = (contender.turn)(sample);
                rows.push(Row {
                    workload: self.workload.into(),
                    bits: self.bits,
                    contender: contender.name.clone(),
                    sample,
                    operations: turn.operations,
                    nanoseconds: turn.nanoseconds,
                    work: turn.work.map(|work| work.done),
                    expected: turn.work.map(|work| work.expected),
                    block,
                    commit: commit.into(),
                });
            }
            self.contenders.rotate_left(1);
        }
        rows
    }
}

/// Runs each contest on its number of samples. Each pass takes a share of every contest, so that a
/// contest's blocks are spread over the run. `announce` is told of each block as it starts.
pub fn measure(mut contests: Vec<(Contest, u64)>, commit: &str, announce: fn(u32)) -> Vec<Row> {
    contests.retain(|(contest, _)| !contest.contenders.is_empty());
    let mut rows = Vec::new();
    for block in 0..BLOCKS {
        announce(block);
        for (contest, samples) in &mut contests {
            rows.extend(contest.run(*samples, block, commit));
        }
    }
    rows
}
