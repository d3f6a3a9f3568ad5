//! Where the curves of the study's Figures 1 and 2 cross, on every platform and under both readings
//! of its trial division.

use primelab_measure::numbers::estimate;
use primelab_measure::stats::Estimate;

use crate::analysis::platform::Platform;
use crate::analysis::timings::backend_order;
use crate::analysis::words::span;
use crate::data::table::group;
use crate::error::Result;
use crate::experiments::head_to_head::STUDY_BITS;
use crate::machines::recorded::Machines;
use crate::machines::{CHALLENGERS, Crossing, Machine};
use crate::report::claim::{Claim, MUCH, Topic, Verdict, at_least};
use crate::report::{Facts, Section, prose};

/// The crossing may be at the last size that trial division wins, or at the first that it loses.
const AT_19: Claim = Claim {
    topic: Topic::Crossing,
    text: "Miller-Rabin overtakes trial division at 19 bits",
    source: "Sections 6.2 and 8: \"k = 19\"",
    quantity: "the crossing",
    unit: " bits",
    agrees: 18.0..=20.0,
};
const MAURER_AT_19: Claim = Claim {
    text: "Maurer overtakes trial division at 19 bits",
    source: "Section 6.3: 19 \"seems to be the right choice\"",
    ..AT_19
};

/// Three for each of the [`CHALLENGERS`]: that there is a crossing among the sizes measured, that
/// it is no earlier than the study's, and that it is the study's.
const CLAIMS: &[Claim] = &[
    Claim {
        text: "Trial division wins at first, and then Miller-Rabin",
        agrees: 5.0..=36.0,
        ..AT_19
    },
    Claim {
        text: "Trial division beats Miller-Rabin below 19 bits",
        agrees: at_least(18.0),
        ..AT_19
    },
    AT_19,
    Claim {
        text: "Trial division wins at first, and then Maurer",
        agrees: 5.0..=36.0,
        ..MAURER_AT_19
    },
    Claim {
        text: "Trial division beats Maurer below 19 bits",
        agrees: at_least(18.0),
        ..MAURER_AT_19
    },
    MAURER_AT_19,
];

fn reading(early_exit: bool) -> &'static str {
    if early_exit { "early exit" } else { "no exit" }
}

pub(super) fn section(machines: &Machines) -> Result<Section> {
    let mut section = Section::new(3, "").judging(CLAIMS);
    for (method, claims) in CHALLENGERS.into_iter().zip(CLAIMS.chunks(3)) {
        let own = |crossing: &&Crossing| crossing.method == method;
        let place =
            |one: &Crossing| format!("on {} with {}", one.platform, reading(one.early_exit));
        for claim in claims {
            for crossing in machines.present.iter().flat_map(|run| &run.crossings).filter(own) {
                section.judge(claim, &place(crossing), crossing.bits);
            }
            for Machine { run, crossings, .. } in machines.others() {
                for crossing in crossings.iter().filter(own) {
                    let case = format!("{} in {run}", place(crossing));
                    section.judge_recorded(claim, &case, crossing.bits);
                }
            }
        }
    }
    let crossings = machines.present.as_ref().map_or(&[][..], |present| &present.crossings);
    let columns = || CHALLENGERS.into_iter().flat_map(|method| [(method, true), (method, false)]);
    let row = |((_, platform), found): ((usize, &str), Vec<&Crossing>)| {
        let cell = |column| match found.iter().find(|c| (&*c.method, c.early_exit) == column) {
            Some(Crossing { bits: None, .. }) => "not located".into(),
            Some(crossing) => estimate(crossing.bits, ""),
            None => "–".into(),
        };
        [platform.to_owned()].into_iter().chain(columns().map(cell)).collect()
    };
    let header = [
        "Platform",
        "Miller-Rabin, early exit",
        "Miller-Rabin, no exit",
        "Maurer, early exit",
        "Maurer, no exit",
    ];
    let rows = group(crossings, |crossing| backend_order(&crossing.platform)).into_iter().map(row);
    let facts = conflict(machines, crossings).table("crossings", &header, rows);
    section.write(prose!("crossings"), facts)?;
    Ok(section)
}

