//! The runs on record, which every paper shows beside the present one.
//!
//! Their rows are in `data/machines/` of the repository. `scripts/keep-run.sh` adds a run there,
//! and writes `recorded.jsonl` from them all, so that a binary has them wherever it runs.

use super::Machine;
use crate::analysis::best::Best;

const RECORDED: &str = include_str!("recorded.jsonl");

/// The present run, and those on record.
pub(crate) struct Machines {
    pub(crate) present: Option<Machine>,
    recorded: Vec<Machine>,
}

impl Machines {
    pub(crate) fn new(present: Option<Machine>) -> Self {
        let read = |line| serde_json::from_str(line).expect("a test reads the recorded runs");
        Self { present, recorded: RECORDED.lines().map(read).collect() }
    }

    #[cfg(test)]
    pub(crate) fn of(present: Option<Machine>, recorded: Vec<Machine>) -> Self {
        Self { present, recorded }
    }

    pub(crate) fn recorded(&self) -> &[Machine] {
        &self.recorded
    }

    /// The runs on record in series: a full run, and its repeats on the same machine and code.
    pub(crate) fn series(&self) -> impl Iterator<Item = &[Machine]> {
        self.recorded.chunk_by(|a, b| {
            (&a.conditions.cpu, &a.conditions.commit) == (&b.conditions.cpu, &b.conditions.commit)
        })
    }

    pub(crate) fn is_present(&self, machine: &Machine) -> bool {
        let same = |present: &Machine| {
            present.checksum == machine.checksum && present.conditions == machine.conditions
        };
        self.present.as_ref().is_some_and(same)
    }

    /// The first run of each series, unless it is the present one.
    pub(crate) fn others(&self) -> impl Iterator<Item = &Machine> {
        self.series().map(|series| &series[0]).filter(|machine| !self.is_present(machine))
    }

    /// The present run, and then the others.
    pub(crate) fn all(&self) -> impl Iterator<Item = &Machine> {
        self.present.iter().chain(self.others())
    }

    /// The run that the first figure shows: the present one, unless it has no point to draw, and
    /// then the one on record that has most.
    pub(crate) fn shown(&self) -> Option<&Machine> {
        let drawn = |run: &Machine| {
            run.platforms.iter().chain(run.at_best()).filter(|one| one.ratio.is_some()).count()
        };
        let present = self.present.as_ref().filter(|present| drawn(present) > 0);
        present.or_else(|| self.others().max_by_key(|run| drawn(run)))
    }

    /// What the present run found at the best cutoffs.
    pub(crate) fn best(&self) -> Option<&Best> {
        self.present.as_ref()?.best.as_ref()
    }
}

#[cfg(test)]
mod tests {
    use std::path::Path;
    use std::process::Command;

    use super::*;
    use crate::data::recording::{Recording, Store};
    use crate::machines::SOURCES;

    /// The results as JSON, with each number cut short, since the last digits vary by system.
    fn results(machine: &Machine) -> Vec<String> {
        let word =
            |word: &str| word.parse().map_or(word.into(), |number: f64| format!("{number:.5e}"));
        serde_json::to_string(machine).unwrap().split([':', ',', '[', ']', '}']).map(word).collect()
    }

    #[test]
    #[ignore = "needs tar, xz and the repository's data"]
    fn the_recorded_results_follow_from_the_kept_rows() {
        let kept = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../data/machines");
        let recorded = Machines::new(None).recorded;
        assert_eq!(recorded.len(), kept.read_dir().unwrap().count());
        for machine in recorded {
            let (folder, archive) =
                (tempfile::tempdir().unwrap(), kept.join(format!("{}.tar.xz", machine.run)));
            assert!(
                Command::new("tar")
                    .arg("-xJf")
                    .arg(archive)
                    .current_dir(&folder)
                    .status()
                    .unwrap()
                    .success()
            );
            let mut recording = Recording::open(Store::study(folder.path())).unwrap();
            let tables = recording.tables(SOURCES).unwrap();
            let fresh = Machine::new(&machine.run, &recording.manifest, &tables).unwrap().unwrap();

            assert!(results(&fresh) == results(&machine), "run scripts/keep-run.sh");
        }
    }
}
