//! The complete tables in Markdown, with the machines side by side.

use std::collections::BTreeSet;

use primelab_benches::rows::Rows;
use primelab_benches::workloads;

use crate::lines::Line;
use crate::record::Record;
use crate::summary::{Lines, Part, TABLES};

pub(crate) const NOT_MEASURED: &str = "Not measured.\n";

fn all_times(rows: &Rows) -> Vec<Line> {
    let names = rows.0.iter().map(|row| (&row.workload, &row.contender));
    let line = |(workload, contender): (&String, &String)| Line {
        label: format!("`{workload}`: {contender}"),
        ..Line::mean_times(rows, contender, 1.0)
    };
    BTreeSet::from_iter(names).into_iter().map(line).collect()
}

/// The machine's name, and the commits that were measured.
pub(crate) fn source(name: &str, commits: &BTreeSet<String>) -> String {
    commits.iter().fold(name.into(), |name, commit| format!("{name}, at {commit}"))
}

/// Each table, from the workloads that are `wanted`.
pub(crate) fn all(
    records: &[Record],
    wanted: &dyn Fn(&str) -> bool,
) -> Vec<(&'static str, String)> {
    let has_table = |name: &str| TABLES.iter().flat_map(|table| table.2).any(|part| part.0 == name);
    let remaining = workloads::ALL.iter().filter(|workload| !has_table(workload.name));
    let remaining: Vec<Part> = remaining.map(|one| (one.name, all_times as Lines)).collect();
    let table = |(name, corner, parts): (&'static str, &str, &[Part])| {
        let mut lines: Vec<(String, Line)> = Vec::new();
        for record in records {
            let parts = parts.iter().filter(|part| wanted(part.0));
            let own = parts.flat_map(|(workload, lines)| lines(&Rows::of(&record.rows, workload)));
            let own = own.filter(|line| !line.cells.is_empty());
            lines.extend(own.map(|line| (source(&record.name, &line.commits), line)));
        }
        (name, markdown(corner, &lines))
    };
    TABLES
        .iter()
        .copied()
        .chain([("remaining", "Milliseconds", &remaining[..])])
        .map(table)
        .collect()
}

/// A table of lines, each with its source.
fn markdown(corner: &str, lines: &[(String, Line)]) -> String {
    if lines.is_empty() {
        return NOT_MEASURED.into();
    }
    let sizes: BTreeSet<u32> = lines.iter().flat_map(|line| line.1.cells.keys().copied()).collect();
    let row = |first: &str, second: &str, cell: &dyn Fn(u32) -> String| {
        let cells: Vec<String> = sizes.iter().map(|&bits| cell(bits)).collect();
        format!("| {first} | {second} | {} |\n", cells.join(" | "))
    };
    let mut table = row("Machine", corner, &|bits| format!("{bits} bits"));
    table += &row("---", "---", &|_| "---".into());
    for (source, Line { label, cells, .. }) in lines {
        table += &row(source, label, &|bits| cells.get(&bits).map_or("–".into(), String::clone));
    }
    table
}
