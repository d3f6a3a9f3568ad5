use std::collections::BTreeMap;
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

const SMALL: &str = "study run --profile quick --max-bits 80 --samples 6 --only fig4,rounds";

pub(crate) fn read(folder: &tempfile::TempDir, name: &str) -> String {
    fs::read_to_string(folder.path().join(name)).unwrap()
}

/// A timing CSV without its column of times.
fn counts(csv: &str) -> Vec<String> {
    csv.lines()
        .map(|line| {
            line.split(',').enumerate().filter(|cell| cell.0 != 6).map(|cell| cell.1).collect()
        })
        .collect()
}

#[test]
fn every_experiment_runs_at_the_smallest_settings_and_is_listed() {
    let folder = tempfile::tempdir().unwrap();
    run_in(&folder, "study run --profile quick --max-bits 66 --min-bits 18 --samples 1").exits(0);
    for name in run_in(&folder, "study list").exits(0).lines() {
        assert!(read(&folder, &format!("data/{name}.csv")).lines().count() > 1, "{name}");
    }
    // One sample supports no verdict on a timing, and the exact counts need none.
    let report = read(&folder, "reports/supplement.md");
    let verdict = |claim: &str| {
        report
            .lines()
            .find(|line| line.starts_with(&format!("| {claim}")))
            .unwrap()
            .rsplit(" | ")
            .next()
            .unwrap()
    };
    assert_eq!(
        [verdict("5, 6 or 7 rounds"), verdict("At most ¼")],
        ["inconclusive |", "reproduced |"]
    );
    assert!(
        !(report + &read(&folder, "reports/README.md")).contains("NaN")
            && !read(&folder, "reports/index.html").contains("src=\"figures")
    );
}

#[test]
fn counts_repeat_and_other_experiments_are_left_alone() {
    let folder = tempfile::tempdir().unwrap();
    run_in(&folder, SMALL).exits(0);
    let (fig4, rounds) = (read(&folder, "data/fig4.csv"), read(&folder, "data/rounds.csv"));
    run_in(&folder, SMALL).exits(0);
    assert_eq!(counts(&read(&folder, "data/fig4.csv")), counts(&fig4));

    let fig4 = read(&folder, "data/fig4.csv");
    let ran = run_in(
        &folder,
        "study run --profile quick --max-bits 80 --samples 6 --only rounds --seed 5",
    );
    assert!(ran.err.contains("2 runs with different settings"), "{ran:?}");
    assert_eq!(read(&folder, "data/fig4.csv"), fig4);
    assert_ne!(counts(&read(&folder, "data/rounds.csv")), counts(&rounds));
}

#[test]
fn a_killed_run_resumes_and_spares_the_old_data() {
    let folder = tempfile::tempdir().unwrap();
    run_in(&folder, SMALL).exits(0);
    let before = read(&folder, "data/rounds.csv");
    let longer = "study run --max-bits 512 --samples 60 --only rounds";
    let mut child = crate::command(longer).current_dir(&folder).spawn().unwrap();
    let journal = loop {
        let files = fs::read_dir(folder.path().join("data/.unfinished"))
            .into_iter()
            .flatten()
            .flatten()
            .map(|file| file.path());
        if let Some(path) = files
            .into_iter()
            .find(|path| fs::read_to_string(path).is_ok_and(|text| text.lines().count() > 3))
        {
            break path;
        }
        assert!(child.try_wait().unwrap().is_none(), "the run ended before it could be killed");
    };
    child.kill().and_then(|()| child.wait()).unwrap();
    assert_eq!(read(&folder, "data/rounds.csv"), before);

    // A full disk would leave half a line.
    let kept = fs::read_to_string(&journal).unwrap();
    fs::write(&journal, format!("{kept}[\"rounds\",59,\"meth")).unwrap();
    assert!(run_in(&folder, SMALL).err.contains("not mixed in"));
    assert!(run_in(&folder, longer).err.contains("resuming"));
    let (_, _, first): (String, u32, String) =
        serde_json::from_str(kept.lines().nth(1).unwrap()).unwrap();
    let after = read(&folder, "data/rounds.csv");
    assert!(after.contains(first.lines().nth(1).unwrap()) && after.lines().count() == 1 + 60 * 7);
    assert!(!folder.path().join("data/.unfinished").exists());
}

