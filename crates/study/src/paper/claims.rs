//! The supplement's verdicts, gathered under the sources' main claims.

use crate::data::table::group;
use crate::error::Result;
use crate::report::claim::{Finding, Verdict};
use crate::report::{Facts, Section, prose};

const VERDICTS: [Verdict; 4] =
    [Verdict::Reproduced, Verdict::NotReproduced, Verdict::Depends, Verdict::Inconclusive];

fn findings(documents: [&[Section]; 2]) -> impl Iterator<Item = &Finding> {
    documents.into_iter().flatten().flat_map(|section| &section.findings)
}

/// A header, and a row for every claim with every measurement of it.
pub(super) fn for_a_spreadsheet(documents: [&[Section]; 2]) -> Vec<Vec<String>> {
    let header = Finding::FULL_HEADER.map(String::from).to_vec();
    [header].into_iter().chain(findings(documents).map(Finding::full_row)).collect()
}

/// An overview, and then a section for each main claim.
pub(super) fn sections(documents: [&[Section]; 2]) -> Result<Vec<Section>> {
    let (mut overview, mut sections) = (Vec::new(), Vec::new());
    for (topic, findings) in group(findings(documents), |finding| finding.claim.topic) {
        let count = |verdict: Verdict| {
            findings.iter().filter(|finding| finding.verdict() == verdict).count().to_string()
        };
        overview.push([topic.text().into()].into_iter().chain(VERDICTS.map(count)).collect());
        sections.push(one_topic(topic.text(), &findings)?);
    }
    let header =
        ["Main claim", "Reproduced", "Not reproduced", "Depends on the platform", "Inconclusive"];
    let facts = Facts::new().table("claims", &header, overview);
    sections.insert(0, Section::written(prose!("claims"), facts)?);
    Ok(sections)
}

fn one_topic(title: &str, findings: &[&Finding]) -> Result<Section> {
    const RECORDED_COLUMN: usize = 3;
    let mut rows = vec![Finding::HEADER.map(String::from).to_vec()];
    rows.extend(findings.iter().map(|finding| finding.row()));
    if findings.iter().all(|finding| finding.recorded.is_empty()) {
        rows.iter_mut().for_each(|row| _ = row.remove(RECORDED_COLUMN));
    }
    let header = rows.remove(0);
    Section::written(
        prose!("topic"),
        Facts::new().text("title", title).table("topic", &header, rows),
    )
}
