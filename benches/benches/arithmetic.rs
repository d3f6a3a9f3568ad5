//! The hot operations on each backend.

mod common;

use criterion::{BenchmarkId, SamplingMode, Throughput};
use primelab_arith::{Backend, Target};
use primelab_benches::{odd_numbers, prime};

fn main() {
    let mut criterion = common::criterion();
    for bits in [256, 512, 1024, 2048, 4096] {
        let numbers = odd_numbers(bits, 8, 1);
        let [a, e, n, ..] = &numbers[..] else { unreachable!() };
        // A power of a large prime has no small factor, so it meets every divisor.
        let rough = prime(128, 0).pow(bits / 128);
        let mut group = criterion.benchmark_group(format!("arithmetic/{bits}"));
        group.sampling_mode(SamplingMode::Flat);
        for &backend in Backend::available() {
            let id = |name: &str| BenchmarkId::new(name, backend);
            group.throughput(Throughput::Elements(8));
            group
                .bench_function(id("strong-base-2"), |b| b.iter(|| backend.strong_base2(&numbers)));
            if backend.lanes() > 1 {
                group.bench_function(id("strong-any-base"), |b| {
                    b.iter(|| backend.strong_bases(n, &numbers))
                });
            } else if matches!(bits, 256 | 1024) {
                group.throughput(Throughput::Elements(1));
                group.bench_function(id("pow-mod"), |b| b.iter(|| backend.pow_mod(a, e, n)));
                group.bench_function(id("gcd"), |b| b.iter(|| backend.gcd(a, n)));
                group.bench_function(id("divide-to-2^16"), |b| {
                    b.iter(|| backend.trial_divide(&rough, 1 << 16, Target::Prime))
                });
            }
        }
        group.throughput(Throughput::Elements(1));
        for (name, step) in [
            ("sieve-odd-to-2^20", &2u32.into()),
            ("sieve-progression-to-2^20", &(e >> (2 * bits / 3))),
        ] {
            group.bench_function(name, |b| {
                b.iter(|| {
                    Backend::auto().sieve(
                        n,
                        step,
                        primelab_generate::prime_window(bits),
                        1 << 20,
                        Target::Prime,
                    )
                })
            });
        }
    }
    criterion.final_summary();
}
