//! The short tables: for each job, the newest machine's figure against its best peer.

use primelab_benches::rows::Rows;
use primelab_measure::numbers::{estimate, rough, rounded};

use crate::record::Record;
use crate::summary::{BACKENDS, PEERS};

/// A line of a short table.
struct Job {
    label: &'static str,
    workload: &'static str,
    bits: u32,
    /// Our contender. `{}` stands for each backend; without it, the job ran on the fastest.
    ours: &'static str,
    peers: &'static [&'static str],
}

const fn job(
    label: &'static str,
    (workload, bits): (&'static str, u32),
    ours: &'static str,
    peers: &'static [&'static str],
) -> Job {
    Job { label, workload, bits, ours, peers }
}

const KEY_MAKERS: &[&str] = &["AWS-LC", "OpenSSL", "crypto-primes"];
const SAFE_MAKERS: &[&str] = &["OpenSSL", "crypto-primes"];
const GROUP_MAKERS: &[&str] = &["openssl dhparam", "ssh-keygen"];

/// The name that marks each table's place on a page, and its jobs.
const TABLES: [(&str, &[Job]); 5] = [
    (
        "best-primes",
        &[
            job("`proven`", ("generate", 2048), "proven on {}", &PEERS),
            // A machine runs these two only on its fastest backend.
            job("`incremental`", ("generate", 2048), "incremental on ifma", &PEERS),
            job("`uniform`", ("generate", 2048), "uniform on ifma", &PEERS),
            job("A safe prime, `proven`", ("safe", 512), "proven", SAFE_MAKERS),
            job(
                "A prime from Python",
                ("python", 1024),
                "primelab",
                &["gmpy2", "SymPy", "PyCryptodome"],
            ),
            job("One base-2 test, in a full batch", ("kernel", 2048), "{}", &["GMP"]),
        ],
    ),
    (
        "best-secrets",
        &[
            job("An RSA key", ("keys", 2048), "uniform on {}", KEY_MAKERS),
            job("A secret safe prime", ("secret-safe", 1024), "uniform on {}", SAFE_MAKERS),
        ],
    ),
    (
        "best-tests",
        &[
            job("Testing a given prime", ("test", 2048), "primelab", &["GMP"]),
            job("Exposing a composite", ("composite", 2048), "primelab", &["GMP"]),
            job("One exponentiation", ("single", 2048), "{}, any base", &["GMP, any base"]),
            job("Proth's test", ("proth", 20_911), "primelab", &["Math::Prime::Util"]),
            job(
                "The Lucas-Lehmer test",
                ("lucas-lehmer", 21_701),
                "primelab",
                &["Math::Prime::Util"],
            ),
            job("Testing an odd word", ("word", 64), "primelab on odd", &["machine-prime on odd"]),
            job("Each prime of a listed range", ("list", 1024), "primelab", &["PARI/GP"]),
            job("Counting among 2·10^8 numbers", ("high-range", 52), "primelab", &["primesieve"]),
        ],
    ),
    (
        "best-groups",
        &[
            job("Making a group", ("group", 2048), "primelab", GROUP_MAKERS),
            job("Checking a `moduli` line", ("group-check", 2048), "primelab", &["ssh-keygen"]),
        ],
    ),
    (
        "best-proofs",
        &[
            job("Proving", ("prove", 1024), "primelab", &["PARI/GP"]),
            job("Proving", ("prove-large", 2048), "primelab", &["PARI/GP"]),
            job("Verifying", ("verify", 2048), "primelab", &["PARI/GP"]),
        ],
    ),
];

pub(crate) fn tables(records: &[Record]) -> Vec<(&'static str, String)> {
    let header = ["Job", "Bits", "Backend", "Our time", "Best peer", "Its time ÷ ours", "Machine"];
    let table = |(name, jobs): (&'static str, &[Job])| {
        (name, markdown(&header, jobs.iter().flat_map(|job| job.lines(records))))
    };
    TABLES
        .into_iter()
        .map(table)
        .chain([("speed", speed(records)), ("group-seconds", group_seconds(records))])
        .collect()
}

