//! Printing the tables, and putting them on the pages.

use std::fs;

use primelab_measure::figure;

use crate::record::{FOLDER, Record};
use crate::repository::path;
use crate::{Result, digest, summary};

/// The pages whose tables are generated, each between a pair of comments that name it.
const PAGES: [&str; 3] = ["README.md", "docs/performance.md", "benches/results/README.md"];

fn machines(records: &[Record]) -> String {
    let measured = records.iter().filter(|record| !record.rows.is_empty());
    measured
        .map(|record| format!("- **{}**: {}\n", record.name, record.machine.replace('\n', " ")))
        .collect()
}

/// Prints the tables of these tasks, with the machines side by side.
pub(crate) fn print(records: &[Record], tasks: &[&str]) {
    println!("{}", machines(records));
    let tables =
        summary::tables(records, &|task| tasks.contains(&task)).into_iter().map(|(_, table)| table);
    tables.filter(|table| table != summary::NOT_MEASURED).for_each(|table| println!("{table}"));
}

/// Rewrites the figure, and the generated tables of the pages.
pub(crate) fn redraw(records: &[Record]) -> Result<()> {
    fs::write(path(FOLDER).join("peers.png"), figure::png(&summary::figure(records))?)?;
    let mut tables = summary::tables(records, &|_| true);
    tables.extend(digest::tables(records));
    tables.push(("machines", machines(records)));
    for name in PAGES {
        let mut page = fs::read_to_string(path(name))?;
        for (name, table) in &tables {
            let (open, close) = (format!("<!-- {name} -->\n"), format!("<!-- end of {name} -->"));
            if let Some((start, end)) = page.find(&open).zip(page.find(&close)) {
                page.replace_range(start + open.len()..end, &format!("{}\n", table.trim_end()));
            }
        }
        fs::write(path(name), page)?;
    }
    Ok(())
}
