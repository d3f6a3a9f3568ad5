//! `generate --secret` and `key generate`.

use std::fs;

use crate::{command, finish, run, run_in};

#[test]
fn secret_primes_are_printed_in_hexadecimal() {
    for flags in ["", "--safe", "--method proven", "--method proven --safe --threads 3"] {
        let primes = run(&format!("generate --secret --bits 258 --count 3 {flags}")).exits(0);
        assert!(primes.lines().all(|line| line.starts_with("0x") && line.len() == 67));
        let test = if flags.contains("safe") { "test --safe" } else { "test" };
        let verdicts = finish(&mut command(test), primes.as_bytes()).exits(0);
        assert_eq!(verdicts.lines().collect::<std::collections::HashSet<_>>().len(), 3);
    }
    let json = run("generate --secret --bits 256 --json").exits(0);
    assert_eq!(finish(&mut command("test"), json.as_bytes()).exits(0).lines().count(), 1);
}

#[test]
fn secret_primes_take_two_top_bits() {
    for flags in ["", "--safe", "--method proven", "--method proven --safe"] {
        let primes = run(&format!("generate --secret --bits 256 --top-bits 2 --count 12 {flags}"));
        assert!(primes.exits(0).lines().all(|line| line.len() == 66 && line >= "0xc"));
    }
    run("generate --secret --bits 256 --top-bits 3").fails("1 or 2");
}

#[test]
fn what_would_give_a_secret_away_is_refused() {
    for (arguments, cause) in [
        ("generate --secret --bits 256 --seed 1", "--seed"),
        ("generate --secret --bits 256 --explain", "--explain"),
        ("generate --secret --bits 256 --certificate c", "--certificate"),
        ("generate --secret --bits 256 --method incremental", "uniform or proven"),
        ("generate --secret --bits 256 --backend num-bigint", "not constant time"),
        ("generate --secret --bits 255", "256 to 8192"),
        ("generate --bits 256 --out f", "--secret"),
        ("key generate --bits 1024", "2048 to 8192"),
    ] {
        assert_eq!(run(arguments).fails(cause), "");
    }
}

#[test]
fn a_file_is_private_and_is_never_replaced() {
    let folder = tempfile::tempdir().unwrap();
    for (name, line) in
        [("p", "generate --secret --bits 256 --count 2"), ("k", "key generate --bits 2048")]
    {
        assert_eq!(run_in(&folder, &format!("{line} --out {name}")).exits(0), "");
        let (path, first) = (folder.path().join(name), fs::read(folder.path().join(name)).unwrap());
        run_in(&folder, &format!("{line} --out {name}")).fails("exists");
        assert!(first.len() > 130 && fs::read(&path).unwrap() == first);
        #[cfg(unix)]
        assert_eq!(std::os::unix::fs::MetadataExt::mode(&path.metadata().unwrap()) & 0o777, 0o600);
    }
    run_in(&folder, "key generate --bits 2048 --out a --public ./a").fails("one file");
    run_in(&folder, "key generate --bits 2048 --out a --public k").fails("exists");
    run_in(&folder, "key generate --bits 2047 --out a").fails("multiple of 16");
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 2);
}

#[test]
fn a_seed_is_read_as_editors_save_it_and_is_never_quoted() {
    let key = |seed: &[u8]| finish(&mut command("key generate --bits 2048 --seed-file -"), seed);
    let seed = "00112233445566778899aabbccddeeff";
    let expected = key(seed.as_bytes()).exits(0);
    let wide: Vec<u8> =
        format!("\u{feff}{seed}\r\n").encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert_eq!(key(&wide).exits(0), expected);
    assert_eq!(key(format!("\u{feff}0x{}\n", seed.to_uppercase()).as_bytes()).exits(0), expected);
    for bad in [&seed[1..], &seed[2..], &seed.replace('f', "g"), &format!("{seed}é")] {
        let ran = key(bad.as_bytes());
        assert!(!ran.err.contains("2233") && ran.fails("is no seed").is_empty());
    }
}

/// The server takes a free port on the loopback address, and prints which.
#[cfg(unix)]
#[test]
#[ignore = "needs OpenSSL and OpenSSH"]
fn openssl_and_openssh_use_the_keys() {
    for method in ["uniform", "proven"] {
        let script = format!(
            r#"
            primelab key generate --bits 3072 --method {method} --out key --public public
            openssl pkey -in key -check -noout
            openssl pkey -in key | cmp - key
            openssl pkey -in key -pubout | cmp - public
            ssh-keygen -y -f key | grep -q ^ssh-rsa
            primelab key generate --bits 2048 --format der | openssl pkey -inform DER -check -noout
            primelab key generate --bits 2048 --format pkcs1 --out old --public old.pub
            openssl rsa -in old -traditional | cmp - old
            openssl rsa -in old -RSAPublicKey_out | cmp - old.pub
            cp old openssh && ssh-keygen -q -p -N '' -f openssh && grep -q OPENSSH openssh
            openssl req -x509 -key key -subj /CN=localhost -out cert
            timeout 120 openssl s_server -accept 127.0.0.1:0 -naccept 1 -www \
                -key key -cert cert > log &
            trap 'kill $! 2>/dev/null || true' EXIT
            until grep -q ACCEPT log; do kill -0 $!; sleep 0.1; done
            printf 'GET / HTTP/1.0\r\n\r\n' | openssl s_client -CAfile cert -verify_return_error \
                -connect "$(sed -n 's/^ACCEPT //p' log)" -ign_eof"#
        );
        let answer = crate::shell(&tempfile::tempdir().unwrap(), &script).exits(0);
        assert!(answer.contains("public key is 3072 bit") && answer.contains("200 ok"), "{answer}");
    }
}
