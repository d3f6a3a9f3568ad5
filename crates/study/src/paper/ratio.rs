//! The ratio with the study's cutoffs on every platform, and the curve that explains it.

use primelab_measure::numbers::{count, estimate, rough, rounded};

use crate::analysis::platform::{Curve, NEAR_CURVE, Platform, Point, curves, points};
use crate::analysis::words::{percent_off, some_list, span};
use crate::error::Result;
use crate::experiments::head_to_head::STUDY_BITS;
use crate::machines::recorded::Machines;
use crate::machines::{self, Machine};
use crate::report::claim::{Claim, MUCH, SLIGHTLY, Topic, at_least, at_most};
use crate::report::{Facts, Section, prose};

const FASTER: Claim = Claim {
    topic: Topic::Gap,
    text: "Miller-Rabin is 20–30% faster than Maurer at 1024 bits",
    source: "Section 8: \"roughly 20%-30% faster\"; 4 s against 5 s",
    quantity: "Maurer's time ÷ Miller-Rabin's",
    unit: "×",
    agrees: SLIGHTLY,
};
const DIRECTION: Claim = Claim {
    text: "Miller-Rabin is faster than Maurer at 1024 bits",
    agrees: at_least(1.0),
    ..FASTER
};
const NOT_BIG: Claim = Claim {
    text: "Maurer is only slightly slower",
    source: "Sections 7.4 and 8: \"not very big\", \"only slightly slower\"",
    agrees: at_most(MUCH),
    ..FASTER
};
const CLAIMS: &[Claim] = &[DIRECTION, FASTER, NOT_BIG];

pub(super) const FIGURE: &str = "division-cost";

pub(super) fn section(machines: &Machines) -> Result<Section> {
    let mut section = Section::new(3, "").named("study-cutoffs").judging(CLAIMS);
    // At another size the data says nothing about these claims.
    let judges = |machine: &&Machine| machine.bits == STUDY_BITS;
    for claim in CLAIMS {
        for platform in machines.present.iter().filter(judges).flat_map(|run| &run.platforms) {
            section.judge(claim, &format!("on {}", platform.name), platform.ratio);
        }
        for Machine { run, platforms, .. } in machines.others().filter(judges) {
            for platform in platforms {
                section.judge_recorded(
                    claim,
                    &format!("on {} in {run}", platform.name),
                    platform.ratio,
                );
            }
        }
    }
    let header =
        ["Platform", "Primes", "Ratio, 5 rounds", "Plain ratio", "x (millionths)", "Predicted"];
    let named = |run: &Machine| {
        let name = run.run.clone();
        lines(run).into_iter().map(move |line| [vec![name.clone()], line].concat())
    };
    let present = machines.present.as_ref().filter(|run| run.ratios().next().is_some());
    let prices_header =
        ["Run", "Platform", "Exponentiation (µs)", "Division (ns)", "Predicted ratio"];
    let facts = present
        .map_or(Facts::new().flag("measured", false), measured)
        .table("platforms", &header, present.map_or(Vec::new(), lines))
        .table(
            "other-runs",
            &[&["Run"], &header[..]].concat(),
            machines.others().filter(judges).flat_map(named),
        )
        .table("prices", &prices_header, machines.all().flat_map(prices));
    section.write(prose!("study-cutoffs"), facts)?;
    Ok(section)
}

fn curve(run: &Machine) -> Option<Curve> {
    Some(curves(&points(&run.platforms))?.0)
}

fn lines(run: &Machine) -> Vec<Vec<String>> {
    let curve = curve(run);
    let line = |platform: &Platform| {
        let price = platform.model.as_ref().map(|model| model.price);
        let predicted = price.zip(curve).map(|(price, curve)| price.map(|x| curve.ratio(x)));
        let mut line = vec![platform.name.clone(), count(platform.primes as u64)];
        line.extend([platform.ratio, platform.plain_ratio].map(|ratio| estimate(ratio, "")));
        line.extend([price, predicted].map(|value| value.map_or("–".into(), rounded)));
        line
    };
    run.platforms.iter().map(line).collect()
}

fn prices(run: &Machine) -> Vec<Vec<String>> {
    let line = |Point { platform, model, .. }: Point| {
        let values =
            [model.exponentiation_microseconds, model.division_nanoseconds, model.predicted_ratio];
        [run.run.clone(), platform.into()]
            .into_iter()
            .chain(values.map(|value| estimate(Some(value), "")))
            .collect()
    };
    points(&run.platforms).into_iter().map(line).collect()
}

/// What this run's ratios show, and how near the model comes to them.
fn measured(run: &Machine) -> Facts {
    let facts = Facts::new()
        .flag("measured", true)
        .text("bits", run.bits)
        .maybe("ratios", span(run.ratios()))
        .flag("modelled", curve(run).is_some());
    let (Some(curve), points) = (curve(run), points(&run.platforms)) else { return facts };
    let predicted = |point: &Point| curve.ratio(point.model.price.value);
    let miss = |point: &Point| point.ratio.value / predicted(point);
    let far: Vec<&Point> =
        points.iter().filter(|point| !NEAR_CURVE.contains(&miss(point))).collect();
    let describe = |point: &&Point| format!("{} ({})", point.platform, percent_off(miss(point)));
    let excludes =
        |point: &&Point| !(point.ratio.low..=point.ratio.high).contains(&predicted(point));
    let band = match [*SLIGHTLY.start(), MUCH].map(|ratio| curve.price(ratio).map(rough)) {
        [Some(low), Some(high)] if run.bits == STUDY_BITS => Some(format!("{low} to {high}")),
        _ => None,
    };
    facts
        .text("maurer_powers", rough(curve.maurer[0]))
        .text("maurer_divisions", rough(curve.maurer[1]))
        .text("rival_powers", rough(curve.miller_rabin[0]))
        .text("rival_divisions", rough(curve.miller_rabin[1]))
        .maybe("band", band)
        .text("near", format!("{} of the {}", points.len() - far.len(), points.len()))
        .flag("explained", points.len() > 1 && 5 * far.len() <= points.len())
        .maybe("misses", some_list(far.iter().map(describe)))
        .maybe(
            "excluding",
            some_list(points.iter().filter(excludes).map(|point| point.platform.into())),
        )
        .figure(machines::curve::figure(FIGURE, &[run]))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::experiments::parts::made_up::Analysed;
    use crate::paper::made_up::machine;
    use crate::report::claim::Verdict::*;

    #[test]
    fn the_recorded_runs_have_their_own_verdicts_and_a_miss_is_named() {
        // With nearly free divisions the curve is at 53.6/64.2 = 0.835.
        let here = machine("here", 1024, &[("gmp", 1.3, 0.01), ("portable", 1.1, 0.01)]);
        let there = machine("there", 1024, &[("gmp", 0.85, 0.01)]);
        let section = section(&Machines::of(Some(here), vec![there])).unwrap();
        let verdicts: Vec<_> = section
            .findings
            .iter()
            .map(|one| [one.verdict(), one.verdict_of(&one.recorded)])
            .collect();
        assert_eq!(
            verdicts,
            [[Reproduced, NotReproduced], [Depends, NotReproduced], [Reproduced, Reproduced]]
        );
        Analysed(section).says("0 of the 2").says("gmp (+5").omits("mostly reflects");
    }
}
