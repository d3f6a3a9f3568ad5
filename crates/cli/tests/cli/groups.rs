//! `group generate` and `group check`, on their own and with the tools that use groups.

use std::collections::HashMap;
use std::fs;

use num_bigint::BigUint;
use serde_json::Value;

use crate::certificates::assert_mpu_accepts;
use crate::{command, finish, run, run_in, vector};

fn json(text: String) -> Value {
    serde_json::from_str(&text).unwrap()
}

fn check(file: &[u8], status: i32) -> Value {
    json(finish(&mut command("group check - --json"), file).exits(status))
}

#[test]
fn every_format_holds_the_same_group_and_is_read_back() {
    for (flags, formats) in [
        ("", &["pem", "der", "moduli", "json"][..]),
        ("--subgroup-bits 160", &["pem", "der", "json"]),
    ] {
        let request = format!("group generate --bits 512 --seed 1 {flags} --format");
        let expected = json(run(&format!("{request} json")).exits(0));
        for format in formats {
            let found = check(&command(&format!("{request} {format}")).output().unwrap().stdout, 0);
            assert!(["p", "q", "g"].iter().all(|key| found[key] == expected[key]), "{format}");
            assert!(found["order"] == "q" && found["safe"] == flags.is_empty());
            assert!(found["warning"].as_str().unwrap().contains("512 bits"));
            assert_eq!(found["p_verdict"] == "prime", *format == "json");
        }
    }
}

#[test]
fn comments_and_fences_are_passed_over() {
    for format in ["pem", "moduli", "json"] {
        let file = run(&format!("group generate --bits 512 --seed 1 --format {format}")).exits(0);
        let pasted = format!("# ours\n```text\n// of today\n{file}```\n");
        assert_eq!(check(pasted.as_bytes(), 0)["p"], check(file.as_bytes(), 0)["p"], "{format}");
    }
}

#[test]
fn a_moduli_line_has_true_fields() {
    let line = run("group generate --bits 512 --generator 26 --format moduli").exits(0);
    let fields: Vec<&str> = line.split_whitespace().collect();
    assert_eq!(
        (fields[0].len(), &fields[1..6], fields[6].len()),
        (14, &["2", "6", "1", "511", "1A"][..], 128)
    );
    for (from, to, cause) in
        [(" 511 ", " 512 ", "one less"), (" 2 6 ", " 4 2 ", "type 2"), (" 1A ", " ", "no group")]
    {
        finish(&mut command("group check -"), line.replace(from, to).as_bytes()).fails(cause);
    }
    assert_eq!(check(line.replace(" 1A ", " 1 ").as_bytes(), 1)["order"], "1");
}

#[test]
fn a_certificate_must_be_of_this_very_group() {
    let folder = tempfile::tempdir().unwrap();
    let write = |name: &str, arguments: &str| {
        fs::write(folder.path().join(name), run_in(&folder, arguments).exits(0)).unwrap()
    };
    write("a.pem", "group generate --bits 256 --seed 1 --count 2 --certificate a.cert");
    write("b.pem", "group generate --bits 256 --seed 2 --subgroup-bits 80");
    write("b.json", "group check b.pem --json");
    assert_eq!(
        run_in(&folder, "group check a.pem --certificate a.cert")
            .exits(0)
            .matches("(proved)")
            .count(),
        4
    );
    assert!(
        run_in(&folder, "group check b.pem --certificate a.cert")
            .exits(1)
            .contains("another number")
    );
    write("p.cert", "prove --file b.pem --field P --format pari");
    assert!(
        run_in(&folder, "group check b.pem --certificate p.cert").exits(1).contains("but not q")
    );

    // With --prove, what the file lacks is added to it.
    for file in ["p.cert", "new.cert", "a.cert"] {
        run_in(&folder, &format!("group check b.pem --prove --certificate {file}")).exits(0);
        run_in(&folder, &format!("group check b.pem --certificate {file}")).exits(0);
    }
    run_in(&folder, "group check a.pem b.pem --certificate a.cert").exits(0);
    write("both.cert", "group check a.pem --prove");
    run_in(&folder, "group check a.pem --certificate both.cert").exits(0);

    let forged =
        fs::read_to_string(folder.path().join("a.cert")).unwrap().replacen("\nQ ", "\nQ 1", 1);
    fs::write(folder.path().join("a.cert"), forged).unwrap();
    assert!(run_in(&folder, "group check a.pem --certificate a.cert").exits(1).contains("invalid"));
    run_in(&folder, "group check a.pem --certificate a.pem").fails("no certificate");
}

