//! Replacing files without ever leaving one half written.

use std::fs::{self, File};
use std::io::Write;
use std::path::{Path, PathBuf};

use primelab_text::files::private_key;

use crate::error::{AtPath, Result, StudyError};

fn staged(path: &Path) -> PathBuf {
    let mut name = path.as_os_str().to_owned();
    name.push(".new");
    PathBuf::from(name)
}

/// Refuses if writing any of these files would replace a private key.
pub(crate) fn spare_keys(paths: impl IntoIterator<Item = PathBuf>) -> Result<()> {
    for path in paths.into_iter().flat_map(|path| [staged(&path), path]) {
        if let Some(objection) = private_key::objection(&path) {
            return Err(StudyError::Data(format!(
                "cannot write {}: {objection}; move it, or choose another folder",
                path.display()
            )));
        }
    }
    Ok(())
}

/// Writes every file beside its place, and only then renames them all, in order. A full disk thus
/// leaves the old files as they were.
pub(crate) fn replace_all(files: &[(PathBuf, Vec<u8>)]) -> Result<()> {
    spare_keys(files.iter().map(|file| file.0.clone()))?;
    let outcome = files
        .iter()
        .try_for_each(|(path, bytes)| {
            path.parent().map_or(Ok(()), |folder| fs::create_dir_all(folder).at(folder))?;
            let mut file = File::create(staged(path)).at(path)?;
            file.write_all(bytes).and_then(|()| file.sync_data()).at(path)
        })
        .and_then(|()| {
            files.iter().try_for_each(|(path, _)| fs::rename(staged(path), path).at(path))
        });
    if outcome.is_err() {
        for (path, _) in files {
            // Most of these were never made, and the first error is the one to report.
            let _ = fs::remove_file(staged(path));
        }
    }
    outcome
}