#[test]
fn the_report_is_the_same_after_a_spreadsheet_has_saved_the_data() {
    let folder = tempfile::tempdir().unwrap();
    run_in(&folder, &format!("{SMALL} --export xlsx,svg,gnuplot")).exits(0);
    let outputs = || {
        ["index.html", "supplement.md", "study.xlsx", "svg/rounds.svg", "gnuplot/rounds.gp"]
            .map(|name| fs::read(folder.path().join("reports").join(name)).unwrap())
    };
    let (before, csv) = (outputs(), read(&folder, "data/rounds.csv"));

    let mut rows: Vec<String> =
        csv.lines().map(|line| format!("\"{}\";;\r\n", line.replace(',', "\";\""))).collect();
    rows[1..].reverse();
    let rows = rows.concat().replacen("\"80\"", "8,0E+01", 1).replace("\"80\"", "80,00");
    let saved = format!("\u{feff}My notes;;\r\n{rows};;\r\n");
    fs::write(
        folder.path().join("data/rounds.csv"),
        saved.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<u8>>(),
    )
    .unwrap();
    run_in(&folder, "study report").exits(0);
    assert!(outputs() == before);
}

#[test]
fn damaged_data_is_named_and_never_filled_in() {
    let folder = tempfile::tempdir().unwrap();
    run_in(&folder, SMALL).exits(0);
    let (path, csv) = (folder.path().join("data/rounds.csv"), read(&folder, "data/rounds.csv"));
    let report_with = |text: &str| {
        fs::write(&path, text).unwrap();
        run_in(&folder, "study report")
    };
    report_with(&csv.replacen(",80,", ",8.1E+11,", 1))
        .fails("line 2, column bits: '8.1E+11' looks rounded");
    report_with(&csv.replacen(",80,", ",many,", 1)).fails("line 2, column bits: 'many'");
    report_with(&csv.replacen(",k80/", ",k80//", 1)).fails("line 2, column levels: 'k80//");
    report_with(&csv.replace("nanoseconds", "time")).fails("no column 'nanoseconds'");
    assert!(
        report_with(&csv[..csv.trim_end().rfind('\n').unwrap()])
            .err
            .contains("has 41 rows, but its run recorded 42")
    );

    fs::remove_file(&path).unwrap();
    assert!(run_in(&folder, "study report").err.contains("rounds.csv"));
    assert!(
        read(&folder, "reports/supplement.md")
            .contains("Missing: there is no recorded data for rounds")
    );
    assert!(!folder.path().join("reports/figures/rounds.png").exists());

    let manifest = read(&folder, "data/manifest.json")
        .replace("\"format_version\": 5", "\"format_version\": 6");
    fs::write(folder.path().join("data/manifest.json"), manifest).unwrap();
    run_in(&folder, "study report").fails("format version 6");
}

#[test]
fn labels_from_the_data_stay_text() {
    let folder = tempfile::tempdir().unwrap();
    run_in(&folder, "study run --profile quick --max-bits 80 --only pretest --backend portable")
        .exits(0);
    let csv = read(&folder, "data/pretest.csv").replace("portable", "<b>|'`label`");
    fs::write(folder.path().join("data/pretest.csv"), csv).unwrap();
    let ran = run_in(&folder, "study report --export svg,gnuplot");
    assert!(ran.err.contains("differ from those that its run recorded"));
    for (name, escaped) in [
        ("supplement.html", "&lt;b&gt;|'`label`"),
        ("supplement.md", "&lt;b>\\|'\\`label\\`"),
        ("svg/pretest.svg", "&lt;b&gt;|&apos;`label`"),
        ("gnuplot/pretest.gp", "<b>|’’label’"),
    ] {
        // The label is there, and wherever it is, it is escaped.
        let text = read(&folder, &format!("reports/{name}"));
        let (found, all) = (
            text.matches(escaped).count(),
            text.matches("b>").count() + text.matches("b&gt;").count(),
        );
        assert!(found > 0 && found == all, "{name}: {found} of {all}");
    }
}

