//! Reading the three formats, and refusing what is not one of them.

use primelab_certificate::{VerifyError, verify};

const MPU: &str = "[MPU - Primality Certificate]\n";
const PRIMO: &str = "[PRIMO - Primality Certificate]\nFormat=4\n";

#[track_caller]
fn proves(text: impl AsRef<[u8]>, number: &str) {
    let proved = verify(text).unwrap();
    assert_eq!(proved.number().to_string(), number);
    assert_eq!(verify(proved.certificate()), Ok(proved));
}

#[test]
fn mpu_in_other_bases_and_encodings() {
    proves(format!("{MPU}Base 16\nProof for:\nN 3fb\nType bls3\nA 2\nQ 1FD\nN 3FB"), "1019");
    proves(format!("{MPU}Base 62\nProof for:\nN 1l\nType Small\nN 1l"), "109");
    let text = format!("Any text\r\n{MPU}# comment\rProof for:\r\n\tN   1019 # ours\r\n");
    proves(format!("\u{feff}{text}"), "1019");
    for mark in ["", "\u{feff}"] {
        for order in [u16::to_le_bytes, u16::to_be_bytes] {
            proves(
                format!("{mark}{text}").encode_utf16().flat_map(order).collect::<Vec<u8>>(),
                "1019",
            );
        }
    }
}

#[test]
fn each_kind_of_primo_test() {
    for (n, test, number) in [
        ("$3FB", "S=$2\nB=$2", "1019"),
        ("0x3FD", "S=14\nQ=2", "1021"),
        ("1021", "S=$E\nQ=$7", "1021"),
        ("$3F1", "S=$C\nW=-$3A\nA=$2\nB=$3\nT=0", "1009"),
        ("$3F1", "S=$B\nW=$1F\nJ=$4\nT=$0", "1009"),
    ] {
        proves(
            format!(
                "{PRIMO}[Comments]\nN=2, say\n[Candidate]\nFile=a.in\nN={n}\n; note\n[1]\n{test}\n[Signature]\n1=$0"
            ),
            number,
        );
    }
    let inexact = verify(format!("{PRIMO}[Candidate]\nN=1021\n[1]\nS=13\nQ=2"));
    assert!(matches!(inexact, Err(VerifyError::Invalid { .. })));
}

#[test]
fn pari_vectors() {
    proves("[[1009, -58, 12, 2, [0, 149]]]", "1009");
    proves("\\\\ made by gp\n%1 = [ /* #1, a\nstep */ [1009,-58,12,2,\n[0,149]]];\n", "1009");
    proves("1009\n", "1009");
    for broken in [
        "[[1009, -57, 12, 2, [0, 149]]]",
        "[[1009, -58, 0, 2, [0, 149]]]",
        "[[0, -1, 2, 2, [0, 1]]]",
    ] {
        assert!(matches!(verify(broken), Err(VerifyError::Invalid { .. })), "{broken}");
    }
}

#[test]
fn what_is_no_certificate_gets_a_line_and_a_cause() {
    let claim = format!("{MPU}Proof for:\nN 7\n");
    for (text, expected) in [
        (String::new(), "line 1: this is no certificate"),
        ("\n1001".into(), "line 2: this is no certificate"),
        ("7\n11".into(), "line 1: this is no certificate"),
        ("[".repeat(1_000_000), "line 1: '[' is not a number"),
        ("[[1009, -58,\n12".into(), "line 2: expected ','"),
        (MPU.into(), "line 1: no 'Proof for:'"),
        (format!("{MPU}Version 2.0"), "line 2: version '2.0'"),
        (format!("{claim}Type Magic\nN 7"), "line 4: the block type 'Magic'"),
        (format!("{claim}Type BLS3\nN 7\nQ 3"), "line 4: the block that starts here has no A"),
        (format!("{claim}Type Small\nN 7\nN 7"), "line 6: 'N' is given twice"),
        (format!("{claim}Type Small\nN 7\nQ 3"), "line 6: 'Q' does not belong"),
        (format!("{claim}Type Small\nN -7"), "line 5: N must not be negative"),
        (format!("{claim}Type Small\nN 7x"), "line 5: '7x' is not a number"),
        (
            format!("{claim}Type Small\nN {}", "9".repeat(5_000_000)),
            "line 5: the number is past the limit",
        ),
        (format!("{claim}{claim}"), "line 4: a second certificate"),
        (PRIMO.replace('4', "3"), "line 2: Primo's format '3'"),
        (format!("{PRIMO}[Candidate]\nN=7\n[2]"), "line 5: expected the section [1]"),
    ] {
        let error = verify(&text).unwrap_err();
        assert!(
            matches!(error, VerifyError::Malformed { .. })
                && error.to_string().starts_with(expected),
            "{expected}: {error}"
        );
    }
}

#[test]
fn steps_that_the_claim_does_not_need_are_not_passed_on() {
    let proved =
        verify(format!("{MPU}Proof for:\nN 7\nType Pocklington\nN 1009\nQ 63\nA 11")).unwrap();
    assert!(!proved.certificate().contains("1009"));
}

#[test]
fn a_cycle_proves_nothing() {
    let n = "18446744073709551617";
    for step in [
        format!("BLS15\nN {n}\nQ {n}\nLP 1\nLQ 1"),
        format!("ECPP\nN {n}\nA 1\nB 1\nM {n}\nQ {n}\nX 0\nY 1"),
    ] {
        assert!(matches!(
            verify(format!("{MPU}Proof for:\nN {n}\nType {step}")),
            Err(VerifyError::Invalid { .. })
        ));
    }
}

#[test]
fn a_very_long_chain_needs_no_stack_and_no_exponentiation() {
    // Each N is 2Q + 1, so the links hold all the way down to a composite.
    let mut n = num_bigint::BigUint::from(1u32) << 64u32;
    let mut steps = String::new();
    for _ in 0..4000 {
        let q = n.clone();
        n = n * 2u32 + 1u32;
        steps += &format!("Type Pocklington\nN {n:x}\nQ {q:x}\nA 3\n");
    }
    steps += &"Type Small\nN 7\n".repeat(100_000);
    let error = verify(format!("{MPU}Base 16\nProof for:\nN {n:x}\n{steps}")).unwrap_err();
    assert!(error.to_string().contains("needs 18446744073709551616 to be prime"), "{error}");
}
