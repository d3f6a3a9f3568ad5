//! The default trial bounds of the tuned searches.
//!
//! `make tune` writes both tables: `bounds.csv` from the study's `trial-bound` experiment, and
//! `safe_bounds.csv` from the benchmarks' example `depth`.

use once_cell::race::OnceBox;
use primelab_arith::{MAX_TRIAL_BOUND, Target};

use crate::recipe::{Draws, Recipe};
use crate::search::Options;

const TABLES: [&str; 2] = [include_str!("bounds.csv"), include_str!("safe_bounds.csv")];

struct Measured {
    backend: &'static str,
    method: &'static str,
    bits: u32,
    bound: u32,
}

fn measured() -> &'static [Measured] {
    static ALL: OnceBox<Vec<Measured>> = OnceBox::new();
    let row = |line: &'static str| {
        let mut cells = line.split(',');
        Some(Measured {
            backend: cells.next()?,
            method: cells.next()?,
            bits: cells.next()?.parse().ok()?,
            bound: cells.next()?.parse().ok()?,
        })
    };
    let lines = TABLES.iter().flat_map(|table| table.lines().skip(1));
    ALL.get_or_init(|| Box::new(lines.filter_map(row).collect()))
}

pub(crate) fn trial_bound(options: &Options, recipe: &Recipe, bits: u32, target: Target) -> u32 {
    let sieves = recipe.draws == Draws::Progression;
    let safe = target == Target::SafePrime;
    // A test costs about k³ and a remainder about k, so a bound grows as k². A sieve for a safe
    // prime serves about k² tests, and so grows by that again.
    let (name, power, cap) = match safe && sieves {
        true => ("safe", 4, u32::MAX),
        false => (recipe.name, 2, MAX_TRIAL_BOUND),
    };
    let bound = options.trial_bound.unwrap_or_else(|| {
        // A table that was made on another CPU may lack this backend.
        let measured = [options.backend.name(), "avx2", "portable"]
            .into_iter()
            .find_map(|backend| interpolate(backend, name, bits, power));
        // One prime rules out twice as many independent draws for a safe prime.
        let scale = if safe && !sieves { 2.0 } else { 1.0 };
        let bound = measured.unwrap_or(f64::from(bits).powi(2) / 10.0) * scale;
        // The tables of primes are built an octave at a time, so a power of two wastes none.
        bound.log2().round().exp2() as u32
    });
    bound.min(cap)
}

/// The bound at the nearest measured size, scaled by a power of the sizes' ratio.
fn interpolate(backend: &str, method: &str, bits: u32, power: i32) -> Option<f64> {
    let rows = measured().iter().filter(|row| row.backend == backend && row.method == method);
    let nearest = rows.min_by_key(|row| 1000 * row.bits.max(bits) / row.bits.min(bits))?;
    Some(f64::from(nearest.bound) * (f64::from(bits) / f64::from(nearest.bits)).powi(power))
}

/// About how many base-2 tests a search needs at its full size. By Mertens' theorem, one survivor
/// in ln n/(e^γ·ln B) is prime, and the square of that is a safe prime.
pub(crate) fn expected_tests(bits: u32, bound: u32, target: Target) -> f64 {
    const E_TO_THE_GAMMA: f64 = 1.781_072_418;
    let odds = (f64::from(bits) - 0.5) / (E_TO_THE_GAMMA * f64::from(bound.max(2)).log2());
    odds.max(1.0).powi(if target == Target::SafePrime { 2 } else { 1 })
}

#[cfg(test)]
mod tests {
    use super::{TABLES, measured};

    #[test]
    fn every_line_of_the_tables_is_read() {
        assert_eq!(
            measured().len(),
            TABLES.iter().map(|table| table.lines().count() - 1).sum::<usize>()
        );
        for method in ["proven", "safe"] {
            assert!(measured().iter().any(|row| row.backend == "portable" && row.method == method));
        }
    }
}
