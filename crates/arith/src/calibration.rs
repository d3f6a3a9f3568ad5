//! Choosing between two ways to do a job by timing both, where the CPU's name would be a guess.
//!
//! Both ways give the same results, so the choice changes only the speed.

use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU64};
use std::time::{Duration, Instant};

/// How long a calibration goes on.
const LENGTH: Duration = Duration::from_millis(1);
/// The work that repays a calibration, in cubes of the moduli's bits. It is sixteen batches at 1024
/// bits, or two at 2048, and takes several times as long as the calibration.
const WORTH_CALIBRATING: u64 = 1 << 34;

/// The work for which a result stands, which takes about a quarter of a second. Whatever shares the
/// core can turn one calibration: on a Zen 3, a single loss at 4096 bits cost a whole run a quarter
/// of its speed.
const BETWEEN_CALIBRATIONS: u64 = 1 << 39;

/// One choice for each octave of sizes.
#[derive(Default)]
pub(crate) struct Calibrations([Calibration; 16]);

#[derive(Default)]
struct Calibration {
    work: AtomicU64,
    second_won: AtomicBool,
}

impl Calibrations {
    /// Counts a batch of `bits`-bit moduli that is about to run, and says whether the second way is
    /// the faster at that size. Until the work is enough to repay it, `measure` is not called, and
    /// there is no answer. After that it is called again from time to time.
    pub(crate) fn second_wins(&self, bits: u64, measure: impl FnOnce() -> bool) -> Option<bool> {
        // The octaves are centred on the powers of two, which are the usual sizes.
        let Calibration { work, second_won } =
            &self.0[(bits * 3 / 2).clamp(1, 1 << 15).ilog2() as usize];
        let batch = bits.min(1 << 15).pow(3);
        let before = work.fetch_add(batch, Relaxed);
        let stretch =
            |work: u64| work.checked_sub(WORTH_CALIBRATING).map(|past| past / BETWEEN_CALIBRATIONS);
        let now = stretch(before.wrapping_add(batch))?;
        if stretch(before) != Some(now) {
            second_won.store(measure(), Relaxed);
        }
        Some(second_won.load(Relaxed))
    }
}

/// The time of `run(0)` over that of `run(1)`. They take turns, and each is judged by its best
/// time, since an interruption can only add to a time.
pub(crate) fn time_ratio(mut run: impl FnMut(usize)) -> f64 {
    let (start, mut best) = (Instant::now(), [Duration::MAX; 2]);
    for turn in (0..).take_while(|&turn| turn < 4 || start.elapsed() < LENGTH) {
        let begun = Instant::now();
        run(turn % 2);
        best[turn % 2] = best[turn % 2].min(begun.elapsed());
    }
    best[0].div_duration_f64(best[1])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_size_is_calibrated_only_after_enough_work_and_then_seldom() {
        let calibrations = Calibrations::default();
        for _ in 0..15 {
            assert_eq!(calibrations.second_wins(1024, || unreachable!()), None);
        }
        assert_eq!(calibrations.second_wins(1024, || true), Some(true));
        assert_eq!(calibrations.second_wins(1100, || unreachable!()), Some(true));
        assert_eq!(calibrations.second_wins(256, || unreachable!()), None);
        assert_eq!(calibrations.second_wins(65_536, || false), Some(false));
        let later = |_| calibrations.second_wins(1024, || false) == Some(true);
        assert!((0..500).all(later) && !(0..20).all(later));
    }
}
