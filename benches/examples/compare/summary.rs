//! The complete tables and the figure, with the machines side by side.

use std::collections::{BTreeMap, BTreeSet};

use primelab_measure::figure::{Axis, Figure, Panel, Series, palette};

use crate::profile::{PARTS, WHOLE};
use crate::record::Record;
use crate::repository;
use crate::task::{Line, Task};
use crate::testing::MULTIPLIERS;

pub(crate) const NOT_MEASURED: &str = "Not measured.\n";
pub(crate) const BACKENDS: [&str; 4] = ["ifma", "avx2", "neon", "portable"];
const OURS: [&str; 3] = ["uniform", "incremental", "proven"];
pub(crate) const PEERS: [&str; 5] =
    ["GMP", "OpenSSL", "crypto-primes", "num-prime", "glass_pumpkin"];

/// Gives one machine's rows of the named tasks.
type Tasks<'a> = &'a dyn Fn(&[&str]) -> Task<'a>;
type Lines = for<'a> fn(Tasks<'a>) -> Vec<Line>;

/// The name that marks each table's place on a page, its corner, and its lines for one machine.
const TABLES: [(&str, &str, Lines); 16] = [
    ("headline", "GMP's time ÷ that of `proven`", |task| {
        BACKENDS
            .map(|name| {
                task(&["generate"]).ratios(format!("`{name}`"), "GMP", &format!("proven on {name}"))
            })
            .into()
    }),
    ("methods", "GMP's time ÷ ours", |task| {
        let names = BACKENDS.iter().flat_map(|backend| {
            OURS[..2].iter().map(move |method| format!("{method} on {backend}"))
        });
        names.map(|name| task(&["generate"]).ratios(name.clone(), "GMP", &name)).collect()
    }),
    ("times", "Milliseconds a prime", |task| {
        let names = BACKENDS
            .map(|backend| format!("proven on {backend}"))
            .into_iter()
            .chain(PEERS.map(String::from));
        names.map(|name| task(&["generate"]).mean_times(&name, 1.0)).collect()
    }),
    ("profile", "`proven`", profile),
    ("kernel", "`mpz_powm`'s time ÷ a base-2 test's", |task| {
        BACKENDS.map(|name| task(&["kernel"]).ratios(format!("`{name}`"), "GMP", name)).into()
    }),
    ("multipliers", "The time of `strips` ÷ its own", |task| {
        let line = |backend: &str, name: &str| {
            task(&["multipliers"]).ratios(
                format!("`{name}` on `{backend}`"),
                &format!("{backend}: strips"),
                &format!("{backend}: {name}"),
            )
        };
        BACKENDS
            .iter()
            .flat_map(|backend| {
                MULTIPLIERS[1..].iter().chain(&["chosen"]).map(|name| line(backend, name))
            })
            .collect()
    }),
    ("keys", "An RSA key", |task| {
        secrets(&task(&["keys"]), &["AWS-LC", "OpenSSL", "crypto-primes"])
    }),
    ("secret-safe", "A safe prime", |task| {
        secrets(&task(&["secret-safe"]), &["OpenSSL", "crypto-primes"])
    }),
    ("timing", "Welch's t", |task| {
        BACKENDS.iter().chain(&["ordinary"]).map(|name| task(&["timing"]).welch(name)).collect()
    }),
    ("python", "Their time ÷ the package's", |task| {
        let task = task(&["python"]);
        let primes = ["Rust", "gmpy2", "SymPy", "PyCryptodome"]
            .map(|name| task.ratios(format!("A prime: {name}"), name, "primelab"));
        let words = ["gmpy2", "SymPy"].into_iter().flat_map(|name| {
            [("odd words", "odd"), ("prime words", "primes")].map(|(label, kind)| {
                task.ratios(
                    format!("Testing {label}: {name}"),
                    &format!("{name} on {kind}"),
                    &format!("primelab on {kind}"),
                )
            })
        });
        primes.into_iter().chain(words).collect()
    }),
    ("python-calls", "gmpy2's time ÷ the package's", |task| {
        let line = |(kind, label): (&str, &str)| {
            let [theirs, ours] = ["gmpy2", "primelab"].map(|name| format!("{name} on {kind}"));
            task(&["python-calls"]).ratios(label, &theirs, &ours)
        };
        crate::python::CALLS.map(line).into()
    }),
    ("others", "Their time ÷ ours", others),
    ("groups", "Milliseconds a group", |task| {
        let (group, check) = (task(&["group"]), task(&["group-check"]));
        let times =
            ["primelab", "openssl dhparam", "ssh-keygen"].map(|name| group.mean_times(name, 1.0));
        let ratios = [
            group.ratios("OpenSSL's time ÷ ours", "openssl dhparam", "primelab"),
            group.ratios("OpenSSH's time ÷ ours", "ssh-keygen", "primelab"),
            check.ratios("Checking one: OpenSSH's time ÷ ours", "ssh-keygen", "primelab"),
        ];
        times.into_iter().chain(ratios).collect()
    }),
    ("group-times", "Expected seconds", |task| {
        BACKENDS.map(|name| task(&["group-times"]).mean_times(name, 1e3)).into()
    }),
    ("proofs", "Milliseconds a proof", |task| {
        let [small, large] = ["prove", "prove-large"].map(|name| task(&[name]));
        let threads = large.ratios("One thread's time ÷ two threads'", "primelab", "two threads");
        [small, large].iter().flat_map(against_pari).chain([threads]).collect()
    }),
    ("verifying", "Milliseconds a certificate", |task| against_pari(&task(&["verify"])).into()),
];

