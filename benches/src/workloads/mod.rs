//! The list of the workloads. To add one, write its function and give it an entry here.

mod arithmetic;
mod generating;
mod groups;
mod interpreter;
mod listing;
mod peers;
pub mod profile;
mod proving;
pub mod python;
mod secrets;
mod single;
pub mod study;
mod testing;

pub use arithmetic::MULTIPLIERS;
pub use single::BASES;

use crate::contest::{Contest, Peers};

/// A job, and the sizes that it is timed at.
pub struct Workload {
    /// Its group in criterion, and its name in the records and for `make bench`.
    pub name: &'static str,
    /// Enters the contenders for one size.
    enter: fn(&mut Contest),
    /// For `cargo bench`: each size in bits, with the samples in criterion's batch.
    pub suite: &'static [(u32, u64)],
    /// For `make bench`: each size in bits, with the number of samples.
    pub compared: &'static [(u32, u64)],
    /// Whether `make bench` runs it only when it is named.
    pub on_request: bool,
}

impl Workload {
    const fn new(name: &'static str, enter: fn(&mut Contest)) -> Self {
        Self { name, enter, suite: &[], compared: &[], on_request: false }
    }

    const fn suite(self, suite: &'static [(u32, u64)]) -> Self {
        Self { suite, ..self }
    }

    const fn compared(self, compared: &'static [(u32, u64)]) -> Self {
        Self { compared, ..self }
    }

    const fn on_request(self) -> Self {
        Self { on_request: true, ..self }
    }

    /// The entry of [`ALL`] that has this name.
    pub fn named(name: &str) -> Option<&'static Self> {
        ALL.iter().find(|workload| workload.name == name)
    }

    /// Its contest at one size.
    pub fn contest(&self, bits: u32, peers: Peers) -> Contest {
        let mut contest = Contest::new(self.name, bits, peers);
        (self.enter)(&mut contest);
        contest
    }
}

