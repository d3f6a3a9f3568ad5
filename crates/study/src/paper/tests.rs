//! Each finding is stated on made-up rows that support it, and not on rows that contradict it.

use primelab_measure::stats::Estimate;

use super::made_up::machine;
use super::{best_cutoffs, explanation, opening};
use crate::analysis::best::{Best, FULL, STUDY_METHODS};
use crate::analysis::designs::{FAST, FIVE_ROUNDS, ONE_ROUND, SMALLER_Q};
use crate::data::timing::Timing;
use crate::experiments::cutoff;
use crate::experiments::parts::made_up::{Analysed, prices, searches, steady, sweep};
use crate::machines::recorded::Machines;
use crate::report::{Section, prose};

/// A made-up platform. Its times are multiples of that of five rounds.
#[derive(Clone, Copy)]
struct Made {
    name: &'static str,
    /// Of a division, in millionths.
    price: f64,
    best: u32,
    fast: f64,
    smaller_q: f64,
    full: f64,
}

/// With these prices the model's ratios are 1.42 and 1.48.
const CHEAP: Made =
    Made { name: "gmp", price: 20.0, best: 50_000, fast: 1.45, smaller_q: 1.04, full: 1.2 };
const EXPENSIVE: Made = Made { name: "java", price: 400.0, best: 2500, fast: 1.5, ..CHEAP };

fn rows(made: Made) -> Vec<Timing> {
    let Made { name, best, .. } = made;
    let costs = [(best / 16, 1.3), (best / 4, 1.1), (best, 1.0), (4 * best, 1.1), (16 * best, 1.8)];
    let mut rows = prices(name, made.price);
    rows.extend(STUDY_METHODS.into_iter().flat_map(|method| sweep(name, method, 1024, &costs)));
    let times = [
        (FIVE_ROUNDS, 1.0),
        (ONE_ROUND, 0.9),
        (FAST.id, made.fast),
        (SMALLER_Q.id, made.smaller_q),
    ];
    for ([method, variant], time) in times {
        rows.extend(searches([method, variant, name], 1024, 10.0 * time));
    }
    rows.extend(steady([FULL[0], FULL[1], name], 1024, 10.0 * made.full));
    rows
}

/// Everything that the paper says of the findings, as one section.
fn paper_from(rows: &[Timing]) -> Analysed {
    let mut here = machine("here", 1024, &[("gmp", 1.1, 20.0), ("java", 4.0, 400.0)]);
    here.best = Best::new(rows);
    let mut all = Section::new(1, "");
    let machines = Machines::of(Some(here), Vec::new());
    all.text(opening::in_brief(&machines).unwrap());
    for section in [
        opening::summary(&machines).unwrap(),
        Analysed::new(&cutoff::EXPERIMENT, rows).0,
        best_cutoffs::section(&machines).unwrap(),
        explanation::section(&machines).unwrap(),
        best_cutoffs::with_smaller_q(&machines).unwrap(),
        conclusion(&machines),
    ] {
        all.text(section.title);
        all.blocks.extend(section.blocks);
        all.blocks.extend(section.details.into_iter().flat_map(|details| details.blocks));
    }
    Analysed(all)
}

fn conclusion(machines: &Machines) -> Section {
    Section::written(prose!("conclusion"), opening::findings(machines)).unwrap()
}

fn paper(platforms: &[Made]) -> Analysed {
    paper_from(&platforms.iter().copied().flat_map(rows).collect::<Vec<_>>())
}

const FIRST: &str = "best cutoff depends on the platform";
const RULE: &str = "as Maurer's rule predicts";
const SECOND: [&str; 2] = ["about 50%", "on every platform"];
const THIRD_FINDING: [&str; 2] = ["the ratio is only", "give q a third to a half"];

#[test]
fn data_that_agree_give_all_three_findings() {
    let paper = paper(&[CHEAP, EXPENSIVE]);
    for words in [FIRST, RULE].iter().chain(&SECOND).chain(&THIRD_FINDING) {
        paper.says(words);
    }
    paper.says("2,500 to 50,000").says("1.45 to 1.50").says("1.10 to 4.00");
    paper.says("gmp | Maurer | 50,000 (c = 0.048) | 25,000 to 100,000 | 50,000 | 0%");
}

