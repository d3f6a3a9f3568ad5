//! Runs the same work on different secrets, so that their instructions can be compared. It is for
//! the backends that valgrind cannot run.
//!
//! On x86-64, `trace kernel BACKEND SEED BITS...` steps through its own instructions at each size,
//! and prints their running count and a hash of their addresses.
//!
//! Elsewhere an emulator does the tracing. `trace make BITS SEED` prints a prime's bytes. `trace
//! secret BACKEND` takes them along a winner's path, and `trace ordinary BACKEND` is the control.

use std::io::{Read, Write};

use num_bigint::BigUint;
use primelab_arith::Backend;
use primelab_arith::constant_time::{Tests, Words};
use primelab_secret::checks;
use rand::rngs::ChaCha20Rng;
use rand::{Rng, SeedableRng};

#[cfg(all(target_arch = "x86_64", target_os = "linux"))]
fn traced(work: impl FnOnce()) {
    use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
    static COUNT: AtomicU64 = AtomicU64::new(0);
    static HASH: AtomicU64 = AtomicU64::new(0);

    extern "C" fn step(_: i32, _: *mut libc::siginfo_t, context: *mut libc::ucontext_t) {
        // SAFETY: the kernel gives a handler the context that it interrupted.
        let address = unsafe { (*context).uc_mcontext.gregs[libc::REG_RIP as usize] } as u64;
        HASH.store(
            (HASH.load(Relaxed) ^ address).wrapping_mul(0x100_0000_01b3).rotate_left(23),
            Relaxed,
        );
        COUNT.fetch_add(1, Relaxed);
    }

    // SAFETY: all zeros is a valid `sigaction`, and the handler touches only atomics. While the
    // trap flag is set, the CPU raises SIGTRAP after each instruction.
    unsafe {
        let mut action: libc::sigaction = std::mem::zeroed();
        (action.sa_sigaction, action.sa_flags) = (step as *const () as usize, libc::SA_SIGINFO);
        libc::sigaction(libc::SIGTRAP, &action, std::ptr::null_mut());
        std::arch::asm!("pushfq", "or qword ptr [rsp], 0x100", "popfq");
        work();
        std::arch::asm!("pushfq", "and qword ptr [rsp], ~0x100", "popfq");
    }
    println!("{} {:x}", COUNT.load(Relaxed), HASH.load(Relaxed));
}

#[cfg(not(all(target_arch = "x86_64", target_os = "linux")))]
fn traced(work: impl FnOnce()) {
    work();
}

/// The bits of each exponent that are traced. A step takes microseconds, and the loop over the
/// exponent is the same for each further bit.
const EXPONENT_BITS: usize = 8;

/// A number of `bits` bits that is 3 mod 4. For the seed 0 its other bits are all clear, and for 1
/// all set. No branch may follow a verdict either, so it need not be prime.
fn modulus(bits: usize, seed: u64, rng: &mut ChaCha20Rng) -> Words {
    let word = |_| [0, u64::MAX].get(seed as usize).copied().unwrap_or_else(|| rng.next_u64());
    let mut n = Words::new(&(0..bits.div_ceil(64)).map(word).collect::<Vec<_>>(), bits);
    n[(bits - 1) / 64] &= u64::MAX >> (63 - (bits - 1) % 64);
    n.set(bits - 1);
    n[0] |= 3;
    n
}

/// Only the backend's own part is traced. Memcheck has the rest.
fn kernel(backend: Backend, seed: u64, sizes: &[usize]) {
    let rng = &mut ChaCha20Rng::seed_from_u64(seed);
    for &bits in sizes {
        let moduli: Vec<Words> = (0..backend.lanes()).map(|_| modulus(bits, seed, rng)).collect();
        let bases: Vec<Words> = moduli.iter().map(|_| modulus(bits, seed, rng).half()).collect();
        let moduli: Vec<&Words> = moduli.iter().collect();
        let work = || {
            // A winner meets no divisor, so every verdict is taken to be no.
            backend.secret_trial(moduli[0], 1 << 10, 2, &|hit| std::hint::black_box(hit) > 1);
            for bases in [None, Some(&bases[..])] {
                let whole = Tests::new(bits, &moduli, bases);
                let tests = Tests { exponent_bits: EXPONENT_BITS, ..whole };
                std::hint::black_box(backend.secret_tests(&tests));
            }
        };
        // The multiplier's known answers are checked once, and need no trace.
        work();
        print!("{bits} bits: ");
        traced(work);
    }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    match arguments.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        ["kernel", backend, seed, ref sizes @ ..] => {
            let sizes: Result<Vec<usize>, _> = sizes.iter().map(|bits| bits.parse()).collect();
            kernel(backend.parse()?, seed.parse()?, &sizes?);
        }
        ["make", bits, seed] => {
            let rng = &mut ChaCha20Rng::seed_from_u64(seed.parse()?);
            let prime = primelab_secret::random_prime(bits.parse()?, rng)?;
            std::io::stdout().write_all(&prime.to_be_bytes())?;
        }
        [mode @ ("secret" | "ordinary"), backend] => {
            let backend: Backend = backend.parse()?;
            let mut prime = Vec::new();
            std::io::stdin().read_to_end(&mut prime)?;
            // The bases differ too.
            let seed = *prime.first_chunk().ok_or("the prime is too short")?;
            assert!(match mode {
                "secret" => checks::examine(backend, &prime, seed),
                _ => backend.strong_test(&BigUint::from_bytes_be(&prime), &2u32.into()),
            });
        }
        _ => return Err("the head of trace.rs gives the arguments".into()),
    }
    Ok(())
}