fn against_pari(task: &Task) -> [Line; 2] {
    [task.mean_times("primelab", 1.0), task.ratios("PARI/GP's time ÷ ours", "PARI/GP", "primelab")]
}

fn secrets(task: &Task, peers: &[&str]) -> Vec<Line> {
    let ours: Vec<String> = BACKENDS.iter().map(|name| format!("uniform on {name}")).collect();
    let is_measured = |name: &&String| task.0.iter().any(|row| row.contender == **name);
    let Some(fastest) = ours.iter().find(is_measured) else { return Vec::new() };
    let mut lines =
        vec![Line { label: format!("Milliseconds: {fastest}"), ..task.mean_times(fastest, 1.0) }];
    lines.extend(
        ours.iter().map(|name| task.ratios(format!("{} ÷ {name}", peers[0]), peers[0], name)),
    );
    lines.extend(
        peers[1..].iter().map(|peer| task.ratios(format!("{peer} ÷ {fastest}"), peer, fastest)),
    );
    lines.push(task.ratios("proven ÷ uniform", "proven", fastest));
    lines.push(task.ratios("Secret ÷ the ordinary search", fastest, "ordinary"));
    lines
}

/// The share of each part in the time of all the searches of one backend and size.
fn profile(task: Tasks) -> Vec<Line> {
    let task = task(&["profile"]);
    let line = |backend: &str, part: &str| {
        task.line(format!("`{backend}`: {part}"), |bits| {
            let total = |part: &str| {
                task.all_times(&format!("{backend}: {part}"), bits).iter().sum::<f64>()
            };
            (total(WHOLE) > 0.0).then(|| format!("{:.0}%", 100.0 * total(part) / total(WHOLE)))
        })
    };
    let fastest = BACKENDS.into_iter().find(|backend| !line(backend, WHOLE).cells.is_empty());
    fastest.iter().flat_map(|backend| PARTS.map(|part| line(backend, part.0))).collect()
}

fn others(task: Tasks) -> Vec<Line> {
    let lines = [
        ("safe", "Safe primes: `uniform` against crypto-primes", "crypto-primes", "uniform"),
        ("safe", "Safe primes: `proven` against crypto-primes", "crypto-primes", "proven"),
        ("safe", "Safe primes: `uniform` against OpenSSL", "OpenSSL", "uniform"),
        (
            "threads",
            "Two threads against one: 200 primes of 1024 bits, one of 4096",
            "one thread",
            "two threads",
        ),
        ("list", "Listing a range, against PARI/GP's `forprime`", "PARI/GP", "primelab"),
        ("test", "Testing a given prime, against GMP", "GMP", "primelab"),
        (
            "word",
            "Random odd words, against machine-prime",
            "machine-prime on odd",
            "primelab on odd",
        ),
        (
            "word",
            "Prime words, against machine-prime",
            "machine-prime on primes",
            "primelab on primes",
        ),
    ];
    lines.map(|(name, label, slow, fast)| task(&[name]).ratios(label, slow, fast)).into()
}

