use std::io::{BufRead, BufReader, Write};

use crate::{command, finish, run, vector};

#[test]
fn verdicts_and_exit_statuses() {
    assert_eq!(run("test 10**9+7 0xFFFFFFFB").exits(0), "1000000007: prime\n4294967291: prime\n");
    assert_eq!(
        run("test -7 0 1 9773").exits(1),
        "-7: not prime\n0: not prime\n1: not prime\n9773: composite (factor 29)\n"
    );
    assert!(
        run("test 2^127-1")
            .exits(0)
            .starts_with("170141183460469231731687303715884105727: probable prime (")
    );
    assert!(run("test 97 --method miller").exits(0).contains("extended Riemann hypothesis"));
    assert!(
        run("test 1373653 --method miller-rabin --base 2 3").exits(0).contains("probable prime")
    );
    assert!(
        run("test 1373653 --method miller-rabin --base 2 --base 5").exits(1).contains("witness 5")
    );
    assert_eq!(
        run("test 91 --json").exits(1),
        "{\"number\":\"91\",\"verdict\":\"composite\",\"detail\":\"factor 7\",\"factor\":\"7\"}\n"
    );
}

#[test]
fn the_working_for_561() {
    let working = run("test 561 --method miller-rabin --base 7 --explain").exits(1);
    for part in ["561: composite", "560 = 2^4·35", "241, 298, 166, 67, 1\n", "= 33 ", "= 17\n"] {
        assert!(working.contains(part), "no '{part}' in {working}");
    }
}

#[test]
fn a_bad_line_is_reported_and_the_rest_answered() {
    let ran = finish(&mut command("test"), b"7\n5a\n8\n");
    assert_eq!(
        ran.fails("line 2: '5a' is not decimal; if it is hexadecimal, add --hex"),
        "7: prime\n8: composite (factor 2)\n"
    );
    assert_eq!(run("test 2^61-1 7 --method aks").fails("limit of 32 bits"), "7: prime\n");
    finish(command("test").arg("101 103"), b"").fails("not one number");
    assert_eq!(run("test 7 --file absent.txt").fails("absent.txt"), "7: prime\n");
}

#[test]
fn flags_that_cannot_work_are_refused() {
    for (arguments, cause) in [
        ("7 --method fermat --rounds 0", "zero rounds"),
        ("7 --method aks --rounds 3", "no rounds"),
        ("7 --base 2", "no bases"),
        ("7 --column 1", "cannot be used with"),
        ("--join --column 1", "cannot be used with"),
        ("9^9^9^9", "65536 bits"),
    ] {
        assert_eq!(run(&format!("test {arguments}")).fails(cause), "");
    }
}

#[test]
fn each_line_is_answered_before_the_next_arrives() {
    let mut child = command("test").spawn().unwrap();
    let mut answers = BufReader::new(child.stdout.take().unwrap()).lines();
    for n in [7, 11] {
        writeln!(child.stdin.as_ref().unwrap(), "{n}").unwrap();
        assert_eq!(answers.next().unwrap().unwrap(), format!("{n}: prime"));
    }
    assert!(child.wait().unwrap().success());
}

#[test]
#[ignore = "needs the outside test data in PRIMELAB_VECTORS"]
fn published_primes_as_they_are_spelled() {
    let answer = |file: &str, flags: &str| {
        finish(
            command(&format!("test {flags} --file")).arg(vector("published-primes").join(file)),
            b"",
        )
        .exits(0)
    };
    let moduli = answer("openssh-moduli.txt", "--column 7 --hex");
    assert_eq!(moduli.matches("probable prime").count(), 2);
    assert_eq!(answer("openssh-moduli.txt", "--column modulus --hex"), moduli);
    assert_eq!(answer("openssh-moduli.txt", ""), moduli);
    assert!(moduli.starts_with(&answer("openssh-modulus-1.openssl-text.txt", "")));
    let safe = answer("../groups/safe-1024.pem", "");
    assert!(safe.lines().count() == 1 && safe == answer("../groups/safe-1024.der", ""));
    for with_q in ["../groups/dsa-2048.pem", "../groups/rfc5114-x942.pem"] {
        assert_eq!(answer(with_q, "").matches(": probable prime").count(), 2);
    }
    assert!(moduli.starts_with(&answer("openssh-modulus-1.openssl-text.txt", "--join")));
    assert_eq!(
        answer("ffdhe2048.rfc-style.txt", "--join --hex").find(": probable prime"),
        Some(617)
    );
}

/// The terms for 2^7 − 1 are OEIS A003010, reduced by 127.
#[test]
fn special_forms_get_certain_verdicts_and_others_an_error() {
    let working = run("test 2^7-1 --method lucas-lehmer --explain").exits(0);
    let terms = "u_0 = 4\n  u_1 = 14\n  u_2 = 67\n  u_3 = 42\n  u_4 = 111\n  u_5 = 0\n";
    assert!(working.starts_with("127: prime\n") && working.ends_with(terms), "{working}");
    assert!(run("test 2^607-1 --method lucas-lehmer --explain").exits(0).ends_with("u_605 = 0\n"));
    assert!(run("test 3*2^534+1 --method proth").exits(0).ends_with(": prime\n"));
    // Pépin's test of the fifth Fermat number.
    assert_eq!(
        run("test 2^32+1 --method proth").exits(1),
        "4294967297: composite (Euler witness 3)\n"
    );
    assert_eq!(run("test 19 97 --method proth").fails("k·2^n + 1"), "97: prime\n");
    run("test 97 --method lucas-lehmer").fails("k·2^n − 1");
    run("test 97 --method proth --safe").fails("for (N-1)/2");
}

#[test]
fn strict_takes_one_number_a_line_and_nothing_else() {
    let strict = |name: &str, input: &str| {
        finish(&mut command(&format!("{name} --strict")), input.as_bytes())
    };
    let ran = strict("test", "\u{feff}7\r\n\r\n  0x65\t\n2^7 - 1\n1_013");
    assert_eq!(ran.err, "");
    assert_eq!(ran.exits(0), "7: prime\n101: prime\n127: prime\n1013: prime\n");
    for line in [
        "Primes",
        "p = 11",
        "11 # lucky",
        "# 11",
        "11,13",
        "1,013",
        "1 013",
        "11 13",
        "\"11\"",
        "11.0",
        "[11]",
        "- 11",
        "1. 11",
        "1 - 11",
        "33 // 3",
        "/* a */ 11",
        "1\\\n1",
        "{\"prime\": 11}",
    ] {
        let input = format!("7\n{line}\n5\n");
        assert_eq!(strict("test", &input).fails("line 2"), "7: prime\n5: prime\n", "{line}");
        strict("prove", &input).fails("line 2");
    }
    assert_eq!(strict("test", "private_key:\n86423").fails("private key"), "");
    strict("test", "\n").fails("no number");
    run("test --strict 101,103").fails("--strict");
    run("test --strict --split").exits(2);
}

#[test]
fn quiet_gives_the_exit_status_alone() {
    for (numbers, status) in [("7 11", 0), ("7 9", 1), ("13 --safe", 1)] {
        let ran = run(&format!("test --quiet {numbers}"));
        assert_eq!((ran.status, &*ran.out, &*ran.err), (status, "", ""));
    }
    assert_eq!(run("test --quiet 7 x").fails("not a number"), "");
}
