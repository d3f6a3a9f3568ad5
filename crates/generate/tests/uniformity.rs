//! How near Maurer's algorithms come to uniform at 32 bits, judged by the largest prime factor of
//! p − 1: the feature of a prime that they construct.

use primelab_generate::{Generator, Method, Seed};

const SAMPLES: u64 = 4000;

/// How many primes have a largest factor of up to 11 bits, of 12 to 15 bits, and so on.
fn histogram(method: Method, seed: u64) -> [f64; 6] {
    let generator = Generator::bits(32).method(method).build().unwrap();
    let mut counts = [0.0; 6];
    for index in 0..SAMPLES {
        let mut rest =
            u32::try_from(generator.generate(&Seed::from(seed), index).unwrap().prime).unwrap() - 1;
        let mut d = 2;
        while d * d <= rest {
            if rest.is_multiple_of(d) { rest /= d } else { d += 1 }
        }
        counts[((rest.ilog2() as usize + 1) / 4).max(2) - 2] += 1.0;
    }
    counts
}

#[test]
fn the_full_algorithm_is_far_nearer_to_uniform_than_the_fast_one() {
    let uniform = histogram(Method::TrialDivision, 1);
    // The two-sample chi-square statistic, and the total variation distance.
    let compare = |method| {
        let pairs = || histogram(method, 2).into_iter().zip(uniform);
        let chi_square: f64 = pairs().map(|(a, b)| (a - b).powi(2) / (a + b)).sum();
        (chi_square, pairs().map(|(a, b)| (a - b).abs()).sum::<f64>() / (2 * SAMPLES) as f64)
    };
    let [control, full, fast] = [Method::Uniform, Method::MaurerFull, Method::Maurer].map(compare);
    println!("control {control:?}, full {full:?}, fast {fast:?}");
    // 20.5 is the 99.9th percentile for five degrees of freedom.
    assert!(control.0 < 20.5 && fast.0 > 10.0 * full.0);
    assert!(full.1 < 0.2 && fast.1 > 0.7);
}
