//! Steps from known prime factors of n − 1.

use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::One;
use primelab_arith::{Backend, jacobi, primes};

use super::witnesses;
use crate::Proved;
use crate::step::{Rule, Step};
use crate::verifier::{self, Checked};

/// `vcert`, the verifier in C that comes with Math::Prime::Util, has 100 places for the factors of
/// a block. The first is taken by the 2 of a BLS5 block, and is unused in a Lucas block.
const MOST_FACTORS: usize = 99;

/// Proves `n` prime from proofs of prime factors of n − 1. With the powers of 2, their powers in
/// n − 1 must multiply to about the cube root of `n`. Below 2^64 no factors are needed.
///
/// `None` if `n` is not prime, or the factors do not suffice. It costs about one exponentiation,
/// on scalar arithmetic.
///
/// ```
/// use primelab_certificate::prove_from_factors;
///
/// let q = prove_from_factors(&4_294_967_291u64.into(), &[]).unwrap();
/// let n = |r: u64| q.number() * r * 2u32 + 1u32;
/// assert!((1 << 40..).find_map(|r| prove_from_factors(&n(r), &[&q])).is_some());
/// ```
pub fn prove_from_factors(n: &BigUint, factors: &[&Proved]) -> Option<Proved> {
    prove_from_factors_on(Backend::portable(), n, factors)
}

/// The same, on the arithmetic that `backend` has for one number.
#[doc(hidden)]
pub fn prove_from_factors_on(backend: Backend, n: &BigUint, factors: &[&Proved]) -> Option<Proved> {
    let mut primes: Vec<BigUint> = factors.iter().map(|proved| proved.number().clone()).collect();
    primes.sort();
    primes.dedup();
    let by_factors = || {
        // A block with too many factors is still a proof, and better than none.
        let fewer = (primes.len() > MOST_FACTORS).then(|| strongest_factors(n, primes.clone()).0);
        fewer.and_then(|fewer| step(n, &fewer, backend)).or_else(|| step(n, &primes, backend))
    };
    let by_factors =
        (n.bits() > 64 || n.bits() > 1 && !primes.is_empty()).then(by_factors).flatten();
    let first =
        by_factors.or_else(|| verifier::check(Step { n: n.clone(), rule: Rule::Small }, backend));
    verifier::link(
        n,
        [first?].into_iter().chain(factors.iter().flat_map(|proved| proved.steps())).collect(),
    )
    .ok()
}

/// Like [`prove_from_factors_on`], but the proof rests on every one of the odd `factors`, even
/// where one would do. So it covers them all.
#[doc(hidden)]
pub fn prove_on_all_factors(backend: Backend, n: &BigUint, factors: &[&Proved]) -> Option<Proved> {
    let primes: Vec<BigUint> = factors.iter().map(|proved| proved.number().clone()).collect();
    let first = step_by(n, &primes, false, backend)?;
    verifier::link(
        n,
        [first].into_iter().chain(factors.iter().flat_map(|proved| proved.steps())).collect(),
    )
    .ok()
}

/// Each of the `primes` of n − 1 after its power there: first 2, and then the largest powers.
fn by_strength(n: &BigUint, primes: Vec<BigUint>) -> Vec<(BigUint, BigUint)> {
    let order = n - 1u32;
    let with_power = |q: BigUint| {
        let mut rest = order.clone();
        while rest.is_multiple_of(&q) {
            rest /= &q;
        }
        (&order / rest, q)
    };
    let mut factors: Vec<(BigUint, BigUint)> = primes.into_iter().map(with_power).collect();
    factors.sort_by(|a, b| (b.1.is_even(), &b.0).cmp(&(a.1.is_even(), &a.0)));
    factors
}

/// As many of the `primes` of n − 1 as a block may have, in rising order, and the product of their
/// powers in n − 1. They are the strongest.
pub(super) fn strongest_factors(n: &BigUint, primes: Vec<BigUint>) -> (Vec<BigUint>, BigUint) {
    let mut factors = by_strength(n, primes);
    factors.truncate(MOST_FACTORS);
    factors.sort_by(|a, b| a.1.cmp(&b.1));
    let product = factors.iter().map(|factor| &factor.0).product();
    (factors.into_iter().map(|factor| factor.1).collect(), product)
}