#[test]
fn a_replaced_run_is_kept_and_can_be_compared() {
    let folder = tempfile::tempdir().unwrap();
    let run = "study run --profile quick --max-bits 100 --only head-to-head";
    let first = run_in(&folder, run);
    assert!(first.err.contains("At 100 bits") && !first.err.contains("kept in"), "{first:?}");
    let native = |text: &str| text.replace('/', std::path::MAIN_SEPARATOR_STR);
    assert_eq!(first.out.trim(), native("./reports/index.html"));
    let before = read(&folder, "data/head-to-head.csv");
    let kept = native("kept in ./replaced-runs/1");
    assert!(run_in(&folder, &format!("{run} --seed 5")).err.contains(&kept));
    assert_eq!(read(&folder, "replaced-runs/1/data/head-to-head.csv"), before);
    assert_eq!(read(&folder, "replaced-runs/.gitignore"), "*\n");

    let table = run_in(&folder, "study compare . replaced-runs/1 --out both").exits(0);
    let settings = table.lines().find(|line| line.starts_with("Settings")).unwrap();
    assert!(settings.find("--seed 5").unwrap() < settings.find("--seed 2007").unwrap());
    assert!(table.contains("Machine") && table.contains("the study's cutoffs, on portable"));
    assert!(read(&folder, "both/compare.html").contains("data:image/png"));
    run_in(&folder, "study compare . both --out both").fails("manifest.json is missing");
}

#[test]
#[ignore = "needs gnuplot"]
fn gnuplot_runs_every_script() {
    let folder = tempfile::tempdir().unwrap();
    run_in(&folder, "study run --profile quick --max-bits 256 --export gnuplot").exits(0);
    let scripts = folder.path().join("reports/gnuplot");
    let names: Vec<_> = fs::read_dir(&scripts).unwrap().map(|file| file.unwrap().path()).collect();
    assert!(names.len() > 15);
    for script in names {
        let ran = std::process::Command::new("gnuplot")
            .arg(&script)
            .current_dir(&scripts)
            .output()
            .unwrap();
        assert!(ran.status.success() && ran.stderr.is_empty(), "{script:?}: {ran:?}");
        // gnuplot 6 warns at inline data in a multiplot.
        assert!(!fs::read_to_string(&script).unwrap().contains("'-'"));
        assert!(fs::read(script.with_extension("png")).unwrap().starts_with(b"\x89PNG"));
    }
}

#[test]
fn a_run_of_one_experiment_is_a_whole_page_and_names_its_figure() {
    for name in [
        "cutoff",
        "head-to-head",
        "factor-size",
        "fig2",
        "fig3",
        "fig4",
        "provable",
        "reach",
        "ecpp",
    ] {
        let folder = tempfile::tempdir().unwrap();
        let run = format!("study run --profile quick --max-bits 80 --samples 8 --only {name}");
        let ran = crate::finish(crate::command(&run).current_dir(&folder).env("PATH", ""), b"");
        let figure = ran.err.lines().last().unwrap().rsplit(' ').next().unwrap();
        assert!(figure.contains(name) && folder.path().join(figure).is_file(), "{ran:?}");
        assert!(!ran.err.contains("Missing data") && ran.err.contains("make graphs"), "{ran:?}");
        let pages = read(&folder, "reports/README.md") + &read(&folder, "reports/supplement.md");
        assert!(
            pages.contains(&format!("measured only {name}.")) && !pages.contains("not in this run")
        );
        assert!(
            pages
                .lines()
                .any(|line| line.starts_with("| this run |") && line.contains("--max-bits 80"))
        );
    }
}

