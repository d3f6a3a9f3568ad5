//! The bases that fail to expose a composite, counted one by one.

use num_integer::Integer;
use primelab_arith::{WordModulus, jacobi_u64};
use primelab_primality::is_prime_u64;
use serde::{Deserialize, Serialize};

use crate::data::table::Table;
use crate::error::Result;
use crate::experiment::Experiment;
use crate::harness::Task;
use crate::report::claim::{Claim, Topic, at_least, at_most};
use crate::report::{Facts, Section, prose};
use crate::settings::Settings;
use primelab_measure::figure::{Axis, Figure, Panel, Series, Style, palette};
use primelab_measure::numbers::{count, number};
use primelab_measure::stats::{Estimate, average};

pub(super) const EXPERIMENT: Experiment = Experiment {
    name: "liars",
    title: "How many bases lie",
    asks: "For how many bases does a composite pass a test?",
    figures: &["liars"],
    claims: &[STRONG, EULER, FERMAT, GCD, FIRST_CARMICHAEL, MANY_CARMICHAEL, ROOTS, LEHMER],
    plan,
    report,
};

const STRONG: Claim = Claim {
    topic: Topic::Errors,
    text: "At most ¼ of bases lie for Miller-Rabin",
    source: "\"Random Primes Generation\"",
    quantity: "the largest share",
    unit: "%",
    agrees: at_most(25.0),
};
const EULER: Claim = Claim {
    text: "At most ½ of bases lie for Solovay-Strassen",
    source: "Solovay and Strassen",
    agrees: at_most(50.0),
    ..STRONG
};
const FERMAT: Claim = Claim {
    text: "At most ½ of bases lie for Fermat, except on Carmichael numbers",
    source: "Valiant and Wootters, Proposition 10; Mneimneh",
    agrees: at_most(50.0),
    ..STRONG
};

const GCD: Claim = Claim {
    text: "Nearly all bases can lie for the gcd test",
    source: "\"Random Primes Generation\": ε ≈ 1",
    agrees: at_least(95.0),
    ..STRONG
};
const FIRST_CARMICHAEL: Claim = Claim {
    topic: Topic::Errors,
    text: "The first Carmichael number is 561",
    source: "All three companion texts",
    quantity: "the first",
    unit: "",
    agrees: 561.0..=561.0,
};
const MANY_CARMICHAEL: Claim = Claim {
    topic: Topic::Errors,
    text: "There are at least n^(2/7) Carmichael numbers below any n",
    source: "Valiant and Wootters: \"any given number\". The theorem is for large n",
    quantity: "their number ÷ n^(2/7)",
    unit: "×",
    agrees: at_least(1.0),
};
const ROOTS: Claim = Claim {
    topic: Topic::Errors,
    text: "Half of the bases expose a Carmichael number by a square root of 1, and so factor it",
    source: "Mneimneh, section 3; \"Random Primes Generation\": \"mostly caught\"",
    quantity: "the least share",
    unit: "%",
    agrees: at_least(50.0),
};
const LEHMER: Claim = Claim {
    topic: Topic::Errors,
    text: "No composite has φ(n) dividing n − 1",
    source: "Lehmer's conjecture, in \"Random Primes Generation\"",
    quantity: "the number of odd exceptions",
    unit: "",
    agrees: 0.0..=0.0,
};

/// The liars among the bases from 1 to n − 1.
#[derive(Default, Serialize, Deserialize)]
struct Row {
    n: u64,
    gcd_liars: u32,
    fermat_liars: u32,
    solovay_strassen_liars: u32,
    miller_rabin_liars: u32,
}

type Liars = fn(&Row) -> u32;

const TESTS: [(&str, Liars); 4] = [
    ("gcd", |row| row.gcd_liars),
    ("fermat", |row| row.fermat_liars),
    ("solovay-strassen", |row| row.solovay_strassen_liars),
    ("miller-rabin", |row| row.miller_rabin_liars),
];

fn plan(settings: &Settings, _: u64) -> Vec<Task> {
    let task = |from: u64| {
        Task::new(from as f64 * 1e-4 + 0.01, move || {
            Ok((from..from + 1000).filter(|&n| !is_prime_u64(n)).filter_map(count_liars).collect())
        })
    };
    (0..settings.pick(2000, 10_000)).step_by(1000).map(task).collect()
}

/// For an odd n above 1.
fn count_liars(n: u64) -> Option<Row> {
    let (m, mut row) = (WordModulus::new(n)?, Row { n, ..Row::default() });
    for a in (1..n).filter(|a| a.gcd(&n) == 1) {
        let (base, minus_one) = (m.residue(a), m.sub(0, m.one()));
        let half = m.pow(base, n / 2);
        row.gcd_liars += 1;
        // A base that fails Fermat's test fails the two stronger ones.
        if m.mul(half, half) == m.one() {
            row.fermat_liars += 1;
            row.solovay_strassen_liars +=
                u32::from(half == if jacobi_u64(a, n) == Some(1) { m.one() } else { minus_one });
            row.miller_rabin_liars += u32::from(m.is_strong_probable_prime(base));
        }
    }
    Some(row)
}

