//! The figure that opens the paper and the README: for each platform, the ratio with the cutoffs of
//! 2007, with the best ones, and with a smaller q.

use primelab_measure::figure::{Axis, Figure, Panel, Series, palette};
use primelab_measure::numbers::rounded;
use primelab_measure::stats::Estimate;

use crate::analysis::designs::{FAST, FIVE_ROUNDS, SMALLER_Q};
use crate::analysis::platform::Platform;
use crate::analysis::plots::RATIO_TICKS;
use crate::analysis::timings::backend_order;
use crate::data::table::group;
use crate::experiments::cutoff::findings;
use crate::machines::Machine;
use crate::machines::recorded::Machines;
use crate::report::Facts;

pub(super) const NAME: &str = "answer";

/// The figure, and what its caption needs.
pub(super) fn facts(machines: &Machines) -> Facts {
    let shown = machines.shown();
    let other_run = shown.filter(|&run| !machines.is_present(run)).map(|run| &run.run);
    let facts = Facts::new().maybe("other_run", other_run);
    match shown {
        Some(machine) => facts.figure(figure(machine)),
        None => facts,
    }
}

fn figure(machine: &Machine) -> Figure {
    let all = machine.platforms.iter().chain(machine.at_best());
    let names: Vec<&str> =
        group(all, |platform| backend_order(&platform.name)).into_keys().map(|key| key.1).collect();
    let by_name =
        |ratio: &dyn Fn(&str) -> Option<Estimate>| Vec::from_iter(names.iter().copied().map(ratio));
    let among = |platforms: &[Platform]| {
        by_name(&|name| platforms.iter().find(|one| one.name == name)?.ratio)
    };
    let best = machine.best.as_ref().filter(|best| best.bits == machine.bits);
    let smaller_q = by_name(&|name| best?.ratio_on(name, SMALLER_Q.id, FIVE_ROUNDS));
    let mut kinds = vec![
        (
            "Trial division as in 2007".to_owned(),
            palette::method("proven").1.marked(1),
            among(&machine.platforms),
        ),
        ("Tuned for both methods".into(), palette::design(FAST.key), among(machine.at_best())),
        (
            "Tuned, and the proof rests on a prime of ⅓ to ½ the bits".into(),
            palette::design(SMALLER_Q.key),
            smaller_q,
        ),
    ];
    kinds.retain(|kind| kind.2.iter().any(Option::is_some));

    let ends = kinds.iter().flat_map(|kind| kind.2.iter().flatten()).map(|ratio| ratio.high);
    let x = Axis::log("Time for a provable prime ÷ time for a probable one")
        .ticked_at(RATIO_TICKS)
        .including(ends.fold(1.0, f64::max).powf(1.07));
    let y = Axis::rows(names.iter().map(|&name| name.to_owned()));
    let mut panel = Panel::new("", x, y).mark(1.0, "Equal times");
    for (series, (_, look, ratios)) in Series::side_by_side(kinds.clone()).into_iter().zip(kinds) {
        for (&(_, row), ratio) in series.points().iter().zip(ratios.into_iter().flatten()) {
            panel = panel.label((ratio.high, row), &rounded(ratio), look);
        }
        panel = panel.with([series]);
    }
    let found = findings::facts(best);
    let title = match found.holds("half_again") && found.holds("smaller_q_saves_most") {
        true => "A proof adds about 50%, and most of that is avoidable",
        false => "What it costs to prove a prime",
    };
    let subtitle =
        format!("Maurer's algorithm against Miller-Rabin with 5 rounds, at {} bits", machine.bits);
    Figure::new(NAME, title, &subtitle, vec![panel])
}
