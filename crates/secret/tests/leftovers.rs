//! Nothing of a secret is left on the stack, or anywhere in the command as it exits.
//!
//! The promise is for a release build. `scripts/check-secrets.sh` runs these on one, and names the
//! command in `PRIMELAB`.
#![cfg(all(target_arch = "x86_64", target_os = "linux"))]

mod pieces;
#[path = "../checks/rfc3526.rs"]
mod rfc3526;

use std::collections::HashSet;
use std::fs::{self, File};
use std::hint::black_box;
use std::io::{Read, Write};
use std::os::unix::fs::FileExt;
use std::os::unix::process::CommandExt;
use std::process::{Command, Stdio};
use std::ptr::null_mut;

use num_bigint::BigUint;
use pieces::holds;
use primelab_arith::Backend;
use primelab_secret::{Request, checks, scrubbed};
use rsa::pkcs8::DecodePrivateKey;
use rsa::traits::PrivateKeyParts;

fn backends() -> impl Iterator<Item = Backend> {
    Backend::available().iter().copied().filter(|backend| backend.is_constant_time())
}

/// What the command had and did, as it asked to exit.
struct Finished {
    /// All that it could write, and its registers.
    memory: Vec<u8>,
    /// Each seed that the operating system gave it.
    seeds: Vec<Vec<u8>>,
    output: String,
}

/// Runs the command under `ptrace`, stopping it at each system call of its first thread.
fn dump(arguments: &str, input: &str) -> Finished {
    let mut command = Command::new(std::env::var_os("PRIMELAB").expect("PRIMELAB is not set"));
    command.args(arguments.split(' ')).stdin(Stdio::piped()).stdout(Stdio::piped());
    // SAFETY: between fork and exec, this makes only a system call.
    unsafe {
        command.pre_exec(|| match libc::ptrace(libc::PTRACE_TRACEME, 0, 0, 0) {
            0 => Ok(()),
            _ => Err(std::io::Error::last_os_error()),
        })
    };
    let mut child = command.spawn().unwrap();
    child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
    let pid = child.id() as i32;
    let mut seeds = Vec::new();
    let registers = loop {
        let registers = next_stop(pid);
        match registers.orig_rax as i64 {
            libc::SYS_exit_group => break registers,
            // On the way out of the call, rax has the length. Shorter ones seed hash tables.
            libc::SYS_getrandom if (32..=256).contains(&registers.rax) => {
                seeds.push(read(pid, registers.rdi, registers.rax));
            }
            _ => {}
        }
        // SAFETY: the child is stopped, and is ours to trace.
        unsafe { libc::ptrace(libc::PTRACE_SYSCALL, pid, 0, 0) };
    };
    assert_eq!(registers.rdi, 0, "{arguments} failed");
    // A worker may still be on its way out, and unmapping memory.
    while fs::read_dir(format!("/proc/{pid}/task")).unwrap().count() > 1 {
        std::thread::yield_now();
    }

    let mut memory =
        [libc::NT_PRSTATUS, EXTENDED_REGISTERS].map(|set| register_set(pid, set)).concat();
    for line in fs::read_to_string(format!("/proc/{pid}/maps")).unwrap().lines() {
        let (range, rest) = line.split_once(' ').unwrap();
        let (start, end) = range.split_once('-').unwrap();
        let [start, end] = [start, end].map(|address| u64::from_str_radix(address, 16).unwrap());
        if rest.starts_with("rw") {
            let pages = read(pid, start, end - start);
            memory.extend(pages.chunks(4096).filter(|page| page.iter().any(|&b| b != 0)).flatten());
        }
    }
    child.kill().and_then(|()| child.wait()).unwrap();
    let mut output = String::new();
    child.stdout.take().unwrap().read_to_string(&mut output).unwrap();
    Finished { memory, seeds, output }
}

/// A run on fresh randomness.
fn random_run(arguments: &str) -> Finished {
    dump(arguments, "").without_tables(&dump(arguments, ""))
}

/// NT_X86_XSTATE, which has the vector registers.
const EXTENDED_REGISTERS: i32 = 0x202;

fn next_stop(pid: i32) -> libc::user_regs_struct {
    // SAFETY: all zeros is a valid set of registers, and each call writes only what it is given.
    unsafe {
        let (mut status, mut registers) = (0, std::mem::zeroed());
        assert!(libc::waitpid(pid, &raw mut status, 0) == pid && libc::WIFSTOPPED(status));
        libc::ptrace(libc::PTRACE_GETREGS, pid, null_mut::<u8>(), &raw mut registers);
        registers
    }
}

fn register_set(pid: i32, set: i32) -> Vec<u8> {
    let mut bytes = vec![0; 1 << 14];
    let mut room = libc::iovec { iov_base: bytes.as_mut_ptr().cast(), iov_len: bytes.len() };
    // SAFETY: the kernel writes no more than the room that it is told of.
    let status = unsafe { libc::ptrace(libc::PTRACE_GETREGSET, pid, set as usize, &raw mut room) };
    assert_eq!(status, 0);
    bytes
}

fn read(pid: i32, start: u64, length: u64) -> Vec<u8> {
    let mut bytes = vec![0; length as usize];
    File::open(format!("/proc/{pid}/mem")).unwrap().read_exact_at(&mut bytes, start).unwrap();
    bytes
}

