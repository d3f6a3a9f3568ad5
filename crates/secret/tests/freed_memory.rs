//! No memory that goes back to the allocator holds a secret.

use std::alloc::{GlobalAlloc, Layout, System};
use std::collections::HashSet;
use std::sync::Mutex;

use num_bigint::BigUint;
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
            assert!(freed.len() + bytes.len() <= freed.capacity());
            freed.extend_from_slice(bytes);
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

/// Whether `memory` has a piece of the number: as bytes in either order, as hexadecimal, or as a
/// limb of any width that a multiplier uses.
fn holds(memory: &[u8], number: &BigUint) -> bool {
    let limbs = [27, 28, 29, 52, 64].into_iter().flat_map(|width| {
        let mask = (BigUint::from(1u32) << width) - 1u32;
        // A modulus also follows from R mod n, and from its folding factors.
        let power = |limbs: u64| (BigUint::from(1u32) << (width * limbs)) % number;
        let folding = [1, 7, 10].into_iter().filter_map(|limbs| power(limbs).modinv(number));
        let r = power((number.bits() + if width < 64 { 4 } else { 0 }).div_ceil(width));
        let all: Vec<BigUint> = folding.chain([r, number.clone()]).collect();
        all.into_iter().flat_map(move |x| {
            let mask = mask.clone();
            (1..x.bits() / width).map(move |i| u64::try_from(&x >> (i * width) & &mask).unwrap())
        })
    });
    let spellings =
        [number.to_bytes_le(), number.to_bytes_be(), format!("{number:x}").into_bytes()];
    let pieces = spellings.iter().flat_map(|bytes| bytes.windows(8));
    let mut wanted: HashSet<u64> =
        pieces.map(|piece| u64::from_le_bytes(piece.try_into().unwrap())).collect();
    // A small limb could be a length or a count.
    wanted
        .extend(limbs.filter(|&limb| limb > 1 << 20 && limb.count_ones() > 4 && limb != u64::MAX));
    memory.windows(8).any(|piece| wanted.contains(&u64::from_le_bytes(piece.try_into().unwrap())))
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
        let memory = freed_during(|| drop(make().to_pkcs8_pem()));
        let (der, pem) = (make().to_pkcs8_der(), make().to_pkcs8_pem());
        let primes = make().primes().map(|prime| BigUint::from_bytes_be(&prime.to_be_bytes()));
        // All that follows the modulus is secret.
        let rest = [&der[320..], &pem.as_bytes()[480..1600]].map(BigUint::from_bytes_be);
        assert!(primes.iter().chain(&rest).all(|secret| !holds(&memory, secret)));
    }
}
