//! The size at which another search overtakes trial division.

use primelab_measure::stats::{self, Estimate};

use super::timings::Timings;
use crate::data::table::group;
use crate::data::timing::Timing;
use crate::harness::searches::BATCHED_BITS;

/// The rows of one method at small sizes, under one reading of trial division.
pub(crate) fn reading<'a>(rows: &Timings<'a>, method: &str, early_exit: bool) -> Timings<'a> {
    // Plain Miller-Rabin does not divide, so its one set of rows serves both readings.
    let either = method == "miller-rabin";
    rows.method(method)
        .filter(|row| row.bits <= BATCHED_BITS && (either || row.exits_early() == early_exit))
}

/// Where `challenger` overtakes trial division on one platform. Each block has a batch of both at
/// every size, and so a crossing of its own. `None` if the curves do not cross in some block.
pub(crate) fn crossing(rows: &Timings, challenger: &str, early_exit: bool) -> Option<Estimate> {
    let [divided, other] = ["trial-division", challenger].map(|m| reading(rows, m, early_exit));
    let (divided, other) = divided.partners(&other);
    let pairs: Vec<_> = divided.into_iter().zip(other).collect();
    let mut crossings = Vec::new();
    for (block, pairs) in group(&pairs, |pair| pair.0.block()) {
        let point = |(bits, pairs): (u32, Vec<&_>)| {
            let (ours, theirs): (Vec<_>, Vec<_>) = pairs.into_iter().copied().unzip();
            let time =
                |rows: Vec<&Timing>| rows.iter().map(|row| row.nanoseconds as f64).sum::<f64>();
            (f64::from(bits), (time(ours) / time(theirs)).ln())
        };
        let points: Vec<_> = group(pairs, |pair| pair.0.bits).into_iter().map(point).collect();
        crossings.push((block, stats::crossing(&points)?));
    }
    stats::block_mean(crossings)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::data::timing::NO_EXIT;
    use crate::experiments::parts::made_up::steady;

    #[test]
    fn each_reading_has_its_own_crossing() {
        let size = |bits: u32| {
            let time = |crossing: f64| 1.5f64.powf(f64::from(bits) - crossing);
            [
                steady(["trial-division", "plain", "gmp"], bits, time(25.5)),
                steady(["trial-division", NO_EXIT, "gmp"], bits, time(17.5)),
                steady(["miller-rabin", "plain", "gmp"], bits, 1.0),
                steady(["maurer", "base-case-10", "gmp"], bits, 1.5),
                steady(["maurer", "base-case-10-no-exit", "gmp"], bits, 2.25),
            ]
        };
        let rows: Vec<Timing> = (10..30).flat_map(size).flatten().collect();
        for (method, early_exit, bits) in [
            ("miller-rabin", true, 25.5),
            ("miller-rabin", false, 17.5),
            ("maurer", true, 26.5),
            ("maurer", false, 19.5),
        ] {
            let found = crossing(&Timings::all(&rows), method, early_exit).unwrap();
            assert!((found.value - bits).abs() < 1e-3, "{method} {early_exit}: {found:?}");
        }
    }
}
