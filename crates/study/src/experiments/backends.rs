//! The same search on each backend, and the tuned searches beside it.

use primelab_generate::{MAX_BITS, Method};

use crate::analysis::plots::{size_axis, time_axis};
use crate::analysis::timings::{MILLISECONDS, Timings};
use crate::data::table::Table;
use crate::error::Result;
use crate::experiment::Experiment;
use crate::harness::Task;
use crate::harness::searches::{Contender, race};
use crate::report::{Facts, Section, prose};
use crate::settings::Settings;
use primelab_measure::figure::{Figure, Panel, palette};
use primelab_measure::numbers::estimate;

pub(super) const EXPERIMENT: Experiment = Experiment {
    name: "backends",
    title: "The backends and the tuned searches",
    asks: "How fast is one search on each backend, tuned and not?",
    figures: &["backends"],
    claims: &[],
    plan,
    report,
};

const METHODS: [Method; 3] = [Method::MillerRabinTrial, Method::Uniform, Method::Incremental];

fn plan(settings: &Settings, seed: u64) -> Vec<Task> {
    let contenders: Vec<Contender> = settings
        .backends()
        .into_iter()
        .flat_map(|backend| METHODS.map(|method| Contender::new(method, backend)))
        .collect();
    let tasks = |bits: u32| race(&contenders, seed, bits, settings.samples(bits, 5, 30), 1);
    settings
        .sizes(settings.pick(vec![128, 256, 512], vec![128, 256, 512, 1024]), MAX_BITS)
        .into_iter()
        .flat_map(tasks)
        .collect()
}

fn report(table: &Table, section: &mut Section) -> Result<()> {
    let rows = table.read()?;
    let rows = Timings::all(&rows);

    let panel = |(backend, rows): (&str, Timings)| {
        Panel::new(backend, size_axis(), time_axis()).with(rows.curves())
    };
    let panels = rows.by_backend().into_iter().map(panel).collect();
    let facts =
        Facts::new().figure(Figure::new("backends", EXPERIMENT.title, &rows.subtitle(), panels));

    let (bits, largest) = rows.largest();
    let tuned = &METHODS[1..];
    let mut header = vec!["Backend"];
    header.extend(tuned.iter().map(|method| palette::method(method.name()).0));
    let row = |(backend, rows): (&str, Timings)| {
        let time = |method: &Method| estimate(rows.method(method.name()).mean(MILLISECONDS), " ms");
        [backend.to_owned()].into_iter().chain(tuned.iter().map(time)).collect()
    };
    let facts = facts.text("bits", bits).table(
        "tuned-times",
        &header,
        largest.by_backend().into_iter().map(row),
    );
    section.write(prose!("backends"), facts)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::experiments::parts::made_up::{Analysed, searches};

    #[test]
    fn each_backend_has_its_adjusted_time() {
        let rows = [("gmp", 12.0), ("avx2", 3.0)]
            .map(|(backend, time)| searches(["uniform", "plain", backend], 1024, time));
        Analysed::new(&EXPERIMENT, &rows.concat()).says("gmp | 12.0 ms").says("avx2 | 3.00 ms");
    }
}
