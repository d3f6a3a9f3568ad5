use std::fs;

use crate::run_in;
use crate::study::{read, rows};

#[test]
fn a_race_gives_a_csv_a_figure_and_ratios() {
    let folder = tempfile::tempdir().unwrap();
    let race = "study race --method proven,maurer,proven --bits 100,16 --samples 40 --out r";
    let ran = run_in(&folder, &format!("{race} --json"));
    assert!(ran.err.contains("proven is named more than once"), "{ran:?}");
    let lines = ran.exits(0);
    let lines: Vec<serde_json::Value> = lines.lines().map(|line| line.parse().unwrap()).collect();
    let keys: Vec<String> =
        lines.iter().map(|line| format!("{} {}", line["bits"], line["method"])).collect();
    assert_eq!(keys, ["16 \"proven\"", "16 \"maurer\"", "100 \"proven\"", "100 \"maurer\""]);

    let csv = read(&folder, "r/race.csv");
    let total = |method: &str| -> f64 {
        let rows = csv.lines().map(|line| line.split(',').collect::<Vec<_>>());
        rows.filter(|row| row[0] == method && row[3] == "100")
            .map(|row| row[6].parse::<f64>().unwrap())
            .sum()
    };
    let plain = lines[3]["plain_ratio"]["value"].as_f64().unwrap();
    assert!((plain * total("proven") / total("maurer") - 1.0).abs() < 1e-9);
    assert!(fs::read(folder.path().join("r/race.png")).unwrap().starts_with(b"\x89PNG"));

    run_in(&folder, "study race --method trial-division --bits 20,65 --out none")
        .fails("limit of 64");
    assert!(!folder.path().join("none").exists());
}

#[test]
fn contenders_take_settings_and_run_on_several_backends() {
    let folder = tempfile::tempdir().unwrap();
    let contenders = "maurer,maurer:cutoff=4096:pretest,miller-rabin-trial:rounds=40:cutoff=best";
    let race = format!(
        "study race --method {contenders} --bits 128 --samples 10 \
         --backend num-bigint,portable --out r"
    );
    let lines = run_in(&folder, &format!("{race} --json --export svg")).exits(0);
    let lines: Vec<serde_json::Value> = lines.lines().map(|line| line.parse().unwrap()).collect();
    for (lines, backend) in lines.chunks(3).zip(["num-bigint", "portable"]) {
        let typed: Vec<_> = lines.iter().map(|line| line["method"].as_str().unwrap()).collect();
        assert_eq!(typed.join(","), contenders);
        assert!(
            lines.iter().all(|line| line["backend"] == backend)
                && lines[0]["ratio"]["value"] == 1.0
        );
    }
    assert!(lines.len() == 6 && read(&folder, "r/race.svg").contains("maurer:cutoff=4096:pretest"));

    let csv = read(&folder, "r/race.csv");
    for row in rows(&csv).iter().filter(|row| row["variant"] == "cutoff=4096:pretest") {
        for level in row["levels"].split(' ') {
            let numbers: Vec<u64> = level[1..].split('/').map(|n| n.parse().unwrap()).collect();
            assert!(numbers[0] < 20 || numbers[1] == numbers[0].pow(2) / 4, "{level}");
        }
    }
    let tested = rows(&csv).into_iter().filter(|row| row["variant"] == "rounds=40:cutoff=best");
    assert_eq!(
        tested.filter(|row| row["exponentiations"].parse::<u32>().unwrap() >= 40).count(),
        20
    );
    assert_eq!(run_in(&folder, &race).exits(0).matches(" num-bigint ").count(), 3);
}

#[test]
fn a_contender_sets_the_size_of_q_and_the_base_case() {
    let folder = tempfile::tempdir().unwrap();
    let race = "study race --method maurer:q=0.5,maurer:q=1/3:base-case=40 --bits 100 --samples 8";
    run_in(&folder, &format!("{race} --out r")).exits(0);
    let csv = read(&folder, "r/race.csv");
    for row in rows(&csv) {
        let sizes = row["levels"].split(' ').map(|level| level.split('/').next().unwrap());
        let expected = if row["variant"] == "q=0.5" { "k14 k26 k51 k100" } else { "k35 k100" };
        assert_eq!(sizes.collect::<Vec<_>>().join(" "), expected);
    }
    assert_eq!(rows(&csv).len(), 16);
}

#[test]
fn a_contender_that_cannot_run_is_refused_before_anything_is_written() {
    let folder = tempfile::tempdir().unwrap();
    for (contender, advice) in [
        ("mauer", "choose one of"),
        ("maurer:", "is no setting"),
        ("maurer:cutof=9", "cutoff=N"),
        ("maurer:cutoff=-1", "a number such as 4096"),
        ("maurer:cutoff=99999999", "at most 16777216"),
        ("maurer:pretest:pretest", "give each once"),
        ("maurer:rounds=3", "miller-rabin-trial"),
        ("maurer:q=0.3", "from 1/3"),
        ("maurer:q=half", "such as 0.5"),
        ("maurer:base-case=41", "from 5 to 40"),
        ("maurer:base-case=x", "whole number"),
        ("shawe-taylor:q=0.5", "use maurer"),
        ("miller-rabin:cutoff=best", "no cutoff to choose"),
        ("miller-rabin:rounds=0", "at least one"),
        ("proven:cutoff=study", "use best"),
    ] {
        run_in(&folder, &format!("study race --method {contender} --bits 100 --out r"))
            .fails(advice);
    }
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 0);
}
