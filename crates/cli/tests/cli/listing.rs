//! The everyday jobs: neighbours, ranges, safe primes, residues and skipping.

use std::process::{Command, Stdio};

use crate::{command, finish, run};

fn lines(arguments: &str) -> String {
    run(arguments).exits(0).trim_end().replace('\n', " ")
}

#[test]
fn words_come_in_each_spelling_and_class() {
    let is_prime = |n: &u64| *n > 1 && (2..=n.isqrt()).all(|d| !n.is_multiple_of(d));
    let primes: Vec<u64> = (0..=200_000).filter(is_prime).collect();
    let lines = |line: fn(&u64) -> String, wanted: fn(&&u64) -> bool| {
        primes.iter().filter(wanted).map(|p| line(p) + "\n").collect::<String>()
    };
    let list = |flags: &str| run(&format!("list --max 200000 {flags}")).exits(0);
    assert_eq!(list("--hex"), lines(|p| format!("{p:#x}"), |_| true));
    assert_eq!(list("--json"), lines(|p| format!("{{\"prime\":\"{p}\"}}"), |_| true));
    assert_eq!(list("--residue -1 --modulus 6"), lines(u64::to_string, |&p| p % 6 == 5));
    assert_eq!(list("--residue 1 --modulus 2 --count-only"), format!("{}\n", primes.len() - 1));
    // OEIS A006880. 11 is the fifth prime.
    assert_eq!(run("list --min 11 --max 10^11 --count-only").exits(0), "4118054809\n");
    assert_eq!(run("list --min 2^64-60 --max 2^64-1 --hex").exits(0), "0xffffffffffffffc5\n");
}

