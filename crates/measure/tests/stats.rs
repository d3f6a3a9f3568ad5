//! The estimators against published examples, and their intervals against simulated truths.

use primelab_measure::stats::*;
use rand::rngs::ChaCha8Rng;
use rand::{Rng, SeedableRng};

fn exponential(rng: &mut ChaCha8Rng) -> f64 {
    -((f64::from(rng.next_u32()) + 0.5) / 2f64.powi(32)).ln()
}

/// How many of 2,000 intervals hold the truth. At 95% that is 1,900, give or take 10.
fn coverage(truth: f64, mut estimate: impl FnMut(&mut ChaCha8Rng) -> Estimate) -> usize {
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    (0..2000).map(|_| estimate(&mut rng)).filter(|e| e.low < truth && truth < e.high).count()
}

/// A search with a mean time of `scale`. Four geometric counts explain most of it, and the machine
/// stretches it by a skewed factor whose mean is 1.
fn search(scale: f64, sample: u32, rng: &mut ChaCha8Rng) -> Observation {
    let counts = [(); 4].map(|()| exponential(rng));
    let work = 0.1 + 0.6 * counts[0] + 0.2 * counts[1] + 0.05 * (counts[2] + counts[3]);
    let value = scale * work * (0.95 + 0.05 * exponential(rng));
    Observation { block: sample % 10, value, excesses: counts.map(|count| count - 1.0).to_vec() }
}

#[test]
fn adjusted_intervals_cover_at_their_rate_and_are_narrow() {
    for n in [16, 40, 200] {
        let sample = |scale, rng: &mut _| (0..n).map(|i| search(scale, i, rng)).collect::<Vec<_>>();
        let mean = coverage(3.0, |rng| adjusted_mean(&sample(3.0, rng)).unwrap());
        let mut margins = Vec::new();
        let ratio = coverage(1.25, |rng| {
            let estimate = adjusted_ratio(&sample(1.25, rng), &sample(1.0, rng)).unwrap();
            margins.push(estimate.margin_percent());
            estimate
        });
        // The plain interval would be ±12%.
        assert!(n < 200 || average(&margins) < 2.0);
        // The wider of two intervals errs on the safe side, and more so with few samples.
        let allowed = if n < 200 { 1840..1999 } else { 1860..1985 };
        assert!(allowed.contains(&mean) && allowed.contains(&ratio), "{n}: {mean}, {ratio}");
    }
}

#[test]
fn a_time_that_is_linear_in_its_controls_is_read_off_exactly() {
    // The second control repeats the first, and the third never varies.
    let observe = |x: f64| Observation {
        block: x as u32 % 10,
        value: 7.0 + 2.0 * x,
        excesses: vec![x, 3.0 * x, 0.0],
    };
    let lucky: Vec<Observation> = (1..40).map(f64::from).map(observe).collect();
    let mean = adjusted_mean(&lucky).unwrap();
    assert!((mean.low - 7.0).abs() < 1e-9 && (mean.high - 7.0).abs() < 1e-9);
}

#[test]
fn a_control_that_does_not_explain_the_time_is_not_used() {
    // One slow run among sixteen, which happened to be lucky in its counts.
    let observe = |i: u32| Observation {
        block: i % 10,
        value: if i == 0 { 62.0 } else { 4.0 },
        excesses: vec![if i == 0 { -0.9 } else { f64::from(i % 4) }],
    };
    let mean = adjusted_mean(&(0..16).map(observe).collect::<Vec<_>>()).unwrap();
    assert!((mean.value - 122.0 / 16.0).abs() < 1e-9);
}

/// A host that is slow two fifths of the time, in spells of about `spell` pairs. That slows an
/// exponentiation by 60% and a division by 10%. Of the two searches, only the first divides much.
/// Its 400 pairs are measured in turn, and `block` puts each in a block.
fn ratio_on_a_busy_host(spell: f64, block: fn(u32) -> u32, rng: &mut ChaCha8Rng) -> Estimate {
    let chance = |p: f64, rng: &mut ChaCha8Rng| f64::from(rng.next_u32()) < p * 2f64.powi(32);
    let (mut slow, mut samples) = (chance(0.4, rng), [Vec::new(), Vec::new()]);
    for pair in 0..400 {
        slow ^= chance(if slow { 1.0 } else { 2.0 / 3.0 } / spell, rng);
        let (power, division) = if slow { (1.6, 1.1) } else { (1.0, 1.0) };
        for (sample, price) in samples.iter_mut().zip([0.85 * power + 0.7 * division, power]) {
            let work = exponential(rng);
            let value = price * (0.1 + 0.9 * work);
            sample.push(Observation { block: block(pair), value, excesses: vec![work - 1.0] });
        }
    }
    adjusted_ratio(&samples[0], &samples[1]).unwrap()
}

