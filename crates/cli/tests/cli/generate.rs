use std::io::{BufRead, BufReader};

use crate::{command, run};

#[test]
fn prints_decimal_hex_and_json() {
    assert_eq!(run("generate --min 114 --max 127 --count 2").exits(0), "127\n127\n");
    assert_eq!(run("generate --min 114 --max 127 --hex").exits(0), "0x7f\n");
    assert_eq!(run("generate --bits 5 --safe --json").exits(0), "{\"prime\":\"23\"}\n");
}

#[test]
fn a_seed_gives_the_same_primes_on_every_backend() {
    let backends = run("backends").exits(0);
    assert!(backends.starts_with("num-bigint\nportable\n"));
    assert_eq!(backends.contains("gmp"), cfg!(feature = "gmp"));
    let expected = run("generate --bits 600 --count 3 --seed 9 --threads 1").exits(0);
    for backend in backends.lines() {
        assert_eq!(
            run(&format!("generate --bits 600 --count 3 --seed 9 --backend {backend}")).exits(0),
            expected
        );
    }
    assert_ne!(run("generate --bits 600").exits(0), run("generate --bits 600").exits(0));
}

#[test]
fn impossible_requests_exit_2() {
    for (arguments, cause) in [
        ("--bits 1", "fewer than 2 bits"),
        ("--bits 16385", "limit of 16384"),
        ("--min 114 --max 126", "no prime"),
        ("--min 9 --max 8", "above the maximum"),
        ("--min 9", "--max"),
        ("--bits 8 --max 8", "cannot be used with"),
        ("--bits 8 --backend abacus", "portable"),
        ("--bits 8 --method guess", "incremental"),
        ("--bits 8 --hex --json", "cannot be used with"),
    ] {
        assert_eq!(run(&format!("generate {arguments}")).fails(cause), "");
    }
}

#[test]
fn a_closed_pipe_ends_it_quietly() {
    let mut child = command("generate --bits 32 --count 18446744073709551615").spawn().unwrap();
    BufReader::new(child.stdout.take().unwrap()).read_line(&mut String::new()).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
}

#[test]
fn every_method_explains_itself_on_standard_error() {
    for method in primelab_generate::Method::ALL {
        let request = format!("generate --bits 40 --seed 3 --count 2 --method {method}");
        let explained = run(&format!("{request} --explain"));
        assert_eq!(explained.out, run(&request).exits(0));
        let conclusions = ["So n is prime.", "So it is a probable prime."];
        let concluded: usize =
            conclusions.iter().map(|words| explained.err.matches(words).count()).sum();
        assert_eq!(concluded, explained.err.matches("\nLevel ").count(), "{explained:?}");
        assert!(concluded >= 2);
        let draws_its_bases =
            method.name().starts_with("maurer") || method.name() == "shawe-taylor";
        assert_eq!(explained.err.contains("usually names other bases"), draws_its_bases);
    }
}

#[test]
fn an_explanation_names_the_test_that_ran() {
    for (request, test) in [
        ("--bits 10 --method maurer", "No prime up to its square root"),
        ("--min 10^12 --max 10^12+999 --method maurer", "Baillie-PSW"),
        ("--bits 30 --method trial-division", "No prime up to its square root"),
        ("--bits 99 --method miller-rabin-trial", "Miller-Rabin's test"),
        ("--bits 99 --method incremental", "Baillie-PSW"),
    ] {
        assert!(run(&format!("generate {request} --explain")).err.contains(test), "{request}");
    }
}

/// The figures of each level are read back from the text, and checked with other arithmetic.
#[test]
fn an_explained_chain_can_be_checked() {
    let cases = [
        ("maurer", 30),
        ("maurer-cube-root", 60),
        ("shawe-taylor", 70),
        ("proven", 200),
        ("proven --safe", 100),
    ];
    for (method, bits) in cases {
        let ran = run(&format!("generate --bits {bits} --seed 1 --explain --method {method}"));
        let mut proved = Vec::new();
        for level in ran.err.split("\nLevel ").skip(1) {
            let value = |before: &str| -> Option<num_bigint::BigUint> {
                level
                    .split_once(before)?
                    .1
                    .split(|c: char| !c.is_ascii_digit())
                    .next()?
                    .parse()
                    .ok()
            };
            let n = value(": n = ").unwrap();
            if let Some(q) = value("with q = ") {
                let (r, a) = (value("R = ").unwrap(), value("a = ").unwrap());
                assert!(proved.contains(&q) && n == &r * 2u32 * &q + 1u32, "{level}");
                assert_eq!(value("a^(2R) mod n = "), Some(a.modpow(&(r * 2u32), &n)));
                assert_eq!(
                    [value("a^(n−1) mod n = "), value("n) = ")],
                    [Some(1u32.into()), Some(1u32.into())]
                );
                assert!(!level.contains("is the square"));
            }
            proved.push(n);
        }
        assert!(proved.len() > 1 && proved.last().unwrap().to_string() == ran.out.trim());
    }
}