/// Every workload, in the order that they run. Criterion's plots have eight colours, so a workload
/// should have no more contenders than that.
pub const ALL: &[Workload] = &[
    Workload::new("study/best", study::with_best_cutoffs)
        .suite(&[(64, 1), (128, 4), (256, 4), (512, 4), (1024, 3)])
        .compared(&[(256, 40), (512, 100), (1024, 100)])
        .on_request(),
    Workload::new("study/2007", study::with_cutoffs_of_2007)
        .suite(&[
            (20, 1),
            (24, 1),
            (28, 1),
            (32, 1),
            (36, 1),
            (64, 1),
            (128, 4),
            (256, 4),
            (512, 4),
            (1024, 3),
        ])
        .compared(&[(256, 40), (512, 100), (1024, 100)])
        .on_request(),
    Workload::new("generate", generating::primes)
        .suite(&[(128, 8), (256, 8), (512, 8), (1024, 8), (2048, 4)])
        .compared(&[(256, 200), (512, 200), (1024, 250), (2048, 100), (4096, 40)]),
    Workload::new("textbook", study::other_generators)
        .suite(&[(128, 4), (256, 4), (512, 4)])
        .compared(&[(256, 40), (512, 100)])
        .on_request(),
    Workload::new("profile", profile::searches).compared(&[(256, 100), (1024, 100), (4096, 12)]),
    Workload::new("threads", generating::threads).compared(&[(1024, 30), (4096, 30)]),
    Workload::new("safe", generating::safe_primes)
        .suite(&[(256, 2), (512, 1)])
        .compared(&[(512, 50)]),
    Workload::new("keys", secrets::keys).suite(&[(2048, 2), (3072, 1)]).compared(&[
        (2048, 100),
        (3072, 100),
        (4096, 40),
    ]),
    Workload::new("secret-safe", secrets::safe_primes)
        .suite(&[(256, 8), (512, 3)])
        .compared(&[(1024, 60)]),
    Workload::new("timing", secrets::timing).compared(&[(256, 1000), (1024, 600)]),
    Workload::new("python", python::libraries).compared(&[(64, 40), (1024, 300)]),
    Workload::new("python-calls", python::calls).compared(&[
        (8, 20),
        (32, 20),
        (64, 20),
        (65, 20),
        (128, 20),
        (256, 20),
        (1024, 20),
        (2100, 20),
        (4096, 10),
    ]),
    Workload::new("test", testing::given_primes)
        .suite(&[(256, 10), (1024, 4), (2048, 2)])
        .compared(&[(1024, 60), (2048, 60)]),
    Workload::new("composite", testing::composites)
        .suite(&[(1024, 4), (2048, 2)])
        .compared(&[(1024, 100), (2048, 100)]),
    Workload::new("many", testing::many).suite(&[(256, 1), (1024, 1)]).compared(&[
        (256, 40),
        (1024, 40),
        (2048, 20),
    ]),
    Workload::new("proth", testing::proth)
        .suite(&[(2210, 1)])
        .compared(&[(2210, 40), (20_911, 10)]),
    Workload::new("lucas-lehmer", testing::lucas_lehmer)
        .suite(&[(2203, 1)])
        .compared(&[(2203, 40), (21_701, 10)]),
    Workload::new("word", testing::words).suite(&[(32, 1), (64, 1)]).compared(&[(64, 60)]),
    Workload::new("fast-tests", testing::fast_tests).suite(&[(256, 4), (1024, 2)]),
    Workload::new("slow-tests", testing::slow_tests).suite(&[
        (8, 1),
        (16, 1),
        (32, 1),
        (64, 1),
        (256, 1),
        (512, 1),
    ]),
    Workload::new("list", listing::ranges)
        .suite(&[(128, 1), (1024, 1)])
        .compared(&[(128, 12), (1024, 12)]),
    Workload::new("list-words", listing::words).suite(&[(20, 1), (26, 1)]),
    Workload::new("high-range", listing::high_range).compared(&[(52, 30)]),
    Workload::new("count", listing::counts).suite(&[(26, 1), (32, 1), (38, 1)]),
    Workload::new("group", groups::generating)
        .suite(&[(512, 8), (1024, 3)])
        .compared(&[(1024, 60), (2048, 30)]),
    Workload::new("group-times", groups::expected_times).compared(&[
        (1024, 40),
        (2048, 15),
        (3072, 6),
        (4096, 5),
        (6144, 5),
        (8192, 5),
    ]),
    Workload::new("group-check", groups::checking)
        .suite(&[(1024, 1), (2048, 1)])
        .compared(&[(2048, 8), (3072, 8)]),
    Workload::new("prove", proving::given_primes).suite(&[(256, 4), (512, 4)]).compared(&[
        (256, 60),
        (512, 40),
        (1024, 20),
    ]),
    // Comparing this and the next takes about twenty minutes.
    Workload::new("prove-large", proving::given_primes)
        .compared(&[(2048, 6), (3072, 5)])
        .on_request(),
    Workload::new("verify", proving::certificates)
        .suite(&[(256, 1), (512, 1), (1024, 1)])
        .compared(&[(1024, 20), (2048, 12), (4096, 5)])
        .on_request(),
    Workload::new("kernel", arithmetic::kernel)
        .suite(&[(256, 1), (1024, 1), (4096, 1)])
        .compared(&[(256, 400), (512, 400), (1024, 200), (2048, 100), (4096, 50), (8192, 25)]),
    Workload::new("multipliers", arithmetic::multipliers)
        .suite(&[(2048, 1), (4096, 1), (8192, 1)])
        .compared(&[
            (1024, 300),
            (2048, 100),
            (2816, 40),
            (3072, 40),
            (4096, 40),
            (6144, 20),
            (8192, 20),
        ]),
    Workload::new("single", single::powers).suite(&[(512, 4), (1024, 4), (4096, 1)]).compared(&[
        (512, 300),
        (1024, 300),
        (2048, 200),
        (4096, 60),
        (16_384, 20),
        (65_536, 10),
    ]),
    Workload::new("break-even", single::break_even).compared(&[
        (128, 100),
        (512, 100),
        (1024, 100),
        (2048, 40),
        (8192, 10),
        (32_768, 10),
    ]),
    Workload::new("powers", arithmetic::powers).suite(&[(256, 1), (1024, 1)]),
    Workload::new("gcd", arithmetic::gcd).suite(&[(256, 1), (1024, 1)]),
    Workload::new("divide", arithmetic::division).suite(&[(256, 1), (1024, 1)]),
    Workload::new("sieve", arithmetic::sieves).suite(&[(256, 1), (2048, 1)]),
];
