//! The third finding: what a change of algorithm gains, beside Maurer's own predictions.

use primelab_measure::numbers::estimate;

use crate::analysis::best::{Best, CUBE_ROOT, FAST, FIVE_ROUNDS, FULL, ONE_ROUND, Runner, THIRD};
use crate::analysis::words::span;
use crate::error::Result;
use crate::experiments::cutoff::findings;
use crate::experiments::head_to_head::STUDY_BITS;
use crate::machines::recorded::Machines;
use crate::machines::{Machine, Tuned};
use crate::report::claim::{Claim, Verdict, at_most};
use crate::report::{Section, prose};

const FORTY: Claim = Claim {
    text: "The full algorithm, here in our version, takes under 40% longer than one round",
    source: "Maurer's preprint of 1994, page 18: \"less than 40% greater\"",
    quantity: "the ratio, at the best cutoffs,",
    unit: "×",
    agrees: at_most(1.4),
};
/// A third is the cheapest end of his range, so a result below 5% does not count against him.
/// His figure is a round one, so it stands for whatever is nearer to 5% than to 10%.
const FIVE: Claim = Claim {
    text: "A q of a third of the size takes only about 5% longer than one round",
    source: "Maurer's preprint of 1994, page 18: \"only about 5% greater\", read to the nearest 5%",
    agrees: at_most(1.075),
    ..FORTY
};

const CONSTRUCTIONS: [(Runner, &str); 4] = [
    (FAST, "Fast, q from a half"),
    (FULL, "Full"),
    (CUBE_ROOT, "q of a third to two thirds"),
    (THIRD, "q of a third"),
];

pub(super) fn section(machines: &Machines) -> Result<Section> {
    let mut section = Section::new(3, "").judging(&[FORTY, FIVE]);
    let best = machines.best();
    let mut facts = findings::facts(best);
    for (name, claim, proved) in [("full", &FORTY, FULL), ("third", &FIVE, THIRD)] {
        let ratios = best.map_or(Vec::new(), |best| best.ratios(proved, ONE_ROUND));
        // His figures are for large primes, so a run on small ones does not judge them.
        let counts = best.is_some_and(|best| best.bits >= STUDY_BITS);
        for (platform, ratio) in ratios.iter().filter(|_| counts) {
            section.judge(claim, &format!("on {platform}"), Some(*ratio));
        }
        let verdict = counts.then(|| claim.verdict(ratios.iter().map(|one| Some(one.1))));
        facts = facts
            .maybe(&format!("{name}_ratios"), span(ratios.iter().map(|one| one.1)))
            .flag(&format!("{name}_holds"), verdict == Some(Verdict::Reproduced))
            .flag(&format!("{name}_fails"), verdict == Some(Verdict::NotReproduced));
    }
    if let Some(best) = best {
        let (header, rows) = constructions(best);
        facts = facts.table("smaller-q", &header, rows);
    }
    let own = machines.present.as_ref().and_then(|present| present.tuned.as_ref());
    let describe = |own: &Tuned| estimate(Some(own.over_incremental), "×");
    let facts = facts
        .maybe("proven_ratio", own.map(describe))
        .maybe("proven_place", own.map(|own| format!("at {} bits on {}", own.bits, own.backend)))
        .table(
            "tuned",
            &["Run", "Backend", "Bits", "÷ incremental", "÷ uniform"],
            machines.all().filter_map(sieved),
        );
    section.write(prose!("smaller-q"), facts)?;
    Ok(section)
}

/// A header, and a row for each construction against each number of rounds.
fn constructions(best: &Best) -> (Vec<String>, Vec<Vec<String>>) {
    let platforms: Vec<&str> = best.ratios(FAST, ONE_ROUND).into_iter().map(|one| one.0).collect();
    let mut rows = Vec::new();
    for (probable, rounds) in [(FIVE_ROUNDS, "5"), (ONE_ROUND, "1")] {
        for (proved, label) in CONSTRUCTIONS {
            let ratios = best.ratios(proved, probable);
            let cell = |platform: &&str| match ratios.iter().find(|one| one.0 == *platform) {
                Some(&(_, ratio)) => estimate(Some(ratio), ""),
                None => "–".into(),
            };
            if !ratios.is_empty() {
                rows.push(
                    [label.into(), rounds.into()]
                        .into_iter()
                        .chain(platforms.iter().map(cell))
                        .collect(),
                );
            }
        }
    }
    (["Algorithm", "Rounds"].into_iter().chain(platforms).map(String::from).collect(), rows)
}

fn sieved(machine: &Machine) -> Option<Vec<String>> {
    let Tuned { backend, bits, over_incremental, over_uniform } = machine.tuned.as_ref()?;
    let [incremental, uniform] =
        [over_incremental, over_uniform].map(|&ratio| estimate(Some(ratio), ""));
    Some(vec![machine.run.clone(), backend.clone(), bits.to_string(), incremental, uniform])
}
