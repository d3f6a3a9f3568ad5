//! The recorded results: a folder for each CPU, whose rows carry their commit.

use std::collections::BTreeSet;
use std::fs;
use std::path::PathBuf;

use primelab_arith::Backend;
use primelab_measure::machine;

use crate::contest::Row;
use crate::repository::{output, path};
use crate::{NATIVE_GMP, Result};

pub(crate) const FOLDER: &str = "benches/results";

/// One machine's results.
pub(crate) struct Record {
    folder: PathBuf,
    /// What the tables call it: its `name.txt`, or else its CPU.
    pub(crate) name: String,
    pub(crate) machine: String,
    pub(crate) rows: Vec<Row>,
}

impl Record {
    /// Every recorded machine, and then this one, if it is new. The index is this one's.
    ///
    /// They are in the order of their names, which puts a maker's later designs last.
    pub(crate) fn all() -> Result<(Vec<Self>, usize)> {
        let cpu = machine::cpu().unwrap_or_else(|| "An unknown CPU".into());
        let words = cpu.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| !word.is_empty());
        let here = path(FOLDER).join(words.collect::<Vec<_>>().join("-").to_lowercase());
        let folders = fs::read_dir(path(FOLDER))?
            .flatten()
            .map(|entry| entry.path())
            .filter(|folder| folder.join("peers.csv").exists());
        let read = |folder: PathBuf| -> Result<Self> {
            let text = |name: &str| {
                fs::read_to_string(folder.join(name)).ok().map(|text| text.trim().to_owned())
            };
            let machine = text("machine.txt").unwrap_or_default();
            let name = text("name.txt")
                .unwrap_or_else(|| machine.split(", on the").next().unwrap_or_default().into());
            let rows = csv::Reader::from_path(folder.join("peers.csv"))?
                .deserialize()
                .collect::<csv::Result<_>>()?;
            Ok(Self { folder, name, machine, rows })
        };
        let mut all: Vec<Self> =
            BTreeSet::from_iter(folders).into_iter().map(read).collect::<Result<_>>()?;
        all.sort_by(|a, b| a.name.cmp(&b.name));
        let index = all.iter().position(|record| record.folder == here).unwrap_or(all.len());
        if index == all.len() {
            all.push(Self {
                folder: here,
                name: cpu,
                machine: describe_machine(),
                rows: Vec::new(),
            });
        }
        Ok((all, index))
    }

    /// This machine, with rows that are not to be recorded.
    pub(crate) fn passing(rows: Vec<Row>) -> Self {
        Self { folder: PathBuf::new(), name: "This run".into(), machine: describe_machine(), rows }
    }

    /// The backend of the rows that name none.
    pub(crate) fn fastest_backend(&self) -> Option<&str> {
        self.machine.split(", on the ").nth(1)?.split(' ').next()
    }

    /// Puts `rows` in the place of those of the same tasks, and saves the folder.
    pub(crate) fn replace(&mut self, rows: Vec<Row>) -> Result<()> {
        let tasks: BTreeSet<&str> = rows.iter().map(|row| &*row.task).collect();
        self.rows.retain(|row| !tasks.contains(&*row.task));
        self.rows.extend(rows);
        fs::create_dir_all(&self.folder)?;
        let mut writer = csv::Writer::from_path(self.folder.join("peers.csv"))?;
        self.rows.iter().try_for_each(|row| writer.serialize(row))?;
        writer.flush()?;
        self.machine = describe_machine();
        Ok(fs::write(self.folder.join("machine.txt"), format!("{}\n", self.machine))?)
    }
}

fn describe_machine() -> String {
    let lock = fs::read_to_string(path("Cargo.lock")).unwrap_or_default();
    let locked = |name: &str| {
        let version =
            lock.split(&format!("name = \"{name}\"\nversion = \"")).nth(1)?.split('"').next()?;
        Some(format!("{name} {version}"))
    };
    let versions = [
        output("rustc", &["--version"]),
        locked("gmp-mpfr-sys").filter(|_| cfg!(feature = "gmp")).map(|name| {
            let cpu = NATIVE_GMP.and_then(|folder| folder.rsplit('/').next());
            format!("GMP from {name} ({} build)", cpu.unwrap_or("stock"))
        }),
        #[cfg(feature = "openssl")]
        Some(openssl::version::version().to_owned()),
        locked("aws-lc-rs").filter(|_| cfg!(feature = "aws-lc")),
        locked("crypto-primes"),
        locked("num-prime"),
        locked("glass_pumpkin"),
        locked("machine-prime"),
        output("gp", &["--version-short"]).map(|version| format!("PARI/GP {version}")),
        crate::python::versions(),
    ];
    let (cpu, versions) =
        (machine::cpu().unwrap_or_default(), versions.into_iter().flatten().collect::<Vec<_>>());
    format!("{cpu}, on the {} backend.\n{}.", Backend::auto(), versions.join(", "))
}
