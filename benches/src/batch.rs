//! A fixed batch of turns for criterion, scaled to the expected work.
//!
//! Criterion repeats the same work, so it cannot average over the variation between searches. We
//! therefore choose turns whose work together is near to what is expected, and scale their time by
//! what is left of the difference. Both steps follow from counts alone, so every run times the same
//! batch.

use crate::contest::Contender;

/// The turns that a batch is chosen from are this many more than it has.
const SPARE_TURNS: usize = 6;

/// Some of a contender's samples.
pub struct Batch(Vec<u64>);

impl Batch {
    /// A batch of so many `turns`, or of fewer for a slow contender. Trying the turns out also
    /// builds the contender's tables.
    pub fn typical(contender: &mut Contender, turns: u64) -> Self {
        let turns = turns.div_ceil(contender.stride) as usize;
        let relative_work = |sample: usize| (contender.turn)(sample as u64).relative_work();
        let samples = match (0..turns + SPARE_TURNS).map(relative_work).collect::<Option<Vec<_>>>()
        {
            Some(work) => nearest_to_typical(&work, turns),
            None => (0..turns).collect(),
        };
        Self(samples.into_iter().map(|sample| sample as u64).collect())
    }

    /// Runs it, and gives the nanoseconds of one operation that has the expected work.
    pub fn nanoseconds(&self, contender: &mut Contender) -> f64 {
        let (mut nanoseconds, mut operations) = (0.0, 0.0);
        for &sample in &self.0 {
            let turn = (contender.turn)(sample);
            nanoseconds += turn.nanoseconds as f64;
            // A turn with twice the expected work counts as twice its operations.
            operations += turn.operations as f64 * turn.relative_work().unwrap_or(1.0);
        }
        nanoseconds / operations
    }
}

/// The indices of `count` of the values, with a mean near 1. Starting from the first ones, it makes
/// the best exchange of a chosen value for a spare one, for as long as that helps.
fn nearest_to_typical(values: &[f64], count: usize) -> Vec<usize> {
    let mut order: Vec<usize> = (0..values.len()).collect();
    loop {
        let excess: f64 = order[..count].iter().map(|&index| values[index] - 1.0).sum();
        let miss = |&(chosen, spare): &(usize, usize)| {
            (excess - values[order[chosen]] + values[order[spare]]).abs()
        };
        let exchanges = (0..count).flat_map(|i| (count..values.len()).map(move |j| (i, j)));
        let best = exchanges.min_by(|a, b| miss(a).total_cmp(&miss(b)));
        // A gain that is only rounding could be undone by the next exchange, for ever.
        match best.filter(|best| miss(best) < excess.abs() - 1e-9) {
            Some((chosen, spare)) => order.swap(chosen, spare),
            None => return order[..count].to_vec(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::turn::Turn;

    /// A turn takes 50 ns, and 10 more for each candidate. With the expected 100, that is 1050.
    fn search(candidates: [u64; 8]) -> Contender {
        let turn = move |sample: u64| {
            let done = candidates[sample as usize];
            Turn::new(1, 50 + 10 * done).with_work(done, 100.0)
        };
        Contender { name: String::new(), stride: 1, turn: Box::new(turn) }
    }

    fn time(mut contender: Contender) -> f64 {
        Batch::typical(&mut contender, 2).nanoseconds(&mut contender)
    }

    #[test]
    fn a_typical_pair_is_found_among_unlucky_turns() {
        assert!((time(search([400, 310, 20, 250, 180, 3, 500, 90])) - 1050.0).abs() < 1e-9);
    }

    #[test]
    fn an_excess_that_no_choice_removes_is_scaled_away() {
        assert!((time(search([200; 8])) - 2050.0 / 2.0).abs() < 1e-9);
    }

    #[test]
    fn the_time_is_for_one_operation() {
        let turn = Box::new(|_| Turn::new(8, 800));
        assert_eq!(time(Contender { name: String::new(), stride: 1, turn }), 100.0);
    }
}
