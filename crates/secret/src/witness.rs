//! The second witness: every prime is confirmed on `crypto-bigint`, which shares no code with our
//! kernels. Its integers of fixed size stay on the stack. The boxed ones would free their memory
//! without wiping it. Its own modular power is not used: that sets up by a division, which branches
//! on the modulus in a way that memcheck cannot tell from a leak.

use crypto_bigint::{
    CtAssign, CtEq, Limb, U64, U256, U512, U1024, U1536, U2048, U3072, U4096, U6144, U8192, Uint,
};
use primelab_arith::constant_time::{Words, is_zero, mask};

use crate::bytes::{from_bytes, to_bytes};
use crate::public::{Public, holds};

/// A number, and exactly how many bits it has.
pub(crate) type Number<'a> = (&'a Words, usize);

/// Whether n, which is 3 mod 4, passes the strong test to `base`, as a mask.
pub(crate) fn passes(n: Number, base: &[u64]) -> u64 {
    let x = power(base, (&n.0.half(), n.1 - 1), n);
    x.equals(&[1]) | x.plus(&[1]).equals(n.0)
}

/// Whether n is proved prime by the prime q.
///
/// Let n = 2Rq + 1 and b = 2^(2R) mod n. If b ≠ 1 and b^q = 1, then q divides the order of 2. So
/// some prime p of n is 1 mod 2q, and then so is n/p. If q has at least half the bits of n, then n
/// < (2q + 1)², so n/p must be 1.
pub(crate) fn follows(n: Number, q: Number) -> bool {
    let has_size = |(x, bits): Number| {
        let above = x[(bits - 1) / 64 + 1..].iter().copied();
        is_zero(above.chain([(x[(bits - 1) / 64] >> ((bits - 1) % 64)) ^ 1])) & mask(x[0] & 1)
    };
    let (twice_r, rest) = n.0.divide(q.0);
    let b = power(&[2], (&twice_r, n.1 - q.1 + 1), n);
    let is_proof = has_size(n)
        & has_size(q)
        & rest.equals(&[1])
        & !b.equals(&[1])
        & power(&b, q, n).equals(&[1]);
    2 * q.1 >= n.1 && holds(is_proof, Public::Verdict)
}

/// The base is below n, and the exponent has at most so many bits.
fn power(base: &[u64], exponent: Number, n: Number) -> Words {
    macro_rules! by_size {
        ($($size:ident)*) => {
            $(if n.1 <= $size::BITS as usize {
                on::<{ $size::LIMBS }>(base, exponent, n.0)
            } else)* {
                unreachable!("a secret prime has at most 8192 bits")
            }
        };
    }
    by_size!(U64 U256 U512 U1024 U1536 U2048 U3072 U4096 U6144 U8192)
}

/// Montgomery's method on whole numbers, with windows of four bits.
fn on<const LIMBS: usize>(base: &[u64], (exponent, bits): Number, n: &Words) -> Words {
    let integer =
        |words: &[u64]| Uint::<LIMBS>::from_be_slice(&to_bytes(words, Uint::<LIMBS>::BYTES));
    let (mut result, n) = (Words::zero(64 * n.len().max(LIMBS)), integer(n));
    let minus = |a: &Uint<LIMBS>, b: &Uint<LIMBS>| {
        let (difference, borrow) = a.borrowing_sub(b, Limb::ZERO);
        difference.wrapping_add(&n.bitand_limb(std::hint::black_box(borrow)))
    };
    // n is its own inverse modulo 8, and each of Newton's steps doubles the bits that are right.
    let newton = |x: Uint<LIMBS>, _| {
        x.wrapping_mul(&Uint::<LIMBS>::from_u8(2).wrapping_sub(&n.wrapping_mul(&x)))
    };
    let inverse = (0..Uint::<LIMBS>::BITS.ilog2()).fold(n, newton);
    // The multiple of n that has the same lower half is taken off.
    let reduce = |(low, high): (Uint<LIMBS>, Uint<LIMBS>)| {
        minus(&high, &low.wrapping_mul(&inverse).widening_mul(&n).1)
    };
    let times_r =
        |x: Uint<LIMBS>| (0..Uint::<LIMBS>::BITS).fold(x, |x, _| minus(&x, &n.wrapping_sub(&x)));

    let (mut table, base) = ([times_r(Uint::ONE); 16], times_r(integer(base)));
    (1..16).for_each(|i| table[i] = reduce(table[i - 1].widening_mul(&base)));
    let mut x = table[0];
    for place in (0..bits.div_ceil(4)).rev() {
        let (digit, mut factor) = (exponent[place / 16] >> (place % 16 * 4) & 15, table[0]);
        (0u64..).zip(&table).for_each(|(i, entry)| factor.ct_assign(entry, i.ct_eq(&digit)));
        x = reduce((0..4).fold(x, |x, _| reduce(x.widening_square())).widening_mul(&factor));
    }
    from_bytes(&mut result, reduce((x, Uint::ZERO)).to_be_bytes().as_ref());
    result
}

#[cfg(test)]
mod tests {
    use primelab_primality::is_prime_u64;

    use super::*;

    /// Among them are the pseudoprimes to base 2, such as 2047 = 2·33·31 + 1 = 2·93·11 + 1.
    #[test]
    fn no_composite_follows_from_any_prime_and_nearly_every_prime_does() {
        let (mut primes, mut proved) = (0, 0);
        for q in (3..130).filter(|&q| is_prime_u64(q)) {
            for n in (q + 1..8200).step_by(q as usize).chain([561, 2047]) {
                let [(a, n_bits), (b, q_bits)] =
                    [n, q].map(|x| (Words::new(&[x], 64), x.ilog2() as usize + 1));
                let is_proved = follows((&a, n_bits), (&b, q_bits));
                assert!(!is_proved || is_prime_u64(n), "{n} by {q}");
                primes += u32::from(is_prime_u64(n) && 2 * q_bits >= n_bits);
                proved += u32::from(is_proved);
            }
        }
        assert!(10 * proved > 9 * primes && primes > 100);
    }
}
