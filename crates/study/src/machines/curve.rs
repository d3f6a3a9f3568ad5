//! The central ratio against the price of a division: the model's two curves, and each platform's
//! points on them.

use primelab_measure::figure::palette::{self, Look};
use primelab_measure::figure::{Axis, Figure, Panel, Series, Style};

use super::Machine;
use crate::analysis::platform::{Point, curves, points};
use crate::analysis::plots::RATIO_TICKS;
use crate::experiments::head_to_head::STUDY_BITS;
use crate::report::claim::SLIGHTLY;

const PRICE_TICKS: &[f64] = &[
    1.0, 2.0, 5.0, 10.0, 20.0, 30.0, 50.0, 70.0, 100.0, 200.0, 300.0, 500.0, 700.0, 1000.0, 2000.0,
    5000.0,
];

/// For `machines` that measured primes of one size. The first one's points are labelled, and give
/// the curves.
pub(crate) fn figure(name: &'static str, machines: &[&Machine]) -> Figure {
    let bits = machines.first().map_or(STUDY_BITS, |first| first.bits);
    let x = Axis::log("Cost x of a division, in millionths of an exponentiation");
    let y = Axis::log("Maurer ÷ Miller-Rabin with 5 rounds").ticked_at(RATIO_TICKS);
    let mut panel = Panel::new("", x.ticked_at(PRICE_TICKS), y);
    let [study_look, best_look] = [palette::method("proven").1, palette::method("miller-rabin").1];

    let runs: Vec<[Vec<Point>; 2]> =
        machines.iter().map(|run| [points(&run.platforms), points(run.at_best())]).collect();
    let prices = || runs.iter().flatten().flatten().map(|point| point.model.price.value);
    let least = prices().fold(f64::MAX, f64::min) / 1.6;
    let most = prices().fold(0.0, f64::max) * 1.4;
    let along = |share: f64| least * (most / least).powf(share);
    let line = |look: Look, style: Style, ratio: &dyn Fn(f64) -> f64| {
        let prices = (0..=80).map(|step| along(f64::from(step) / 80.0));
        Series::new("", look, style, prices.map(|price| (price, ratio(price))))
    };

    if let Some([study, best]) = runs.first() {
        let named = if study.is_empty() { best } else { study };
        for point in named {
            let at = (point.model.price.value, point.ratio.value);
            panel = panel.label(at, point.platform, palette::INK);
        }
        if let Some((study_curve, _)) = curves(named) {
            let best_curve = curves(best).or(curves(study)).expect("there are points").1;
            let (upper, lower) = (along(0.74), along(0.8));
            panel = panel
                .with([line(palette::INK, Style::Line, &|_| 1.0)])
                .with([line(study_look, Style::Dashed, &|price| study_curve.ratio(price))])
                .with([line(best_look, Style::Dashed, &|price| best_curve.ratio(price))])
                .label((upper, study_curve.ratio(upper)), "The cutoffs of 2007", study_look)
                .label((lower, best_curve.ratio(lower)), "The best cutoffs", best_look)
                .label((along(0.95), 1.0), "Equal times", palette::INK);
        }
    }
    for (index, kinds) in runs.iter().enumerate().rev() {
        for (points, look) in kinds.iter().zip([study_look, best_look]) {
            let cross =
                |point: &Point| Series::cross(look.marked(index), point.model.price, point.ratio);
            panel = panel.with(points.iter().map(cross));
        }
    }
    if bits == STUDY_BITS {
        panel = panel.band(SLIGHTLY, "The study's \"20–30% faster\"");
    }

    let title = format!("The ratio at {bits} bits, by the cost of a division");
    let subtitle = "Points are measured, with 95% intervals. Dashed curves are predicted";
    let mut figure = Figure::new(name, &title, subtitle, vec![panel]);
    for (index, machine) in machines.iter().enumerate().filter(|_| machines.len() > 1) {
        figure = figure.key(&machine.run, palette::PALE.marked(index), Style::Markers);
    }
    figure
}
