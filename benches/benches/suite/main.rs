//! Runs the workloads under criterion, and ends with the study's answer in plain lines.
//!
//! A benchmark's id is WORKLOAD/CONTENDER/BITS, and its time is for one prime, test or key. Under
//! `cargo test` each runs once, at the smallest size that has it.
#![forbid(unsafe_code)]

mod closing;

use std::collections::BTreeSet;
use std::env;
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};

use criterion::{
    AxisScale, BenchmarkId, Criterion, PlotConfiguration, PlottingBackend, SamplingMode,
};
use primelab_benches::batch::Batch;
use primelab_benches::contest::Peers;
use primelab_benches::workloads::{self, Workload};
use primelab_benches::{NATIVE_GMP, is_measuring};

use closing::Measured;

/// The fewest that criterion takes.
const SAMPLES: usize = 10;

fn main() {
    // Criterion draws with the same build of plotters as we do, which has no font of its own.
    primelab_measure::figure::register_font();
    let (start, folder) = (SystemTime::now(), report_folder());
    // These keep the whole suite within five minutes. Criterion's own flags override them.
    let mut criterion = Criterion::default()
        .sample_size(SAMPLES)
        .nresamples(5000)
        .warm_up_time(Duration::from_millis(1))
        .measurement_time(Duration::from_millis(250))
        .plotting_backend(PlottingBackend::Plotters)
        .output_directory(&folder)
        .configure_from_args();
    let measured: Vec<Measured> =
        workloads::ALL.iter().flat_map(|workload| run(&mut criterion, workload)).collect();
    criterion.final_summary();

    closing::print(&measured);
    let report = folder.join("report").join("index.html");
    if report.metadata().and_then(|file| file.modified()).is_ok_and(|written| written >= start) {
        println!("The report, with a plot for each group: {}", report.display());
    }
}

/// Where criterion would put it anyway. It does not tell, so we choose.
fn report_folder() -> PathBuf {
    let usual = || Path::new(env!("CARGO_TARGET_TMPDIR")).with_file_name("criterion");
    env::var_os("CRITERION_HOME").map_or_else(usual, PathBuf::from)
}

/// Runs those benchmarks of a workload that the filter lets through, and returns them. The sizes
/// are the outer loop, so that contenders are timed within seconds of each other.
fn run(criterion: &mut Criterion, workload: &'static Workload) -> Vec<Measured> {
    let mut group = criterion.benchmark_group(workload.name);
    group.sampling_mode(SamplingMode::Flat);
    group.plot_config(PlotConfiguration::default().summary_scale(scale(workload)));
    let (mut measured, mut seen) = (Vec::new(), BTreeSet::new());
    for &(bits, turns) in workload.suite {
        for mut contender in workload.contest(bits, Peers::Few).contenders {
            let is_smallest = seen.insert(contender.name.clone());
            if !is_smallest && !is_measuring() {
                continue;
            }
            let (mut batch, mut calls) = (None, 0);
            group.bench_function(BenchmarkId::new(label(&contender.name), bits), |bencher| {
                calls += 1;
                let batch = batch.get_or_insert_with(|| Batch::typical(&mut contender, turns));
                bencher.iter_custom(|iterations| {
                    let total: f64 =
                        (0..iterations).map(|_| batch.nanoseconds(&mut contender)).sum();
                    Duration::from_secs_f64(total / 1e9)
                });
            });
            // A list, a test and a loaded baseline take no samples.
            if calls >= SAMPLES {
                measured.push(Measured { workload, contender: contender.name, bits });
            }
        }
    }
    group.finish();
    measured
}

/// A logarithmic axis has its ticks at the powers of ten, so a shorter one might have none.
fn scale(workload: &Workload) -> AxisScale {
    match workload.suite {
        [(least, _), .., (most, _)] if *most >= 10 * least => AxisScale::Logarithmic,
        _ => AxisScale::Linear,
    }
}

/// A contender's part of an id, which a shell needs no quotes for.
fn label(contender: &str) -> String {
    match contender {
        "GMP" | "gmp" if NATIVE_GMP.is_none() => "stock-gmp".into(),
        _ => contender.replace(" on ", "/").replace(": ", "/").replace(' ', "-"),
    }
}