fn markdown(header: &[&str], rows: impl Iterator<Item = Vec<String>>) -> String {
    let rows = rows.map(|row| row.join(" | "));
    let lines = [header.join(" | "), vec!["---"; header.len()].join(" | ")].into_iter().chain(rows);
    lines.map(|line| format!("| {line} |\n")).collect()
}

/// The newest machine on which `contender` ran a workload, and its rows of that.
fn newest<'a>(
    records: &'a [Record],
    workload: &str,
    contender: &str,
) -> Option<(&'a Record, Rows<'a>)> {
    let all = records.iter().rev().map(|record| (record, Rows::of(&record.rows, workload)));
    all.into_iter().find(|(_, rows)| rows.has(contender))
}

/// The headline: `proven` against GMP.
fn speed(records: &[Record]) -> String {
    let cell =
        |rows: &Rows, ours: &str, bits| Some(estimate(Some(rows.ratio("GMP", ours, bits)?), ""));
    by_backend(records, "generate", "proven on {}", &[256, 512, 1024, 2048, 4096], cell)
}

fn group_seconds(records: &[Record]) -> String {
    let cell = |rows: &Rows, ours: &str, bits| Some(rough(rows.mean_time(ours, bits)?.value / 1e3));
    by_backend(records, "group-times", "{}", &[2048, 3072, 4096, 6144, 8192], cell)
}

/// A table with one row for each backend that `ours` ran on, and a column for each size.
fn by_backend(
    records: &[Record],
    workload: &str,
    ours: &str,
    sizes: &[u32],
    cell: fn(&Rows, &str, u32) -> Option<String>,
) -> String {
    let row = |backend: &str| {
        let ours = ours.replace("{}", backend);
        let (record, rows) = newest(records, workload, &ours)?;
        let mut row = vec![format!("`{backend}`")];
        row.extend(sizes.iter().map(|&bits| cell(&rows, &ours, bits).unwrap_or("–".into())));
        row.push(record.name.clone());
        Some(row)
    };
    let sizes: Vec<String> = sizes.iter().map(|bits| format!("{bits} bits")).collect();
    let mut header = vec!["Backend"];
    header.extend(sizes.iter().map(String::as_str));
    header.push("Machine");
    markdown(&header, BACKENDS.into_iter().filter_map(row))
}

impl Job {
    fn lines(&self, records: &[Record]) -> Vec<Vec<String>> {
        match self.ours.contains("{}") {
            true => BACKENDS.iter().filter_map(|&name| self.line(records, Some(name))).collect(),
            false => self.line(records, None).into_iter().collect(),
        }
    }

    fn line(&self, records: &[Record], backend: Option<&str>) -> Option<Vec<String>> {
        let ours = self.ours.replace("{}", backend.unwrap_or_default());
        let (record, rows) = newest(records, self.workload, &ours)?;
        let ratio = |&peer: &&'static str| Some((peer, rows.ratio(peer, &ours, self.bits)?));
        let ratios = self.peers.iter().filter_map(ratio);
        let (peer, ratio) = ratios.min_by(|a, b| a.1.value.total_cmp(&b.1.value))?;
        let milliseconds = rows.mean_time(&ours, self.bits)?;
        let units = [(1e3, "s"), (1.0, "ms"), (1e-3, "µs"), (1e-6, "ns")];
        let (scale, unit) = units.into_iter().find(|unit| milliseconds.value >= unit.0)?;
        Some(vec![
            self.label.into(),
            self.bits.to_string(),
            format!("`{}`", backend.or(record.fastest_backend())?),
            format!("{} {unit}", rounded(milliseconds.map(|time| time / scale))),
            peer.split(" on ").next()?.split(',').next()?.into(),
            estimate(Some(ratio), ""),
            record.name.clone(),
        ])
    }
}
