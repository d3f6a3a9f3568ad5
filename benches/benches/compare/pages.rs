//! Printing the tables, putting them on the pages, and checking that they are there.

use std::fs;

use primelab_benches::path;
use primelab_measure::figure::png;

use crate::record::{FOLDER, Record};
use crate::{Result, digest, figure, tables};

/// The pages whose tables are generated, each between a pair of comments that name it.
const PAGES: [&str; 3] = ["README.md", "docs/performance.md", "benches/results/README.md"];

fn machines(records: &[Record]) -> String {
    let measured = records.iter().filter(|record| !record.rows.is_empty());
    measured
        .map(|record| format!("- **{}**: {}\n", record.name, record.machine.replace('\n', " ")))
        .collect()
}

/// Prints the tables of these workloads, with the machines side by side.
pub(crate) fn print(records: &[Record], workloads: &[&str]) {
    println!("{}", machines(records));
    for (_, table) in tables::all(records, &|name| workloads.contains(&name)) {
        if table != tables::NOT_MEASURED {
            println!("{table}");
        }
    }
}

/// Rewrites the figure, and the generated tables of the pages.
pub(crate) fn redraw(records: &[Record]) -> Result<()> {
    fs::write(path(FOLDER).join("peers.png"), png(&figure::of_peers(records))?)?;
    for (name, page) in outdated(records)? {
        fs::write(path(name), page)?;
    }
    Ok(())
}

/// Fails unless every table on the pages follows from the records.
pub(crate) fn check(records: &[Record]) -> Result<()> {
    let names: Vec<&str> = outdated(records)?.into_iter().map(|page| page.0).collect();
    if !names.is_empty() {
        let problem = format!("the tables of {} do not follow from {FOLDER}", names.join(" and "));
        return Err(format!("{problem}; run `make bench ARGS=redraw`").into());
    }
    println!("the tables of {} follow from the records", PAGES.join(", "));
    Ok(())
}

/// Each page whose tables differ from the records, with the text that it should have.
fn outdated(records: &[Record]) -> Result<Vec<(&'static str, String)>> {
    let mut tables = tables::all(records, &|_| true);
    tables.extend(digest::tables(records));
    tables.push(("machines", machines(records)));
    let (mut outdated, mut placed) = (Vec::new(), Vec::new());
    for name in PAGES {
        let before = fs::read_to_string(path(name))?;
        let mut page = before.clone();
        for (name, table) in &tables {
            let (open, close) = (format!("<!-- {name} -->\n"), format!("<!-- end of {name} -->"));
            if let Some((start, end)) = page.find(&open).zip(page.find(&close)) {
                page.replace_range(start + open.len()..end, &format!("{}\n", table.trim_end()));
                placed.push(name);
            }
        }
        if page != before {
            outdated.push((name, page));
        }
    }
    // A table whose marks were lost would otherwise go stale unseen.
    if let Some((name, _)) = tables.iter().find(|table| !placed.contains(&&table.0)) {
        let marks = format!("<!-- {name} --> and <!-- end of {name} -->");
        return Err(format!("no page has a place for a table; add the lines {marks}").into());
    }
    Ok(outdated)
}
