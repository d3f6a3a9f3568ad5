//! No memory that goes back to the allocator holds a secret.

mod pieces;

use std::alloc::{GlobalAlloc, Layout, System};
use std::sync::Mutex;

use num_bigint::BigUint;
use pieces::holds;
use primelab_arith::Backend;
use primelab_secret::Request;
use rand::SeedableRng;
use rand::rngs::ChaCha20Rng;

/// Keeps a copy of what is freed, in room that was set aside. `realloc` frees too, by default.
struct Recorder;

static FREED: Mutex<Vec<u8>> = Mutex::new(Vec::new());

// SAFETY: it hands every call on to the system's allocator.
unsafe impl GlobalAlloc for Recorder {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller's promise. Zeros, so that every byte may be read later.
        unsafe { System.alloc_zeroed(layout) }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: the block is still ours.
        let bytes = unsafe { std::slice::from_raw_parts(block, layout.size()) };
        let mut freed = FREED.lock().unwrap();
        if freed.capacity() > 0 && bytes.iter().any(|&byte| byte != 0) {
            // Each block starts on a word, as it did in memory.
            let end = (freed.len() + bytes.len()).next_multiple_of(8);
            assert!(end <= freed.capacity());
            freed.extend_from_slice(bytes);
            freed.resize(end, 0);
        }
        drop(freed);
        // SAFETY: the caller's promise.
        unsafe { System.dealloc(block, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Recorder = Recorder;

fn freed_during(work: impl FnOnce()) -> Vec<u8> {
    let room = Vec::with_capacity(64 << 20);
    *FREED.lock().unwrap() = room;
    work();
    std::mem::take(&mut *FREED.lock().unwrap())
}

/// It is one test, since two would record each other's memory.
#[test]
fn no_freed_memory_holds_a_prime_or_a_key() {
    let rng = || ChaCha20Rng::seed_from_u64(1);
    for &backend in Backend::available().iter().filter(|backend| backend.is_constant_time()) {
        for (bits, safe, proven) in
            [(256, false, false), (1024, false, false), (320, true, true), (1024, false, true)]
        {
            let request = Request::bits(bits).safe(safe).proven(proven).backend(backend).threads(2);
            let make = || request.prime(&mut rng()).unwrap();
            let memory = freed_during(|| drop((make().to_hex(), make().to_uint())));
            let p = BigUint::from_bytes_be(&make().to_be_bytes());
            let covered: Vec<BigUint> = make()
                .certificate()
                .iter()
                .flat_map(|proof| proof.covered().cloned().collect::<Vec<_>>())
                .collect();
            assert!(
                covered.iter().chain([&p, &(&p >> 1)]).all(|secret| !holds(&memory, secret)),
                "{request:?}"
            );
            // The control: this one step does leave the prime behind.
            assert_eq!(holds(&freed_during(|| drop(make().certificate())), &p), proven);
        }
        let make = || Request::bits(2048).backend(backend).rsa_key(&mut rng()).unwrap();
        let memory = freed_during(|| drop((make().to_pkcs8_pem(), make().to_pkcs1_pem())));
        let (der, pem) = (make().to_pkcs8_der(), make().to_pkcs8_pem());
        let primes = make().primes().map(|prime| BigUint::from_bytes_be(&prime.to_be_bytes()));
        // All that follows the modulus is secret.
        let rest = [&der[320..], &pem.as_bytes()[480..1600]].map(BigUint::from_bytes_be);
        assert!(primes.iter().chain(&rest).all(|secret| !holds(&memory, secret)));
    }
}
