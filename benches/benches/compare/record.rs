//! The recorded results: a folder for each CPU, whose rows carry their commit.

use std::collections::BTreeSet;
use std::fs;
use std::path::PathBuf;

use primelab_arith::Backend;
use primelab_benches::rows::Row;
use primelab_benches::workloads::python;
use primelab_benches::{NATIVE_GMP, path};
use primelab_measure::machine;

use crate::Result;
use crate::repository::output;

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
    /// Every recorded machine, in the order of their names, which puts a maker's later designs
    /// last.
    pub(crate) fn all() -> Result<Vec<Self>> {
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
        Ok(all)
    }

    /// This machine's record, which is added to `all` if it is new.
    pub(crate) fn of_this_machine(all: &mut Vec<Self>) -> &mut Self {
        let cpu = machine::cpu().unwrap_or_else(|| "An unknown CPU".into());
        let words = cpu.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| !word.is_empty());
        let folder = path(FOLDER).join(words.collect::<Vec<_>>().join("-").to_lowercase());
        let index = all.iter().position(|record| record.folder == folder).unwrap_or(all.len());
        if index == all.len() {
            all.push(Self { folder, name: cpu, machine: describe_machine(""), rows: Vec::new() });
        }
        &mut all[index]
    }

    /// This machine, with rows that are not to be recorded.
    pub(crate) fn passing(rows: Vec<Row>) -> Self {
        Self {
            folder: PathBuf::new(),
            name: "This run".into(),
            machine: describe_machine(""),
            rows,
        }
    }

    /// The backend of the rows that name none.
    pub(crate) fn fastest_backend(&self) -> Option<&str> {
        self.machine.split(", on the ").nth(1)?.split(' ').next()
    }

    /// Puts `rows` in the place of those of the same workloads, and saves the folder.
    pub(crate) fn replace(&mut self, rows: Vec<Row>) -> Result<()> {
        let workloads: BTreeSet<&str> = rows.iter().map(|row| &*row.workload).collect();
        self.rows.retain(|row| !workloads.contains(&*row.workload));
        self.rows.extend(rows);
        fs::create_dir_all(&self.folder)?;
        let mut writer = csv::Writer::from_path(self.folder.join("peers.csv"))?;
        self.rows.iter().try_for_each(|row| writer.serialize(row))?;
        writer.flush()?;
        self.machine = describe_machine(&self.machine);
        Ok(fs::write(self.folder.join("machine.txt"), format!("{}\n", self.machine))?)
    }
}

/// A peer that this run lacks keeps its rows, and so keeps its version from the `earlier` text.
fn describe_machine(earlier: &str) -> String {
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
        output(
            "perl",
            &["-MMath::Prime::Util::GMP", "-e", "print Math::Prime::Util::GMP->VERSION"],
        )
        .map(|version| format!("Math::Prime::Util::GMP {version}")),
        output("primesieve", &["--version"]).and_then(|text| Some(text.split(',').next()?.into())),
        python::versions(),
    ];
    let present = versions.into_iter().flatten().collect::<Vec<_>>().join(", ");
    let is_absent =
        |peer: &&str| peer.split(' ').next().is_some_and(|name| !present.contains(name));
    let earlier = earlier.lines().skip(1).flat_map(|line| line.trim_end_matches('.').split(", "));
    let versions: Vec<&str> = [&*present].into_iter().chain(earlier.filter(is_absent)).collect();
    let cpu = machine::cpu().unwrap_or_default();
    format!("{cpu}, on the {} backend.\n{}.", Backend::auto(), versions.join(", "))
}
