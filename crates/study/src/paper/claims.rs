//! The paper's conclusion, and its tables of claims.

use crate::analysis::words::span;
use crate::error::Result;
use crate::experiments::{cutoff, reach};
use crate::machines::recorded::Machines;
use crate::report::claim::{Finding, Verdict};
use crate::report::{Facts, Section, prose};

/// It follows from the present run, and from the verdicts of the `sections` before it.
pub(super) fn conclusion(machines: &Machines, sections: &[Section]) -> Result<Section> {
    let present = machines.present.as_ref();
    let misses_most = |finding: &Finding| {
        finding.claim.text == reach::MISSES_MOST.text && finding.verdict() == Verdict::Reproduced
    };
    let facts = cutoff::findings::facts(machines.best())
        .maybe("bits", present.map(|present| present.bits))
        .maybe("study_ratios", present.and_then(|present| span(present.ratios())))
        .flag("reaches_few", findings(sections).any(misses_most));
    Section::written(prose!("conclusion"), facts)
}

fn findings(sections: &[Section]) -> impl Iterator<Item = &Finding> {
    sections.iter().flat_map(|section| &section.findings)
}

/// The verdicts of the paper's own `sections`.
pub(super) fn verdicts(sections: &[Section]) -> Result<Section> {
    let rows = findings(sections).filter(|finding| !finding.is_minor).map(Finding::brief_row);
    Section::written(
        prose!("verdicts"),
        Facts::new().table("verdicts", &Finding::BRIEF_HEADER, rows),
    )
}

/// A header, and a row for every claim of the paper and the supplement.
pub(super) fn claim_rows(documents: [&[Section]; 2]) -> Vec<Vec<String>> {
    let rows = documents.into_iter().flat_map(findings).map(Finding::row);
    [Finding::HEADER.map(String::from).to_vec()].into_iter().chain(rows).collect()
}

pub(super) fn claims(rows: &[Vec<String>]) -> Result<Section> {
    Section::written(prose!("claims"), Facts::new().table("claims", &rows[0], rows[1..].to_vec()))
}
