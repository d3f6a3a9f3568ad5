//! An answer is for the whole file, however its parts are wrapped.

#[cfg(unix)]
use std::fs;

use rand::rngs::ChaCha8Rng;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};

use crate::{Ran, command, finish, run};

pub(crate) fn on(arguments: &str, input: impl AsRef<[u8]>) -> Ran {
    finish(&mut command(arguments), input.as_ref())
}

/// The numbers that got a verdict.
pub(crate) fn tested(ran: &Ran) -> String {
    ran.out.lines().map(|line| line.split(':').next().unwrap()).collect::<Vec<_>>().join(" ")
}

#[test]
fn lists_with_two_readings_say_which_was_taken() {
    let wrapped = format!("{}\n{}\n", "7".repeat(80), "7".repeat(11));
    for (input, numbers, said) in [
        ("x = [3,121]", "3 121", ""),
        ("{101,103}", "101 103", ""),
        ("[ 7 -3 11]", "7 -3 11", ""),
        ("[ 7 11\n -3 13]", "7 11 -3 13", ""),
        ("p = (101\n  -19)", "", "may be two numbers"),
        ("p = (2**255 -19)", "", "may be two numbers"),
        ("(101,103)", "101 103", ""),
        ("[(101,103),(107,109)]", "101 103 107 109", ""),
        ("int primes[] = {101,103};", "101 103", ""),
        ("static int primes[] = {\n  101,103,\n  107,109\n};", "101 103 107 109", ""),
        ("26,101\n27,103\n28,107", "26101 27103 28107", "--split, or pick a --column"),
        ("p = 101,103", "101103", "--split"),
        ("101,1\n102,0\n103,1", "1 0 1", "--column 1"),
        ("---\nprimes:\n  - 101\n  - 103", "101 103", "bullets"),
        ("# up to 1,000,000\n104,729", "104729", ""),
        ("12,99,709", "12 99 709", "India"),
        (&wrapped, &wrapped.trim().replace('\n', " "), "--join"),
        ("[null, 103, 561]", "103 561", "'null'"),
        ("{\"prime\": 7, \"prime\": 9}", "7 9", ""),
        ("[7, 10", "7", "cut short"),
        ("[PRIMO - Input]\nFormat=1\n[Comments]\nmine\n[Candidate]\nN$=7F\n561", "127 561", ""),
    ] {
        let ran = on("test", input);
        assert!(tested(&ran) == numbers && ran.err.contains(said), "{input}: {ran:?}");
    }
    assert!(run("next 101,103").err.contains("each group is a prime"));
}

#[test]
fn flags_are_read_as_meant() {
    run("next ff --hex").fails("0xff");
    assert!(!run("next 2^16384").err.contains("method"));
    assert_eq!(run("list --max 10").exits(0), "2\n3\n5\n7\n");
    assert_eq!(run("next 1 --count 10^3").exits(0).lines().last(), Some("7919"));
    assert_eq!(run("generate --min 2 --max 20 --residue -2^3+1 --modulus 20").exits(0), "13\n");
    run("generate --bits 64 --seed 1 --skip 2^63-1 --count 3").fails("2^63 results");
}

#[test]
fn every_bare_number_among_certificates_gets_its_line() {
    for (numbers, lines) in [("7 2^89-1", 2), ("7 11", 2), ("2^89-1 7 2^107-1", 3)] {
        let file = run(&format!("prove {numbers} --format pari")).exits(0);
        assert_eq!(on("verify -", &file).exits(0).lines().count(), lines);
        assert_eq!(on("verify -", format!("9\n{file}")).fails("line 1").lines().count(), lines);
    }
    let primo = run("prove 2^89-1 --format primo").exits(0);
    on("verify -", primo + "[Signature]\n1=$AB\n9\n").fails("no certificate");
    assert!(on("verify -", run("prove 561 7").exits(1)).err.contains("line 1: skipping"));
}

/// Ways in which a text ends up inside a file.
const WRAPPINGS: [fn(&str) -> String; 12] = [
    |text| text.into(),
    |text| text.replace('\n', "\r\n"),
    |text| {
        format!("key: |\n{}", text.lines().map(|line| format!("    {line}\n")).collect::<String>())
    },
    |text| format!("KEY=\"{text}\"\n"),
    |text| format!("key: {text:?}\n"),
    |text| format!("{{\"settings\": {{\"key\": {text:?}}}}}\n"),
    |text| format!("{}\n", text.replace('\n', " ")),
    |text| format!("{}\n", text.replace('\n', "")),
    |text| text.lines().map(|line| format!("// {line}\n")).collect(),
    |text| text.lines().map(|line| format!("  \"{line}\\n\" +\n")).collect(),
    |text| format!(" -----BEGIN CERTIFICATE-----\n{text}"),
    |text| format!("```\n{text}```\n"),
];

