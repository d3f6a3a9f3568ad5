//! Both kinds of routine against num-bigint, at every length where their course changes.

use num_bigint::BigUint;
use rand::SeedableRng;
use rand::rngs::ChaCha8Rng;

use super::{Montgomery, columns};
use crate::{Modulus, random_up_to};

#[test]
fn products_and_small_powers_at_every_length() {
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    let ones = |bits: usize| (BigUint::from(1u32) << bits) - 1u32;
    for len in (1..=130).chain([191, 255, 256, 257, 513, 1024]) {
        let mut random = |bits: usize| random_up_to(&ones(bits), &mut rng);
        let bits = 64 * len;
        let just_long_enough = ones(bits - 63) + 2u32;
        for n in [ones(bits), random(bits) | ones(1), just_long_enough] {
            let routine = columns::routine(n.iter_u64_digits().len());
            let by_columns = Modulus::on(Montgomery::with_routine(&n, routine));
            // The last two have halves that are equal, and an upper half that is the larger.
            let values = [&n - 1u32, random(bits), ones(bits - 1), ones(bits / 2) << (bits / 2)];
            for ring in [Modulus::new(&n).unwrap(), by_columns] {
                // Under the modulus of all ones, R is 1, so the kernel sees these very limbs.
                for (a, b) in values.iter().zip(values.iter().cycle().skip(1)) {
                    let (x, y) = (ring.residue(a), ring.residue(b));
                    assert!((&x * &y).value() == a * b % &n, "{len} limbs");
                    assert!(super::square(a) == a * a, "{len} limbs");
                    assert!(x.square().value() == a * a % &n, "{len} limbs");
                }
                // A word has its own way in. This checks it against the way of a long number.
                for word in [0, 1, 1 << 63, u64::MAX].map(BigUint::from) {
                    assert!(ring.residue(&word) == ring.residue(&(&n * &n + &word)), "{len} limbs");
                    assert!(ring.residue(&word).value() == word % &n, "{len} limbs");
                }
                for base in [0u32, 1, 2, 3, 19, 565, 566, 65_535].into_iter().filter(|_| len < 20) {
                    let (base, e) = (BigUint::from(base), ones(bits + 70) - random(40));
                    assert!(ring.residue(&base).pow(&e).value() == base.modpow(&e, &n));
                }
            }
        }
    }
}
