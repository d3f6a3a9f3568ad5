//! The lane operations on plain arrays, so that both kernels' logic is tested on any CPU.
//! Unlike the instructions, these panic when an addition or a shift overflows, or when a sum
//! of doubles is not exact.

use super::Lanes;

/// `Plain<true>` models IFMA and `Plain<false>` AVX2, on two lanes: more would only be slower.
#[derive(Clone, Copy, Default)]
pub(crate) struct Plain<const SPLIT: bool> {
    /// Whether doubles may be rounded, as they are in a transform.
    pub(crate) rounds: bool,
    /// The bits that are set in every product, as in a faulty CPU.
    pub(crate) stuck: u64,
}

type Pair = [u64; 2];
const LOW_52: u64 = (1 << 52) - 1;

fn each(a: Pair, b: Pair, operation: impl Fn(u64, u64) -> u64) -> Pair {
    [operation(a[0], b[0]), operation(a[1], b[1])]
}

fn product_52(a: u64, b: u64) -> u128 {
    u128::from(a & LOW_52) * u128::from(b & LOW_52)
}

impl<const SPLIT: bool> Plain<SPLIT> {
    fn word(self, value: u128) -> u64 {
        assert!(value >> 64 == 0, "a column overflowed");
        value as u64
    }

    fn sum(self, a: f64, b: f64) -> u64 {
        assert!(self.rounds || a as i128 + b as i128 == (a + b) as i128, "a sum was rounded");
        (a + b).to_bits()
    }
}

impl<const SPLIT: bool> Lanes for Plain<SPLIT> {
    type Vector = Pair;
    const LANES: usize = 2;
    const SPLIT: bool = SPLIT;
    const ROWS: usize = if SPLIT { 10 } else { 7 };
    const FLOATS: bool = !SPLIT;

    fn with_instructions<T>(self, work: impl FnOnce() -> T) -> T {
        work()
    }

    fn words(vectors: &[Pair]) -> &[u64] {
        vectors.as_flattened()
    }

    fn words_mut(vectors: &mut [Pair]) -> &mut [u64] {
        vectors.as_flattened_mut()
    }

    fn splat(self, word: u64) -> Pair {
        [word; 2]
    }

    fn add(self, a: Pair, b: Pair) -> Pair {
        each(a, b, |a, b| self.word(u128::from(a) + u128::from(b)))
    }

    fn sub(self, a: Pair, b: Pair) -> Pair {
        each(a, b, u64::wrapping_sub)
    }

    fn and(self, a: Pair, b: Pair) -> Pair {
        each(a, b, |a, b| a & b)
    }

    fn or(self, a: Pair, b: Pair) -> Pair {
        each(a, b, |a, b| a | b)
    }

    fn shift_left(self, a: Pair, counts: Pair) -> Pair {
        each(a, counts, |a, count| self.word(u128::from(a) << count))
    }

    fn shift_right(self, a: Pair, counts: Pair) -> Pair {
        each(a, counts, |a, count| a >> count)
    }

    fn add_product(self, sum: Pair, a: Pair, b: Pair) -> Pair {
        let low = |a: u64, b: u64| match SPLIT {
            true => product_52(a, b) as u64 & LOW_52,
            false => u64::from(a as u32) * u64::from(b as u32),
        };
        self.add(sum, each(a, b, |a, b| low(a, b) | self.stuck))
    }

    fn add_spill(self, sum: Pair, a: Pair, b: Pair) -> Pair {
        self.add(sum, each(a, b, |a, b| if SPLIT { (product_52(a, b) >> 52) as u64 } else { 0 }))
    }

    fn float_add(self, a: Pair, b: Pair) -> Pair {
        each(a, b, |a, b| self.sum(f64::from_bits(a), f64::from_bits(b)))
    }

    fn float_sub(self, a: Pair, b: Pair) -> Pair {
        each(a, b, |a, b| self.sum(f64::from_bits(a), -f64::from_bits(b)))
    }

    /// The result is exact, or else its last place is that of `c`, as the multiplier's bounds
    /// require. A factor below 1 is a power of two that scales a carry, and must lose nothing.
    fn float_mul_add(self, a: Pair, b: Pair, c: Pair) -> Pair {
        [0, 1].map(|i| {
            let [a, b, c] = [a[i], b[i], c[i]].map(f64::from_bits);
            let sum = a.mul_add(b, c);
            if self.rounds {
                return sum.to_bits();
            }
            if b.fract() != 0.0 {
                assert!((a * b).fract() == 0.0, "a carry is not whole");
                return self.sum(a * b, c);
            }
            let is_exact = a as i128 * b as i128 + c as i128 == sum as i128;
            assert!(is_exact || sum.to_bits() >> 52 == c.to_bits() >> 52, "a column overflowed");
            sum.to_bits()
        })
    }

    fn float_mul(self, a: Pair, b: Pair) -> Pair {
        self.float_mul_add(a, b, self.splat(0))
    }

    fn float_mul_sub(self, a: Pair, b: Pair, c: Pair) -> Pair {
        self.float_mul_add(a.map(|a| a ^ 1 << 63), b, c)
    }
}
