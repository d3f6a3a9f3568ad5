//! What share of all primes each construction can produce at all. Counts at small sizes check the
//! estimate of `analysis/reach.rs`.

mod rule;

use primelab_arith::{count_primes, primes};
use primelab_generate::{Generator, Seed};
use primelab_measure::figure::{Axis, Figure, Panel, Series, Style, palette};
use primelab_measure::numbers::{count, estimate, number, rough};
use primelab_measure::recursion::BASE_CASE;
use primelab_measure::stats::{Estimate, proportion};
use primelab_primality::is_prime_u64;
use serde::{Deserialize, Serialize};

use super::head_to_head::STUDY_BITS;
use super::parts::factor::prime_factors;
use crate::analysis::designs::FAST;
use crate::analysis::plots::size_axis;
use crate::analysis::reach::{bits_of_choice, shares};
use crate::analysis::words::some_list;
use crate::data::table::Table;
use crate::error::Result;
use crate::experiment::Experiment;
use crate::harness::Task;
use crate::report::claim::{Claim, Topic, at_most};
use crate::report::{Facts, Section, prose};
use crate::settings::Settings;
use rule::{Rule, multipliers};

pub(crate) const EXPERIMENT: Experiment = Experiment {
    name: "reach",
    title: "How many primes a construction can reach",
    asks: "What share of all primes can each construction make?",
    figures: &["reach"],
    claims: &[MISSES_MOST, TENTH],
    plan,
    report,
};

const TENTH: Claim = Claim {
    topic: Topic::Reach,
    text: "Fast Maurer reaches about 10% of the primes of cryptographic size",
    source: "Sections 4.3 and 8, citing Maurer: \"about 10%\"",
    quantity: "the share reached",
    unit: "%",
    agrees: 5.0..=15.0,
};

const MISSES_MOST: Claim =
    Claim { text: "Fast Maurer misses most primes", agrees: at_most(50.0), ..TENTH };

const LAST_EXACT: u32 = 28;
const LAST_SAMPLED: u32 = 64;

#[derive(Serialize, Deserialize)]
struct Row {
    bits: u32,
    /// "exact" or "sampled" for the fast algorithm, and "sampled-" and a key for the others.
    kind: String,
    reached: u64,
    primes: u64,
}

impl Row {
    fn share(&self) -> Option<Estimate> {
        if self.kind == "exact" {
            Estimate::exact(100.0 * self.reached as f64 / self.primes as f64)
        } else {
            proportion(self.reached, self.primes)
        }
    }
}

fn plan(settings: &Settings, seed: u64) -> Vec<Task> {
    let usual =
        (BASE_CASE..=settings.pick(24, LAST_EXACT)).step_by(2).chain([32, 36, 40, 48, 56, 64]);
    let samples = settings.samples.unwrap_or(settings.pick(1000, 100_000));
    let task = |bits: u32| match bits {
        ..=LAST_EXACT => Task::new(f64::from(1 << bits) * 4e-9, move || Ok(vec![enumerate(bits)])),
        _ => Task::new(f64::from(samples) * 2e-5, move || sample(seed, bits, samples.into())),
    };
    let sizes = settings.sizes(usual, LAST_SAMPLED);
    sizes.into_iter().filter(|&bits| bits >= BASE_CASE).map(task).collect()
}

/// For the fast algorithm. At these sizes q is in the base case, and no prime has two such q.
fn enumerate(bits: u32) -> Row {
    let half = 1 << (bits / 2);
    let all_q = primes().map(u64::from).skip_while(|&q| q < half).take_while(|&q| q < 2 * half);
    let reached = all_q
        .map(|q| multipliers(bits, q).filter(|r| is_prime_u64(2 * r * q + 1)).count() as u64)
        .sum();
    Row {
        bits,
        kind: "exact".into(),
        reached,
        primes: count_primes(1 << bits) - count_primes(1 << (bits - 1)),
    }
}

fn sample(seed: u64, bits: u32, primes: u64) -> Result<Vec<Row>> {
    let (uniform, seed) = (Generator::bits(bits).build()?, Seed::from(seed));
    let mut drawn = Vec::new();
    for index in 0..primes {
        let prime = uniform.generate(&seed, u64::from(bits) << 32 | index)?.prime;
        drawn.extend(u64::try_from(prime).map(|p| (p, prime_factors(p - 1))));
    }
    let row = |rule: &Rule| Row {
        bits,
        kind: rule.sampled_kind(),
        reached: rule.count(bits, &drawn),
        primes,
    };
    Ok(Rule::all().iter().filter(|rule| bits >= rule.base_case).map(row).collect())
}

/// One construction's estimate, with the rows that check it.
struct Checked<'a> {
    rule: Rule,
    /// In percent, by size.
    shares: Vec<f64>,
    rows: Vec<&'a Row>,
}

impl<'a> Checked<'a> {
    fn new(rule: Rule, rows: &'a [Row]) -> Self {
        let kind = rule.sampled_kind();
        let is_own = |row: &&Row| row.kind == kind || (row.kind == "exact" && rule.key == FAST.key);
        let shares = shares(STUDY_BITS, rule.base_case, &rule.sizes_of_q);
        let shares = shares.into_iter().map(|share| 100.0 * share).collect();
        Self { rows: rows.iter().filter(is_own).collect(), shares, rule }
    }

    /// The greatest factor by which it misses a count, if any count checks it.
    fn error(&self) -> Option<f64> {
        // A size where next to nothing was reached says little about the estimate.
        let telling = self.rows.iter().filter(|row| row.reached >= 5 && row.bits >= BASE_CASE);
        let miss = |row: &&Row| {
            let (share, estimated) = (row.share()?, *self.shares.get(row.bits as usize)?);
            Some((share.high / estimated).max(estimated / share.low))
        };
        telling.filter_map(miss).reduce(f64::max)
    }

