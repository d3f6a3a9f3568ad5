//! Which lines each table of the records has. `tables` lays them out.

use primelab_benches::rows::Rows;
use primelab_benches::workloads::profile::{PARTS, WHOLE};
use primelab_benches::workloads::{BASES, MULTIPLIERS, python};

use crate::lines::Line;

pub(crate) const BACKENDS: [&str; 4] = ["ifma", "avx2", "neon", "portable"];
pub(crate) const OURS: [&str; 3] = ["uniform", "incremental", "proven"];
pub(crate) const PEERS: [&str; 5] =
    ["GMP", "OpenSSL", "crypto-primes", "num-prime", "glass_pumpkin"];

/// The lines of a table for one machine, from its rows of one workload.
pub(crate) type Lines = fn(&Rows) -> Vec<Line>;
/// A workload's name, and its lines.
pub(crate) type Part = (&'static str, Lines);

/// The name that marks each table's place on a page, its corner, and its parts. A workload that is
/// in no part gets its times in the table `remaining`.
pub(crate) const TABLES: &[(&str, &str, &[Part])] = &[
    ("headline", "GMP's time ÷ that of `proven`", &[("generate", headline)]),
    ("methods", "GMP's time ÷ ours", &[("generate", methods)]),
    ("times", "Milliseconds a prime", &[("generate", times)]),
    ("profile", "`proven`", &[("profile", profile)]),
    ("kernel", "`mpz_powm`'s time ÷ a base-2 test's", &[("kernel", kernel)]),
    ("multipliers", "The time of `strips` ÷ its own", &[("multipliers", multipliers)]),
    ("single", "`mpz_powm`'s time ÷ ours", &[("single", single)]),
    ("break-even", "A full batch's time ÷ one job's", &[("break-even", break_even)]),
    (
        "keys",
        "An RSA key",
        &[("keys", |rows| secrets(rows, &["AWS-LC", "OpenSSL", "crypto-primes"]))],
    ),
    (
        "secret-safe",
        "A safe prime",
        &[("secret-safe", |rows| secrets(rows, &["OpenSSL", "crypto-primes"]))],
    ),
    ("timing", "Welch's t", &[("timing", timing)]),
    ("python", "Their time ÷ the package's", &[("python", python_libraries)]),
    ("python-calls", "gmpy2's time ÷ the package's", &[("python-calls", python_calls)]),
    (
        "others",
        "Their time ÷ ours",
        &[
            ("safe", safe_primes),
            ("threads", threads),
            ("list", listing),
            ("test", testing),
            ("composite", composites),
            ("many", many),
            ("word", words),
            ("high-range", high_range),
        ],
    ),
    ("special-forms", "One test", &[("proth", special_form), ("lucas-lehmer", special_form)]),
    ("groups", "Milliseconds a group", &[("group", groups), ("group-check", group_checks)]),
    ("group-times", "Expected seconds", &[("group-times", group_times)]),
    ("proofs", "Milliseconds a proof", &[("prove", against_pari), ("prove-large", against_pari)]),
    ("verifying", "Milliseconds a certificate", &[("verify", against_pari)]),
];

fn headline(rows: &Rows) -> Vec<Line> {
    let line = |name| Line::ratios(rows, format!("`{name}`"), "GMP", &format!("proven on {name}"));
    BACKENDS.map(line).into()
}

fn methods(rows: &Rows) -> Vec<Line> {
    let on = |backend| OURS[..2].iter().map(move |method| format!("{method} on {backend}"));
    BACKENDS.iter().flat_map(on).map(|name| Line::ratios(rows, &name, "GMP", &name)).collect()
}

fn times(rows: &Rows) -> Vec<Line> {
    let ours = BACKENDS.map(|backend| format!("proven on {backend}"));
    let names = ours.iter().map(String::as_str).chain(PEERS);
    names.map(|name| Line::mean_times(rows, name, 1.0)).collect()
}

/// The share of each part in the time of all the searches of one backend and size.
fn profile(rows: &Rows) -> Vec<Line> {
    let line = |backend: &str, part: &str| {
        Line::new(rows, format!("`{backend}`: {part}"), |bits| {
            let total =
                |part: &str| rows.times(&format!("{backend}: {part}"), bits).iter().sum::<f64>();
            Some(format!("{:.0}%", 100.0 * total(part) / total(WHOLE)))
        })
    };
    let fastest = BACKENDS.into_iter().find(|backend| rows.has(&format!("{backend}: {WHOLE}")));
    fastest.iter().flat_map(|backend| PARTS.map(|part| line(backend, part.0))).collect()
}

fn kernel(rows: &Rows) -> Vec<Line> {
    BACKENDS.map(|name| Line::ratios(rows, format!("`{name}`"), "GMP", name)).into()
}

fn multipliers(rows: &Rows) -> Vec<Line> {
    let mut lines = Vec::new();
    for backend in BACKENDS {
        for name in MULTIPLIERS[1..].iter().chain(&["chosen"]) {
            let [strips, own] = ["strips", name].map(|name| format!("{backend}: {name}"));
            lines.push(Line::ratios(rows, format!("`{name}` on `{backend}`"), &strips, &own));
        }
    }
    lines
}

/// A line for each backend and kind of base.
fn by_base(rows: &Rows, slow_and_fast: fn(&str) -> [String; 2]) -> Vec<Line> {
    let line = |backend: &str, base: &str| {
        let [slow, fast] = slow_and_fast(backend).map(|name| format!("{name}, {base}"));
        Line::ratios(rows, format!("`{backend}`, {base}"), &slow, &fast)
    };
    BACKENDS.iter().flat_map(|backend| BASES.map(|base| line(backend, base))).collect()
}

fn single(rows: &Rows) -> Vec<Line> {
    by_base(rows, |backend| ["GMP".into(), backend.into()])
}

fn break_even(rows: &Rows) -> Vec<Line> {
    by_base(rows, |backend| ["a full batch", "one job"].map(|name| format!("{backend}: {name}")))
}

fn secrets(rows: &Rows, peers: &[&str]) -> Vec<Line> {
    let ours = BACKENDS.map(|name| format!("uniform on {name}"));
    let Some(fastest) = ours.iter().find(|name| rows.has(name)) else { return Vec::new() };
    let ratio = |slow: &str, fast: &str| Line::ratios(rows, format!("{slow} ÷ {fast}"), slow, fast);
    let label = format!("Milliseconds: {fastest}");
    let mut lines = vec![Line { label, ..Line::mean_times(rows, fastest, 1.0) }];
    lines.extend(ours.iter().map(|name| ratio(peers[0], name)));
    lines.extend(peers[1..].iter().map(|peer| ratio(peer, fastest)));
    lines.push(Line::ratios(rows, "proven ÷ uniform", "proven", fastest));
    lines.push(Line::ratios(rows, "Secret ÷ the ordinary search", fastest, "ordinary"));
    lines
}

fn timing(rows: &Rows) -> Vec<Line> {
    BACKENDS.iter().chain(&["ordinary"]).map(|name| Line::welch(rows, name)).collect()
}

fn python_libraries(rows: &Rows) -> Vec<Line> {
    let primes = |name| Line::ratios(rows, format!("A prime: {name}"), name, "primelab");
    let mut lines = Vec::from(["Rust", "gmpy2", "SymPy", "PyCryptodome"].map(primes));
    for name in ["gmpy2", "SymPy"] {
        for (label, kind) in [("odd words", "odd"), ("prime words", "primes")] {
            let [theirs, ours] = [name, "primelab"].map(|name| format!("{name} on {kind}"));
            lines.push(Line::ratios(rows, format!("Testing {label}: {name}"), &theirs, &ours));
        }
    }
    lines
}

fn python_calls(rows: &Rows) -> Vec<Line> {
    let line = |(kind, label): (&str, &str)| {
        let [theirs, ours] = ["gmpy2", "primelab"].map(|name| format!("{name} on {kind}"));
        Line::ratios(rows, label, &theirs, &ours)
    };
    python::CALLS.map(line).into()
}

fn safe_primes(rows: &Rows) -> Vec<Line> {
    let line = |(ours, peer)| {
        Line::ratios(rows, format!("Safe primes: `{ours}` against {peer}"), peer, ours)
    };
    [("uniform", "crypto-primes"), ("proven", "crypto-primes"), ("uniform", "OpenSSL")]
        .map(line)
        .into()
}

fn threads(rows: &Rows) -> Vec<Line> {
    let label = "Two threads against one: 200 primes of 1024 bits, one of 4096";
    vec![Line::ratios(rows, label, "one thread", "two threads")]
}

fn listing(rows: &Rows) -> Vec<Line> {
    vec![Line::ratios(rows, "Listing a range, against PARI/GP's `forprime`", "PARI/GP", "primelab")]
}

fn testing(rows: &Rows) -> Vec<Line> {
    vec![Line::ratios(rows, "Testing a given prime, against GMP", "GMP", "primelab")]
}

fn composites(rows: &Rows) -> Vec<Line> {
    vec![Line::ratios(rows, "Exposing a product of two primes, against GMP", "GMP", "primelab")]
}

fn many(rows: &Rows) -> Vec<Line> {
    let label = "`are_prime` on random odd numbers, against a loop over `is_prime`";
    vec![Line::ratios(rows, label, "is_prime", "are_prime")]
}

fn high_range(rows: &Rows) -> Vec<Line> {
    let label = "Counting among 2·10^8 numbers from 3·10^15, against primesieve";
    vec![Line::ratios(rows, label, "primesieve", "primelab")]
}

fn special_form(rows: &Rows) -> Vec<Line> {
    let Some(first) = rows.0.first() else { return Vec::new() };
    let label = |what: &str| format!("`{}`: {what}", first.workload);
    let peer = "Math::Prime::Util";
    vec![
        Line { label: label("milliseconds"), ..Line::mean_times(rows, "primelab", 1.0) },
        Line::ratios(rows, label("the time of `auto` ÷ its own"), "auto", "primelab"),
        Line::ratios(rows, label("Math::Prime::Util's time ÷ ours"), peer, "primelab"),
        Line::ratios(rows, label("the same, on `portable`"), peer, "portable"),
    ]
}

fn words(rows: &Rows) -> Vec<Line> {
    let line = |(label, kind)| {
        let [theirs, ours] = ["machine-prime", "primelab"].map(|name| format!("{name} on {kind}"));
        Line::ratios(rows, format!("{label}, against machine-prime"), &theirs, &ours)
    };
    [("Random odd words", "odd"), ("Prime words", "primes")].map(line).into()
}

fn groups(rows: &Rows) -> Vec<Line> {
    let times = |name| Line::mean_times(rows, name, 1.0);
    let mut lines = Vec::from(["primelab", "openssl dhparam", "ssh-keygen"].map(times));
    lines.push(Line::ratios(rows, "OpenSSL's time ÷ ours", "openssl dhparam", "primelab"));
    lines.push(Line::ratios(rows, "OpenSSH's time ÷ ours", "ssh-keygen", "primelab"));
    lines
}

fn group_checks(rows: &Rows) -> Vec<Line> {
    vec![Line::ratios(rows, "Checking one: OpenSSH's time ÷ ours", "ssh-keygen", "primelab")]
}

fn group_times(rows: &Rows) -> Vec<Line> {
    BACKENDS.map(|name| Line::mean_times(rows, name, 1e3)).into()
}

fn against_pari(rows: &Rows) -> Vec<Line> {
    vec![
        Line::mean_times(rows, "primelab", 1.0),
        Line::ratios(rows, "PARI/GP's time ÷ ours", "PARI/GP", "primelab"),
        Line::ratios(rows, "One thread's time ÷ two threads'", "primelab", "two threads"),
    ]
}
