//! A token that is accepted reads back as itself.
#![no_main]

use primelab_text::token::Token;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Ok(token) = String::from_utf8_lossy(bytes).parse::<Token>() {
        assert_eq!(token.to_string().parse(), Ok(token));
    }
});
