//! The cost model across the sizes: each search's time, predicted from the prices of its
//! operations.

use primelab_arith::Backend;
use primelab_generate::{MAX_BITS, Method};
use primelab_measure::figure::{Axis, Figure, Panel, Series, Style, palette};
use primelab_measure::numbers::rough;
use primelab_measure::stats::{self, Estimate, Kept};

use super::parts::pricing;
use crate::analysis::plots::{size_axis, time_axis};
use crate::analysis::prices::{Division, Operation, PriceRows, Prices, Workload};
use crate::analysis::timings::{MILLISECONDS, Timings};
use crate::data::table::Table;
use crate::data::timing::Timing;
use crate::error::Result;
use crate::experiment::Experiment;
use crate::harness::Task;
use crate::harness::searches::{BATCHED_BITS, Contender, race};
use crate::report::claim::{Claim, ROUGHLY_THE_SAME, Topic, at_most};
use crate::report::{Facts, Section, prose};
use crate::settings::Settings;

pub(crate) const EXPERIMENT: Experiment = Experiment {
    name: "cost-model",
    title: "The cost model at other sizes",
    asks: "Do the prices of the operations predict each search's time?",
    figures: &["cost-model"],
    claims: &[CUBIC_TEST, CUBIC_SEARCH, LINEAR_DIVISION, SAME_TREND],
    plan,
    report,
};

const CUBIC_TEST: Claim = Claim {
    topic: Topic::Growth,
    text: "An exponentiation, and so a round of Miller-Rabin, takes O(k³) time",
    source: "Sections 5.1 and 5.2",
    quantity: "the exponent of its time",
    unit: "",
    agrees: at_most(3.0),
};
const CUBIC_SEARCH: Claim = Claim {
    text: "A whole Miller-Rabin search takes O(k³) time",
    source: "Section 5.2: the bound for a test \"corresponds very well\" with that for a search",
    ..CUBIC_TEST
};
const LINEAR_DIVISION: Claim = Claim {
    text: "A trial division takes O(k·log k) time",
    source: "Section 5.1; k·log k has the exponent 1.14 at 1024 bits",
    agrees: at_most(1.14),
    ..CUBIC_TEST
};
const SAME_TREND: Claim = Claim {
    topic: Topic::Gap,
    text: "The comparison stays the same above 1024 bits",
    source: "Section 7.1: \"the trend stays the same\"",
    quantity: "the ratio at 2048 bits ÷ that at 1024",
    unit: "×",
    agrees: ROUGHLY_THE_SAME,
};

/// A method, and the mean work of its search at a size.
type Search = (&'static str, fn(u32) -> Workload);
const SEARCHES: [Search; 2] = [
    ("miller-rabin-trial", |bits| Workload::miller_rabin(bits, Division::STUDY)),
    ("maurer", |bits| Workload::maurer(bits, Division::STUDY)),
];

fn plan(settings: &Settings, seed: u64) -> Vec<Task> {
    let pair = |backend: Backend| {
        [Method::MillerRabinTrial, Method::Maurer].map(|m| Contender::new(m, backend))
    };
    let contenders: Vec<Contender> =
        settings.scalar_backends().into_iter().flat_map(pair).collect();
    let usual = settings.pick(vec![256, 512], vec![256, 512, 1024, 2048]);
    let mut sizes = settings.sizes(usual, MAX_BITS);
    sizes.retain(|&bits| bits > BATCHED_BITS);
    // The prices reduce the variance here, so the expensive sizes need only enough blocks for an
    // interval.
    let samples = |bits: u32| settings.samples(bits, 10, 30).max(settings.samples(bits / 2, 0, 6));
    let searches = |&bits: &u32| race(&contenders, seed, bits, samples(bits), 1);
    sizes.iter().flat_map(searches).chain(pricing::tasks(settings, seed, &sizes)).collect()
}

/// One backend's prices and searches.
struct Model<'a> {
    backend: &'a str,
    prices: PriceRows<'a>,
    searches: Timings<'a>,
}

impl<'a> Model<'a> {
    fn all(rows: &'a [Timing]) -> Vec<Self> {
        let model =
            |(backend, searches)| Self { backend, prices: PriceRows::new(rows, backend), searches };
        Timings::all(rows).by_backend().into_iter().map(model).collect()
    }

    fn sizes(&self) -> Vec<u32> {
        self.searches.by_size().into_keys().collect()
    }

    /// A product of powers of the `cases`' mean times, or of their ratios to the prediction. The
    /// prices are taken afresh for each set of blocks, so the interval has their uncertainty too.
    fn estimate(&self, cases: &[(Search, u32, i32)], over_prediction: bool) -> Option<Estimate> {
        let case = |&((method, work), bits, power): &(Search, u32, i32)| {
            (self.searches.method(method).filter(|row| row.bits == bits), work(bits), power)
        };
        let cases: Vec<_> = cases.iter().map(case).collect();
        let fewest = cases.iter().map(|case| &case.0).min_by_key(|rows| rows.0.len())?;
        stats::jackknife(fewest.blocks(), |kept| {
            let prices = self.prices.prices(kept);
            let factor = |(rows, work, power): &(Timings, Workload, i32)| {
                let predicted = if over_prediction { 1.0 } else { prices.cost(work).total() };
                (excess(rows, &prices, kept) * predicted).powi(*power)
            };
            Some(cases.iter().map(factor).product())
        })
    }

