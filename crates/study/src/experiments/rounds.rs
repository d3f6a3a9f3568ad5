//! The time of a search against its number of Miller-Rabin rounds.

use primelab_generate::Method;

use crate::analysis::timings::Timings;
use crate::data::table::Table;
use crate::error::Result;
use crate::experiment::Experiment;
use crate::harness::Task;
use crate::harness::searches::{Contender, race};
use crate::report::claim::{Claim, ROUGHLY_THE_SAME, Topic};
use crate::report::{Facts, Section, prose};
use crate::settings::Settings;
use primelab_measure::figure::{Axis, Figure, Panel, Series, palette};

pub(super) const EXPERIMENT: Experiment = Experiment {
    name: "rounds",
    title: "The price of more rounds",
    asks: "What does each further round of Miller-Rabin cost?",
    figures: &["rounds"],
    claims: &[SAME],
    plan,
    report,
};

const SAME: Claim = Claim {
    topic: Topic::SmallGains,
    text: "5, 6 or 7 rounds cost about the same",
    source: "Section 7.1: \"roughly the same\"",
    quantity: "time with 7 ÷ time with 5",
    unit: "×",
    agrees: ROUGHLY_THE_SAME,
};

const ROUNDS: [u32; 7] = [1, 5, 6, 7, 16, 32, 64];

fn variant(rounds: u32) -> String {
    format!("rounds-{rounds}")
}

fn plan(settings: &Settings, seed: u64) -> Vec<Task> {
    let contender = |rounds: u32| {
        Contender::new(Method::MillerRabinTrial, settings.scalar_backend())
            .variant(variant(rounds), move |request| request.rounds(rounds))
    };
    let bits = settings.one_size(settings.pick(512, 1024));
    race(&ROUNDS.map(contender), seed, bits, settings.samples(bits, 5, 40), 1)
}

fn report(table: &Table, section: &mut Section) -> Result<()> {
    let rows = table.read()?;
    let (bits, rows) = Timings::all(&rows).largest();
    let with = |rounds: u32| rows.filter(|row| row.variant == variant(rounds));

    let points = ROUNDS
        .into_iter()
        .filter_map(|rounds| Some((f64::from(rounds), with(rounds).plain_time_over(&with(5))?)));
    let (label, look) = palette::method("miller-rabin-trial");
    let panel = Panel::new("", Axis::linear("Rounds"), Axis::linear("Time ÷ time with 5 rounds"))
        .with([Series::estimates(label, look, points)]);
    let facts = Facts::new().figure(Figure::new(
        "rounds",
        &format!("Time against rounds at {bits} bits"),
        &format!("{}; 95% intervals", rows.plan_in_words()),
        vec![panel],
    ));
    section.judge(&SAME, &format!("at {bits} bits"), with(7).plain_time_over(&with(5)));
    section.write(prose!("rounds"), facts)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::experiments::parts::made_up::{Analysed, steady};

    #[test]
    fn seven_rounds_are_compared_with_five() {
        let rows = [(5, 20.0), (6, 21.0), (7, 30.0)].map(|(rounds, time)| {
            steady(["miller-rabin-trial", &variant(rounds), "gmp"], 1024, time)
        });
        Analysed::new(&EXPERIMENT, &rows.concat()).finds(&SAME, 1.5, false);
    }
}
