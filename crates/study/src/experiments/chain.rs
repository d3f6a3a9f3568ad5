//! One of Maurer's proofs, small enough to follow.

use primelab_arith::Backend;
use primelab_generate::{Generator, Method, Seed};
use primelab_measure::numbers::count;
use serde::{Deserialize, Serialize};

use crate::data::table::Table;
use crate::error::Result;
use crate::experiment::Experiment;
use crate::harness::Task;
use crate::report::{Facts, Section, prose};
use crate::settings::Settings;

pub(crate) const EXPERIMENT: Experiment = Experiment {
    name: "chain",
    title: "The two algorithms",
    asks: "What does one of Maurer's proofs look like?",
    figures: &[],
    claims: &[],
    plan,
    report,
};

/// The least round size whose proof has two steps.
const BITS: u32 = 40;

/// One step of the proof.
#[derive(Serialize, Deserialize)]
struct Row {
    n: u64,
    q: u64,
    base: u64,
    /// The seed of the whole chain, after the letter s: a spreadsheet would round a long number.
    seed: String,
}

fn plan(_: &Settings, seed: u64) -> Vec<Task> {
    vec![Task::new(0.001, move || {
        let generator = Generator::bits(BITS).method(Method::Maurer).trace(true).build()?;
        let levels = generator.generate(&Seed::from(seed), 0)?.levels;
        let row = |level: &primelab_generate::Level| {
            let (q, base) = level.witnesses.first()?;
            let [n, q, base] = [&level.prime, q, base].map(|number| number.try_into().ok());
            Some(Row { n: n?, q: q?, base: base?, seed: format!("s{seed}") })
        };
        Ok(levels.iter().filter_map(row).collect())
    })]
}

fn report(table: &Table, section: &mut Section) -> Result<()> {
    let rows: Vec<Row> = table.read()?;
    let step = |row: &Row| {
        let (backend, n) = (Backend::portable(), row.n.into());
        let power = |exponent: u64| backend.pow_mod(&row.base.into(), &exponent.into(), &n);
        let two_r = row.n.checked_sub(1)?.checked_div(row.q)?;
        let b = power(two_r)?;
        let divisor = backend.gcd(&(&b + row.n - 1u32), &n);
        let mut cells = [row.n, row.q, two_r / 2, row.base].map(count).to_vec();
        let results = [power(row.n - 1)?, b, divisor].map(u64::try_from);
        cells.extend(results.into_iter().flatten().map(count));
        Some(cells)
    };
    let header = ["n", "q", "R", "a", "a^(n−1) mod n", "b = a^(2R) mod n", "gcd(b − 1, n)"];
    let facts = Facts::new()
        .text("bits", BITS)
        .text("seed", rows[0].seed.trim_start_matches('s'))
        .text("first", count(rows[0].q))
        .table("chain", &header, rows.iter().filter_map(step));
    section.write(prose!("chain"), facts)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::experiments::parts::made_up::Analysed;

    /// 23 = 2·1·11 + 1, 5^22 ≡ 1 and 5² ≡ 2 (mod 23).
    #[test]
    fn a_step_is_worked_out() {
        let row = Row { n: 23, q: 11, base: 5, seed: "s9".into() };
        Analysed::new(&EXPERIMENT, &[row]).says("23 | 11 | 1 | 5 | 1 | 2 | 1").says("--seed 9 ");
    }
}