impl Finished {
    /// Blanks the narrow words that a run with other secrets has too. The tables for trial division
    /// hold so many of those that two can equal limbs of a secret by chance.
    fn without_tables(mut self, other: &Self) -> Self {
        let is_narrow = |word: &&[u8]| word[4..] == [0; 4];
        let public: HashSet<&[u8]> = other.memory.chunks_exact(8).filter(is_narrow).collect();
        for word in self.memory.chunks_exact_mut(8) {
            if public.contains(&*word) {
                word.fill(0);
            }
        }
        self
    }

    fn primes(&self) -> Vec<BigUint> {
        let prime = |line: &str| BigUint::parse_bytes(&line.as_bytes()[2..], 16).unwrap();
        self.output.lines().map(prime).collect()
    }

    fn holds_a_seed(&self) -> bool {
        assert!(!self.seeds.is_empty());
        self.seeds.iter().any(|seed| holds(&self.memory, &BigUint::from_bytes_be(seed)))
    }

    /// Whether its memory has a piece of the key that it printed, as a number or as text.
    fn holds_its_key(&self) -> bool {
        let key = rsa::PrivateKey::from_pkcs8_pem(&self.output).unwrap();
        let primes = key.primes().iter().map(|prime| prime.to_be_bytes());
        let numbers = primes.chain([key.d().to_be_bytes()]);
        let mut secrets: Vec<_> = numbers.map(|bytes| BigUint::from_bytes_be(&bytes)).collect();
        // The first third of the text is the modulus, and its last line the label.
        let text = self.output.as_bytes();
        secrets.push(BigUint::from_bytes_be(&text[text.len() / 3..text.len() - 40]));
        secrets.iter().any(|secret| holds(&self.memory, secret))
    }
}

#[test]
#[ignore = "needs a release build: scripts/check-secrets.sh runs it"]
fn a_release_of_the_command_ends_with_no_prime_key_or_seed() {
    for backend in backends() {
        for threads in [1, 2] {
            let means = format!("--backend {backend} --threads {threads}");
            for kind in ["256 --safe", "512 --safe --method proven", "1024", "2048 --method proven"]
            {
                let run = random_run(&format!("generate --secret --count 2 --bits {kind} {means}"));
                let primes = run.primes();
                let is_left = |p: &BigUint| holds(&run.memory, p) || holds(&run.memory, &(p >> 1));
                assert!(primes.len() == 2 && !primes.iter().any(is_left), "{kind} {means}");
                assert!(!run.holds_a_seed(), "{kind} {means}");
            }
            for kind in ["2048", "2048 --method proven", "3072", "4096"] {
                let run = random_run(&format!("key generate --bits {kind} {means}"));
                assert!(!run.holds_its_key() && !run.holds_a_seed(), "a key of {kind} {means}");
            }
        }
    }
    let seed = "8d5f0c7a41e96b23d7a0f3158c6e49b2a1f07d5e3c9846b1e27f5a0d93c4b861";
    let run = dump("key generate --bits 2048 --seed-file -", seed)
        .without_tables(&dump("key generate --bits 2048", ""));
    assert!(!run.holds_its_key());
    assert!(!holds(&run.memory, &BigUint::parse_bytes(seed.as_bytes(), 16).unwrap()));

    // The control: the ordinary search leaves both.
    let run = random_run("generate --bits 1024 --hex");
    assert!(holds(&run.memory, &run.primes()[0]) && run.holds_a_seed());
}

/// How many bytes `work` leaves changed on the stack, other than zeros.
fn bytes_left_on_the_stack(work: impl Fn() + Send) -> usize {
    const PAINT: u8 = 0xa5;
    const DEPTH: usize = 512 << 10;
    #[inline(never)]
    fn paint() -> u64 {
        let mut room = [PAINT; DEPTH];
        black_box(&mut room).as_ptr() as u64
    }
    let measure = move || {
        let (memory, mut stack) = (File::open("/proc/self/mem").unwrap(), vec![0; DEPTH]);
        let start = paint();
        work();
        memory.read_exact_at(&mut stack, start).unwrap();
        stack.iter().filter(|&&byte| byte != PAINT && byte != 0).count()
    };
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size(8 << 20);
        thread.spawn_scoped(scope, measure).unwrap().join().unwrap()
    })
}

/// The dump cannot wait for a search at the largest size, so a known prime takes a winner's path.
#[test]
#[ignore = "needs a release build: scripts/check-secrets.sh runs it"]
fn a_release_build_clears_all_the_stack_that_it_uses() {
    // What the calls themselves need: return addresses and pointers.
    const FRAMES: usize = 400;
    let prime = &rfc3526::known_prime(8192).to_bytes_be();
    for backend in backends() {
        let largest = move || assert!(checks::examine(backend, prime, [1; 32]));
        let request = Request::bits(2048).proven(true).backend(backend);
        let key = move || drop(request.rsa_key_from_seed(&[1; 16]).unwrap().to_pkcs1_pem());
        // A search stands some levels of recursion above the winner's path.
        let below_others = move || scrubbed(|| black_box((&mut [0u8; 16 << 10], largest())).1);
        let left = [bytes_left_on_the_stack(below_others), bytes_left_on_the_stack(key)];
        assert!(left.iter().all(|&bytes| bytes < FRAMES), "{backend}: {left:?}");
        let control = bytes_left_on_the_stack(largest);
        assert!(control >= FRAMES, "{backend}: {control}");
        println!("{backend}: {left:?} bytes are left, and {control} by the control");
    }
}
