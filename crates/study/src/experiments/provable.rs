//! Every provable generator, with its certificate, beside the tuned searches.

use primelab_generate::{MAX_BITS, Method};

use super::parts::every_size;
use crate::analysis::plots::time_axis;
use crate::analysis::timings::{MILLISECONDS, Timings};
use crate::data::table::Table;
use crate::data::timing::{LEAST_FACTOR, Timing};
use crate::error::Result;
use crate::experiment::Experiment;
use crate::harness::Task;
use crate::harness::searches::{Contender, race, uneven_race};
use crate::report::claim::{Claim, MUCH, Topic, at_least};
use crate::report::{Facts, Section, prose};
use crate::settings::Settings;
use primelab_measure::figure::{Axis, Figure, Panel, Series, palette};
use primelab_measure::numbers::estimate;

pub(crate) const EXPERIMENT: Experiment = Experiment {
    name: "provable",
    title: "The provable generators side by side",
    asks: "How do the generators of proved primes compare?",
    figures: &["provable"],
    claims: &[FULL_IS_SLOWER, FULL, CUBE_ROOT],
    plan,
    report,
};

const FULL: Claim = Claim {
    topic: Topic::Variants,
    text: "Maurer's full algorithm is much slower than the fast one",
    source: "Sections 4.3 and 8: \"much slower\"; it was not run",
    quantity: "full ÷ fast",
    unit: "×",
    agrees: at_least(MUCH),
};

const FULL_IS_SLOWER: Claim = Claim {
    text: "Maurer's full algorithm is the slower of his two",
    agrees: at_least(1.0),
    ..FULL
};

const CUBE_ROOT: Claim = Claim {
    topic: Topic::Variants,
    text: "The cube-root theorem makes Maurer's algorithm faster",
    source: "Section 6.3.2: \"a speed up\"; their own version was 10× slower",
    quantity: "square root ÷ cube root, each with its least q,",
    unit: "×",
    agrees: at_least(1.0),
};

const TUNED: [Method; 3] = [Method::Uniform, Method::Incremental, Method::Proven];

fn plan(settings: &Settings, seed: u64) -> Vec<Task> {
    let contender = |&method: &Method| {
        let backend = if method == Method::Proven {
            settings.fast_backend()
        } else {
            settings.scalar_backend()
        };
        Contender::new(method, backend).variant("certified", |request| request.certificate(true))
    };
    let probable = [Method::Uniform, Method::Incremental]
        .map(|method| Contender::new(method, settings.fast_backend()));
    let methods = Method::PROVING.iter().chain(&[Method::Uniform, Method::Incremental]);
    let contenders = methods.zip(Method::PROVING.iter().map(contender).chain(probable));
    let least = [Method::Maurer, Method::MaurerCubeRoot].map(|method| {
        Contender::new(method, settings.scalar_backend())
            .variant(LEAST_FACTOR, |request| request.least_factor(true))
    });
    let usual = settings.pick(vec![128, 256, 512], vec![128, 256, 512, 1024]);
    let sizes = settings.sizes(usual, MAX_BITS);
    let tasks = |&bits: &u32| {
        // The verdicts are taken at the largest size. There the tuned searches differ by only a few
        // percent, and so do the two with the least q. Both need more samples.
        let is_largest = sizes.last() == Some(&bits);
        let samples = |(method, contender): (&Method, Contender)| match (
            is_largest,
            TUNED.contains(method),
        ) {
            (true, true) => (contender, settings.samples(bits, 20, 200)),
            (true, false) => (contender, settings.samples(bits, 8, 80)),
            (false, _) => (contender, settings.samples(bits, 8, 30)),
        };
        let mut tasks =
            uneven_race(&contenders.clone().map(samples).collect::<Vec<_>>(), seed, bits);
        if is_largest {
            tasks.extend(race(&least, seed, bits, settings.samples(bits, 8, 120), 1));
        }
        tasks
    };
    sizes.iter().flat_map(tasks).collect()
}

fn report(table: &Table, section: &mut Section) -> Result<()> {
    let rows = table.read()?;
    let all = Timings::all(&rows);
    let rows = all.filter(|row| row.variant != LEAST_FACTOR);

    let contenders = rows.by(|row| (&row.method, &row.backend));
    let name = |(method, backend): &(&String, &String)| {
        format!("{}, on {backend}", palette::method(method).0)
    };
    let series = |(index, bits): (usize, u32)| {
        let time = |rows: &Timings| rows.filter(|row| row.bits == bits).mean(MILLISECONDS);
        (format!("{bits} bits"), palette::nth(index), contenders.values().map(time).collect())
    };
    let panel = Panel::new("", time_axis(), Axis::rows(contenders.keys().map(name)))
        .with(Series::side_by_side(rows.by_size().into_keys().enumerate().map(series).collect()));
    let facts = Facts::new().figure(Figure::new(
        "provable",
        EXPERIMENT.title,
        &rows.subtitle(),
        vec![panel],
    ));

    let (bits, rows) = rows.largest();
    let fast = rows.method("maurer");
    for (method, own) in rows.by(|row| &row.method) {
        let baselines: &[_] =
            if method == "proven" { &["incremental", "uniform"] } else { &["maurer"] };
        for baseline in baselines
            .iter()
            .filter(|&baseline| baseline != method)
            .map(|baseline| rows.method(baseline))
        {
            section.estimates.ratio(&own, &baseline, own.time_over(&baseline));
        }
    }
    let row = |(method, rows): (&String, Timings)| {
        let ratios = [rows.time_over(&fast), rows.plain_time_over(&fast)].map(|x| estimate(x, "×"));
        [palette::method(method).0.to_owned()].into_iter().chain(ratios).collect()
    };
    let is_rival =
        |row: &Timing| row.method != "maurer" && TUNED.iter().all(|m| m.name() != row.method);
    let facts = facts.table(
        "constructions",
        &["Method", "Time ÷ Maurer's, adjusted", "Plain"],
        rows.filter(is_rival).by(|row| &row.method).into_iter().map(row),
    );
    let place = format!("at {bits} bits");
    for claim in [&FULL_IS_SLOWER, &FULL] {
        let full = rows.method("maurer-full").time_over(&fast);
        section.judge(claim, &format!("for our version, {place}"), full);
    }

    let least = all.variant(LEAST_FACTOR).filter(|row| row.bits == bits);
    let theorem = least.method("maurer").time_over(&least.method("maurer-cube-root"));
    section.judge(&CUBE_ROOT, &place, theorem);
    let facts = facts
        .text("theorem", estimate(theorem, "×"))
        .text("bits", bits)
        .text("place", every_size::place(&fast));
    section.write(prose!("provable"), facts)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::experiments::parts::made_up::{Analysed, searches, timed};

    #[test]
    fn the_cube_root_is_judged_like_for_like() {
        let rows = [
            searches(["maurer", "certified", "gmp"], 512, 14.0),
            searches(["maurer-cube-root", "certified", "gmp"], 512, 10.0),
            searches(["maurer", LEAST_FACTOR, "gmp"], 512, 9.0),
            searches(["maurer-cube-root", LEAST_FACTOR, "gmp"], 512, 10.0),
            (0..40)
                .map(|sample| timed(["maurer-full", "certified", "gmp"], 512, sample, 28.0))
                .collect(),
        ];
        Analysed::new(&EXPERIMENT, &rows.concat())
            .finds(&CUBE_ROOT, 0.9, false)
            .finds(&FULL, 2.0, true)
            .says("cube root | 0.714×");
    }
}
