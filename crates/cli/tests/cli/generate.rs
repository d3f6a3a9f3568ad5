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
