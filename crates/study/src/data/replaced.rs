//! Keeping the measurements that a new run replaces, and any file of someone else's.

use std::fs;
use std::path::{Component, Path, PathBuf};

use super::staging;
use crate::error::{AtPath, Result};

/// Copies those of `files` that exist from under `root` to a new numbered folder in
/// `root/replaced-runs`, and returns that folder.
pub(crate) fn keep(root: &Path, files: &[PathBuf]) -> Result<PathBuf> {
    let store = root.join("replaced-runs");
    let taken = fs::read_dir(&store).into_iter().flatten().flatten();
    let last = taken.filter_map(|entry| entry.file_name().to_str()?.parse::<u32>().ok()).max();
    let folder = store.join(last.map_or(1, |last| u64::from(last) + 1).to_string());
    // The folder ignores itself, in whichever repository it turns up.
    let mut copies = vec![(store.join(".gitignore"), b"*\n".to_vec())];
    for path in files.iter().filter(|path| path.is_file()) {
        // The names come from a manifest, which anyone may have edited to point elsewhere.
        let inside =
            |name: &&Path| name.components().all(|part| matches!(part, Component::Normal(_)));
        if let Some(name) = path.strip_prefix(root).ok().filter(inside) {
            copies.push((folder.join(name), fs::read(path).at(path)?));
        }
    }
    staging::replace_all(&copies).map(|()| folder)
}

/// The last line of each page that we write.
const MARK: &str = "<!-- Written by primelab, which replaces this file. -->\n";

/// Writes pages and their pictures. If files are in the way that are not known for ours, they are
/// kept first, and the result is a warning that says where.
pub(crate) fn write_pages(
    root: &Path,
    mut files: Vec<(PathBuf, Vec<u8>)>,
) -> Result<Option<String>> {
    // A key must not be copied aside either.
    staging::spare_keys(files.iter().map(|file| file.0.clone()))?;
    let is_page = |path: &Path| path.extension().is_some_and(|end| end == "md" || end == "html");
    let is_ours = |path: &&PathBuf| {
        fs::read(path).is_ok_and(|page| page.trim_ascii_end().ends_with(MARK.trim_end().as_bytes()))
    };
    let present: Vec<PathBuf> =
        files.iter().map(|file| file.0.clone()).filter(|path| path.is_file()).collect();
    let mut pages = present.iter().filter(|path| is_page(path)).peekable();
    let are_ours = present.is_empty() || pages.peek().is_some() && pages.all(|path| is_ours(&path));
    let kept = (!are_ours).then(|| keep(root, &present)).transpose()?;
    files
        .iter_mut()
        .filter(|file| is_page(&file.0))
        .for_each(|page| page.1.extend(["\n", MARK].concat().bytes()));
    staging::replace_all(&files)?;
    Ok(kept
        .map(|kept| format!("The files that these pages replace are kept in {}.", kept.display())))
}