/// The textbook key with p = 61 and q = 53, and lines that only look like a longer one.
fn key_bodies() -> [String; 2] {
    let alphabet: Vec<char> =
        ('A'..='Z').chain('a'..='z').chain('0'..='9').chain(['+', '/']).collect();
    let rng = &mut ChaCha8Rng::seed_from_u64(4);
    let line =
        |length| (0..length).map(|_| alphabet.choose(rng).unwrap()).collect::<String>() + "\n";
    ["MB0CAQACAgyhAgERAgIKwQIBPQIBNQIBNQIBMQIBJg==\n".into(), [64, 64, 64, 24].map(line).concat()]
}

#[test]
fn no_message_quotes_a_private_key() {
    let (label, [short, long]) = ("RSA PRIVATE KEY", key_bodies());
    let block = |body: &str| format!("-----BEGIN {label}-----\n{body}-----END {label}-----\n");
    let (pem, hex) = (block(&long), "0123456789abcdef".repeat(4));
    let body = (short.clone() + &long).replace('\n', "") + &hex;
    let keys =
        [block(&short), pem.clone(), long, pem[100..].into(), format!("PRIVATE_KEY=0x{hex}\n")];
    for file in keys.iter().flat_map(|key| WRAPPINGS.map(|wrap| format!("7\n{}", wrap(key)))) {
        for arguments in
            ["test", "test --join", "test --split", "test --column 1", "verify -", "group check -"]
        {
            let Ran { out, err, .. } = on(arguments, &file);
            let leaks = |at: usize| err.contains(&body[at..at + 7]);
            assert!(
                !(0..body.len() - 6).any(leaks) && out.len() < 50,
                "{arguments}\n{file}\n{out}{err}"
            );
        }
    }
    finish(command("test").arg(&pem), b"").fails("name of its file");
}

/// A good group in PEM, in `moduli` and in JSON, and the same with a composite p.
fn groups() -> [[String; 2]; 3] {
    let good = |format: &str| {
        run(&format!("group generate --bits 512 --seed 1 --format {format}")).exits(0)
    };
    let p: num_bigint::BigUint =
        on("test", good("pem")).out.split(':').next().unwrap().parse().unwrap();
    // A safe prime is 2 modulo 3, so this is a multiple of 3.
    let bad = &p + 4u32;
    let group = primelab_generate::group::Group::new(bad.clone(), None, 2u32.into());
    let moduli = good("moduli");
    let json = |p: &num_bigint::BigUint| format!("{{\"p\": \"{p}\", \"g\": 2}}\n");
    [
        [good("pem"), group.to_pem()],
        [moduli.clone(), moduli.replace(&format!("{p:X}"), &format!("{bad:X}"))],
        [json(&p), json(&bad)],
    ]
}

/// Puts `part` before any line of `file`, or at its end.
fn insert(file: &str, part: &str, rng: &mut ChaCha8Rng) -> String {
    let mut lines: Vec<&str> = file.split_inclusive('\n').collect();
    lines.insert(rng.random_range(0..=lines.len()), part);
    lines.concat()
}

#[test]
fn a_good_block_is_sound_in_any_whole_wrapping() {
    let [[good, _], ..] = groups();
    for (index, wrap) in WRAPPINGS.iter().enumerate().filter(|entry| entry.0 != 10) {
        let ran = on("group check -", wrap(&good));
        assert!(ran.status == 0 && ran.out.matches(": sound").count() == 1, "{index}: {ran:?}");
    }
}

#[test]
fn a_bad_group_anywhere_is_never_passed() {
    let (groups, rng) = (groups(), &mut ChaCha8Rng::seed_from_u64(1));
    for _ in 0..400 {
        let good = groups.choose(rng).unwrap()[0].repeat(2);
        let bad = WRAPPINGS.choose(rng).unwrap()(&groups.choose(rng).unwrap()[1]);
        let file = insert(&good, &bad, rng);
        assert_ne!(on("group check -", &file).status, 0, "{file}");
    }
}

