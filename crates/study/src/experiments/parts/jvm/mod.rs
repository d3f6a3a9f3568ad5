//! Timing the searches on Java's BigInteger. Each block starts a JVM of its own, since one JVM can
//! differ from the next.

mod process;
mod watched;

use rand::Rng;

use super::pricing::{self, WEIGHTY};
use super::sampling::stream;
use crate::analysis::best::STUDY_METHODS;
use crate::analysis::prices::{Operation, PRICE};
use crate::analysis::study_cutoffs::study_cutoff;
use crate::analysis::words::list;
use crate::data::block::BLOCKS;
use crate::data::table::group;
use crate::data::timing::Timing;
use crate::error::Result;
use crate::harness::Measured;
use process::Outcome;
pub(crate) use process::{Job, Jvm};

/// Each with a guess at the seconds for one search of 1024 bits. A quick run has only the first.
pub(crate) const JVMS: [(Jvm, f64); 3] = [
    (Jvm { name: "java", intrinsics: true, client: false }, 0.07),
    (Jvm { name: "java-no-intrinsics", intrinsics: false, client: false }, 0.25),
    (Jvm { name: "java-client", intrinsics: false, client: true }, 0.4),
];

/// A guess at the seconds that a JVM takes to start and to warm up.
pub(crate) const START: f64 = 1.0;

/// The `method` of a row whose `variant` names the JVM that measured its block.
pub(crate) const RUNTIME: &str = "runtime";
/// The `method` of a row whose `variant` says why a block was not measured.
pub(crate) const LEFT_OUT: &str = "left-out";

/// One start of a JVM.
#[derive(Clone, Copy)]
pub(crate) struct Session {
    pub(crate) jvm: Jvm,
    pub(crate) seed: u64,
    pub(crate) block: u32,
}

impl Session {
    /// At most `most` sessions, spread over the blocks, each with its share of the `samples`.
    pub(crate) fn spread(jvm: Jvm, seed: u64, samples: u32, most: u32) -> Vec<(Self, Vec<u32>)> {
        let count = samples.min(most);
        let session = |index: u32| {
            let share = (index..samples).step_by(count as usize).collect();
            (Self { jvm, seed, block: index * BLOCKS / count }, share)
        };
        (0..count).map(session).collect()
    }

    fn row(self, method: &str, variant: &str) -> Timing {
        let (method, variant, backend) = (method.into(), variant.into(), self.jvm.name.into());
        Timing { method, variant, backend, block: Some(self.block), ..Timing::default() }
    }

    /// `count` searches or operations, with the study's cutoff.
    pub(crate) fn job(
        self,
        [method, variant]: [&str; 2],
        bits: u32,
        sample: u32,
        count: u32,
    ) -> Job {
        let primes = if method == PRICE { 0 } else { count };
        let cutoff = study_cutoff(method, bits);
        let row = Timing { bits, sample, primes, cutoff, ..self.row(method, variant) };
        Job { row, count, seed: stream(self.seed, bits, sample).next_u64() }
    }

    /// One search with its own `cutoff`.
    pub(crate) fn search(self, id: [&str; 2], cutoff: u32, bits: u32, sample: u32) -> Job {
        let mut job = self.job(id, bits, sample, 1);
        job.row.cutoff = cutoff;
        job
    }

    fn price(self, operation: Operation, bits: u32, sample: u32) -> Job {
        self.job([PRICE, operation.name()], bits, sample, operation.batch(bits))
    }

    /// Every price that searches of `bits` need.
    pub(crate) fn prices(self, bits: u32, sample: u32) -> impl Iterator<Item = Job> {
        let at =
            move |bits: u32| Operation::ALL.map(|operation| self.price(operation, bits, sample));
        pricing::sizes(bits).flat_map(at)
    }

    /// Both searches in turn, at their `cutoffs`, and the weighty prices beside them.
    pub(crate) fn pair(self, variant: &str, cutoffs: [u32; 2], bits: u32, sample: u32) -> Vec<Job> {
        let mut searches =
            [0, 1].map(|i| self.search([STUDY_METHODS[i], variant], cutoffs[i], bits, sample));
        searches.rotate_left((sample + sample / BLOCKS) as usize % 2);
        let size = bits.next_multiple_of(64);
        let prices = WEIGHTY.map(|operation| self.price(operation, size, BLOCKS + sample));
        searches.into_iter().chain(prices).collect()
    }

    /// A sample beyond any that is kept.
    pub(crate) fn spare_sample(self) -> u32 {
        u32::MAX / 2 + 100 * self.block
    }

    /// Work for the JIT compiler to finish on, before searches of `bits` count.
    pub(crate) fn warm_up(self, bits: u32) -> Vec<Job> {
        let (spare, small) = (self.spare_sample(), bits.min(256));
        let prices = (0..3).flat_map(|_| self.prices(bits.min(1024), spare));
        let cutoffs = STUDY_METHODS.map(|method| study_cutoff(method, small));
        let pairs =
            (spare..spare + 8).flat_map(|sample| self.pair("plain", cutoffs, small, sample));
        prices.chain(pairs).collect()
    }

    /// The rows of the `jobs`, which run after those of the `warm_up`.
    pub(crate) fn measure(self, mut warm_up: Vec<Job>, jobs: Vec<Job>) -> Result<Measured> {
        let warming = warm_up.len();
        warm_up.extend(jobs);
        Ok(match self.jvm.run(&warm_up)? {
            Outcome::LeftOut(reason) => self.left_out(&reason),
            Outcome::Done(runtime, mut rows) => {
                // The words before the name keep the cell a label, whatever the JVM calls itself.
                rows.splice(..warming, [self.row(RUNTIME, &format!("the {runtime}"))]);
                Measured::rows(&rows)
            }
        })
    }

    pub(crate) fn left_out(self, reason: &str) -> Measured {
        let failure = Some(format!("leaving out {}, because {reason}", self.jvm.name));
        Measured { failure, ..Measured::rows(&[self.row(LEFT_OUT, reason)]) }
    }
}

/// For each reason that `rows` give: which JVMs or blocks were left out, and why.
pub(crate) fn omissions(rows: &[Timing]) -> Vec<String> {
    let place = |(name, blocks): (&str, Vec<&Timing>)| match rows
        .iter()
        .any(|row| row.backend == name && row.primes > 0)
    {
        true => format!("{} blocks of {name}", blocks.len()),
        false => name.to_owned(),
    };
    let omission = |(reason, rows): (&String, Vec<&Timing>)| {
        let names = group(rows, |row| row.backend.as_str()).into_iter().map(place);
        format!("{}, because {reason}", list(names))
    };
    let left_out = rows.iter().filter(|row| row.method == LEFT_OUT);
    group(left_out, |row| &row.variant).into_iter().map(omission).collect()
}
