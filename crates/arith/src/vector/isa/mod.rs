//! What the kernels need from an instruction set. They are written once, over [`Lanes`].

#[cfg(x86)]
#[allow(unsafe_code)]
pub(crate) mod avx2;
#[cfg(x86)]
#[allow(unsafe_code)]
pub(crate) mod ifma;
#[cfg(arm)]
#[allow(unsafe_code)]
pub(crate) mod neon;
#[cfg(all(test, x86))]
pub(crate) mod plain;
#[cfg(wasm)]
#[allow(unsafe_code)]
pub(crate) mod simd128;

/// `lanes`, for a test. If the CPU lacks them it says so, past the harness's capture.
#[cfg(all(test, x86))]
pub(crate) fn or_say_so<L>(name: &str, lanes: Option<L>) -> Option<L> {
    use std::io::Write;
    if lanes.is_none() {
        let test = std::thread::current().name().unwrap_or_default().to_owned();
        let _ = writeln!(std::io::stderr(), "{test} did NOT run on {name}, which this CPU lacks");
    }
    lanes
}

/// Lane-wise operations on 64-bit words. Holding a value proves that the CPU has them.
pub(crate) trait Lanes: Copy + Send + Sync + 'static {
    type Vector: Copy + Send + Sync;
    const LANES: usize;
    /// Whether a product comes as two 52-bit halves, as with IFMA, rather than whole from 32-bit
    /// factors.
    const SPLIT: bool;
    /// How many rows of a long multiplication fit the registers at once, at most 10. A row is one
    /// limb times a whole number. Each needs a register for that limb and one for a running sum.
    const ROWS: usize;
    /// Whether its integer products are so narrow that those of the `floating` multiplier beat
    /// them.
    const FLOATS: bool = false;

    /// Runs `work` in a function that is compiled for this instruction set. The rest of the program
    /// is not, since it must run on any CPU. So `work` and all that it calls must be
    /// `#[inline(always)]`; otherwise each vector operation becomes a call of its own.
    fn with_instructions<T>(self, work: impl FnOnce() -> T) -> T;

    /// The lanes of `vectors`, one vector after another.
    fn words(vectors: &[Self::Vector]) -> &[u64];
    fn words_mut(vectors: &mut [Self::Vector]) -> &mut [u64];
    fn splat(self, word: u64) -> Self::Vector;
    fn add(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    #[cfg_attr(not(feature = "secret"), allow(dead_code))]
    fn sub(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn and(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    #[cfg_attr(not(feature = "secret"), allow(dead_code))]
    fn or(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn shift_left(self, a: Self::Vector, counts: Self::Vector) -> Self::Vector;
    fn shift_right(self, a: Self::Vector, counts: Self::Vector) -> Self::Vector;

    /// 0 or 1 in each lane: bit `index` of `bits`.
    #[inline(always)]
    fn bit(self, bits: Self::Vector, index: usize) -> Self::Vector {
        self.and(self.shift_right(bits, self.splat(index as u64)), self.splat(1))
    }

    /// `sum` plus the part of a·b that belongs to the product's own column.
    fn add_product(self, sum: Self::Vector, a: Self::Vector, b: Self::Vector) -> Self::Vector;

    /// `sum` plus the part of a·b that belongs to the next column: nothing unless `SPLIT`.
    #[inline(always)]
    fn add_spill(self, sum: Self::Vector, _a: Self::Vector, _b: Self::Vector) -> Self::Vector {
        sum
    }

    /// a + b, with each word read as a double. WebAssembly has none of those below.
    fn float_add(self, _a: Self::Vector, _b: Self::Vector) -> Self::Vector {
        unreachable!("this instruction set has no doubles")
    }

    fn float_sub(self, _a: Self::Vector, _b: Self::Vector) -> Self::Vector {
        unreachable!("this instruction set has no doubles")
    }

    fn float_mul(self, _a: Self::Vector, _b: Self::Vector) -> Self::Vector {
        unreachable!("this instruction set has no doubles")
    }

    /// c + a·b, rounded once, to nearest.
    fn float_mul_add(self, _a: Self::Vector, _b: Self::Vector, _c: Self::Vector) -> Self::Vector {
        unreachable!("this instruction set has no doubles")
    }

    /// c − a·b, likewise.
    fn float_mul_sub(self, _a: Self::Vector, _b: Self::Vector, _c: Self::Vector) -> Self::Vector {
        unreachable!("this instruction set has no doubles")
    }
}
