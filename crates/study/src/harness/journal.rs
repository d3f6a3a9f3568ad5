//! The finished measurements of a run that is not complete yet.
//!
//! A journal is a file of JSON lines under `data/.unfinished`, named after the run's conditions, so
//! runs under different conditions can neither mix nor overwrite each other.

use std::collections::BTreeMap;
use std::fs::{self, File, TryLockError};
use std::io::{Read, Write};
use std::path::{Path, PathBuf};

use super::event::Event;
use super::task::Measured;
use crate::data::manifest::Conditions;
use crate::data::staging;
use crate::error::{AtPath, Result, StudyError};

/// An experiment, the index of one of its tasks, and that task's CSV.
type Entry = (String, usize, String);

pub(super) struct Journal {
    path: PathBuf,
    file: File,
    header: String,
    entries: BTreeMap<(String, usize), String>,
    /// Held for as long as the run lasts.
    _lock: File,
}

impl Journal {
    pub(super) fn open(
        data: &Path,
        conditions: &Conditions,
        observe: &mut impl FnMut(Event),
    ) -> Result<Self> {
        let folder = data.join(".unfinished");
        let header = line(conditions);
        let path = folder.join(format!("{:08x}.jsonl", crc32fast::hash(header.as_bytes())));
        staging::spare_keys([folder.join("lock"), path.clone()])?;
        fs::create_dir_all(&folder).at(&folder)?;
        let lock = File::create(folder.join("lock")).at(&folder)?;
        // Where the file system has no locks, run without one.
        if matches!(lock.try_lock(), Err(TryLockError::WouldBlock)) {
            return Err(StudyError::Data(format!(
                "another study is running in {}; wait for it, or choose another folder",
                data.display()
            )));
        }
        let others = fs::read_dir(&folder).at(&folder)?.flatten().map(|entry| entry.path());
        for other in
            others.filter(|other| *other != path && other.extension().is_some_and(|e| e == "jsonl"))
        {
            observe(Event::Note(&format!(
                "{} is an unfinished run with other settings, code or hardware; it is kept, and \
                 not mixed in",
                other.display()
            )));
        }

        let mut file =
            File::options().read(true).append(true).create(true).open(&path).at(&path)?;
        let mut bytes = Vec::new();
        file.read_to_end(&mut bytes).at(&path)?;
        // A kill or a full disk can leave a torn last line. Keep everything before it.
        let (mut entries, mut intact) = (BTreeMap::new(), 0);
        if let Some(body) = bytes.strip_prefix(header.as_bytes()) {
            intact = header.len();
            for text in
                body.split_inclusive(|&byte| byte == b'\n').take_while(|text| text.ends_with(b"\n"))
            {
                let Ok((experiment, index, csv)) = serde_json::from_slice::<Entry>(text) else {
                    break;
                };
                entries.insert((experiment, index), csv);
                intact += text.len();
            }
        }
        File::options()
            .write(true)
            .open(&path)
            .and_then(|file| file.set_len(intact as u64))
            .at(&path)?;
        if intact == 0 {
            file.write_all(header.as_bytes()).at(&path)?;
        }
        Ok(Self { path, file, header, entries, _lock: lock })
    }

    pub(super) fn has(&self, experiment: &str, index: usize) -> bool {
        self.entries.contains_key(&(experiment.into(), index))
    }

    /// A failure is kept for this run's CSV, but not written down, so that it is tried again.
    pub(super) fn append(
        &mut self,
        experiment: &str,
        index: usize,
        measured: Measured,
    ) -> Result<()> {
        if measured.failure.is_none() {
            let entry = line(&(experiment, index, &measured.csv));
            self.file.write_all(entry.as_bytes()).at(&self.path)?;
        }
        self.entries.insert((experiment.into(), index), measured.csv);
        Ok(())
    }

    /// The rows of some of an experiment's tasks, in order, under one header.
    pub(super) fn csv(&self, experiment: &str, tasks: impl Iterator<Item = usize>) -> String {
        let mut text = String::new();
        for part in tasks.filter_map(|index| self.entries.get(&(experiment.into(), index))) {
            let skip = usize::from(!text.is_empty());
            text.extend(part.split_inclusive('\n').skip(skip));
        }
        text
    }

    /// Drops the experiments that are now safely in their CSVs. Any others stay for their own run.
    pub(super) fn forget<'a>(mut self, experiments: impl Iterator<Item = &'a str>) -> Result<()> {
        for experiment in experiments {
            self.entries.retain(|key, _| key.0 != experiment);
        }
        drop(self.file);
        if self.entries.is_empty() {
            fs::remove_file(&self.path).at(&self.path)?;
            // Tidy the folder away too, unless another run's journal is in it.
            if let Some(folder) = self.path.parent()
                && fs::read_dir(folder).is_ok_and(|entries| entries.count() == 1)
            {
                let _ = fs::remove_dir_all(folder);
            }
            return Ok(());
        }
        let rest =
            self.entries.iter().map(|((experiment, index), csv)| line(&(experiment, index, csv)));
        staging::replace_all(&[(
            self.path,
            rest.fold(self.header, |text, line| text + &line).into_bytes(),
        )])
    }
}

fn line(value: &impl serde::Serialize) -> String {
    serde_json::to_string(value).expect("a journal holds plain data") + "\n"
}
