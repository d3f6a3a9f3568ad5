//! Montgomery arithmetic modulo one machine word.

use crate::limbs::{wide, word_inverse};

/// An odd modulus from 3 to 2^64 − 1.
///
/// Its methods take and return values in Montgomery form: x·2^64 mod n, as made by
/// [`residue`](Self::residue). Other values give meaningless results.
#[derive(Clone, Copy, Debug)]
pub struct WordModulus {
    n: u64,
    inverse: u64,
    one: u64,
}

impl WordModulus {
    /// `None` unless `n` is odd and at least 3.
    #[inline]
    pub fn new(n: u64) -> Option<Self> {
        (n & 1 == 1 && n > 1).then(|| Self {
            n,
            inverse: word_inverse(n),
            one: n.wrapping_neg() % n,
        })
    }

    /// The Montgomery form of `x`.
    #[inline]
    pub fn residue(&self, x: u64) -> u64 {
        (wide(x, self.one) % u128::from(self.n)) as u64
    }

    /// The number whose Montgomery form is `x`.
    #[inline]
    pub fn value(&self, x: u64) -> u64 {
        self.mul(x, 1)
    }

    /// The Montgomery form of 1.
    #[inline]
    pub fn one(&self) -> u64 {
        self.one
    }

    /// a + b.
    #[inline]
    pub fn add(&self, a: u64, b: u64) -> u64 {
        self.sub(a, self.n.wrapping_sub(b))
    }

    /// a − b.
    #[inline]
    pub fn sub(&self, a: u64, b: u64) -> u64 {
        let (difference, borrow) = a.overflowing_sub(b);
        std::hint::select_unpredictable(borrow, difference.wrapping_add(self.n), difference)
    }

    /// a·b.
    #[inline]
    pub fn mul(&self, a: u64, b: u64) -> u64 {
        self.mul_sub(a, b, 0)
    }

    /// a·b − c, in the time of a·b: the subtraction overlaps the reduction.
    #[inline]
    pub fn mul_sub(&self, a: u64, b: u64, c: u64) -> u64 {
        let product = wide(a, b);
        let multiple = wide((product as u64).wrapping_mul(self.inverse), self.n);
        self.sub(self.sub((product >> 64) as u64, c), (multiple >> 64) as u64)
    }

    /// base^exponent. Going from the low bit up, the squarings need not wait for the products.
    #[inline]
    pub fn pow(&self, mut base: u64, mut exponent: u64) -> u64 {
        let mut power = self.one;
        while exponent != 0 {
            let factor = std::hint::select_unpredictable(exponent & 1 == 1, base, self.one);
            base = self.mul(base, base);
            power = self.mul(power, factor);
            exponent >>= 1;
        }
        power
    }

    /// Whether the modulus is a strong probable prime to `base`, which is in Montgomery form.
    /// A base of zero passes.
    #[inline]
    pub fn is_strong_probable_prime(&self, base: u64) -> bool {
        let twos = (self.n - 1).trailing_zeros();
        let minus_one = self.n - self.one;
        let mut x = self.pow(base, self.n >> twos);
        if base == 0 || x == self.one || x == minus_one {
            return true;
        }
        (1..twos).any(|_| {
            x = self.mul(x, x);
            x == minus_one
        })
    }
}
