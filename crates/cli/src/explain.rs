//! The working of `generate --explain`: how a prime was found, and why it is prime.

use num_bigint::BigUint;
use primelab_arith::Backend;
use primelab_generate::{Acceptance, Generated, Level, Method};

/// For a reader who holds the working against the certificate.
const OTHER_BASES: [&str; 3] = [
    "A certificate of this prime usually names other bases. Those above are the ones that the",
    "search happened to draw. A certificate takes the least prime that is no square modulo n,",
    "since some of its rules require that. Any base that meets the conditions is a valid proof.",
];

/// The lines for a prime that was generated with a trace.
pub(crate) fn lines(found: &Generated, method: Method, safe: bool) -> Vec<String> {
    let mut lines = vec![format!("{} by {method}:", found.prime)];
    // A search may find a q and then give it up. The chain is what the result rests on.
    let mut needed = vec![&found.prime];
    let mut chain: Vec<&Level> = Vec::new();
    for level in found.levels.iter().rev() {
        if needed.contains(&&level.prime) {
            needed.retain(|&prime| *prime != level.prime);
            needed.extend(level.witnesses.iter().map(|(q, _)| q));
            chain.push(level);
        }
    }
    for (level, number) in chain.iter().rev().zip(1..) {
        lines.push(format!("Level {number}: n = {}, of {} bits.", level.prime, level.prime.bits()));
        let mut steps = vec![search(level)];
        if level.witnesses.is_empty() {
            steps.extend(test(level, method, safe && level.prime == found.prime));
        } else {
            steps.extend(proof(level));
        }
        lines.extend(steps.iter().map(|step| format!("  {step}")));
    }
    // `proven` has no bases but those of its certificate.
    if method != Method::Proven && chain.iter().any(|level| !level.witnesses.is_empty()) {
        lines.extend(OTHER_BASES.map(String::from));
    }
    if found.levels.len() > chain.len() {
        let spare = found.levels.len() - chain.len();
        lines.push(format!("Smaller primes that were found but not used: {spare}."));
    }
    lines
}

/// Whether every prime up to √n was tried.
fn fully_divided(level: &Level) -> bool {
    BigUint::from(level.trial_bound) >= level.prime.sqrt()
}

fn search(level: &Level) -> String {
    let candidates = level.work.candidates;
    match level.trial_bound {
        _ if candidates == 0 => "It is (p − 1)/2, and was found along with p.".into(),
        _ if fully_divided(level) || level.trial_bound == 0 => {
            format!("It was candidate {candidates}.")
        }
        bound => format!(
            "It was candidate {candidates}. Division by the primes up to {bound} left {} to test.",
            level.survivors
        ),
    }
}

/// Why a prime that was not built on another one is believed.
fn test(level: &Level, method: Method, safe: bool) -> Vec<String> {
    let n = &level.prime;
    let divided =
        || format!("No prime up to its square root, {}, divides it. So n is prime.", n.sqrt());
    let reason = match method.accepts_by() {
        Acceptance::MillerRabin => {
            // Each composite that was tested almost surely failed its first round.
            let rounds = level.work.exponentiations + 1 - level.survivors;
            format!(
                "It passed Miller-Rabin's test to every random base, which took {rounds} \
                 exponentiations beyond one for each composite. So it is a probable prime."
            )
        }
        Acceptance::TrialDivision => divided(),
        Acceptance::BailliePsw if fully_divided(level) => divided(),
        Acceptance::BailliePsw if n.bits() <= 64 => {
            "It passed the Baillie-PSW test, which no composite below 2^64 does. So n is prime."
                .into()
        }
        Acceptance::BailliePsw => {
            "It passed the strong test to base 2 and the strong Lucas test, which together are the \
             Baillie-PSW test. So it is a probable prime."
                .into()
        }
    };
    let half = safe.then(|| format!("(n − 1)/2 = {} passed the same test.", n >> 1));
    [reason].into_iter().chain(half).collect()
}

/// Pocklington's conditions for each factor, worked out afresh, and the theorem that concludes.
fn proof(level: &Level) -> Vec<String> {
    let (n, backend) = (&level.prime, Backend::portable());
    let order = n - 1u32;
    let power =
        |a: &BigUint, exponent: &BigUint| backend.pow_mod(a, exponent, n).unwrap_or_default();
    let f: BigUint = level.witnesses.iter().map(|(q, _)| q).product();
    let two_r = &order / &f;
    let (name, exponent) =
        if level.witnesses.len() == 1 { ("q", "2R") } else { ("F", "(n−1)/q") };
    let factors: Vec<String> = level.witnesses.iter().map(|(q, _)| q.to_string()).collect();
    let mut lines = vec![format!(
        "n = 2R{name} + 1, with {name} = {} and R = {}.",
        factors.join("·"),
        &two_r >> 1
    )];
    for (q, a) in &level.witnesses {
        let b = power(a, &(&order / q));
        lines.push(format!("For q = {q}, the base is a = {a}:"));
        lines.push(format!("  a^(n−1) mod n = {}", power(a, &order)));
        lines.push(format!("  b = a^({exponent}) mod n = {b}"));
        lines.push(format!("  gcd(b − 1, n) = {}", backend.gcd(&(b + &order), n)));
    }
    // The full algorithm can draw a prime twice. The theorem covers its whole power in n − 1.
    let modulus = if f.bit(0) { format!("2{name}") } else { name.into() };
    let least_factor = if f.bit(0) { &f * 2u32 } else { f.clone() } + 1u32;
    lines.push(format!("By Pocklington's theorem, every prime factor of n is 1 mod {modulus}."));
    if least_factor.pow(2) > *n {
        let root = n.sqrt();
        lines.push(format!(
            "So each is at least {least_factor}, which is above ⌊√n⌋ = {root}. So n is prime."
        ));
    } else {
        lines.extend(cube_root_step(n, &(least_factor - 1u32), &modulus));
    }
    lines
}

/// The conclusion where the factors of n are only known to be 1 mod `m`, with m above ∛n.
fn cube_root_step(n: &BigUint, m: &BigUint, name: &str) -> [String; 3] {
    let rest = (n - 1u32) / m;
    let (x, y) = (&rest / m, &rest % m);
    let outcome = match (&y * &y, &x * 4u32) {
        (square, four_x) if square < four_x => "negative".to_owned(),
        (square, four_x) => {
            let (difference, root) = (&square - &four_x, (square - four_x).sqrt());
            let place = if root.pow(2) == difference {
                "is the square of"
            } else {
                "lies just above the square of"
            };
            format!("{difference}, which {place} {root}")
        }
    };
    [
        format!(
            "With m = {name} = {m}, m³ is above n. So a composite n would be (cm + 1)(dm + 1)."
        ),
        format!(
            "Write (n − 1)/m = xm + y, with x = {x} and y = {y}. Then y² − 4x would be (c − d)²."
        ),
        format!("But it is {outcome}. So n is prime."),
    ]
}