#[test]
fn a_composite_anywhere_is_never_passed() {
    let (groups, rng) = (groups(), &mut ChaCha8Rng::seed_from_u64(2));
    let files = [
        ("test", "Primes\n7\n11\n"),
        ("test", "1 3\n2 7\n3 31\n"),
        ("test", "[\n 7,\n 11\n]\n"),
        ("test", "{\"prime\": \"7\"}\n{\"prime\": \"11\"}\n"),
        ("test", "p = 7\nq = 11\n"),
        ("test", "[Candidate]\nN=127\n"),
        ("test", "DH Parameters: (24 bit)\nP:\n    1e:85:\n    af\nG:    4 (0x4)\n"),
        ("test", &groups[0][0]),
        ("test", &groups[1][0]),
        ("test --column n", "name,n\nx,7\ny,11\n"),
        ("test --field p", "p = 7\np = 11\n"),
        ("test --split", "7,11\n13 17\n"),
    ];
    let spellings = [
        "561\n",
        "  561\n",
        "p = 561\n",
        "p: 561\n",
        "- 561\n",
        "[561]\n",
        "z,561\n",
        "\"561\",\n",
    ];
    for _ in 0..400 {
        let (arguments, good) = files.choose(rng).unwrap();
        let file = insert(good, spellings.choose(rng).unwrap(), rng);
        let ran = on(arguments, &file);
        // Above the header of the column n, this lies under another name.
        let is_setting = arguments.ends_with("--column n") && file.starts_with('p');
        let is_noted = is_setting && ran.err.contains("line 1: skipping 'p");
        assert!(ran.status != 0 || is_noted, "{file}: {ran:?}");
    }
}

#[test]
fn a_number_among_certificates_is_answered_or_named() {
    let certificates = run("prove 2^89-1 2^107-1").exits(0);
    let lines: Vec<&str> = certificates.split_inclusive('\n').collect();
    for (at, added) in (0..=lines.len()).flat_map(|at| [(at, "561\n"), (at, "p = 561\n")]) {
        let ran = on("verify -", [&lines[..at].concat(), added, &lines[at..].concat()].concat());
        // Any text may stand before a certificate's header.
        let is_preamble = at == 0 && ran.err.contains("line 1: skipping the text before");
        assert!(ran.status != 0 || is_preamble, "{added} on line {at}: {ran:?}");
    }
}

#[test]
fn a_good_block_is_sound_in_source_code_and_beside_keys() {
    let [[good, bad], ..] = groups();
    let each = |wrap: fn(&str) -> String| good.lines().map(wrap).collect::<String>();
    let key = "-----BEGIN OpenVPN Static key V1-----\n0011\n-----END OpenVPN Static key V1-----\n";
    for file in [
        format!("const char dh[] =\n{};\n", each(|line| format!("\"{line}\\n\"\n"))),
        format!("DH = (\n{})\n", each(|line| format!("    b\"{line}\\n\"\n"))),
        format!("+++ b/dh.pem\n{}", each(|line| format!("+{line}\n"))),
        format!("<dh>\n{good}</dh>\n{key}"),
    ] {
        assert_eq!(on("group check -", &file).exits(0).matches(": sound").count(), 1, "{file}");
    }
    let der = command("group generate --bits 512 --seed 1 --format der").output().unwrap().stdout;
    on("group check -", [&der[..], b"\n"].concat()).exits(0);
    on("group check -", [&der[..], b"0"].concat()).fails("damaged");
    // OpenSSL and GnuTLS load only what is in ASCII, whichever comes first.
    let wide = |text: &str| text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<u8>>();
    on("group check -", wide(&good)).exits(0);
    on("group check -", [wide(&good), bad.clone().into()].concat()).fails("hidden");
    on("group check -", [good.into(), wide(&bad)].concat()).fails("not text");
}

#[test]
fn a_binary_file_gets_no_verdict() {
    let utf32: Vec<u8> = "\u{feff}17\n".chars().flat_map(|c| u32::from(c).to_le_bytes()).collect();
    for file in [&b"17\n\0"[..], b"p,q\n17,19\n\0", b"PK\x03\x04\x14\0\n17\n", &utf32] {
        for arguments in ["test", "test --column 1", "prove", "verify -", "group check -"] {
            assert_eq!(on(arguments, file).fails("save a workbook as CSV"), "", "{arguments}");
        }
    }
    // Here the NUL arrives while the reader is looking ahead for the rows of a table.
    on("test", format!("p,q\n17,19\n{}\0", "\n".repeat(200_000))).fails("not text");
}

#[test]
fn input_past_a_limit_is_refused() {
    let header = "[MPU - Primality Certificate]\n";
    on("verify -", format!("{header}{}", "Type Small\n".repeat(1_100_000)))
        .fails("a million lines");
    on("group check -", "-----BEGIN DH PARAMETERS-----".repeat(20_000)).fails("one line may hold");
    on("test", format!("x = {}7", "(a, ".repeat(100_000))).exits(2);
    let long = format!("{{{}7}}", "1000003, ".repeat(130_000));
    assert_eq!(on("test --split", long).exits(0).lines().count(), 130_001);
}

