use std::fs;

use crate::run_in;

#[test]
fn a_run_writes_the_data_and_the_four_figures() {
    let folder = tempfile::tempdir().unwrap();
    run_in(
        &folder,
        "study run --profile quick --max-bits 14 --samples 10 --only fig1,fig2,fig3,fig4",
    )
    .exits(0);
    let figures: Vec<_> =
        fs::read_dir(folder.path().join("reports/figures")).unwrap().flatten().collect();
    for number in 1..=4 {
        let csv = fs::read_to_string(folder.path().join(format!("data/fig{number}.csv"))).unwrap();
        assert!(csv.starts_with("method,variant,backend,bits,sample,primes,nanoseconds,"));
        let figure = figures
            .iter()
            .find(|file| file.file_name().to_string_lossy().starts_with(&format!("fig{number}-")));
        assert!(fs::read(figure.unwrap().path()).unwrap().starts_with(b"\x89PNG"));
    }
}

#[test]
fn bad_settings_are_refused_before_anything_is_written() {
    let folder = tempfile::tempdir().unwrap();
    run_in(&folder, "study run --only fig9").fails("fig1");
    run_in(&folder, "study run --min-bits 99 --max-bits 9").fails("above the maximum");
    run_in(&folder, "study run --samples 0").fails("samples");
    run_in(&folder, "study report").fails("study run");
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 0);
}
