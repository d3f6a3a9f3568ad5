//! Perfect powers, by taking each prime root in turn.

use num_bigint::BigUint;
use primelab_arith::primes;

use crate::Evidence;
use crate::run::Run;

/// The root and the largest exponent ≥ 2 with root^exponent = `n`, if `n` ≥ 2 has one.
///
/// ```
/// assert_eq!(primelab_primality::perfect_power(&46_656u32.into()), Some((6u32.into(), 6)));
/// ```
pub fn perfect_power(n: &BigUint) -> Option<(BigUint, u32)> {
    let (mut root, mut exponent) = (n.clone(), 1);
    for p in primes() {
        if u64::from(p) >= root.bits() {
            break;
        }
        loop {
            let smaller = root.nth_root(p);
            if smaller.pow(p) != root {
                break;
            }
            (root, exponent) = (smaller, exponent * p);
        }
    }
    (exponent > 1).then_some((root, exponent))
}

/// The first step of the polynomial tests, which cannot tell a prime from its powers.
pub(crate) fn rule_out(n: &BigUint, run: &mut Run) -> Result<(), Evidence> {
    let power = perfect_power(n);
    run.note(|| match &power {
        Some((root, exponent)) => format!("{n} = {root}^{exponent} is a perfect power."),
        None => format!("{n} is not a perfect power."),
    });
    power.map_or(Ok(()), |(root, _)| Err(Evidence::Factor(root)))
}
