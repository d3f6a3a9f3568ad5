//! Threads, checkpoints, cancelling and the limits on size.

use std::sync::{Arc, Mutex};

use num_bigint::BigUint;
use primelab_arith::Cancel;
use primelab_certificate::{ProveError, Prover, Verifier, VerifyError, verify};
use sha2::{Digest, Sha256};

fn power(bits: u32) -> BigUint {
    BigUint::from(1u32) << bits
}

/// The first prime above 2^512, by OEIS A013597.
fn prime() -> BigUint {
    power(512) + 75u32
}

/// A prover that keeps its checkpoints.
fn saving() -> (Prover, Arc<Mutex<Vec<String>>>) {
    let saved = Arc::new(Mutex::new(Vec::new()));
    let list = Arc::clone(&saved);
    let save = move |text: &str| {
        list.lock().unwrap().push(text.to_owned());
        Ok(())
    };
    (Prover::new().on_checkpoint(save), saved)
}

fn with_checksum(body: &str) -> String {
    let body = body.split("SHA-256 ").next().unwrap();
    format!("{body}SHA-256 {:064x}\n", BigUint::from_bytes_be(&Sha256::digest(body)))
}

#[test]
fn the_first_failure_is_the_same_on_any_threads() {
    let text = Prover::new().for_pari(true).prove(&prime()).unwrap().certificate();
    // The points of the four largest steps are moved off their curves. The smallest is blamed.
    let broken = text.replacen("\nY ", "\nY 1", 4);
    for threads in [0, 1, 2, 7, 5000] {
        let verifier = Verifier::new().threads(threads);
        assert_eq!(verifier.verify(&text).unwrap().number(), &prime());
        assert!(verifier.verify(&broken).unwrap_err().to_string().starts_with("step 4 (ECPP"));
    }
}

#[test]
fn a_stopped_proof_goes_on_to_the_same_certificate() {
    let expected = Prover::new().prove(&prime()).unwrap().certificate();
    // Two threads are stopped in the descent. After it, the last steps may finish all the same.
    for (stop_at, threads) in [(0.01, 1), (0.01, 2), (0.4, 2), (0.8, 1), (0.99, 1)] {
        let ((prover, saved), cancel) = (saving(), Cancel::new());
        let switch = cancel.clone();
        let prover = prover.threads(threads).cancel_with(&cancel);
        let stopped = prover
            .on_progress(move |done| _ = (done >= stop_at).then(|| switch.cancel()))
            .prove(&prime());
        assert_eq!(stopped.unwrap_err(), ProveError::Cancelled);
        let last = saved.lock().unwrap().pop().unwrap();
        assert_eq!(
            Prover::new().threads(3 - threads).resume(&last).prove(&prime()).unwrap().certificate(),
            expected
        );
    }
}

#[test]
fn a_checkpoint_is_never_trusted() {
    let (prover, saved) = saving();
    let expected = prover.prove(&prime()).unwrap();
    let whole = saved.lock().unwrap().pop().unwrap();
    assert_eq!(Prover::new().resume(&whole.replace('\n', "\r\n")).prove(&prime()), Ok(expected));

    let without_line = |start: &str| {
        let line = whole.lines().find(|line| line.starts_with(start)).unwrap();
        with_checksum(&whole.replacen(&format!("{line}\n"), "", 1))
    };
    for (text, cause) in [
        ("hello\n".into(), "no checkpoint"),
        (whole[..whole.len() / 2].into(), "damaged"),
        (whole.replacen("Link 0", "Link 1", 1), "damaged"),
        (whole.replacen("checkpoint 1", "checkpoint 2", 1), "version 2"),
        (with_checksum(&whole.replacen("\nN 1", "\nN 2", 1)), "another number"),
        (with_checksum(&whole.replacen("Format mpu", "Format pari", 1)), "another format"),
        (with_checksum(&whole.replacen("\nY ", "\nY 1", 1)), "no part of a proof"),
        (with_checksum(&whole.replacen(" curve ", " curve 1", 1)), "no part of a proof"),
        (without_line("Link"), "no part of a proof"),
    ] {
        let (prover, saved) = saving();
        let error = prover.resume(&text).prove(&prime()).unwrap_err();
        assert!(
            matches!(&error, ProveError::Checkpoint(text) if text.contains(cause)),
            "{cause}: {error}"
        );
        assert!(saved.lock().unwrap().is_empty());
    }
}

