//! What the kernel needs from an instruction set.

/// Spare bits above the modulus, which make R ≥ 16n.
pub(super) const HEADROOM: usize = 4;

/// Lane-wise operations on 64-bit words. Holding a value proves that the CPU has them.
pub(crate) trait Lanes: Copy + Send + Sync + 'static {
    type Vector: Copy;
    const LANES: usize;
    /// Whether a product comes as two 52-bit halves, as with IFMA, rather than whole from 32-bit
    /// factors.
    const SPLIT: bool;
    /// How many rows of a multiplication fit the registers at once. At most 10.
    const ROWS: usize;

    /// Whether the core has pipes for additions that its multiplications leave idle.
    fn adds_beside_multiplies(self) -> bool {
        false
    }

    /// Runs `work` in a function compiled for this instruction set. `work` and all that it calls
    /// must be `#[inline(always)]`, or the operations stay calls.
    fn enter<T>(self, work: impl FnOnce() -> T) -> T;

    /// The lanes of `vectors`, one vector after another.
    fn words(vectors: &[Self::Vector]) -> &[u64];
    fn words_mut(vectors: &mut [Self::Vector]) -> &mut [u64];
    fn splat(self, word: u64) -> Self::Vector;
    fn add(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn sub(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn and(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn shift_left(self, a: Self::Vector, counts: Self::Vector) -> Self::Vector;
    fn shift_right(self, a: Self::Vector, counts: Self::Vector) -> Self::Vector;

    /// 0 or 1 in each lane: bit `index` of `bits`.
    #[inline(always)]
    fn bit(self, bits: Self::Vector, index: usize) -> Self::Vector {
        self.and(self.shift_right(bits, self.splat(index as u64)), self.splat(1))
    }

    /// a/2^count, rounded down, for words in two's complement.
    #[inline(always)]
    fn shift_right_signed(self, a: Self::Vector, count: u64) -> Self::Vector {
        let lifted = self.shift_right(self.sub(a, self.splat(1 << 63)), self.splat(count));
        self.sub(lifted, self.splat(1 << (63 - count)))
    }

    /// `sum` plus the part of a·b that belongs to the product's own column.
    fn mul_low(self, sum: Self::Vector, a: Self::Vector, b: Self::Vector) -> Self::Vector;

    /// `sum` plus the part of a·b that belongs to the next column: nothing unless `SPLIT`.
    #[inline(always)]
    fn mul_high(self, sum: Self::Vector, _a: Self::Vector, _b: Self::Vector) -> Self::Vector {
        sum
    }
}

/// The limb width and limb count for moduli of up to `bits` bits: the widest limbs whose column
/// sums cannot overflow.
///
/// For l limbs, a column of a doubled square weighs 2l products and the reduction adds l. One more
/// row's worth covers the carries. Split products are below 2^52, two to a product, which is safe
/// up to 680 limbs.
pub(super) fn layout<L: Lanes>(bits: usize) -> (usize, usize) {
    let limbs = |width: usize| (bits + HEADROOM).div_ceil(width);
    let fits = |&width: &usize| 3 * limbs(width) < 1 << (64 - 2 * width);
    let width = if L::SPLIT { 52 } else { (27..=29).rev().find(fits).unwrap_or(26) };
    (width, limbs(width))
}
