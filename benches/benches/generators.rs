//! Each generator on fixed seeds and, with the feature `gmp`, GMP's `next_prime` from fixed starts.
//!
//! Methods draw different candidates, so their luck differs by some 15% here. `make bench` compares
//! them properly.

mod common;

use criterion::{BenchmarkId, SamplingMode, Throughput};
use primelab_generate::{Generator, Method, Seed};

fn main() {
    let mut criterion = common::criterion();
    let mut group = criterion.benchmark_group("generate");
    group.sampling_mode(SamplingMode::Flat);
    for (bits, primes) in [(32, 1000), (256, 256), (1024, 64)] {
        for &method in
            Method::ALL.iter().filter(|&&method| method != Method::TrialDivision || bits == 32)
        {
            let generator = Generator::bits(bits).method(method).build().unwrap();
            let primes = if generator.trial_bound().is_some() { primes } else { primes / 8 };
            group.throughput(Throughput::Elements(primes));
            group.bench_function(BenchmarkId::new(method.name(), bits), |b| {
                b.iter(|| {
                    (0..primes)
                        .map(|i| generator.generate(&Seed::from(1), i).unwrap())
                        .collect::<Vec<_>>()
                });
            });
        }
        #[cfg(feature = "gmp")]
        {
            use primelab_benches::{odd_numbers, to_gmp};
            let starts: Vec<_> = odd_numbers(bits, primes as usize, 1).iter().map(to_gmp).collect();
            group.throughput(Throughput::Elements(primes));
            group.bench_function(BenchmarkId::new("gmp-next-prime", bits), |b| {
                b.iter(|| {
                    starts.iter().map(|start| start.clone().next_prime()).collect::<Vec<_>>()
                });
            });
        }
    }
    group.finish();
    criterion.final_summary();
}
