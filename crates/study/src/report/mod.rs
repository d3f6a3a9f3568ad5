//! Turning sections into pages.

pub(crate) mod claim;
pub(crate) mod estimates;
mod html;
mod markdown;
mod numbering;
mod prose;
mod section;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use primelab_measure::figure::{self, Figure};
use rayon::prelude::*;

use crate::error::{Result, StudyError};
pub(crate) use prose::{Facts, Prose, prose};
pub(crate) use section::{Block, Names, Section};

/// Sections that make one page.
pub(crate) struct Document {
    pub(crate) names: Names,
    /// The letter before the numbers of its figures and tables.
    pub(crate) series: &'static str,
    pub(crate) has_numbered_sections: bool,
    pub(crate) sections: Vec<Section>,
}

impl Document {
    /// A page whose headings have no numbers.
    pub(crate) fn new(names: Names, series: &'static str, sections: Vec<Section>) -> Self {
        Self { names, series, has_numbered_sections: false, sections }
    }
}

pub(crate) fn figures(documents: &[Document]) -> Vec<&Figure> {
    documents.iter().flat_map(|document| &document.sections).flat_map(Section::figures).collect()
}

/// Where the files of a report go.
pub(crate) struct Pages<'a> {
    pub(crate) folder: &'a Path,

    /// What comes before an image's name, such as a folder and its slash.
    pub(crate) images: &'a str,
}

impl Pages<'_> {
    pub(crate) fn image(&self, name: &str) -> PathBuf {
        self.folder.join(format!("{}{name}.png", self.images))
    }

    /// Each document in both forms and every figure, each with its place.
    pub(crate) fn files(&self, documents: &mut [Document]) -> Result<Vec<(PathBuf, Vec<u8>)>> {
        numbering::number(documents);
        let figures = figures(documents);
        // A few at a time: each needs some 20 MB while it is drawn.
        let drawn = figures.par_iter().with_min_len(figures.len().div_ceil(8).max(1));
        let images: BTreeMap<&str, Vec<u8>> = drawn
            .map(|f| Ok((f.name, figure::png(f).map_err(StudyError::Drawing)?)))
            .collect::<Result<_>>()?;
        let mut files = Vec::new();
        for Document { names, sections, .. } in documents.iter() {
            let pages = [
                (names.markdown, markdown::render(sections, self.images)),
                (names.html, html::render(sections, &images)),
            ];
            files.extend(pages.map(|(name, text)| (self.folder.join(name), text.into_bytes())));
        }
        files.extend(images.into_iter().map(|(name, bytes)| (self.image(name), bytes)));
        Ok(files)
    }
}