#[test]
fn a_listing_cannot_vouch_for_another_block() {
    let bad = "-----BEGIN DH PARAMETERS-----\nMAYCARUCAQI=\n-----END DH PARAMETERS-----\n";
    let file = format!("DH Parameters: (5 bit)\nP: 23 (0x17)\nG: 2 (0x2)\n{bad}");
    assert_eq!(check(file.as_bytes(), 1)["p"], "21");
}

#[test]
fn bad_requests_name_their_cause() {
    for (arguments, cause) in [
        ("--bits 64", "128 to 16384"),
        ("--bits 256 --generator 1", "at least 2"),
        ("--bits 256 --subgroup-bits 255", "safe prime"),
        ("--bits 256 --subgroup-bits 80 --format moduli", "only safe primes"),
        ("--bits 256 --count 2 --format der", "one group"),
        ("--bits 2048 --subgroup-bits 160 --hash sha256", "2048 and 224"),
        ("--bits 2048 --subgroup-bits 256 --hash sha512-224", "longer one"),
        ("--bits 1024 --subgroup-bits 160 --fips-seed c0ffee", "seed with at least"),
        ("--bits 256 --skip 1", "--seed"),
    ] {
        assert_eq!(run(&format!("group generate {arguments}")).fails(cause), "");
    }
    run("group check absent").fails("absent");
}

#[test]
#[ignore = "needs the outside test data in PRIMELAB_VECTORS"]
fn nists_cases_give_their_primes_seeds_and_counters() {
    let (mut flags, mut fields, mut cases) = (String::new(), HashMap::new(), 0);
    for line in fs::read_to_string(vector("nist-shawe-taylor.rsp")).unwrap().lines().map(str::trim)
    {
        if let Some(sizes) = line.strip_prefix("[mod = L=") {
            flags = sizes
                .replace(", N=", " --subgroup-bits ")
                .replace(", SHA-", " --hash sha")
                .replace(']', "");
        } else if let Some((name, value)) = line.split_once(" = ") {
            fields.insert(name.to_lowercase(), value.to_owned());
        }
        if line.starts_with("qgen_counter") {
            let ours = json(
                run(&format!(
                    "group generate --json --bits {flags} --fips-seed {}",
                    fields["firstseed"]
                ))
                .exits(0),
            );
            for (name, value) in &fields {
                let value = match name.len() {
                    1 => BigUint::parse_bytes(value.as_bytes(), 16).unwrap().to_string(),
                    _ => value.clone(),
                };
                assert_eq!(ours[name].to_string().trim_matches('"'), value, "{name}");
            }
            assert!(
                fields.len() == 7 && check(ours.to_string().as_bytes(), 0)["q_verdict"] == "prime"
            );
            cases += 1;
        }
    }
    assert_eq!(cases, 75);
}

#[test]
#[ignore = "needs the outside test data in PRIMELAB_VECTORS"]
fn other_peoples_groups() {
    for (file, status, expected) in [
        ("groups/bad-composite.pem", 1, "because p is not prime"),
        ("groups/bad-generator-of-order-2.pem", 1, "g has order 2;"),
        ("groups/bad-prime-but-not-safe.pem", 1, "not a safe prime"),
        ("groups/dsa-2048.pem", 0, "q divides p-1, has 224 bits"),
        ("groups/rfc5114-x942.pem", 0, "MODP group 23 of RFC 5114"),
        ("groups/safe-1024.der", 0, "g = 2 has order 2q"),
        ("published-primes/openssh-moduli.txt", 0, "it is safe"),
        ("published-primes/openssh-modulus-1.openssl-text.txt", 0, "it is safe"),
    ] {
        let answer = finish(command("group check").arg(vector(file)), b"").exits(status);
        assert!(answer.contains(expected), "{answer}");
    }
}

#[test]
#[ignore = "needs Math::Prime::Util"]
fn math_prime_util_accepts_the_certificates() {
    let requests = [
        "",
        "--subgroup-bits 40",
        "--subgroup-bits 160",
        "--subgroup-bits 400",
        "--subgroup-bits 700",
        "--subgroup-bits 160 --hash sha512-224",
    ];
    let certificate = |flags: &str| {
        json(run(&format!("group generate --bits 1024 --json {flags}")).exits(0))["certificate"]
            .as_str()
            .unwrap()
            .to_owned()
    };
    assert_mpu_accepts(&requests.map(certificate));
}

#[cfg(unix)]
mod with_other_tools {
    use crate::shell;

