//! How Maurer's time and work grow with the size.

use primelab_generate::{MAX_BITS, Method};

use super::Experiment;
use super::parts::timings::{MILLISECONDS, Measure, Timings, size_axis, time_axis};
use crate::data::table::Table;
use crate::error::Result;
use crate::figure::{Axis, Figure, Panel, Series, Style, palette};
use crate::harness::Task;
use crate::harness::race::{Entry, race};
use crate::report::Section;
use crate::report::claim::{Claim, at_most};
use crate::report::numbers::{estimate, number};
use crate::settings::Settings;
use crate::stats::power_law;

pub(super) const EXPERIMENT: Experiment = Experiment {
    name: "growth",
    title: "How Maurer's cost grows",
    figures: &["growth"],
    claims: &[TIME, WORK],
    plan,
    report,
};

const TIME: Claim = Claim {
    text: "Maurer takes O(k⁴/log k) time",
    source: "an exponent just under 4",
    quantity: "the fitted exponent of time",
    unit: "",
    agrees: at_most(4.0),
};

const WORK: Claim = Claim {
    text: "Maurer takes O(k⁴/log k) counted work",
    source: "k/log k exponentiations, each of k³",
    quantity: "the fitted exponent of exponentiations × k³",
    unit: "",
    agrees: at_most(4.0),
};

const EXPONENTIATIONS: Measure = |row| row.exponentiations as f64 / f64::from(row.primes);

fn plan(settings: &Settings, seed: u64) -> Vec<Task> {
    let entries = [Entry::new(Method::Maurer, settings.scalar_backend())];
    let sizes = settings.sizes(
        settings.pick(vec![256, 512, 1024], vec![256, 384, 512, 768, 1024, 1536, 2048]),
        MAX_BITS,
    );
    sizes
        .into_iter()
        .flat_map(|bits| race(&entries, seed, bits, settings.samples(bits, 12, 160), 1))
        .collect()
}

fn report(table: &Table, section: &mut Section) -> Result<()> {
    let rows = table.read()?;
    let rows = Timings::all(&rows);
    let means = |measure: Measure| {
        rows.by_size()
            .into_iter()
            .filter_map(|(bits, rows)| Some((f64::from(bits), rows.mean(measure)?)))
            .collect::<Vec<_>>()
    };
    let panel = |title: &str, y: Axis, measure: Measure, power: i32| {
        let (means, law) = (means(measure), |k: f64| k.powi(power) / k.ln());
        let through_last = means.last().map_or(f64::NAN, |(k, mean)| mean.value / law(*k));
        let model = Series::new(
            "The claimed growth",
            palette::NEUTRAL,
            Style::Dashed,
            means.iter().map(|point| (point.0, through_last * law(point.0))),
        );
        Panel::new(title, size_axis(), y).with([rows.curve("maurer", measure), model])
    };
    section.text(
        "The exponent is the slope of a weighted line through the means, on logarithmic axes. The claim is an upper \
         bound, so a smaller exponent agrees with it. Time also reflects the machine, on which short numbers carry more \
         overhead; the count of exponentiations does not. A fit over a finite range can support a bound but not prove it.",
    );
    let panels = vec![
        panel("Time, beside k⁴/ln k", time_axis(), MILLISECONDS, 4),
        panel(
            "Exponentiations, beside k/ln k",
            Axis::log("Exponentiations per prime"),
            EXPONENTIATIONS,
            1,
        ),
    ];
    section.figure(Figure::new(
        "growth",
        EXPERIMENT.title,
        &format!("{}; means with 95% intervals", rows.plan_in_words()),
        panels,
    ));
    let sizes: Vec<f64> = rows.by_size().into_keys().map(f64::from).collect();
    if let [first, .., last] = sizes[..] {
        section.text(format!(
            "From {first} to {last} bits, k⁴/ln k itself has the exponent {}. The count of trial divisions has {}.",
            number(4.0 - (last.ln() / first.ln()).ln() / (last / first).ln()),
            estimate(power_law(&means(|row| row.divisions as f64)), ""),
        ));
    }
    section.judge(&TIME, "", power_law(&means(MILLISECONDS)));
    section.judge(
        &WORK,
        "",
        power_law(&means(EXPONENTIATIONS)).map(|fit| fit.map(|exponent| exponent + 3.0)),
    );
    Ok(())
}
