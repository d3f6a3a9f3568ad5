//! What a proof costs at other sizes, with the best cutoffs.

use primelab_generate::MAX_BITS;
use primelab_measure::numbers::{count, estimate};

use super::parts::{pricing, tuned};
use crate::analysis::designs::{FAST, FIVE_ROUNDS, SMALLER_Q};
use crate::analysis::timings::Timings;
use crate::analysis::words::span;
use crate::data::table::Table;
use crate::error::Result;
use crate::experiment::Experiment;
use crate::harness::Task;
use crate::harness::searches::{BATCHED_BITS, race};
use crate::report::{Facts, Section, prose};
use crate::settings::Settings;

pub(crate) const EXPERIMENT: Experiment = Experiment {
    name: "tuned-sizes",
    title: "Other sizes",
    asks: "What does a proof cost at other sizes, with the best cutoffs?",
    figures: &[],
    claims: &[],
    plan,
    report,
};

fn plan(settings: &Settings, seed: u64) -> Vec<Task> {
    let backend = settings.scalar_backend();
    let contenders = [FIVE_ROUNDS, FAST.id, SMALLER_Q.id]
        .map(|id| tuned::contender(id, backend, pricing::by_rule(backend)));
    let usual = settings.pick(vec![256, 512], vec![256, 512, 1024, 2048]);
    let mut sizes = settings.sizes(usual, MAX_BITS);
    sizes.retain(|&bits| bits > BATCHED_BITS);
    // Above 1024 bits the samples thin out, which leaves 100 of these at 2048.
    let primes = |bits: u32| settings.samples(bits, 20, if bits <= 1024 { 200 } else { 800 });
    let searches = sizes.iter().flat_map(|&bits| race(&contenders, seed, bits, primes(bits), 1));
    searches.chain(pricing::pilot(&[backend], seed, &sizes)).collect()
}

fn report(table: &Table, section: &mut Section) -> Result<()> {
    let rows = table.read()?;
    let rows = Timings::all(&rows);
    let (mut lines, mut ratios) = (Vec::new(), Vec::new());
    for (bits, rows) in rows.by_size() {
        let probable = rows.contender(FIVE_ROUNDS);
        let mut line = vec![bits.to_string(), count(probable.0.len() as u64)];
        for design in [FAST, SMALLER_Q] {
            let proved = rows.contender(design.id);
            let ratio = proved.time_over(&probable);
            section.estimates.ratio(&proved, &probable, ratio);
            line.extend(
                [ratio, proved.plain_time_over(&probable)].map(|ratio| estimate(ratio, "")),
            );
            ratios.extend(ratio.filter(|_| design.id == FAST.id));
        }
        lines.push(line);
    }
    let header = ["Bits", "Primes", "Ratio", "Plain ratio", "Ratio, smaller q", "Plain, smaller q"];
    let facts = Facts::new()
        .text("backend", rows.0.first().map_or("", |row| &row.backend))
        .maybe("ratios", span(ratios))
        .table("tuned-sizes", &header, lines);
    section.write(prose!("tuned-sizes"), facts)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::experiments::parts::made_up::{Analysed, searches};

    #[test]
    fn each_size_has_its_own_ratio() {
        let size = |(bits, ratio): (u32, f64)| {
            [(FIVE_ROUNDS, 2.0), (FAST.id, 2.0 * ratio)]
                .map(|([method, variant], time)| searches([method, variant, "gmp"], bits, time))
        };
        let rows = [(256, 1.4), (2048, 1.7)].map(size).concat().concat();
        Analysed::new(&EXPERIMENT, &rows).says("256 | 40 | 1.40").says("1.40 to 1.70");
    }
}
