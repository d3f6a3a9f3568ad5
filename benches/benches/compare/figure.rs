//! The figure of primelab and its peers, relative to GMP.

use primelab_benches::rows::Rows;
use primelab_measure::figure::{Axis, Figure, Panel, Series, palette};

use crate::lines;
use crate::record::Record;
use crate::summary::{BACKENDS, OURS, PEERS};
use crate::tables::source;

/// The newest machine alone: the tables have the others.
pub(crate) fn of_peers(records: &[Record]) -> Figure {
    let panel = |record: &Record| {
        let rows = Rows::of(&record.rows, "generate");
        // Only the fastest backend runs every method.
        let backend = BACKENDS
            .into_iter()
            .find(|backend| rows.ratio("GMP", &format!("uniform on {backend}"), 256).is_some())?;
        let series = |(index, name): (usize, &str)| {
            let (contender, label, look) = match OURS.contains(&name) {
                true => (
                    format!("{name} on {backend}"),
                    format!("primelab {name}"),
                    palette::method(name).1,
                ),
                false => (name.into(), name.into(), palette::nth(index)),
            };
            let points = rows
                .sizes()
                .into_iter()
                .filter_map(|bits| Some((f64::from(bits), rows.ratio("GMP", &contender, bits)?)));
            Series::estimates(&label, if name == "GMP" { palette::NEUTRAL } else { look }, points)
        };
        let title = source(&format!("{} with {backend}", record.name), &lines::commits(&rows));
        let panel = Panel::new(
            &title,
            Axis::log2("Size of the prime (bits)"),
            Axis::linear("GMP's time ÷ its own (higher is faster)"),
        );
        let contenders =
            OURS.into_iter().map(|name| (0, name)).chain(PEERS.into_iter().enumerate());
        Some(panel.with(contenders.map(series)))
    };
    let subtitle = "One thread; 95% intervals. Only \"proven\" comes with a proof.";
    Figure::new(
        "peers",
        "Generating one prime",
        subtitle,
        records.iter().rev().filter_map(panel).take(1).collect(),
    )
}