/// The rows of a CSV that has no quotes, each as its cells by the names of their columns.
pub(crate) fn rows(csv: &str) -> Vec<BTreeMap<&str, &str>> {
    let header = csv.lines().next().unwrap();
    csv.lines().skip(1).map(|line| header.split(',').zip(line.split(',')).collect()).collect()
}

#[test]
fn the_race_has_the_cutoffs_that_won_the_sweep_and_other_seeds() {
    let folder = tempfile::tempdir().unwrap();
    let run =
        "study run --only cutoff --min-bits 200 --max-bits 200 --samples 10 --backend portable";
    crate::finish(crate::command(run).current_dir(&folder).env("PATH", ""), b"").exits(0);
    let csv = read(&folder, "data/cutoff.csv");
    let rows = rows(&csv);
    let bounds = run_in(&folder, "study bounds").exits(0);
    for (method, study) in [("miller-rabin-trial", "724"), ("maurer", "4000")] {
        let of = |variant| {
            rows.iter().filter(move |row| row["method"] == method && row["variant"] == variant)
        };
        let (mut times, mut candidates) = (BTreeMap::new(), BTreeMap::new());
        for row in of("sweep") {
            *times.entry(row["cutoff"]).or_insert(0) += row["nanoseconds"].parse::<u64>().unwrap();
            assert_eq!(
                *candidates.entry(row["sample"]).or_insert(row["candidates"]),
                row["candidates"]
            );
        }
        assert!(times.len() > 8 && times.contains_key(study));
        let best = times.iter().min_by_key(|entry| entry.1).unwrap().0;
        assert_eq!(of("best").filter(|row| row["cutoff"] == *best).count(), 10);
        assert!(of("best").all(|row| !candidates.contains_key(row["sample"])));
        assert!(bounds.contains(&format!("\nportable,{method},200,{best}\n")), "{bounds}");
    }

    let csv = read(&folder, "reports/estimates.csv");
    let estimates = self::rows(&csv);
    let value = |method: &str, against: &str| -> f64 {
        let is_wanted = |row: &&BTreeMap<&str, &str>| {
            [row["method"], row["variant"], row["against_variant"]] == [method, "best", against]
        };
        estimates.iter().find(is_wanted).unwrap()["value"].parse().unwrap()
    };
    let ratio = value("maurer", "") / value("miller-rabin-trial", "");
    assert!((value("maurer", "best") / ratio - 1.0).abs() < 1e-3);
}

#[test]
fn figures_3_and_4_take_the_best_cutoffs() {
    let folder = tempfile::tempdir().unwrap();
    let run =
        "study run --profile quick --min-bits 256 --max-bits 320 --only fig3,fig4 --cutoff best";
    run_in(&folder, run).exits(0);
    let csv = read(&folder, "data/fig4.csv");
    let rows = rows(&csv);
    let cutoff = |method: &str| {
        rows.iter().find(|row| row["method"] == method && row["bits"] == "320").unwrap()["cutoff"]
    };
    // The study gives the two different cutoffs, and Maurer's rule the same.
    assert_eq!(cutoff("maurer"), cutoff("miller-rabin-trial"));
    let paper = read(&folder, "reports/README.md");
    assert_eq!(paper.matches("does not judge the study's claims").count(), 2);
    assert!(read(&folder, "reports/supplement.md").contains("--cutoff best"));
}

#[test]
fn the_list_says_what_each_experiment_asks() {
    let list = crate::finish(&mut crate::command("study list --long"), b"").exits(0);
    assert!(list.lines().count() > 25 && list.lines().all(|line| line.ends_with('?')), "{list}");
}
