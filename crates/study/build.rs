//! Records what the study was built from, for the manifest.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

/// The libraries whose speed or output shows in the data.
const LIBRARIES: [&str; 5] = ["num-bigint", "rand", "chacha20", "rug", "gmp-mpfr-sys"];

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    let rustc = env::var("RUSTC").unwrap_or_else(|_| "rustc".into());
    let facts = [
        ("COMPILER", output(&rustc, &["--version"])),
        ("COMMIT", commit()),
        ("LIBRARIES", libraries()),
    ];
    for (name, value) in facts {
        println!("cargo::rustc-env=PRIMELAB_{name}={}", value.as_deref().unwrap_or("unknown"));
    }
}

fn output(program: &str, arguments: &[&str]) -> Option<String> {
    let output = Command::new(program).args(arguments).output().ok()?;
    output.status.success().then(|| String::from_utf8_lossy(&output.stdout).trim().to_owned())
}

fn commit() -> Option<String> {
    // A crate made by `cargo package` carries its commit in this file.
    if let Ok(info) = fs::read_to_string(".cargo_vcs_info.json") {
        return Some(info.split('"').find(|word| word.len() == 40)?[..12].to_owned());
    }
    // Timings from a debug build are not worth a rebuild after every commit.
    if env::var("PROFILE").ok()? != "release" {
        return None;
    }
    // This fails inside a repository that is not ours.
    output("git", &["ls-files", "--error-unmatch", "build.rs"])?;
    let log = output("git", &["rev-parse", "--git-path", "logs/HEAD"])?;
    if Path::new(&log).exists() {
        println!("cargo::rerun-if-changed={log}");
    }
    println!("cargo::rerun-if-changed=..");
    let changes = output("git", &["status", "--porcelain", "--untracked-files=no", "--", ".."])?;
    let hash = output("git", &["rev-parse", "--short=12", "HEAD"])?;
    Some(if changes.is_empty() { hash } else { hash + "-modified" })
}

/// `name version` pairs from the lock file of the workspace being built.
fn libraries() -> Option<String> {
    let starts = ["OUT_DIR", "CARGO_MANIFEST_DIR"]
        .map(|name| PathBuf::from(env::var_os(name).unwrap_or_default()));
    let folders = starts.iter().flat_map(|start| start.ancestors());
    let mut locks = folders.filter_map(|folder| fs::read_to_string(folder.join("Cargo.lock")).ok());
    let lock = locks.find(|lock| lock.contains("name = \"primelab-study\""))?;
    let packages = lock.split("[[package]]").map(|package| package.split('"').collect::<Vec<_>>());
    let packages: Vec<Vec<&str>> = packages.filter(|fields| fields.len() > 3).collect();
    // The lock file lists versions in rising order, and the benchmarks' peers bring in older ones.
    let newest =
        |name: &str| packages.iter().rfind(|p| p[1] == name).map(|p| format!("{name} {}", p[3]));
    Some(LIBRARIES.into_iter().filter_map(newest).collect::<Vec<_>>().join(","))
}
