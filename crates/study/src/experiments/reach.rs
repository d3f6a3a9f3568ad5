//! What share of all primes Maurer's fast algorithm can produce at all.

use std::ops::RangeInclusive;

use primelab_arith::{count_primes, primes};
use primelab_generate::{Generator, Seed};
use primelab_measure::expected::BASE_CASE;
use primelab_primality::is_prime_u64;
use serde::{Deserialize, Serialize};

use super::parts::factor::largest_prime_factor;
use crate::analysis::timings::size_axis;
use crate::data::table::Table;
use crate::error::Result;
use crate::experiment::Experiment;
use crate::harness::Task;
use crate::report::claim::{Claim, at_most};
use crate::report::{Facts, Section, prose};
use crate::settings::Settings;
use primelab_measure::figure::{Axis, Figure, Panel, Series, Style, palette};
use primelab_measure::numbers::{count, estimate, number, rough};
use primelab_measure::stats::{Estimate, proportion};

pub(crate) const EXPERIMENT: Experiment = Experiment {
    name: "reach",
    title: "The primes that Maurer can reach",
    asks: "What share of all primes can Maurer's fast algorithm make?",
    figures: &["reach"],
    claims: &[MISSES_MOST, TENTH],
    plan,
    report,
};

const TENTH: Claim = Claim {
    text: "Fast Maurer reaches about 10% of the primes of cryptographic size",
    source: "Sections 4.3 and 8, citing Maurer: \"about 10%\"",
    quantity: "the share reached",
    unit: "%",
    agrees: 5.0..=15.0,
};

pub(crate) const MISSES_MOST: Claim =
    Claim { text: "Fast Maurer misses most primes", agrees: at_most(50.0), ..TENTH };

const LAST_EXACT: u32 = 28;
/// The kind of a sample that is counted as if Algorithm 2 kept no bits free for R.
const NO_MARGIN: &str = "sampled-no-margin";

#[derive(Serialize, Deserialize)]
struct Row {
    bits: u32,
    /// "exact", "sampled", or [`NO_MARGIN`].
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
    let samples = settings.samples.unwrap_or(settings.pick(1000, 20_000));
    let task = |bits: u32| match bits {
        ..=LAST_EXACT => Task::new(f64::from(1 << bits) * 4e-9, move || Ok(vec![enumerate(bits)])),
        _ => Task::new(f64::from(samples) * 2e-5, move || sample(seed, bits, samples.into())),
    };
    settings.sizes(usual, 64).into_iter().filter(|&bits| bits >= BASE_CASE).map(task).collect()
}

/// The sizes that q can have: ⌊rk⌋ + 1 with r from ½, leaving more than 20 bits if k is above 40.
fn sizes_of_q(bits: u32) -> RangeInclusive<u32> {
    bits / 2 + 1..=(bits / 2 + 1).max(bits.saturating_sub(20))
}

/// The same with no margin: any size from half, as long as it leaves a bit for the factor 2.
fn sizes_without_margin(bits: u32) -> RangeInclusive<u32> {
    bits / 2 + 1..=bits - 1
}

/// R runs from I + 1 to 2I.
fn multipliers(bits: u32, q: u64) -> RangeInclusive<u64> {
    let i = (1 << (bits - 2)) / q;
    i + 1..=2 * i
}

/// At these sizes q is in the base case, and no prime has two such q.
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

fn is_reached(p: u64) -> bool {
    let bits = p.ilog2() + 1;
    bits < BASE_CASE || {
        let q = largest_prime_factor(p - 1);
        sizes_of_q(bits).contains(&(q.ilog2() + 1))
            && multipliers(bits, q).contains(&(p / 2 / q))
            && is_reached(q)
    }
}

fn is_reached_without_margin(p: u64) -> bool {
    let bits = p.ilog2() + 1;
    bits < BASE_CASE || {
        let q = largest_prime_factor(p - 1);
        sizes_without_margin(bits).contains(&(q.ilog2() + 1)) && is_reached_without_margin(q)
    }
}

fn sample(seed: u64, bits: u32, primes: u64) -> Result<Vec<Row>> {
    let (uniform, seed) = (Generator::bits(bits).build()?, Seed::from(seed));
    let mut drawn: Vec<u64> = Vec::new();
    for index in 0..primes {
        drawn.extend(u64::try_from(uniform.generate(&seed, u64::from(bits) << 32 | index)?.prime));
    }
    let row = |kind: &str, counts: fn(u64) -> bool| {
        let reached = drawn.iter().filter(|&&p| counts(p)).count() as u64;
        Row { bits, kind: kind.into(), reached, primes }
    };
    Ok(vec![row("sampled", is_reached), row(NO_MARGIN, is_reached_without_margin)])
}

