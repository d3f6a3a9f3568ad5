#[cfg(unix)]
use std::fs;

use crate::run_in;
use crate::study::{read, rows};

const JAVA: &str = "study run --only java --max-bits 128 --samples 10";

#[test]
fn without_java_the_paper_says_what_it_left_out() {
    let folder = tempfile::tempdir().unwrap();
    crate::finish(crate::command(JAVA).current_dir(&folder).env("PATH", folder.path()), b"")
        .exits(0);
    assert!(read(&folder, "reports/README.md").contains(
        "Left out: java, java-client and java-no-intrinsics, because there is no java on the PATH."
    ));
}

/// A folder that holds a shell script named java.
#[cfg(unix)]
fn with_java(script: &str) -> tempfile::TempDir {
    use std::os::unix::fs::PermissionsExt;

    let folder = tempfile::tempdir().unwrap();
    let java = folder.path().join("java");
    fs::write(&java, format!("#!/bin/sh\n{script}\n")).unwrap();
    fs::set_permissions(&java, fs::Permissions::from_mode(0o755)).unwrap();
    folder
}

#[cfg(unix)]
#[test]
fn a_java_that_fails_is_quoted_once_for_each_jvm() {
    let folder = with_java(
        "echo 'Picked up X: -Dkey=1' >&2; echo \"Could not reserve space in $PWD\"; exit 1",
    );
    let run = "study run --profile quick --only java,cutoff --max-bits 80";
    let ran =
        crate::finish(crate::command(run).current_dir(&folder).env("PATH", folder.path()), b"");
    let reason = "java, because java could not start (it said: Could not reserve space in ";
    assert_eq!(ran.err.matches(reason).count(), 1, "{ran:?}");
    let paper = read(&folder, "reports/README.md");
    assert!(
        paper.matches(reason).count() == 2
            && !paper.contains("version 11")
            && !paper.contains("-Dkey")
    );
}

/// The script holds a named pipe open, so the pipe ends only when the script and its child have.
#[cfg(unix)]
#[test]
fn no_java_outlives_a_run_that_is_killed() {
    use std::io::{BufRead, BufReader, Read};
    use std::process::Command;

    for signal in ["TERM", "KILL"] {
        let folder = with_java("exec >\"$PIPE\"; pwd; /bin/sleep 60; echo survived");
        let pipe = folder.path().join("pipe");
        assert!(Command::new("mkfifo").arg(&pipe).status().unwrap().success());
        let mut run = crate::command(JAVA);
        let mut run =
            run.current_dir(&folder).env("PATH", folder.path()).env("PIPE", &pipe).spawn().unwrap();
        let mut pipe = BufReader::new(fs::File::open(&pipe).unwrap());
        let (mut its_folder, mut rest) = (String::new(), String::new());
        pipe.read_line(&mut its_folder).unwrap();
        let kill = format!("kill -s {signal} {}", run.id());
        assert!(Command::new("sh").args(["-c", &kill]).status().unwrap().success());
        run.wait().unwrap();
        pipe.read_to_string(&mut rest).unwrap();
        assert!(rest.is_empty() && !fs::exists(its_folder.trim_end()).unwrap(), "{signal}");
    }
}

#[cfg(unix)]
#[test]
fn a_java_that_refuses_the_flags_or_the_source_is_left_out() {
    let folder = with_java("[ \"$*\" = -version ]");
    crate::finish(crate::command(JAVA).current_dir(&folder).env("PATH", folder.path()), b"")
        .exits(0);
    let paper = read(&folder, "reports/README.md");
    assert!(paper.contains("Left out: java, because java could not run a source file"), "{paper}");
    assert!(
        paper.contains("java-client and java-no-intrinsics, because this JVM refuses the flags")
    );
}

#[test]
#[ignore = "needs a JDK"]
fn java_is_measured_in_three_ways() {
    let folder = tempfile::tempdir().unwrap();
    run_in(&folder, "study run --only java --max-bits 128 --samples 5").exits(0);
    let (paper, csv) = (read(&folder, "reports/README.md"), read(&folder, "data/java.csv"));
    assert!(!paper.contains("Left out"), "{paper}");
    for jvm in ["java", "java-no-intrinsics", "java-client"] {
        assert!(paper.contains(&format!("\n| {jvm} | 5 | ")), "{paper}");
        assert_eq!(csv.matches(&format!("\ntrial-division,no-exit,{jvm},20,")).count(), 5);
    }
}

#[test]
#[ignore = "needs a JDK"]
fn every_cutoff_on_java_meets_the_same_candidates() {
    let folder = tempfile::tempdir().unwrap();
    run_in(&folder, "study run --profile quick --only cutoff --max-bits 256 --samples 30").exits(0);
    let csv = read(&folder, "data/cutoff.csv");
    let rows = rows(&csv);
    let swept: Vec<_> =
        rows.iter().filter(|row| row["backend"] == "java" && row["variant"] == "sweep").collect();
    assert!(swept.len() > 200);
    for row in &swept {
        let first = swept
            .iter()
            .find(|other| other["method"] == row["method"] && other["sample"] == row["sample"]);
        assert_eq!(row["candidates"], first.unwrap()["candidates"]);
        assert_eq!(
            row["levels"].rsplit(' ').next().unwrap().split('/').nth(1),
            Some(row["cutoff"])
        );
    }
}