    fn by_size(&self, search: Search, over_prediction: bool) -> Vec<(f64, Estimate)> {
        let point = |bits: u32| {
            Some((f64::from(bits), self.estimate(&[(search, bits, 1)], over_prediction)?))
        };
        self.sizes().into_iter().filter_map(point).collect()
    }

    /// By how many percent the measured time exceeds the predicted one, by size.
    fn errors(&self, search: Search) -> Vec<(f64, Estimate)> {
        let percent = |(bits, ratio): (f64, Estimate)| (bits, ratio.map(|x| 100.0 * (x - 1.0)));
        self.by_size(search, true).into_iter().map(percent).collect()
    }
}

/// The time of some searches over the price of the work that they did. Times the prediction, that
/// is their mean time adjusted with control variates. It needs no regression, and so few searches.
fn excess(rows: &Timings, prices: &Prices, kept: Kept) -> f64 {
    let rows = rows.filter(|row| kept.has(row.block()));
    let work = rows.0.iter().map(|row| prices.cost(&Workload::of(row)).total());
    rows.values(MILLISECONDS).iter().sum::<f64>() / work.sum::<f64>()
}

fn report(table: &Table, section: &mut Section) -> Result<()> {
    let rows: Vec<Timing> = table.read()?;
    let models = Model::all(&rows);
    let [probable, proved] = SEARCHES;
    for model in &models {
        let place = format!("on {}", model.backend);
        let trend =
            [(proved, 2048, 1), (probable, 2048, -1), (proved, 1024, -1), (probable, 1024, 1)];
        section.judge(&SAME_TREND, &place, model.estimate(&trend, false));

        let [first, .., last] = model.sizes()[..] else { continue };
        let price = |op| model.prices.estimate(|prices| prices.at(op, last) / prices.at(op, first));
        for (claim, rise) in [
            (&CUBIC_TEST, price(Operation::Exponentiation)),
            (&LINEAR_DIVISION, price(Operation::DeepDivision)),
            (&CUBIC_SEARCH, model.estimate(&[(probable, last, 1), (probable, first, -1)], false)),
        ] {
            let exponent = rise.map(|rise| rise.map(|x| x.log(f64::from(last) / f64::from(first))));
            section.judge(claim, &format!("{place}, from {first} to {last} bits"), exponent);
        }
    }
    section.write(prose!("cost-model"), prediction(&models))
}

fn prediction(models: &[Model]) -> Facts {
    let (mut times, mut errors, mut misses) = (Vec::new(), Vec::new(), Vec::new());
    for search @ (name, work) in SEARCHES {
        let title = palette::method(name).0;
        let mut time = Panel::new(title, size_axis(), time_axis());
        let mut error = Panel::new(title, size_axis(), Axis::linear("Measured over predicted (%)"));
        for model in models {
            let (look, prices) = (palette::backend(model.backend), model.prices.prices(Kept::ALL));
            let (measured, missed) = (model.by_size(search, false), model.errors(search));
            let predicted =
                measured.iter().map(|&(k, _)| (k, prices.cost(&work(k as u32)).total()));
            let line = Series::new("", look, Style::Dashed, predicted);
            time = time.with([line, Series::estimates(model.backend, look, measured).unjoined()]);
            misses.extend(missed.iter().map(|miss| miss.1.value.abs()));
            error = error.with([Series::estimates("", look, missed)]);
        }
        times.push(time);
        errors.push(error.band(-5.0..=5.0, "Within 5%"));
    }
    let facts = Facts::new().figure(Figure::new(
        "cost-model",
        "Prediction against measurement",
        "Dashed lines are predicted. Markers are adjusted means, with 95% intervals",
        times.into_iter().chain(errors).collect(),
    ));
    facts
        .flag("measured", !misses.is_empty())
        .text("near", misses.iter().filter(|&&miss| miss <= 5.0).count())
        .text("cases", misses.len())
        .text("median", rough(stats::quantile(&misses, 0.5)))
        .text("largest", rough(stats::quantile(&misses, 1.0)))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::experiments::parts::made_up::{Analysed, prices, searches};

    #[test]
    fn the_exponents_and_the_miss() {
        let mut rows = prices("gmp", 1e-2);
        for bits in [512, 1024] {
            // Unlucky searches, each of which takes a tenth longer than its exponentiations should.
            let slow = |row: Timing| {
                let each = 1.1e6 * (f64::from(bits) / 1024.0).powi(3);
                Timing { nanoseconds: (each * row.exponentiations as f64) as u64, ..row }
            };
            rows.extend(
                searches(["miller-rabin-trial", "plain", "gmp"], bits, 1.0).into_iter().map(slow),
            );
        }
        // The rounds are 64.2 at 1024 bits, and (64.2 − 4)/2 + 4 at half the size.
        let exponent = 3.0 + (64.2f64 / 34.1).log2();
        Analysed::new(&EXPERIMENT, &rows).finds(&CUBIC_SEARCH, exponent, false).finds(
            &LINEAR_DIVISION,
            1.0,
            true,
        );
        let errors = Model::all(&rows)[0].errors(SEARCHES[0]);
        assert!(
            errors.len() == 2 && errors.iter().all(|error| (error.1.value - 10.0).abs() < 0.01)
        );
    }
}
