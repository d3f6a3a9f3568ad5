//! Tuning the cutoff of trial division for the two methods that the study races, and racing them
//! again.

mod figure;
pub(crate) mod findings;
mod plan;

use std::collections::BTreeSet;

use primelab_measure::numbers::{count, rough};

use super::parts::jvm;
use crate::analysis::best::{self, Best, Optimum};
use crate::analysis::timings::Timings;
use crate::analysis::words::percent_off;
use crate::data::table::Table;
use crate::data::timing::{SWEEP, Timing};
use crate::error::Result;
use crate::experiment::Experiment;
use crate::report::{Section, prose};

pub(crate) const EXPERIMENT: Experiment = Experiment {
    name: "cutoff",
    title: "Tuning the cutoff",
    asks: "What are the best cutoffs, and what does a proof cost at them?",
    figures: &[figure::AT_FULL_SIZE, figure::BY_SIZE],
    claims: &[],
    plan: plan::plan,
    report,
};

/// What each sweep shows, with its size.
pub(crate) fn optima(rows: &[Timing]) -> Vec<(u32, Optimum)> {
    let at = |bits: u32| Optimum::all(rows, bits).into_iter().map(move |optimum| (bits, optimum));
    Timings::all(rows).variant(SWEEP).by_size().into_keys().flat_map(at).collect()
}

fn report(table: &Table, section: &mut Section) -> Result<()> {
    let rows: Vec<Timing> = table.read()?;
    for (_, proved, probable) in best::races(&rows) {
        section.estimates.ratio(&proved, &probable, proved.mean_over(&probable));
    }
    let best = Best::new(&rows);
    let bits = best.as_ref().map_or(0, |best| best.bits);
    let (main, others): (Vec<_>, Vec<_>) = optima(&rows).into_iter().partition(|one| one.0 == bits);
    let header = [
        "Platform",
        "Method",
        "Best cutoff",
        "Within 5% of it",
        "1/x",
        "Time at 1/x",
        "Time at the 2007 cutoff",
    ];
    let sized = |one: &(u32, Optimum)| [vec![one.0.to_string()], line(one)].concat();
    let other_sizes: BTreeSet<u32> = others.iter().map(|one| one.0).collect();
    let mut facts = findings::facts(best.as_ref())
        .flag("other_sizes", !other_sizes.is_empty())
        .list("omissions", jvm::omissions(&rows))
        .table("cutoffs", &header, main.iter().map(line))
        .table("cutoffs-by-size", &[&["Bits"], &header[..]].concat(), others.iter().map(sized))
        .figure(figure::at_full_size(&rows, bits));
    if !other_sizes.is_empty() {
        facts = facts.figure(figure::by_size(&rows, &other_sizes));
    }
    section.write(prose!("cutoff"), facts)
}

fn line((bits, optimum): &(u32, Optimum)) -> Vec<String> {
    let (method, best) = match optimum.method.as_str() {
        "maurer" => {
            let c = f64::from(optimum.best) / f64::from(*bits).powi(2);
            ("Maurer", format!("{} (c = {})", count(optimum.best), rough(c)))
        }
        _ => ("Miller-Rabin", count(optimum.best)),
    };
    let range = match optimum.near_best.map(|end| end.map(rough)) {
        [Some(low), Some(high)] => format!("{low} to {high}"),
        [Some(low), None] => format!("from {low}"),
        [None, Some(high)] => format!("up to {high}"),
        [None, None] => "all that were tried".into(),
    };
    let or_dash = |value: Option<f64>, write: fn(f64) -> String| value.map_or("–".into(), write);
    vec![
        optimum.platform.clone(),
        method.into(),
        best,
        range,
        or_dash(optimum.rule, rough),
        or_dash(optimum.rule_cost, percent_off),
        or_dash(optimum.study_cost, percent_off),
    ]
}
