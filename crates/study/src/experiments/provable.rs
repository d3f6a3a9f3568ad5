//! Every provable generator, with its certificate, beside the tuned searches.

use primelab_generate::{MAX_BITS, Method};

use super::Experiment;
use super::parts::timings::{MILLISECONDS, Timings, size_axis, time_axis};
use crate::data::table::Table;
use crate::error::Result;
use crate::figure::{Figure, Panel, palette};
use crate::harness::Task;
use crate::harness::race::{Entry, race};
use crate::report::Section;
use crate::report::claim::{Claim, at_least};
use crate::report::numbers::estimate;
use crate::settings::Settings;

pub(super) const EXPERIMENT: Experiment = Experiment {
    name: "provable",
    title: "The provable generators side by side",
    figures: &["provable"],
    claims: &[FULL, CUBE_ROOT],
    plan,
    report,
};

const FULL: Claim = Claim {
    text: "Maurer's full algorithm is much slower than the fast one",
    source: "much slower; not run",
    quantity: "full ÷ fast",
    unit: "×",
    agrees: at_least(1.5),
};

const CUBE_ROOT: Claim = Claim {
    text: "The cube-root variant should be faster",
    source: "expected; their version was 10× slower",
    quantity: "fast ÷ cube root",
    unit: "×",
    agrees: at_least(1.0),
};

fn plan(settings: &Settings, seed: u64) -> Vec<Task> {
    let entry = |&method: &Method| {
        let backend = if method == Method::Proven {
            settings.fast_backend()
        } else {
            settings.scalar_backend()
        };
        Entry::new(method, backend).variant("certified", |request| request.certificate(true))
    };
    let probable = [Method::Uniform, Method::Incremental]
        .map(|method| Entry::new(method, settings.fast_backend()));
    let entries: Vec<Entry> = Method::PROVING.iter().map(entry).chain(probable).collect();
    let tasks = |bits: u32| {
        race(
            &entries,
            seed,
            bits,
            settings.samples(bits, 8, if bits < 1024 { 100 } else { 250 }),
            1,
        )
    };
    settings.sizes([128, 256, 512, 1024], MAX_BITS).into_iter().flat_map(tasks).collect()
}

fn report(table: &Table, section: &mut Section) -> Result<()> {
    let rows = table.read()?;
    let rows = Timings::all(&rows);
    section.text(
        "Each provable generator's time includes making and verifying its certificate. The textbook ones take one \
         candidate at a time, and the tuned ones use the fastest backend. uniform and incremental give no proof, and \
         are here for scale. The textbook constructions all end with the same kind of search at the full size, and \
         differ only in the smaller primes before it.",
    );
    let panel = Panel::new("", size_axis(), time_axis()).with(rows.curves(MILLISECONDS));
    section.figure(Figure::new(
        "provable",
        EXPERIMENT.title,
        &format!("{}; means with 95% intervals", rows.plan_in_words()),
        vec![panel],
    ));

    let (bits, rows) = rows.largest();
    let fast = rows.method("maurer");
    let row = |((method, backend), rows): ((&String, &String), Timings)| {
        vec![
            palette::method(method).0.into(),
            backend.clone(),
            estimate(rows.mean(MILLISECONDS), " ms"),
            estimate(rows.time_over(&fast), "×"),
        ]
    };
    section.table(
        &["Method", "Backend", &format!("Time at {bits} bits"), "÷ Maurer's"],
        rows.by(|row| (&row.method, &row.backend)).into_iter().map(row),
    );
    section.judge(&FULL, &format!("{bits} bits"), rows.method("maurer-full").time_over(&fast));
    section.judge(
        &CUBE_ROOT,
        &format!("{bits} bits"),
        fast.time_over(&rows.method("maurer-cube-root")),
    );
    Ok(())
}
