//! Each finding is stated on made-up rows that support it, and not on rows that contradict it.

use super::made_up::machine;
use super::{best_cutoffs, closing, opening, smaller_q};
use crate::analysis::best::{Best, CUBE_ROOT, FAST, FIVE_ROUNDS, FULL, ONE_ROUND, RIVALS, THIRD};
use crate::data::timing::Timing;
use crate::experiments::cutoff;
use crate::experiments::parts::made_up::{Analysed, prices, searches, steady, sweep};
use crate::machines::recorded::Machines;
use crate::report::Section;

/// A made-up platform. Its times are multiples of that of five rounds.
#[derive(Clone, Copy)]
struct Made {
    name: &'static str,
    /// Of a division, in millionths.
    price: f64,
    best: u32,
    fast: f64,
    cube_root: f64,
    full: f64,
}

/// With these prices the model's ratios are 1.42 and 1.48.
const CHEAP: Made =
    Made { name: "gmp", price: 20.0, best: 50_000, fast: 1.45, cube_root: 1.04, full: 1.2 };
const DEAR: Made = Made { name: "java", price: 400.0, best: 2500, fast: 1.5, ..CHEAP };

fn rows(made: Made) -> Vec<Timing> {
    let Made { name, best, .. } = made;
    let costs = [(best / 16, 1.3), (best / 4, 1.1), (best, 1.0), (4 * best, 1.1), (16 * best, 1.8)];
    let mut rows = prices(name, made.price);
    rows.extend(RIVALS.into_iter().flat_map(|method| sweep(name, method, 1024, &costs)));
    let times = [
        (FIVE_ROUNDS, 1.0),
        (ONE_ROUND, 0.9),
        (FAST, made.fast),
        (CUBE_ROOT, made.cube_root),
        (THIRD, 0.94),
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
    all.text(opening::paragraph(Some(&here)).unwrap());
    let machines = Machines::of(Some(here), Vec::new());
    all.text(opening::in_brief(&machines).unwrap());
    for section in [
        Analysed::new(&cutoff::EXPERIMENT, rows).0,
        best_cutoffs::section(&machines).unwrap(),
        smaller_q::section(&machines).unwrap(),
        closing::conclusion(&machines, &[]).unwrap(),
    ] {
        all.text(section.title);
        all.blocks.extend(section.blocks);
    }
    Analysed(all)
}

fn paper(platforms: &[Made]) -> Analysed {
    paper_from(&platforms.iter().copied().flat_map(rows).collect::<Vec<_>>())
}

const FIRST: &str = "platform sets the best cutoff";
const RULE: &str = "as Maurer's rule predicts";
const SECOND: [&str; 3] = ["half as much again", "on every platform", "recursion says why"];
const THIRD_FINDING: [&str; 2] = ["a few percent", "foresaw"];

#[test]
fn data_that_agree_give_all_three_findings() {
    let paper = paper(&[CHEAP, DEAR]);
    for words in [FIRST, RULE].iter().chain(&SECOND).chain(&THIRD_FINDING) {
        paper.says(words);
    }
    paper.says("2,500 to 50,000").says("1.45 to 1.50").says("1.10 to 4.00");
    paper.says("gmp | Maurer | 50,000 (c = 0.048) | 25,000 to 100,000 | 50,000 | 0%");
    // The reach was not measured.
    paper.omits("other objection");
}

#[test]
fn one_cutoff_for_all_is_not_put_down_to_the_platform() {
    paper(&[CHEAP, Made { best: 40_000, ..DEAR }]).omits(FIRST).omits(RULE);
    paper(&[CHEAP]).omits(FIRST).omits(SECOND[1]);
}

#[test]
fn a_platform_off_the_curve_is_named_and_ends_the_second_finding() {
    let paper = paper(&[CHEAP, Made { fast: 1.64, ..DEAR }]);
    paper.says("not the same on all platforms").says("java (+11%)");
    SECOND.iter().for_each(|words| _ = paper.omits(words));
}

#[test]
fn a_vague_ratio_cannot_show_that_the_platforms_agree() {
    let mut rows = [rows(CHEAP), rows(DEAR)].concat();
    for row in
        rows.iter_mut().filter(|row| row.backend == "java" && [&*row.method, &row.variant] == FAST)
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
    let mut rows = [rows(CHEAP), rows(Made { fast: 1.2, ..DEAR })].concat();
    rows.retain(|row| row.variant != "sweep" || row.sample < 3);
    paper_from(&rows).says("cannot decide").omits("not the same on all platforms");
}

#[test]
fn a_dear_cube_root_ends_the_third_finding() {
    let paper = paper(&[CHEAP, Made { cube_root: 1.3, ..DEAR }]);
    paper.says("1.04 to 1.30");
    THIRD_FINDING.iter().for_each(|words| _ = paper.omits(words));
}

#[test]
fn maurers_forty_percent_is_judged_on_the_full_algorithm_against_one_round() {
    // The fast algorithm is at 1.45/0.9 both times.
    paper(&[CHEAP]).says("1.33 times as long, which bears him out");
    paper(&[Made { full: 1.35, ..CHEAP }]).says("1.50 times as long, which is more");
}

#[test]
fn a_run_without_the_experiment_claims_nothing() {
    let here = machine("here", 512, &[("gmp", 0.9, 9.0)]);
    let text = opening::paragraph(Some(&here)).unwrap();
    assert!(text.contains("0.900 times") && text.contains("did not tune"), "{text}");
    assert!(opening::paragraph(None).unwrap().contains("no answer of its own"));
    let machines = Machines::of(Some(here), Vec::new());
    Analysed(closing::conclusion(&machines, &[]).unwrap())
        .says("did not tune")
        .omits("half as much");
}
