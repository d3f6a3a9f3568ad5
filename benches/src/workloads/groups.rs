//! Making and checking Diffie-Hellman groups, against the commands of OpenSSL and OpenSSH.

use std::cell::LazyCell;
use std::f64::consts::LN_2;
use std::fs;
use std::io::{BufRead, BufReader};
use std::path::Path;
use std::process::{Command, Stdio};
use std::rc::Rc;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use primelab_arith::{Backend, primes};
use primelab_generate::group::Group;
use primelab_generate::{Generator, Method, Seed};

use crate::contest::{Contest, Peers};
use crate::inputs::{our_backends, rng};
use crate::safe_search::SafeSearch;
use crate::turn::{Turn, timed};

/// Whether `program` is wanted and installed. The `flag` makes it exit at once.
fn takes_part(contest: &Contest, program: &str, flag: &str) -> bool {
    contest.peers == Peers::All && Command::new(program).arg(flag).output().is_ok()
}

fn assert_sound(file: &[u8], bits: u32) {
    let group = Group::read(file).unwrap().remove(0);
    assert_eq!((group.p.bits(), group.check(&[], &mut rng(1)).fault), (bits.into(), None));
}

fn ours(bits: u32) -> impl FnMut(u64) -> Turn {
    move |sample| {
        let tested = Arc::new(AtomicU64::new(0));
        let counter = Arc::clone(&tested);
        let request = Group::bits(bits)
            .on_progress(move |count| _ = counter.fetch_add(count, Ordering::Relaxed));
        let generator = request.build().unwrap();
        let ((pem, _), turn) = timed(1, || {
            let found = generator.generate(&Seed::from(sample), 0).unwrap();
            (found.group.to_pem(), found.proof.certificate())
        });
        assert_sound(pem.as_bytes(), bits);
        // The smaller primes take about a test for every 60 of their bits, and spare lanes a few.
        let expected = generator.expected_tests().unwrap() + f64::from(bits / 60 + 16);
        turn.with_work(tested.load(Ordering::Relaxed), expected)
    }
}

/// It prints a dot for each candidate that gets past its trial division. That is by the first 128
/// primes at 1024 bits, and 384 at 2048: `calc_trial_divisions` in its `bn_prime.c`.
fn openssl(bits: u32) -> impl FnMut(u64) -> Turn {
    let divisors = primes().take(if bits <= 1024 { 128 } else { 384 }).skip(1);
    let odds: f64 = divisors.map(|p| (1.0 - 1.0 / f64::from(p)).powi(2)).product();
    let expected = ((f64::from(bits) - 1.0) * LN_2 / 2.0).powi(2) * odds;
    move |_| {
        let (ran, turn) = timed(1, || {
            Command::new("openssl").args(["dhparam", &bits.to_string()]).output().unwrap()
        });
        assert_sound(&ran.stdout, bits);
        let dots = ran.stderr.iter().filter(|&&byte| byte == b'.').count();
        turn.with_work(dots as u64, expected)
    }
}

fn screen(candidates: &Path) -> Command {
    let mut command = Command::new("ssh-keygen");
    command.args(["-M", "screen", "-f"]).arg(candidates).arg("/dev/stdout").stderr(Stdio::null());
    command
}

/// It sieves for many primes at once. A turn screens from where the last one stopped up to the next
/// safe prime, and is charged only those candidates' share of the sieving.
fn ssh_keygen(bits: u32) -> impl FnMut(u64) -> Turn {
    let folder = tempfile::tempdir().unwrap();
    let (mut candidates, mut price) = (Vec::<String>::new(), 0);
    move |_| {
        let (path, mut nanoseconds) = (folder.path().join("candidates"), 0);
        loop {
            if candidates.is_empty() {
                let mut generate = Command::new("ssh-keygen");
                generate.args(["-M", "generate", "-O", &format!("bits={bits}")]).arg(&path);
                let sieving = timed(1, || generate.output().unwrap()).1;
                candidates = fs::read_to_string(&path)
                    .unwrap()
                    .lines()
                    .map(|line| format!("{line}\n"))
                    .collect();
                price = sieving.nanoseconds / candidates.len() as u64;
            }
            fs::write(&path, candidates.concat()).unwrap();
            let mut child = screen(&path).stdout(Stdio::piped()).spawn().unwrap();
            let (line, turn) =
                timed(1, || BufReader::new(child.stdout.as_mut().unwrap()).lines().next());
            child.kill().and_then(|()| child.wait()).unwrap();
            let line = line.transpose().unwrap();
            let half =
                line.as_ref().map(|line| format!(" {:X}\n", &Group::read(line).unwrap()[0].p >> 1));
            let used = half.map_or(candidates.len(), |half| {
                1 + candidates.iter().position(|line| line.ends_with(&half)).unwrap()
            });
            candidates.drain(..used);
            nanoseconds += turn.nanoseconds + price * used as u64;
            if let Some(line) = line {
                assert_sound(line.as_bytes(), bits);
                return Turn { nanoseconds, ..turn };
            }
        }
    }
}

pub(super) fn generating(contest: &mut Contest) {
    let bits = contest.bits;
    contest.enter("primelab", ours(bits));
    if takes_part(contest, "openssl", "version") {
        contest.enter_slow("openssl dhparam", 3, openssl(bits));
    }
    if takes_part(contest, "ssh-keygen", "-?") {
        contest.enter_slow("ssh-keygen", if bits <= 1024 { 2 } else { 3 }, ssh_keygen(bits));
    }
}

/// These turns are priced, and not run.
pub(super) fn expected_times(contest: &mut Contest) {
    let bits = contest.bits;
    contest.warms = bits <= 2048;
    let is_wanted =
        |&backend: &Backend| backend != Backend::portable() || backend == Backend::auto();
    for backend in our_backends().filter(is_wanted) {
        contest.enter(backend, move |_| {
            let request = Generator::bits(bits).method(Method::Proven).safe(true).backend(backend);
            let bound = request.build().unwrap().trial_bound().unwrap();
            let seconds = SafeSearch::new(backend, bits).expected_seconds(bound);
            Turn::new(1, (seconds * 1e9) as u64)
        });
    }
}

/// One line of a `moduli` file.
pub(super) fn checking(contest: &mut Contest) {
    let bits = contest.bits;
    let line = Rc::new(LazyCell::new(move || {
        let found = Group::bits(bits).build().unwrap().generate(&Seed::from(1), 0).unwrap();
        found.to_moduli_line().unwrap() + "\n"
    }));
    if takes_part(contest, "ssh-keygen", "-?") {
        let file = tempfile::NamedTempFile::new().unwrap();
        fs::write(&file, line.as_bytes()).unwrap();
        contest.enter("ssh-keygen", move |_| {
            let (ran, turn) = timed(1, || screen(file.path()).output().unwrap());
            assert_sound(&ran.stdout, bits);
            turn
        });
    }
    contest.enter("primelab", move |_| {
        let line = line.as_bytes();
        timed(1, || assert_sound(line, bits)).1
    });
}
