//! The tests behind the paper's three findings. A sentence that states one is printed only if its
//! test passes. Change a threshold only before you have seen the data that it is to judge.

use std::ops::RangeInclusive;

use primelab_measure::numbers::count;
use primelab_measure::stats::Estimate;

use crate::analysis::best::{Best, CUBE_ROOT, FAST, FIVE_ROUNDS, ONE_ROUND, Optimum};
use crate::analysis::platform::{NEAR_CURVE, Point, curves, points};
use crate::analysis::words::{percent_off, some_list, span};
use crate::report::Facts;

/// The best cutoffs of two platforms differ if one is at least this many times the other.
const APART: u32 = 4;
/// The share of the sweeps in which 1/x must be near the best.
const MOST: f64 = 0.8;
/// An interval that is wider than this many percent each way cannot show that two ratios agree.
const WIDEST: f64 = 15.0;
/// A cutoff that fewer primes chose may be so far off that the race says little of the best one.
const LEAST_PRIMES: u64 = 10;
const HALF_AGAIN: RangeInclusive<f64> = 1.35..=1.65;
/// "A few percent" is under the first, with an interval that ends under the second.
const FEW_PERCENT: [f64; 2] = [1.1, 1.2];

/// What the prose may say of the findings. With no `best`, it has only `tuned`, which is false.
pub(crate) fn facts(best: Option<&Best>) -> Facts {
    let Some(best) = best else { return Facts::new().flag("tuned", false) };
    let facts = Facts::new().flag("tuned", true).text("tuned_bits", best.bits);
    smaller_q(best, same_ratio(best, best_cutoffs(&best.optima, facts)))
}

/// Does the platform set the best cutoff, and as Maurer's rule says?
fn best_cutoffs(optima: &[Optimum], facts: Facts) -> Facts {
    let differs = |(a, b): (&Optimum, &Optimum)| {
        let neither_suits = !a.is_near_best(b.best.into()) && !b.is_near_best(a.best.into());
        a.method == b.method && a.best / APART >= b.best && neither_suits
    };
    let mut pairs = optima.iter().flat_map(|a| optima.iter().map(move |b| (a, b)));
    let predicted = optima.iter().filter(|one| one.rule.is_some_and(|rule| one.is_near_best(rule)));
    let predicted = predicted.count();
    let cutoffs = || optima.iter().map(|one| one.best);
    let [least, most] = [cutoffs().min(), cutoffs().max()].map(|end| count(end.unwrap_or(0)));
    let worst = |method: &str| {
        let costs =
            optima.iter().filter(|one| one.method == method).filter_map(|one| one.study_cost);
        costs.reduce(f64::max).map(|cost| format!("{:.0}%", 100.0 * (cost - 1.0)))
    };
    facts
        .text("best_cutoffs", if least == most { least } else { format!("{least} to {most}") })
        .flag("platform_sets_cutoff", pairs.any(differs))
        .flag("rule_holds", predicted > 0 && predicted as f64 >= MOST * optima.len() as f64)
        .text("rule_hits", predicted)
        .text("sweeps", optima.len())
        .maybe("worst_miller_rabin", worst("miller-rabin-trial"))
        .maybe("worst_maurer", worst("maurer"))
}

/// Is the tuned ratio the same on all platforms: is each within 10% of the model's?
fn same_ratio(best: &Best, facts: Facts) -> Facts {
    let points = points(&best.platforms);
    let curve = curves(&points).map(|curves| curves.1);
    let model =
        |point: &Point| curve.map_or(f64::NAN, |curve| curve.ratio(point.model.price.value));
    let is_near = |point: &Point, ratio: f64| NEAR_CURVE.contains(&(ratio / model(point)));
    let name = |point: &Point| point.platform.to_owned();
    let miss = |point: &Point| {
        format!("{} ({})", point.platform, percent_off(point.ratio.value / model(point)))
    };

    let is_tuned = |point: &Point| {
        let mut sweeps = best.optima.iter().filter(|one| one.platform == point.platform);
        sweeps.all(|one| one.primes >= LEAST_PRIMES)
    };
    let (sharp, vague): (Vec<Point>, Vec<Point>) =
        points.iter().partition(|point| is_tuned(point) && point.ratio.margin_percent() <= WIDEST);
    let misses: Vec<&Point> =
        sharp.iter().filter(|point| !is_near(point, point.ratio.value)).collect();
    let all_count = sharp.len() == best.platforms.len() && sharp.len() > 1;
    let same = all_count && misses.is_empty();
    let ratios = || best.platforms.iter().filter_map(|platform| platform.ratio);
    let spills =
        |point: &&Point| !is_near(point, point.ratio.low) || !is_near(point, point.ratio.high);
    let excludes = |point: &&Point| !(point.ratio.low..=point.ratio.high).contains(&model(point));
    facts
        .maybe("tuned_ratios", span(ratios()))
        .maybe(
            "model_ratios",
            span(points.iter().filter_map(|point| Estimate::exact(model(point)))),
        )
        .maybe("one_round_ratios", span(best.ratios(FAST, ONE_ROUND).into_iter().map(|one| one.1)))
        .flag("same", same)
        .flag("half_again", same && ratios().all(|ratio| HALF_AGAIN.contains(&ratio.value)))
        .flag("dearer", ratios().count() > 0 && ratios().all(|ratio| ratio.low > 1.0))
        .maybe("misses", some_list(misses.into_iter().map(miss)))
        .maybe("vague", some_list(vague.iter().map(name)))
        .maybe("spilling", some_list(points.iter().filter(spills).map(name)))
        .maybe("excluding", some_list(sharp.iter().filter(excludes).map(name)))
}

/// Does a smaller q bring the cost of a proof down to a few percent?
fn smaller_q(best: &Best, facts: Facts) -> Facts {
    let ratios: Vec<Estimate> =
        best.ratios(CUBE_ROOT, FIVE_ROUNDS).into_iter().map(|one| one.1).collect();
    let against_one = best.ratios(CUBE_ROOT, ONE_ROUND).into_iter().map(|one| one.1);
    let is_few = |ratio: &Estimate| ratio.value < FEW_PERCENT[0] && ratio.high < FEW_PERCENT[1];
    facts
        .flag("few_percent", !ratios.is_empty() && ratios.iter().all(is_few))
        .maybe("cube_root_ratios", span(ratios))
        .maybe("cube_root_one_round", span(against_one))
}
