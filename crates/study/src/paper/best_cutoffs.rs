//! What a proof costs with both cutoffs tuned: with the study's q, and with a smaller one.

use primelab_measure::numbers::{count, estimate, number};

use super::repeats;
use crate::analysis::best::{Best, CONSTRUCTIONS};
use crate::analysis::designs::{FAST, FIVE_ROUNDS, ONE_ROUND};
use crate::analysis::platform::{curves, points};
use crate::error::Result;
use crate::experiments::cutoff::findings;
use crate::machines::recorded::Machines;
use crate::machines::{Machine, Tuned};
use crate::report::{Section, prose};

pub(super) fn section(machines: &Machines) -> Result<Section> {
    let header =
        ["Platform", "Primes", "Ratio, 5 rounds", "Plain ratio", "Predicted", "Ratio, 1 round"];
    let facts = findings::facts(machines.best()).maybe("spread", repeats::spread(machines)).table(
        "best-cutoffs",
        &header,
        machines.best().map_or(Vec::new(), platforms),
    );
    Section::written(prose!("best-cutoffs"), facts)
}

fn platforms(best: &Best) -> Vec<Vec<String>> {
    let curve = curves(&points(&best.platforms)).map(|curves| curves.1);
    let mut rows = Vec::new();
    for platform in &best.platforms {
        let price = platform.model.as_ref().map(|model| model.price.value);
        let one_round = best.ratio_on(&platform.name, FAST.id, ONE_ROUND);
        rows.push(vec![
            platform.name.clone(),
            count(platform.primes as u64),
            estimate(platform.ratio, ""),
            estimate(platform.plain_ratio, ""),
            curve.zip(price).map_or("–".into(), |(curve, price)| number(curve.ratio(price))),
            one_round.map_or("–".into(), |ratio| estimate(Some(ratio), "")),
        ]);
    }
    rows
}

/// The smaller q on each backend, beside Maurer's own predictions.
pub(super) fn with_smaller_q(machines: &Machines) -> Result<Section> {
    let own = machines.present.as_ref().and_then(|present| present.tuned.as_ref());
    let header = ["Share of the bits in q", "Platform", "Primes", "Rounds", "Ratio", "Plain ratio"];
    let facts = findings::facts(machines.best())
        .table(
            "constructions-by-platform",
            &header,
            machines.best().map_or(Vec::new(), constructions),
        )
        .maybe("proven_ratio", own.map(|own| estimate(Some(own.over_incremental), "")))
        .maybe("proven_place", own.map(|own| format!("at {} bits on {}", own.bits, own.backend)))
        .table(
            "tuned",
            &["Run", "Backend", "Bits", "÷ incremental", "÷ uniform"],
            machines.all().filter_map(sieved),
        );
    Section::written(prose!("predictions"), facts)
}

fn constructions(best: &Best) -> Vec<Vec<String>> {
    let mut rows = Vec::new();
    for (proved, label) in CONSTRUCTIONS {
        for (probable, rounds) in [(FIVE_ROUNDS, "5"), (ONE_ROUND, "1")] {
            rows.extend(best.outcomes(proved, probable).map(|race| {
                let [ratio, plain] = [Some(race.ratio), race.plain_ratio].map(|x| estimate(x, ""));
                let primes = count(race.primes as u64);
                vec![label.into(), race.platform.clone(), primes, rounds.into(), ratio, plain]
            }));
        }
    }
    rows
}

fn sieved(machine: &Machine) -> Option<Vec<String>> {
    let Tuned { backend, bits, over_incremental, over_uniform } = machine.tuned.as_ref()?;
    let [incremental, uniform] =
        [over_incremental, over_uniform].map(|&ratio| estimate(Some(ratio), ""));
    Some(vec![machine.run.clone(), backend.clone(), bits.to_string(), incremental, uniform])
}