/// The machine's name, and the commit of figures that are older than the code.
fn source(name: &str, commits: &BTreeSet<String>, known: &mut BTreeMap<String, bool>) -> String {
    let mut is_current = |commit: &&String| {
        *known.entry((*commit).clone()).or_insert_with(|| repository::is_current(commit))
    };
    commits
        .iter()
        .filter(|commit| !is_current(commit))
        .fold(name.into(), |name, commit| format!("{name}, at {commit}"))
}

/// Each table, from the tasks that are `wanted`.
pub(crate) fn tables(
    records: &[Record],
    wanted: &dyn Fn(&str) -> bool,
) -> Vec<(&'static str, String)> {
    let mut known = BTreeMap::new();
    let table = |(name, corner, lines): (&'static str, &str, Lines)| {
        let mut rows: Vec<(String, Line)> = Vec::new();
        for record in records {
            let task = |names: &[&str]| {
                Task(
                    record
                        .rows
                        .iter()
                        .filter(|row| names.contains(&&*row.task) && wanted(&row.task))
                        .collect(),
                )
            };
            let lines = lines(&task).into_iter().filter(|line| !line.cells.is_empty());
            rows.extend(lines.map(|line| (source(&record.name, &line.commits, &mut known), line)));
        }
        let sizes: BTreeSet<u32> =
            rows.iter().flat_map(|row| row.1.cells.keys().copied()).collect();
        let row = |first: &str, second: &str, cell: &dyn Fn(u32) -> String| {
            let cells: Vec<String> = sizes.iter().map(|&bits| cell(bits)).collect();
            format!("| {first} | {second} | {} |\n", cells.join(" | "))
        };
        let head = row("Machine", corner, &|bits| format!("{bits} bits"))
            + &row("---", "---", &|_| "---".into());
        let body = rows.iter().map(|(source, line)| {
            row(source, &line.label, &|bits| {
                line.cells.get(&bits).map_or("–".into(), String::clone)
            })
        });
        (
            name,
            if rows.is_empty() {
                NOT_MEASURED.into()
            } else {
                body.fold(head, |table, row| table + &row)
            },
        )
    };
    TABLES.map(table).into()
}

/// The newest machine alone: the tables have the others.
pub(crate) fn figure(records: &[Record]) -> Figure {
    let panel = |record: &Record| {
        let task = Task(record.rows.iter().filter(|row| row.task == "generate").collect());
        // Only the fastest backend runs every method.
        let backend = BACKENDS
            .into_iter()
            .find(|backend| task.ratio("GMP", &format!("uniform on {backend}"), 256).is_some())?;
        let series = |(index, name): (usize, &str)| {
            let (contender, label, look) = match OURS.contains(&name) {
                true => (
                    format!("{name} on {backend}"),
                    format!("primelab {name}"),
                    palette::method(name).1,
                ),
                false => (name.into(), name.into(), palette::nth(index)),
            };
            let points = task
                .sizes()
                .into_iter()
                .filter_map(|bits| Some((f64::from(bits), task.ratio("GMP", &contender, bits)?)));
            Series::estimates(&label, if name == "GMP" { palette::NEUTRAL } else { look }, points)
        };
        let title = source(
            &format!("{} with {backend}", record.name),
            &task.line("", |_| None).commits,
            &mut BTreeMap::new(),
        );
        let panel = Panel::new(
            &title,
            Axis::log2("Size of the prime (bits)"),
            Axis::linear("GMP's time ÷ its own (higher is faster)"),
        );
        let contenders =
            OURS.into_iter().map(|name| (0, name)).chain(PEERS.into_iter().enumerate());
        Some(panel.with(contenders.map(series)))
    };
    let subtitle = "One thread; 95% intervals. Only \"proven\" comes with a proof.";
    Figure::new(
        "peers",
        "Generating one prime",
        subtitle,
        records.iter().rev().filter_map(panel).take(1).collect(),
    )
}
