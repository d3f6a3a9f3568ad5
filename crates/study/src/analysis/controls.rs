//! The control variates of a timed search: by how much its counts of work exceed their known means.

use primelab_generate::{Draws, Method};
use primelab_measure::expected::Counts;
use primelab_measure::recursion::Recursion;
use primelab_measure::stats::Observation;

use crate::data::timing::{LEAST_FACTOR, Level, Timing};
use crate::harness::searches::BATCHED_BITS;

/// What is known about a method's counts.
struct Law {
    /// Whether its candidates are independent draws. Along a progression primes repel each other a
    /// little, so the mean of the candidates is not known there. That of the survivors is.
    independent: bool,
    /// How it draws the size of each level, if it does.
    recursion: Option<Recursion>,
    /// The means for a size and a trial bound.
    counts: fn(u32, u32) -> Counts,
}

fn law(row: &Timing) -> Option<Law> {
    let method: Method = row.method.parse().ok()?;
    let independent = match method.draws() {
        Draws::Independent | Draws::Recursive { .. } => true,
        Draws::Progression => false,
        Draws::Unknown => return None,
    };
    let is_drawn = independent && !row.variant.ends_with(LEAST_FACTOR);
    let recursion = Recursion::of(method, row.factor_share()).filter(|_| is_drawn);
    let known = (BATCHED_BITS + 1..=primelab_generate::MAX_BITS).contains(&row.bits);
    let counts = if row.exits_early() { Counts::new } else { Counts::without_exit };
    (known && row.primes == 1).then_some(Law { independent, recursion, counts })
}

/// The rows of one method, as the given `value` with its control variates.
pub(super) fn observe(rows: &[&Timing], value: impl Fn(&Timing) -> f64) -> Vec<Observation> {
    // Data of format 1 has only the total of the candidates, over all levels.
    let uncounted = rows.iter().filter(|row| row.levels.0.is_empty());
    let largest =
        uncounted.filter_map(|row| Some((row.bits, law(row)?.recursion?))).max_by_key(|x| x.0);
    let own = |bits: u32| Counts::new(bits, 0).candidates;
    let totals = largest.map(|(last, recursion)| recursion.totals(last, own));

    let excesses = |row: &Timing| match law(row) {
        Some(law) if !row.levels.0.is_empty() => by_level(&row.levels.0, row.bits, &law),
        Some(law) if law.independent => {
            let expected =
                totals.as_ref().map_or(own(row.bits), |totals| totals[row.bits as usize]);
            vec![row.candidates as f64 / expected - 1.0]
        }
        _ => Vec::new(),
    };
    let observe = |row: &&Timing| Observation {
        block: row.block(),
        value: value(row),
        excesses: excesses(row),
    };
    rows.iter().map(observe).collect()
}

/// Each level's excess, weighted by roughly what it costs beside the top level: k³ for a test, and
/// k for a division or a draw. The weights need not be right, since any sum of excesses has mean
/// zero.
fn by_level(levels: &[Level], bits: u32, law: &Law) -> Vec<f64> {
    let top = (law.counts)(bits, levels[levels.len() - 1].trial_bound);
    let (mut survivors, mut sizes, mut divisions, mut candidates) = (0.0, 0.0, 0.0, 0.0);
    // Levels that fit a word cost next to nothing, and the prime number theorem is rough there.
    for (index, level) in levels.iter().enumerate().filter(|level| level.1.bits > BATCHED_BITS) {
        let mean = (law.counts)(level.bits, level.trial_bound);
        let weight = f64::from(level.bits) / f64::from(bits);
        survivors += weight.powi(3) * (level.survivors as f64 - mean.survivors) / top.survivors;
        divisions += weight * (level.divisions as f64 - mean.divisions) / top.divisions.max(1.0);
        candidates += weight * (level.candidates as f64 - mean.candidates) / top.candidates;
        // A large q is extra work too: the whole search for it costs about the fourth power of its
        // size.
        if let (Some(recursion), Some(q)) = (law.recursion, levels[..index].last()) {
            let excess = f64::from(q.bits).powi(4) - recursion.mean_fourth_power(level.bits);
            sizes += excess / f64::from(bits).powi(4);
        }
    }
    let mut excesses = vec![survivors];
    excesses.extend(law.recursion.map(|_| sizes));
    excesses.extend([divisions, candidates].into_iter().filter(|_| law.independent));
    excesses
}

