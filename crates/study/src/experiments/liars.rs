//! The bases that fail to expose a composite, counted one by one.

use num_integer::Integer;
use primelab_arith::{WordModulus, jacobi_u64};
use primelab_primality::is_prime_u64;
use serde::{Deserialize, Serialize};

use super::Experiment;
use crate::data::table::Table;
use crate::error::Result;
use crate::figure::{Axis, Figure, Panel, Series, Style, palette};
use crate::harness::Task;
use crate::report::Section;
use crate::report::claim::{Claim, at_most};
use crate::report::numbers::{count, number};
use crate::settings::Settings;
use crate::stats::{Estimate, average};

pub(super) const EXPERIMENT: Experiment = Experiment {
    name: "liars",
    title: "How many bases lie",
    figures: &["liars"],
    claims: &[STRONG, EULER, FERMAT],
    plan,
    report,
};

const STRONG: Claim = Claim {
    text: "At most ¼ of bases lie for Miller-Rabin",
    source: "25% (\"Random Primes Generation\")",
    quantity: "the largest share",
    unit: "%",
    agrees: at_most(25.0),
};
const EULER: Claim = Claim {
    text: "At most ½ of bases lie for Solovay-Strassen",
    source: "50% (Solovay and Strassen)",
    agrees: at_most(50.0),
    ..STRONG
};
const FERMAT: Claim = Claim {
    text: "At most ½ of bases lie for Fermat, except on Carmichael numbers",
    source: "50% (Valiant and Wootters)",
    agrees: at_most(50.0),
    ..STRONG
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
    section.text(format!(
        "Every base of every odd composite up to {last} is tried. The Carmichael numbers among them, for which every \
         coprime base lies to Fermat's test, are {}. The gcd test has no bound below 100%, and so is no test at all.",
        carmichael.join(", ")
    ));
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
    section.figure(Figure::new(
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
    section.table(&["Test", "Mean share of liars", "Largest share"], TESTS.map(row));
    for (claim, liars, all) in
        [(&STRONG, TESTS[3].1, true), (&EULER, TESTS[2].1, true), (&FERMAT, TESTS[1].1, false)]
    {
        section.judge(
            claim,
            &format!("every n to {last}"),
            worst(liars, all).and_then(|row| Estimate::exact(share(row, liars))),
        );
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    /// φ(91) = 72; there are gcd(6, 90)·gcd(12, 90) = 36 Fermat liars; and Monier's formulas give 18.
    #[test]
    fn the_liars_of_91() {
        let row = super::count_liars(91).unwrap();
        assert_eq!(super::TESTS.map(|test| test.1(&row)), [72, 36, 18, 18]);
    }
}