    fn at_full_size(&self) -> f64 {
        self.shares[STUDY_BITS as usize]
    }

    fn bits_lost(&self) -> String {
        format!("{:.0}", -(self.at_full_size() / 100.0).log2())
    }

    fn series(&self) -> [Series; 2] {
        let (look, lost) =
            (palette::design(self.rule.key), |percent: f64| (100.0 / percent).log2());
        let point = |bits: u32| (f64::from(bits), lost(self.shares[bits as usize]));
        let count = |row: &&Row| Some((f64::from(row.bits), row.share()?.map(lost)));
        [
            Series::new(self.rule.label, look, Style::Line, (BASE_CASE..=STUDY_BITS).map(point)),
            Series::estimates("", look, self.rows.iter().filter_map(count)).unjoined(),
        ]
    }

    fn lines(&self) -> impl Iterator<Item = Vec<String>> {
        self.rows.iter().map(|row| {
            let estimated = self.shares.get(row.bits as usize);
            let whole = if row.kind == "exact" { "" } else { " sampled" };
            vec![
                self.rule.label.into(),
                row.bits.to_string(),
                format!("{} of {}{whole}", count(row.reached), count(row.primes)),
                estimate(row.share(), "%"),
                estimated.map_or_else(String::new, |&share| number(share) + "%"),
            ]
        })
    }
}

fn report(table: &Table, section: &mut Section) -> Result<()> {
    let rows: Vec<Row> = table.read()?;
    let all: Vec<Checked> = Rule::all().into_iter().map(|rule| Checked::new(rule, &rows)).collect();
    let (fast, without_margin) = (&all[0], &all[1]);
    for (case, checked) in [("with the margin", fast), ("with no margin", without_margin)] {
        let (value, Some(factor)) = (checked.at_full_size(), checked.error()) else { continue };
        let share = Estimate { value, low: value / factor, high: value * factor };
        for claim in [&MISSES_MOST, &TENTH] {
            section.judge(claim, &format!("estimated {case}"), Some(share));
        }
    }
    let panel = Panel::new("", size_axis(), Axis::linear("Bits lost"))
        .with(all.iter().flat_map(Checked::series));
    let subtitle = "Lines are estimates. Markers are counts or samples";
    let header = ["Share of the bits in q", "Bits", "Reached", "Share", "Estimate"];
    let error = all.iter().filter_map(Checked::error).reduce(f64::max);
    let unchecked = all.iter().filter(|one| one.error().is_none());
    let facts = Facts::new()
        .text("choice", count(bits_of_choice(STUDY_BITS) as u64))
        .text("fast_share", rough(fast.at_full_size()))
        .text("fast_lost", fast.bits_lost())
        .text("lost_without_margin", without_margin.bits_lost())
        .maybe("error", error.map(|factor| format!("{:.1}", (10.0 * factor.log2()).ceil() / 10.0)))
        .maybe("unchecked", some_list(unchecked.map(|one| format!("\"{}\"", one.rule.label))))
        .figure(Figure::new("reach", EXPERIMENT.title, subtitle, vec![panel]))
        .table("reached", &header, all.iter().flat_map(Checked::lines));
    section.write(prose!("reach"), facts)
}

#[cfg(test)]
mod tests {
    use primelab_arith::Backend;

    use super::*;
    use crate::analysis::designs::{NAMED, SMALLER_Q};
    use crate::experiments::parts::made_up::Analysed;
    use crate::experiments::parts::tuned;

    fn factored(primes: impl Iterator<Item = u64>) -> Vec<(u64, Vec<u64>)> {
        primes.map(|p| (p, prime_factors(p - 1))).collect()
    }

    /// The last count is from PARI/GP.
    #[test]
    fn both_ways_of_counting_give_the_known_figures() {
        assert_eq!(
            [20, 24].map(enumerate).map(|row| (row.reached, row.primes)),
            [(3597, 38_635), (40_337, 513_708)]
        );
        let all = factored((1 << 19..1 << 20).filter(|&p| is_prime_u64(p)));
        assert_eq!(
            [FAST, SMALLER_Q].map(|design| Rule::of(design).count(20, &all)),
            [3597, 11_540]
        );
    }

    #[test]
    fn what_each_generator_makes_counts_as_reached() {
        for design in NAMED {
            for bits in [21, 40, 41, 50, 64] {
                let contender = tuned::contender(design.id, Backend::portable(), |_, _| None);
                let generator = contender.request(bits, &[]).build().unwrap();
                let prime = |index| generator.generate(&1.into(), index).unwrap().prime;
                let made = factored((0..100).map(|index| prime(index).try_into().unwrap()));
                assert_eq!(Rule::of(design).count(bits, &made), 100, "{}, {bits}", design.key);
            }
        }
    }

    /// The estimate at 20 bits is ln(11/10), or 9.53%.
    #[test]
    fn a_tenth_at_twenty_bits_does_not_decide() {
        let row = Row { bits: 20, kind: "exact".into(), reached: 1906, primes: 10_000 };
        let analysed = Analysed::new(&EXPERIMENT, &[row]);
        analysed.says("19.1% | 9.53%").says("at most 1.0 bits");
        assert!(analysed.0.findings[0].cases[0].1.unwrap().high < 1.0);
        // No row checks the other estimates, so they get neither an error nor a verdict.
        assert_eq!(analysed.says("did not check").0.findings[0].cases.len(), 1);
    }
}