/// The estimated percentage at each size. By Mertens' theorem, p − 1 has a prime factor of b bits
/// with probability about ln(b/(b − 1)); that factor must be reached in its turn.
fn model(last: u32, sizes_of_q: fn(u32) -> RangeInclusive<u32>) -> Vec<f64> {
    let mut shares = vec![100.0; BASE_CASE as usize];
    for bits in BASE_CASE..=last {
        shares.push(
            sizes_of_q(bits)
                .map(|b| shares[b as usize] * (f64::from(b) / f64::from(b - 1)).ln())
                .sum(),
        );
    }
    shares
}

/// One estimate, with the rows that check it.
struct Checked<'a> {
    shares: Vec<f64>,
    rows: Vec<&'a Row>,
}

impl Checked<'_> {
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

    fn at_1024(&self) -> Option<Estimate> {
        let (value, factor) = (self.shares[1024], self.error()?);
        Some(Estimate { value, low: value / factor, high: value * factor })
    }

    fn series(&self, name: &str, look: palette::Look) -> [Series; 2] {
        let curve = (BASE_CASE..=1024).map(|bits| (f64::from(bits), self.shares[bits as usize]));
        let counts = self.rows.iter().filter_map(|row| Some((f64::from(row.bits), row.share()?)));
        [
            Series::new(&format!("{name}: estimated"), look, Style::Dashed, curve),
            Series::estimates(&format!("{name}: measured"), look, counts).unjoined(),
        ]
    }

    fn lines(&self) -> impl Iterator<Item = Vec<String>> {
        self.rows.iter().map(|row| {
            let estimated = self.shares.get(row.bits as usize);
            vec![
                row.bits.to_string(),
                row.kind.clone(),
                format!("{} of {}", count(row.reached), count(row.primes)),
                estimate(row.share(), "%"),
                estimated.map_or_else(String::new, |&share| number(share) + "%"),
            ]
        })
    }
}

fn report(table: &Table, section: &mut Section) -> Result<()> {
    let rows: Vec<Row> = table.read()?;
    let (free, usual) = rows.iter().partition(|row| row.kind == NO_MARGIN);
    let with = Checked { shares: model(1024, sizes_of_q), rows: usual };
    let without = Checked { shares: model(1024, sizes_without_margin), rows: free };
    for (case, checked) in [("with the margin", &with), ("with no margin", &without)] {
        for claim in [&MISSES_MOST, &TENTH].into_iter().filter(|_| checked.error().is_some()) {
            section.judge(claim, &format!("estimated {case}"), checked.at_1024());
        }
    }
    let panel = Panel::new("", size_axis(), Axis::log("Share of the primes of that size (%)"))
        .with(with.series("Algorithm 2", palette::nth(0)))
        .with(without.series("With no margin", palette::nth(1)));
    let subtitle = "The fast algorithm, with its base case below 20 bits";
    let header = ["Bits", "Kind", "Reached", "Share", "Estimate"];
    let facts = Facts::new()
        .text("with_margin", rough(with.shares[1024]))
        .text("without_margin", rough(without.shares[1024]))
        .maybe("error_with_margin", with.error().map(rough))
        .maybe("error_without_margin", without.error().map(rough))
        .figure(Figure::new("reach", EXPERIMENT.title, subtitle, vec![panel]))
        .table("reached", &header, with.lines().chain(without.lines()));
    section.write(prose!("reach"), facts)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::experiments::parts::made_up::Analysed;

    #[test]
    fn both_ways_of_counting_give_the_known_figures() {
        assert_eq!(
            [20, 24].map(enumerate).map(|row| (row.reached, row.primes)),
            [(3597, 38_635), (40_337, 513_708)]
        );
        assert_eq!((1 << 19..1 << 20).filter(|&p| is_prime_u64(p) && is_reached(p)).count(), 3597);
    }

    #[test]
    fn what_the_generator_makes_counts_as_reached() {
        for bits in [21, 40, 41, 50, 64] {
            let maurer =
                Generator::bits(bits).method(primelab_generate::Method::Maurer).build().unwrap();
            assert!((0..200).all(|index| is_reached(
                maurer.generate(&1.into(), index).unwrap().prime.try_into().unwrap()
            )));
        }
    }

    /// The estimate at 20 bits is ln(11/10), or 9.53%.
    #[test]
    fn a_tenth_at_twenty_bits_does_not_decide() {
        let row = Row { bits: 20, kind: "exact".into(), reached: 1906, primes: 10_000 };
        let analysed = Analysed::new(&EXPERIMENT, &[row]);
        analysed.says("19.1% | 9.53%").says("a factor of 2.0,");
        assert!(analysed.0.findings[0].cases[0].1.unwrap().high < 1.0);
        // No row checks the other estimate, so it gets neither an error nor a verdict.
        assert_eq!(analysed.says("did not check").0.findings[0].cases.len(), 1);
    }

    /// With no margin, the share c/k solves the recursion, since ∫ dr/r² from ½ to 1 is 1.
    #[test]
    fn with_no_margin_the_share_halves_as_the_size_doubles() {
        let shares = model(1024, sizes_without_margin);
        assert!((shares[512] / shares[1024] - 2.0).abs() < 0.02);
    }
}
