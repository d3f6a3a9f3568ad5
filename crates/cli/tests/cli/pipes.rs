//! A reader that goes away must never turn a "no", or an unfinished run, into a "yes".

use std::io::{BufRead, BufReader, Write};

use crate::{command, run};

/// The exit status when nobody reads the output. Nothing may be said about it.
fn unread(arguments: &str, input: &str) -> i32 {
    let mut child = command(arguments).spawn().unwrap();
    drop(child.stdout.take());
    // The command stops reading once it cannot write.
    let _ = child.stdin.take().unwrap().write_all(input.as_bytes());
    let output = child.wait_with_output().unwrap();
    assert_eq!(String::from_utf8_lossy(&output.stderr), "");
    output.status.code().unwrap()
}

#[test]
fn a_no_stays_and_an_unfinished_yes_is_141() {
    assert_eq!(unread("test", &"4\n".repeat(200_000)), 1);
    assert_eq!(unread("test", &("7\n".repeat(200_000) + "4\n")), 141);
    let valid = run("prove 1000003").exits(0);
    let invalid = valid.replace("1000003", "1000001");
    assert_eq!(unread("verify -", &invalid), 1);
    assert_eq!(unread("verify -", &(valid + &invalid)), 141);
    let token = crate::finish(&mut command("fingerprint -"), b"one").exits(0);
    assert_eq!(unread(&format!("fingerprint - --check {token}"), "two"), 1);
    assert_eq!(unread("prove 2^257-1", ""), 1);
}

#[test]
fn generating_ends_well() {
    assert_eq!(unread("generate --bits 32 --count 1000000000", ""), 0);
}

/// If an answer waited for more input, this would hang.
#[test]
fn a_whole_number_is_answered_before_the_next_arrives() {
    let mut child = command("test").spawn().unwrap();
    let mut input = child.stdin.take().unwrap();
    let mut answers = BufReader::new(child.stdout.take().unwrap()).lines();
    for (typed, number) in [("7\n", 7), ("2^7 - 1\n", 127), ("10\\\n13\n", 1013), ("p = 5;\n", 5)] {
        input.write_all(typed.as_bytes()).unwrap();
        assert_eq!(answers.next().unwrap().unwrap(), format!("{number}: prime"));
    }
    drop(input);
    assert!(child.wait().unwrap().success());
}