#[cfg(test)]
mod tests {
    use primelab_generate::{Generator, Seed};
    use primelab_measure::stats::{adjusted_mean, average};

    use super::*;
    use crate::data::timing::{Levels, NO_EXIT, factor_share};

    /// Real searches, with a made-up time that follows their work but not the weights above.
    fn searches(method: Method, variant: &str, count: u64) -> Vec<Timing> {
        let mut request = Generator::bits(160).method(method).early_exit(variant != NO_EXIT);
        if let Some(share) = factor_share(variant) {
            request = request.factor_share(share);
        }
        let generator = request.trace(true).build().unwrap();
        let search = |index| {
            let found = generator.generate(&Seed::from(11), index).unwrap();
            let levels: Vec<Level> = found.levels.iter().map(Level::from).collect();
            let cost = |level: &Level| {
                level.exponentiations * u64::from(level.bits).pow(2) + 30 * level.divisions
            };
            Timing {
                method: method.to_string(),
                variant: variant.into(),
                bits: 160,
                block: Some(index as u32 % 10),
                primes: 1,
                nanoseconds: levels.iter().map(cost).sum(),
                candidates: found.work.candidates,
                levels: Levels(levels),
                ..Timing::default()
            }
        };
        (0..count).map(search).collect()
    }

    fn observed(rows: &[Timing]) -> Vec<Observation> {
        observe(&rows.iter().collect::<Vec<_>>(), |row| row.nanoseconds as f64)
    }

    /// A wrong mean would bias every estimate, and no interval would show it.
    #[test]
    fn the_excesses_of_real_searches_average_zero() {
        let known = Method::ALL.iter().filter(|method| method.draws() != Draws::Unknown);
        let varied = [NO_EXIT, "q=1/3-1/2", "q=0.9", "q=0.5-0.95"].map(|v| (Method::Maurer, v));
        let cases = known.map(|&method| (method, "plain")).chain(varied);
        for (method, variant) in cases.chain([(Method::MillerRabinTrial, NO_EXIT)]) {
            let mut rows = searches(method, variant, 4000);
            let mut samples = vec![observed(&rows)];
            rows.iter_mut().for_each(|row| row.levels.0.clear());
            samples.push(observed(&rows));
            assert!(!samples[0][0].excesses.is_empty());
            for sample in samples {
                for control in 0..sample[0].excesses.len() {
                    let excesses: Vec<f64> =
                        sample.iter().map(|seen| seen.excesses[control]).collect();
                    let error = excesses.iter().map(|x| x * x).sum::<f64>().sqrt() / 4000.0;
                    let case = format!("{method}, {variant}, control {control}");
                    assert!(average(&excesses).abs() <= 3.5 * error, "{case}");
                }
            }
        }
    }

    #[test]
    fn intervals_from_real_searches_cover_the_mean_of_them_all() {
        let sample = observed(&searches(Method::Maurer, "plain", 24_000));
        let truth = adjusted_mean(&sample).unwrap().value;
        let plain = average(&sample.iter().map(|seen| seen.value).collect::<Vec<_>>());
        assert!((truth / plain - 1.0).abs() < 0.015);
        let intervals = sample.chunks(60).map(|part| adjusted_mean(part).unwrap());
        // At least 380 of the 400 should, give or take 4.4.
        let covered = intervals.filter(|mean| mean.low < truth && truth < mean.high).count();
        assert!((365..400).contains(&covered), "{covered}");
    }
}
