//! Our answers against GMP's. This lives here because only the benchmarks link the peers.
#![cfg(feature = "gmp")]

use num_bigint::BigUint;
use primelab_arith::random_up_to;
use rand::SeedableRng;
use rand::rngs::ChaCha8Rng;
use rug::integer::IsPrime;

#[test]
fn auto_agrees_with_gmp() {
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    for (bits, run) in [
        (32u32, 50_000u32),
        (48, 50_000),
        (64, 100_000),
        (65, 20_000),
        (128, 10_000),
        (521, 3000),
        (1100, 3000),
    ] {
        let start = random_up_to(&(BigUint::from(1u32) << bits), &mut rng);
        let mut primes = 0;
        for n in (0..run).map(|offset| &start + offset) {
            let theirs = primelab_benches::to_gmp(&n).is_probably_prime(25) != IsPrime::No;
            assert_eq!(
                primelab_primality::verdict(&n, &mut rng).is_probably_prime(),
                theirs,
                "{n}"
            );
            primes += u32::from(theirs);
        }
        assert!(primes > 0, "no prime among the {bits}-bit numbers");
    }
}
