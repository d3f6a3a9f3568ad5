//! The second finding: what a proof costs with both cutoffs tuned.

use primelab_measure::numbers::{estimate, number};

use crate::analysis::platform::{curves, points};
use crate::analysis::words::percent_off;
use crate::error::Result;
use crate::experiments::cutoff::findings;
use crate::machines::recorded::Machines;
use crate::report::{Section, prose};

pub(super) fn section(machines: &Machines) -> Result<Section> {
    let bits = machines.best().map(|best| best.bits);
    let mut rows = Vec::new();
    for machine in machines.all() {
        let Some(best) = machine.best.as_ref().filter(|best| Some(best.bits) == bits) else {
            continue;
        };
        let points = points(&best.platforms);
        let Some((_, curve)) = curves(&points) else { continue };
        for point in points {
            let predicted = curve.ratio(point.model.price.value);
            rows.push(vec![
                machine.run.clone(),
                point.platform.into(),
                estimate(Some(point.ratio), ""),
                number(predicted),
                percent_off(point.ratio.value / predicted),
                estimate(Some(point.model.predicted_at_best), ""),
            ]);
        }
    }
    let header = ["Run", "Platform", "Measured ratio", "The curve", "Miss", "Its own prices"];
    let facts = findings::facts(machines.best()).table("best-cutoffs", &header, rows);
    Section::written(prose!("best-cutoffs"), facts)
}
