//! Confirming every prime on a second implementation of the arithmetic, `crypto-bigint`.
//!
//! Its products and powers share no code with our kernels. It does share [`Words`] with the search,
//! to hold, halve and compare numbers. It also takes one quotient from `Words`, but only as a hint,
//! which it multiplies out again.
//!
//! The integers of fixed size stay on the stack, which is cleared afterwards. The boxed ones would
//! free their memory without wiping it. The crate's own modular power is not used: that sets up by
//! a division, which branches on the modulus in a way that memcheck cannot tell from a leak.

use crypto_bigint::{
    CtAssign, CtEq, Limb, U64, U256, U512, U1024, U1536, U2048, U3072, U4096, U6144, U8192, Uint,
};
use primelab_arith::constant_time::{Words, is_zero, mask};

use crate::bytes::{from_bytes, to_bytes};
use crate::public::{Public, holds};

/// A number, and exactly how many bits it has.
pub(crate) type Number<'a> = (&'a Words, usize);

/// The bits of an exponent that one entry of the table of powers stands for.
const WINDOW: usize = 4;

/// Calls a function on the shortest integers that hold so many bits.
macro_rules! by_size {
    ($bits:expr, $function:ident $arguments:tt) => {
        by_size!(
            $bits, $function $arguments, U64 U256 U512 U1024 U1536 U2048 U3072 U4096 U6144 U8192
        )
    };
    ($bits:expr, $function:ident $arguments:tt, $($size:ident)*) => {
        $(if $bits <= $size::BITS as usize {
            $function::<{ $size::LIMBS }> $arguments
        } else)* {
            unreachable!("a secret prime has at most 8192 bits")
        }
    };
}

/// Whether n, which is 3 mod 4, passes the strong test to `base`, as a mask.
pub(crate) fn passes((n, bits): Number, base: &[u64]) -> u64 {
    // (n − 1)/2 is odd, so the test is just whether this power is ±1.
    let x = by_size!(bits, power(base, (&n.half(), bits - 1), (n, bits)));
    let is_one = x.equals(&[1]);
    let is_minus_one = x.plus(&[1]).equals(n);
    is_one | is_minus_one
}

/// Whether n is proved prime by the prime q.
///
/// Let n = 2Rq + 1 and b = 2^(2R) mod n. If b ≠ 1 and b^q = 1, then q divides the order of 2. So
/// some prime p of n is 1 mod 2q, and then so is n/p. If q has at least half the bits of n, then n
/// < (2q + 1)², so n/p must be 1.
pub(crate) fn follows((n, n_bits): Number, (q, q_bits): Number) -> bool {
    // The sizes are public, so this may steer a branch.
    if 2 * q_bits < n_bits {
        return false;
    }
    let have_their_sizes = is_odd_of_size(n, n_bits) & is_odd_of_size(q, q_bits);
    // Both are odd, so if n is a multiple of q plus 1, then the multiple is even.
    let (twice_r, _) = n.divide(q, q_bits);
    let has_the_form = by_size!(n_bits, is_product_plus_one(n, &twice_r, q));
    // A quotient has at most one bit more than the difference of the sizes.
    let b = by_size!(n_bits, power(&[2], (&twice_r, n_bits - q_bits + 1), (n, n_bits)));
    let b_to_the_q = by_size!(n_bits, power(&b, (q, q_bits), (n, n_bits)));
    let b_has_order_q = !b.equals(&[1]) & b_to_the_q.equals(&[1]);
    holds(have_their_sizes & has_the_form & b_has_order_q, Public::Verdict)
}

/// As a mask.
fn is_odd_of_size(x: &Words, bits: usize) -> u64 {
    let top_word = (bits - 1) / 64;
    // From the top bit upward, the number must read 1.
    let from_top_bit = x[top_word] >> ((bits - 1) % 64);
    let has_top_bit_alone = is_zero([from_top_bit ^ 1]);
    let has_no_more_words = is_zero(x[top_word + 1..].iter().copied());
    has_top_bit_alone & has_no_more_words & mask(x[0] & 1)
}

fn to_integer<const LIMBS: usize>(words: &[u64]) -> Uint<LIMBS> {
    Uint::from_be_slice(&to_bytes(words, Uint::<LIMBS>::BYTES))
}

fn to_words<const LIMBS: usize>(x: &Uint<LIMBS>) -> Words {
    let mut words = Words::zero(Uint::<LIMBS>::BITS as usize);
    from_bytes(&mut words, x.to_be_bytes().as_ref());
    words
}

/// Whether the odd n is a·b + 1, as a mask.
#[inline(never)]
fn is_product_plus_one<const LIMBS: usize>(n: &Words, a: &Words, b: &Words) -> u64 {
    let (low, high) = to_integer::<LIMBS>(a).widening_mul(&to_integer::<LIMBS>(b));
    let n_minus_one = to_integer::<LIMBS>(n).wrapping_sub(&Uint::ONE);
    to_words(&low).equals(&to_words(&n_minus_one)) & to_words(&high).equals(&[])
}

