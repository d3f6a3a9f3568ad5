//! A token that is accepted can be used, and reads back as itself.
#![no_main]

#[allow(dead_code)]
#[path = "../../crates/cli/src/fingerprint/mod.rs"]
mod fingerprint;

use fingerprint::Token;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Ok(token) = String::from_utf8_lossy(bytes).parse::<Token>() {
        let taken = fingerprint::take(bytes, &token.prime).unwrap();
        assert_eq!(taken.to_string().parse(), Ok(taken));
    }
});