/// 2^89 − 2 = 2·3·5·17·23·89·353·397·683·2113·2931542417, and the step takes 3·5 for one prime.
#[test]
fn a_checkpoint_with_a_step_on_a_small_composite_is_blamed() {
    let n = power(89) - 1u32;
    let file = |first: &str| {
        let factors = [first, "17", "23", "89", "353", "397", "683", "2113"].into_iter().zip(1..);
        let fields: String = factors.map(|(q, i)| format!("Q[{i}] {q}\nA[{i}] 19\n")).collect();
        with_checksum(&format!(
            "primelab checkpoint 1\nN {n:x}\nFormat mpu\n\
             Link 0 smooth 2 3 5 11 17 59 161 18d 2ab 841\n\
             [MPU - Primality Certificate]\nVersion 1.0\n\nProof for:\nN {n}\n\n\
             Type BLS5\nN {n}\n{fields}A[0] 19\n----\n"
        ))
    };
    assert!(Prover::new().resume(&file("5")).prove(&n).is_ok());
    assert!(matches!(Prover::new().resume(&file("15")).prove(&n), Err(ProveError::Checkpoint(_))));
}

#[test]
fn a_checkpoint_that_cannot_be_saved_stops_the_proof() {
    let prover = Prover::new().on_checkpoint(|_| Err(std::io::Error::other("disk full")));
    assert_eq!(prover.prove(&prime()), Err(ProveError::CheckpointNotSaved("disk full".into())));
}

/// 2^256 + 230191 is the least safe prime above 2^256, by PARI/GP.
#[test]
fn a_safe_prime_follows_from_its_half_in_one_step() {
    let p = power(256) + 230_191u32;
    for prover in [Prover::new(), Prover::new().for_primo(true)] {
        let proved = prover.prove(&p).unwrap();
        let first_step = format!("Type Pocklington\nN {p}\nQ {}\n", &p >> 1);
        assert!(proved.certificate().split("\n\n").nth(2).unwrap().starts_with(&first_step));
        assert!(proved.covers(&(&p >> 1)));
    }
}

/// 3·2^20909 + 1 is prime, by OEIS A002253, and its neighbour 3·2^20908 + 1 is not.
#[test]
fn numbers_past_the_provers_limit_are_verified() {
    let proth = |bits: u32| {
        let n = power(bits) * 3u32 + 1u32;
        let a = (2..).find(|&a| primelab_arith::jacobi(&a.into(), &n) == Some(-1)).unwrap();
        verify(format!(
            "[MPU - Primality Certificate]\nProof for:\nN {n}\nType BLS5\nN {n}\nA[0] {a}\n----"
        ))
    };
    assert_eq!(proth(20_909).unwrap().number().bits(), 20_911);
    assert!(matches!(proth(20_908), Err(VerifyError::Invalid { .. })));
    assert!(matches!(proth(65_540), Err(VerifyError::Malformed { .. })));
}

#[test]
fn short_tests_of_long_numbers_cannot_fill_the_memory() {
    // With S = 1 each test leads to a number as long as the last.
    let tests: String = (1..=16_000).map(|i| format!("[{i}]\nS=1\nB=2\n")).collect();
    let text = format!(
        "[PRIMO - Primality Certificate]\nFormat=4\n[Candidate]\nN=${:X}\n{tests}",
        power(65_535) + 1u32
    );
    assert!(verify(text).unwrap_err().to_string().contains("limit on memory"));
}
