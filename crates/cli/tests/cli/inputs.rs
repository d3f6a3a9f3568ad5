//! Files as people bring them, from `tests/samples/inputs`. The keys in them are no real keys.

use std::fs;
use std::path::{Path, PathBuf};

use num_bigint::BigUint;

use crate::whole_files::{on, tested};
use crate::{command, finish};

fn input(folder: &str, name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/samples/inputs").join(folder).join(name)
}

#[test]
fn files_that_people_bring() {
    for (arguments, name, status, numbers, said) in [
        ("test --column 2", "table.md", 1, "561 1105", ""),
        ("test --column prime", "hash-header.md", 0, "101 1013", ""),
        ("test", "quoted-header.csv", 0, "101 103 107", "index"),
        ("test --column 2", "numbered.md", 0, "2147483647 2305843009213693951", ""),
        ("test --field p", "groups.yaml", 1, "101 561", ""),
        ("test --field q", "two-on-a-line.txt", 1, "561 103", ""),
        ("test --field p", "hash-in-string.txt", 1, "561 101", ""),
        ("test --field p", "late-bullet.txt", 1, "101 1105", ""),
        ("test --field p", "other-case.json", 1, "101 561", ""),
        ("test", "define.h", 1, "998244351 101", ""),
        ("test", "hash-label.txt", 1, "561 1105 101", ""),
        ("test", "spaces.sh", 2, "", "add --split"),
        ("test --split", "spaces.sh", 0, "101 103 107", ""),
        ("test", "secret-bullet.yaml", 2, "", "private key"),
        ("test", "secret-column.csv", 2, "", "private key"),
        ("test", "secret-next-line.py", 2, "", "private key"),
        ("test", "secret-quoted-listing.txt", 2, "", "private key"),
        ("test", "secret-rsa-names.txt", 2, "", "private key"),
        ("test", "array.rs", 0, "101 103 107", ""),
        ("test", "slice.rs", 0, "101 103 107", ""),
        ("test", "comments.c", 0, "101 103", ""),
        ("test", "gp.txt", 0, "2 3 5 7 11", ""),
        ("test --field primes", "list.toml", 0, "103 107", ""),
        ("test --field primes", "nested.json", 0, "101 103", ""),
        ("test", "json-line.json", 2, "101", "line 10: the object"),
        ("test", "long-then-short.txt", 0, &format!("1{:060} 65537", 7), ""),
        ("verify -", "primo1.out", 2, "", "Primo 1"),
        ("verify -", "flint-native.txt", 2, "", "FLINT"),
        ("group check -", "c-string.c", 0, "standard input", ""),
        ("group check -", "utf16-then-ascii.pem", 2, "standard input, line 1", "hidden"),
    ] {
        let ran = on(arguments, fs::read(input("numbers", name)).unwrap());
        let is_right = ran.status == status && tested(&ran) == numbers && ran.err.contains(said);
        assert!(is_right && !ran.err.contains("aa:aa"), "{name}: {ran:?}");
    }
}

#[test]
fn files_that_other_programs_read_in_their_own_way() {
    for (arguments, name, status, said) in [
        ("group check", "block-after-stray-begin.pem", 2, "p is not prime"),
        ("group check", "escaped-block.yaml", 1, "p is not prime"),
        ("group check", "slashes.moduli", 1, "p is not prime"),
        ("group check", "flagged-composite.moduli", 2, "sshd refuses"),
        ("group check", "private-length-1.pem", 1, "the private length is 1"),
        ("group check", "p-q-g.der", 1, "g is not from 2"),
        ("group check", "wrong-cofactor.pem", 1, "j is not"),
        ("group check", "wrong-seed.pem", 0, "not checked: 'seed'"),
        ("group check", "capital-q.json", 0, "q divides"),
        ("group check", "no-sign-byte.pem", 0, "sign byte"),
        ("group check", "space-in-base64.pem", 0, "sound"),
        ("group check", "bare-integers.json", 0, "sound"),
        ("group check", "named-group.txt", 0, "ffdhe3072 of RFC 7919"),
        ("group check", "certtool.pem", 0, "sound"),
        ("test --file", "certtool.pem", 0, "the same numbers"),
        ("test --file", "listing-then-other-block.txt", 1, "composite"),
        ("test --file", "primo-with-header.in", 0, "170141183460469231731687303715884105727: "),
        ("test --safe --file", "candidate.moduli", 0, "2q + 1"),
    ] {
        let ran = finish(command(arguments).arg(input("groups", name)), b"");
        assert!(
            ran.status == status && (ran.out.clone() + &ran.err).contains(said),
            "{name}: {ran:?}"
        );
        assert!(status > 0 || ran.out.lines().count() == 1, "{name}: {ran:?}");
    }
}

#[test]
fn no_number_is_cut_dropped_or_changed_in_silence() {
    let below_power = |exponent: u32, by: u32| ((BigUint::from(1u32) << exponent) - by).to_string();
    let (curve25519, mersenne) = (below_power(255, 19), below_power(607, 1));
    let pieces = format!("{} {} {}", &mersenne[..61], &mersenne[61..122], &mersenne[122..]);
    let rounded = "2305843009213690000 618970019642690000000000000";
    for (arguments, name, status, numbers, said) in [
        ("test", "open-bracket.py", 0, &*curve25519, ""),
        ("test", "adjacent-strings.c", 2, "", "--join"),
        ("test --join", "adjacent-strings.c", 0, &curve25519, ""),
        ("test", "backslashes.txt", 0, &mersenne, ""),
        ("test", "equal-lines.txt", 1, &pieces, "--join"),
        ("test --join", "equal-lines.txt", 0, &mersenne, ""),
        ("test", "attribute.rs", 0, "7", "line 1: skipping this attribute"),
        ("test", "spaced-primorial.txt", 0, "31", "a # after a space"),
        ("test", "dashes.txt", 1, "-100 -101 -104", "the dash"),
        ("test", "rounded.csv", 1, rounded, "spreadsheet"),
        ("test --column prime", "rounded.csv", 1, rounded, "spreadsheet"),
        ("test", "picture.png", 2, "", "not text"),
    ] {
        let ran = on(arguments, fs::read(input("pieces", name)).unwrap());
        let is_right = ran.status == status && tested(&ran) == numbers && ran.err.contains(said);
        assert!(is_right, "{name}: {ran:?}");
    }
    assert_eq!(on("test", format!("{curve25519}\n{curve25519}\n")).err, "");
}
