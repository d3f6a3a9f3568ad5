//! Each generator on fixed seeds, beside GMP's `next_prime` from fixed starts.

use criterion::{BenchmarkId, Criterion, SamplingMode, Throughput};
use primelab_generate::{Generator, Method, Seed};

const PRIMES: u64 = 32;

fn main() {
    let mut criterion = Criterion::default().sample_size(10).configure_from_args();
    let mut group = criterion.benchmark_group("generate");
    group.sampling_mode(SamplingMode::Flat).throughput(Throughput::Elements(PRIMES));
    for method in [Method::Uniform, Method::Incremental] {
        let generator = Generator::bits(1024).method(method).build().unwrap();
        group.bench_function(BenchmarkId::new(method.name(), 1024), |b| {
            b.iter(|| {
                (0..PRIMES).map(|i| generator.generate(&Seed::from(1), i)).collect::<Vec<_>>()
            });
        });
    }
    #[cfg(feature = "gmp")]
    group.bench_function(BenchmarkId::new("gmp-next-prime", 1024), |b| {
        let start = |i: u64| {
            rug::Integer::from(3).pow_mod(&(5000 + i).into(), &(rug::Integer::from(1) << 1024))
        };
        b.iter(|| (0..PRIMES).map(|i| start(i).unwrap().next_prime()).collect::<Vec<_>>());
    });
    group.finish();
    criterion.final_summary();
}
