//! A sample of each stored format, as it was released. The samples never change, and must always
//! open.

use std::fs;
use std::path::{Path, PathBuf};

use crate::{command, finish, run_in};

fn sample(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/samples").join(name)
}

#[test]
fn certificates() {
    for name in ["mpu-1.0.cert", "primo-4.out"] {
        let answer = finish(command("verify").arg(sample(name)), b"").exits(0);
        assert!(answer.starts_with(
            "57896044618658097711785492504343953926634992332820282019728792003956564819949: prime"
        ));
    }
    finish(command("verify").arg(sample("mpu-1.0-proven.cert")), b"").exits(0);
}

#[test]
fn checkpoint_version_1() {
    let folder = tempfile::tempdir().unwrap();
    fs::copy(sample("checkpoint-1.txt"), folder.path().join("saved")).unwrap();
    let certificate = run_in(&folder, "prove 2^255-19 --checkpoint saved").exits(0);
    // The sample has only its first steps, and the proof must begin with those.
    let saved = fs::read_to_string(sample("checkpoint-1.txt")).unwrap();
    let steps = &saved[saved.find("Type ECPP").unwrap()..saved.find("SHA-256").unwrap()];
    assert!(certificate.contains(steps));
    finish(&mut command("verify -"), certificate.as_bytes()).exits(0);
}

#[test]
fn fingerprint_version_1() {
    let token = fs::read_to_string(sample("fingerprint-1.txt")).unwrap();
    finish(&mut command(&format!("fingerprint - --check {token}")), b"primelab").exits(0);
}

/// Draws the sample's report, and gives the text of the paper and its supplement.
fn study_data(name: &str) -> String {
    let folder = tempfile::tempdir().unwrap();
    fs::create_dir(folder.path().join("data")).unwrap();
    let files: Vec<_> = fs::read_dir(sample(name)).unwrap().map(Result::unwrap).collect();
    for file in &files {
        fs::copy(file.path(), folder.path().join("data").join(file.file_name())).unwrap();
    }
    let ran = run_in(&folder, "study report");
    // An experiment that is added later may be missing, but none of these files may be.
    assert!(
        files.iter().all(|file| !ran.err.contains(&*file.file_name().to_string_lossy())),
        "{ran:?}"
    );
    ran.exits(0);
    let read = |name: &str| fs::read_to_string(folder.path().join("reports").join(name)).unwrap();
    read("README.md") + &read("supplement.md")
}

#[test]
fn study_data_version_1() {
    assert!(study_data("study-1").contains("3,597 of 38,635"));
}

#[test]
fn study_data_versions_2_to_5() {
    for name in ["study-2", "study-3", "study-4", "study-5"] {
        let report = study_data(name);
        assert!(
            report.contains("3,597 of 38,635") && report.contains("| this run | portable | "),
            "{name}"
        );
    }
}