fn report(table: &Table, section: &mut Section) -> Result<()> {
    let rows: Vec<Row> = table.read()?;
    let share = |row: &Row, liars: Liars| 100.0 * f64::from(liars(row)) / (row.n as f64 - 1.0);
    let is_carmichael = |row: &Row| row.fermat_liars == row.gcd_liars;
    let carmichael: Vec<String> =
        rows.iter().filter(|row| is_carmichael(row)).map(|row| row.n.to_string()).collect();
    let last = count(rows.last().map_or(0, |row| row.n));
    let facts = Facts::new().text("last", &last).text("carmichael", carmichael.join(", "));
    let panel = |(method, liars): (&str, Liars)| {
        let (label, look) = palette::method(method);
        let dots = Series::new(
            "",
            look,
            Style::Scatter,
            rows.iter().map(|row| (row.n as f64, share(row, liars))),
        );
        let bound = if method == "miller-rabin" { 25.0 } else { 50.0 };
        let ends = [rows.first(), rows.last()]
            .into_iter()
            .flatten()
            .filter(|_| method != "gcd")
            .map(|row| (row.n as f64, bound));
        Panel::new(label, Axis::linear("Odd composite n"), Axis::log("Bases that lie (%)"))
            .with([dots, Series::new("The claimed bound", palette::NEUTRAL, Style::Dashed, ends)])
    };
    let facts = facts.figure(Figure::new(
        "liars",
        EXPERIMENT.title,
        "A dot is one composite",
        TESTS.map(panel).into(),
    ));

    let worst = |liars: Liars, all: bool| {
        rows.iter()
            .filter(|row| all || !is_carmichael(row))
            .max_by(|a, b| share(a, liars).total_cmp(&share(b, liars)))
    };
    let row = |(method, liars): (&str, Liars)| {
        let worst = worst(liars, true).map_or_else(String::new, |row| {
            format!("{}%, at {}", number(share(row, liars)), row.n)
        });
        vec![
            palette::method(method).0.into(),
            number(average(&rows.iter().map(|row| share(row, liars)).collect::<Vec<_>>())) + "%",
            worst,
        ]
    };
    let facts = facts.table(
        "liar-shares",
        &["Test", "Mean share of liars", "Largest share"],
        TESTS.map(row),
    );
    let least_roots = rows
        .iter()
        .filter(|row| is_carmichael(row))
        .map(|row| share(row, |row| row.fermat_liars.saturating_sub(row.miller_rabin_liars)));
    let divides = |row: &&Row| row.n.saturating_sub(1).is_multiple_of(row.gcd_liars.into());
    let largest = |liars: Liars, all: bool| worst(liars, all).map(|row| share(row, liars));
    for (claim, value) in [
        (&STRONG, largest(TESTS[3].1, true)),
        (&EULER, largest(TESTS[2].1, true)),
        (&FERMAT, largest(TESTS[1].1, false)),
        (&GCD, largest(TESTS[0].1, true)),
        (&FIRST_CARMICHAEL, rows.iter().find(|row| is_carmichael(row)).map(|row| row.n as f64)),
        (
            &MANY_CARMICHAEL,
            rows.last().map(|row| carmichael.len() as f64 / (row.n as f64).powf(2.0 / 7.0)),
        ),
        (&ROOTS, least_roots.reduce(f64::min)),
        (&LEHMER, Some(rows.iter().filter(divides).count() as f64)),
    ] {
        section.judge(claim, &format!("up to {last}"), value.and_then(Estimate::exact));
    }
    section.write(prose!("liars"), facts)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::experiments::parts::made_up::Analysed;

    /// φ(91) = 72; there are gcd(6, 90)·gcd(12, 90) = 36 Fermat liars; and Monier's formulas give
    /// 18.
    #[test]
    fn the_liars_of_91() {
        let row = count_liars(91).unwrap();
        assert_eq!(TESTS.map(|test| test.1(&row)), [72, 36, 18, 18]);
    }

    #[test]
    fn a_carmichael_number_is_left_out_only_for_fermat() {
        let row =
            |n, [gcd_liars, fermat_liars, solovay_strassen_liars, miller_rabin_liars]: [u32; 4]| {
                Row { n, gcd_liars, fermat_liars, solovay_strassen_liars, miller_rabin_liars }
            };
        Analysed::new(&EXPERIMENT, &[row(91, [72, 36, 18, 18]), row(561, [320, 320, 80, 10])])
            .finds(&FERMAT, 40.0, true)
            .finds(&STRONG, 20.0, true)
            .finds(&GCD, 80.0, false)
            .finds(&FIRST_CARMICHAEL, 561.0, true)
            .finds(&ROOTS, 31_000.0 / 560.0, true)
            .finds(&LEHMER, 0.0, true);
    }
}