/// base^exponent mod n, for a base below n and an exponent of at most so many bits.
///
/// Each size has a frame of its own, so that a short number does not take the stack of a long one.
#[inline(never)]
fn power<const LIMBS: usize>(base: &[u64], (exponent, bits): Number, n: Number) -> Words {
    let n = Montgomery::<LIMBS>::new(n);
    let base = n.reduce(to_integer(base).widening_mul(&n.r_squared()));
    let mut table = [n.one; 1 << WINDOW];
    for i in 1..table.len() {
        table[i] = n.reduce(table[i - 1].widening_mul(&base));
    }

    let mut x = table[0];
    for window in (0..bits.div_ceil(WINDOW)).rev() {
        // Make room in the exponent for this window's bits.
        for _ in 0..WINDOW {
            x = n.reduce(x.widening_square());
        }
        let place = window * WINDOW;
        let digit = (exponent[place / 64] >> (place % 64)) & ((1 << WINDOW) - 1);
        // The digit is secret, so every entry is read, and the right one is kept under a mask.
        let mut factor = table[0];
        for (i, entry) in (0u64..).zip(&table) {
            factor.ct_assign(entry, i.ct_eq(&digit));
        }
        // A digit of 0 multiplies by 1, and so takes as long as any other.
        x = n.reduce(x.widening_mul(&factor));
    }
    // Dividing by R once more leaves Montgomery's form.
    to_words(&n.reduce((x, Uint::ZERO)))
}

/// Arithmetic modulo an odd n, on values x·R mod n. R is 2 to the power of the integers' width.
struct Montgomery<const LIMBS: usize> {
    n: Uint<LIMBS>,
    /// −1/n modulo one limb.
    inverse: Limb,
    /// R mod n.
    one: Uint<LIMBS>,
}

impl<const LIMBS: usize> Montgomery<LIMBS> {
    fn new((n, bits): Number) -> Self {
        let n = to_integer::<LIMBS>(n);
        // n is its own inverse modulo 8, and each of Newton's steps doubles the right bits.
        let lowest = n.as_limbs()[0];
        let mut inverse = lowest;
        for _ in 0..5 {
            let correction = Limb::from_u8(2).wrapping_sub(lowest.wrapping_mul(inverse));
            inverse = inverse.wrapping_mul(correction);
        }
        // The top bit of n is public, and R is a few doublings above it.
        let top_bit = Uint::ONE.shl_vartime(bits as u32 - 1);
        let mut modulo = Self { n, inverse: inverse.wrapping_neg(), one: top_bit };
        for _ in bits - 1..Uint::<LIMBS>::BITS as usize {
            modulo.one = modulo.double(&modulo.one);
        }
        modulo
    }

    /// a − b mod n, where the difference lies from −n to n − 1.
    fn minus(&self, a: &Uint<LIMBS>, b: &Uint<LIMBS>) -> Uint<LIMBS> {
        let (difference, borrow) = a.borrowing_sub(b, Limb::ZERO);
        // The borrow is a mask. If the optimiser could see that, it would make a branch of it.
        let n_if_negative = self.n.bitand_limb(std::hint::black_box(borrow));
        difference.wrapping_add(&n_if_negative)
    }

    fn double(&self, x: &Uint<LIMBS>) -> Uint<LIMBS> {
        // x − (n − x) is 2x mod n, and cannot overflow.
        self.minus(x, &self.n.wrapping_sub(x))
    }

    /// R² mod n. That is the form of R, a power of 2, so it takes only squarings and doublings.
    fn r_squared(&self) -> Uint<LIMBS> {
        let (mut x, exponent) = (self.one, Uint::<LIMBS>::BITS);
        for place in (0..=exponent.ilog2()).rev() {
            x = self.reduce(x.widening_square());
            if exponent >> place & 1 == 1 {
                x = self.double(&x);
            }
        }
        x
    }

    /// A product, as its lower and upper half, divided by R mod n.
    fn reduce(&self, (low, high): (Uint<LIMBS>, Uint<LIMBS>)) -> Uint<LIMBS> {
        let (mut x, n) = (low.to_limbs(), self.n.as_limbs());
        for _ in 0..LIMBS {
            // This multiple of n clears the lowest limb, and the others move down by one.
            let multiplier = x[0].wrapping_mul(self.inverse);
            let (_, mut carry) = multiplier.carrying_mul_add(n[0], x[0], Limb::ZERO);
            for i in 1..LIMBS {
                (x[i - 1], carry) = multiplier.carrying_mul_add(n[i], x[i], carry);
            }
            x[LIMBS - 1] = carry;
        }
        // That has left the lower half over R, which is at most n. The upper half is below n.
        self.minus(&high, &self.n.wrapping_sub(&Uint::new(x)))
    }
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
