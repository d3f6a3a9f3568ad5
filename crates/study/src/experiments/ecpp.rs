//! The way out of the study's dilemma: a prime that is both uniform and proven, and what it costs.

use primelab_generate::Method;

use super::parts::every_size;
use crate::analysis::plots::{size_axis, time_axis};
use crate::analysis::timings::{MILLISECONDS, Timings};
use crate::data::table::Table;
use crate::error::Result;
use crate::experiment::Experiment;
use crate::harness::Task;
use crate::harness::searches::{Contender, uneven_race};
use crate::report::{Facts, Section, prose};
use crate::settings::Settings;
use primelab_measure::figure::{Figure, Panel};
use primelab_measure::numbers::estimate;

pub(crate) const EXPERIMENT: Experiment = Experiment {
    name: "ecpp",
    title: "A prime that is both uniform and proved",
    asks: "What does a prime cost that is both uniform and proved?",
    figures: &["ecpp"],
    claims: &[],
    plan,
    report,
};

fn plan(settings: &Settings, seed: u64) -> Vec<Task> {
    let methods = [
        (Method::Uniform, settings.fast_backend()),
        (Method::Maurer, settings.scalar_backend()),
        (Method::Proven, settings.fast_backend()),
    ];
    let contenders = methods.map(|(method, backend)| {
        Contender::new(method, backend).variant("certified", |request| request.certificate(true))
    });
    let sizes = settings.sizes(settings.pick(vec![128, 256], vec![128, 256, 512, 1024]), 2048);
    let tasks = |bits: u32| {
        // Now and then a proof takes twenty times as long as most, so its mean needs many samples.
        // Those are cheap at the small sizes.
        let full = match bits {
            ..=128 => 300,
            129..=256 => 500,
            257..=512 => 150,
            _ => 50,
        };
        let proofs = settings.samples(bits, 60, full);
        let others = settings.samples(bits, 20, 60);
        let contenders: Vec<_> = contenders.iter().cloned().zip([proofs, others, others]).collect();
        uneven_race(&contenders, seed, bits)
    };
    sizes.into_iter().flat_map(tasks).collect()
}

fn report(table: &Table, section: &mut Section) -> Result<()> {
    let rows = table.read()?;
    let rows = Timings::all(&rows);
    let price = |rows: &Timings, baseline: &str| {
        let [uniform, baseline] =
            ["uniform", baseline].map(|method| rows.method(method).mean(MILLISECONDS));
        Some(uniform?.over(baseline?))
    };
    let mut lines = Vec::new();
    for (bits, rows) in rows.by_size() {
        let uniform = rows.method("uniform");
        let mut line = vec![bits.to_string(), estimate(uniform.mean(MILLISECONDS), " ms")];
        for baseline in ["proven", "maurer"] {
            section.estimates.ratio(&uniform, &rows.method(baseline), price(&rows, baseline));
            line.push(estimate(price(&rows, baseline), "×"));
        }
        lines.push(line);
    }
    let [uniform, proven, maurer] =
        ["uniform", "proven", "maurer"].map(|m| every_size::place(&rows.method(m)));
    let header = [
        "Bits".into(),
        format!("Time {uniform}"),
        format!("÷ proven {proven}"),
        format!("÷ Maurer {maurer}"),
    ];
    let panel = Panel::new("", size_axis(), time_axis()).with(rows.curves());
    let title = "A uniform prime with a proof, beside constructed ones";
    let subtitle = format!("{}, with certificates; means with 95% intervals", rows.plan_in_words());
    let (bits, largest) = rows.largest();
    let facts = Facts::new()
        .text("bits", bits)
        .text("place", uniform)
        .maybe("price", price(&largest, "proven").map(|price| estimate(Some(price), "")))
        .figure(Figure::new("ecpp", title, &subtitle, vec![panel]))
        .table("curves", &header, lines);
    section.write(prose!("ecpp"), facts)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::experiments::parts::made_up::{Analysed, searches};

    #[test]
    fn the_proof_is_compared_with_maurers() {
        let rows = [("uniform", 300.0), ("maurer", 20.0)]
            .map(|(method, time)| searches([method, "certified", "gmp"], 512, time));
        Analysed::new(&EXPERIMENT, &rows.concat()).says("512 | 300 ms").says("| 15.0×");
    }
}
