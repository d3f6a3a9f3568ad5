//! Makes secrets from random bytes that are marked as undefined, for valgrind's memcheck. It then
//! reports each branch and each address that follows one. This is Langley's method, "ctgrind".
//!
//! `memcheck CASE BACKEND`, where `scripts/check-secrets.sh` has the cases.

mod rfc3526;

use std::convert::Infallible;
use std::hint::black_box;

use num_bigint::BigUint;
use primelab_arith::Backend;
use primelab_arith::constant_time::{Tests, Words};
use primelab_secret::{Request, checks};
use rand::rngs::ChaCha20Rng;
use rand::{Rng, SeedableRng, TryCryptoRng, TryRng};
use rfc3526::known_prime;

const RUNNING_ON_VALGRIND: usize = 0x1001;
const MAKE_UNDEFINED: usize = 0x4d43_0001;
const MAKE_DEFINED: usize = 0x4d43_0002;

/// One of valgrind's client requests, on some memory. Without valgrind it does nothing, and gives
/// 0.
#[cfg(target_arch = "x86_64")]
fn request<T: ?Sized>(code: usize, memory: &mut T) -> usize {
    let arguments = [code, &raw mut *memory as *mut u8 as usize, size_of_val(memory), 0, 0, 0];
    let mut answer = 0;
    // SAFETY: the rotations add up to two whole turns, and the exchange changes nothing.
    unsafe {
        std::arch::asm!(
            "rol rdi, 3", "rol rdi, 13", "rol rdi, 61", "rol rdi, 51", "xchg rbx, rbx",
            in("rax") arguments.as_ptr(),
            inout("rdx") answer,
        );
    }
    answer
}

#[cfg(not(target_arch = "x86_64"))]
fn request<T: ?Sized>(_: usize, _: &mut T) -> usize {
    0
}

struct Marked(ChaCha20Rng);

impl TryRng for Marked {
    type Error = Infallible;

    fn try_next_u32(&mut self) -> Result<u32, Infallible> {
        self.try_next_u64().map(|word| word as u32)
    }

    fn try_next_u64(&mut self) -> Result<u64, Infallible> {
        let mut bytes = [0; 8];
        self.try_fill_bytes(&mut bytes).map(|()| u64::from_le_bytes(bytes))
    }

    fn try_fill_bytes(&mut self, bytes: &mut [u8]) -> Result<(), Infallible> {
        self.0.fill_bytes(bytes);
        request(MAKE_UNDEFINED, bytes);
        Ok(())
    }
}

impl TryCryptoRng for Marked {}

const MEDIUM: [usize; 2] = [1536, 2048];
const LARGE: [usize; 4] = [3072, 4096, 6144, 8192];

/// All that a backend does by itself: trial division, and both kinds of power. The exponents are
/// cut to a little over one word, since each further word takes the same loop.
fn kernels(backend: Backend, bits: usize) {
    let mut n = Words::new(&known_prime(bits).to_u64_digits(), bits);
    request(MAKE_UNDEFINED, &mut n[..]);
    let reveal = |mut hit: u64| {
        request(MAKE_DEFINED, &mut hit);
        hit != 0
    };
    // The bound is deep enough for every width of divisor, and the prime is a safe one.
    assert!(!backend.secret_trial(&n, 1 << 18, 2, &reveal));
    let (moduli, bases) = (vec![&n; backend.lanes()], vec![n.half(); backend.lanes()]);
    for bases in [None, Some(&bases[..])] {
        let tests = Tests { exponent_bits: 72, ..Tests::new(bits, &moduli, bases) };
        black_box(backend.secret_tests(&tests));
    }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let [_, case, backend] = &std::env::args().collect::<Vec<_>>()[..] else {
        return Err("give a case and a backend".into());
    };
    if request(RUNNING_ON_VALGRIND, &mut ()) == 0 {
        return Err("run this under valgrind, on x86-64".into());
    }
    #[cfg(all(target_arch = "x86_64", not(primelab_no_vector)))]
    if backend == "adx" {
        // SAFETY: valgrind runs BMI2 and ADX, on any x86-64 CPU.
        unsafe { primelab_arith::constant_time::assume_adx() };
    }
    let backend: Backend = backend.replace("adx", "portable").parse()?;
    checks::watch(|word| _ = request(MAKE_DEFINED, word));
    let rng = &mut Marked(ChaCha20Rng::seed_from_u64(1));
    let of = |bits: u32| Request::bits(bits).backend(backend).threads(2);
    let mut primes = |sizes: &[u32], safe: bool, proven: bool| {
        sizes.iter().try_for_each(|&bits| {
            let prime = of(bits).top_bits(1 + bits % 2).safe(safe).proven(proven).prime(rng)?;
            black_box((prime.to_be_bytes(), prime.to_uint(), prime.to_hex()));
            Ok::<(), primelab_secret::SecretError>(())
        })
    };
    match case.as_str() {
        "uniform" => primes(&[256, 301, 512, 640, 704, 1024], false, false)?,
        "safe" => primes(&[256, 320], true, false)?,
        // The levels of these have every length that has code of its own.
        "proven" => primes(&[260, 300, 360, 420, 480, 560, 1024], false, true)?,
        "proven-safe" => primes(&[256, 321], true, true)?,
        "key" | "proven-key" => {
            let key = of(2048).proven(case != "key").rsa_key(rng)?;
            black_box((key.to_pkcs8_pem(), key.to_pkcs8_der(), key.to_pkcs1_pem()));
            black_box(key.public_key_pem());
        }
        // A search at these sizes would take hours here, so known primes take a winner's path.
        "medium" | "large" => {
            for &bits in if case == "large" { &LARGE[..] } else { &MEDIUM[..] } {
                let mut prime = known_prime(bits).to_bytes_be();
                request(MAKE_UNDEFINED, &mut prime[..]);
                assert!(checks::examine(backend, &prime, rand::RngExt::random(rng)));
            }
        }
        "large-kernels" => LARGE.into_iter().for_each(|bits| kernels(backend, bits)),
        // The last three must be reported.
        "ordinary" => {
            let mut bytes = [0; 32];
            rng.fill_bytes(&mut bytes);
            let start = BigUint::from_bytes_be(&bytes);
            black_box(primelab_generate::next_prime(&start, rng)?);
        }
        "planted" => {
            let (prime, table) = (of(256).prime(rng)?.to_be_bytes(), black_box([1u8; 256]));
            black_box(table[usize::from(prime[9])]);
        }
        "planted-in-key" => {
            let (key, table) = (of(2048).rsa_key(rng)?.to_pkcs8_der(), black_box([1u8; 256]));
            black_box(table[usize::from(key[400])]);
        }
        _ => return Err("there is no such case".into()),
    }
    Ok(())
}