    #[test]
    #[ignore = "needs OpenSSL and OpenSSH"]
    fn openssl_and_openssh_accept_the_groups() {
        let script = r#"
            for g in 2 3 5; do
                primelab group generate --bits 1024 --generator $g | openssl dhparam -check -noout
            done
            primelab group generate --bits 1024 --format der |
                openssl dhparam -inform DER -check -noout
            primelab group generate --bits 2048 --subgroup-bits 256 |
                openssl pkeyparam -check -noout
            primelab group generate --bits 2048 --seed 1 --count 2 --format moduli > ours
            ssh-keygen -M screen -f ours screened
            test "$(wc -l < screened)" = 2
            diff <(cut -d' ' -f2,3,5- ours) <(cut -d' ' -f2,3,5- screened)"#;
        shell(&tempfile::tempdir().unwrap(), script).exits(0);
    }

    #[test]
    #[ignore = "needs OpenSSL"]
    fn the_standard_groups_are_named() {
        for (group, name) in [
            ("modp_1536", "group 5 of RFC 3526"),
            ("modp_2048", "group 14 of RFC 3526"),
            ("ffdhe3072", "ffdhe3072 of RFC 7919"),
            ("dh_1024_160", "group 22 of RFC 5114"),
            ("dh_2048_256", "group 24 of RFC 5114"),
        ] {
            let script = format!(
                "openssl genpkey -genparam -algorithm DH -pkeyopt group:{group} | primelab group \
                 check -"
            );
            let answer = shell(&tempfile::tempdir().unwrap(), &script).exits(0);
            assert!(answer.trim_end().ends_with(name), "{answer}");
        }
    }

    /// The server takes a free port on the loopback address, and prints which.
    #[test]
    #[ignore = "needs OpenSSL"]
    fn a_tls_handshake_uses_the_group() {
        let script = r#"
            primelab group generate --bits 2304 --seed 1 > group.pem
            openssl req -x509 -newkey rsa:2048 -nodes -subj /CN=localhost \
                -keyout key.pem -out cert.pem
            timeout 120 openssl s_server -accept 127.0.0.1:0 -naccept 1 -www -tls1_2 \
                -cipher DHE -dhparam group.pem -key key.pem -cert cert.pem > log &
            trap 'kill $! 2>/dev/null || true' EXIT
            until grep -q ACCEPT log; do kill -0 $!; sleep 0.1; done
            printf 'GET / HTTP/1.0\r\n\r\n' | openssl s_client \
                -connect "$(sed -n 's/^ACCEPT //p' log)" -cipher DHE-RSA-AES128-GCM-SHA256 \
                -ign_eof"#;
        let answer = shell(&tempfile::tempdir().unwrap(), script).exits(0);
        assert!(
            answer.contains("Temp Key: DH, 2304 bits") && answer.contains("200 ok"),
            "{answer}"
        );
    }

    /// The recipe of docs/groups.md, at smaller sizes. Only the time stamps may differ.
    #[test]
    #[ignore = "needs GNU parallel"]
    fn pieces_made_in_parallel_equal_one_run() {
        let script = r#"
            parallel --keep-order primelab group generate --format moduli --threads 1 --seed 7 \
                --bits {1} --skip {2} --count 5 ::: 512 640 ::: $(seq 0 5 15) > pieces
            for bits in 512 640; do
                primelab group generate --format moduli --seed 7 --bits $bits --count 20
            done > whole
            diff <(cut -d' ' -f2- pieces) <(cut -d' ' -f2- whole)
            primelab group check pieces | grep -c sound"#;
        assert_eq!(shell(&tempfile::tempdir().unwrap(), script).exits(0), "40\n");
    }
}

#[test]
fn groups_go_to_a_new_file_as_they_would_be_printed() {
    for format in ["pem --count 3", "der", "moduli", "json --count 2"] {
        let (folder, line) = (tempfile::tempdir().unwrap(), "group generate --bits 256 --seed 1");
        let line = format!("{line} --format {format}");
        assert_eq!(crate::run_in(&folder, &format!("{line} --out g")).exits(0), "");
        let written = std::fs::read(folder.path().join("g")).unwrap();
        let printed = crate::command(&line).output().unwrap().stdout;
        // A line of moduli starts with the time.
        assert!(written.len() == printed.len() && written[14..] == printed[14..], "{format}");
        crate::run_in(&folder, &format!("{line} --out g")).fails("never replaced");
        crate::run_in(&folder, &format!("{line} --out h --certificate ./h")).fails("one file");
        assert_eq!(std::fs::read(folder.path().join("g")).unwrap(), written);
    }
}
