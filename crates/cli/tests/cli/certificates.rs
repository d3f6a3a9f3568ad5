use std::fs;
use std::process::{Command, Stdio};

use serde_json::Value;

use crate::{command, finish, run, run_in, vector};

const PROVING: [&str; 5] = ["proven", "maurer", "maurer-cube-root", "maurer-full", "shawe-taylor"];

fn json(arguments: &str) -> Value {
    serde_json::from_str(&run(&format!("generate --json {arguments}")).exits(0)).unwrap()
}

/// Requires Math::Prime::Util to accept each certificate.
pub(crate) fn assert_mpu_accepts(certificates: &[String]) {
    let script = r#"$/ = "\0";
        while (<STDIN>) { chomp; print verify_prime($_) ? "ok\n" : "REJECTED $_\n" }"#;
    let mut perl = Command::new("perl");
    perl.args(["-MMath::Prime::Util=verify_prime", "-e", script])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped());
    let answers = finish(&mut perl, certificates.join("\0").as_bytes()).exits(0);
    assert_eq!(
        (answers.replace("ok\n", "").as_str(), answers.lines().count()),
        ("", certificates.len())
    );
}

#[test]
fn a_certificate_file_is_private_and_proves_the_printed_prime() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("p.cert"), "old").unwrap();
    for method in PROVING {
        let prime =
            run_in(&folder, &format!("generate --bits 300 --method {method} --certificate p.cert"))
                .exits(0);
        assert_eq!(
            run_in(&folder, "verify p.cert").exits(0),
            format!("{}: prime (proved by p.cert)\n", prime.trim())
        );
    }
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
    #[cfg(unix)]
    assert_eq!(
        std::os::unix::fs::MetadataExt::mode(&folder.path().join("p.cert").metadata().unwrap())
            & 0o777,
        0o600
    );
}

#[test]
fn a_refused_request_leaves_the_file_alone() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("p.cert"), "old").unwrap();
    for (arguments, cause) in [
        ("--method miller-rabin --certificate p.cert", "maurer-cube-root"),
        ("--method proven --certificate p.cert --count 2", "one proof"),
        ("--method proven --certificate absent/p.cert", "absent/p.cert"),
        ("--method proven --certificate .", "not a regular file"),
        ("--method proven --hash sha1", "shawe-taylor"),
        ("--method shawe-taylor --fips-seed abc", "two hexadecimal digits"),
        ("--method shawe-taylor --top-bits 2", "proven"),
    ] {
        assert_eq!(run_in(&folder, &format!("generate --bits 99 {arguments}")).fails(cause), "");
    }
    assert_eq!(fs::read_to_string(folder.path().join("p.cert")).unwrap(), "old");
}

#[test]
fn a_safe_prime_has_its_half_proved_too() {
    let line = json("--bits 200 --safe --method proven");
    let half = line["prime"].as_str().unwrap().parse::<num_bigint::BigUint>().unwrap() >> 1;
    assert!(line["certificate"].as_str().unwrap().contains(&format!("\nN {half}\n")));
}

#[test]
fn verify_tells_invalid_from_unreadable() {
    let verify = |text: &str| finish(&mut command("verify -"), text.as_bytes());
    let good = run("prove 3*2^189+1").exits(0);
    assert!(verify(&good).exits(0).contains(": prime"));
    assert!(
        verify("[MPU - Primality Certificate]\nProof for:\nN 91\nType Small\nN 91")
            .exits(1)
            .contains("step 1 (Small, N = 91)")
    );
    verify("\n\nhello").fails("line 3: this is no certificate");
    run("verify absent.cert").fails("absent.cert");
}

#[test]
fn prove_gives_evidence_for_a_composite() {
    assert_eq!(run("prove 561").exits(1), "561: composite (factor 3)\n");
    assert_eq!(run("prove -7").exits(1), "-7: not prime\n");
    assert!(run("prove 2^257-1").exits(1).contains("witness"));
    run("prove 2^9689-1").fails("limit");
}

#[test]
#[ignore = "needs Math::Prime::Util"]
fn math_prime_util_accepts_every_method_at_every_size() {
    let mut certificates = Vec::new();
    for method in PROVING.into_iter().chain(["proven --safe"]) {
        let sizes = (2..=130)
            .chain([256, 1024, 2048])
            .filter(|bits| !method.ends_with("safe") || (3..=256).contains(bits));
        for bits in sizes {
            let line = json(&format!("--bits {bits} --method {method} --seed {bits}"));
            let certificate = line["certificate"].as_str().unwrap();
            assert!(
                certificate
                    .contains(&format!("Proof for:\nN {}\n", line["prime"].as_str().unwrap()))
            );
            certificates.push(certificate.to_owned());
        }
    }
    assert_mpu_accepts(&certificates);
}

