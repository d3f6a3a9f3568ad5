//! Doing as an error or an example says must give the right answer.

use crate::{Ran, command, finish};

/// The numbers that got a verdict.
fn tested(ran: &Ran) -> String {
    ran.out.lines().map(|line| line.split(':').next().unwrap()).collect::<Vec<_>>().join(" ")
}

#[test]
fn the_flag_that_a_message_advises_reads_the_file_rightly() {
    for (input, flags, advice, then, expected) in [
        ("fb\nf1\n", "", "add --hex", "--hex", "251 241"),
        ("Modulus=FFFFFFFF\n", "", "add --hex", "--hex", "4294967295"),
        ("101 103\n", "", "add --split", "--split", "101 103"),
        ("101,103,107\n", "", "add --split", "--split", "101 103 107"),
        ("101,103\n7,11\n", "", "add --split", "--split", "101 103 7 11"),
        ("1 3\n2 7\n", "", "--split tests it too", "--split", "1 3 2 7"),
        ("1 3\n2 7\n9 31\n", "", "--column 2", "--column 2", "3 7 31"),
        ("name,n\nx,7\ny,11\n", "", "--column", "--column n", "7 11"),
        ("FFFF FFFF\nFFFF FFC5\n", "", "--join --hex", "--join --hex", "18446744073709551557"),
        ("42949\\\n  67291\n", "", "add --join", "--join", "4294967291"),
        ("p = \"42949\"\n  \"67291\";\n", "", "add --join", "--join", "4294967291"),
        ("p = \"101\" \"103\"\n", "", "--split", "--split", "101 103"),
        ("2 3 5 7\n11 13 17\n", "--join", "leave out --join", "", "2 3 5 7 11 13 17"),
        ("1,000,003\n", "--split", "leave out --split", "", "1000003"),
        ("2^7-1\n", "--hex", "leave out --hex", "", "127"),
        ("{\"p\": 7, \"q\": 11}\n", "", "--field", "--field q", "11"),
        ("[7, 11 13]\n", "", "add --split", "--split", "7 11 13"),
        ("7\n", "--field p", "leave out --field", "", "7"),
    ] {
        let first = finish(&mut command(&format!("test {flags}")), input.as_bytes());
        assert!(first.err.contains(advice), "{input}: {first:?}");
        let second = finish(&mut command(&format!("test {then}")), input.as_bytes());
        assert!(second.status < 2 && tested(&second) == expected, "{input}: {second:?}");
    }
}

#[test]
fn the_advice_on_an_argument_works() {
    let test = |arguments: &[&str]| finish(command("test").args(arguments), b"");
    let grouped = test(&["101,103,107,109"]);
    assert!(grouped.err.contains("each group is a prime") && grouped.err.contains("spaces"));
    assert_eq!(tested(&grouped), "101103107109");
    assert_eq!(tested(&test(&["101", "103", "107", "109"])), "101 103 107 109");
    assert_eq!(test(&["1,000,003"]).err, "");

    let three_meanings = test(&["F5"]).err;
    for (spelling, value) in [("2^(2^5)+1", "4294967297"), ("0xF5", "245")] {
        assert!(three_meanings.contains(spelling), "{three_meanings}");
        assert_eq!(tested(&test(&[spelling])), value);
    }
    test(&["2024-01-05"]).fails("spaces around the signs");
    assert_eq!(tested(&test(&["2024 - 01 - 05"])), "2018");
}

#[cfg(unix)]
#[test]
#[ignore = "needs OpenSSL's command"]
fn every_example_in_the_help_does_what_it_shows() {
    let folder = tempfile::tempdir().unwrap();
    crate::shell(&folder, "echo same | tee backup.tar > copy.tar").exits(0);
    let examples = |name: &str| {
        let help = crate::run(&format!("{name} --help")).exits(0);
        let (_, examples) = help.split_once("\nExample").unwrap();
        let lines = examples.lines().skip(1).take_while(|line| !line.is_empty());
        lines.map(String::from).collect::<Vec<_>>()
    };
    let verdicts = |line: &String| {
        let ran = crate::shell(&folder, line);
        (
            ran.status,
            ran.out
                .lines()
                .filter(|line| line.contains(": prime") || line.contains(": probable prime"))
                .count(),
        )
    };
    let all = |name: &str| examples(name).iter().map(verdicts).collect::<Vec<_>>();
    assert_eq!(
        all("test"),
        [(0, 3), (1, 1), (0, 0), (1, 0), (0, 1), (0, 3), (0, 3), (0, 1), (0, 1)]
    );
    assert_eq!(all("verify"), [(0, 1), (0, 1), (0, 3)]);
    let commands = ["generate", "prove", "next", "previous", "list", "group check", "fingerprint"];
    for name in commands.into_iter().chain(["backends", "completions"]) {
        crate::shell(&folder, &examples(name).join("\n")).exits(0);
    }
}

#[cfg(unix)]
#[test]
#[ignore = "needs OpenSSL's and OpenSSH's commands"]
fn the_advice_on_a_key_works_and_no_secret_is_printed_before() {
    let folder = tempfile::tempdir().unwrap();
    let shell = |line: &str| crate::shell(&folder, line);
    shell(
        "openssl genrsa -out pkcs8 1024; openssl rsa -in pkcs8 -traditional -out pkcs1
         openssl rsa -in pkcs8 -outform der -out der; openssl rsa -in pkcs8 -text -out text
         openssl pkey -in pkcs8 -aes128 -passout pass:word -out locked
         cp pkcs1 ssh; chmod 600 ssh; ssh-keygen -q -p -N '' -f ssh",
    )
    .exits(0);
    let prime = shell("primelab test --file text --field prime1").exits(0);
    assert!(prime.contains(": probable prime") && prime.lines().count() == 1);
    for key in ["pkcs8", "pkcs1", "der", "text", "locked", "ssh"] {
        for flags in ["", "--hex", "--join", "--split", "--column 1"] {
            let ran = shell(&format!("primelab test --file {key} {flags}"));
            let longest_word = ran.err.split_whitespace().map(str::len).max();
            assert!(longest_word < Some(20), "{ran:?}");
            assert_eq!(ran.fails("private key"), "");
        }
    }
    for source in [
        "cat pkcs8",
        "cat pkcs1",
        "cat der",
        "openssl pkey -in locked -passin pass:word",
        "ssh-keygen -q -p -N '' -m PEM -f ssh > /dev/null; cat ssh",
    ] {
        assert_eq!(shell(&format!("{source} | primelab test --field prime1")).exits(0), prime);
    }
}
