//! Takes a prime along a winner's path, so that the instructions for different primes can be
//! compared. It is for the backends that valgrind cannot run.
//!
//! `trace make BITS SEED` prints a prime's bytes. `trace secret BACKEND` reads them, and so does
//! `trace ordinary BACKEND`, the control. On x86-64 it steps through its own instructions, and
//! prints their count and a hash of their addresses. Elsewhere the emulator does the tracing.

use std::io::{Read, Write};

use num_bigint::BigUint;
use primelab_arith::constant_time::{Tests, Words};
use primelab_secret::checks;
use rand::SeedableRng;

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

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let (mode, backend) = match &arguments[..] {
        [mode, bits, seed] if mode == "make" => {
            let rng = &mut rand::rngs::ChaCha20Rng::seed_from_u64(seed.parse()?);
            let prime = primelab_secret::random_prime(bits.parse()?, rng)?;
            return Ok(std::io::stdout().write_all(&prime.to_be_bytes())?);
        }
        [mode, backend] => (mode, backend.parse::<primelab_arith::Backend>()?),
        _ => return Err("give a mode and a backend".into()),
    };
    let mut prime = Vec::new();
    std::io::stdin().read_to_end(&mut prime)?;
    // The bases differ too.
    let seed = *prime.first_chunk().ok_or("the prime is too short")?;
    let words = BigUint::from_bytes_be(&prime).to_u64_digits();
    let work = || match mode.as_str() {
        "secret" if !cfg!(target_arch = "x86_64") => {
            assert!(checks::examine(backend, &prime, seed))
        }
        // A step takes ten microseconds, so only the backend's own part is traced. Memcheck has the
        // rest.
        "secret" => {
            let (bits, n) = (8 * prime.len(), Words::new(&words, 8 * prime.len()));
            for bases in [None, Some(&[n.half()][..])] {
                std::hint::black_box(backend.secret_tests(&Tests { bits, moduli: &[&n], bases }));
            }
        }
        _ => assert!(backend.strong_test(&BigUint::from_bytes_be(&prime), &2u32.into())),
    };
    // The multiplier's known answers are checked once, and are not worth stepping through.
    if cfg!(target_arch = "x86_64") {
        work();
    }
    traced(work);
    Ok(())
}
