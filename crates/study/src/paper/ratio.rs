//! The ratio with the study's cutoffs on every platform, and the curve that explains it.

use primelab_measure::numbers::{estimate, rough, rounded};

use crate::analysis::platform::{Curve, NEAR_CURVE, Point, curves, points};
use crate::analysis::words::{percent_off, some_list};
use crate::error::Result;
use crate::experiments::head_to_head::STUDY_BITS;
use crate::machines::Machine;
use crate::machines::recorded::Machines;
use crate::report::claim::{Claim, MUCH, SLIGHTLY, at_least, at_most};
use crate::report::{Facts, Section, prose};

const FASTER: Claim = Claim {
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

/// A point beside its own run's curve.
struct Placed<'a> {
    run: &'a str,
    point: Point<'a>,
    curve: Curve,
}

impl Placed<'_> {
    fn predicted(&self) -> f64 {
        self.curve.ratio(self.point.model.price.value)
    }

    fn miss(&self) -> f64 {
        self.point.ratio.value / self.predicted()
    }
}

pub(super) fn section(machines: &Machines) -> Result<Section> {
    let mut section = Section::new(3, "").judging(CLAIMS);
    // At another size the data says nothing about these claims.
    for Machine { run, platforms, .. } in machines.all().filter(|m| m.bits == STUDY_BITS) {
        for (platform, claim) in platforms.iter().flat_map(|p| CLAIMS.iter().map(move |c| (p, c))) {
            section.judge(claim, &format!("on {} in {run}", platform.name), platform.ratio);
        }
    }
    let machines = machines.comparable();
    let mut placed = Vec::new();
    for Machine { run, platforms, .. } in &machines {
        let points = points(platforms);
        if let Some((curve, _)) = curves(&points) {
            placed.extend(points.into_iter().map(|point| Placed { run, point, curve }));
        }
    }
    let mut facts = Facts::new().flag("modelled", !placed.is_empty());
    if let Some(first) = placed.first() {
        facts = measured(&placed, explain(first.curve, machines[0].bits, facts));
    }
    section.write(prose!("study-cutoffs"), facts)?;
    Ok(section)
}

fn explain(curve: Curve, bits: u32, facts: Facts) -> Facts {
    let prices = [*SLIGHTLY.start(), MUCH].map(|ratio| curve.price(ratio).map(rough));
    let band = match (prices, bits) {
        ([Some(low), Some(high)], STUDY_BITS) => Some(format!("{low} to {high}")),
        _ => None,
    };
    facts
        .text("bits", bits)
        .text("maurer_powers", rough(curve.maurer[0]))
        .text("maurer_divisions", rough(curve.maurer[1]))
        .text("rival_powers", rough(curve.miller_rabin[0]))
        .text("rival_divisions", rough(curve.miller_rabin[1]))
        .maybe("band", band)
}

fn measured(placed: &[Placed], facts: Facts) -> Facts {
    let name = |one: &Placed| vec![one.run.to_owned(), one.point.platform.to_owned()];
    let ratios = |one: &Placed| {
        let Point { ratio, model, .. } = one.point;
        let [price, ratio] = [model.price, ratio].map(|value| estimate(Some(value), ""));
        let predicted = rounded(model.price.map(|price| one.curve.ratio(price)));
        [name(one), vec![price, ratio, predicted, percent_off(one.miss())]].concat()
    };
    let prices = |one: &Placed| {
        let model = one.point.model;
        let values =
            [model.exponentiation_microseconds, model.division_nanoseconds, model.predicted_ratio];
        [name(one), values.map(|value| estimate(Some(value), "")).into()].concat()
    };
    let far: Vec<&Placed> = placed.iter().filter(|one| !NEAR_CURVE.contains(&one.miss())).collect();
    let describe = |one: &&Placed| {
        format!("{} in {} ({})", one.point.platform, one.run, percent_off(one.miss()))
    };
    let excludes =
        |one: &&Placed| !(one.point.ratio.low..=one.point.ratio.high).contains(&one.predicted());
    let excluding = placed.iter().filter(excludes).count();
    let header = ["Run", "Platform", "Price of a division", "Measured ratio", "The curve", "Miss"];
    let (first, others) = placed.split_at(placed.partition_point(|one| one.run == placed[0].run));
    facts
        .text("points", placed.len())
        .text("near", placed.len() - far.len())
        .flag("explained", 5 * far.len() <= placed.len())
        .maybe("misses", some_list(far.iter().map(describe)))
        .maybe("excluding", (excluding > 0).then_some(excluding))
        .table("platforms", &header, first.iter().map(ratios))
        .table("other-runs", &header, others.iter().map(ratios))
        .flag("has_others", !others.is_empty())
        .table(
            "prices",
            &["Run", "Platform", "Exponentiation (µs)", "Division (ns)", "Predicted ratio"],
            placed.iter().map(prices),
        )
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::experiments::parts::made_up::Analysed;
    use crate::paper::made_up::machine;
    use crate::report::claim::Verdict::*;

    #[test]
    fn every_machine_counts_and_a_miss_is_named() {
        // With nearly free divisions the curve is at 53.6/64.2 = 0.835.
        let here = machine("here", 1024, &[("gmp", 1.3, 0.01), ("portable", 1.1, 0.01)]);
        let there = machine("there", 1024, &[("gmp", 0.85, 0.01)]);
        let verdicts = |machines: &Machines| -> Vec<_> {
            section(machines).unwrap().findings.iter().map(|finding| finding.verdict()).collect()
        };
        let both = Machines::of(Some(here), vec![there]);
        assert_eq!(verdicts(&both), [Depends, Depends, Reproduced]);
        Analysed(section(&both).unwrap())
            .says("1 of the 3 points")
            .says("gmp in here (+5")
            .says("3 of the intervals exclude")
            .says("does not explain");
        assert_eq!(
            verdicts(&Machines::of(both.present, Vec::new())),
            [Reproduced, Depends, Reproduced]
        );
    }
}
