//! The study's conclusion: Miller-Rabin against Maurer at 1024 bits, with samples enough to tell.

use primelab_generate::{Generator, Method};

use super::Experiment;
use super::parts::timings::{MILLISECONDS, Timings};
use crate::data::table::Table;
use crate::error::Result;
use crate::figure::{Axis, Figure, Panel, Series, Style, palette};
use crate::harness::Task;
use crate::harness::race::{Entry, race};
use crate::report::Section;
use crate::report::claim::{Claim, at_least};
use crate::report::numbers::{estimate, number};
use crate::settings::Settings;
use crate::stats::{proportion, quantile};

pub(super) const EXPERIMENT: Experiment = Experiment {
    name: "head-to-head",
    title: "Miller-Rabin against Maurer, with enough samples",
    figures: &["head-to-head"],
    claims: &[FASTER, LUCKY],
    plan,
    report,
};

const FASTER: Claim = Claim {
    text: "Miller-Rabin is 20–30% faster than Maurer at 1024 bits",
    source: "4 s against 5 s",
    quantity: "Maurer's time ÷ Miller-Rabin's",
    unit: "×",
    // The study says "roughly": from 15% more time for Maurer to 35% less for Miller-Rabin.
    agrees: 1.15..=1.54,
};

const LUCKY: Claim = Claim {
    text: "Lucky Maurer runs beat unlucky Miller-Rabin runs",
    source: "many runs overlap",
    quantity: "the share of pairs that Maurer wins",
    unit: "%",
    agrees: at_least(10.0),
};

const VARIANTS: [(&str, &str); 2] =
    [("plain", "the study's trial bounds"), ("tuned", "equal, tuned trial bounds")];

fn plan(settings: &Settings, seed: u64) -> Vec<Task> {
    let backend = settings.scalar_backend();
    let bits = settings.one_size(1024);
    let tuned = Generator::bits(bits)
        .backend(backend)
        .build()
        .ok()
        .and_then(|uniform| uniform.trial_bound())
        .unwrap_or(0);
    let entries =
        [Method::MillerRabinTrial, Method::Maurer].map(|method| Entry::new(method, backend));
    let retuned = entries
        .clone()
        .map(|entry| entry.variant("tuned", move |request| request.trial_bound(tuned)));
    race(&[entries, retuned].concat(), seed, bits, settings.samples(bits, 20, 800), 1)
}

fn report(table: &Table, section: &mut Section) -> Result<()> {
    let rows = table.read()?;
    let (bits, rows) = Timings::all(&rows).largest();
    section.text(
        "A search's time is geometric, with a spread about as large as its mean, so five primes at one size cannot \
         show a difference of a quarter; the study read its figure off the trend. The study also gave Maurer a much deeper trial division than Miller-Rabin. Here both \
         run with its bounds, and again with the one bound that suits this backend's uniform search. The range that \
         counts as agreeing is five points wider on each side than the study's \"roughly 20%-30%\": an interval of \
         ±10% could never fit inside the narrower one.",
    );
    let (mut panels, mut summary) = (Vec::new(), Vec::new());
    for (variant, words) in VARIANTS {
        let rows = rows.filter(|row| row.variant == variant);
        let mut panel = Panel::new(
            &format!("With {words}"),
            Axis::log("Time for one prime (ms)"),
            Axis::linear("Share of runs finished (%)"),
        );
        for (method, rows) in rows.by(|row| &row.method) {
            let ((label, look), times) = (palette::method(method), rows.values(MILLISECONDS));
            let points = (0..=200)
                .map(|step| f64::from(step) / 200.0)
                .map(|share| (quantile(&times, share), 100.0 * share));
            panel = panel.with([Series::new(label, look, Style::Line, points)]);
            let [fast, median, slow] = [0.1, 0.5, 0.9].map(|share| number(quantile(&times, share)));
            let exponentiations = estimate(rows.mean(|row| row.exponentiations as f64), "");
            summary.push(vec![
                label.into(),
                words.into(),
                estimate(rows.mean(MILLISECONDS), ""),
                fast,
                median,
                slow,
                exponentiations,
            ]);
        }
        panels.push(panel);

        // At another size the data says nothing about the claim.
        let (maurer, miller_rabin) = (rows.method("maurer"), rows.method("miller-rabin-trial"));
        section.judge(&FASTER, words, maurer.time_over(&miller_rabin).filter(|_| bits == 1024));
        if variant == "plain" {
            let pairs = maurer.pairs(&miller_rabin, MILLISECONDS);
            section.judge(
                &LUCKY,
                "",
                proportion(
                    pairs.iter().filter(|pair| pair.0 < pair.1).count() as u64,
                    pairs.len() as u64,
                ),
            );
        }
    }
    section.figure(Figure::new(
        "head-to-head",
        &format!("How long one {bits}-bit prime takes"),
        &rows.plan_in_words(),
        panels,
    ));
    section.table(
        &[
            "Method",
            "With",
            "Mean (ms)",
            "10th percentile",
            "Median",
            "90th percentile",
            "Exponentiations",
        ],
        summary,
    );
    Ok(())
}
