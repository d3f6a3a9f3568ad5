//! Products and squares of whole numbers, eight columns at a time.
//!
//! The columns 8k to 8k + 7 of a·b are the sum, over i, of the limb aᵢ times the *window* of eight
//! limbs of b that starts at 8k − i. So each window is laid out once, as a vector of its own.

use super::LANES;
use super::columns::{CHAINS, Carries, Chains, Columns};
use super::isa::{Block, Isa};

/// How many windows a number of `len` limbs needs room for.
pub(super) fn room_for_windows(len: usize) -> usize {
    LANES * (len.div_ceil(LANES) + 1)
}

/// Every window of a number, from the highest down.
struct Windows<'a>(&'a [Block]);

impl<'a> Windows<'a> {
    #[inline(always)]
    fn of<I: Isa>(isa: I, x: &[u64], room: &'a mut [Block]) -> Self {
        let vectors = x.as_chunks::<LANES>().0;
        let groups = &mut room.as_chunks_mut::<LANES>().0[..=vectors.len()];
        let mut below = isa.splat(0);
        for (index, group) in groups.iter_mut().rev().enumerate() {
            let above = isa.load(vectors.get(index).unwrap_or(&[0; LANES]));
            group[0].0 = isa.store(above);
            group[1].0 = isa.store(isa.slide::<7>(below, above));
            group[2].0 = isa.store(isa.slide::<6>(below, above));
            group[3].0 = isa.store(isa.slide::<5>(below, above));
            group[4].0 = isa.store(isa.slide::<4>(below, above));
            group[5].0 = isa.store(isa.slide::<3>(below, above));
            group[6].0 = isa.store(isa.slide::<2>(below, above));
            group[7].0 = isa.store(isa.slide::<1>(below, above));
            below = above;
        }
        Self(groups.as_flattened())
    }

    /// The windows that start at limb `start`, at `start` − 1, and so on down to −7.
    #[inline(always)]
    fn down_from(&self, start: usize) -> &'a [Block] {
        &self.0[self.0.len() - LANES - start..]
    }
}

/// The first set of rows that reaches the columns from `column` up, in a product of `len` limbs.
#[inline(always)]
fn first_rows(column: usize, len: usize) -> usize {
    (column + 1).saturating_sub(len) / CHAINS
}

/// Writes the 2·`len` limbs of a·b to `out`. The factors are padded with zeros to whole vectors.
#[inline(always)]
pub(super) fn multiply<I: Isa>(
    isa: I,
    len: usize,
    [a, b]: [&[u64]; 2],
    room: &mut [Block],
    out: &mut [[u64; LANES]],
) {
    let windows = Windows::of(isa, b, room);
    let rows = &a.as_chunks::<CHAINS>().0[..len.div_ceil(CHAINS)];
    let mut carries = Carries::none(isa);
    for (k, out) in out[..(2 * len).div_ceil(LANES)].iter_mut().enumerate() {
        let first = first_rows(LANES * k, len);
        let mut sum = Chains::zero(isa);
        sum.add_rows(&rows[first..], windows.down_from(LANES * k - CHAINS * first));
        *out = carries.limbs(sum.total());
    }
}

/// The same for x². Each product xᵢ·xⱼ with i < j is made once, and counted twice.
#[inline(always)]
pub(super) fn square<I: Isa>(
    isa: I,
    len: usize,
    x: &[u64],
    room: &mut [Block],
    out: &mut [[u64; LANES]],
) {
    let windows = Windows::of(isa, x, room);
    let rows = x.as_chunks::<CHAINS>().0;
    let mut carries = Carries::none(isa);
    for (k, out) in out[..(2 * len).div_ceil(LANES)].iter_mut().enumerate() {
        // The rows below 4k meet only higher limbs in these columns.
        let first = first_rows(LANES * k, len);
        let mut sum = Chains::zero(isa);
        sum.add_rows(&rows[first..k], windows.down_from(LANES * k - CHAINS * first));

        // Row 4k + i meets itself in lane 2i, and higher limbs in the lanes above that.
        let middle = &windows.down_from(CHAINS * k)[..CHAINS];
        for i in 0..CHAINS {
            let higher = isa.keep(isa.load(&middle[i].0), 0b1111_1110 << (2 * i));
            sum.0[i].add_product(isa.splat(rows[k][i]), higher);
        }
        let once = sum.total();
        let mut columns = once.plus(once);
        let diagonal = isa.interleave_zeros(isa.load(&middle[0].0));
        columns.add_product(diagonal, diagonal);
        *out = carries.limbs(columns);
    }
}

/// Multiplies the `len` limbs of `x` by a `factor` of at most B, which adds one limb.
#[inline(always)]
pub(super) fn scale<I: Isa>(isa: I, len: usize, x: &mut [[u64; LANES]], factor: u64) {
    let vectors = len.div_ceil(LANES);
    let mut carries = Carries::none(isa);
    for vector in &mut x[..vectors] {
        let mut columns = Columns::zero(isa);
        columns.add_product(isa.load(vector), isa.splat(factor));
        *vector = carries.limbs(columns);
    }
    x[vectors] = carries.limbs(Columns::zero(isa));
}
