use crate::{Ran, command, finish};

fn fingerprint(bytes: &[u8], flags: &str) -> Ran {
    finish(&mut command(&format!("fingerprint - {flags}")), bytes)
}

#[test]
fn only_the_same_bytes_match() {
    let file: Vec<u8> = (0..100_000u32).map(|i| (i % 251) as u8).collect();
    let token = fingerprint(&file, "").exits(0);
    assert_ne!(fingerprint(&file, "").exits(0), token);
    let check = format!("--check {token}");
    assert_eq!(fingerprint(&file, &check).exits(0), "standard input: same\n");
    let mut flipped = file.clone();
    flipped[50_000] ^= 1;
    for other in
        [&flipped, &file[1..], &[&[0], &file[..]].concat(), &[&file[..], &[0]].concat(), &[]]
    {
        assert_eq!(fingerprint(other, &check).exits(1), "standard input: different\n");
    }
}

/// Version 1 as it was released. "primelab" is 0x7072696d656c6162, which modulo 2^61 − 1 is its low
/// 61 bits plus 3.
#[test]
fn a_version_1_token_still_checks() {
    fingerprint(b"primelab", "--check plfp1-8-1fffffffffffffff-1072696d656c6165").exits(0);
}

#[test]
fn a_damaged_token_is_an_error_and_not_a_difference() {
    for (token, cause) in [
        ("plfp1-8-1fffffffffffffff-1072696d656c616", "cut short"),
        ("plfp1-8-1ffffffffffffffe-1072696d656c6165", "not prime"),
        ("plfp1-8-0-0", "damaged"),
        ("plfp2-8", "version 2"),
        ("d41d8cd9", "starts with plfp"),
    ] {
        fingerprint(b"primelab", &format!("--check {token}")).fails(cause);
    }
}
