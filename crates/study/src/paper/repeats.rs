//! How the paper measures, and how far the recorded runs differ from each other.

use primelab_measure::numbers::estimate;
use primelab_measure::stats::Estimate;

use crate::analysis::designs::{FIVE_ROUNDS, SMALLER_Q};
use crate::analysis::words::at_most_percent;
use crate::data::table::group;
use crate::error::Result;
use crate::machines::Machine;
use crate::machines::recorded::Machines;
use crate::report::{Facts, Section, prose};

/// One ratio of a run, on each platform that has it.
type Ratios = fn(&Machine) -> Vec<(&str, Estimate)>;

const OF_2007: Ratios =
    |run| run.platforms.iter().filter_map(|one| Some((one.name.as_str(), one.ratio?))).collect();
const TUNED: Ratios =
    |run| run.at_best().iter().filter_map(|one| Some((one.name.as_str(), one.ratio?))).collect();
const WITH_SMALLER_Q: Ratios = |run| {
    let races = run.best.iter().flat_map(|best| best.outcomes(SMALLER_Q.id, FIVE_ROUNDS));
    races.map(|race| (race.platform.as_str(), race.ratio)).collect()
};

/// Every pair of measurements of the same ratio on the same platform.
fn pairs(runs: &[Machine], ratios: Ratios) -> Vec<[Estimate; 2]> {
    let mut pairs = Vec::new();
    let all: Vec<(&str, Estimate)> = runs.iter().flat_map(ratios).collect();
    for measured in group(&all, |one| one.0).into_values() {
        for (index, first) in measured.iter().enumerate() {
            pairs.extend(measured[index + 1..].iter().map(|second| [first.1, second.1]));
        }
    }
    pairs
}

fn widest_gap(pairs: &[[Estimate; 2]]) -> Option<String> {
    let quotients = pairs.iter().map(|[a, b]| a.value.max(b.value) / a.value.min(b.value));
    quotients.reduce(f64::max).map(at_most_percent)
}

/// How far a tuned ratio has differed between any two recorded runs, on one platform.
pub(super) fn spread(machines: &Machines) -> Option<String> {
    widest_gap(&[TUNED, WITH_SMALLER_Q].map(|ratios| pairs(machines.recorded(), ratios)).concat())
}

pub(super) fn section(machines: &Machines) -> Result<Section> {
    let repeated = || machines.series().filter(|series| series.len() > 1);
    let (mut facts, mut too_few) = (Facts::new(), false);
    for (name, kinds) in [("study", &[OF_2007][..]), ("tuned", &[TUNED, WITH_SMALLER_Q])] {
        let of_series = |series| kinds.iter().flat_map(move |&ratios| pairs(series, ratios));
        let pairs: Vec<[Estimate; 2]> = repeated().flat_map(of_series).collect();
        let agreeing = pairs.iter().filter(|[a, b]| a.agrees_with(*b)).count();
        too_few |= 10 * agreeing < 9 * pairs.len();
        facts = facts
            .text(&format!("{name}_agreeing"), format!("{agreeing} of {}", pairs.len()))
            .maybe(&format!("{name}_gap"), widest_gap(&pairs));
    }
    let mut rows = Vec::new();
    for series in repeated() {
        let kinds = [("2007", OF_2007), ("Best", TUNED), ("Best, smaller q", WITH_SMALLER_Q)];
        for (label, ratios) in kinds {
            for (platform, _) in ratios(&series[0]) {
                let own = series.iter().flat_map(ratios).filter(|one| one.0 == platform);
                let own: Vec<String> = own.map(|one| estimate(Some(one.1), "")).collect();
                if own.len() > 1 {
                    rows.push(vec![
                        series[0].run.clone(),
                        label.into(),
                        platform.into(),
                        own.join("; "),
                    ]);
                }
            }
        }
    }
    let header = ["First run", "Cutoffs", "Platform", "The ratio with each seed"];
    Section::written(
        prose!("statistics"),
        facts.flag("too_few", too_few).table("repeats", &header, rows),
    )
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::experiments::parts::made_up::Analysed;
    use crate::paper::made_up::machine;

    #[test]
    fn a_repeat_that_disagrees_is_counted() {
        let run = |value: f64| {
            let mut run = machine("there", 1024, &[("gmp", value, 70.0)]);
            run.platforms[0].ratio =
                Some(Estimate { value, low: value - 0.05, high: value + 0.05 });
            run
        };
        let machines = Machines::of(None, [1.50, 1.56, 1.59].map(run).into());
        let paper = Analysed(section(&machines).unwrap());
        paper.says("2 of 3 pairs").says("understate").says("up to 6%");

        let machines = Machines::of(None, [1.50, 1.51, 1.52].map(run).into());
        Analysed(section(&machines).unwrap()).says("3 of 3 pairs").omits("understate");
        assert_eq!(spread(&machines), None, "these runs have no tuned ratio");
    }
}
