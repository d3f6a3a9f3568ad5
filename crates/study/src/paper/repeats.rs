//! How the paper measures, and where it departs from the study.

use primelab_measure::numbers::estimate;
use primelab_measure::stats::Estimate;

use crate::analysis::words::list;
use crate::error::Result;
use crate::machines::Machine;
use crate::machines::recorded::Machines;
use crate::report::{Facts, Section, prose};

pub(super) fn section(machines: &Machines) -> Result<Section> {
    let mut section = Section::written(prose!("method"), Facts::new())?;
    for series in machines.series().filter(|series| series.len() > 1) {
        section.write(prose!("repeats"), repeats(series))?;
    }
    Ok(section)
}

/// Whether runs of one machine with different seeds agree within their intervals.
fn repeats(series: &[Machine]) -> Facts {
    let ratios = |name: &str| -> Vec<Option<Estimate>> {
        let ratio = |run: &Machine| run.platforms.iter().find(|other| other.name == name)?.ratio;
        series.iter().map(ratio).collect()
    };
    let (mut rows, mut pairs) = (Vec::new(), Vec::new());
    for platform in &series[0].platforms {
        let ratios = ratios(&platform.name);
        let measured: Vec<Estimate> = ratios.iter().copied().flatten().collect();
        for (index, first) in measured.iter().enumerate() {
            pairs.extend(measured[index + 1..].iter().map(|&second| (*first, second)));
        }
        let cells = ratios.into_iter().map(|ratio| estimate(ratio, ""));
        rows.push([platform.name.clone()].into_iter().chain(cells).collect());
    }
    let seeds = series.iter().map(|run| format!("Seed {}", run.conditions.seed));
    let header: Vec<String> = ["Platform".to_owned()].into_iter().chain(seeds).collect();
    let agreeing = pairs.iter().filter(|(first, second)| first.agrees_with(*second)).count();
    let gap = |(a, b): &(Estimate, Estimate)| a.value.max(b.value) / a.value.min(b.value) - 1.0;
    let widest = pairs.iter().map(gap).fold(0.0, f64::max);
    Facts::new()
        .text("runs", list(series.iter().map(|run| run.run.clone())))
        .text("pairs", pairs.len())
        .text("agreeing", agreeing)
        .flag("too_few", 10 * agreeing < 9 * pairs.len())
        .text("widest", format!("{:.0}%", 100.0 * widest))
        .table("repeats", &header, rows)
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
        paper.says("Of the 3 pairs of ratios, 2 agree").says("too few").says("up to 6%");

        let machines = Machines::of(None, [1.50, 1.51, 1.52].map(run).into());
        Analysed(section(&machines).unwrap()).says("3 agree").omits("too few");
    }
}