#[test]
fn neighbours_and_ranges() {
    for (arguments, expected) in [
        ("next 7 --count 3", "11 13 17"),
        ("next -5", "2"),
        ("next 0 --safe --count 4", "5 7 11 23"),
        ("previous 7 --count 3", "5 3 2"),
        ("previous 2^64 --hex", "0xffffffffffffffc5"),
        ("list --min 7 --max 13", "7 11 13"),
        ("list --min 24 --max 28", ""),
        ("list --min 0 --max 6 --safe --json", r#"{"prime":"5"}"#),
        ("next 7 --count 0", ""),
    ] {
        assert_eq!(lines(arguments), expected, "{arguments}");
    }
    let short = run("previous 5 --count 3");
    assert!(short.err.contains("no other prime below 5"));
    assert_eq!(short.exits(1), "3\n2\n");
    run("list --min 9 --max 8").fails("swap");
    run("next 2^20000").fails("limit");
    run("next 5 --threads 0").fails("threads");
}

#[test]
fn test_safe_gives_its_reason() {
    assert_eq!(lines("test --safe 23"), "23: safe prime");
    assert!(
        lines("test --safe 2^256+230191")
            .ends_with("probable safe prime (Baillie-PSW and 8 random bases)")
    );
    let verdicts = run("test --safe 29 21 3 2 47").exits(1);
    let expected = "29: prime, but not safe: (N-1)/2 is composite (factor 2)\n21: composite \
     (factor 3)\n\
        3: prime, but not safe: (N-1)/2 is not prime\n2: prime, but not safe: (N-1)/2 is no \
        whole number\n\
        47: safe prime\n";
    assert_eq!(verdicts, expected);
    assert_eq!(finish(&mut command("test --safe"), verdicts.as_bytes()).exits(1), expected);
    let json: serde_json::Value =
        serde_json::from_str(&run("test --safe 29 --json").exits(1)).unwrap();
    assert!(json["verdict"] == "prime" && json["safe"] == false && json["half"]["factor"] == "2");
}

#[test]
fn residues() {
    assert_eq!(lines("generate --bits 4 --residue -1 --modulus 4"), "11");
    let p: u64 = lines("generate --bits 62 --residue 1 --modulus 2^32").parse().unwrap();
    assert_eq!((p % (1 << 32), p.ilog2()), (1, 61));
    run("generate --bits 2048 --residue 6 --modulus 9").fails("shares no factor");
    run("generate --bits 2048 --safe --residue 1 --modulus 4").fails("3 mod 4");
    run("generate --bits 64 --residue 1 --modulus 0").fails("must not be 0");
    run("generate --bits 64 --residue 1 --modulus 4 --method maurer").fails("uniform");
}

#[test]
fn skipping_continues_a_seeds_primes() {
    let primes = |rest: &str| lines(&format!("generate --bits 200 --seed 5 {rest}"));
    assert_eq!(primes("--count 40"), primes("--count 3") + " " + &primes("--skip 3 --count 37"));
    assert_ne!(primes("--skip 9223372036854775807"), primes(""));
    run("generate --bits 200 --seed 5 --skip 9223372036854775808").fails("2^63");
}

#[test]
#[ignore = "needs PARI/GP"]
fn ranges_agree_with_pari() {
    for (min, width, safe) in [
        ("2^64-10^5", 200_000, false),
        ("2^128", 300_000, false),
        ("10^30", 3_000_000, true),
        ("2^1024", 9000, false),
    ] {
        let script = format!(
            "forprime(p = {min}, {min} + {width}, if(!{} || ispseudoprime(p \\ 2), print(p)))",
            u8::from(safe)
        );
        let mut gp = Command::new("gp");
        gp.args(["-q", "-f"]).stdin(Stdio::piped()).stdout(Stdio::piped());
        let ours = run(&format!(
            "list --min {min} --max {min}+{width} {}",
            if safe { "--safe" } else { "" }
        ))
        .exits(0);
        assert!(!ours.is_empty() && ours == finish(&mut gp, script.as_bytes()).exits(0), "{min}");
    }
}

#[test]
fn words_are_printed_and_counted_as_the_general_search_has_them() {
    for range in [
        "--max 100",
        "--min 9000 --max 8*10^6",
        "--min 10^12-5000 --max 10^12+5000",
        "--min 2^64-9000 --max 2^64-1",
    ] {
        // A class takes the general search.
        let expected = run(&format!("list {range} --residue 0 --modulus 1")).exits(0);
        assert!(run(&format!("list {range}")).exits(0) == expected, "{range}");
        assert_eq!(
            run(&format!("list {range} --count-only")).exits(0),
            format!("{}\n", expected.lines().count())
        );
    }
    assert_eq!(run("list --max 100 --safe --count-only --json").exits(0), "{\"count\":7}\n");
    run("list --min 9 --max 8").fails("swap");
}

/// The first two are from PARI/GP.
#[test]
fn the_primes_of_a_class_come_in_order() {
    assert_eq!(
        run("previous 2^60 --residue 1 --modulus 2^15 --count 2").exits(0),
        "1152921504606748673\n1152921504606683137\n"
    );
    assert_eq!(run("next 0 --residue -1 --modulus 10 --count 3").exits(0), "19\n29\n59\n");
    assert_eq!(run("next 0 --residue 3 --modulus 6 --count 2").exits(1), "3\n");
    run("next 10 --residue 3 --modulus 6").fails("shares no factor");
    run("list --max 2^999 --residue 1 --modulus 0").fails("not be 0");
}

/// The count is primesieve's. The range is one piece, with more lines than are made at once.
#[test]
fn a_long_piece_is_printed_whole_and_in_order() {
    let text = run("list --min 10^18 --max 10^18+4*10^7").exits(0);
    let primes: Vec<u64> = text.lines().map(|line| line.parse().unwrap()).collect();
    assert_eq!(primes.len(), 966_321);
    assert!(primes.is_sorted_by(|a, b| a < b));
    assert!(primes.iter().step_by(100).all(|&p| primelab_primality::is_prime_u64(p)));
}

#[test]
fn a_count_past_the_limit_says_so_before_it_sieves() {
    let mut child = crate::command("list --max 2*10^15 --count-only --threads 1").spawn().unwrap();
    let mut notes = std::io::BufReader::new(child.stderr.take().unwrap());
    let mut note = String::new();
    std::io::BufRead::read_line(&mut notes, &mut note).unwrap();
    let goes_on = child.try_wait().unwrap().is_none();
    child.kill().and_then(|()| child.wait()).unwrap();
    assert!(note.contains("only up to 10^15") && goes_on, "{note}");
}
