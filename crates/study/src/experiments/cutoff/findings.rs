//! The tests behind the paper's three findings. A sentence that states one is printed only if its
//! test passes. Change a threshold only before you have seen the data that it is to judge.

use std::ops::RangeInclusive;

use primelab_measure::numbers::count;
use primelab_measure::stats::Estimate;

use crate::analysis::best::{Best, FULL, Optimum, Outcome};
use crate::analysis::designs::{FAST, FIVE_ROUNDS, ONE_ROUND, SMALLER_Q};
use crate::analysis::platform::{NEAR_CURVE, Point, curves, points};
use crate::analysis::words::{at_most_percent, percent_off, some_list, span};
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
/// The estimates of reach are off by well under a bit each, so a gap of this many is real.
const CLEARLY_FEWER_BITS: f64 = 2.0;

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
        .text("platforms", best.platforms.len())
        .flag("several_platforms", best.platforms.len() > 1)
        .maybe("tuned_ratios", span(ratios()))
        .maybe(
            "model_ratios",
            span(points.iter().filter_map(|point| Estimate::exact(model(point)))),
        )
        .flag("same", same)
        .flag("half_again", same && ratios().all(|ratio| HALF_AGAIN.contains(&ratio.value)))
        .flag("dearer", ratios().count() > 0 && ratios().all(|ratio| ratio.low > 1.0))
        .maybe("misses", some_list(misses.into_iter().map(miss)))
        .maybe("vague", some_list(vague.iter().map(name)))
        .maybe("spilling", some_list(points.iter().filter(spills).map(name)))
        .maybe("excluding", some_list(sharp.iter().filter(excludes).map(name)))
}

/// Is a q of a third to a half better than the study's, both in its cost and in its reach?
fn smaller_q(best: &Best, facts: Facts) -> Facts {
    let races: Vec<&Outcome> = best.outcomes(SMALLER_Q.id, FIVE_ROUNDS).collect();
    let on_every_platform = |test: fn(Estimate, Estimate) -> bool| {
        let passes = |race: &&Outcome| {
            let fast = best.ratio_on(&race.platform, FAST.id, FIVE_ROUNDS);
            fast.is_some_and(|fast| test(race.ratio, fast))
        };
        !races.is_empty() && races.iter().all(passes)
    };
    let is_cheaper = on_every_platform(|smaller, fast| smaller.high < fast.low);
    let saves_most = on_every_platform(|smaller, fast| smaller.high - 1.0 < (fast.low - 1.0) / 2.0);
    let [fast, smaller] = [FAST, SMALLER_Q].map(|design| design.bits_lost(best.bits));
    // The ratios that the abstract gives.
    let headline = [(FAST, FIVE_ROUNDS), (SMALLER_Q, FIVE_ROUNDS), (SMALLER_Q, ONE_ROUND)];
    let headline =
        headline.into_iter().flat_map(|(design, baseline)| best.ratios(design.id, baseline));
    let widest = headline.map(|ratio| ratio.high / ratio.value).reduce(f64::max);
    facts
        .flag("smaller_q_is_cheaper", is_cheaper)
        .flag("smaller_q_saves_most", saves_most)
        .flag("smaller_q_reaches_more", smaller + CLEARLY_FEWER_BITS < fast)
        .maybe("smaller_q_ratios", span(best.ratios(SMALLER_Q.id, FIVE_ROUNDS)))
        .maybe("smaller_q_one_round", span(best.ratios(SMALLER_Q.id, ONE_ROUND)))
        .maybe("full_one_round", span(best.ratios(FULL, ONE_ROUND)))
        .maybe("widest_margin", widest.map(at_most_percent))
}