/// Whether the study's crossings need one reading of its trial division, and its ratio the other.
fn conflict(machines: &Machines, crossings: &[Crossing]) -> Facts {
    let [early, late] = [true, false].map(|early_exit| {
        let read = crossings.iter().filter(|c| c.early_exit == early_exit && c.bits.is_some());
        let near = read.clone().filter(|c| AT_19.verdict([c.bits]) != Verdict::NotReproduced);
        (near.count(), read.count())
    });
    let present = machines.present.iter().filter(|present| present.bits == STUDY_BITS);
    let platforms: Vec<&Platform> = present.flat_map(|present| &present.platforms).collect();
    let measured: Vec<Estimate> =
        platforms.iter().filter_map(|one| one.ratio_without_exit).collect();
    let models =
        platforms.iter().filter(|one| one.name.starts_with("java")).flat_map(|one| &one.model);
    let on_java: Vec<Estimate> = models.map(|model| model.predicted_without_exit).collect();
    let only_no_exit_fits = early.1 > 0 && early.0 == 0 && late.0 > 0;
    let too_dear = measured.iter().chain(&on_java).all(|ratio| ratio.low > MUCH);
    let has_ratios = !measured.is_empty() || !on_java.is_empty();
    let sizes = |early_exit: bool| {
        span(crossings.iter().filter(|one| one.early_exit == early_exit).filter_map(|one| one.bits))
    };
    Facts::new()
        .maybe("sizes_with_exit", sizes(true))
        .maybe("sizes_without_exit", sizes(false))
        .flag("located", early.1 + late.1 > 0)
        .text("with_exit", format!("{} of the {}", early.0, early.1))
        .text("without_exit", format!("{} of the {}", late.0, late.1))
        .flag("conflict", only_no_exit_fits && has_ratios && too_dear)
        .maybe("measured_ratios", span(measured))
        .maybe("java_ratios", span(on_java))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::experiments::parts::made_up::Analysed;
    use crate::paper::made_up::machine;
    use crate::report::claim::Verdict::*;

    #[test]
    fn both_readings_count() {
        let mut here = machine("here", 1024, &[]);
        let cases =
            [("miller-rabin", true, 25.0), ("miller-rabin", false, 19.0), ("maurer", true, 27.0)];
        here.crossings.extend(cases.map(|(method, early_exit, bits)| Crossing {
            platform: "java".into(),
            method: method.into(),
            early_exit,
            bits: Estimate::exact(bits),
        }));
        let section = section(&Machines::of(Some(here), Vec::new())).unwrap();
        let verdicts: Vec<_> = section.findings.iter().map(|finding| finding.verdict()).collect();
        assert_eq!(
            verdicts,
            [Reproduced, Reproduced, Depends, Reproduced, Reproduced, NotReproduced]
        );
        Analysed(section).says("java | 25.0 | 19.0 | 27.0 | –").says("1 of the 1 with no exit");
    }

    #[test]
    fn the_conflict_is_stated_only_where_both_halves_hold() {
        let analysed = |with_exit: f64, ratio: f64| {
            let mut here = machine("here", 1024, &[("gmp", 1.5, 70.0)]);
            here.platforms[0].ratio_without_exit = Estimate::exact(ratio);
            here.crossings.extend([(true, with_exit), (false, 19.0)].map(|(early_exit, bits)| {
                Crossing {
                    platform: "gmp".into(),
                    method: "maurer".into(),
                    early_exit,
                    bits: Estimate::exact(bits),
                }
            }));
            Analysed(section(&Machines::of(Some(here), Vec::new())).unwrap())
        };
        analysed(25.0, 7.0).says("conflict").says("7.00");
        analysed(19.5, 7.0).omits("conflict");
        analysed(25.0, 1.3).omits("conflict");
    }
}