#[test]
#[ignore = "needs the outside test data in PRIMELAB_VECTORS"]
fn shawe_taylor_matches_nist() {
    let (mut fields, mut cases) = (std::collections::HashMap::new(), 0);
    let mut flags = String::new();
    for line in fs::read_to_string(vector("nist-shawe-taylor.rsp")).unwrap().lines() {
        if let Some((_, rest)) = line.split_once("N=") {
            flags = format!(
                "--bits {}",
                rest.trim().replace(", SHA-", " --hash sha").trim_end_matches(']')
            );
        } else if let Some((name, value)) = line.split_once(" = ") {
            fields.insert(name.to_owned(), value.trim().to_owned());
        }
        if line.starts_with("qgen_counter") {
            let ours =
                json(&format!("--method shawe-taylor {flags} --fips-seed {}", fields["firstseed"]));
            assert_eq!(
                ours["prime"],
                num_bigint::BigUint::parse_bytes(fields["Q"].as_bytes(), 16).unwrap().to_string()
            );
            assert_eq!(ours["prime_seed"], fields["qseed"]);
            assert_eq!(ours["counter"].to_string(), fields["qgen_counter"]);
            cases += 1;
        }
    }
    assert_eq!(cases, 75);
}

#[test]
#[ignore = "needs the outside test data in PRIMELAB_VECTORS"]
fn other_tools_certificates() {
    let verify = |path| finish(command("verify").arg(path), b"");
    let valid: Vec<_> = fs::read_dir(vector("certificates/valid"))
        .unwrap()
        .map(|entry| entry.unwrap().path())
        .collect();
    assert!(valid.len() >= 7);
    for path in valid {
        let proved = verify(path.clone()).exits(0);
        let number = proved.split(':').next().unwrap();
        assert_eq!(path.to_string_lossy().contains("25519"), number.ends_with("3956564819949"));
        // As Windows would save it, with a comment; and with Primo's own spelling of hexadecimal.
        let text = format!("\u{feff}# saved\n{}", fs::read_to_string(path).unwrap())
            .replace('\n', "\r\n")
            .replace("0x", "$");
        let utf16: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
        assert!(finish(&mut command("verify -"), &utf16).exits(0).starts_with(number));
    }
    let reasons = [
        (
            "chain-cut-short",
            "12072970361728671734593310368870858590946861 to be prime, but no step proves it",
        ),
        ("even-number", "N is odd"),
        ("factor-too-small", "(N-1)/Q < Q"),
        ("proves-another-number", "1000001 to be prime, but no step proves it"),
        ("small-is-a-pseudoprime", "N is prime"),
        ("square-discriminant", "r^2 - 8s is not a square"),
    ];
    assert_eq!(fs::read_dir(vector("certificates/invalid")).unwrap().count(), reasons.len());
    for (name, reason) in reasons {
        let answer = verify(vector(&format!("certificates/invalid/{name}.cert"))).exits(1);
        assert!(answer.contains(reason), "{answer}");
    }
}

#[test]
fn a_uniform_prime_can_be_proved_too() {
    let folder = tempfile::tempdir().unwrap();
    let prime = run_in(&folder, "generate --bits 300 --seed 1 --certificate p.cert").exits(0);
    assert_eq!(prime, run("generate --bits 300 --seed 1").exits(0));
    assert!(run_in(&folder, "verify p.cert").exits(0).starts_with(prime.trim()));
    run_in(&folder, "generate --bits 8193 --certificate p.cert").fails("limit of 8192");
}

#[test]
fn prove_writes_primo_and_json() {
    let primo = run("prove 2^255-19 --format primo").exits(0);
    assert!(
        primo.starts_with("[PRIMO - Primality Certificate]\nFormat=4\n")
            && primo.contains("N=$7FFF")
    );
    finish(&mut command("verify -"), primo.as_bytes()).exits(0);
    assert!(
        run("prove 7 --json")
            .exits(0)
            .starts_with(r#"{"number":"7","verdict":"prime","certificate":"[MPU"#)
    );
}

#[test]
#[ignore = "needs Math::Prime::Util, and the outside test data in PRIMELAB_VECTORS"]
fn math_prime_util_accepts_our_proofs_of_well_known_primes() {
    let ffdhe2048: String = fs::read_to_string(vector("published-primes/ffdhe2048.rfc-style.txt"))
        .unwrap()
        .split_whitespace()
        .collect();
    let named = [
        "2^255-19",
        "2^256-2^224+2^192+2^96-1",
        "0xFFFFFFFF00000000FFFFFFFFFFFFFFFFBCE6FAADA7179E84F3B9CAC2FC632551",
        "2^384-2^128-2^96+2^32-1",
        "0xFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFF\
         C7634D81F4372DDF581A0DB248B0A77AECEC196ACCC52973",
        "2^256-2^32-977",
        "0xFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFEBAAEDCE6AF48A03BBFD25E8CD0364141",
        "2^521-1",
        "3*2^534+1",
        "2*3^132+1",
        "73!+1",
        &format!("0x{ffdhe2048}"),
    ]
    .map(String::from);
    let random =
        (65..400).step_by(7).map(|bits| run(&format!("generate --bits {bits} --seed 1")).exits(0));
    assert_mpu_accepts(
        &named
            .into_iter()
            .chain(random)
            .map(|n| run(&format!("prove {n}")).exits(0))
            .collect::<Vec<_>>(),
    );
}

#[test]
fn a_large_number_that_gets_no_proof_gets_advice() {
    crate::run("prove 2^9689-1").fails("test --method lucas-lehmer");
    crate::run("prove 5*2^13165+1 --format pari").fails("--format mpu");
}

#[test]
#[ignore = "needs Math::Prime::Util"]
fn math_prime_util_accepts_proofs_of_large_primes() {
    let prove = |n: &str| crate::run(&format!("prove {n}")).exits(0);
    assert_mpu_accepts(&["5*2^13165+1", "1477!+1"].map(prove));
}
