//! The study's searches, one candidate at a time and with five rounds of Miller-Rabin.

use primelab_arith::Backend;
use primelab_generate::{Generated, Generator, GeneratorBuilder, Level, Method, Seed};
use primelab_measure::expected::Counts;
use primelab_measure::recursion::Recursion;

use super::generating::TUNED;
use crate::contest::Contest;
use crate::inputs::scalar_backends;
use crate::turn::{Turn, check_prime};

/// The two methods that the study compares.
pub const METHODS: [Method; 2] = [Method::MillerRabinTrial, Method::Maurer];
/// The study's rounds of Miller-Rabin.
pub const ROUNDS: u32 = 5;

/// The best cutoff by size, for both methods. Each is Maurer's rule, the price of an exponentiation
/// over that of a division, as the study's experiment `cutoff` measured it on a Zen 5. They are
/// fixed so that a baseline stays comparable; being off by a factor of two costs under 5%. The
/// experiment starts at 128 bits, and so does the table.
const BEST_CUTOFFS: [(&str, [(u32, u32); 4]); 3] = [
    ("num-bigint", [(128, 1000), (256, 1500), (512, 3200), (1024, 9400)]),
    ("gmp", [(128, 490), (256, 1800), (512, 4500), (1024, 13_000)]),
    ("portable", [(128, 1300), (256, 4300), (512, 14_000), (1024, 50_000)]),
];

/// Up to this size the prime number theorem is too rough to give the expected work. A turn has so
/// many primes instead that its time varies by about 2%.
const WORD_BITS: u32 = 64;
/// Trial division has lost to both methods before this size.
const MOST_TRIAL_BITS: u32 = 40;
/// The price of an exponentiation grows as about this power of the size, at these sizes.
const POWER_GROWTH: f64 = 2.7;

/// A contender's name.
pub fn contender(method: Method, backend: Backend) -> String {
    format!("{method} on {backend}")
}

pub(super) fn with_best_cutoffs(contest: &mut Contest) {
    let bits = contest.bits;
    for backend in scalar_backends() {
        for method in METHODS {
            let cutoff = best_cutoff(backend, bits);
            enter(contest, method, backend, |request| request.scaled_trial_bound(cutoff));
        }
    }
}

pub(super) fn with_cutoffs_of_2007(contest: &mut Contest) {
    let trial_division = (contest.bits <= MOST_TRIAL_BITS).then_some(Method::TrialDivision);
    for backend in scalar_backends() {
        for method in METHODS.into_iter().chain(trial_division) {
            enter(contest, method, backend, |request| request);
        }
    }
}

/// Every generator that no other workload has, with its own cutoff.
pub(super) fn other_generators(contest: &mut Contest) {
    let is_elsewhere = |method: &Method| {
        TUNED.contains(method) || METHODS.contains(method) || *method == Method::TrialDivision
    };
    for method in Method::ALL.iter().copied().filter(|method| !is_elsewhere(method)) {
        enter(contest, method, Backend::portable(), |request| request);
    }
}

/// The table's cutoff for the nearest size, scaled by the square of the sizes' ratio. A backend
/// that it lacks takes those of `portable`.
fn best_cutoff(backend: Backend, bits: u32) -> u32 {
    let own = BEST_CUTOFFS.iter().find(|row| row.0 == backend.name());
    let (_, cutoffs) = own.unwrap_or(&BEST_CUTOFFS[2]);
    let (size, cutoff) = cutoffs.iter().min_by_key(|entry| entry.0.abs_diff(bits)).unwrap();
    (f64::from(*cutoff) * (f64::from(bits) / f64::from(*size)).powi(2)) as u32
}

fn enter(
    contest: &mut Contest,
    method: Method,
    backend: Backend,
    adjust: impl Fn(GeneratorBuilder) -> GeneratorBuilder,
) {
    let bits = contest.bits;
    let mut request = Generator::bits(bits).method(method).backend(backend).trace(bits > WORD_BITS);
    if method.has_rounds() {
        request = request.rounds(ROUNDS);
    }
    let generator = adjust(request).build().unwrap();
    let count = match bits {
        // Its time doubles with every two bits, and varies little between primes.
        _ if method == Method::TrialDivision => (1 << ((50 - bits) / 2)).min(2000),
        ..=WORD_BITS => 2000,
        _ => (2 * 512 * 512 / u64::from(bits * bits)).max(1),
    };
    let prices = Prices { bits, power: f64::from(best_cutoff(backend, bits)) };
    let mut expected = None;
    contest.enter(contender(method, backend), move |sample| {
        let indices = sample * count..(sample + 1) * count;
        let (found, nanoseconds) =
            primelab_stopwatch::searches(&generator, &Seed::from(2007), indices).unwrap();
        found.iter().for_each(|found| check_prime(&found.prime, bits));
        let turn = Turn::new(count, nanoseconds);
        if bits <= WORD_BITS {
            return turn;
        }
        // The extra rounds on the prime itself are the one part that does not vary.
        let certain = if method.has_rounds() { f64::from(ROUNDS - 1) * prices.power } else { 0.0 };
        let done = prices.sum(&found, counted) + certain * count as f64;
        let expected = match Recursion::of(method, None) {
            Some(recursion) => *expected.get_or_insert_with(|| {
                prices.of_recursion(recursion, generator.bound_at_full_size())
            }),
            // For the others we take the sizes of the levels as they came.
            None => prices.sum(&found, mean_counts) / count as f64,
        };
        turn.with_work(done as u64, expected + certain)
    });
}

fn counted(level: &Level) -> Counts {
    Counts {
        candidates: level.work.candidates as f64,
        survivors: level.survivors as f64,
        divisions: level.work.divisions as f64,
    }
}

fn mean_counts(level: &Level) -> Counts {
    Counts::new(level.prime.bits() as u32, level.trial_bound)
}

/// Turns counts into one figure of work, whose unit is a division at the full size. The prices need
/// only be rough, since the same ones weigh the work that was done and the work that is expected.
#[derive(Clone, Copy)]
struct Prices {
    bits: u32,
    /// That of an exponentiation at the full size. By Maurer's rule it is the best cutoff.
    power: f64,
}

impl Prices {
    fn of_level(self, bits: u32, counts: Counts) -> f64 {
        // Levels that fit a word cost next to nothing.
        if bits <= WORD_BITS {
            return 0.0;
        }
        let share = f64::from(bits) / f64::from(self.bits);
        counts.survivors * self.power * share.powf(POWER_GROWTH) + counts.divisions * share
    }

    /// The work of all the levels of some searches.
    fn sum(self, found: &[Generated], counts: fn(&Level) -> Counts) -> f64 {
        let levels = found.iter().flat_map(|found| &found.levels);
        levels.map(|level| self.of_level(level.prime.bits() as u32, counts(level))).sum()
    }

    /// The mean work of a search that builds on one q. A level's cutoff goes with the
    /// square of its size.
    fn of_recursion(self, recursion: Recursion, cutoff: u32) -> f64 {
        let level = |bits: u32| {
            let cutoff = u64::from(cutoff) * u64::from(bits * bits) / u64::from(self.bits.pow(2));
            self.of_level(bits, Counts::new(bits, cutoff as u32))
        };
        recursion.totals(self.bits, level)[self.bits as usize]
    }
}
