//! A wrong figure for the expected work would bias a benchmark, and no interval would show it.

use primelab_benches::contest::Peers;
use primelab_benches::workloads::ALL;
use primelab_measure::stats::mean;

/// The expected work along a progression is only approximate.
const ALLOWANCE: f64 = 1.03;

#[test]
#[ignore = "it runs thousands of searches"]
fn the_work_of_real_searches_averages_what_is_expected() {
    let mut checked = 0;
    for workload in ALL {
        // The smallest size at which the work is counted.
        let Some(&(bits, _)) = workload.suite.iter().find(|size| size.0 > 64) else { continue };
        for mut contender in workload.contest(bits, Peers::Few).contenders {
            let work = (0..100).map(|sample| (contender.turn)(sample).relative_work());
            let Some(work) = work.collect::<Option<Vec<f64>>>() else { continue };
            let mean = mean(&work).unwrap();
            // There are dozens of these, so each gets twice its 95% margin.
            let margin = (mean.high / mean.value).powi(2) * ALLOWANCE;
            let name = format!("{}/{}/{bits}: {mean:.3?}", workload.name, contender.name);
            println!("{name}");
            assert!((1.0 / margin..margin).contains(&mean.value), "{name}");
            checked += 1;
        }
    }
    assert!(checked >= 20, "only {checked} contenders count their work");
}