#[cfg(unix)]
#[test]
#[ignore = "needs GnuTLS's certtool"]
fn certtools_provable_parameters_are_read() {
    let folder = tempfile::tempdir().unwrap();
    let make = "certtool --generate-dh-params --provable --bits 2048 --outfile dh > key 2> log";
    let ran = crate::shell(&folder, &format!("{make}; cat key dh | primelab group check -"));
    assert!(ran.status == 0 && ran.err.contains("'seed'") && ran.err.contains("twice"), "{ran:?}");
    crate::shell(&folder, "cat key dh | primelab test").exits(0);
}

#[test]
fn sshds_rules_for_a_line_hold() {
    let [_, [good, bad], _] = groups();
    for (from, to, status) in [
        (" 2 6 1 ", " 2 4 100 ", 0),
        (" 2 6 1 ", " 2 7 1 ", 2),
        (" 2 6 1 ", " 2 0 1 ", 2),
        (" 2 6 1 ", " 2 32 1 ", 2),
        (" 2 6 1 ", " 2 6 0 ", 2),
        (" 2 6 1 ", " 2  6 1 ", 2),
        ("\n", " \n", 2),
    ] {
        on("group check -", good.replace(from, to)).exits(status);
    }
    on("group check -", format!("{good}  #{bad}")).exits(0);
    on("group check -", format!("{good}//{}", &bad[2..])).exits(1);
    on("group check -", format!("\u{feff}#{bad}{good}")).fails("hidden");
    on("group check - --strict", good).exits(1);
}

#[cfg(unix)]
#[test]
#[ignore = "needs OpenSSL"]
fn whatever_openssl_loads_from_a_sound_file_was_listed() {
    let ([[good, bad], [moduli, _], _], rng) = (groups(), &mut ChaCha8Rng::seed_from_u64(3));
    let other = run("group generate --bits 512 --seed 2").exits(0);
    let scraps =
        ["\n", "note\n", "#", " ", "-----BEGIN X-----\n", "-----END X-----\n", "a: b\n\n", &moduli];
    let (folder, mut compared) = (tempfile::tempdir().unwrap(), 0);
    for _ in 0..400 {
        let mut file = good.clone();
        for _ in 0..rng.random_range(1..=2) {
            let block = [&other, &other, &bad].choose(rng).unwrap().as_str();
            file = match rng.random_range(0..4) {
                0 => insert(&file, scraps.choose(rng).unwrap(), rng),
                1 => insert(&file, &WRAPPINGS.choose(rng).unwrap()(block), rng),
                2 => WRAPPINGS.choose(rng).unwrap()(block) + &file,
                _ => file + &WRAPPINGS.choose(rng).unwrap()(block),
            };
        }
        fs::write(folder.path().join("file"), &file).unwrap();
        let (ours, loaded) =
            (on("group check - --json", &file), crate::shell(&folder, "openssl dhparam -in file"));
        if ours.status == 0 && loaded.status == 0 {
            // What OpenSSL writes is a plain block, so it equals the one that it came from.
            let p = tested(&on("test", &loaded.out));
            assert!([&good, &other].contains(&&loaded.out) && ours.out.contains(&p), "{file}");
            compared += 1;
        }
    }
    assert!(compared > 80, "{compared}");
}

#[cfg(unix)]
#[test]
#[ignore = "needs OpenSSL"]
fn openssls_listings_and_bundles_are_read() {
    let script = r#"
        openssl genpkey -genparam -algorithm DSA -pkeyopt dsa_paramgen_bits:1024 -out dsa
        openssl genpkey -paramfile dsa -out key
        openssl req -x509 -key key -subj /CN=x -out cert
        openssl req -x509 -newkey rsa:2048 -nodes -subj /CN=x -keyout rsa -out rsa.cert
        openssl x509 -in cert -text -noout | primelab group check -
        openssl x509 -in cert -text | primelab group check -
        openssl x509 -in rsa.cert -text | cat - rsa dsa | primelab group check -
        for name in ffdhe2048 dh_2048_224; do
            openssl genpkey -genparam -algorithm DH -pkeyopt group:$name -out named
            openssl pkeyparam -in named -text -noout | primelab group check - --strict
            openssl pkeyparam -in named -text | primelab group check - --strict
        done"#;
    let answers = crate::shell(&tempfile::tempdir().unwrap(), script).exits(0);
    assert_eq!((answers.matches(": sound").count(), answers.lines().count()), (7, 7));
}