/// The fewest of the `primes` of n − 1 that are enough for a proof, in rising order.
pub(super) fn fewest_factors(n: &BigUint, primes: Vec<BigUint>) -> Option<Vec<BigUint>> {
    let (mut taken, mut f) = (Vec::new(), BigUint::one());
    for (power, q) in by_strength(n, primes) {
        taken.push(q);
        f *= power;
        if is_enough(&f, n) {
            taken.sort();
            return Some(taken);
        }
    }
    None
}

/// Whether a factored part F of n − 1 is enough for a proof.
pub(super) fn is_enough(f: &BigUint, n: &BigUint) -> bool {
    f.pow(3) * 2u32 > *n
}

/// The step that rests `n` on these distinct prime factors of n − 1.
pub(super) fn step(n: &BigUint, factors: &[BigUint], backend: Backend) -> Option<Checked> {
    step_by(n, factors, true, backend)
}

fn step_by(
    n: &BigUint,
    factors: &[BigUint],
    one_may_do: bool,
    backend: Backend,
) -> Option<Checked> {
    // A base fails for a prime q once in q times, so for a large q let the verifier find that out.
    let second_try = factors.iter().any(|q| q.bits() > 16).then_some(u64::MAX);
    [16].into_iter().chain(second_try).find_map(|tried_bits| {
        let rule = rule(n, factors, tried_bits, one_may_do, backend)?;
        verifier::check(Step { n: n.clone(), rule }, backend)
    })
}

/// The least prime that is no square modulo `n`, or that shows it to be composite.
pub(super) fn least_non_residue(n: &BigUint) -> Option<u32> {
    primes().take_while(|&a| a < 1 << 20).find(|&a| jacobi(&a.into(), n) != Some(1))
}

/// The simplest rule that `factors` of n − 1 allow. Witnesses are tried out for the factors of up
/// to `tried_bits` bits, and taken on trust for the others.
fn rule(
    n: &BigUint,
    factors: &[BigUint],
    tried_bits: u64,
    one_may_do: bool,
    backend: Backend,
) -> Option<Rule> {
    // A non-residue is the witness for 2, and serves the other primes too with the same
    // exponentiation.
    let non_residue = least_non_residue(n)?;
    let with_witnesses = |factors: &mut dyn Iterator<Item = &BigUint>| {
        let mut pairs: Vec<_> = factors.map(|q| (q.clone(), non_residue.into())).collect();
        let open = (0..pairs.len()).filter(|&i| pairs[i].0.bits() <= tried_bits).collect();
        // There are primes modulo which all small numbers are q-th powers, so go on to random ones.
        let small = [non_residue].into_iter().chain(primes().take(10)).map(BigUint::from);
        let bases = small.chain(witnesses::random_bases(n).take(100));
        witnesses::search(n, &mut pairs, open, bases, backend).then_some(pairs)
    };
    let mut odd = factors.iter().filter(|q| q.is_odd());

    if let Some(q) = odd.clone().find(|&q| one_may_do && (q * 2u32 + 1u32).pow(2) > *n) {
        let (q, a) = with_witnesses(&mut [q].into_iter())?.pop()?;
        if &q * &q > *n {
            return Some(Rule::Pocklington { q, a });
        }
        if a == non_residue.into() {
            return Some(Rule::Bls3 { q, a });
        }
    }
    let mut pairs = with_witnesses(&mut odd)?;
    pairs.insert(0, (2u32.into(), non_residue.into()));
    let primitive = pairs.iter().all(|pair| pair.1 == pairs[0].1);
    if primitive
        && pairs.len() <= MOST_FACTORS
        && verifier::unfactored(n, pairs.iter().map(|pair| &pair.0)).is_ok_and(|rest| rest.is_one())
    {
        return Some(Rule::Lucas {
            q: pairs.into_iter().map(|pair| pair.0).collect(),
            a: non_residue.into(),
        });
    }
    Some(Rule::Bls5 { pairs })
}