#[test]
fn blocks_cover_when_slow_spells_hit_one_kind_of_work_harder() {
    let truth = 0.85 + 0.7 * 1.04 / 1.24;
    // A block is 40 pairs.
    for spell in [2.0, 10.0, 20.0] {
        let covered = coverage(truth, |rng| ratio_on_a_busy_host(spell, |pair| pair / 40, rng));
        assert!((1860..1990).contains(&covered), "{spell}: {covered}");
    }
    // With spells as long as a block, a run sees only about four. The docs give this limit.
    let long = coverage(truth, |rng| ratio_on_a_busy_host(40.0, |pair| pair / 40, rng));
    assert!((1760..1840).contains(&long), "{long}");
    // Blocks that each hold a little of every spell know nothing of them.
    let blind = coverage(truth, |rng| ratio_on_a_busy_host(40.0, |pair| pair % 10, rng));
    assert!(blind < 1600, "{blind}");
}

#[test]
fn a_spell_that_slows_both_sides_alike_cancels_whatever_work_it_meets() {
    let rng = &mut ChaCha8Rng::seed_from_u64(1);
    let samples = [1.5, 1.0].map(|price| {
        let observe = |i: u32| {
            let (block, work) = (i % 10, exponential(rng));
            let slowness = if block < 3 { 1.6 } else { 1.0 };
            Observation {
                block,
                value: slowness * price * (0.1 + 0.9 * work),
                excesses: vec![work - 1.0],
            }
        };
        (0..60).map(observe).collect::<Vec<_>>()
    });
    // One line through all the blocks would leave a margin of about 10%.
    let ratio = adjusted_ratio(&samples[0], &samples[1]).unwrap();
    assert!(ratio.low < 1.5 && 1.5 < ratio.high && ratio.margin_percent() < 5.0, "{ratio:?}");
}

#[test]
fn the_jackknife_of_a_mean_is_students_interval() {
    // The logarithms are 1 to 5, with a standard error of √½. Student's t for 4 degrees is 2.776.
    let mean = jackknife(1..=5, |kept| {
        Some(average(&(1..=5).filter(|&i| kept.has(i)).map(f64::from).collect::<Vec<_>>()).exp())
    });
    let logarithm = mean.unwrap().map(f64::ln);
    assert!((logarithm.high - 3.0 - 2.776 * 0.5f64.sqrt()).abs() < 1e-3);
    assert_eq!(block_mean((0..100).map(|i| (i % 4, 1.0))), None);
}

#[test]
fn the_median_ratio_ignores_pauses_and_covers() {
    let covered = coverage(1.1, |rng| {
        let mut pause =
            || if rng.next_u32() % 10 == 0 { 5.0 } else { 1.0 + exponential(rng) / 50.0 };
        let pairs: Vec<_> = (0..130).map(|i| (i % 10, 1.1 * pause(), pause())).collect();
        let ratio = median_ratio(&pairs).unwrap();
        assert!((ratio.value - 1.1).abs() < 0.5);
        ratio
    });
    assert!((1860..1985).contains(&covered), "{covered}");
}

/// The ratio of two sums of five exponential values follows F(10, 10), whose 97.5% point is 3.717.
#[test]
fn five_values_resolve_little() {
    let rng = &mut ChaCha8Rng::seed_from_u64(1);
    let sample: Vec<f64> = (0..50_000).map(|_| exponential(rng)).collect();
    let [low, high] = ratio_of_few(&sample, &sample, 5).unwrap();
    assert!((high - 3.717).abs() < 0.2 && (1.0 / low - 3.717).abs() < 0.2);
}

#[test]
fn the_interval_of_a_slope_covers() {
    let covered = coverage(3.5, |rng| {
        let mut at = |x: f64| {
            let sample: Vec<_> = (0..100).map(|i| search(x.powf(3.5), i, rng)).collect();
            (x, adjusted_mean(&sample).unwrap())
        };
        slope(at(2.0), at(4.0))
    });
    assert!((1860..1999).contains(&covered), "{covered}");
}

#[test]
fn the_ratio_interval_covers_the_truth_19_times_in_20() {
    let covered = coverage(1.25, |rng| {
        let pairs: Vec<_> = (0..200).map(|_| (1.25 * exponential(rng), exponential(rng))).collect();
        ratio(&pairs).unwrap()
    });
    assert!((1860..1940).contains(&covered));
}

/// The worked example in Newcombe, "Two-sided Confidence Intervals for the Single Proportion".
#[test]
fn wilson_interval() {
    let share = proportion(81, 263).unwrap();
    assert!((share.low - 25.53).abs() < 0.01 && (share.high - 36.62).abs() < 0.01);
}

#[test]
fn one_value_gives_no_interval() {
    assert_eq!((mean(&[]), mean(&[3.0])), (None, None));
}

#[test]
fn a_crossing_is_interpolated_and_ignores_a_blip() {
    let line = |x: f64| (x, if x == 15.0 { 9.0 } else { x - 18.25 });
    let samples: Vec<_> = (5..25).map(f64::from).map(line).collect();
    assert_eq!(crossing(&samples), Some(18.25));
    assert_eq!(crossing(&samples[..10]), None);
}
