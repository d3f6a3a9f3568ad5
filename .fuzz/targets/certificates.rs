//! Whatever is accepted is prime, and is accepted again in each format that we write it in.
#![no_main]

use primelab_certificate::verify;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Ok(proved) = verify(bytes) {
        assert!(primelab_primality::is_baillie_psw_probable_prime(proved.number()));
        for text in [Some(proved.certificate()), proved.primo()].into_iter().flatten() {
            assert_eq!(verify(text).unwrap().number(), proved.number());
        }
    }
});