#[test]
fn one_cutoff_for_all_is_not_put_down_to_the_platform() {
    paper(&[CHEAP, Made { best: 40_000, ..EXPENSIVE }]).omits(FIRST).omits(RULE);
    paper(&[CHEAP]).omits(FIRST).omits(SECOND[1]);
}

#[test]
fn a_platform_off_the_curve_is_named_and_ends_the_second_finding() {
    let paper = paper(&[CHEAP, Made { fast: 1.64, ..EXPENSIVE }]);
    paper.says("not the same on all platforms").says("java (+11%)");
    SECOND.iter().for_each(|words| _ = paper.omits(words));
}

#[test]
fn a_vague_ratio_cannot_show_that_the_platforms_agree() {
    let mut rows = [rows(CHEAP), rows(EXPENSIVE)].concat();
    for row in rows
        .iter_mut()
        .filter(|row| row.backend == "java" && [&*row.method, &row.variant] == FAST.id)
    {
        row.levels.0.clear();
        row.nanoseconds = if row.block() < 5 { 22_000_000 } else { 8_000_000 };
        row.candidates = 0;
    }
    let paper = paper_from(&rows);
    paper.says("too few samples to test java").omits("not the same on all platforms");
    SECOND.iter().for_each(|words| _ = paper.omits(words));
}

#[test]
fn a_miss_after_a_sweep_on_few_primes_is_not_held_against_the_model() {
    let mut rows = [rows(CHEAP), rows(Made { fast: 1.2, ..EXPENSIVE })].concat();
    rows.retain(|row| row.variant != "sweep" || row.sample < 3);
    paper_from(&rows).says("cannot decide").omits("not the same on all platforms");
}

#[test]
fn a_smaller_q_that_gains_nothing_is_not_recommended() {
    let paper = paper(&[CHEAP, Made { smaller_q: 1.55, ..EXPENSIVE }]);
    paper.says("1.04 to 1.55");
    THIRD_FINDING.iter().for_each(|words| _ = paper.omits(words));
}

#[test]
fn maurers_predictions_are_set_against_one_round() {
    // One round takes 0.9 of the time of five.
    paper(&[CHEAP]).says("Our version of it takes 1.33 (").says("bits we measure 1.16 (");
}

/// The first three figures are from a separate sum in Python.
#[test]
fn the_steps_start_from_the_formula_and_end_at_the_measurement() {
    paper(&[CHEAP])
        .says("The formula | 1.51")
        .says("margin of 20 bits | 1.47")
        .says("With five rounds | 1.42")
        .says("Measured against five rounds | 1.45");
    paper(&[Made { fast: 2.0, ..CHEAP }]).omits("accounts for");
}

#[test]
fn a_vague_ratio_is_never_given_without_its_interval() {
    let mut here = machine("here", 1024, &[("gmp", 1.2, 20.0), ("java", 4.0, 400.0)]);
    here.platforms[0].ratio = Some(Estimate { value: 1.2, low: 0.95, high: 1.5 });
    let text = opening::paragraph(&Machines::of(Some(here), Vec::new())).unwrap();
    assert!(text.contains("1.2 to 4.00 (intervals from 0.95 to 4.0"), "{text}");
}

#[test]
fn a_run_without_the_experiment_claims_nothing() {
    let machines = Machines::of(Some(machine("here", 512, &[("gmp", 0.9, 9.0)])), Vec::new());
    let text = opening::paragraph(&machines).unwrap();
    assert!(text.contains("takes 0.900 (") && text.contains("did not tune"), "{text}");
    Analysed(conclusion(&machines)).says("did not tune").omits("about 50%");
    let nothing = Machines::of(None, Vec::new());
    assert!(opening::paragraph(&nothing).unwrap().contains("no answer of its own"));
}
